"""The tolerant grammar's tree for one line, as typed records."""

import math
from functools import lru_cache
from operator import attrgetter
from typing import Any

from lark import Token, Transformer, Tree, UnexpectedInput

from ..model.diagnostics import quoted
from ..model.records import (
    FORMATS,
    KEYWORDS,
    READ_EXPONENTS,
    Comment,
    Keyword,
    ModeRow,
    OptionLine,
    Parameter,
)
from . import bad_lines
from .batch import BadLine, Departure, LineRecord, LoneHash, ParsedRow
from .lark_parser import line_parser, terminal
from .odd_spellings import MARKS, MESSAGES, respell

_SPELLING = {word.lower(): word for word in (*READ_EXPONENTS, *FORMATS)}
_KEYWORD_OF = {name.upper().replace(" ", "_").replace("-", "_"): name for name in KEYWORDS}
_KEYWORD_OF |= {"LOOSE_BEGIN": "Begin Information", "LOOSE_END": "End Information"}
_LEGAL_CHARACTERS = b"\t" + bytes(range(ord(" "), ord("~") + 1))
_GAPS = {"ODD_SPACE": "unicode-in-data", "QUOTE": "quoted-cell", "SEPARATOR": "separator"}
_ITEM_OF = {"UNIT": "unit", "TERAHERTZ": "unit", "PARAMETER": "parameter", "FORMAT": "format"}


def line_records(text: str, decimal_comma: bool) -> tuple[LineRecord, ...]:
    """What one line holds, numbered as line 1: its content, its departures and its comment."""
    return (_remembered if len(text) < 100 else _parsed)(text, decimal_comma)


def _parsed(text: str, decimal_comma: bool) -> tuple[LineRecord, ...]:
    try:
        tree = line_parser().parse(text)
    except UnexpectedInput:  # only an edited grammar leaves a line without any rule
        return (bad_lines.stray_text(text),)
    content, remark = text, []
    for token in tree.scan_values(lambda each: isinstance(each, Token) and each.type == "COMMENT"):
        content, remark = text[: token.start_pos], comment_records(str(token))
        tree = Tree(tree.data, tree.children[:-1])
    return (*_ToRecords(content, decimal_comma).transform(tree), *remark)


# Most files have one of a few option lines, and the same keywords.
_remembered = lru_cache(maxsize=512)(_parsed)


def comment_records(token: str) -> list[LineRecord]:
    return [Comment(1, token[1:].strip()), *odd_characters(token, 1)]


def is_legal_text(text: str) -> bool:
    """Comments and free text must be printable ASCII too."""
    return text.isascii() and not text.encode().translate(None, _LEGAL_CHARACTERS)


def odd_characters(text: str, line: int) -> list[Departure]:
    if is_legal_text(text):
        return []
    odd = text.lstrip(_LEGAL_CHARACTERS.decode())[0]
    return [Departure(line, "non-ascii-comment", f"{quoted(odd)} is not printable ASCII", odd)]


class _ToRecords(Transformer[Token, list[LineRecord]]):
    """Each token becomes its standard spelling, and each rule a record."""

    def __init__(self, text: str, decimal_comma: bool) -> None:
        super().__init__()
        self.text, self.decimal_comma = text, decimal_comma
        self.departures: list[Departure] = []
        self.faults: list[BadLine] = []

    def line(self, children: list[Any]) -> list[LineRecord]:
        records = self.faults[:1] or children
        if any(isinstance(each, BadLine) and not each.with_hash for each in records):
            return list(records)  # with no notes to distract from the error
        self._note_gaps()
        lone = [LoneHash(1)] if self.text.strip() == "#" else []
        return [*records, *lone, *sorted(self.departures, key=attrgetter("at"))]

    def row(self, numbers: list[Token]) -> ParsedRow:
        for number in numbers:
            if self.decimal_comma and number.type == "NUMBER" and "." in number:
                self.faults.append(bad_lines.wrong_decimal_mark(self.text, number))
            elif number.type != "NOT_FINITE" and math.isinf(self._value(number).real):
                self.faults.append(bad_lines.overflow(self.text, number.column))
        return ParsedRow(1, tuple(map(str, numbers)))

    def option_line(self, children: list[Any]) -> OptionLine | BadLine:
        return self._options(children[1:])

    def lost_hash(self, children: list[Any]) -> BadLine:
        options = self._options(children)
        # One letter alone, such as "S" or "R", is as likely a title.
        if isinstance(options, OptionLine) and len(self.text.strip()) > 1:
            return bad_lines.stray_text(self.text, options)
        return bad_lines.stray_text(self.text)

    def keyword(self, tokens: list[Token]) -> Keyword | BadLine:
        written, name = tokens[0], _KEYWORD_OF[tokens[0].type]
        if tokens[-1].type == "REST":
            return bad_lines.bad_keyword(self.text, name, tokens[-1])
        touches = len(tokens) > 1 and tokens[1].start_pos == written.end_pos
        if touches or written.lower() != f"[{name.lower()}]":
            self._respell(written, f"[{name}] " if touches else f"[{name}]", "keyword-spelling")
        indented = self.text[: written.start_pos].strip(" \t") == ""
        column = (written.column or 1) if indented else 1
        return Keyword(1, name, tuple(map(str, tokens[1:])), column)

    opening = closing = keyword

    def modes(self, tokens: list[Token]) -> ModeRow:
        return ModeRow(1, tuple(map(str, tokens)))

    def bad_line(self, children: list[Any]) -> BadLine:
        self.faults.clear()
        beginning = children[0]
        rest = children[-1] if children[-1].type in ("REST", "SEPARATED") else None
        if isinstance(beginning, Keyword):
            return bad_lines.bad_keyword(self.text, beginning.name, rest)
        if isinstance(beginning, Token) and beginning.type in _KEYWORD_OF:
            return bad_lines.bad_keyword(self.text, _KEYWORD_OF[beginning.type], rest)
        return bad_lines.bad_word(self.text, children[-1].start_pos)

    def ODD_NUMBER(self, token: Token) -> Token:
        has_comma = terminal("DECIMAL_COMMA").search(token) is not None
        if has_comma != self.decimal_comma and (has_comma or "." in token):
            self.faults.append(bad_lines.wrong_decimal_mark(self.text, token))
        standard = respell(token, has_comma)
        for mark in MARKS:
            if found := terminal(mark.terminal).search(token):
                column, mend = (token.column or 1) + found.start(), (*_span(token), standard)
                self.departures.append(Departure(1, mark.code, MESSAGES[mark.code], column, mend))
        return token.update(value=standard)

    def NOT_FINITE(self, token: Token) -> Token:
        if terminal("ODD_MINUS").match(token):
            self._depart("unicode-in-data", MESSAGES["unicode-in-data"], token)
        return token.update(value=respell(token, False).rstrip())

    def COMPLEX(self, token: Token) -> Token:
        standard = token.update(value=respell(token, False))
        value = self._value(standard)
        real = None if value.imag else repr(value.real).removesuffix(".0")
        self._depart("complex-reference", "R is complex; it must be real", token, real)
        return standard

    def R(self, token: Token) -> Token:
        return self._respell(token, token.replace(",", " "), "separator")

    def TERAHERTZ(self, token: Token) -> Token:
        self._depart("terahertz", "THz is not a Touchstone unit", token)
        return token

    def VERSION_NUMBER(self, token: Token) -> Token:
        code = "decimal-comma" if "," in token else "keyword-spelling"
        return self._respell(token, f"{float(token.replace(',', '.')):.1f}", code)

    def DATA_ORDER(self, token: Token) -> Token:
        return self._respell(token, token.lower().replace("s", ""), "keyword-spelling")

    def MODE(self, token: Token) -> Token:
        return self._respell(token, ",".join(token.replace(",", " ").split()), "keyword-spelling")

    def _options(self, children: list[Any]) -> OptionLine | BadLine:
        items: dict[str, Any] = {}
        words: dict[str, Token] = {}
        for child in children:
            is_last = child is children[-1]
            if not isinstance(child, Tree):
                item, word = _ITEM_OF[child.type], child
                value: Any = _SPELLING.get(word.lower()) or Parameter(word.upper())
            elif child.data == "r_left_out" and not (
                is_last and items and "resistances" not in items
            ):
                return bad_lines.number_without_r(self.text, next(child.scan_values(bool)))
            else:
                item, word = "resistances", child.children[0]
                value = self._resistances(child, is_last)
            if item in items:
                return bad_lines.repeated_item(self.text, item, words[item], word)
            items[item], words[item] = value, word
        return OptionLine(1, **items)

    def _resistances(self, tree: Tree[Any], is_last: bool) -> tuple[float | complex, ...]:
        first, last = tree.children[0], tree.children[-1]
        assert isinstance(first, Token) and isinstance(last, Token)
        if tree.data == "r_left_out":
            message = f"{quoted(first)} is read as R, the reference resistance"
            start, _ = _span(first)
            self.departures.append(
                Departure(1, "r-left-out", message, start + 1, (start, start, "R "))
            )
        elif tree.data == "resistances" and not is_last:
            (start, _), (_, stop), end = _span(first), _span(last), len(self.text.rstrip())
            mend = (start, end, f"{self.text[stop:].strip()} {self.text[start:stop]}")
            message = "a list of resistances must end the line"
            self.departures.append(Departure(1, "resistance-list", message, start + 1, mend))
        numbers = (each for each in tree.scan_values(bool) if each.type != "R")
        return tuple(value if value.imag else value.real for value in map(self._value, numbers))

    def _value(self, number: Token) -> complex:
        try:
            return complex(number.strip("()"))
        except ValueError:  # NUMBER has been edited to take more than Python does
            self.faults.append(bad_lines.bad_word(self.text, number.start_pos or 0))
            return 0

    def _respell(self, token: Token, standard: str, code: str) -> Token:
        if token != standard:
            message = f"{quoted(token)} is read as {quoted(standard.strip())}"
            self._depart(code, message, token, standard)
        return token.update(value=standard)

    def _depart(self, code: str, message: str, token: Token, standard: str | None = None) -> None:
        mend = None if standard is None else (*_span(token), standard)
        self.departures.append(Departure(1, code, message, token.column, mend))

    def _note_gaps(self) -> None:
        """The grammar ignores these between words, so they are not in the tree."""
        outside_modes = terminal("MODE").sub(lambda found: "x" * len(found[0]), self.text)
        for name, code in _GAPS.items():
            for found in terminal(name).finditer(outside_modes):
                message = MESSAGES.get(code, f"'{found[0]}' is read as a separator")
                self.departures.append(
                    Departure(1, code, message, found.end(), (*found.span(), " "))
                )


def _span(token: Token) -> tuple[int, int]:
    return token.start_pos or 0, token.end_pos or 0
