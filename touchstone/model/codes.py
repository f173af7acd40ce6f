"""Every diagnostic code, with its severity and usual hint. docs/diagnostics.md explains each."""

from enum import StrEnum
from typing import NamedTuple

MAX_PORTS = 10_000

# Errors that stop the reading in mid-file. Each is reported alone, and without a source line.
FATAL_CODES = {"not-touchstone", "unreadable", "file-changed", "too-large", "line-too-long"}


class Severity(StrEnum):
    NOTE = "note"  # worth knowing, but the meaning is certain
    WARNING = "warning"  # the numbers may not mean what the user thinks
    ERROR = "error"  # there is no single reading


class Code(NamedTuple):
    severity: Severity
    breach: bool  # of the specification, which strict mode refuses
    hint: str | None
    fixable: bool  # by `fix`, unless the finding itself says otherwise
    is_doubt: bool  # a file that is written from these numbers must warn of it too


_ERRORS = {
    "not-touchstone": None,
    "unreadable": None,
    "file-changed": "read it again once it has been written in full",
    "too-large": "raise max_bytes if the size is expected",
    "line-too-long": None,
    "too-much-text": None,
    "too-many-ports": None,
    "no-data": "the export or download may have been cut short",
    "bad-number": None,
    "number-overflow": None,
    "not-finite": "only a magnitude in dB may be -inf",
    "ambiguous-comma": "write decimals with a point, and no thousands separators",
    "stray-text": "if this is a remark, start it with '!'",
    "heading-without-options": None,
    "bad-option": "the items are Hz, kHz, MHz or GHz; S, Y, Z, H or G; DB, MA or RI; R and ohms",
    "conflicting-options": "keep the one that is true of the data",
    "late-option-line": "if it describes all the rows, move it above them",
    "bad-reference": "give the resistance in ohms that the data refers to, such as 50",
    "reference-count": "give one value for each port",
    "hybrid-ports": "check the parameter letter on the option line",
    "unknown-version": "if the file is in version 2 syntax, write [Version] 2.0 or 2.1",
    "unknown-keyword": "if the data does not depend on it, start the line with '!'",
    "bad-keyword": None,
    "repeated-keyword": "keep the one that is true of the data",
    "misplaced-keyword": None,
    "missing-keyword": None,
    "open-information": "add [End Information] where the free text ends",
    "misplaced-data": None,
    "data-after-end": "if two files were joined here, separate them",
    "count-mismatch": "if no data is missing, correct the count",
    "bad-mixed-mode": "each port is in one S descriptor, or in one D and one C with its partner",
    "record-length": "a number may have been lost, added or run into its neighbour",
    "noise-row-length": "a noise row is frequency, NFmin, magnitude and angle of Gamma-opt, Rn",
    "network-after-noise": "noise data comes last; if two files were joined here, separate them",
    "noise-not-two-port": None,
    "bad-impedance-block": "export the file again, or renormalised to one resistance",
    "bad-table": None,
    "bad-export": "export the network again",
    "cannot-write": None,
    "cannot-convert": None,
}

_ILLEGAL_WARNINGS = {
    "missing-option-line": None,
    "lost-hash": "start the line with '#'",
    "title-line": "start the line with '!'",
    "stray-line": "start the line with '!'",
    "blank-cell": "check that no value was lost here and none has moved along the row",
    "comma-may-group": "write decimals with a point, and no thousands separators",
    "uneven-wrapping": "check that no values are missing from these lines",
    "missing-data-order": "find out whether S21 or S12 comes first, and add the keyword",
    "missing-count": "if no point is missing, add the keyword",
    "missing-noise-data": "if the file is complete, remove the keyword",
    "frequency-order": "if this is one sweep, 'touchstone convert --sort' puts it in order",
    "noise-above-sweep": "check that no network data is missing above these rows",
    "not-a-number": "only the source of the data can say what the value is",
}

_LEGAL_WARNINGS = {
    "option-line-differs": "remove the line that is not true of the data",
    "extension-mismatch": "rename the file, since other tools trust the extension",
    "cut-short": "compare the last number with the original; if it is whole, add a line end",
    "implausible-sweep": None,
    "inherited-doubt": "once you know that the numbers are right, delete this comment",
    "negative-frequency": None,
    "negative-magnitude": "if the values are decibels, the option line should say DB",
    "not-renormalized": "export again, renormalised or with the port impedances included",
    "ignored-block": None,
    "comment-contradicts": None,
    "assumed-reference": "state it with option_line='R 50' (--option-line)",
    "assumed-pairs": "the pairs matter only for a conversion to single-ended ports",
    "not-passive": None,
    "not-reciprocal": None,
    "impossible-noise": None,
}

_NOTES = {
    "byte-order-mark": "save the file as plain ASCII",
    "wide-encoding": "save the file as plain ASCII",
    "non-ascii-comment": None,
    "end-padding": None,
    "unicode-in-data": None,
    "d-exponent": "write E",
    "decimal-comma": "write a decimal point",
    "separator": "separate values with spaces or tabs",
    "quoted-cell": None,
    "minus-infinity": "write a large negative number, such as -400",
    "line-wrapping": None,
    "terahertz": "other readers know only Hz, kHz, MHz and GHz",
    "r-left-out": "write R before it",
    "complex-reference": None,
    "bare-r": None,
    "resistance-list": None,
    "single-reference": "repeat the value for each port",
    "indented-keyword": None,
    "keyword-spelling": None,
    "keyword-order": None,
    "nested-information": "remove the line",
    "needless-keyword": "remove the line",
    "missing-marker": None,
}

_LEGAL_NOTES = {
    "reference-in-comments": "'touchstone convert --reference 50' writes a file that all can read",
    "amplifier": None,
    "measured-twice": None,
}

_FIXABLE = {*_NOTES, "lost-hash", "title-line", "stray-line", "missing-count"}

# "not-renormalized" is not among these, since the vendor's own comment is written again.
_DOUBTS = {
    "missing-option-line",
    "option-line-differs",
    "missing-data-order",
    "missing-noise-data",
    "comment-contradicts",
    "ignored-block",
    "negative-magnitude",
    "blank-cell",
    "comma-may-group",
    "uneven-wrapping",
    "cut-short",
    "assumed-reference",
    "assumed-pairs",
}

CODES = {
    code: Code(severity, breach, hint, code in _FIXABLE, code in _DOUBTS)
    for hints, severity, breach in (
        (_ERRORS, Severity.ERROR, True),
        (_ILLEGAL_WARNINGS, Severity.WARNING, True),
        (_LEGAL_WARNINGS, Severity.WARNING, False),
        (_NOTES, Severity.NOTE, True),
        (_LEGAL_NOTES, Severity.NOTE, False),
    )
    for code, hint in hints.items()
}
