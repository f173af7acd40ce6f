"""A bad argument, or a result that does not exist, is refused in words that say why."""

import io
from dataclasses import replace

import numpy as np
import pytest

import touchstone
from touchstone import Network, Noise, TouchstoneError, compare, dumps, loads, merge

from ..conftest import SAMPLE, random_network
from ..construction.parts import PLAIN

ONE, TWO = random_network(1), random_network(2)
NOISE = ([1], [1], [0], [1])


@pytest.mark.parametrize(
    ("action", "kind", "words"),
    [
        (lambda: loads(5), TypeError, "str or bytes"),
        (lambda: touchstone.load(5), TypeError, "a path, bytes or an open file"),
        (lambda: loads(PLAIN, ports=0), ValueError, "1 or more"),
        (lambda: loads(PLAIN, ports=10_001), TouchstoneError, "limit of 10,000"),
        (lambda: loads(PLAIN, threads=0), ValueError, "1 or more"),
        (lambda: loads(PLAIN, option_line=50), TypeError, "must be a str"),
        (lambda: Network([], np.empty((0, 1, 1))), ValueError, "F > 0"),
        (lambda: Network([[1]], [[[1]]]), ValueError, "F > 0"),
        (lambda: Noise([1, 2], *NOISE[1:]), ValueError, "one shape"),
        (lambda: Noise([], [], [], []), ValueError, "one shape"),
        (lambda: Noise(*([x] for x in NOISE)), ValueError, "one shape"),
        (lambda: Noise(*NOISE, z0=0), ValueError, "positive resistance"),
        (lambda: Noise(*NOISE, z0=-1), ValueError, "positive resistance"),
        (lambda: Noise(*NOISE, z0=50 + 1j), ValueError, "positive resistance"),
        (lambda: Noise(*NOISE, z0=np.inf), ValueError, "positive resistance"),
        (lambda: replace(TWO, port_names=["a"]), ValueError, "need 2 names, not 1"),
        (lambda: replace(TWO, port_names=list("abc")), ValueError, "need 2 names, not 3"),
        (lambda: TWO[1], TypeError, "index a Network"),
        (lambda: TWO.renormalize(0), TouchstoneError, "finite and not zero"),
        (lambda: TWO.renormalize(np.inf), TouchstoneError, "finite and not zero"),
        (lambda: TWO.to("H").to_mixed_mode("D1,2 C1,2"), TouchstoneError, "needs S, Y or Z"),
        (lambda: TWO.to("G").select([1]), TouchstoneError, "one port has no H or G"),
        (lambda: dumps("a.s2p"), TypeError, "expected a touchstone.Network"),
        (lambda: dumps(TWO, to="csv", digits=0), ValueError, "1 or more"),
        (lambda: dumps(replace(ONE, frequency=[1, 2, np.inf]), to="csv"), ValueError, "not finite"),
        (lambda: dumps(replace(ONE, z0=-50)), TouchstoneError, "above zero"),
        (lambda: dumps(replace(ONE, z0=0)), TouchstoneError, "above zero"),
        (lambda: compare(TWO, TWO, tolerance=-1), ValueError, "0 or more"),
        (lambda: touchstone.quantity(TWO, "size"), ValueError, "must be one of"),
        (lambda: touchstone.plot(TWO, kind="size"), ValueError, "must be one of"),
        (lambda: touchstone.plot([]), ValueError, "no network"),
        (lambda: merge([]), ValueError, "nothing to merge"),
        (lambda: merge([(ONE, [1]), (ONE.crop(2e9), [2])]), TouchstoneError, "lack points"),
        (
            lambda: merge(
                [replace(ONE, z0=1 + 1j, wave_definition=x) for x in ("power", "pseudo")]
            ),
            TouchstoneError,
            "define waves differently",
        ),
        (
            lambda: merge([TWO.crop(2e9), (ONE.crop(1e9, 1e9), [1]), (ONE.crop(1e9, 1e9), [2])]),
            TouchstoneError,
            "none has S12, S21 at 1 GHz",
        ),
        (lambda: touchstone.fix(dumps(TWO, to="csv")), TouchstoneError, "this is a table"),
    ],
)
def test_refusals(action, kind, words):
    with pytest.raises(kind, match=words):
        action()


def test_the_limits_themselves_are_allowed():
    assert loads("#\n1 0 0\n", ports=1, threads=1).ports == 1
    assert compare(TWO, TWO, tolerance=0).same
    assert Noise(*NOISE, z0=0.5).z0 == 0.5
    assert loads(dumps(replace(ONE, z0=0.5), digits=1)).z0[0, 0] == 0.5


def test_a_failed_write_names_the_path_and_not_the_temporary_file(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        touchstone.dump(TWO, tmp_path / "absent" / "a.s2p")
    assert caught.value.filename == str(tmp_path / "absent" / "a.s2p")


def test_a_stream_with_no_data_ready():
    class Waiting(io.RawIOBase):
        def read(self, size):
            return None

    with pytest.raises(BlockingIOError):
        touchstone.load(Waiting())


def test_xml_is_named():
    with pytest.raises(TouchstoneError, match="XML document"):
        loads('<?xml version="1.0"?>\n<sweep/>\n')


def test_noise_repr():
    assert repr(touchstone.load(SAMPLE).noise) == "<Noise: 6 points, 1 GHz to 6 GHz>"


@pytest.mark.parametrize("gap", [-0.1, 0.1])
@pytest.mark.parametrize("row", [0, 199])
def test_a_triangle_needs_symmetry_in_every_piece(gap, row):
    data = np.zeros((2, 200, 200))
    data[1, row, 199 - row] = gap
    with pytest.raises(TouchstoneError, match="at 2 Hz is not symmetric"):
        dumps(Network([1, 2], data), matrix="LOWER")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("f_Hz,S11_re,S11_im,S12_re,S12_im,S21_re,S21_im\n1,0,0,0,0,0,0\n", "but no S22"),
        ("f_Hz,S11_re,S11_im\n,0,0\n", "no value under 'f_Hz'"),
        (
            dumps(touchstone.load(SAMPLE), to="csv") + "," * 13 + "1,1,1,1,50\n",
            "no value under 'frequency_Hz'",
        ),
    ],
    ids=["one-entry", "frequency", "noise-frequency"],
)
def test_a_gap_in_a_table(text, words):
    (found,) = touchstone.check(text)
    assert found.message.endswith(words)
