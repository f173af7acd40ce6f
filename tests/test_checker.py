"""Many faults in one file, limits, and physics."""

import io
import tracemalloc

import numpy as np
import pytest
from skrf.calibration.deembedding import IEEEP370_FD_QM

import touchstone
from touchstone import check
from touchstone.findings.catalog import EXPLANATIONS
from touchstone.model.codes import CODES
from touchstone.model.settings import MAX_BYTES
from touchstone.text import decoding, source

from .conftest import ROOT, assert_close, places, random_network
from .construction.parts import FIRST, ONE_V2, OPTIONS, PLAIN, numbered_rows

METRICS = ("passivity", "reciprocity", "causality")


def test_every_fault_once():
    rows = [f"{k} 0.1 0 0.2 0 0.3 0 0.4 0" for k in range(1, 10)]
    rows[1] = rows[1].replace("0.2", "O.2")
    rows[2] = rows[2][:-2]
    rows[3] += " 7"
    rows[4] = "sweep aborted"
    rows[5] = rows[5].replace("0.3", "1e999")
    rows[7] = rows[7].replace("8", "6.5").replace("0.4", "-0.4")
    assert places("\n".join(["# MA", *rows, "1 1 0.5 9 1", "2 1 0.5 9"])) == [
        ("bad-number", 3, 9),
        ("record-length", 4, 24),
        ("record-length", 5, 27),
        ("stray-text", 6, 1),
        ("number-overflow", 7, 15),
        ("frequency-order", 9, 1),
        ("negative-magnitude", 9, 23),
        ("noise-row-length", 12, 10),
    ]


def test_faults_in_many_line_points():
    text = OPTIONS + numbered_rows(5).replace("2.02 1 ", "2.02 ").replace("4.03 2", "4.032")
    text = text.replace("5.01 1", "5.01x1")
    assert [(code, line) for code, line, _ in places(text, ports=5)] == [
        ("bad-number", 10),
        ("record-length", 18),
    ]


def test_overflow_far_into_a_file():
    rows = "".join(f"{k} 0 0\n" for k in range(20_000))
    assert places(f"# DB\n{rows}20000 9999 0\n") == [("number-overflow", 20_002, 7)]


def test_bad_header_does_not_hide_bad_data():
    assert places("# GHz XY\n1 2 3\n2 3\n3 4 5\n") == [
        ("bad-option", 1, 7),
        ("record-length", 3, 4),
    ]


def test_positions_refer_to_the_text_as_written():
    found = check("# MA\n1;0,5;0\n2;\u22120,5;0\n3;0,5;O,5\n")
    assert ("negative-magnitude", 3, 3) in [(each.code, each.line, each.column) for each in found]
    assert (found[-1].message, found[-1].excerpt) == ("'O,5' is not a number", "3;0,5;O,5\n      ^")


@pytest.mark.parametrize(
    ("line", "code", "listed"),
    [
        ("oops", "stray-text", 50),
        ("9 9", "record-length", 50),
        ("1 0 0", "frequency-order", 10),
        ("! \xb0", "non-ascii-comment", 3),
    ],
)
def test_repeats_are_capped_and_counted(line, code, listed):
    found = check(OPTIONS + "1 0 0\n" + f"{line}\n" * 1000)
    assert [each.code for each in found] == [code] * listed
    assert sum(each.count for each in found) == 1000
    assert found[-1].message.endswith(f"(and {1000 - listed} more like it)")


def test_load_gives_up_on_endless_junk():
    class Endless:
        def read(self, size):
            return b"1 2 3\n" + b"junk\n" * 1000

    with pytest.raises(touchstone.TouchstoneError, match="junk"):
        touchstone.load(Endless(), max_bytes=10**7)


def test_quoted_text_is_short_and_inert():
    (found,) = check(OPTIONS + "1 " + "0 " * 200 + "\x1b[2J\u202e" + "x" * 10**5 + "\n")
    assert found.message.startswith(r"'\x1b[2J\u202exxx") and len(found.message) < 100
    line, caret = found.excerpt.split("\n")
    assert line[len(caret) - 1 :].startswith(r"\x1b") and len(line) < 130


def test_max_bytes():
    assert check(PLAIN, max_bytes=len(PLAIN)) == []
    for file in (PLAIN, io.BytesIO(PLAIN.encode())):
        assert places(file, max_bytes=len(PLAIN) - 1) == [("too-large", 1, 1)]


def test_line_limit(monkeypatch):
    assert (decoding.MAX_LINE, MAX_BYTES) == (256 * 2**20, 8 * 2**30)
    monkeypatch.setattr(decoding, "MAX_LINE", 100)
    monkeypatch.setattr(source, "BLOCK_SIZE", 16)
    assert check(PLAIN + "!" * 100 + "\n") == []
    assert places(PLAIN + "!" * 101 + "\n") == [("line-too-long", 4, 1)]
    assert places(PLAIN + "!" * 101) == [("line-too-long", 4, 1)]


def test_option_line_limit():
    assert places("!\n# R" + " 50" * 200_000 + "\n1 2 3\n") == [("line-too-long", 2, 1)]


def peak_memory(action):
    action()  # so that imports do not count
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_declared_counts_allocate_nothing():
    text = ONE_V2.replace("Ports] 1", "Ports] 10000").replace("ies] 2", "ies] 1000000000")
    assert [each.code for each in check(text)] == ["record-length"]
    assert peak_memory(lambda: check(text)) < 10**6
    assert peak_memory(lambda: check(PLAIN, ports=10_000)) < 10**6


def physics(network):
    return {each.code: each for each in check(touchstone.dumps(network), physics=True)}


def test_an_amplifier_draws_one_remark(amplifier):
    (found,) = physics(amplifier).values()
    assert (found.code, found.severity, found.line) == ("amplifier", "note", 4)
    assert "S21 is 22.6 dB at 500 MHz" in found.message
    assert check(touchstone.dumps(amplifier)) == []


@pytest.mark.parametrize(
    ("s21", "s12", "expected"),
    [
        (0.9, 0.8995, []),
        (0.9, 0.897, ["not-reciprocal"]),
        (1.05, 1.05, ["not-passive"]),
        (1.15, 0.1, ["not-passive", "not-reciprocal"]),
        (1.25, 0.1, ["amplifier"]),
        (1.25, 0.7, ["not-passive", "not-reciprocal"]),
    ],
)
def test_what_physics_says(s21, s12, expected):
    network = touchstone.Network([1, 2], [[[0, s12], [s21, 0]]] * 2)
    assert sorted(physics(network)) == expected
    found = check(network, physics=True)
    assert sorted((each.code, each.line) for each in found) == [(code, None) for code in expected]


def test_check_of_a_network_has_its_diagnostics():
    network = touchstone.loads("\ufeff" + PLAIN)
    assert check(network) == list(network.diagnostics)
    assert [each.severity for each in check(network, strict=True)] == ["error"]


def test_quality_by_its_definition():
    turning = 0.5 * np.exp(-1j * np.arange(4))
    data = np.zeros((4, 2, 2), complex)
    data[:, 0, 0] = turning
    assert dict(touchstone.Network(range(4), data).quality()) == dict.fromkeys(METRICS, 100)
    data[:, 0, 0], data[0, 1, 0] = turning.conj(), 0.02001
    data[3, 1, 1] = 1.05001
    quality = touchstone.Network(range(4), data).quality()
    assert_close([quality.passivity, quality.reciprocity], [87.5, 95 - 2.25e-3], 1e-9)
    assert quality.causality == 0
    assert list(quality.grades.values()) == ["inconclusive", "inconclusive", "poor"]
    grades = touchstone.Quality(99.91, 99.9, 50).grades
    assert list(grades.values()) == ["good", "acceptable", "inconclusive"]


@pytest.mark.parametrize("ports", [2, 3])
def test_quality_equals_scikit_rfs(ports):
    network = random_network(ports, 40)
    near = network.data + 0.98 * network.data.transpose(0, 2, 1)
    network = touchstone.Network(network.frequency, near * 0.6)
    theirs = IEEEP370_FD_QM().check_se_quality(network.to_skrf())
    assert_close([network.quality()[x] for x in METRICS], [theirs[x]["value"] for x in METRICS])
    assert network.quality().grades == {x: theirs[x]["evaluation"] for x in METRICS}


def test_worst_value_and_its_frequency():
    found = physics(
        touchstone.Network(
            [1e9, 2e9, 3e9], [[[0, 1.5], [1, 0]], [[0, 2], [2, 0]], [[0, 0], [0, 0]]]
        )
    )
    assert "is 2 (6.02 dB) at 2 GHz" in found["not-passive"].message
    assert "is 0.5 at 1 GHz" in found["not-reciprocal"].message
    assert (found["not-passive"].line, found["not-reciprocal"].line) == (3, 2)


def test_passivity_is_of_the_matrix_not_its_entries():
    assert list(physics(touchstone.Network([1], np.full((1, 2, 2), 0.6)))) == ["not-passive"]


@pytest.mark.parametrize("parameter", "SYZHG")
def test_passive_reciprocal_network_is_clean(parameter):
    assert (
        physics(touchstone.Network([1], [[[70, 20], [20, 90 + 5j]]], parameter="Z").to(parameter))
        == {}
    )


def test_physics_copes_with_nan():
    assert places(OPTIONS + "1 nan 0\n2 3 0\n", physics=True) == [
        ("not-a-number", 2, 3),
        ("not-passive", 3, 1),
    ]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("-0.1 0.5 0 1", "below 0 dB"),
        ("1 1.5 0 1", "above 1"),
        ("1 0.5 0 -1", "negative"),
        ("3 0 0 0.2", "too small"),
        ("3 0 0 0.25", None),
    ],
)
def test_impossible_noise(row, fault):
    found = [each for each in check(f"{OPTIONS}{FIRST}1 {row}\n", physics=True) if each.line == 3]
    assert [fault in each.message for each in found] == ([True] if fault else [])


def test_memory_follows_the_result(tmp_path):
    """Either way, the pieces under way take a fixed amount, so two sizes are compared."""
    small, large = random_network(8, 4000), random_network(8, 12_000)
    path = tmp_path / "a.s8p"

    def peaks(network):
        writing = peak_memory(lambda: touchstone.dump(network, path, digits=9))
        return np.array([writing, peak_memory(lambda: touchstone.load(path, threads=1))])

    peaks(small)  # which imports whatever is needed
    writing, reading = (peaks(large) - peaks(small)) / (large.data.nbytes - small.data.nbytes)
    assert writing < 0.1
    assert 0.5 < reading < 1.5


def test_every_code_is_explained_and_used():
    assert EXPLANATIONS.keys() == CODES.keys()
    tables = ("codes.py", "catalog.py")
    sources = [path for path in (ROOT / "touchstone").rglob("*.py") if path.name not in tables]
    text = "".join(path.read_text() for path in sources)
    assert [code for code in CODES if f'"{code}"' not in text] == []


@pytest.mark.parametrize("code", [code for code, x in EXPLANATIONS.items() if x.example[0] != "("])
def test_each_example_draws_its_code(code):
    example = EXPLANATIONS[code].example.encode()
    found = [each for each in check(example, physics=True) if each.code == code]
    assert found
    if EXPLANATIONS[code].mend == "Run 'touchstone fix'.":
        assert found[0].fixable and code not in [x.code for x in check(touchstone.fix(example))]
