"""The two grammars as Lark parsers. The build runs this file alone, so it imports only lark."""

import hashlib
import json
import os
from functools import cache
from typing import TYPE_CHECKING, Any

import lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

if TYPE_CHECKING:
    from pathlib import Path


def grammar_path() -> "Path":
    """The Lark grammar of Touchstone, for use in other tools."""
    from pathlib import Path  # its import takes longer than reading a small file

    return Path(_file("touchstone.lark"))


def _file(name: str) -> str:
    package = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    # In a wheel the folder is inside the package; in a checkout, beside it.
    in_wheel = os.path.isdir(os.path.join(package, "grammar"))
    return os.path.join(package if in_wheel else os.path.dirname(package), "grammar", name)


def _content(name: str) -> bytes:
    with open(_file(name), "rb") as file:
        return file.read()


@cache
def plain_parser() -> lark.Lark:
    return lark.Lark.open(_file("touchstone.lark"), parser="lalr")


@cache
def bulk_parser() -> lark.Lark:
    """From the tables made at installation, if they are for these grammars and this Lark."""
    try:
        tables = json.loads(_content("tables.json"), object_hook=_with_integer_keys)
    except (OSError, ValueError):
        return _built_bulk_parser()
    return lark.Lark.load(tables) if tables["from"] == _fingerprint() else _built_bulk_parser()


def bulk_tables() -> str:
    """The bulk parser's tables, as JSON: Lark's own cache is a pickle, which could run code."""
    data, memo = _built_bulk_parser().memo_serialize([TerminalDef, Rule])
    return json.dumps({"from": _fingerprint(), "data": data, "memo": memo})


def _built_bulk_parser() -> lark.Lark:
    return lark.Lark.open(_file("bulk.lark"), parser="lalr")


def _fingerprint() -> str:
    grammars = _content("touchstone.lark") + _content("bulk.lark")
    return f"{lark.__version__} {hashlib.sha256(grammars).hexdigest()}"


def _with_integer_keys(entries: dict[str, Any]) -> dict[Any, Any]:
    return {int(key) if key.isdigit() else key: value for key, value in entries.items()}
