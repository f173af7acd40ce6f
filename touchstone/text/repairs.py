"""Rewrite lines that break the specification yet have one meaning, and leave a note.

A repair changes nothing in a conforming line, so only text that the grammar has rejected comes
here. A row keeps its length, so that columns still refer to what the user wrote.
"""

import re
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.report import Report
from .commas import Commas
from .header_repairs import Resistances, mend_keyword, mend_preamble, mend_resistance
from .sections import Section

_HEADER = re.compile(r'[\s",;\ufeff]*(?:[#\[]|[SsDdCc][0-9])')
_ROW_CHARACTERS = r"-+0-9.EeDd \t,;\u2212\u2013\xa0\u2007\u2009\u202f\ufeffNnAaIiFfTtYyQq#()"
# Rows that need no look at quotes or empty cells are mended many at a time.
_SIMPLE_ROW = re.compile(rf"[ \t]*(?:[-+.0-9\u2212\u2013][{_ROW_CHARACTERS}]*)?")
_ROW = re.compile(rf'[{_ROW_CHARACTERS}"]*')
_MENDABLE = re.compile(r'[,;"#\[NnDd\x80-\U0010ffff]')
_UNICODE = str.maketrans("\u2212\u2013\xa0\u2007\u2009\u202f\ufeff", "--     ")
_D_EXPONENT = re.compile(r"[Dd](?<=[0-9.].)(?=[-+]?[0-9])")
# As C, Python, MATLAB and Microsoft's older C library print them.
_NON_FINITE = re.compile(
    r"(?ai)[-+]?(?:(?P<inf>inf(?:inity)?|1\.#inf0*)|nan(?:\(ind\))?|1\.#(?:ind|qnan)0*)"
)

_MESSAGES = {
    "unicode-in-data": "a typographic minus or space is read as the ASCII one",
    "decimal-comma": "commas are read as decimal points",
    "separator": "commas or semicolons are read as separators",
    "quoted-cell": "a spreadsheet's quotes are ignored",
    "d-exponent": "a Fortran 'D' exponent is read as 'E'",
}


class NonFinite(NamedTuple):
    lines: Ints
    positions: Ints  # among the numbers of the line
    values: Floats


class Mended(NamedTuple):
    """Repaired lines, and the values in them for which the grammar has no spelling."""

    lines: list[str]
    non_finite: list[NonFinite]
    resistances: Resistances  # by line; none after a bare R


class Repairs:
    def __init__(self, report: Report, commas: Commas) -> None:
        self.report, self.commas = report, commas

    def mend(self, section: Section) -> Mended:
        mended = Mended(section.text.split("\n")[:-1], [], {})
        lines = mended.lines
        if section.kind == "information":
            for index in (0, len(lines) - 1):
                lines[index] = self._mend_line(section.line + index, lines[index], mended)
            return mended
        if section.kind == "preamble":
            mend_preamble(lines, self.report)
        contents = [text.partition("!")[0] for text in lines]
        start = 0
        for simple, group in groupby(map(bool, map(_SIMPLE_ROW.fullmatch, contents))):
            stop = start + len(list(group))
            text = "\n".join(contents[start:stop])
            if simple and (self.commas.settled or "," not in text):
                rows = self._mend_rows(section.line + start, text, mended)
                if rows != text:
                    pairs = zip(rows.split("\n"), lines[start:stop], strict=True)
                    lines[start:stop] = [row + old[len(row) :] for row, old in pairs]
            elif _MENDABLE.search(text):
                for index in range(start, stop):
                    text = self._mend_line(section.line + index, lines[index], mended)
                    # Where a block lies was settled when the sections were cut.
                    if "[" not in text or not text.lstrip().startswith("[Begin Information]"):
                        lines[index] = text
            start = stop
        return mended

    def column(self, content: str, position: int) -> int:
        """The column of a row's number, or the one after the row if it has too few."""
        content = self._steps(0, content, header=False)[-1][1]
        word = next(islice(re.finditer(r"[^ \t]+", content), position, None), None)
        return word.start() + 1 if word else len(content.rstrip()) + 1

    def _mend_line(self, line: int, text: str, mended: Mended) -> str:
        content, mark, comment = text.partition("!")
        if not _MENDABLE.search(content):
            return text
        if mark and content.count('"') % 2:
            comment = comment.rstrip(" \t,;").removesuffix('"').replace('""', '"')
        if _HEADER.match(content):
            steps = self._steps(line, content, header=True)
            self._note(line, steps)
            content = steps[-1][1]
            if "#" in content:
                content = mend_resistance(line, content, mended.resistances, self.report)
            else:
                content = mend_keyword(
                    line, content.lstrip() if steps[1:] else content, self.report
                )
        else:
            content = self._mend_rows(line, content, mended, _ROW.fullmatch(content) is not None)
        return content + mark + comment

    def _mend_rows(self, line: int, text: str, mended: Mended, numeric: bool = True) -> str:
        """A line that is not `numeric` will get its error, and no notes to distract from it."""
        steps = self._steps(line, text, header=False, decides=numeric)
        if numeric:
            self._note(line, steps)
        text = steps[-1][1]
        return _mend_non_finite(line, text, mended) if "n" in text or "N" in text else text

    def _steps(
        self, line: int, text: str, header: bool, decides: bool = False
    ) -> list[tuple[str, str]]:
        """The text as written, and then each note's code with the text after that repair."""
        steps = [("", text)]
        if not text.isascii():
            steps.append(("unicode-in-data", text := text.translate(_UNICODE)))
        if "," in text:
            if header:
                text, decimal = self.commas.mend_header(line, text)
            else:
                text, decimal = self.commas.mend_rows(line, text, decides)
            if decimal:
                steps.append(("decimal-comma", text))
        if ";" in text:
            steps.append(("separator", text := text.replace(";", " ")))
        if '"' in text:
            steps.append(("quoted-cell", text := text.replace('"', " ")))
        if ("D" in text or "d" in text) and _D_EXPONENT.search(text):
            steps.append(("d-exponent", _D_EXPONENT.sub("E", text)))
        return steps

    def _note(self, line: int, steps: list[tuple[str, str]]) -> None:
        """A note for each line that a step changed."""
        before = steps[0][1]
        for code, after in steps[1:]:
            if "\n" in after or before == after or not self.report.counted(code):
                old, new = before.split("\n"), after.split("\n")
                changed = [index for index, text in enumerate(old) if text != new[index]]
                for index in self.report.each(code, changed):
                    column = next(
                        at for at, char in enumerate(old[index]) if char != new[index][at]
                    )
                    self.report.add(code, line + index, _MESSAGES[code], column + 1)
            before = after


def _mend_non_finite(line: int, text: str, mended: Mended) -> str:
    """Put a zero where each `nan` or `inf` stands, and keep its value for after the grammar."""
    words = text.split()
    values = {
        word: float(("-inf" if word[0] == "-" else "inf") if special["inf"] else "nan")
        for word in set(words)
        if ("n" in word or "N" in word) and (special := _NON_FINITE.fullmatch(word))
    }
    if not values:
        return text
    places = np.flatnonzero(np.fromiter(map(values.__contains__, words), bool, len(words)))
    counts = np.array([len(row.split()) for row in text.split("\n")])
    rows = counts.cumsum().searchsorted(places, side="right")
    found = np.fromiter(
        map(values.__getitem__, filter(values.__contains__, words)), float, len(places)
    )
    mended.non_finite.append(
        NonFinite(line + rows, places - (counts.cumsum() - counts)[rows], found)
    )
    zeros = {word: "0".ljust(len(word)) for word in values}
    return re.sub(r"(?<!\S)[^\sNn]*[Nn]\S*", lambda word: zeros.get(word[0], word[0]), text)
