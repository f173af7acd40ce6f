"""The grammar's tree as typed records."""

import re
from collections.abc import Iterator
from itertools import accumulate, repeat
from typing import Any, NamedTuple

from lark import Token, Transformer, Tree

from ..model.arrays import Floats, Ints
from ..model.records import (
    FORMATS,
    KEYWORDS,
    UNIT_EXPONENTS,
    Comment,
    InformationLine,
    Keyword,
    ModeRow,
    OptionLine,
    Parameter,
    Record,
    Row,
)
from .numbers import convert

_COMMENT = re.compile(r"!(.*)")
_SPELLING = {word.lower(): word for word in (*UNIT_EXPONENTS, *FORMATS, *KEYWORDS)}


class Run(NamedTuple):
    """Many rows and comments at once."""

    values: Floats
    lines: Ints  # these three have an entry for each row
    counts: Ints
    leads: Floats  # a row's first number, in hertz should it prove to be a frequency
    comments: list[str]
    comment_lines: list[int]

    def records(self) -> Iterator[Record]:
        values, counts = self.values.tolist(), self.counts.tolist()
        rows = (
            Row(line, tuple(values[end - count : end]))
            for line, count, end in zip(
                self.lines.tolist(), counts, accumulate(counts), strict=True
            )
        )
        records: list[Record] = [*rows, *map(Comment, self.comment_lines, self.comments)]
        return iter(sorted(records, key=lambda record: record.line))


class RepeatedOption(Exception):
    """An option line gives one item twice. The arguments are the item and the two words."""


class ToRecords(Transformer[Token, Any]):
    """Each rule gives a list of records, for a tree whose text began on `first_line`."""

    def __init__(self, first_line: int, unit: str | None) -> None:
        super().__init__(visit_tokens=False)
        self.lines_above = first_line - 1
        self.unit = unit  # of the file's first option line, once there is one

    def start(self, lines: list[list[Record | Run]]) -> list[Record | Run]:
        return [record for line in lines for record in line]

    def run(self, tokens: list[Token]) -> list[Run]:
        line, text = self._line(tokens[0]), tokens[0].value
        comments: list[str] = []
        comment_lines: list[int] = []
        if "!" in text:
            parts = _COMMENT.split(text)
            comments, between = [part.strip() for part in parts[1::2]], parts[0::2]
            steps = map(str.count, between[:-1], repeat("\n"))
            comment_lines = list(accumulate(steps, initial=line))[1:]
            text = "".join(between)
        values, rows, counts, leads = convert(text, UNIT_EXPONENTS[self.unit or "GHz"])
        return [Run(values, rows + line, counts, leads, comments, comment_lines)]

    def comment(self, tokens: list[Token]) -> list[Comment]:
        return [Comment(self._line(tokens[0]), tokens[0][1:].strip())]

    def option_line(self, children: list[Any]) -> list[OptionLine]:
        items: dict[str, Any] = {}
        words: dict[str, str] = {}
        for child in children[1:]:
            if isinstance(child, Tree):
                item, word = "resistances", "R"
                value: Any = tuple(float(str(number)) for number in child.children)
            else:
                item, word = child.type.lower(), child.value
                value = _SPELLING.get(word.lower()) or Parameter(word.upper())
            if item in items:
                raise RepeatedOption(item, words[item], word)
            items[item], words[item] = value, word
        options = OptionLine(self._line(children[0]), **items)
        self.unit = self.unit or options.unit
        return [options]

    def keyword(self, tokens: list[Token]) -> list[Keyword]:
        name, arguments = _SPELLING[tokens[0][1:-1].lower()], tuple(map(str, tokens[1:]))
        return [Keyword(self._line(tokens[0]), name, arguments, tokens[0].column or 1)]

    def modes(self, tokens: list[Token]) -> list[ModeRow]:
        return [ModeRow(self._line(tokens[0]), tuple(map(str, tokens)))]

    def information(self, tokens: list[Token]) -> list[Record]:
        records: list[Record] = [*self.keyword(tokens[:1])]
        for token in tokens[1:-1]:
            if token.type == "COMMENT":
                records += self.comment([token])
            else:
                records.append(InformationLine(self._line(token), token.rstrip()))
        return records + self.keyword(tokens[-1:])

    def _line(self, token: Token) -> int:
        return self.lines_above + (token.line or 1)
