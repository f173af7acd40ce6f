"""The transformer step turns the tree of each line into typed records."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from operator import attrgetter
from typing import Any

from lark import Token, Transformer, Tree

from ..findings.report import FatalError
from ..model.records import (
    FORMATS,
    READ_EXPONENTS,
    Comment,
    Keyword,
    ModeRow,
    OptionLine,
    Parameter,
)
from . import bad_lines
from .batch import BadLine, Batch, Departure, LineRecord, LoneHash, OptionItem, ParsedRow
from .fast.parse_floats import convert_simply
from .free_text import comment_records
from .odd_spellings import KEYWORD_NAMES, Respeller
from .scanner import SHORT_LINE, ParsedChunk, ParsedLine, parse_line

# Reading stops after so many characters of bad lines, and of different option and keyword lines.
MOST_TEXT = 1_200_000
_COST_OF_A_LINE = 20  # in characters
_COSTS: dict[type, int] = {OptionLine: 200}  # it has many words for its length
_MOST_REPEATS = 100  # of a file's only statement, its option line. Later ones can tell nothing
_NUMBERS = ("NUMBER", "ODD_NUMBER", "NOT_FINITE", "COMPLEX")
# What only tolerant.lark takes in one line, but is judged later, with the lines around it.
_JUDGED_LATER = ("bare_r", "opening", "closing", "NOT_FINITE")
_SPELLING = {word.lower(): word for word in (*READ_EXPONENTS, *Parameter, *FORMATS)}
_ITEM_OF = {"UNIT": "unit", "TERAHERTZ": "unit", "PARAMETER": "parameter", "FORMAT": "format"}
# By its terminal, the words that have a meaning. An edited grammar may take others.
_CHOICES = {
    "UNIT": [unit.lower() for unit in READ_EXPONENTS],
    "TERAHERTZ": ["thz"],
    "PARAMETER": [letter.lower() for letter in Parameter],
    "FORMAT": [name.lower() for name in FORMATS],
    "MATRIX": ["full", "lower", "upper"],
    "DATA_ORDER": ["12_21", "21_12", "s12_s21", "s21_s12"],
}


class _ToRecords(Transformer[Token, list[LineRecord]]):
    """Has a method for each rule of the two grammars. Every record is on line 1."""

    def __init__(self, text: str, decimal_comma: bool) -> None:
        super().__init__()
        self.text, self.decimal_comma = text, decimal_comma

    def line(self, children: list[Any]) -> list[LineRecord]:
        content = [x for x in children if x is not None and not isinstance(x, Token | Tree)]
        return [*content, LoneHash(1)] if self.text.strip() == "#" else content

    start = line

    def row(self, numbers: list[Token]) -> ParsedRow | BadLine:
        numbers = [token for token in numbers if token.type in _NUMBERS]
        fault = bad_lines.bad_number(self.text, numbers, self.decimal_comma)
        return fault or ParsedRow(1, tuple(map(str, numbers)))

    def option_line(self, children: list[Any]) -> OptionLine | BadLine:
        items = [child for child in children if isinstance(child, OptionItem)]
        fault = bad_lines.bad_items(self.text, items)
        return fault or OptionLine(1, **{item.name: item.value for item in items})

    def lost_hash(self, items: list[OptionItem]) -> BadLine:
        options = self.option_line(items)
        # One letter alone, such as "S" or "R", is as likely a title.
        if isinstance(options, BadLine) or len(self.text.strip()) == 1:
            return bad_lines.stray_text(self.text)
        return bad_lines.stray_text(self.text, with_hash=options)

    def UNIT(self, word: Token) -> OptionItem:
        return OptionItem(_ITEM_OF[word.type], word, _SPELLING[word.lower()])

    TERAHERTZ = PARAMETER = FORMAT = UNIT

    def resistance(self, tokens: list[Token]) -> OptionItem:
        values = [complex(token) for token in tokens if token.type in _NUMBERS]
        return OptionItem("resistances", tokens[0], tuple(x if x.imag else x.real for x in values))

    resistances = bare_r = resistance

    def r_left_out(self, tokens: list[Token]) -> OptionItem:
        return self.resistance(tokens)._replace(lacks_r=True)

    def keyword(self, tokens: list[Token]) -> Keyword | BadLine:
        written, name = tokens[0], KEYWORD_NAMES[tokens[0].type]
        if tokens[-1].type == "REST":
            return bad_lines.bad_keyword(self.text, name, tokens[-1])
        is_only_indented = not self.text[: written.start_pos].strip(" \t")
        column = (written.column or 1) if is_only_indented else 1
        return Keyword(1, name, tuple(map(str, tokens[1:])), column)

    opening = closing = keyword

    def bad_line(self, children: list[Any]) -> BadLine:
        beginning, last = children[0], children[-1]
        rest = last if last.type in ("REST", "SEPARATED") else None
        if isinstance(beginning, Keyword):
            return bad_lines.bad_keyword(self.text, beginning.name, rest)
        if isinstance(beginning, Token) and beginning.type in KEYWORD_NAMES:
            return bad_lines.bad_keyword(self.text, KEYWORD_NAMES[beginning.type], rest)
        if isinstance(beginning, Token) and beginning.type == "ERROR_CELL":
            return bad_lines.error_cell(self.text, beginning)
        bad = bad_lines.bad_word(self.text, last.start_pos)
        return bad._replace(begins_as=beginning) if isinstance(beginning, OptionLine) else bad

    def modes(self, tokens: list[Token]) -> ModeRow:
        return ModeRow(1, tuple(map(str, tokens)))

    def comment(self, tokens: list[Token]) -> None:
        """Drop the comment, which is no part of the line's content. `_records_of` adds it."""


def transform(
    chunks: Iterable[ParsedChunk], decimal_comma: bool, keeps_repeats: bool
) -> Iterator[Batch]:
    """Turn each chunk's trees into records.

    Some tools repeat the option line at each point, and without `keeps_repeats` most of those are
    left out.
    """
    known: dict[ParsedLine, tuple[LineRecord, ...]] = {}
    cost = repeats = 0
    for batch, lines in chunks:
        records = batch.records
        for line, parsed in lines:
            found = known.get(parsed)
            if found is None:
                found = _transform_line(parsed, decimal_comma)
                if found and type(found[0]) not in (ParsedRow, Comment):
                    known[parsed] = found
                    cost += len(parsed.text) + _COSTS.get(type(found[0]), _COST_OF_A_LINE)
            elif len(known) == 1 and not keeps_repeats and _is_a_plain_option_line(found):
                repeats += 1
                if repeats > _MOST_REPEATS:
                    continue
            for record in found:
                records.append(_on_line(record, line))
            if found and type(found[0]) is BadLine:
                cost += _COST_OF_A_LINE
            if cost > MOST_TEXT:
                break
        records.sort(key=attrgetter("line"))
        yield _with_parsed_rows(batch)
        if cost > MOST_TEXT:
            message = "reading stops: too many lines are neither sound rows nor comments"
            raise FatalError("too-much-text", line, message)


def line_records(text: str, decimal_comma: bool) -> tuple[LineRecord, ...]:
    """Return what one line holds, as line 1: its content, its departures and its comment."""
    return _transform_line(parse_line(text), decimal_comma)


def option_items(text: str) -> frozenset[str]:
    """Return the fields of `OptionLine` that a sound option line gives, and does not leave out."""
    tree = parse_line(text).tree
    assert tree
    kinds = {token.type for token in tree.scan_values(bool)} - {"HASH", "COMMENT"}
    return frozenset(_ITEM_OF.get(kind, "resistances") for kind in kinds)


def _is_a_plain_option_line(found: tuple[LineRecord, ...]) -> bool:
    """Return whether these records are an option line that may repeat without a finding."""
    return len(found) == 1 and type(found[0]) is OptionLine and bool(found[0].resistances)


def _transform_line(parsed: ParsedLine, decimal_comma: bool) -> tuple[LineRecord, ...]:
    is_short = len(parsed.text) < SHORT_LINE
    return (_remembered_records if is_short else _records_of)(parsed, decimal_comma)


def _records_of(parsed: ParsedLine, decimal_comma: bool) -> tuple[LineRecord, ...]:
    if parsed.tree is None:
        return (bad_lines.stray_text(parsed.text),)
    text, remark = parsed.text, []
    for comment in parsed.tree.find_data("comment"):
        (token,) = comment.scan_values(bool)
        text, remark = text[: token.start_pos], comment_records(1, token)
    if word := next(filter(_is_a_new_word, parsed.tree.scan_values(bool)), None):
        return (bad_lines.new_word(text, word), *remark)
    respeller = Respeller(text, decimal_comma, parsed.conforms)
    content = _ToRecords(text, decimal_comma).transform(respeller.standard(parsed.tree))
    # A word that fits nowhere is the graver fault, and hides a number with the wrong mark.
    if respeller.bad_numbers and not any(parsed.tree.find_data("bad_line")):
        content = [respeller.bad_numbers[0]]
    if content and isinstance(content[0], BadLine) and not content[0].with_hash:
        return (*content, *remark)  # with no notes to distract from the error
    departures = sorted(respeller.departures, key=attrgetter("at"))
    if not (parsed.conforms or departures or _is_judged_later(parsed.tree, content)):
        departures = [Departure(1, "outside-grammar", "no rule of touchstone.lark takes this line")]
    return (*content, *departures, *remark)


def _is_a_new_word(token: Token) -> bool:
    """Return whether this is a keyword, a unit or another choice that only an edit has added."""
    if token.type in _CHOICES:
        return token.lower() not in _CHOICES[token.type]
    looks_meant = token.startswith("[") or token.lower().endswith("hz")
    return looks_meant and token.type not in (*KEYWORD_NAMES, "REST", "SEPARATED", "COMMENT")


def _is_judged_later(tree: Tree[Token], content: list[LineRecord]) -> bool:
    names = {each.data for each in tree.iter_subtrees()} | {x.type for x in tree.scan_values(bool)}
    return BadLine in map(type, content) or not names.isdisjoint(_JUDGED_LATER)


_remembered_records = lru_cache(maxsize=512)(_records_of)


def _with_parsed_rows(batch: Batch) -> Batch:
    """Move the rows that Lark has parsed in among the accelerator's."""
    if ParsedRow not in map(type, batch.records):
        return batch
    parsed = [record for record in batch.records if isinstance(record, ParsedRow)]
    block = convert_simply("".join(" ".join(row.words) + "\n" for row in parsed))
    block.lines[:] = [row.line for row in parsed]
    others: list[LineRecord] = [x for x in batch.records if not isinstance(x, ParsedRow)]
    return Batch(batch.rows.merged(block), batch.comments, others)


def _on_line(record: LineRecord, line: int) -> LineRecord:
    """Copy a record to another line. The usual kinds are spelt out, since `replace` is slow."""
    if isinstance(record, OptionLine):
        return OptionLine(line, record.unit, record.parameter, record.format, record.resistances)
    if isinstance(record, Keyword):
        return Keyword(line, record.name, record.arguments, record.column)
    return record._replace(line=line) if isinstance(record, tuple) else replace(record, line=line)
