"""Give the odd spellings of tolerant.lark their standard form, and note each departure from it.

`respell` does that for many numbers at once, and `Respeller` for each token of a parsed line.
"""

from typing import Any, NamedTuple

from lark import Token, Tree

from ..model.diagnostics import quoted
from ..model.records import KEYWORDS
from ..text.decoding import ODD_MINUSES
from . import bad_lines
from .batch import BadLine, Departure
from .lark_parser import terminal

ODD_SPACES = "\xa0\u2007\u2009\u202f\ufeff"

# By its terminal, each keyword's name.
KEYWORD_NAMES = {name.upper().replace(" ", "_").replace("-", "_"): name for name in KEYWORDS}
KEYWORD_NAMES |= {"LOOSE_BEGIN": "Begin Information", "LOOSE_END": "End Information"}
_GAPS = {"ODD_SPACE": "unicode-in-data", "QUOTE": "quoted-cell", "SEPARATOR": "separator"}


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


class Respeller:
    """Respells one line. A method is named after the terminal or the rule that it looks at."""

    def __init__(self, text: str, decimal_comma: bool, conforms: bool) -> None:
        self.text, self.decimal_comma = text, decimal_comma  # the text is without its comment
        self.conforms = conforms  # then it has no departure, whatever an edited grammar takes
        self.departures: list[Departure] = []
        self.bad_numbers: list[BadLine] = []  # for those that have no standard spelling

    def standard(self, part: Any) -> Any:
        """Return a tree or a token in its standard spelling. Children are looked at first."""
        if isinstance(part, Token):
            return getattr(self, part.type, lambda token: token)(part)
        children = [self.standard(child) for child in part.children]
        getattr(self, part.data, lambda _: None)(children)
        return Tree(part.data, children)

    def line(self, children: list[Any]) -> None:
        """Note the odd gaps between words, which the grammar ignores and leaves out of the tree."""
        if not any(terminal(name).search(self.text) for name in _GAPS):
            return
        outside_modes = terminal("MODE").sub(lambda found: "x" * len(found[0]), self.text)
        for name, code in _GAPS.items():
            for found in terminal(name).finditer(outside_modes):
                message = MESSAGES.get(code, f"'{found[0]}' is read as a separator")
                self._depart(code, message, found.end(), (*found.span(), " "))

    def option_line(self, children: list[Any]) -> None:
        """Note a list of resistances that does not end the line, as in "# R 50 75 GHz"."""
        for item in children[:-1]:
            if isinstance(item, Tree) and item.data == "resistances":
                (start, _), (_, stop) = _span(item.children[0]), _span(item.children[-1])
                reordered = f"{self.text[stop:].strip()} {self.text[start:stop]}"
                mend = (start, len(self.text.rstrip()), reordered)
                message = "a list of resistances must end the line"
                self._depart("resistance-list", message, start + 1, mend)

    lost_hash = option_line

    def r_left_out(self, tokens: list[Token]) -> None:
        """Note a resistance without its R, as in "# GHz S MA 50"."""
        start, _ = _span(tokens[0])
        message = f"{quoted(tokens[0])} is read as R, the reference resistance"
        self._depart("r-left-out", message, start + 1, (start, start, "R "))

    def keyword(self, tokens: list[Token]) -> None:
        """Note a keyword that is misspelt or touches its argument, as in "[Number_of_Ports]2"."""
        written, name = tokens[0], KEYWORD_NAMES[tokens[0].type]
        touches = len(tokens) > 1 and tokens[1].start_pos == written.end_pos
        if written.lower() != f"[{name.lower()}]":
            self._respell(written, f"[{name}] " if touches else f"[{name}]", "keyword-spelling")
        elif touches:
            message = f"a space is missing after [{name}]"
            mend = (*_span(written), f"{written} ")
            self._depart("keyword-spelling", message, written.column, mend)

    opening = closing = keyword

    def NUMBER(self, token: Token) -> Token:
        try:
            float(token)
        except ValueError:  # the terminal has been edited to take more than Python does
            self.bad_numbers.append(bad_lines.bad_word(self.text, token.start_pos or 0))
            return token.update(value="0")
        return token

    def ODD_NUMBER(self, token: Token) -> Token:
        has_comma = terminal("DECIMAL_COMMA").search(token) is not None
        if has_comma != self.decimal_comma and (has_comma or "." in token):
            self.bad_numbers.append(bad_lines.wrong_decimal_mark(self.text, token))
        standard = respell(token, has_comma)
        for mark in MARKS:
            if found := terminal(mark.terminal).search(token):
                column = (token.column or 1) + found.start()
                self._depart(mark.code, MESSAGES[mark.code], column, (*_span(token), standard))
        return token.update(value=standard)

    def NOT_FINITE(self, token: Token) -> Token:
        if terminal("ODD_MINUS").match(token):
            self._depart("unicode-in-data", MESSAGES["unicode-in-data"], token.column)
        return token.update(value=respell(token, False).rstrip())

    def COMPLEX(self, token: Token) -> Token:
        standard = respell(token, False).strip("()")
        value = complex(standard)
        mend = None if value.imag else (*_span(token), repr(value.real).removesuffix(".0"))
        self._depart("complex-reference", "R is complex; it must be real", token.column, mend)
        return token.update(value=standard)

    def R(self, token: Token) -> Token:
        return self._respell(token, token.replace(",", " "), "separator")

    def TERAHERTZ(self, token: Token) -> Token:
        self._depart("terahertz", "THz is not a Touchstone unit", token.column)
        return token

    def VERSION_NUMBER(self, token: Token) -> Token:
        code = "decimal-comma" if "," in token else "keyword-spelling"
        return self._respell(token, f"{float(token.replace(',', '.')):.1f}", code)

    def DATA_ORDER(self, token: Token) -> Token:
        return self._respell(token, token.lower().replace("s", ""), "keyword-spelling")

    def MODE(self, token: Token) -> Token:
        return self._respell(token, ",".join(token.replace(",", " ").split()), "keyword-spelling")

    def _respell(self, token: Token, standard: str, code: str) -> Token:
        if token != standard:
            message = f"{quoted(token)} is read as {quoted(standard.strip())}"
            self._depart(code, message, token.column, (*_span(token), standard))
        return token.update(value=standard)

    def _depart(
        self, code: str, message: str, column: int | None, mend: tuple[int, int, str] | None = None
    ) -> None:
        if not self.conforms:
            self.departures.append(Departure(1, code, message, column, mend))


def _span(token: Any) -> tuple[int, int]:
    return token.start_pos or 0, token.end_pos or 0
