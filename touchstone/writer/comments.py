"""The comments of a written file. None is lost, and none says something untrue of that file.

A comment is left out only if the file states the same anew (port names, Ansys blocks, doubts) or
it is a bare claim that has become false. Old comments that may have become untrue are set under a
line that says so.
"""

import re
import textwrap
from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ..model.diagnostics import hertz
from ..model.network import Network
from ..model.remarks import Places, as_remarks
from ..vendors import claims, port_names, provenance
from ..vendors.ansys_labels import AnsysBlock, adjoining_comments, find_blocks
from ..vendors.header_comments import HeaderComments
from .comment_places import AmongData, among_data, lifted
from .escaping import as_ascii, single_lines
from .plan import Plan

_LONGEST_PORTABLE = 190  # characters in a comment


class SortedComments(NamedTuple):
    above: list[str]  # for the top of the file
    among: AmongData


def sort_comments(network: Network, plan: Plan) -> SortedComments:
    remarks = as_remarks(network.comments)
    texts = {index: as_ascii(text) for index, text in enumerate(remarks)}
    spent, unread = _block_comments(list(remarks), remarks.places)
    if remarks.places and (spelt := list(texts.values())) != list(remarks):
        # Spelling a remark in ASCII may give it the look of a block.
        seem_read, seem_unread = _block_comments(spelt, remarks.places)
        unread |= {*seem_read, *seem_unread} - set(spent)
    for index in spent:
        del texts[index]
    # Among the data, a block that was never read could be taken for one.
    movable = {index: text for index, text in texts.items() if index not in unread}
    among, placed, has_orphans = among_data(movable, remarks.places, network, plan.noise)
    kept = [remarks[index] for index in texts if index not in placed]
    if plan.portable:
        kept += [*lifted(among, network), *_propagation_comments(network)]
        among = AmongData({}, {}, [])
    kept += () if plan.has_keywords else network.information  # version 1 has no block for it
    above = [as_ascii(line) for text in kept for line in single_lines(text)]

    current, old = _split_claims(above, network)
    may_be_untrue = remarks.outdated or has_orphans or bool(unread) or _is_changed(network, plan)
    # The comments of a file that we wrote are in two parts already.
    start = old.index(provenance.SOURCE_LINE) if provenance.SOURCE_LINE in old else len(old)
    if may_be_untrue or _misleads(old[:start], network, plan):
        old = [text for text in old if text != provenance.SOURCE_LINE]
        old = [provenance.SOURCE_LINE, *old] if any(old) or placed else old
    lines = current + old
    return SortedComments([x for text in lines for x in shortened(text, plan)], among)


def shortened(text: str, plan: Plan) -> list[str]:
    """The mark keeps the rest of a long comment from being read as a comment of its own kind."""
    if not plan.portable or len(text) <= _LONGEST_PORTABLE:
        return [text]
    return textwrap.wrap(text, _LONGEST_PORTABLE, subsequent_indent="... ", break_on_hyphens=False)


def _propagation_comments(network: Network) -> Iterator[str]:
    if network.propagation is not None:
        for frequency, row in zip(network.frequency, network.propagation.tolist(), strict=True):
            yield f"Propagation constants at {hertz(frequency)}: {' '.join(map(str, row))}"


def name_comments(network: Network) -> Iterator[str]:
    for port, name in enumerate(network.port_names or (), 1):
        yield f"! Port[{port}] = {as_ascii(name)}".rstrip()


def _block_comments(texts: list[str], places: Places | None) -> tuple[list[int], set[int]]:
    """The comments of the Ansys blocks that are now in the network; and those of the others."""
    if places is None:
        # Of comments that were not read here, only a block for each point is surely no remark.
        blocks = [x for x in find_blocks(texts, [True] * len(texts)) if " " in x.texts[0].strip()]
        spent = [x.first + line for x in blocks for line in range(len(x.texts))]
        return (spent if len(blocks) > 1 else []), set()
    adjoining = adjoining_comments(places.comment_lines, places.row_lines)
    first_among_data = bisect_left(places.comment_lines, places.row_lines[0])
    spent, unread = [], set[int]()
    for block in find_blocks(texts, adjoining, first_among_data):
        was_read = places.has_propagation if block.is_gamma else places.has_impedance
        if was_read and (count := _lines_of_whole_form(block, places.ports)):
            spent += range(block.first, block.first + count)
        else:
            unread.update(range(block.first, block.first + len(block.texts)))
    return spent, unread


def _lines_of_whole_form(block: AnsysBlock, ports: int) -> int:
    """What follows those lines is a comment of its own, such as a row that was commented out."""
    if len(block.texts) == 1:
        return 1
    totals = accumulate(len(text.split()) for text in block.texts)
    wholes = [at for at, total in enumerate(totals, 1) if total in (2 * ports, 2 * ports**2)]
    return max(wholes, default=len(block.texts))


def _split_claims(texts: list[str], network: Network) -> tuple[list[str], list[str]]:
    """What the new file itself must say, and the old comments that it keeps."""
    bare_claim = re.compile(rf"(?:{claims.WAVES}|{claims.NOT_RENORMALIZED})\.?", re.IGNORECASE)
    restated = {as_ascii(name).strip() for name in network.port_names or ()}
    doubts, standing, old = network.diagnostics, [], []
    references_are_unknown = _references_are_unknown(network)
    for text, name in zip(texts, port_names.match_style(port_names.ANSYS, texts), strict=True):
        if references_are_unknown and re.match(claims.NOT_RENORMALIZED, text, re.IGNORECASE):
            standing.append(text)  # it carries that doubt in words that other tools know too
            doubts = tuple(each for each in doubts if each.code != "not-renormalized")
        elif provenance.is_doubt(text):
            # Where we read the comment, the diagnostics say whether its doubt still stands.
            standing += [] if network.options or network.diagnostics else [text]
        elif not (name and name["name"].strip() in restated) and not bare_claim.fullmatch(text):
            old.append(text)
    return [*map(as_ascii, provenance.doubt_comments(doubts)), *standing], old


def _references_are_unknown(network: Network) -> bool:
    return any(each.code == "not-renormalized" for each in network.diagnostics)


def _is_changed(network: Network, plan: Plan) -> bool:
    """Whether the numbers are written in another way than that of the file that was read."""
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
    """Whether a reader would take something untrue from these comments."""
    header = HeaderComments.of(texts)
    by_column = True if network.ports == 2 and plan.matrix == "full" else None
    stated = port_names.port_names(header, network.ports)
    has_ansys_names = any(port_names.match_style(port_names.ANSYS, texts))
    return (
        (stated is not None and stated != tuple(map(as_ascii, network.port_names or ())))
        or (has_ansys_names and network.port_names is not None)
        or (claims.not_renormalized(header) is not None and not _references_are_unknown(network))
        or any(True for _ in claims.contradictions(header, network, by_column))
    )
