"""Spell users' text in printable ASCII, so that no reader can take it for data or a keyword."""

import re
import unicodedata
from dataclasses import replace

from ..model.network import Network
from ..model.remarks import Remarks, as_remarks
from ..text.code_pages import escape_guessed

_SPELT = {
    **dict.fromkeys("\xb5\u03bc", "u"),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
    **dict.fromkeys("\u2018\u2019\u2032", "'"),
    **dict.fromkeys("\u201c\u201d\u2033", '"'),
    **dict.fromkeys("\xb7\u2022", "*"),
    **dict(
        zip("\xe4\xf6\xfc\xc4\xd6\xdc\xdf", ("ae", "oe", "ue", "Ae", "Oe", "Ue", "ss"), strict=True)
    ),
    "\xb1": "+/-",
    "\xd7": "x",
    "\u2264": "<=",
    "\u2265": ">=",
    "\u2192": "->",
    "\xb2": "^2",
    "\xb3": "^3",
    "\xa9": "(c)",
    "\xae": "(R)",
    "\u2122": "(TM)",
    "\u0393": "Gamma",
    "\u0394": "Delta",
    "\u03b5": "epsilon",
    "\u03bb": "lambda",
}
# Units, which stand a space apart from a number: "25 degC", "50 ohm".
_UNITS = {"\xb0": "deg", "\xba": "deg", "\u2103": "degC", "\u03a9": "ohm", "\u2126": "ohm"}


def as_ascii(text: str) -> str:
    """Spell text in ASCII: readably where there is a usual way, and else with an escape."""
    return re.sub(r"[^\t -~]", _spelt, text)


def with_guessed_text_escaped(network: Network) -> Network:
    """Escape text whose encoding was guessed, since spelling a wrong letter loses it."""
    if not any(each.code == "guessed-encoding" for each in network.diagnostics):
        return network
    remarks = as_remarks(network.comments)
    return replace(
        network,
        comments=Remarks(map(escape_guessed, remarks), remarks.places, remarks.outdated),
        information=tuple(map(escape_guessed, network.information)),
        port_names=network.port_names and tuple(map(escape_guessed, network.port_names)),
    )


def comment_line(text: str) -> str:
    # Some readers take any comment that starts "! Port" or "! Gamma" for Ansys data.
    gap = "  " if text[:5].lower().startswith(("port", "gamma")) else " "
    return f"!{gap}{text}".rstrip()


def free_text(text: str) -> str:
    """Escape a line of information, so that it opens no comment and opens or closes no block."""
    keyword = r"\[(?=[^\w\[]*(?:begin|end)[^a-z0-9\[]*information)"
    return re.sub(f"(?i)!|{keyword}", lambda found: f"\\x{ord(found[0]):02x}", as_ascii(text))


def single_lines(text: str) -> list[str]:
    return [line.strip(" \t") for line in re.split(r"\r\n?|\n", text)]


def _spelt(found: re.Match[str]) -> str:
    char = found[0]
    if char in _UNITS:
        follows_a_number = found.start() > 0 and found.string[found.start() - 1].isdigit()
        return f" {_UNITS[char]}" if follows_a_number else _UNITS[char]
    if char in _SPELT:
        return _SPELT[char]
    plain = "".join(x for x in unicodedata.normalize("NFD", char) if not unicodedata.combining(x))
    if plain.isascii() and plain.isalpha():  # a letter with an accent
        return plain
    return " " if unicodedata.category(char) == "Zs" else ascii(char)[1:-1]
