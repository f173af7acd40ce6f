"""Cut one line into tokens, and feed them to Lark's parser.

This does as Lark's contextual lexer: of the terminals that the parser can take next, it takes the
first in order of priority that matches. Lark's own compiles them all before it tries one, which
adds a tenth to the time that a new process takes to read a file. Here each is compiled when it is
first tried, and one that begins with a given character, as keywords do, is tried only there.
"""

from collections.abc import Callable, Container
from functools import cache, partial
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput

from .lark_parser import (
    built_line_parser,
    ignored_terminals,
    line_terminals,
    stored_line_parser,
    terminal,
)


def line_tree(text: str) -> Tree[Token] | None:
    """Parse one line with tolerant.lark. Return None if no rule fits it."""
    try:
        return _line_reader()(text)
    except UnexpectedInput:
        return None


@cache
def _line_reader() -> Callable[[str], Tree[Token]]:
    """Choose the stored parser with this lexer, or else a newly built one with Lark's."""
    stored = stored_line_parser(_feed_tokens)
    return partial(_feed_tokens, stored) if stored else built_line_parser().parse


def _feed_tokens(stored: Lark, text: str) -> Tree[Token]:
    parser: Any = stored.parse_interactive("")
    ignored = ignored_terminals()
    place = 0
    while place < len(text):
        name, end = _next_token(text, place, parser.choices(), ignored)
        if name not in ignored:
            parser.feed_token(Token(name, text[place:end], place, 1, place + 1, 1, end + 1, end))
        place = end
    tree: Tree[Token] = parser.feed_eof()
    return tree


def _next_token(
    text: str, place: int, expected: Container[str], ignored: Container[str]
) -> tuple[str, int]:
    """Return the name of the terminal that matches at a place, and where the match ends."""
    for name in _terminals_from(min(text[place], "\x80")):
        if (name in expected or name in ignored) and (found := terminal(name).match(text, place)):
            return name, found.end()
    raise UnexpectedCharacters(text, place, 1, place + 1)  # type: ignore[no-untyped-call]


@cache
def _terminals_from(character: str) -> list[str]:
    """List the terminals that may begin with a character. "\\x80" stands for any beyond ASCII."""
    return [name for name, first in line_terminals() if first in (None, character)]
