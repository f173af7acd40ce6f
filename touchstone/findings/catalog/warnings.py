"""Warnings: the numbers may not mean what the user thinks."""

from functools import partial

from ...model.codes import Severity
from .entry import FIX, OPTIONS, ROW, TWO_PORT, Entry, version_2

warning = partial(Entry, severity=Severity.WARNING)

WARNINGS = (
    warning(
        "missing-option-line",
        "There is no option line, so '# GHz S MA R 50' is assumed.",
        example="80000000 -42.5 130.2\n",
        remedy=(
            "The hint says which line fits the numbers. Confirm it with the file's source, then "
            "run 'touchstone fix FILE --option-line LINE'."
        ),
        ends_with_option_line=True,
    ),
    warning(
        "lost-hash",
        "The option line lacks its '#'.",
        example=OPTIONS[2:] + ROW,
        remedy=FIX,
        hint="start the line with '#'",
        fixable=True,
        ends_with_option_line=True,
    ),
    warning(
        "title-line",
        "Text above the option line is read as a comment.",
        example="Lot 7\n" + OPTIONS + ROW,
        remedy=FIX,
        hint="start the line with '!'",
        fixable=True,
        why_no_doubt="a title changes no value",
    ),
    warning(
        "stray-line",
        "A line is read as a comment, though it has no '!'. It is either text after a '#' below "
        "the option line, or an END that closes an instrument's BEGIN.",
        example=OPTIONS + "# exported at noon\n" + ROW,
        remedy="Run 'touchstone fix', or start the line with '!' yourself if it looks like data.",
        hint="start the line with '!'",
        fixable=True,
        scope="missing points",
    ),
    warning(
        "lost-point",
        "A damaged row is read as a comment, as when it starts with #NUM! or #N/A. Or a run of "
        "NUL characters stands where rows may have been.",
        example=OPTIONS + ROW + "#N/A 0.4 0.1\n3 0.3 0.1\n",
        remedy="Restore the value, or widen a column that shows ###. Or delete the damaged line.",
        hint="restore it in the spreadsheet, or delete the line if you can do without the point",
        scope="missing points",
    ),
    warning(
        "blank-cell",
        "A row has a blank cell before its last value, or a table's row has fewer cells than the "
        "others. So a value may be in the wrong column.",
        example=OPTIONS + "1,0.5,0.1,\n2,,0.1,7\n3,0.3,0.1,\n",
        remedy="Compare the row with the original, and restore the value or remove the blank.",
        hint="check that no value was lost here and none has moved along the row",
    ),
    warning(
        "comma-may-group",
        "Commas are read as decimal marks, but 1,200 could mean 1200 as well as 1.2.",
        example="# MHz Z RI R 1\n1 1,200 -3,400\n",
        remedy="Replace the commas by points if they mark decimals. Otherwise, delete them.",
        hint="write decimals with a point, and no thousands separators",
    ),
    warning(
        "uneven-wrapping",
        "Short lines are read as one point, but could be separate rows that lost values.",
        example=OPTIONS + TWO_PORT + "2 0.1 0\n0.9 0 0.8 0 0.1 0\n",
        remedy="If the lines are one point, join them.",
        hint="check that no values are missing from these lines",
    ),
    warning(
        "missing-data-order",
        "A version 2 two-port does not say whether S21 or S12 comes first. S21 is assumed. If "
        "the two are equal, this is only a note.",
        example=version_2(rows=TWO_PORT, ports=2, without="[Two-Port Data Order] 21_12\n"),
        remedy="Find out the order, and add [Two-Port Data Order] 21_12 or 12_21.",
        hint="find out whether S21 or S12 comes first, and add the keyword",
        is_note_if_fixable=True,
    ),
    warning(
        "missing-count",
        "The number of frequencies is not declared, so lost points would go unnoticed.",
        example=version_2(without="[Number of Frequencies] 1\n"),
        remedy="Run 'touchstone fix', which adds it if [End] shows that the file is whole.",
        hint="if no point is missing, add the keyword",
        fixable=True,
        scope="missing points",
    ),
    warning(
        "missing-noise-data",
        "Noise data is declared, but there is none. The file may have been cut short.",
        example=version_2("[Number of Noise Frequencies] 1\n", TWO_PORT, 2),
        remedy="If the file is complete, remove the keyword.",
        hint="if the file is complete, remove the keyword",
        scope="missing points",
    ),
    warning(
        "frequency-order",
        "A frequency repeats or falls. The points are kept in the order of the file.",
        example=OPTIONS + "2 0.4 0.1\n" + ROW,
        remedy="If this is one sweep, run 'touchstone convert --sort' or --drop-repeats.",
        hint="if this is one sweep, 'touchstone convert --sort' puts it in order",
        why_no_doubt="every point is judged. A converted file in that order warns again",
    ),
    warning(
        "noise-above-sweep",
        "The first noise frequency is higher than any network frequency, which is illegal.",
        example=OPTIONS + TWO_PORT + "2 0.8 0.4 30 0.2\n3 0.9 0.3 40 0.2\n",
        remedy="Check that no network data is missing.",
        hint="check that no network data is missing above these rows",
        scope="missing points",
    ),
    warning(
        "not-a-number",
        "A value is nan, and is kept as unknown.",
        example=OPTIONS + "1 nan nan\n",
        remedy="Remove the point, or measure it again.",
        hint="only the source of the data can say what the value is",
        why_no_doubt="a limit over that point is flagged anyway. A copy with a NaN warns too",
    ),
    warning(
        "option-line-differs",
        "A later option line differs from the first. Only the first counts.",
        example=OPTIONS + "# MHz S DB R 50\n" + ROW,
        remedy="Remove the line that is not true of the data.",
        hint="remove the line that is not true of the data",
        breach=False,
        ends_with_option_line=True,
    ),
    warning(
        "option-left-out",
        "The option line that you stated leaves out an item that the file's own gives. That item "
        "takes its default, and not the file's value.",
        example="(--option-line 'R 75' for a file that says '# MHz S RI R 50')",
        remedy="State all four items, as in '# MHz S RI R 75'. Until then, 'fix' refuses.",
        hint="state every item, as in '# MHz S RI R 75'",
        breach=False,
        ends_with_option_line=True,
    ),
    warning(
        "extension-mismatch",
        "The file's name gives another port count than its content. The content is used.",
        example="(one-port data in a file named antenna.s2p)",
        remedy="Rename the file, since other tools trust the extension.",
        hint="rename the file, since other tools trust the extension",
        breach=False,
        why_no_doubt="the content gives the port count, whatever the name says",
    ),
    warning(
        "cut-short",
        "The file may have been cut inside its last number. It stops without a line end, and "
        "either that number is shorter than those above it or [End] is missing.",
        example=OPTIONS + "1 1.25E-05 2.50E-05\n2 3.75E-05 5.00E-05\n3 6.25E-05 4.9",
        remedy="Compare the last number with the original. If it is whole, add a line end.",
        hint="compare the last number with the original; if it is whole, add a line end",
        breach=False,
        scope="last point",
    ),
    warning(
        "implausible-sweep",
        "The sweep goes above 1e16 Hz or stays below 1 Hz, so its unit is probably wrong.",
        example=OPTIONS + "900000000 0.5 0.1\n",
        remedy="State the true unit with --option-line.",
        breach=False,
        ends_with_option_line=True,
    ),
    warning(
        "inherited-doubt",
        "This file was written from one that drew a warning, and a comment records that.",
        example="! Doubt about the source (cut-short): the file may be cut short\n" + OPTIONS + ROW,
        remedy=(
            "Correct the source and convert again. If the numbers are right, delete the comment."
        ),
        hint="once you know that the numbers are right, delete this comment",
        breach=False,
    ),
    warning(
        "negative-frequency",
        "A frequency is below zero.",
        example=OPTIONS + "-1 0.5 0.1\n",
        remedy="If it is not wanted, run 'touchstone convert --band 0:'.",
        breach=False,
        why_no_doubt="such a point changes no other. A converted file with that point warns again",
    ),
    warning(
        "negative-magnitude",
        "A linear magnitude is below zero, so the values may be decibels or real parts.",
        example="# GHz S MA R 50\n1 -12 30\n",
        remedy="If they are, state the true line with --option-line.",
        hint="if the format is another, state it with option_line= (--option-line)",
        most_listed=1,  # all have one cause
        breach=False,
        ends_with_option_line=True,
    ),
    warning(
        "implausible-values",
        "The values do not fit their format, as when dB and degrees are labelled RI.",
        example=OPTIONS + "1 -20 130\n2 -21 100\n",
        remedy="State the true format with --option-line, or a table's with --headings.",
        hint="if so, state the true format with option_line= (--option-line)",
        breach=False,
    ),
    warning(
        "not-renormalized",
        "A comment says that the data is referred to the ports' own impedances. These may vary "
        "with frequency, which neither R nor [Reference] can, and no comments list them.",
        example="! Data is not renormalized\n# GHz S RI\n" + ROW,
        remedy="Export again, renormalised or with the port impedances.",
        hint="export again, renormalised or with the port impedances included",
        breach=False,
        ends_with_option_line=True,
    ),
    warning(
        "ignored-block",
        "An Ansys 'Port Impedance' or 'Gamma' comment cannot be used, or is not finite.",
        example=OPTIONS + ROW + "! Port Impedance 48 -1 7\n",
        remedy="Export the file again.",
        breach=False,
    ),
    warning(
        "comment-contradicts",
        "A comment names other traces, ports, modes, impedances or column order than the file is "
        "read as having.",
        example="!S1P File: Measurement: S21:\n" + OPTIONS + ROW,
        remedy=(
            "Find out which is true. Here the values are a transmission, and not S11. If a comment "
            "has the true impedances, state them, as in --option-line '# Hz S MA R 50 25'."
        ),
        breach=False,
    ),
    warning(
        "renumbered-ports",
        "A table's ports are renumbered from 1. In the example, S32 is read as S21.",
        example=(
            "f_Hz,S22_re,S22_im,S32_re,S32_im,S23_re,S23_im,S33_re,S33_im\n"
            "1,0.1,0,0.9,0,0.9,0,0.2,0\n"
        ),
        remedy="Give --headings that call the ports 1 and 2, and then ask for S21 in place of S32.",
        hint="state the headings under their new numbers with headings= (--headings)",
        breach=False,
    ),
    warning(
        "assumed-reference",
        "A table states no reference impedance, so 50 ohm is assumed. Or it states a complex "
        "one, but no wave definition.",
        example="Freq (GHz),S11 re,S11 im\n1,0.5,0.1\n",
        remedy="State it with --option-line 'R 50', or with --wave-definition.",
        hint="state it with option_line='R 50' (--option-line)",
        breach=False,
        ends_with_option_line=True,
        scope="reference",
    ),
    warning(
        "assumed-normalised",
        "Rows with no option line are read as version 1, whose Y, Z, H and G are scaled by the R "
        "that you stated. But a table's values are usually in ohms or siemens already.",
        example="(a CSV of ohms, read with --option-line '# Hz Z RI R 50')",
        remedy="State R 1 if the values are in ohms. If they are scaled, rename the file as a.z1p.",
        hint="if so, state R 1, or say what each column holds with headings= (--headings)",
        breach=False,
    ),
    warning(
        "assumed-pairs",
        "A mixed-mode table does not name its pairs, so 1,2 and then 3,4 are assumed. Or modes "
        "were selected from pairs that do not fit the network's through paths.",
        example=(
            "f_Hz,Sdd11_re,Sdd11_im,Sdc11_re,Sdc11_im,Scd11_re,Scd11_im,Scc11_re,Scc11_im\n"
            "1,0.1,0,0,0,0,0,0.2,0\n"
        ),
        remedy="Check the pairs if you go on to plain ports. While there are modes, do nothing.",
        hint="the pairs matter only for a conversion to single-ended ports",
        breach=False,
        scope="pairs",
    ),
    warning(
        "not-passive",
        "With --physics: more power can come out than goes in. The largest singular value of S "
        "exceeds 1.0001.",
        example=OPTIONS + "1 1.05 0\n",
        remedy="If the part is passive, check the calibration.",
        breach=False,
        needs="physics",
        why_no_doubt="only --physics looks for it",
    ),
    warning(
        "not-reciprocal",
        "With --physics: Sij and Sji differ, so IEEE 370's grade is inconclusive or poor.",
        example=OPTIONS + TWO_PORT,
        remedy="Unless the part is an isolator or a circulator, check the calibration.",
        breach=False,
        needs="physics",
        why_no_doubt="only --physics looks for it",
    ),
    warning(
        "not-causal",
        "With --physics: the traces turn anticlockwise as the frequency rises. The data has the "
        "other sign convention, too much delay was de-embedded, or the sweep is too coarse.",
        example="# GHz S MA R 50\n" + "".join(f"{k} 0.5 {20 * k}\n" for k in range(1, 6)),
        remedy="If the source uses exp(-jwt), as optical solvers do, conjugate its values.",
        breach=False,
        needs="physics",
        why_no_doubt="only --physics looks for it",
    ),
    warning(
        "impossible-noise",
        "With --physics: NFmin or Rn is negative, |Gamma-opt| exceeds 1, or Fmin - 1 exceeds 4 "
        "Rn Gopt by more than 1%.",
        example=OPTIONS + TWO_PORT + "1 0.8 0.4 30 -0.2\n",
        remedy="Do not design with this point. Ask the maker for corrected data.",
        breach=False,
        needs="physics",
        why_no_doubt="only --physics looks for it",
    ),
    warning(
        "fill-mixed-in",
        "A conversion used entries that were never measured to calculate the others.",
        example="(the Z matrix of a two-port whose S12 and S22 are 0 at every point)",
        remedy="Measure the part turned round too, and merge the two files before you convert.",
        breach=False,
    ),
    warning(
        "coarse-sweep",
        "A value was interpolated between points too far apart to determine it.",
        example="(a point between two others whose phases differ by 150 degrees)",
        remedy="Measure again with smaller steps, or use only the points that the file has.",
        breach=False,
    ),
    warning(
        "parts-disagree",
        "A merge has averaged two measurements of one entry that differ by more than 0.1.",
        example="(an S11 of 0.9 in one part, and of -0.8 in another)",
        remedy="Check the port numbers of each part, and the loads on the ports that it left out.",
        breach=False,
    ),
)
