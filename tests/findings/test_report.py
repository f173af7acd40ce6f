import pytest

from touchstone import check
from touchstone.findings.report import Report
from touchstone.model.diagnostics import hertz, quoted

from ..construction.parts import OPTIONS


def test_words_and_values_in_messages():
    assert [quoted("a" * 40), quoted("a" * 41)] == [f"'{'a' * 40}'", f"'{'a' * 40}...'"]
    assert list(map(hertz, [999, 1e3, -1e6, 1e9, 1234567891.23])) == [
        "999 Hz",
        "1 kHz",
        "-1 MHz",
        "1 GHz",
        "1.234567891 GHz",
    ]


def test_the_first_findings_in_the_file_are_kept_in_whatever_order_they_come():
    report = Report()
    for line in (5, 9, 7, 8, 2, 6):
        report.add("d-exponent", line, "")
    assert [(x.line, more) for x, more in report.listed()] == [(2, 0), (5, 0), (6, 3)]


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
