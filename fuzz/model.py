"""Draw a network, and a way of writing it. Nothing here uses touchstone's reader or writer."""

import cmath
import math
from dataclasses import dataclass
from decimal import Decimal

from hypothesis import strategies as st

POWERS = {"Hz": 0, "kHz": 3, "MHz": 6, "GHz": 9}


@dataclass(frozen=True)
class Model:
    """A network as it is typed: every number is a Decimal."""

    version: int
    unit: str
    parameter: str
    format: str
    resistances: list  # on the option line
    reference: list | None
    matrix: str
    order: str
    modes: list | None
    hertz: list
    typed: list  # [point][row][column] is a pair
    noise: list  # rows of five, with the frequency in hertz
    impedances: list | None  # [point][port] is a pair

    @property
    def ports(self):
        return len(self.typed[0])


def decimals(low, high, places=4):
    scale = 10**places
    return st.integers(int(low * scale), int(high * scale)).map(lambda n: Decimal(n) / scale)


def sweeps():
    values = st.one_of(st.integers(0, 9).map(Decimal), decimals(1, 10**11, 6))
    return st.lists(values, min_size=1, max_size=4, unique_by=float).map(sorted)


@st.composite
def models(draw, parameters="SSYZHG", vendor=True):
    version, parameter = draw(st.sampled_from((1, 2))), draw(st.sampled_from(parameters))
    ports = 2 if parameter in "HG" else draw(st.sampled_from([1, 2, 2, 2, 3, 4, 5, 6, 9]))
    format = draw(st.sampled_from(["RI", "MA", "DB"]))
    ohms = st.one_of(st.just(Decimal(50)), decimals(1, 300, 1))
    each_port = st.lists(ohms, min_size=ports, max_size=ports)
    resistances = draw(each_port) if version == 1 and draw(st.booleans()) else [draw(ohms)]
    reference = draw(st.none() | each_port) if version == 2 else None
    matrix = draw(st.sampled_from(["Full", "Lower", "Upper"])) if version == 2 else "Full"
    modes = None
    if version == 2 and vendor and ports > 1 and parameter in "SYZ" and draw(st.booleans()):
        p, q, *rest = draw(st.permutations(range(1, ports + 1)))
        modes = draw(st.permutations([f"D{p},{q}", f"C{p},{q}", *(f"S{k}" for k in rest)]))
        if reference:
            reference[q - 1] = reference[p - 1]

    hertz, random = draw(sweeps()), draw(st.randoms(use_true_random=True))
    low, high = {"RI": (-2, 2), "MA": (0, 3), "DB": (-90, 30)}[format]

    def number(low, high):
        return round(Decimal(random.uniform(low, high)), random.choice([0, 3, 9, 17]))

    def pair():
        return number(low, high), number(-2, 2) if format == "RI" else number(-360, 360)

    span = range(ports)
    typed = [[[pair() for _ in span] for _ in span] for _ in hertz]
    if matrix != "Full":
        typed = [[[m[min(i, j)][max(i, j)] for j in span] for i in span] for m in typed]
    noise = []
    if ports == 2 and draw(st.booleans()):
        start = draw(st.sampled_from([hertz[-1], hertz[0], Decimal(0)]))
        steps = [0, *draw(st.lists(st.integers(1, 10**10), max_size=2, unique=True).map(sorted))]
        noise = [
            [start + s, number(0, 9), number(0, 1), number(-180, 180), number(0, 9)] for s in steps
        ]
    impedances = None
    if vendor and parameter == "S" and not modes and draw(st.integers(0, 3)) == 3:
        impedances = [[(number(1, 99), number(-9, 9)) for _ in span] for _ in hertz]
    order = draw(st.sampled_from(["21_12", "12_21"])) if version == 2 else "21_12"
    unit = draw(st.sampled_from(list(POWERS)))
    return Model(
        version,
        unit,
        parameter,
        format,
        resistances,
        reference,
        matrix,
        order,
        modes,
        hertz,
        typed,
        noise,
        impedances,
    )


def meaning(model):
    """The physical values, straight from the rules."""
    r = [float(x) for x in model.resistances * (model.ports // len(model.resistances))]

    def value(a, b, format):
        if format == "RI":
            return complex(a, b)
        return cmath.rect(10 ** (float(a) / 20) if format == "DB" else float(a), math.radians(b))

    def factor(i, j):
        if model.version == 2 or model.parameter == "S":
            return 1
        signs = {"Z": [1] * len(r), "Y": [-1] * len(r), "H": [1, -1], "G": [-1, 1]}[model.parameter]
        return math.sqrt(r[i] ** signs[i] * r[j] ** signs[j])

    z0 = [float(x) for x in model.reference or r]
    if model.modes:
        z0 = [z0[int(mode[1]) - 1] * {"D": 2, "C": 0.5, "S": 1}[mode[0]] for mode in model.modes]
    blocks = model.impedances and [[complex(*pair) for pair in point] for point in model.impedances]
    return {
        "frequency": [float(f) for f in model.hertz],
        "data": [
            [
                [value(*pair, model.format) * factor(i, j) for j, pair in enumerate(row)]
                for i, row in enumerate(matrix)
            ]
            for matrix in model.typed
        ],
        "z0": blocks or [z0] * len(model.hertz),
        "noise": model.noise
        and {
            "frequency": [float(row[0]) for row in model.noise],
            "nf_min_db": [float(row[1]) for row in model.noise],
            "gamma_opt": [value(row[2], row[3], "MA") for row in model.noise],
            "rn": [float(row[4]) * (r[0] if model.version == 1 else 1) for row in model.noise],
            "z0": r[0],
        },
    }
