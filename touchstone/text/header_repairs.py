"""Repairs to option lines and keywords, and to what stands above the option line."""

import re

from ..model.diagnostics import quoted
from ..model.records import KEYWORDS
from ..model.report import Report

Resistances = dict[int, tuple[float | complex, ...]]

_UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[EeDd][-+]?[0-9]+)?"
_COMPLEX = re.compile(rf"\(?([-+]?{_UNSIGNED}(?:[-+]{_UNSIGNED}[Jj])?)\)?")
_OPTION_WORD = re.compile(r"(?ai)[kmg]?hz|[syzhg]|db|ma|ri|r")
_R = re.compile(r"[Rr](?<![^ \t#].)(?![^ \t])")
_BRACKETED = re.compile(r"([ \t]*)\[([^\]]*)\]")
_NO_GAPS = str.maketrans("", "", "-_ \t")
_SPELLINGS = {name.translate(_NO_GAPS).lower(): name for name in KEYWORDS}
_SPELLINGS["twoportorder"] = "Two-Port Data Order"


def mend_resistance(line: int, content: str, kept: Resistances, report: Report) -> str:
    """Take an R that the grammar would reject off an option line, and keep its values."""
    parts = _R.split(content)
    if len(parts) != 2:
        return content
    words = parts[1].split()
    count = next((i for i, word in enumerate(words) if _OPTION_WORD.fullmatch(word)), len(words))
    numbers = [number[1] for word in words[:count] if (number := _COMPLEX.fullmatch(word))]
    is_complex, mid_line = "j" in "".join(numbers).lower(), 1 < count < len(words)
    if len(numbers) < count or (numbers and not is_complex and not mid_line):
        return content
    if is_complex:
        report.add("complex-reference", line, "R is complex; it must be real", words[0])
    if mid_line:
        report.add("resistance-list", line, "a list of resistances must end the line", "R")
    values = (complex(number.lower().replace("d", "e")) for number in numbers)
    kept[line] = tuple(value if value.imag else value.real for value in values)
    return " ".join([parts[0], *words[count:]])


def mend_keyword(line: int, content: str, report: Report) -> str:
    written = _BRACKETED.match(content)
    name = written and _SPELLINGS.get(written[2].translate(_NO_GAPS).lower())
    if not written or not name:
        return content
    rest = content[written.end() :]
    if name == "Two-Port Data Order":
        rest = re.sub(r"(?a)\b[Ss](12|21)_[Ss](12|21)\b", r"\1_\2", rest)
    result = f"{written[1]}[{name}]{' ' if rest[:1].strip() else ''}{rest}"
    if result.lower() != content.lower():
        message = f"{quoted(content.strip())} is read as {quoted(result.strip())}"
        report.add("keyword-spelling", line, message)
    return result


def mend_preamble(lines: list[str], report: Report) -> None:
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
        if lost is None:
            return
        report.add("lost-hash", lost + 1, "this is read as the option line")
        lines[lost] = "# " + lines[lost]
        # Under other text, a word or two such as "GHz dB" is as likely a row of units.
        if not _is_options(contents[lost], least=3):
            return
        marked = [lost]
    for index, content in contents.items():
        if index < marked[0] and not content.startswith("["):
            if not report.counted("title-line"):
                message = f"{quoted(content)} above the option line is read as a comment"
                report.add("title-line", index + 1, message)
            lines[index] = "!" + lines[index]


def _is_options(content: str, least: int = 0) -> bool:
    """Whether the words are all option items, and at least so many of them."""
    if not re.match(r'(?i)[\s",;]*(?:[kmgsyzhrd]|$)', content):
        return False
    words = re.findall(r'[^\s",;]+', content)
    others = [word for word in words if not _OPTION_WORD.fullmatch(word)]
    if others and not ("R" in words or "r" in words):
        return False
    named = len(words) - len(others) if others or max(map(len, words), default=0) > 1 else 0
    return named >= least and all(_COMPLEX.fullmatch(word) for word in others)
