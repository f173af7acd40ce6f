"""The comments of a written file: those that stay true, and always as comments."""

import re
from collections.abc import Iterator

from ..dialects import claims, names
from ..dialects.heading import Heading
from ..dialects.labels import find_blocks
from ..model.network import Network


def comment_lines(network: Network, has_keywords: bool) -> Iterator[str]:
    """Version 1 has no information block, so that text joins the comments."""
    texts = network.comments + (() if has_keywords else network.information)
    for text in _still_true(list(map(_as_ascii, _single_lines(texts))), network):
        # Some readers take any comment that starts "! Port" or "! Gamma" for Ansys data.
        gap = "  " if text.lower().startswith(("port", "gamma")) else " "
        yield f"!{gap}{text}".rstrip()


def name_lines(network: Network) -> Iterator[str]:
    for port, name in enumerate(network.port_names or (), 1):
        yield f"! Port[{port}] = {_as_ascii(name)}".rstrip()


def information_lines(network: Network) -> Iterator[str]:
    """The information block's text, unable to close the block or to open a comment."""
    for text in _single_lines(network.information):
        yield re.sub(r"(?i)!|\[(?=\W*end[\W_]*information)", _escape, _as_ascii(text))


def _as_ascii(text: str) -> str:
    """The text with a backslash escape for each character that the format does not allow."""
    return re.sub(r"[^\t -~]", _escape, text)


def _escape(found: re.Match[str]) -> str:
    return f"\\x{ord(found[0]):02x}" if found[0] in "![" else ascii(found[0])[1:-1]


def _single_lines(texts: tuple[str, ...]) -> list[str]:
    return [line.strip() for text in texts for line in re.split(r"\r\n?|\n", text)]


def _still_true(texts: list[str], network: Network) -> list[str]:
    stale = {
        index
        for block in find_blocks(texts, [True] * len(texts))
        if len(" ".join(block.texts).replace(",", " ").split()) > 1 or not block.is_gamma
        for index in range(block.first, block.first + len(block.texts))
    }
    stale.update(index for index, _ in claims.port_z_contradictions(Heading.of(texts), network))

    patterns = [claims.WAVES, claims.OPTION_LINE]
    # Where the true references were never known, the new file's are just as much a guess.
    if not any(each.code == "not-renormalized" for each in network.diagnostics):
        patterns.append(claims.NOT_RENORMALIZED)
    untrue = re.compile("|".join(patterns), re.IGNORECASE)

    # Names are written anew. Their old comments go too once they would say something else.
    stated = names.port_names(Heading.of(texts), network.ports)
    styles = [names.ANSYS] if stated == network.port_names else names.styles_in(Heading.of(texts))
    for style in styles:
        stale.update(index for index, found in enumerate(names.match_style(style, texts)) if found)
    return [
        text
        for index, text in enumerate(texts)
        if index not in stale and not untrue.match(text) and not claims.is_heading(text)
    ]
