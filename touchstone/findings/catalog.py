"""Each diagnostic code's meaning, an example and the mend.

`touchstone check --explain` and docs/diagnostics.md both come from here, and a test checks that
each example draws its code. An example in brackets is one that no short file can show.
"""

import textwrap
from typing import NamedTuple

from ..model.codes import CODES
from ..model.diagnostics import printable


class Explanation(NamedTuple):
    meaning: str
    example: str
    mend: str


_OPTIONS = "# GHz S RI R 50\n"
_ROW = "1 0.5 0.1\n"
_TWO_PORT = "1 0.1 0 0.9 0 0.8 0 0.1 0\n"
_FIX = "Run 'touchstone fix'."
_SOURCE = "Export the file again, or ask its author for the whole of it."


def _version_2(header: str = "", rows: str = _ROW, ports: int = 1, without: str = "") -> str:
    order = "[Two-Port Data Order] 21_12\n" if ports == 2 else ""
    text = (
        f"[Version] 2.0\n{_OPTIONS}[Number of Ports] {ports}\n{order}"
        f"[Number of Frequencies] 1\n{header}[Network Data]\n{rows}[End]\n"
    )
    return text.replace(without, "")


_ERRORS = {
    "not-touchstone": (
        "The file is something else, such as a web page, an archive, a CITIfile or an MDIF file.",
        "<!DOCTYPE html>\n",
        "Download the raw file, unpack it, or export the data as Touchstone.",
    ),
    "unreadable": (
        "The file cannot be opened or unpacked, or it is not in the encoding that you stated.",
        "(a .gz file whose download broke off)",
        "Get the file again, or state the right encoding.",
    ),
    "file-changed": (
        "Another program wrote to the file while it was being read.",
        "(a file that an analyser is still saving)",
        "Read it again once it is complete.",
    ),
    "too-large": (
        "The file, once unpacked, is larger than max_bytes.",
        "(a 9 GiB file, with the default limit of 8 GiB)",
        "Raise max_bytes (--max-bytes) if you expect this size.",
    ),
    "line-too-long": (
        "A line is longer than 256 MiB, or an option or keyword line than 500,000 characters.",
        "(a large file whose line ends were stripped)",
        _SOURCE,
    ),
    "too-much-text": (
        "Reading stopped after tens of thousands of lines that are neither rows nor comments.",
        "(a long log file with a Touchstone name)",
        "Start with the first error, which usually shows what the file really is.",
    ),
    "too-many-ports": (
        "The file has more than 10,000 ports.",
        _version_2(ports=20000),
        "Correct the count, or export fewer ports.",
    ),
    "no-data": (
        "The file has no rows of network data, or [Noise Data] has none.",
        _OPTIONS,
        _SOURCE,
    ),
    "bad-number": (
        "A word on a row of data is not a number.",
        _OPTIONS + "1 O.5 0.1\n",
        "Correct the word. Here the letter O stands for a zero.",
    ),
    "number-overflow": (
        "A number is too large for a double, as written or once it is scaled.",
        _OPTIONS + "1 1e999 0\n",
        "Check the exponent, and that the option line names the right format.",
    ),
    "not-finite": (
        "A value is infinite or a frequency is nan. Only a magnitude in dB may be -inf.",
        _OPTIONS + "1 inf 0\n",
        "Remove the point, or simulate it again.",
    ),
    "ambiguous-comma": (
        "A comma could be a decimal mark, a separator or a thousands separator.",
        "# MHz S MA R 50\n900 0.5 0\n1,000 0.5 0\n",
        "Write decimals with a point, and leave out thousands separators.",
    ),
    "stray-text": (
        "A line among the data is neither numbers nor a comment.",
        _OPTIONS + _ROW + "sweep aborted\n",
        "If it is a remark, start it with '!'.",
    ),
    "heading-without-options": (
        "Text stands where the option line should be, so the unit and the format are unknown.",
        "Freq S11 Phase\n" + _ROW,
        "Find out the unit, the format and the column order, then pass --option-line.",
    ),
    "bad-option": (
        "The option line has an unknown item. A power sweep or a time sweep ends here too.",
        "# dBm S DB R 50\n" + _ROW,
        "Correct the item. For another kind of sweep, save a frequency sweep instead.",
    ),
    "conflicting-options": (
        "The option line gives one item twice.",
        "# GHz MHz S RI R 50\n" + _ROW,
        "Keep the one that is true of the data.",
    ),
    "late-option-line": (
        "The first option line comes after some of the data.",
        _ROW + _OPTIONS,
        "If it describes all the rows, move it above them.",
    ),
    "bad-reference": (
        "A reference resistance is missing, is not above zero, or is complex beside noise data.",
        "# GHz S RI R 0\n" + _ROW,
        "Give the resistance in ohms to which the data refers.",
    ),
    "reference-count": (
        "There is neither one reference for all ports nor one for each.",
        "# GHz S RI R 50 75\n" + _ROW,
        "Give one value for each port.",
    ),
    "hybrid-ports": (
        "H and G parameters exist only for two ports.",
        "# GHz H RI R 50\n" + _ROW,
        "Check the parameter's letter on the option line.",
    ),
    "unknown-version": (
        "[Version] is neither 2.0 nor 2.1.",
        "[Version] 3.0\n",
        "Export the file as version 2.1 or earlier.",
    ),
    "unknown-keyword": (
        "A word in square brackets is not a Touchstone keyword.",
        _version_2("[Sparse Mapping]\n"),
        "If the data does not depend on it, start the line with '!'.",
    ),
    "bad-keyword": (
        "A keyword's argument is missing, wrong or surplus.",
        _version_2("[Matrix Format] Diagonal\n"),
        "Give one of the arguments that the message lists.",
    ),
    "repeated-keyword": (
        "A keyword appears twice.",
        _version_2("[Number of Ports] 2\n"),
        "Keep the one that is true of the data.",
    ),
    "misplaced-keyword": (
        "A keyword of the header is below the data, or the markers are out of order.",
        _version_2(rows=_ROW + "[Reference] 75\n"),
        "Move the keyword above [Network Data].",
    ),
    "missing-keyword": (
        "The file has keywords, but lacks [Version] or [Number of Ports].",
        _version_2(without="[Version] 2.0\n"),
        "Find out which version was written, since only version 1 normalises Y and Z.",
    ),
    "open-information": (
        "[Begin Information] is never closed.",
        _version_2("[Begin Information]\n"),
        "Add [End Information] where the free text ends.",
    ),
    "misplaced-data": (
        "Numbers above [Network Data] belong to no keyword.",
        _version_2("50\n"),
        "Restore the keyword that they belong to, which is often [Reference].",
    ),
    "data-after-end": (
        "Something other than a comment follows the end of the data.",
        _version_2() + "2 0.4 0.1\n",
        "If two files were joined, separate them, and use 'touchstone merge'.",
    ),
    "count-mismatch": (
        "A count that the file declares, or that you stated, disagrees with the data.",
        _version_2(rows=_ROW + "2 0.4 0.1\n"),
        "If no data is missing, correct the count.",
    ),
    "bad-mixed-mode": (
        "The modes do not account for each port, or a pair has two references, or is H or G.",
        _version_2("[Mixed-Mode Order] D1,2 S1\n", _TWO_PORT, 2),
        "Put each port in one S descriptor, or in one D and one C with its partner.",
    ),
    "record-length": (
        "A frequency point has too few or too many numbers.",
        _OPTIONS + _ROW + "2 0.4\n3 0.3 0.1\n",
        "Restore the lost number, or remove the point.",
    ),
    "noise-row-length": (
        "A row of noise data does not have exactly five numbers.",
        _OPTIONS + _TWO_PORT + "1 0.8 0.4 30 0.2\n2 0.9 0.3\n",
        "A row is the frequency, NFmin, the magnitude and angle of Gamma-opt, and Rn.",
    ),
    "network-after-noise": (
        "A row of network data follows the noise data.",
        _OPTIONS + _TWO_PORT + "1 0.8 0.4 30 0.2\n" + _TWO_PORT,
        "If two files were joined, separate them.",
    ),
    "noise-not-two-port": (
        "Only a two-port can have noise data.",
        _version_2(rows=_ROW + "[Noise Data]\n1 0.8 0.4 30 10\n"),
        "Remove the noise data, or correct the port count.",
    ),
    "bad-impedance-block": (
        "Some points have a sound Ansys 'Port Impedance' comment and others do not.",
        _OPTIONS + _ROW + "! Port Impedance 48 -1\n2 0.4 0.1\n",
        "Export the file again. If the comment is only a remark, pass --no-vendor-comments.",
    ),
    "bad-table": (
        "A table lacks a column, a unit or a value that the network needs.",
        "Freq (GHz),S11 (dB)\n1,-20\n",
        "Export the part that the message names.",
    ),
    "bad-export": (
        "A JSON or NPZ file is not a whole export of a network.",
        '{"schema": 1}\n',
        "Export the network again.",
    ),
    "cannot-write": (
        "The file that you asked for cannot hold this network.",
        "(a complex reference, written as Touchstone)",
        "Take the way out that the message names, such as --reference 50.",
    ),
    "cannot-convert": (
        "The result of a conversion, an interpolation, a merge or a plot does not exist.",
        "(the Z matrix of a series resistor)",
        "Take the way out that the message names.",
    ),
}

_WARNINGS = {
    "missing-option-line": (
        "There is no option line, so '# GHz S MA R 50' is assumed. The hint says which line fits.",
        "80000000 -42.5 130.2\n",
        "Confirm the true line, then run 'touchstone fix --option-line LINE'.",
    ),
    "lost-hash": ("A line of option items lacks its '#'.", _OPTIONS[2:] + _ROW, _FIX),
    "title-line": (
        "Text above the option line is read as a comment.",
        "Lot 7\n" + _OPTIONS + _ROW,
        _FIX,
    ),
    "stray-line": (
        "Prose behind '#' below the option line, or an instrument's END, is read as a comment.",
        _OPTIONS + "# exported at noon\n" + _ROW,
        "Run 'touchstone fix', or start the line with '!' yourself if it looks like data.",
    ),
    "blank-cell": (
        "A row has a blank cell before its last value, so a value may be in the wrong column.",
        _OPTIONS + "1,0.5,0.1,\n2,,0.1,7\n3,0.3,0.1,\n",
        "Compare the row with the original, and close the gap.",
    ),
    "comma-may-group": (
        "Commas are read as decimal marks, but every one of them could also group thousands.",
        "# MHz Z RI R 1\n1 1,200 -3,400\n",
        "Replace the commas by points, or delete them, whichever is true.",
    ),
    "uneven-wrapping": (
        "Short lines are read as one wrapped point, but they could be rows that lost values.",
        _OPTIONS + _TWO_PORT + "2 0.1 0\n0.9 0 0.8 0 0.1 0\n",
        "If the lines are one point, join them.",
    ),
    "missing-data-order": (
        "A version 2 two-port does not say whether S21 or S12 comes first. S21 is assumed.",
        _version_2(rows=_TWO_PORT, ports=2, without="[Two-Port Data Order] 21_12\n"),
        "Find out the order, and add [Two-Port Data Order] 21_12 or 12_21.",
    ),
    "missing-count": (
        "A count of frequencies is not declared, so lost points would go unnoticed.",
        _version_2(without="[Number of Frequencies] 1\n"),
        "Run 'touchstone fix', which adds it if [End] shows that the file is whole.",
    ),
    "missing-noise-data": (
        "Noise data is declared, but there is none. The file may have been cut short.",
        _version_2("[Number of Noise Frequencies] 1\n", _TWO_PORT, 2),
        "If the file is complete, remove the keyword.",
    ),
    "frequency-order": (
        "A frequency repeats or falls. The points are kept in the order of the file.",
        _OPTIONS + "2 0.4 0.1\n" + _ROW,
        "If this is one sweep, run 'touchstone convert --sort' or --drop-repeats.",
    ),
    "noise-above-sweep": (
        "The noise data starts above the last network frequency, where other readers miss it.",
        _OPTIONS + _TWO_PORT + "2 0.8 0.4 30 0.2\n3 0.9 0.3 40 0.2\n",
        "Check that no network data is missing.",
    ),
    "not-a-number": (
        "A value is nan, and is kept as unknown.",
        _OPTIONS + "1 nan nan\n",
        "Remove the point, or measure it again.",
    ),
    "option-line-differs": (
        "A later option line differs from the first. Only the first counts.",
        _OPTIONS + "# MHz S DB R 50\n" + _ROW,
        "Remove the line that is not true of the data.",
    ),
    "extension-mismatch": (
        "The port count in the file's name contradicts its content, which is believed.",
        "(one-port data in a file named antenna.s2p)",
        "Rename the file, since other tools trust the extension.",
    ),
    "cut-short": (
        "The file stops without a line end, and it lacks [End] or its last number is too short.",
        _OPTIONS + "1 1.25E-05 2.50E-05\n2 3.75E-05 5.00E-05\n3 6.25E-05 4.9",
        "Compare the last number with the original. If it is whole, add a line end.",
    ),
    "implausible-sweep": (
        "The sweep goes above 1e16 Hz or stays below 1 Hz, so the unit is probably wrong.",
        _OPTIONS + "900000000 0.5 0.1\n",
        "State the true unit with --option-line.",
    ),
    "inherited-doubt": (
        "This file was written from one whose numbers were in doubt, and a comment records that.",
        "! Doubt about the source (cut-short): the file may be cut short\n" + _OPTIONS + _ROW,
        "Settle the doubt in the source and convert again, or delete the comment if all is well.",
    ),
    "negative-frequency": (
        "A frequency is below zero.",
        _OPTIONS + "-1 0.5 0.1\n",
        "If it is not wanted, run 'touchstone convert --band 0:'.",
    ),
    "negative-magnitude": (
        "A linear magnitude is below zero, so the values may really be decibels.",
        "# GHz S MA R 50\n1 -12 30\n",
        "If they are, state the true line with --option-line.",
    ),
    "not-renormalized": (
        "A comment says that R is not the data's reference, and nothing says what is.",
        "! Data is not renormalized\n# GHz S RI\n" + _ROW,
        "Export again, renormalised or with the port impedances.",
    ),
    "ignored-block": (
        "An Ansys 'Port Impedance' or 'Gamma' comment cannot be used, or is not finite.",
        _OPTIONS + _ROW + "! Port Impedance 48 -1 7\n",
        "Export the file again.",
    ),
    "comment-contradicts": (
        "A comment names other traces, ports, modes, impedances or column order than are read.",
        "!S1P File: Measurement: S21:\n" + _OPTIONS + _ROW,
        "Find out which is true. Here the values are a transmission, and not S11.",
    ),
    "assumed-reference": (
        "A table states no reference, or no wave definition for a complex one.",
        "Freq (GHz),S11 re,S11 im\n1,0.5,0.1\n",
        "State it with --option-line 'R 50', or with --wave-definition.",
    ),
    "assumed-pairs": (
        "A mixed-mode table does not say which ports pair up, so they are numbered in turn.",
        "f_Hz,Sdd11_re,Sdd11_im,Sdc11_re,Sdc11_im,Scd11_re,Scd11_im,Scc11_re,Scc11_im\n"
        "1,0.1,0,0,0,0,0,0.2,0\n",
        "Nothing, unless you convert to single-ended ports and need their true numbers.",
    ),
    "not-passive": (
        "With --physics: the largest singular value of S exceeds 1 by more than 0.0001.",
        _OPTIONS + "1 1.05 0\n",
        "If the part is passive, check the calibration.",
    ),
    "not-reciprocal": (
        "With --physics: IEEE 370 grades the reciprocity as inconclusive or poor.",
        _OPTIONS + _TWO_PORT,
        "Unless the part is an isolator or a circulator, check the calibration.",
    ),
    "impossible-noise": (
        "With --physics: NFmin or Rn is negative, |Gamma-opt| exceeds 1, or Fmin - 1 exceeds "
        "4 Rn Gopt by more than 1%.",
        _OPTIONS + _TWO_PORT + "1 0.8 0.4 30 -0.2\n",
        "Do not design with this point. Ask the maker for corrected data.",
    ),
}

_NOTES = {
    "byte-order-mark": (
        "The file starts with a byte-order mark.",
        "\ufeff" + _OPTIONS + _ROW,
        _FIX,
    ),
    "wide-encoding": (
        "The file is UTF-16 or UTF-32, and not ASCII.",
        "(a file that Windows PowerShell wrote with '>')",
        _FIX,
    ),
    "non-ascii-comment": (
        "A comment or the information block has a character that is not printable ASCII.",
        "! 25 \xb0C\n" + _OPTIONS + _ROW,
        _FIX,
    ),
    "end-padding": ("The file ends in Ctrl-Z or NUL characters.", _OPTIONS + _ROW + "\x1a", _FIX),
    "unicode-in-data": (
        "A typographic minus or space stands for the ASCII one.",
        _OPTIONS + "1 \u22120.5 0.1\n",
        _FIX,
    ),
    "d-exponent": ("An exponent has Fortran's D for E.", _OPTIONS + "1 5.0D-01 0\n", _FIX),
    "decimal-comma": ("Numbers have a decimal comma.", _OPTIONS + "1 0,5 0,1\n", _FIX),
    "separator": ("Commas or semicolons separate the values.", _OPTIONS + "1;0.5;0.1\n", _FIX),
    "quoted-cell": ("A spreadsheet has put cells in quotes.", _OPTIONS + '"1","0.5","0.1"\n', _FIX),
    "minus-infinity": (
        "A magnitude of -inf dB is read as zero.",
        "# GHz S DB R 50\n1 -inf 0\n",
        _FIX,
    ),
    "line-wrapping": (
        "A version 1 point has its line breaks in other places than the specification says.",
        _OPTIONS + "1 0.1 0 0.9 0\n0.8 0 0.1 0\n",
        _FIX,
    ),
    "terahertz": (
        "The unit is THz, which is not a Touchstone unit.",
        "# THz S RI R 50\n" + _ROW,
        _FIX,
    ),
    "r-left-out": ("The reference resistance has no R before it.", "# GHz S RI 50\n" + _ROW, _FIX),
    "complex-reference": (
        "R is written as a complex number.",
        "# GHz S RI R (50+5j)\n" + _ROW,
        "Run 'touchstone convert --reference 50', or 'touchstone fix' if it is really real.",
    ),
    "bare-r": (
        "R has no value, in a place where none is needed.",
        "# GHz S RI R\n" + _ROW + "! Port Impedance 48 -1\n",
        _FIX,
    ),
    "resistance-list": (
        "R lists several values in version 2, or before the end of the option line.",
        "# R 50 75 GHz S RI\n" + _TWO_PORT,
        _FIX,
    ),
    "single-reference": (
        "[Reference] has one value, which is taken for every port.",
        _version_2("[Reference] 75\n", _TWO_PORT, 2),
        _FIX,
    ),
    "indented-keyword": ("A keyword does not start in column 1.", " " + _version_2(), _FIX),
    "keyword-spelling": (
        "A keyword or its argument is spelt in another way, such as '[Version] 2' or 'D1, 2'.",
        _version_2().replace("2.0", "2"),
        _FIX,
    ),
    "keyword-order": (
        "The file does not begin with [Version], the option line and [Number of Ports], in order.",
        _OPTIONS + _version_2(without=_OPTIONS),
        _FIX,
    ),
    "nested-information": (
        "A second [Begin Information] stands inside the information block.",
        _version_2("[Begin Information]\n[Begin Information]\n[End Information]\n"),
        _FIX,
    ),
    "needless-keyword": (
        "[Two-Port Data Order] is in a file that does not have two ports.",
        _version_2("[Two-Port Data Order] 12_21\n"),
        _FIX,
    ),
    "missing-marker": ("[Network Data] or [End] is missing.", _version_2(without="[End]\n"), _FIX),
    "reference-in-comments": (
        "The true reference is only in Ansys comments, which most simulators ignore.",
        _OPTIONS + _ROW + "! Port Impedance 376.7 0\n",
        "Run 'touchstone convert --reference 50' before you give the file to a simulator.",
    ),
    "amplifier": (
        "With --physics: the part has gain in one direction, so it is not judged as passive.",
        _OPTIONS + "1 0.1 0 5 0 0.01 0 0.1 0\n",
        "Nothing, if it is an amplifier.",
    ),
    "measured-twice": (
        "A merge has averaged entries that several parts hold, and this is their worst difference.",
        "(S11, which is in each of two measurements from port 1)",
        "Nothing, if the difference is small. A large one means a bad termination or connection.",
    ),
}

EXPLANATIONS = {code: Explanation(*parts) for code, parts in (_ERRORS | _WARNINGS | _NOTES).items()}


def example_lines(code: str) -> list[str]:
    """With an escape for each character that would not show."""
    return [printable(line) for line in EXPLANATIONS[code].example.splitlines()]


def explanation(code: str) -> str:
    """For a terminal."""
    meaning, _, mend = EXPLANATIONS[code]
    severity, breach = CODES[code].severity, CODES[code].breach
    strict = "" if severity == "error" else f", which --strict {'refuses' if breach else 'accepts'}"
    example = "\n".join(f"    {line}" for line in example_lines(code))
    paragraphs = (f"{code}: {severity}{strict}", textwrap.fill(meaning, 80), f"Example:\n{example}")
    return "\n\n".join([*paragraphs, textwrap.fill(f"Mend: {mend}", 80)])
