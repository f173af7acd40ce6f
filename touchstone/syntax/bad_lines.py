"""Describe each way in which a line can fail the grammar, in an RF engineer's words."""

import math

from lark import Token

from ..model.diagnostics import quoted
from ..model.records import KEYWORDS, OptionLine
from ..text.decoding import ODD_MINUSES
from .batch import BadLine, LineKind, OptionItem
from .lark_parser import terminal

_ITEMS = {"unit": "frequency units", "parameter": "parameters", "format": "formats"}
_OTHER_SWEEPS = {
    "power": ("dbm", "dbw", "mw", "w"),
    "time": ("s", "sec", "secs", "seconds", "ms", "us", "ns", "ps", "msec", "usec", "nsec", "psec"),
}
_NOT_A_SWEEP = "Touchstone holds frequency sweeps only: set the instrument to one and save again"
_UNIT_SUFFIXES = ("hz", "khz", "mhz", "ghz", "db", "\xb0", *"kmgtunp")


def bad_word(text: str, start: int) -> BadLine:
    """Describe a line whose word at `start` fits nowhere, by what the line was meant as."""
    first = text[:1000].lstrip(' \t"\xa0\ufeff')[:1]
    if first == "#":
        last_word = text[:start].replace("#", " ").split()[-1:]
        return _bad_option(text, _word_at(text, start), follows_r=last_word in (["R"], ["r"]))
    if first == "[":
        keyword = "".join(text[start:].partition("]")[:2])
        message = f"{quoted(keyword)} is not a keyword"
        return BadLine(1, text, LineKind.TEXT, "unknown-keyword", message, start + 1)
    if first == ";" or not (first.isdigit() or _is_mostly_numbers(text)):
        return stray_text(text)
    if text[start] in ",;":  # quote the number before it too
        start = max(text.rfind(gap, 0, start) for gap in " \t") + 1
    word = _word_at(text, start)
    message = f"{quoted(word)} is not a number"
    return BadLine(1, text, LineKind.ROW, "bad-number", message, start + 1, _number_hint(word))


def odd_word(row: str, start: int) -> BadLine:
    """Describe the word at which the accelerator has stopped, as the grammar would."""
    word = _word_at(row, start)
    if len(word) < 1000 and terminal("NUMBER").fullmatch(word) and math.isinf(float(word)):
        return _overflow(row, start + 1)
    return bad_word(row, start)


def bad_number(text: str, numbers: list[Token], decimal_comma: bool) -> BadLine | None:
    """Describe the first number of a row that the grammar takes, but that has no sure value."""
    for number in numbers:
        if decimal_comma and number.type == "NUMBER" and "." in number:
            return wrong_decimal_mark(text, number)
        if number.type != "NOT_FINITE" and math.isinf(float(number)):
            return _overflow(text, number.column)
    return None


def bad_items(text: str, items: list[OptionItem]) -> BadLine | None:
    """Describe the first item of an option line that is out of place, if any is."""
    seen: dict[str, Token] = {}
    for name, word, _, lacks_r in items:
        # A number alone is R only at the end, after other items: "# GHz S MA 50".
        if lacks_r and not (word is items[-1].word and seen and name not in seen):
            message = f"the number {quoted(word)} has no R before it"
            kind = LineKind.OPTION_LINE_OR_TEXT
            return BadLine(1, text, kind, "bad-option", message, word.column)
        if (seen.get(name), word) == ("s", "S"):  # "# s S dB": the first is the unit of time
            return _bad_option(text, seen[name])
        if name in seen:
            what = f"two {_ITEMS[name]}, {seen[name]} and {word}" if name in _ITEMS else "R twice"
            message, kind = f"the option line gives {what}", LineKind.OPTION_LINE
            return BadLine(1, text, kind, "conflicting-options", message, word.column)
        seen[name] = word
    return None


def new_word(text: str, word: Token) -> BadLine:
    message = f"the edited grammar takes {quoted(word)}, but the reader has no meaning for it"
    hint = "the grammar decides only what a line may be, and a new meaning needs new code"
    if text.lstrip().startswith("["):
        return BadLine(1, text, LineKind.TEXT, "unknown-keyword", message, word.column, hint)
    return BadLine(1, text, LineKind.OPTION_LINE, "bad-option", message, word.column, hint)


def error_cell(text: str, cell: Token) -> BadLine:
    message = f"{quoted(cell)} is a spreadsheet's error cell, so the point in its row is lost"
    return BadLine(1, text, LineKind.LOST_POINT, "lost-point", message)


def stray_text(text: str, with_hash: OptionLine | None = None) -> BadLine:
    unexpected = f"expected numbers, found {quoted(text.strip())}"
    message, hint = conflict_marker(text) or (unexpected, None)
    return BadLine(1, text, LineKind.TEXT, "stray-text", message, hint=hint, with_hash=with_hash)


def conflict_marker(text: str) -> tuple[str, str] | None:
    """Return a message and a hint, if a line is one of those that git puts round a conflict."""
    if text.partition(" ")[0] not in ("<<<<<<<", "=======", ">>>>>>>"):
        return None
    message = f"{quoted(text.strip())} is git's mark of a merge conflict, between two versions"
    return message, "resolve the conflict, so that one version is left"


def _overflow(text: str, column: int | None) -> BadLine:
    message = "the number is too large: the limit is about 1.8e308"
    return BadLine(1, text, LineKind.ROW, "number-overflow", message, column)


def wrong_decimal_mark(text: str, number: Token) -> BadLine:
    if "," in number:
        message = f"the comma in {quoted(number)} could be a decimal mark or a separator"
    else:
        message = f"the file has decimal commas, so the point in {quoted(number)} may group digits"
    kind = {"#": LineKind.OPTION_LINE, "[": LineKind.KEYWORD}.get(text.lstrip()[:1], LineKind.ROW)
    keyword = "Reference" if kind is LineKind.KEYWORD else None
    column = (number.column or 1) + number.index("," if "," in number else ".")
    return BadLine(1, text, kind, "ambiguous-comma", message, column, keyword=keyword)


def bad_keyword(text: str, name: str, rest: Token | None) -> BadLine:
    word = _word_at(rest, 0) if rest else None
    found = quoted(word) if word else "nothing"
    code, message = "bad-keyword", f"[{name}] takes {KEYWORDS[name]}, found {found}"
    is_first_word = rest is not None and text[: rest.start_pos].rstrip().endswith("]")
    if name == "Version" and is_first_word:
        code, message = "unknown-version", f"version {found} is unknown: expected 2.0 or 2.1"
    column = rest.column if rest else 1
    return BadLine(1, text, LineKind.KEYWORD, code, message, column, keyword=name)


def numbers_in_front(text: str) -> bool:
    """Return whether a line starts with two numbers, as a row does and a title hardly does."""
    words = text.split(None, 2)[:2]
    return len(words) == 2 and all(map(_starts_like_a_number, words))


def _bad_option(text: str, word: str, follows_r: bool = False) -> BadLine:
    message, hint = f"{quoted(word)} is not an option item", None
    if follows_r:
        message = f"the resistance is missing: R is followed by {quoted(word)}"
        hint = "put the reference resistance after R, and any text behind a '!'"
    for kind, units in _OTHER_SWEEPS.items():
        if word.lower() in units:
            message = f"{quoted(word)} marks a {kind} sweep, not a frequency one"
            hint = _NOT_A_SWEEP
    column = text.index(word, text.find("#") + 1) + 1
    return BadLine(1, text, LineKind.OPTION_LINE_OR_TEXT, "bad-option", message, column, hint)


def _word_at(text: str, start: int) -> str:
    word = terminal("WORD").search(text, start)
    return word[0] if word else text[start:]


def _starts_like_a_number(word: str) -> bool:
    return word[:3].lstrip("+-.," + ODD_MINUSES)[:1].isdigit()


def _is_mostly_numbers(text: str) -> bool:
    words = text[:10_000].split()
    return bool(words) and 2 * sum(map(_starts_like_a_number, words)) >= len(words)


def _number_hint(word: str) -> str:
    word = word[:100]
    number = terminal("NUMBER").fullmatch
    if ";" in word or word.endswith(","):
        return "the other rows have no such separator: use spaces here too"
    if "," in word:
        return "write decimals with a point, and no thousands separators"
    if number(word.translate(str.maketrans("OoIl", "0011"))):
        return "a letter may have been typed for 0 or 1"
    if number(word + "0") and word.rstrip("+-")[-1:] in ("e", "E"):
        return "the exponent has no digits: the line may have been cut short"
    if any(number(word[:at]) and number(word[at:]) for at in range(len(word))):
        return "a space may be missing between two numbers"
    if any(number(word.lower().removesuffix(suffix)) for suffix in _UNIT_SUFFIXES):
        return "units belong on the option line alone"
    return "numbers look like 2, -0.35 or 1.5e9"
