"""Files for the commands to work on: drawn circuits, as analysers and simulators write them."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from hypothesis import strategies as st

import touchstone

from .circuits import circuits
from .running import called


class Document(NamedTuple):
    extension: str
    content: bytes


def text_of(network, **notation):
    return called(touchstone.dumps, network, **notation)[0]


def extension_of(network):
    return "ts" if network.mixed_mode else f"s{network.ports}p"


@st.composite
def documents(draw, *kinds, remark="Bench 7", frequency=None):
    """Draw a file. Each comment that a person wrote in it holds the `remark`."""
    network = draw(circuits(*kinds, frequency=frequency)).network
    network = replace(network, comments=[f"{remark}, above", *network.comments])
    style = draw(st.sampled_from(["plain", "other parameter", "simulated", "flawed", "shuffled"]))
    if style == "other parameter":
        network = _on_other_references(network, draw(st.sampled_from("ZH")))
    text = text_of(
        network,
        format=draw(st.sampled_from(["RI", "MA", "DB"])),
        unit=draw(st.sampled_from(["GHz", "Hz"])),
    )
    lines = text.splitlines()
    if network.ports <= 2 and not network.noise:  # a point is one line, below the option line
        start = 1 + next(at for at, line in enumerate(lines) if line.startswith("#"))
        if style == "simulated":
            separator = draw(st.sampled_from(" ,"))
            lines[start:] = _with_ansys_blocks(lines[start:], network.ports, separator)
        elif style == "shuffled":
            lines[start:] = [*lines[:start:-1], *[lines[start]] * draw(st.integers(1, 2))]
        lines[start] += f" ! {remark}, beside"
    if style == "flawed":
        lines.insert(0, f"! {remark}, at 25 \xb0C")
    return Document(extension_of(network), "\n".join([*lines, ""]).encode())


def _on_other_references(network, parameter):
    if not network.mixed_mode:
        with suppress(touchstone.TouchstoneError):  # not every network has such a matrix
            return called(lambda: network.renormalize(37.5).to(parameter))[0]
    return network


def _with_ansys_blocks(rows, ports, separator):
    """Put impedances below each row, and comment the second row out."""
    block = "! Port Impedance " + separator.join(["60", "0"] * ports)
    lines = [line for row in rows for line in (row, block)]
    lines[2:4] = [f"! {rows[1]}"]
    return lines
