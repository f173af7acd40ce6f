"""Join several measurements into one network: by ports, by direction or by band."""

import argparse
import re
from contextlib import suppress

from ...model.diagnostics import warn_unused
from ...model.network import Network, stated_fills
from ...tools.merge import merge_parts
from ...vendors.provenance import MERGED
from .. import common, flag_types, writing
from ..common import UsageError

EXAMPLES = """\
touchstone merge tee.s3p --part a.s2p 1,2 --part b.s2p 1,3 --part c.s2p 2,3
touchstone merge filter.s2p --part forward.s2p 1,2 --part reverse.s2p 2,1
touchstone merge dut.s2p --part s11.s1p S11 --part s21.s1p S21 --fill 0
touchstone merge wide.s2p low.s2p high.s2p
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("output", metavar="OUT", help="'-' is standard output")
    add("paths", nargs="*", metavar="PATH", help="parts whose ports are those of the whole: bands")
    add(
        "--part",
        nargs=2,
        action="append",
        default=[],
        metavar=("FILE", "PORTS"),
        help="a file, and the ports of the whole at which it was measured; "
        "for an .s1p, also the entry that it holds: S21",
    )
    add(
        "--tolerance",
        type=flag_types.tolerance,
        metavar="X",
        help="refuse parts that disagree by more than this, in S",
    )
    writing.add_arguments(parser)
    common.add_reading_arguments(parser, filled="no part has")


def run(options: argparse.Namespace) -> int:
    writing.kind_of(options.output, options)
    whole = common.files_of(options.paths) if options.paths else []
    partial = [(common.one_file(path), _ports(ports)) for path, ports in options.part]
    if not whole and not partial:
        raise UsageError("name the parts, as files or with --part FILE PORTS")
    bands = [common.read(x, options, is_a_part=True) for x in whole]
    placed = [(common.read(file, options, is_a_part=True), ports) for file, ports in partial]
    for (path, ports), (network, _) in zip(options.part, placed, strict=True):
        if ports[:1] in "Ss" and network.ports > 1:
            raise UsageError(f"{path} holds more than {ports}: give its ports, such as 1,2")
    merged, averaged = merge_parts([*bands, *placed], options.fill, options.tolerance)
    if averaged:
        common.say(averaged)
    names = [x.name for x in whole] + [f"{path} as ports {ports}" for path, ports in options.part]
    parts = [*bands, *(network for network, _ in placed)]
    done = _changes(parts, merged, options)
    writing.write(merged, options.output, MERGED, names + done, options)
    if options.fill is not None and not any(map(stated_fills, [*parts, merged])):
        warn_unused("--fill", "the parts hold every entry")
    if options.tolerance is not None and not averaged:
        warn_unused("--tolerance", "nothing was measured more than once")
    return 0


def _changes(parts: list[Network], whole: Network, options: argparse.Namespace) -> list[str]:
    """Return a few words for how the parts were read, and for what merging changed in them."""
    words = [each for part in parts for each in writing.how_it_was_read(part, options)]
    words += [f"{part.parameter} to S" for part in parts if part.parameter != "S"]
    if not whole.noise and any(part.noise for part in parts):
        words.append(writing.NOISE_LEFT_OUT)
    return list(dict.fromkeys(words))


def _ports(text: str) -> list[int]:
    """Read a part's ports, such as 1,3, or the entry that it holds, such as S21 or S12,3."""
    if entry := re.fullmatch(r"[Ss](?:([0-9])([0-9])|([0-9]{1,9}),([0-9]{1,9}))", text):
        return [int(number) for number in entry.groups() if number]
    with suppress(argparse.ArgumentTypeError):
        ports = flag_types.ports(text)
        if all(isinstance(port, int) for port in ports):
            return list(map(int, ports))
    raise UsageError(f"--part takes a file and then port numbers such as 1,3, not {text!r}")
