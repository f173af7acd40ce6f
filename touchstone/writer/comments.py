"""The comments of a written file. None is lost, and none says something untrue of that file.

A comment is left out only if the file states the same anew (port names, Ansys blocks, doubts and
fills), or if all that it says has become untrue. Old comments that may have become untrue are set
under a line that says so.
"""

import re
import textwrap
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.diagnostics import DOUBT_COMMENT, hertz
from ..model.network import Network
from ..model.remarks import Places, Remarks, as_remarks, fills_in
from ..vendors import claims, port_names, provenance
from ..vendors.ansys import used_comments
from ..vendors.ansys_labels import Blocks, adjoining_comments, find_blocks, has_labels
from ..vendors.header_comments import HeaderComments
from .comment_places import AmongData, among_data, lifted
from .escaping import as_ascii, single_lines
from .plan import Plan

_LONGEST_PORTABLE = 190  # characters in a comment


class SortedComments(NamedTuple):
    above: list[str]  # for the top of the file
    among: AmongData


def sort_comments(network: Network, plan: Plan) -> SortedComments:
    """Decide which comments go to the top of the file, and which stay with their points."""
    kept, among, have_moved = _placed(network, plan)
    if plan.portable:
        kept += [*lifted(among, network), *_propagation_comments(network)]
    if not plan.has_keywords:  # version 1 has no block for the information
        kept += network.information
    above = [as_ascii(line) for text in kept for line in single_lines(text)]
    current, old = _split_claims(above, network)
    if have_moved or _may_be_untrue(old, network, plan):
        old = [text for text in old if text != provenance.SOURCE_LINE]
        old = [provenance.SOURCE_LINE, *old] if any(old) or any(among) else old
    lines = [line for text in current + old for line in shortened(text, plan)]
    return SortedComments(lines, AmongData({}, {}, []) if plan.portable else among)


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
    among, placed, has_orphans = among_data(movable, remarks.places, network, plan.noise)
    kept = [text for at, text in enumerate(remarks) if at not in used and at not in placed]
    return kept, among, has_orphans or bool(unread)


def _may_be_untrue(old: list[str], network: Network, plan: Plan) -> bool:
    if as_remarks(network.comments).outdated or _is_changed(network, plan):
        return True
    # The comments of a file that we wrote are in two parts already.
    start = old.index(provenance.SOURCE_LINE) if provenance.SOURCE_LINE in old else len(old)
    return _misleads(old[:start], network, plan)


def shortened(text: str, plan: Plan) -> list[str]:
    """Wrap a long comment for the portable form. "..." keeps the rest from being misread."""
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
    for text, name in zip(texts, port_names.match_style(port_names.ANSYS, texts), strict=True):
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
    stated = port_names.port_names(header, network.ports)
    has_ansys_names = any(port_names.match_style(port_names.ANSYS, texts))
    return (
        (stated is not None and stated != tuple(map(as_ascii, network.port_names or ())))
        or (has_ansys_names and network.port_names is not None)
        or (claims.not_renormalized(header) is not None and not _references_are_unknown(network))
        or any(x.contradicts for x in claims.disagreements(header, network, by_column))
    )
