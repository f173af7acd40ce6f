"""Choose and place a written file's comments, so that none is lost and none is untrue of it.

A comment is left out only if the file states the same anew (port names, Ansys blocks, doubts and
fills), or if all that it says has become untrue. Old comments that may have become untrue are set
under a line that says so.

A comment that stood among the data stays with its point, which is known by its frequency.

Users' text is spelt in printable ASCII, so that no reader can take it for data or a keyword.
"""

import re
import textwrap
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats
from ..model.diagnostics import DOUBT_COMMENT, hertz
from ..model.network import Network
from ..model.noise import Noise
from ..model.remarks import Places, Remarks, as_remarks, fills_in
from ..text.sniffing import escape_guessed
from ..vendors import claims, provenance
from ..vendors.ansys import Blocks, adjoining_comments, find_blocks, has_labels, used_comments
from ..vendors.header_comments import ANSYS, HeaderComments, match_style, port_names
from .plan import Plan

_LONGEST_PORTABLE = 190  # characters in a comment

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


class Placed(NamedTuple):
    row: int  # which of the point's lines, from 0
    is_beside: bool  # at the end of that line, and not above it
    text: str


class AmongData(NamedTuple):
    points: Mapping[int, list[Placed]]  # by the index of the point in the new file
    noise: Mapping[int, list[Placed]]
    below: list[str]  # under the last row


def sort_comments(network: Network, plan: Plan) -> tuple[list[str], AmongData]:
    """Return the comments for the top of the file, and those that stay with their points."""
    kept, among, have_moved = _placed(network, plan)
    if plan.portable:
        kept += [*_lifted(among, network), *_propagation_comments(network)]
    if not plan.has_keywords:  # version 1 has no block for the information
        kept += network.information
    above = [as_ascii(line) for text in kept for line in single_lines(text)]
    current, old = _split_claims(above, network)
    if have_moved or _may_be_untrue(old, network, plan):
        old = [text for text in old if text != provenance.SOURCE_LINE]
        old = [provenance.SOURCE_LINE, *old] if any(old) or any(among) else old
    lines = [line for text in current + old for line in shortened(text, plan)]
    return lines, AmongData({}, {}, []) if plan.portable else among


def shortened(text: str, plan: Plan) -> list[str]:
    """Wrap a long comment for the portable form. "..." marks each further line as a part of it."""
    if not plan.portable or len(text) <= _LONGEST_PORTABLE:
        return [text]
    return textwrap.wrap(text, _LONGEST_PORTABLE, subsequent_indent="... ", break_on_hyphens=False)


def with_comments(point: str, comments: list[Placed]) -> str:
    """Add a point's comments to its lines. If it now has fewer lines, the last takes the rest."""
    lines = point.split("\n")
    above: list[list[str]] = [[] for _ in lines]
    for row, is_beside, text in comments:
        row = min(row, len(lines) - 1)
        if is_beside and "!" not in lines[row]:
            lines[row] += " " + comment_line(text)
        else:
            above[row].append(comment_line(text))
    return "\n".join(each for row, line in enumerate(lines) for each in (*above[row], line))


def _placed(network: Network, plan: Plan) -> tuple[list[str], AmongData, bool]:
    """Return the comments for the top, those among the data, and whether any lost its place."""
    remarks = as_remarks(network.comments)
    texts = list(map(as_ascii, remarks))
    used = _used_comments(remarks, network.ports)
    # Among the data, a block that was never read could be taken for one, and so could a remark
    # that has the look of one once it is spelt in ASCII.
    unread: set[int] = set()
    for spelling in {tuple(remarks), tuple(texts)} if remarks.places else ():
        for blocks in _blocks_among_data(spelling, remarks.places):
            firsts = blocks.firsts.repeat(np.diff(blocks.starts))
            unread.update(blocks.comments[~np.isin(firsts, list(used))].tolist())
    movable = {at: text for at, text in enumerate(texts) if at not in used and at not in unread}
    among, placed, has_orphans = _among_data(movable, remarks.places, network, plan.noise)
    kept = [text for at, text in enumerate(remarks) if at not in used and at not in placed]
    return kept, among, has_orphans or bool(unread)


def _among_data(
    texts: dict[int, str], places: Places | None, network: Network, noise: Noise | None
) -> tuple[AmongData, set[int], bool]:
    """Place comments at their points.

    Return the places, the indices of the comments that are settled, and whether any comment has
    lost its point.
    """
    among = AmongData(defaultdict(list), defaultdict(list), [])
    placed: set[int] = set()
    orphans: set[str] = set()
    if places is None:
        return among, placed, False
    # A comment belongs to the row that it ends, or else to the next one.
    rows = places.row_lines.searchsorted(places.comment_lines)
    first_lines, new_points = places.point_lines, _new_indices(places.frequency, network.frequency)
    if places.noise_lines is not None and places.noise_frequency is not None:
        first_lines = np.append(first_lines, places.noise_lines)
        new_points += _new_indices(
            places.noise_frequency, noise.frequency if noise else np.empty(0)
        )
    first_rows = places.row_lines.searchsorted(first_lines)
    points = first_rows.searchsorted(rows, side="right") - 1

    for index, text in texts.items():
        line, row, point = places.comment_lines[index], int(rows[index]), int(points[index])
        if line < first_lines[0]:
            continue
        if row == len(places.row_lines):
            among.below.append(text)
        elif (new_point := new_points[point]) is not None:
            table = among.points if point < len(places.point_lines) else among.noise
            is_beside = bool(places.row_lines[row] == line)
            table[new_point].append(Placed(row - int(first_rows[point]), is_beside, text))
        elif text not in orphans:
            orphans.add(text)  # it goes to the top, once
            continue
        placed.add(index)
    return among, placed, bool(orphans)


def _new_indices(old: Floats, new: Floats) -> list[int | None]:
    """Return each old point's index among the new. Of a repeated frequency, the first survives."""
    index_of = {frequency: index for index, frequency in enumerate(new.tolist())}
    return [index_of.pop(frequency, None) for frequency in old.tolist()]


def _lifted(among: AmongData, network: Network) -> Iterator[str]:
    """Yield the comments for the top of the file, each group under a line that says its place."""
    tables = [("At", network.frequency, among.points)]
    if network.noise:
        tables.append(("In the noise data at", network.noise.frequency, among.noise))
    for place, frequency, comments in tables:
        for point in sorted(comments):
            yield f"{place} {hertz(frequency[point])}:"
            yield from (each.text for each in comments[point])
    if among.below:
        yield from ("Below the data:", *among.below)


def _propagation_comments(network: Network) -> Iterator[str]:
    if network.propagation is not None:
        for frequency, row in zip(network.frequency, network.propagation.tolist(), strict=True):
            yield f"Propagation constants at {hertz(frequency)}: {' '.join(map(str, row))}"


def _used_comments(remarks: Remarks, ports: int) -> set[int]:
    """Return the indices of the Ansys comments whose values are now in the network."""
    places = remarks.places
    if places is None:
        # Of comments that were not read here, only a block for each point is surely no remark.
        found = find_blocks(remarks, np.ones(len(remarks), bool)) if remarks else []
        blocks = [each for each in found if len(each.firsts) > 1]
    elif places.used_comments is not None:
        return set(places.used_comments.tolist())
    else:  # as in an old pickle
        was_read = {False: places.has_impedance, True: places.has_propagation}
        blocks = [x for x in _blocks_among_data(remarks, places) if was_read[x.is_gamma]]
        ports = places.ports
    return {index for each in blocks for index in used_comments(each, ports).tolist()}


def _blocks_among_data(texts: Sequence[str], places: Places | None) -> list[Blocks]:
    if places is None or places.comment_lines[-1] < places.row_lines[0] or not has_labels(texts):
        return []
    adjoining = adjoining_comments(places.comment_lines, places.row_lines)
    return find_blocks(texts, adjoining, bisect_left(places.comment_lines, places.row_lines[0]))


def _split_claims(texts: list[str], network: Network) -> tuple[list[str], list[str]]:
    """Return what the new file itself must say, and the old comments that it keeps."""
    bare_claim = re.compile(rf"(?:{claims.WAVES}|{claims.NOT_RENORMALIZED})\.?", re.IGNORECASE)
    restated = {as_ascii(name).strip() for name in network.port_names or ()}
    doubts, standing, old = network.diagnostics, [], []
    references_are_unknown = _references_are_unknown(network)
    for text, name in zip(texts, match_style(ANSYS, texts), strict=True):
        if references_are_unknown and re.match(claims.NOT_RENORMALIZED, text, re.IGNORECASE):
            standing.append(text)  # it carries that doubt in words that other tools know too
            doubts = tuple(each for each in doubts if each.code != "not-renormalized")
        elif re.match(DOUBT_COMMENT, text):
            # Where we read the comment, the diagnostics say whether its doubt still stands.
            standing += [] if network.options or network.diagnostics else [text]
        elif not (name and name["name"].strip() in restated) and not bare_claim.fullmatch(text):
            old += [] if list(fills_in([text])) else [text]
    carried = provenance.carried_comments(replace(network, diagnostics=doubts))
    return [*map(as_ascii, carried), *standing], old


def _may_be_untrue(old: list[str], network: Network, plan: Plan) -> bool:
    if as_remarks(network.comments).outdated or _is_changed(network, plan):
        return True
    # The comments of a file that we wrote are in two parts already.
    start = old.index(provenance.SOURCE_LINE) if provenance.SOURCE_LINE in old else len(old)
    return _misleads(old[:start], network, plan)


def _references_are_unknown(network: Network) -> bool:
    return any(each.code == "not-renormalized" for each in network.diagnostics)


def _is_changed(network: Network, plan: Plan) -> bool:
    """Return whether the numbers are written in another way than in the file that was read."""
    source = network.options
    if source is None:
        return False
    was_normalised = (network.version or "").startswith("1")
    scaling_changes = was_normalised == plan.has_keywords and (
        network.parameter != "S" or plan.noise
    )
    now = (plan.unit, network.parameter, plan.format)
    return bool(scaling_changes) or (source.unit, source.parameter, source.format) != now


def _misleads(texts: list[str], network: Network, plan: Plan) -> bool:
    """Return whether a reader would take something untrue from these comments."""
    header = HeaderComments.of(texts)
    by_column = network.ports == 2 if plan.matrix == "full" else None
    stated = port_names(header, network.ports)
    has_ansys_names = any(match_style(ANSYS, texts))
    return (
        (stated is not None and stated != tuple(map(as_ascii, network.port_names or ())))
        or (has_ansys_names and network.port_names is not None)
        or (claims.not_renormalized(header) is not None and not _references_are_unknown(network))
        or any(x.contradicts for x in claims.disagreements(header, network, by_column))
    )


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
