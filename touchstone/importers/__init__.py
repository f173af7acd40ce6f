"""Networks that arrive as tables: CSV, and our own JSON and NPZ exports."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..findings.report import FatalError, Report
from ..model.diagnostics import plural
from ..model.network import Network
from ..model.settings import IDLE_FILL, Settings
from ..postpass.build import Reading
from ..text.decoding import Chunk, read_blocks_up_to
from ..text.source import Source
from .checks import check_values
from .from_exports import read_json, read_npz
from .tables import read_table


def read_text(
    chunks: Iterator[Chunk], head: str, settings: Settings, report: Report
) -> Reading | None:
    """Read a JSON export or a table. For any other text, return None and take no chunk."""
    if re.match(r'\s*\{\s*"', head):
        return _export(read_json("".join(chunk.text for chunk in chunks)), settings, report)
    if not (found := read_table(chunks, head, settings, report)):
        return None
    reading, line = found
    _check_ports(reading.network, settings, line)
    check_values(reading, report)
    return reading


def read_arrays(source: Source, settings: Settings, report: Report) -> Reading:
    blocks = read_blocks_up_to(source, settings.max_bytes, lambda: 1)
    data = b"".join(block for block in blocks if isinstance(block, bytes))
    return _export(read_npz(data, settings.max_bytes), settings, report)


def _export(network: Network, settings: Settings, report: Report) -> Reading:
    if settings.option_line or settings.headings:
        stated = "option line applies" if settings.option_line else "headings apply"
        message = f"an export holds physical values, to which no {stated}"
        raise FatalError("bad-export", 1, message, "state it for the file that was exported")
    if settings.fill is not None:
        report.add("unused-argument", 1, IDLE_FILL, subject="fill")
    _check_ports(network, settings, 1)
    waves = settings.wave_definition or network.wave_definition
    reading = Reading.without_lines(replace(network, wave_definition=waves))
    check_values(reading, report)
    return reading


def _check_ports(network: Network, settings: Settings, line: int) -> None:
    if settings.ports not in (None, network.ports):
        message = f"the file has {plural(network.ports, 'port')}, not {settings.ports}"
        raise FatalError("count-mismatch", line, message, "leave out the port count")
