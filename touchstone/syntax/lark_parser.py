"""The grammar as a Lark parser, and its terminals as patterns.

The build runs this file alone, so it imports only lark.
"""

import hashlib
import json
import os
import re
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, Any

import lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

if TYPE_CHECKING:
    from pathlib import Path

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
    """Parses one line with tolerant.lark."""
    return lark.Lark.load(_tables())


@cache
def heading_parser() -> lark.Lark:
    """Parses one heading with headings.lark."""
    return lark.Lark.load(_heading_tables())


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
    lines = _serialized(_built("tolerant.lark", "line"), _built("bulk.lark", "start"))
    headings = _serialized(_built("headings.lark", "start"), _built("headings.lark", "cell"))
    # The headings stay text inside the text, so that only a table pays for decoding them.
    return json.dumps({"from": _fingerprint(), **lines, "headings": json.dumps(headings)})


def _serialized(parser: lark.Lark, for_patterns: lark.Lark) -> dict[str, Any]:
    data, memo = parser.memo_serialize([TerminalDef, Rule])
    data["options"] = {**data["options"], "edit_terminals": None}
    terminals = (*for_patterns.terminals, *parser.terminals)
    patterns = {each.name: each.pattern.to_regexp() for each in terminals}
    return {"data": data, "memo": memo, "patterns": patterns}


@cache
def _heading_tables() -> Any:
    return json.loads(_tables()["headings"], object_hook=_with_integer_keys)


@cache
def _tables() -> Any:
    """The tables made at installation, if they are for these grammars and this Lark."""
    try:
        tables = json.loads(_content("tables.json"), object_hook=_with_integer_keys)
        if tables["from"] == _fingerprint():
            return tables
    except (OSError, ValueError):
        pass
    return json.loads(tables_text(), object_hook=_with_integer_keys)


def _built(name: str, start: str) -> lark.Lark:
    places = count()

    # With interegular installed, Lark compares all terminals of equal priority, which can
    # take minutes. No two of them match at one place, so each can have a priority of its own.
    def set_apart(each: TerminalDef) -> None:
        each.priority = 1000 * each.priority - next(places)

    return lark.Lark.open(_file(name), parser="lalr", start=start, edit_terminals=set_apart)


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
    return f"{lark.__version__} {hashlib.sha256(grammars).hexdigest()}"


def _with_integer_keys(entries: dict[str, Any]) -> dict[Any, Any]:
    return {int(key) if key.isdigit() else key: value for key, value in entries.items()}
