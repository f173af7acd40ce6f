"""What the marks of tolerant.lark mean: the standard spelling of each."""

from typing import NamedTuple

from ..text.head import ODD_MINUSES
from .lark_parser import terminal

ODD_SPACES = "\xa0\u2007\u2009\u202f\ufeff"


class Mark(NamedTuple):
    terminal: str
    standard: str
    code: str
    characters: str  # one of which it needs: looking for these is far quicker than the pattern

    def may_be_in(self, text: str) -> bool:
        return any(char in text for char in self.characters)


MARKS = (
    Mark("DECIMAL_COMMA", ".", "decimal-comma", ","),
    Mark("D_EXPONENT", "E", "d-exponent", "Dd"),
    Mark("ODD_MINUS", "-", "unicode-in-data", ODD_MINUSES),
    Mark("ODD_SPACE", " ", "unicode-in-data", ODD_SPACES),
    Mark("QUOTE", " ", "quoted-cell", '"'),
)

MESSAGES = {
    "decimal-comma": "commas are read as decimal points",
    "d-exponent": "a Fortran 'D' exponent is read as 'E'",
    "unicode-in-data": "a typographic minus or space is read as the ASCII one",
    "quoted-cell": "a spreadsheet's quotes are ignored",
}


def respell(text: str, decimal_comma: bool) -> str:
    """Spell numbers as `float` takes them, and keep each in its column.

    A number with the other decimal mark than the file's comes out as no number.
    """
    if "#" in text or "(" in text:
        text = terminal("MICROSOFT_NAN").sub(lambda found: "nan".ljust(len(found[0])), text)
        text = terminal("MICROSOFT_INFINITY").sub(lambda found: "inf".ljust(len(found[0])), text)
    if decimal_comma:
        text = text.replace(".", "?")
        if not terminal("SEPARATOR").search(text):  # then each comma is a mark, and this is quicker
            text = text.replace(",", ".")
    for mark in MARKS:
        if (decimal_comma or mark.terminal != "DECIMAL_COMMA") and mark.may_be_in(text):
            text = terminal(mark.terminal).sub(mark.standard, text)
    return text
