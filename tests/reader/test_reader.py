import io
import pickle
import tracemalloc

import numpy as np
import pytest

import touchstone
from touchstone import (
    Comment,
    InformationLine,
    Keyword,
    ModeRow,
    OptionLine,
    Row,
    TouchstoneError,
    check,
)

from ..conftest import random_network
from ..construction.parts import (
    IMPEDANCES,
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    PLAIN,
    TWO_V2,
    with_blocks,
)


def test_ports_overrides_the_layout():
    text = "# RI\n1 1 0\n2 0 3\n0 4 0\n"
    assert touchstone.loads(text, ports=2).data.tolist() == [[[1, 3], [2, 4]]]
    for text, ports in ((PLAIN, 1), (PLAIN, 3), (TWO_V2, 1)):
        with pytest.raises(TouchstoneError):
            touchstone.loads(text, ports=ports)


def test_wave_definition_overrides():
    assert (
        touchstone.loads(with_blocks(*IMPEDANCES), wave_definition="power").wave_definition
        == "power"
    )


@pytest.mark.parametrize("arguments", [{"ports": 0}, {"encoding": "hex"}, {"wave_definition": "x"}])
def test_bad_arguments_are_not_blamed_on_the_file(arguments):
    with pytest.raises(ValueError) as caught:
        touchstone.loads(PLAIN, **arguments)
    assert not isinstance(caught.value, TouchstoneError)


def test_error_prints_and_pickles():
    with pytest.raises(TouchstoneError) as caught:
        touchstone.loads(OPTIONS + "1 O.5 0\n")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert str(error) == "<string>:2:3: 'O.5' is not a number"
        assert (error.code, error.severity, error.line, error.column) == (
            "bad-number",
            "error",
            2,
            3,
        )


def test_warning_points_at_the_caller():
    with pytest.warns(
        touchstone.TouchstoneWarning, match="<string>:1:1: there is no option"
    ) as caught:
        touchstone.loads(ONE_ROWS)
    assert caught[0].filename == __file__


def test_records():
    text = (
        "[version] 2.0 ! a\n#mhz r 75 db\n\n[Mixed-Mode Order] d1,2\nC1,2\n"
        "[Begin Information]\nfree ! b\n[End Information]\n1 -2,5 nan ! c\n! d\n3\n"
    )
    assert repr(list(touchstone.parse(text))) == repr(
        [
            Keyword(1, "Version", ("2.0",)),
            Comment(1, "a"),
            OptionLine(2, "MHz", touchstone.Parameter.S, "DB", (75.0,)),
            Keyword(4, "Mixed-Mode Order", ("d1,2",)),
            ModeRow(5, ("C1,2",)),
            Keyword(6, "Begin Information"),
            InformationLine(7, "free"),
            Comment(7, "b"),
            Keyword(8, "End Information"),
            Row(9, (1.0, -2.5, np.nan)),
            Comment(9, "c"),
            Comment(10, "d"),
            Row(11, (3.0,)),
        ]
    )


def test_parse_is_lazy():
    file = io.BytesIO((OPTIONS + "1 2 3\n" * 10**6).encode())
    assert next(touchstone.parse(file)).unit == "GHz"
    assert file.tell() < 10**6


def test_parse_stops_at_the_bad_line():
    records = touchstone.parse("#\n1 2 3\n2 x 3\n3 4 5\n")
    assert [next(records).line, next(records).line] == [1, 2]
    with pytest.raises(TouchstoneError, match=":3:3:"):
        next(records)


def test_parse_yields_no_row_that_it_refuses():
    records = touchstone.parse("#\n900 1 0\n1,000 1 0\n")
    assert [next(records).line, next(records).line] == [1, 2]
    with pytest.raises(TouchstoneError, match=":3:2:"):
        next(records)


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
