"""Errors: there is no single reading, or the result does not exist."""

from functools import partial

from ...model.codes import Severity
from .entry import OPTIONS, ROW, SOURCE, TWO_PORT, Entry, version_2

error = partial(Entry, severity=Severity.ERROR)

ERRORS = (
    error(
        "not-touchstone",
        meaning=(
            "The file is something else, such as a web page, an archive, a CITIfile or an MDIF "
            "file. Strict mode also refuses a table that has a Touchstone name or no name."
        ),
        example="<!DOCTYPE html>\n",
        remedy="Download the raw file, unpack it, or export the data as Touchstone.",
        is_fatal=True,
    ),
    error(
        "unreadable",
        meaning="The file cannot be opened or unpacked, or is not in the encoding that you stated.",
        example="(a .gz file whose download broke off)",
        remedy="Get the file again, or state the right encoding.",
        is_fatal=True,
    ),
    error(
        "file-changed",
        meaning="Another program wrote to the file while it was being read.",
        example="(a file that an analyser is still saving)",
        remedy="Read it again once it is complete.",
        hint="read it again once it has been written in full",
        is_fatal=True,
    ),
    error(
        "too-large",
        meaning="The file, once unpacked, is larger than max_bytes.",
        example="(a 9 GiB file, with the default limit of 8 GiB)",
        remedy="Raise max_bytes (--max-bytes) if you expect this size.",
        hint="raise max_bytes if the size is expected",
        is_fatal=True,
    ),
    error(
        "line-too-long",
        meaning="A line exceeds 256 MiB, or an option or keyword line exceeds 500,000 characters.",
        example="(a large file whose line ends were stripped)",
        remedy=SOURCE,
        is_fatal=True,
    ),
    error(
        "too-much-text",
        meaning="Tens of thousands of lines are neither data nor comments, so reading stopped.",
        example="(a long log file with a Touchstone name)",
        remedy="Start with the first error, which usually shows what the file really is.",
    ),
    error(
        "too-many-ports",
        meaning="The file has more than 10,000 ports.",
        example=version_2(ports=20000),
        remedy="Correct the count, or export fewer ports.",
    ),
    error(
        "no-data",
        meaning="The file has no network data, or there are no rows below its [Noise Data].",
        example=OPTIONS,
        remedy=SOURCE,
        hint="the export or download may have been cut short",
    ),
    error(
        "bad-number",
        meaning="A word on a row of data is not a number.",
        example=OPTIONS + "1 O.5 0.1\n",
        remedy="Correct the word. Here the letter O stands for a zero.",
    ),
    error(
        "number-overflow",
        meaning="A number is too large for a 64-bit float, as written or once it is scaled.",
        example=OPTIONS + "1 1e999 0\n",
        remedy="Check the exponent, and that the option line names the right format.",
    ),
    error(
        "not-finite",
        meaning="A value is infinite or a frequency is nan. Only a magnitude in dB may be -inf.",
        example=OPTIONS + "1 inf 0\n",
        remedy="Remove the point, or simulate it again.",
        hint="only a magnitude in dB may be -inf",
    ),
    error(
        "ambiguous-comma",
        meaning="A comma could be a decimal mark, a separator or a thousands separator.",
        example="# MHz S MA R 50\n900 0.5 0\n1,000 0.5 0\n",
        remedy="Write decimals with a point, and leave out thousands separators.",
        hint="write decimals with a point, and no thousands separators",
    ),
    error(
        "stray-text",
        meaning="A line among the data is neither numbers nor a comment.",
        example=OPTIONS + ROW + "sweep aborted\n",
        remedy="If it is a remark, start it with '!'.",
        hint="if this is a remark, start it with '!'",
    ),
    error(
        "heading-without-options",
        meaning="Text stands in place of the option line, so the unit and format are unknown.",
        example="Freq S11 Phase\n" + ROW,
        remedy="Find out the unit, the format and the column order, then pass --option-line.",
    ),
    error(
        "bad-option",
        meaning="The option line has an unknown item, such as the dBm of a power sweep.",
        example="# dBm S DB R 50\n" + ROW,
        remedy="Correct the item. For another kind of sweep, save a frequency sweep instead.",
        hint="the items are Hz, kHz, MHz or GHz; S, Y, Z, H or G; DB, MA or RI; R and ohms",
    ),
    error(
        "conflicting-options",
        meaning="The option line gives one item twice, such as two units.",
        example="# GHz MHz S RI R 50\n" + ROW,
        remedy="Keep the one that is true of the data.",
        hint="keep the one that is true of the data",
    ),
    error(
        "late-option-line",
        meaning="The first option line comes after some of the data.",
        example=ROW + OPTIONS,
        remedy="If it describes all the rows, move it above them.",
        hint="if it describes all the rows, move it above them",
    ),
    error(
        "bad-reference",
        meaning=(
            "A reference resistance is missing or is not above zero. Or it is complex, in a file "
            "that has noise data."
        ),
        example="# GHz S RI R 0\n" + ROW,
        remedy="Give the resistance in ohms to which the data refers.",
        hint="give the resistance in ohms that the data refers to, such as 50",
    ),
    error(
        "reference-count",
        meaning="The number of reference resistances is neither 1 nor the number of ports.",
        example="# GHz S RI R 50 75\n" + ROW,
        remedy="Give one value for each port.",
        hint="give one value for each port",
    ),
    error(
        "hybrid-ports",
        meaning="H and G parameters exist only for two ports.",
        example="# GHz H RI R 50\n" + ROW,
        remedy="Check the parameter's letter on the option line.",
        hint="check the parameter letter on the option line",
    ),
    error(
        "unknown-version",
        meaning="[Version] is neither 2.0 nor 2.1.",
        example="[Version] 3.0\n",
        remedy="Export the file as version 2.1 or earlier.",
        hint="if the file is in version 2 syntax, write [Version] 2.0 or 2.1",
    ),
    error(
        "unknown-keyword",
        meaning="A word in square brackets is not a Touchstone keyword.",
        example=version_2("[Sparse Mapping]\n"),
        remedy="If the data does not depend on it, start the line with '!'.",
        hint="if the data does not depend on it, start the line with '!'",
    ),
    error(
        "bad-keyword",
        meaning="A keyword's argument is missing or wrong, or the keyword has too many.",
        example=version_2("[Matrix Format] Diagonal\n"),
        remedy="Give one of the arguments that the message lists.",
    ),
    error(
        "repeated-keyword",
        meaning="A keyword appears twice.",
        example=version_2("[Number of Ports] 2\n"),
        remedy="Keep the one that is true of the data.",
        hint="keep the one that is true of the data",
    ),
    error(
        "misplaced-keyword",
        meaning=(
            "A header keyword is below the data, or [Network Data], [Noise Data] and [End] are out "
            "of order."
        ),
        example=version_2(rows=ROW + "[Reference] 75\n"),
        remedy="Move the keyword above [Network Data].",
    ),
    error(
        "missing-keyword",
        meaning="The file has keywords, but lacks [Version] or [Number of Ports].",
        example=version_2(without="[Version] 2.0\n"),
        remedy="Add the keyword if the file is version 2, whose Y, Z, H and G are not scaled by R.",
    ),
    error(
        "open-information",
        meaning="[Begin Information] is never closed.",
        example=version_2("[Begin Information]\n"),
        remedy="Add [End Information] where the free text ends.",
        hint="add [End Information] where the free text ends",
    ),
    error(
        "misplaced-data",
        meaning="Numbers above [Network Data] belong to no keyword.",
        example=version_2("50\n"),
        remedy="Restore the keyword that they belong to, which is often [Reference].",
    ),
    error(
        "data-after-end",
        meaning="Something other than a comment follows the end of the data.",
        example=version_2() + "2 0.4 0.1\n",
        remedy="If two files were joined, separate them, and use 'touchstone merge'.",
        hint="if two files were joined here, separate them",
    ),
    error(
        "count-mismatch",
        meaning="The declared or stated number of ports or frequencies disagrees with the data.",
        example=version_2(rows=ROW + "2 0.4 0.1\n"),
        remedy="If no data is missing, correct the count.",
        hint="if no data is missing, correct the count",
    ),
    error(
        "bad-mixed-mode",
        meaning=(
            "[Mixed-Mode Order] leaves out or repeats a port, or the two ports of a pair have "
            "different references. Or the data is H or G, which cannot be mixed-mode."
        ),
        example=version_2("[Mixed-Mode Order] D1,2 S1\n", TWO_PORT, 2),
        remedy="List each port once alone, as in S3, or in both modes of a pair: D1,2 C1,2.",
        hint="each port is in one S descriptor, or in one D and one C with its partner",
    ),
    error(
        "record-length",
        meaning="A frequency point has too few or too many numbers.",
        example=OPTIONS + ROW + "2 0.4\n3 0.3 0.1\n",
        remedy="Restore the lost number, or remove the point.",
        hint="a number may have been lost, added or run into its neighbour",
    ),
    error(
        "noise-row-length",
        meaning="A row of noise data does not have exactly five numbers.",
        example=OPTIONS + TWO_PORT + "1 0.8 0.4 30 0.2\n2 0.9 0.3\n",
        remedy="Give the row its frequency, NFmin, magnitude and angle of Gamma-opt, and Rn.",
        hint="a noise row is frequency, NFmin, magnitude and angle of Gamma-opt, Rn",
    ),
    error(
        "network-after-noise",
        meaning="A row of network data follows the noise data.",
        example=OPTIONS + TWO_PORT + "1 0.8 0.4 30 0.2\n" + TWO_PORT,
        remedy="If two files were joined, separate them.",
        hint="noise data comes last; if two files were joined here, separate them",
    ),
    error(
        "noise-not-two-port",
        meaning="Only a two-port can have noise data.",
        example=version_2(rows=ROW + "[Noise Data]\n1 0.8 0.4 30 10\n"),
        remedy="Remove the noise data, or correct the port count.",
    ),
    error(
        "bad-impedance-block",
        meaning="Some points have a usable Ansys 'Port Impedance' comment, and others do not.",
        example=OPTIONS + ROW + "! Port Impedance 48 -1\n2 0.4 0.1\n",
        remedy="Export the file again. If the comment is a mere remark, pass --no-vendor-comments.",
        hint="export the file again, or renormalised to one resistance",
    ),
    error(
        "bad-table",
        meaning="A table lacks a column, a unit or a value that is needed, or has several sweeps.",
        example="Freq (GHz),S11 (dB)\n1,-20\n",
        remedy="Export what the message says is missing, or state the columns with --headings.",
    ),
    error(
        "bad-export",
        meaning="A JSON or NPZ file is not a whole export of a network.",
        example='{"schema": 1}\n',
        remedy="Export the network again.",
        hint="export the network again",
    ),
    error(
        "cannot-write",
        meaning="The file that you asked for cannot hold this network.",
        example="(a complex reference, written as Touchstone)",
        remedy="Follow the advice in the message, such as to pass --reference 50.",
    ),
    error(
        "cannot-convert",
        meaning="The result of a conversion, an interpolation, a merge or a plot does not exist.",
        example="(the Z matrix of a series resistor)",
        remedy="Follow the advice in the message.",
    ),
)
