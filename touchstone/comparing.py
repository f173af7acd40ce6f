"""The result of `compare`. Pickles name this module, so the class stays in it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """`largest` is the largest difference in S. It is None if no frequency is in both sweeps."""

    same: bool
    largest: float | None
    entry: str | None  # such as "S21"
    frequency: float | None
    differences: tuple[str, ...]  # what else differs: ports, sweep, noise, names
