"""Rewrite lines that break the specification yet have one meaning, and leave a note.

A repair changes nothing in a conforming line, so only text that the grammar has rejected comes
here. A row keeps its length, so that columns still refer to what the user wrote.
"""

import re
from itertools import islice
from typing import NamedTuple

from ..model.diagnostics import quoted
from ..model.records import KEYWORDS
from ..model.report import Report
from .commas import Commas
from .sections import Section

_UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[Ee][-+]?[0-9]+)?"
_COMPLEX = re.compile(rf"\(?([-+]?{_UNSIGNED}(?:[-+]{_UNSIGNED}[Jj])?)\)?")
_OPTION_WORD = re.compile(r"(?ai)[kmg]?hz|[syzhg]|db|ma|ri|r")
_HEADER = re.compile(r'[\s"\ufeff]*(?:[#\[]|[SsDdCc][0-9])')
_ROW_CHARACTERS = re.compile(r"[-+0-9.Ee \t]*")
_ROW_BEFORE_COMMAS = re.compile(r'(?i)[-+0-9.ed \t,;"naifty#q]*')
_D_EXPONENT = re.compile(r"(?<=[0-9.])[Dd](?=[-+]?[0-9])")
# As C, Python, MATLAB and Microsoft's older C library print them.
_NON_FINITE = re.compile(
    r"(?ai)[-+]?(?:(?P<inf>inf(?:inity)?|1\.#inf0*)|nan(?:\(ind\))?|1\.#(?:ind|qnan)0*)"
)
_UNICODE = str.maketrans("\u2212\u2013\xa0\u2007\u2009\u202f\ufeff", "--     ")
_SPELLINGS = {re.sub("[- ]", "", name).lower(): name for name in KEYWORDS}
_SPELLINGS["twoportorder"] = "Two-Port Data Order"

_MESSAGES = {
    "unicode-in-data": "a typographic minus or space is read as the ASCII one",
    "decimal-comma": "commas are read as decimal points",
    "separator": "commas or semicolons are read as separators",
    "quoted-cell": "a spreadsheet's quotes are ignored",
    "d-exponent": "a Fortran 'D' exponent is read as 'E'",
}


class Mended(NamedTuple):
    """Repaired lines, and the values in them for which the grammar has no spelling."""

    lines: list[str]
    non_finite: list[tuple[int, int, float]]  # line, position on the line, value
    resistances: dict[int, tuple[float | complex, ...]]  # by line: complex, or none after a bare R


class Repairs:
    def __init__(self, report: Report, commas: Commas) -> None:
        self.report, self.commas = report, commas

    def mend(self, section: Section) -> Mended:
        mended = Mended(section.text.split("\n")[:-1], [], {})
        lines = mended.lines
        if section.kind == "preamble":
            self._mend_preamble(lines)
        for index in (0, len(lines) - 1) if section.kind == "information" else range(len(lines)):
            content, mark, comment = lines[index].partition("!")
            if not content:
                continue
            if mark and content.count('"') % 2:
                comment = comment.rstrip(" \t,;").removesuffix('"').replace('""', '"')
            mend = self._mend_header if _HEADER.match(content) else self._mend_row
            lines[index] = mend(section.line + index, content, mended) + mark + comment
        return mended

    def column(self, content: str, position: int) -> int:
        """The column of a row's number, or the one after the row if it has too few."""
        content, _ = self._mend_characters(0, content, header=False)
        word = next(islice(re.finditer(r"[^ \t]+", content), position, None), None)
        return word.start() + 1 if word else len(content.rstrip()) + 1

    def _mend_characters(self, line: int, content: str, header: bool) -> tuple[str, list[str]]:
        notes = []
        if not content.isascii():
            content = content.translate(_UNICODE)
            notes.append("unicode-in-data")
        if "," in content:
            if header:
                content, decimal = self.commas.mend_header(line, content)
            else:
                decides = _ROW_BEFORE_COMMAS.fullmatch(content) is not None
                content, decimal = self.commas.mend_row(line, content, decides)
            if decimal:
                notes.append("decimal-comma")
        if ";" in content:
            content = content.replace(";", " ")
            notes.append("separator")
        if '"' in content:
            content = content.replace('"', " ")
            notes.append("quoted-cell")
        if "D" in content or "d" in content:
            content, count = _D_EXPONENT.subn("E", content)
            if count:
                notes.append("d-exponent")
        return content, notes

    def _mend_row(self, line: int, written: str, mended: Mended) -> str:
        content, notes = self._mend_characters(line, written, header=False)
        if ("n" in content or "N" in content) and _NON_FINITE.search(content):
            content = _mend_non_finite(line, content, mended)
        # A line that stays wrong gets its error, and no notes to distract from it.
        if notes and _ROW_CHARACTERS.fullmatch(content):
            self._note(line, notes, written, content)
        return content

    def _mend_header(self, line: int, written: str, mended: Mended) -> str:
        content, notes = self._mend_characters(line, written, header=True)
        self._note(line, notes, written, content)
        if "#" in content:
            return self._mend_resistance(line, content, mended)
        return self._mend_keyword(line, content.lstrip() if notes else content)

    def _note(self, line: int, notes: list[str], written: str, content: str) -> None:
        for code in notes:
            if not self.report.counted(code):
                changes = (
                    at
                    for at, (old, new) in enumerate(zip(written, content, strict=True))
                    if old != new
                )
                self.report.add(code, line, _MESSAGES[code], next(changes, 0) + 1)

    def _mend_resistance(self, line: int, content: str, mended: Mended) -> str:
        parts = re.split(r"(?<![^ \t#])[Rr](?![^ \t])", content)
        if len(parts) != 2:
            return content
        words = parts[1].split()
        count = next(
            (i for i, word in enumerate(words) if _OPTION_WORD.fullmatch(word)), len(words)
        )
        numbers = [number[1] for word in words[:count] if (number := _COMPLEX.fullmatch(word))]
        if len(numbers) < count or (numbers and "j" not in "".join(numbers).lower()):
            return content
        if numbers:
            self.report.add("complex-reference", line, "R is complex; it must be real", words[0])
        values = map(complex, numbers)
        mended.resistances[line] = tuple(value if value.imag else value.real for value in values)
        return " ".join([parts[0], *words[count:]])

    def _mend_keyword(self, line: int, content: str) -> str:
        written = re.match(r"([ \t]*)\[([^\]]*)\]", content)
        name = written and _SPELLINGS.get(re.sub(r"[-_ \t]", "", written[2]).lower())
        if not written or not name:
            return content
        rest = content[written.end() :]
        if name == "Two-Port Data Order":
            rest = re.sub(r"(?a)\b[Ss](12|21)_[Ss](12|21)\b", r"\1_\2", rest)
        result = f"{written[1]}[{name}]{' ' if rest[:1].strip() else ''}{rest}"
        if result.lower() != content.lower():
            message = f"{quoted(content.strip())} is read as {quoted(result.strip())}"
            self.report.add("keyword-spelling", line, message)
        return result

    def _mend_preamble(self, lines: list[str]) -> None:
        """Make comments of titles above the option line, or give that line back its '#'."""
        contents = {
            index: content
            for index, text in enumerate(lines)
            if (content := text.partition("!")[0].strip(' \t",;\xa0\ufeff'))
        }
        marked = [i for i, text in contents.items() if text[0] == "#" and _is_options(text[1:])]
        # Among prose, a lone '#' is a blank line of that prose rather than all the defaults.
        if any(text[0] == "#" and not _is_options(text[1:]) for text in contents.values()):
            marked = [index for index in marked if contents[index] != "#"]
        if not marked:
            lost = next((i for i, text in contents.items() if _is_options(text, least=1)), None)
            if lost is not None:
                self.report.add("lost-hash", lost + 1, "this is read as the option line")
                lines[lost] = "# " + lines[lost]
            return
        for index, content in contents.items():
            if index < marked[0] and not content.startswith("["):
                if not self.report.counted("title-line"):
                    message = f"{quoted(content)} above the option line is read as a comment"
                    self.report.add("title-line", index + 1, message)
                lines[index] = "!" + lines[index]


def _is_options(content: str, least: int = 0) -> bool:
    """Whether the words are all option items, with at least so many that are not just a letter."""
    words = re.findall(r'[^\s",;]+', content)
    others = [word for word in words if not _OPTION_WORD.fullmatch(word)]
    if others and not ("R" in words or "r" in words):
        return False
    named = sum(len(word) > 1 for word in words) - len(others) + bool(others)
    return named >= least and all(_COMPLEX.fullmatch(_D_EXPONENT.sub("E", word)) for word in others)


def _mend_non_finite(line: int, content: str, mended: Mended) -> str:
    """Put a zero where each `nan` or `inf` stands, and keep its value for after the grammar."""
    words = content.replace("\t", " ").split(" ")
    position = 0
    for index, word in enumerate(words):
        if word and ("n" in word or "N" in word) and (special := _NON_FINITE.fullmatch(word)):
            value = float(("-inf" if word[0] == "-" else "inf") if special["inf"] else "nan")
            mended.non_finite.append((line, position, value))
            words[index] = "0".ljust(len(word))
        position += bool(word)
    return " ".join(words)
