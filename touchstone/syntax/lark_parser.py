"""Give the grammars as Lark parsers, and their terminals as patterns.

Building a parser takes far longer than reading a small file, so the installation stores its tables
in tables.json. Storing and loading them are the only uses of Lark's private parts. If either fails,
or a grammar has been edited, each process builds its parsers through Lark's public interface.

The build runs this file alone, so it imports nothing from the package.
"""

import hashlib
import json
import os
import re
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, Any, Literal

from lark import Lark

if TYPE_CHECKING:
    from pathlib import Path

_LAYOUT = 5  # of the tables, which an editable installation keeps while the code changes
_GRAMMARS = ("touchstone.lark", "tolerant.lark", "bulk.lark", "headings.lark")
# Each of these is a grammar's file and a rule to start from.
_LINE, _BULK = ("tolerant.lark", "line"), ("bulk.lark", "start")
_HEADING, _CELL = ("headings.lark", "start"), ("headings.lark", "cell")
_STRICT = ("touchstone.lark", "start")
# Each stored parser, and a sample on which it is tried once it is loaded.
_PARSERS = {"strict": (_STRICT, "# Hz"), "tolerant": (_LINE, "# Hz"), "headings": (_HEADING, "S11")}
_RULE = r"(?m)^[%?!_]*[a-z].*(?:\n\s*\|.*)*"  # row: NUMBER+


def grammar_path(*, tolerant: bool = False, headings: bool = False) -> "Path":
    """Find a Lark grammar, for use in other tools. The default is that of conforming files.

    Parameters
    ----------
    tolerant : Give the grammar that also takes imperfect files. It needs the other beside it.
    headings : Give the grammar of a table's column headings.

    Returns
    -------
    The path. If the package is in a zip file, it is of a copy that lasts as long as the process.

    Examples
    --------
    >>> touchstone.grammar_path(tolerant=True).name
    'tolerant.lark'
    """
    from pathlib import Path  # its import takes longer than reading a small file

    if headings:
        return Path(_folder_on_disk(), "headings.lark")
    return Path(_folder_on_disk(), "tolerant.lark" if tolerant else "touchstone.lark")


def pattern(name: str) -> str:
    """Return the regular expression of a terminal in tolerant.lark or bulk.lark."""
    return str((_tables().get("patterns") or _built_patterns(_BULK, _LINE))[name])


@cache
def terminal(name: str) -> re.Pattern[str]:
    return re.compile(pattern(name))


def heading_pattern(name: str) -> str:
    """Return the regular expression of a terminal in headings.lark."""
    return str((_tables().get("heading patterns") or _built_patterns(_CELL, _HEADING))[name])


def strict_rules() -> str:
    """Return the rules and directives of touchstone.lark, without its comments and its spacing."""
    text = re.sub(r"(?m)^\s*//.*", "", _content("touchstone.lark").decode())
    return " ".join(" ".join(re.findall(_RULE, text)).split())


@cache
def parser(name: Literal["strict", "tolerant", "headings"]) -> Lark:
    """Return the parser of a conforming line, of any line, or of one heading."""
    return _loaded(_tables().get(name, "{}")) or _built(*_PARSERS[name][0])


# Building, through Lark's public interface.


@cache
def _built(name: str, start: str) -> Lark:
    places = count()

    # With interegular installed, Lark compares all terminals of equal priority, which can
    # take minutes. No two of them match at one place, so each can have a priority of its own.
    def set_apart(each: Any) -> None:
        each.priority = 1000 * each.priority - next(places)

    path = os.path.join(_folder_on_disk(), name)
    # A message may point at the R of an option line, which touchstone.lark leaves out of its trees.
    keeps_all = (name, start) == _STRICT
    return Lark.open(
        path, parser="lalr", start=start, edit_terminals=set_apart, keep_all_tokens=keeps_all
    )


@cache
def _built_patterns(*grammars: tuple[str, str]) -> dict[str, str]:
    terminals = (each for grammar in grammars for each in _built(*grammar).terminals)
    return {each.name: each.pattern.to_regexp() for each in terminals}


# Storing and loading, through Lark's private parts.


def tables_text() -> str:
    """Return the content of tables.json. Lark's own cache is a pickle, which could run code."""
    # Each parser stays text inside the text, so that only those that are used are decoded.
    tables = {name: json.dumps(_stored(*each)) for name, each in _PARSERS.items()}
    patterns = _built_patterns(_BULK, _LINE), _built_patterns(_CELL, _HEADING)
    return json.dumps(
        {"from": _fingerprint(), "patterns": patterns[0], "heading patterns": patterns[1], **tables}
    )


def _stored(grammar: tuple[str, str], sample: str) -> dict[str, Any]:
    """Serialize a parser, with the tree that it must give for a sample once it is loaded."""
    from lark.grammar import Rule
    from lark.lexer import TerminalDef

    data, memo = _built(*grammar).memo_serialize([TerminalDef, Rule])
    # An older Lark refuses a newer one's options, so those with default values are left out.
    data["options"] = {name: data["options"][name] for name in ("parser", "lexer", "start")}
    tree = _built(*grammar).parse(sample).pretty()
    return {"data": data, "memo": memo, "sample": sample, "tree": tree}


def _loaded(text: str) -> Lark | None:
    """Load a stored parser. Return None if there is none, or if this Lark cannot run it."""

    def numbered(entries: dict[Any, Any]) -> dict[int, Any]:
        """Turn the keys of a dict back into the integers of which JSON made strings."""
        return dict(zip(map(int, entries), entries.values(), strict=True))

    try:
        tables = json.loads(text)
        table = tables["data"]["parser"]["parser"]
        states = {state: numbered(actions) for state, actions in numbered(table["states"]).items()}
        table.update(tokens=numbered(table["tokens"]), states=states)
        loaded = Lark.load({"data": tables["data"], "memo": numbered(tables["memo"])})
        return loaded if loaded.parse(tables["sample"]).pretty() == tables["tree"] else None
    except Exception:  # private parts may change in any way
        return None


@cache
def _tables() -> dict[str, Any]:
    """Return the stored tables, or an empty dict if there are none for these grammars."""
    try:
        tables: dict[str, Any] = json.loads(_content("tables.json"))
    except (OSError, ValueError):
        return {}
    return tables if tables["from"] == _fingerprint() else {}


def _fingerprint() -> str:
    grammars = b"".join(map(_content, _GRAMMARS))
    return f"{_LAYOUT} {hashlib.sha256(grammars).hexdigest()}"


# Finding the files.


@cache
def _folder() -> str:
    """Return the grammars' folder, which is inside the package, but beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(__file__))
    inside = os.path.join(package, "grammar")
    if os.path.isdir(inside) or not os.path.isdir(package):  # the latter is in a zip file
        return inside
    root = os.path.dirname(os.path.dirname(os.path.dirname(os.path.realpath(__file__))))
    return os.path.join(root, "grammar")


def _content(name: str) -> bytes:
    path = os.path.join(_folder(), name)
    if not os.path.isdir(_folder()):
        zip_importer: Any = __spec__.loader
        return bytes(zip_importer.get_data(path))
    with open(path, "rb") as file:
        return file.read()


@cache
def _folder_on_disk() -> str:
    """Return the grammars' folder, or a temporary copy of it if it is in a zip file."""
    if os.path.isdir(_folder()):
        return os.path.abspath(_folder())
    import atexit
    import shutil
    import tempfile

    copy = tempfile.mkdtemp(prefix="touchstone-grammar-")
    owner = os.getpid()  # a forked child must leave the copy to its parent

    @atexit.register
    def remove_the_copy() -> None:
        if os.getpid() == owner:
            shutil.rmtree(copy, ignore_errors=True)

    for name in _GRAMMARS:
        with open(os.path.join(copy, name), "wb") as file:
            file.write(_content(name))
    return copy
