"""A network as its file states it, and what that means by the rules. No reader is involved."""

import cmath
import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

POWERS = {"Hz": 0, "kHz": 3, "MHz": 6, "GHz": 9}

Pair = tuple[Decimal, Decimal]


class NoiseRow(NamedTuple):
    hertz: Decimal
    nf_min_db: Decimal
    magnitude: Decimal
    angle: Decimal
    rn: Decimal


@dataclass(frozen=True)
class Model:
    """Holds all that a file says. Each number is a Decimal, so that it has exact digits."""

    version: int  # 1 or 2
    revision: int  # what follows the point in 1.0, 1.1, 2.0 and 2.1
    unit: str
    parameter: str
    format: str
    resistances: list[Decimal]  # on the option line
    reference: list[Decimal] | None  # after [Reference]
    matrix_format: str  # "Full", "Lower" or "Upper"
    data_order: str  # of a two-port's entries: "21_12" or "12_21"
    modes: list[str] | None
    hertz: list[Decimal]
    matrices: list[list[list[Pair]]]  # the whole matrices, by point, row and column
    noise: list[NoiseRow]
    impedances: list[list[Pair]] | None  # in Ansys's comments, by point and port

    @property
    def ports(self) -> int:
        return len(self.matrices[0])


def meaning(model: Model) -> dict[str, Any]:
    """Return the physical values, under the names that a `Network` has for them."""
    ohms = [float(each) for each in model.resistances]
    ohms *= model.ports // len(ohms)
    return {
        "parameter": model.parameter,
        "frequency": [float(each) for each in model.hertz],
        "data": [_physical_matrix(model, matrix, ohms) for matrix in model.matrices],
        "z0": _references(model, ohms),
        "noise": _noise(model, ohms[0]) if model.noise else None,
        "mixed_mode": model.modes,
    }


def _value(pair: Pair, format: str) -> complex:
    first, second = map(float, pair)
    if format == "RI":
        return complex(first, second)
    return cmath.rect(10 ** (first / 20) if format == "DB" else first, math.radians(second))


def _physical_matrix(
    model: Model, matrix: list[list[Pair]], ohms: list[float]
) -> list[list[complex]]:
    """Return one point's values, with version 1's normalisation undone."""
    # A row that gives a voltage was divided by its port's R, and one that gives a current by 1/R.
    powers = {"Z": [1] * len(ohms), "Y": [-1] * len(ohms), "H": [1, -1], "G": [-1, 1]}
    scales = [1.0] * len(ohms)
    if model.version == 1 and model.parameter != "S":
        scales = [r**power for r, power in zip(ohms, powers[model.parameter], strict=True)]
    return [
        [
            _value(pair, model.format) * math.sqrt(scales[i] * scales[j])
            for j, pair in enumerate(row)
        ]
        for i, row in enumerate(matrix)
    ]


def _references(model: Model, ohms: list[float]) -> list[list[complex]]:
    if model.impedances:
        return [[_value(pair, "RI") for pair in point] for point in model.impedances]
    by_row = by_port = [complex(each) for each in model.reference or ohms]
    if model.modes:
        first_ports = [int(mode[1:].partition(",")[0]) for mode in model.modes]
        factors = [{"D": 2, "C": 0.5, "S": 1}[mode[0]] for mode in model.modes]
        by_row = [by_port[port - 1] * x for port, x in zip(first_ports, factors, strict=True)]
    return [by_row] * len(model.hertz)


def _noise(model: Model, resistance: float) -> dict[str, Any]:
    return {
        "frequency": [float(row.hertz) for row in model.noise],
        "nf_min_db": [float(row.nf_min_db) for row in model.noise],
        "gamma_opt": [_value((row.magnitude, row.angle), "MA") for row in model.noise],
        "rn": [float(row.rn) * (resistance if model.version == 1 else 1) for row in model.noise],
        "z0": resistance,
    }
