"""Notes: worth knowing, but the meaning is certain."""

from functools import partial

from ...model.codes import Severity
from .entry import FIX, OPTIONS, ROW, TWO_PORT, Entry, version_2

note = partial(Entry, severity=Severity.NOTE)

NOTES = (
    note(
        "byte-order-mark",
        meaning="The file starts with a byte-order mark.",
        example="\ufeff" + OPTIONS + ROW,
        remedy=FIX,
        hint="save the file as plain ASCII",
        fixable=True,
    ),
    note(
        "wide-encoding",
        meaning="The file is UTF-16 or UTF-32, and not ASCII.",
        example="(a file that Windows PowerShell wrote with '>')",
        remedy=FIX,
        hint="save the file as plain ASCII",
        fixable=True,
    ),
    note(
        "non-ascii-comment",
        meaning="A comment or the information block has a character that is not printable ASCII.",
        example="! 25 \xb0C\n" + OPTIONS + ROW,
        remedy=FIX,
        fixable=True,
    ),
    note(
        "end-padding",
        meaning="The file ends in Ctrl-Z or NUL characters.",
        example=OPTIONS + ROW + "\x1a",
        remedy=FIX,
        fixable=True,
    ),
    note(
        "unicode-in-data",
        meaning="A typographic minus sign or space is used in place of the ASCII one.",
        example=OPTIONS + "1 \u22120.5 0.1\n",
        remedy=FIX,
        fixable=True,
    ),
    note(
        "d-exponent",
        meaning="An exponent is written with D in place of E, as Fortran does.",
        example=OPTIONS + "1 5.0D-01 0\n",
        remedy=FIX,
        hint="write E",
        fixable=True,
    ),
    note(
        "decimal-comma",
        meaning="Numbers have a decimal comma.",
        example=OPTIONS + "1 0,5 0,1\n",
        remedy=FIX,
        hint="write a decimal point",
        fixable=True,
    ),
    note(
        "separator",
        meaning="Commas or semicolons separate the values.",
        example=OPTIONS + "1;0.5;0.1\n",
        remedy=FIX,
        hint="separate values with spaces or tabs",
        fixable=True,
    ),
    note(
        "quoted-cell",
        meaning="A spreadsheet has put cells in quotes.",
        example=OPTIONS + '"1","0.5","0.1"\n',
        remedy=FIX,
        fixable=True,
    ),
    note(
        "minus-infinity",
        meaning="A magnitude of -inf dB is read as zero.",
        example="# GHz S DB R 50\n1 -inf 0\n",
        remedy=FIX,
        hint="write a large negative number, such as -400",
        fixable=True,
    ),
    note(
        "line-wrapping",
        meaning="The lines of a version 1 point do not break where the specification says.",
        example=OPTIONS + "1 0.1 0 0.9 0\n0.8 0 0.1 0\n",
        remedy=FIX,
        fixable=True,
    ),
    note(
        "terahertz",
        meaning="The unit is THz, which is not a Touchstone unit.",
        example="# THz S RI R 50\n" + ROW,
        remedy=FIX,
        hint="other readers know only Hz, kHz, MHz and GHz",
        fixable=True,
    ),
    note(
        "r-left-out",
        meaning="The reference resistance has no R before it.",
        example="# GHz S RI 50\n" + ROW,
        remedy=FIX,
        hint="write R before it",
        fixable=True,
    ),
    note(
        "complex-reference",
        meaning="R is written as a complex number.",
        example="# GHz S RI R (50+5j)\n" + ROW,
        remedy="Run 'touchstone convert --reference 50'. If the imaginary part is 0, use 'fix'.",
        fixable=True,
    ),
    note(
        "bare-r",
        meaning="R has no value, but none is needed, as when comments give the references.",
        example="# GHz S RI R\n" + ROW + "! Port Impedance 48 -1\n",
        remedy=FIX,
        fixable=True,
    ),
    note(
        "resistance-list",
        meaning=(
            "A list of resistances is not at the end of the option line, or is in a version 2 file."
        ),
        example="# R 50 75 GHz S RI\n" + TWO_PORT,
        remedy=FIX,
        fixable=True,
    ),
    note(
        "single-reference",
        meaning="[Reference] has one value, which is taken for every port.",
        example=version_2("[Reference] 75\n", TWO_PORT, 2),
        remedy=FIX,
        hint="repeat the value for each port",
        fixable=True,
    ),
    note(
        "indented-keyword",
        meaning="A keyword does not start in column 1.",
        example=" " + version_2(),
        remedy=FIX,
        fixable=True,
    ),
    note(
        "keyword-spelling",
        meaning="A keyword or its argument is misspelt but clear, as in '[Version] 2' or 'D1, 2'.",
        example=version_2().replace("2.0", "2"),
        remedy=FIX,
        fixable=True,
    ),
    note(
        "keyword-order",
        meaning=(
            "[Version], the option line and [Number of Ports] do not come first, in that order."
        ),
        example=OPTIONS + version_2(without=OPTIONS),
        remedy=FIX,
        fixable=True,
    ),
    note(
        "nested-information",
        meaning="A second [Begin Information] stands inside the information block.",
        example=version_2("[Begin Information]\n[Begin Information]\n[End Information]\n"),
        remedy=FIX,
        hint="remove the line",
        fixable=True,
    ),
    note(
        "needless-keyword",
        meaning="[Two-Port Data Order] is in a file that does not have two ports.",
        example=version_2("[Two-Port Data Order] 12_21\n"),
        remedy=FIX,
        hint="remove the line",
        fixable=True,
    ),
    note(
        "missing-marker",
        meaning="[Network Data] or [End] is missing.",
        example=version_2(without="[End]\n"),
        remedy=FIX,
        fixable=True,
    ),
    note(
        "guessed-encoding",
        meaning=(
            "A line is not UTF-8, so its code page is unknown. It is read as Western text, and "
            "'fix' and 'convert' write its bytes as escapes, so that nothing is lost."
        ),
        example="(a Russian comment that was saved as cp1251)",
        remedy="State the code page with --encoding, such as cp1251, gbk or cp1252.",
        hint="state it with encoding= (--encoding), or the bytes are written as escapes",
        breach=False,
    ),
    note(
        "reference-in-comments",
        meaning="The true reference is only in Ansys comments, which most simulators ignore.",
        example=OPTIONS + ROW + "! Port Impedance 376.7 0\n",
        remedy=("Run 'touchstone convert --reference 50' before you give the file to a simulator."),
        hint="'touchstone convert --reference 50' writes a file that all can read",
        breach=False,
    ),
    note(
        "amplifier",
        meaning=(
            "With --physics: the part has gain one way, so it need not be passive or reciprocal."
        ),
        example=OPTIONS + "1 0.1 0 5 0 0.01 0 0.1 0\n",
        remedy="Nothing, if it is an amplifier.",
        breach=False,
        needs="physics",
    ),
    note(
        "measured-twice",
        meaning=(
            "A merge has averaged entries that several parts hold. The note gives the worst gap."
        ),
        example="(S11, which is in each of two measurements from port 1)",
        remedy="Nothing, if the parts differ little. If not, check the loads and the connections.",
        breach=False,
    ),
    note(
        "unused-column",
        meaning="A table has columns that are no part of the network, or are not understood.",
        example="Freq (GHz),S11 re,S11 im,Operator\n1,0.5,0.1,A\n",
        remedy="Nothing, unless you meant one of them to be read. Then correct its heading.",
        breach=False,
    ),
    note(
        "outside-grammar",
        meaning="You have edited a rule of touchstone.lark, and it now refuses this line.",
        example="(a row of five numbers, once the rule for a row allows only three)",
        remedy="Change the line or the rule.",
    ),
    note(
        "unused-argument",
        meaning="An argument that you gave, such as --fill, had no effect on this file.",
        example="(--fill 0 for a table that holds every entry)",
        remedy="Nothing, unless you expected it to matter.",
        breach=False,
    ),
    note(
        "other-ports",
        meaning="A comment or a heading numbers the ports otherwise, but they are read from 1.",
        example="! freq re:S33 im:S33\n" + OPTIONS + ROW,
        remedy="Use the new numbers. In the example, the trace labelled S33 is read as S11.",
        breach=False,
    ),
    note(
        "coupled-references",
        meaning="Ansys gives the port impedances as a matrix, of which only the diagonal is kept.",
        example=OPTIONS + TWO_PORT + "! Port Impedance 50 0 5 0 5 0 50 0\n",
        remedy="If the coupling matters, export the file again, renormalised.",
        breach=False,
    ),
    note(
        "unmeasured-entry",
        meaning="With --physics: an S-parameter was not measured, so the checks leave it out.",
        example=OPTIONS + "1 0.3 0 0.9 0 0 0 0 0\n2 0.4 0 0.8 0 0 0 0 0\n",
        remedy="Nothing, or measure the part turned round too, and merge the two files.",
        breach=False,
        needs="physics",
    ),
    note(
        "not-portable",
        meaning="With --portable: other readers get this wrong, as ngspice does with GHz.",
        example="# GHz S RI R 50\n1 0.5 0.1\n",
        remedy="Write the file anew with 'touchstone convert --portable'.",
        breach=False,
        needs="portable",
        most_listed=20,  # each is a different fault
    ),
)
