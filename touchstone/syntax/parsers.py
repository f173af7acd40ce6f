"""The two grammars as Lark parsers. The build runs this file alone, so it imports only lark."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

import lark
from lark.grammar import Rule
from lark.lexer import TerminalDef


def grammar_path() -> Path:
    """The Lark grammar of Touchstone, for use in other tools."""
    package = Path(__file__).resolve().parent.parent
    # In a wheel the folder is inside the package; in a checkout, beside it.
    folder = package / "grammar" if (package / "grammar").is_dir() else package.parent / "grammar"
    return folder / "touchstone.lark"


@cache
def plain_parser() -> lark.Lark:
    return lark.Lark.open(str(grammar_path()), parser="lalr")


@cache
def bulk_parser() -> lark.Lark:
    """From the tables made at installation, if they are for these grammars and this Lark."""
    try:
        text = grammar_path().with_name("tables.json").read_text(encoding="utf-8")
        tables = json.loads(text, object_hook=_with_integer_keys)
    except (OSError, ValueError):
        return _built_bulk_parser()
    return lark.Lark.load(tables) if tables["from"] == _fingerprint() else _built_bulk_parser()


def bulk_tables() -> str:
    """The bulk parser's tables, as JSON: Lark's own cache is a pickle, which could run code."""
    data, memo = _built_bulk_parser().memo_serialize([TerminalDef, Rule])
    return json.dumps({"from": _fingerprint(), "data": data, "memo": memo})


def _built_bulk_parser() -> lark.Lark:
    return lark.Lark.open(str(grammar_path().with_name("bulk.lark")), parser="lalr")


def _fingerprint() -> str:
    plain = grammar_path()
    grammars = plain.read_bytes() + plain.with_name("bulk.lark").read_bytes()
    return f"{lark.__version__} {hashlib.sha256(grammars).hexdigest()}"


def _with_integer_keys(entries: dict[str, Any]) -> dict[Any, Any]:
    return {int(key) if key.isdigit() else key: value for key, value in entries.items()}
