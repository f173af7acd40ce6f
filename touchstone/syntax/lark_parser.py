"""The grammar as a Lark parser, and its terminals as patterns.

The build runs this file alone, so it imports only lark.
"""

import hashlib
import json
import os
import re
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, Any, Literal

import lark
from lark.grammar import Rule
from lark.lexer import TerminalDef
from lark.utils import sre_parse  # type: ignore[attr-defined]

if TYPE_CHECKING:
    from pathlib import Path

_LAYOUT = 2  # of the tables, which an editable installation keeps while the code changes
_GRAMMARS = ("touchstone.lark", "tolerant.lark", "bulk.lark", "headings.lark")


def grammar_path(*, tolerant: bool = False, headings: bool = False) -> "Path":
    """The Lark grammar of Touchstone, for use in other tools.

    The tolerant grammar also takes imperfect files. It imports the strict one from its own folder.
    The grammar of headings is for the columns of a table.
    """
    from pathlib import Path  # its import takes longer than reading a small file

    if headings:
        return Path(_file("headings.lark"))
    return Path(_file("tolerant.lark" if tolerant else "touchstone.lark"))


@cache
def line_parser() -> lark.Lark:
    """Parses one line with tolerant.lark. Its tokens come from lexer.py."""
    return _loaded(_tables())


def line_terminals() -> list[tuple[str, str | None]]:
    """In order of priority, each terminal's name, and its first character if that is always one."""
    return list(_tables()["terminals"])


def ignored_terminals() -> list[str]:
    return list(_tables()["ignored"])


@cache
def heading_parser() -> lark.Lark:
    """Parses one heading with headings.lark."""
    return _loaded(_heading_tables())


def heading_pattern(name: str) -> str:
    """The regular expression of a terminal in headings.lark."""
    return str(_heading_tables()["patterns"][name])


def pattern(name: str) -> str:
    """The regular expression of a terminal in tolerant.lark or bulk.lark."""
    return str(_tables()["patterns"][name])


@cache
def terminal(name: str) -> re.Pattern[str]:
    return re.compile(pattern(name))


def tables_text() -> str:
    """The parsers and the patterns as JSON. Lark's own cache is a pickle, which could run code."""
    parser = _built("tolerant.lark", "line", lexer="basic")  # the quickest to load, and never used
    lines = _serialized(parser, _built("bulk.lark", "start"))
    by_priority = sorted(parser.terminals, key=lambda each: -each.priority)
    lines["terminals"] = [(x.name, _first_character(x.pattern.to_regexp())) for x in by_priority]
    lines["ignored"] = list(parser.ignore_tokens)
    headings = _serialized(_built("headings.lark", "start"), _built("headings.lark", "cell"))
    # The headings stay text inside the text, so that only a table pays for decoding them.
    return json.dumps({"from": _fingerprint(), **lines, "headings": json.dumps(headings)})


def _serialized(parser: lark.Lark, for_patterns: lark.Lark) -> dict[str, Any]:
    data, memo = parser.memo_serialize([TerminalDef, Rule])
    data["options"] = {**data["options"], "edit_terminals": None}
    terminals = (*for_patterns.terminals, *parser.terminals)
    patterns = {each.name: each.pattern.to_regexp() for each in terminals}
    return {"data": data, "memo": memo, "patterns": patterns}


def _first_character(expression: str) -> str | None:
    """Python's parser of patterns moves what all alternatives start with to the front."""
    kind, code = sre_parse.parse(expression)[0]
    return chr(code) if kind.name == "LITERAL" and code < 0x80 else None


def _loaded(tables: Any) -> lark.Lark:
    """JSON has made strings of the numbers that Lark uses as keys."""

    def numbered(entries: dict[Any, Any]) -> dict[int, Any]:
        return dict(zip(map(int, entries), entries.values(), strict=True))

    table = tables["data"]["parser"]["parser"]
    states = {state: numbered(actions) for state, actions in numbered(table["states"]).items()}
    table.update(tokens=numbered(table["tokens"]), states=states)
    return lark.Lark.load({"data": tables["data"], "memo": numbered(tables["memo"])})


@cache
def _heading_tables() -> Any:
    return json.loads(_tables()["headings"])


@cache
def _tables() -> Any:
    """The tables made at installation, if they are for these grammars and this Lark."""
    try:
        tables = json.loads(_content("tables.json"))
        if tables["from"] == _fingerprint():
            return tables
    except (OSError, ValueError):
        pass
    return json.loads(tables_text())


def _built(
    name: str, start: str, lexer: Literal["basic", "contextual"] = "contextual"
) -> lark.Lark:
    places = count()

    # With interegular installed, Lark compares all terminals of equal priority, which can
    # take minutes. No two of them match at one place, so each can have a priority of its own.
    def set_apart(each: TerminalDef) -> None:
        each.priority = 1000 * each.priority - next(places)

    return lark.Lark.open(
        _file(name), parser="lalr", lexer=lexer, start=start, edit_terminals=set_apart
    )


def _file(name: str) -> str:
    package = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    # In a wheel the folder is inside the package; in a checkout, beside it.
    in_wheel = os.path.isdir(os.path.join(package, "grammar"))
    return os.path.join(package if in_wheel else os.path.dirname(package), "grammar", name)


def _content(name: str) -> bytes:
    with open(_file(name), "rb") as file:
        return file.read()


def _fingerprint() -> str:
    grammars = b"".join(map(_content, _GRAMMARS))
    return f"{_LAYOUT} {lark.__version__} {hashlib.sha256(grammars).hexdigest()}"
