"""Pieces of files, each beside the values that it stands for."""

import cmath
import math

OPTIONS = "# GHz S RI R 50\n"

ONE_ROWS = "1 0.5 -0.25\n2 0.75 0.125\n"
ONE = [[[0.5 - 0.25j]], [[0.75 + 0.125j]]]

FIRST = "1 0.11 -0.1 2.1 0.2 0.012 0.3 0.22 -0.4\n"
SECOND = "2 0.13 -0.5 1.9 0.6 0.014 0.7 0.24 -0.8\n"
TWO_ROWS = FIRST + SECOND
TWO = [
    [[0.11 - 0.1j, 0.012 + 0.3j], [2.1 + 0.2j, 0.22 - 0.4j]],
    [[0.13 - 0.5j, 0.014 + 0.7j], [1.9 + 0.6j, 0.24 - 0.8j]],
]
PLAIN = OPTIONS + TWO_ROWS


def polar(magnitude, degrees):
    return cmath.rect(magnitude, math.radians(degrees))


def noise_rows(first=1, second=1.5):
    return f"{first} 0.8 0.4 30 0.2\n{second} 0.9 0.3 -60 0.3\n"


def noise(first=1e9, second=1.5e9, z0=50, rn=(10, 15)):
    return {
        "frequency": [first, second],
        "nf_min_db": [0.8, 0.9],
        "gamma_opt": pairs([polar(0.4, 30), polar(0.3, -60)]),
        "rn": list(rn),
        "z0": z0,
    }


def pairs(value):
    if isinstance(value, list):
        return [pairs(each) for each in value]
    return [None if math.isnan(part) else part for part in (value.real + 0.0, value.imag + 0.0)]


def reading(data, *, frequency=(1e9, 2e9), parameter="S", z0=50, codes=(), **more):
    """The expected JSON. `z0` is one value, a list by port, or such a list for each point."""
    if not isinstance(z0, list):
        z0 = [z0] * len(data[0])
    if not isinstance(z0[0], list):
        z0 = [z0] * len(data)
    return {
        "codes": sorted(codes),
        "parameter": parameter,
        "frequency": list(frequency),
        "data": pairs(data),
        "z0": pairs(z0),
        "noise": None,
        "mixed_mode": None,
        "port_names": None,
        **more,
    }


def scaled(data, factors):
    return [
        [[x * factors[i][j] for j, x in enumerate(row)] for i, row in enumerate(matrix)]
        for matrix in data
    ]


def numbered(ports, symmetric=False):
    """Two points whose entries say where they belong: row + column / 100, and the point."""
    order = sorted if symmetric else list
    span = range(1, ports + 1)
    return [
        [[complex(float("{}.{:02}".format(*order([i, j]))), point) for j in span] for i in span]
        for point in (1, 2)
    ]


def numbered_rows(ports, per_line=4, matrix="full", rows_apart=True):
    """The text of `numbered`, row by row."""
    text = ""
    for frequency, point in enumerate(numbered(ports, matrix != "full"), 1):
        rows = [
            {"full": row, "lower": row[: i + 1], "upper": row[i:]}[matrix]
            for i, row in enumerate(point)
        ]
        lines = [
            " ".join(f"{x.real} {x.imag:g}" for x in row[at : at + per_line])
            for row in (rows if rows_apart else [[x for row in rows for x in row]])
            for at in range(0, len(row), per_line)
        ]
        text += f"{frequency} " + "\n  ".join(lines) + "\n"
    return text


def version_2(ports, rows, header="", options=OPTIONS, order="21_12", noise=""):
    """With no `header` or noise, the rows start on line 6, or on line 7 for two ports."""
    return (
        f"[Version] 2.0\n{options}[Number of Ports] {ports}\n"
        + (f"[Two-Port Data Order] {order}\n" if ports == 2 else "")
        + "[Number of Frequencies] 2\n"
        + ("[Number of Noise Frequencies] 2\n" if noise else "")
        + f"{header}[Network Data]\n{rows}"
        + (f"[Noise Data]\n{noise}" if noise else "")
        + "[End]\n"
    )


ONE_V2 = version_2(1, ONE_ROWS)
TWO_V2 = version_2(2, TWO_ROWS)
NOISY_V2 = version_2(2, TWO_ROWS, noise=noise_rows())


def with_blocks(first, second, options="# GHz S RI\n"):
    return f"{options}{FIRST}{first}\n{SECOND}{second}\n"


IMPEDANCES = ("! Port Impedance 48.5 -1 71 2", "! Port Impedance 49.5 -2 72 3")
Z0 = [[48.5 - 1j, 71 + 2j], [49.5 - 2j, 72 + 3j]]


def refusal(code, line):
    return {"code": code, "line": line}


def line_of(text, part):
    """The number of the last line on which `part` starts."""
    return text[: text.rindex(part)].count("\n") + 1


def in_both_versions(name, clause, options, rows, expected, ports=1):
    """The same option line and rows as version 1, and as version 2."""
    yield f"{name}.s{ports}p", clause, options + rows, expected
    if "line" in expected:
        keywords_above = 1 if expected["line"] == 1 else 5 if ports == 2 else 4
        expected = {**expected, "line": expected["line"] + keywords_above}
    yield f"{name}.ts", clause, version_2(ports, rows, options=options), expected
