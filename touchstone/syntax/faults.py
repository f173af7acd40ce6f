"""Find the lines that the plain grammar rejects, say why, and take them out of the way."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from lark import UnexpectedInput
from lark.exceptions import VisitError

from ..model.diagnostics import quoted
from ..model.records import KEYWORDS
from ..model.report import Report
from ..text.sections import Section
from .parsers import plain_parser
from .transformer import ToRecords

_HEADER = re.compile(r"[ \t]*(?:[#\[]|[SsDdCc][0-9])")
_WORD = re.compile(r"[^ \t]+")
_NUMERIC_WORD = re.compile(r"[ \t][-+]?\.?[0-9]")
_NAMES = {f"[{name.lower()}]": name for name in KEYWORDS}
_ITEMS = {"unit": "frequency units", "parameter": "parameters", "format": "formats"}


class Fault(NamedTuple):
    code: str
    message: str
    word: str | None
    statement: str  # the keyword's name, or "#" for the option line, or ""


def sift(
    section: Section, lines: list[str], report: Report, statements: set[str], rows: list[int]
) -> None:
    """Report each bad line of `lines`, and rewrite it so that the others can be read.

    A bad row becomes as many zeros, and its line goes into `rows`. Any other bad line becomes
    blank, and what it was meant to be goes into `statements`.
    """
    written = section.text.split("\n")
    not_a_number = _word_outside("NUMBER")
    heading = section.kind == "preamble" and not any(text.lstrip()[:1] == "#" for text in lines)
    for index, text in enumerate(lines):
        content, mark, comment = text.partition("!")
        if not (bad := not_a_number.search(" " + content.replace("\t", " "))):
            continue
        line, zeros = section.line + index, ""
        first = content.lstrip(" \t")[0]
        if first in "#[SsDdCc" and _HEADER.match(content):
            if not (fault := _header_fault(content)):
                continue
            report.add(fault.code, line, fault.message, fault.word)
            statements.add(fault.statement)
        elif first in "0123456789" or _mostly_numbers(content):
            if not report.counted("bad-number"):
                word = written[index][bad.start() : bad.end() - 1]
                message = f"{quoted(word)} is not a number"
                report.add("bad-number", line, message, bad.start() + 1, _number_hint(word))
            rows.append(line)
            zeros = "0 " * len(content.split())
        elif heading:
            if not report.counted("heading-without-options"):
                message = (
                    f"{quoted(written[index].strip())} is not an option line, "
                    "so the frequency unit and number format are unknown"
                )
                report.add("heading-without-options", line, message)
            statements.add("#")
        else:
            if not report.counted("stray-text"):
                message = f"expected numbers, found {quoted(written[index].strip())}"
                report.add("stray-text", line, message)
            statements.add("")
        lines[index] = zeros + mark + comment


@cache
def _word_outside(*terminals: str) -> re.Pattern[str]:
    """Matches a space and a word that is none of these terminals of the plain grammar.

    A search with it gives the grammar's verdict on a row without a Lark token for each number.
    """
    patterns = (plain_parser().get_terminal(name).pattern.to_regexp() for name in terminals)
    return re.compile(rf" (?! |{'|'.join(patterns)})([^ ]+)")


def _mostly_numbers(content: str) -> bool:
    """Whether a line is a damaged row, as against prose."""
    numbers = len(_NUMERIC_WORD.findall(" " + content))
    return numbers > 0 and 2 * numbers >= len(content.split())


def _number_hint(word: str) -> str | None:
    for pattern, hint in (
        (r".*,", "write decimals with a point, and no thousands separators"),
        (r"[-+0-9.Ee]*[OoIl][-+0-9.EeOoIl]*$", "a letter may have been typed for 0 or 1"),
        (r"[-+0-9.Ee]*(\.[0-9]*\.|[0-9][-+][0-9.])", "a space may be missing between two numbers"),
        (r"[-+0-9.]+[Ee][-+]?$", "the exponent has no digits: the line may have been cut short"),
        (r"(?i)[-+0-9.e]+(hz|db|[kmg]hz|[kmgtunp]|\xb0)$", "units belong on the option line alone"),
    ):
        if re.match(pattern, word[:100]):
            return hint
    return "numbers look like 2, -0.35 or 1.5e9"


def _header_fault(content: str) -> Fault | None:
    content = content.strip(" \t")
    if content[0] == "#":
        not_an_item = _word_outside("UNIT", "PARAMETER", "FORMAT", "_R", "NUMBER")
        if bad := not_an_item.search(" " + content[1:].replace("\t", " ")):
            return Fault("bad-option", f"{quoted(bad[1])} is not an option item", bad[1], "#")
    elif content[0] == "[":
        keyword = "".join(content.partition("]")[:2])
        if keyword.lower() not in _NAMES or not keyword.isascii():
            return Fault("unknown-keyword", f"{quoted(keyword)} is not a keyword", keyword, "")
    return _rejection(content)


@lru_cache(maxsize=64)
def _rejection(content: str) -> Fault | None:
    """Put one line through the plain grammar, and explain where it stops."""
    try:
        ToRecords(1, None).transform(plain_parser().parse(content + "\n"))
    except UnexpectedInput as error:
        stop = _WORD.search(content, error.pos_in_stream or 0)
        return _explained(content, stop[0] if stop else None)
    except VisitError as error:
        item, first, second = error.orig_exc.args
        message = f"two {_ITEMS[item]}, {first} and {second}" if item in _ITEMS else "R twice"
        return Fault("conflicting-options", f"the option line gives {message}", second, "#")
    return None


def _explained(content: str, word: str | None) -> Fault:
    found = quoted(word) if word else "nothing"
    if content[0] == "#":
        if word and word[0] in "+-.0123456789":
            return Fault("bad-option", f"the number {found} has no R before it", word, "#")
        return Fault("bad-option", f"R needs a resistance, found {found}", word, "#")
    if content[0] != "[":
        return Fault("stray-text", f"expected numbers, found {quoted(content)}", None, "")
    name = _NAMES[content[: content.index("]") + 1].lower()]
    if name == "End Information":
        return Fault("misplaced-keyword", f"[{name}] has no [Begin Information]", None, name)
    if name == "Version" and word:
        message = f"version {found} is unknown: expected 2.0 or 2.1"
        return Fault("unknown-version", message, word, name)
    return Fault("bad-keyword", f"[{name}] takes {KEYWORDS[name]}, found {found}", word, name)
