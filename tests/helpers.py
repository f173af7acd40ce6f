"""What the tests of several folders share."""

import sys
import warnings
from unittest.mock import patch

import numpy as np
import pytest

import touchstone
from touchstone import Network, check
from touchstone.syntax.fast import HAS_C_SCANNER

from .conftest import named, random_network
from .construction.parts import FIRST, OPTIONS, version_2


def point_lines(ports, frequency):
    """As version 1 lays a point out, in words."""
    if ports <= 2:
        return [[str(frequency), *["0.5"] * 2 * ports**2]]
    widths = [min(4, ports - start) for start in range(0, ports, 4)] * ports
    lines = [["0.5"] * 2 * width for width in widths]
    return [[str(frequency), *lines[0]], *lines[1:]]


def sweep(ports, points):
    return [words for k in range(points) for words in point_lines(ports, k + 1)]


def findings(rows, ports, version=1, options=OPTIONS):
    """And the line of the first row."""
    text = "".join(" ".join(words) + "\n" for words in rows)
    if version == 1:
        return touchstone.check(named(options + text, f"a.s{ports}p")), 2
    text = version_2(ports, text).replace("Frequencies] 2", "Frequencies] 4")
    return touchstone.check(text), 7 if ports == 2 else 6


def column_of(words, position):
    return 1 + sum(len(word) + 1 for word in words[:position])


HEADER = "[Version] 2.0\n# RI\n[Number of Ports] 2\n[Two-Port Data Order] 21_12\n"

COUNT = "[Number of Frequencies] 1\n"

DATA = f"[Network Data]\n{FIRST}"

WHOLE = f"{HEADER}{COUNT}{DATA}[End]\n"

BAD = OPTIONS + "1 O.5 0\n"

COMMAND = [sys.executable, "-m", "touchstone"]

NEEDS_C_SCANNER = pytest.mark.skipif(not HAS_C_SCANNER, reason="the package is pure Python")

LINUX = pytest.mark.skipif(sys.platform != "linux", reason="/dev/full and unnamed files")


def said(text, code, **options):
    return [(x.line, x.message) for x in touchstone.check(text, **options) if x.code == code]


def codes(text, **options):
    return [x.code for x in touchstone.check(text, **options)]


MA = "# MHz S MA R 50\n"


def distinct_codes(text, name="file", **options):
    return sorted({each.code for each in check(named(text, name), **options)})


def only(text, name="file", **options):
    (found,) = check(named(text, name), **options)
    return found


TWO_PORT = random_network(2)

THREE_POINTS = [1e9, 2e9, 3e9]


def with_entries(ports, entries, points=(1,), **attributes):
    """Zero but for these entries, by port numbers, at these points."""
    data = np.zeros((3, ports, ports), complex)
    for (row, column), value in entries.items():
        data[points, row - 1, column - 1] = value
    return Network(THREE_POINTS, data, **attributes)


def warnings_of(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    return [str(each.message) for each in caught]


def spread_values(count, lowest=-8, highest=4):
    random = np.random.default_rng(0)
    sizes = random.uniform(1.1, 9, count) * 10.0 ** random.integers(lowest, highest, count)
    return sizes * random.choice([-1, 1], count)


def spy(module, name):
    return patch.object(module, name, side_effect=getattr(module, name))
