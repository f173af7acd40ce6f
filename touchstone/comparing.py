"""The result of `compare`. Pickles name this module, so the class stays in it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """What `compare` found.

    Attributes
    ----------
    same : Whether nothing that was compared differs by more than the tolerance. The
        comparison itself is true exactly when this is.
    largest : The largest difference, in S or in the kind's unit. It is None if nothing was
        compared.
    entry, frequency : Where that difference is, such as "S21" and 2e9.
    differences : What else differs, in words: the ports, the sweep, the noise or the names.
    compared, points : How many of the first network's points were compared, and how many it has.
    ground : The points and entries that the verdict rests on, in words, and any change of
        reference. It is None if those are all, and there is none.

    Examples
    --------
    >>> a, b = touchstone.loads("# RI\\n1 0.5 0\\n"), touchstone.loads("# RI\\n1 0.75 0\\n")
    >>> found = touchstone.compare(a, b)
    >>> found.same, found.largest, found.entry
    (False, 0.25, 'S11')
    """

    same: bool
    largest: float | None
    entry: str | None
    frequency: float | None
    differences: tuple[str, ...]
    compared: int | None = None
    points: int | None = None
    ground: str | None = None

    def __bool__(self) -> bool:
        return self.same
