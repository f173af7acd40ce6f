"""The benchmark's generated files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np


@dataclass(frozen=True)
class Recipe:
    ports: int
    points: int
    style: str  # of each value
    format: str = "RI"
    comments: str | None = None  # "header", "ansys" or "trailing"
    whole_hertz: bool = False  # %d frequencies, beside values of mixed sign and size


SMALL = Recipe(2, 201, "%.6e", "MA", "header")
NINE_DIGITS = Recipe(2, 100_001, "%+.8E")
PYTHON_DIGITS = Recipe(2, 100_001, "%r")
READS = {
    "2 ports x 201, %.6e, under 20 comments": SMALL,
    "2 ports x 100,001, %d and %.9g": Recipe(2, 100_001, "%.9g", whole_hertz=True),
    "2 ports x 100,001, %d and %.6e": Recipe(2, 100_001, "%.6e", whole_hertz=True),
    "4 ports x 20,001, %d and %.9e": Recipe(4, 20_001, "%.9e", whole_hertz=True),
    "32 ports x 600, %d and %.15g": Recipe(32, 600, "%.15g", whole_hertz=True),
    "2 ports x 100,001, %+.8E": NINE_DIGITS,
    "4 ports x 20,001, DB, %.5f": Recipe(4, 20_001, "%.5f", "DB"),
    "32 ports x 600, %.15g": Recipe(32, 600, "%.15g"),
    "2 ports x 100,001, 17 digits": PYTHON_DIGITS,
    "2 ports x 100,001, %.18e": Recipe(2, 100_001, "%.18e"),
    "4 ports x 5,001, Ansys blocks": Recipe(4, 5_001, "%.15g", "MA", "ansys"),
    "4 ports x 5,001, a comment on each line": Recipe(4, 5_001, "%.15g", "MA", "trailing"),
}


def generate(folder, recipe):
    """The file's path. It is made once."""
    name = "-".join(str(field).strip("%+.") for field in vars(recipe).values())
    path = Path(folder, f"{name}.s{recipe.ports}p")
    if not path.exists():
        with path.open("w") as file:
            file.writelines(_lines(recipe))
    return str(path)


def _lines(recipe):
    random = np.random.default_rng(0)
    ports, style = recipe.ports, recipe.style
    line = " ".join([style] * 8) + (" ! row\n" if recipe.comments == "trailing" else "\n")
    template = ("%d " if recipe.whole_hertz else f"{style} ") + "  ".join([line] * (ports**2 // 4))
    if recipe.comments == "ansys":
        block = " ".join([style] * 2 * ports)
        template += f"! Gamma   ! {block}\n! Port Impedance{block}\n\n"
    if recipe.comments == "header":
        yield from (f"! Setting {n}: IF bandwidth 1 kHz, power -10 dBm\n" for n in range(20))
    yield f"# {'Hz' if recipe.whole_hertz else 'GHz'} S {recipe.format} R 50\n"
    for point in range(recipe.points):
        pairs = random.uniform(-1, 1, (ports * ports, 2))
        if recipe.whole_hertz:
            pairs *= 10 ** random.uniform(-6, 0, pairs.shape)
        if recipe.format != "RI":
            pairs *= [30, 180] if recipe.format == "DB" else [0.5, 180]
            pairs[:, 0] += -30 if recipe.format == "DB" else 0.5
        extra = random.uniform(40, 60, 4 * ports).tolist() if recipe.comments == "ansys" else []
        frequency = 10**7 + 99_900 * point if recipe.whole_hertz else 1 + point / 1000
        yield template % (frequency, *pairs.ravel().tolist(), *extra)
