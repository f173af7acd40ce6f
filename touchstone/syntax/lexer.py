"""One line's tokens, fed to Lark's parser.

This is Lark's contextual lexer: of the terminals that the parser can take next, the first in order
of priority that matches. Lark's own compiles them all before it tries one, which takes a new
process longer than importing this package. Here each is compiled when it is first tried, and one
that begins with a given character, as keywords do, is tried only there.
"""

from collections.abc import Container
from functools import cache
from typing import Any

from lark import Token, Tree, UnexpectedInput

from .lark_parser import ignored_terminals, line_parser, line_terminals, terminal


def line_tree(text: str) -> Tree[Token] | None:
    """None if the line has no rule."""
    parser: Any = line_parser().parse_interactive("")
    ignored = ignored_terminals()
    place = 0
    try:
        while place < len(text):
            name, end = _next_token(text, place, parser.choices(), ignored)
            if name is None:
                return None
            if name not in ignored:
                parser.feed_token(
                    Token(name, text[place:end], place, 1, place + 1, 1, end + 1, end)
                )
            place = end
        tree: Tree[Token] = parser.feed_eof()
    except UnexpectedInput:
        return None
    return tree


def _next_token(
    text: str, place: int, expected: Container[str], ignored: Container[str]
) -> tuple[str | None, int]:
    for name in _terminals_from(min(text[place], "\x80")):
        if (name in expected or name in ignored) and (found := terminal(name).match(text, place)):
            return name, found.end()
    return None, place


@cache
def _terminals_from(character: str) -> list[str]:
    """Those that may begin so. "\\x80" stands for any character beyond ASCII."""
    return [name for name, first in line_terminals() if first in (None, character)]
