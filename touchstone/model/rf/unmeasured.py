"""Entries that an analyser did not measure, and filled with a constant.

A fill has the same value at every point. It is 0, 1+0j, -200 dB or -3000 dB, or any one value in
the whole column of a port that was not driven. Models are full of such constants too, so these
are no fills:

- anything in an ideal part: its magnitudes do not vary, and it is matched or driven from all ports;
- the zeros of a reciprocal network, such as a matched line, unless one is the only reflection of
  a two-port that does not vary;
- the zero of a one-way amplifier, if it is the only one;
- 1+0j where nothing varies.

A fill that the user chose is recorded in a comment, and then needs no such judgement.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Complexes, Flags, ignore_fp_errors
from ..diagnostics import ohms, raise_doubt
from ..modes import Mode
from ..records import Parameter
from .trace_names import listed_traces

if TYPE_CHECKING:
    from ..network import Network

_ZERO = 1.001e-150  # -3000 dB, which is how a zero is written in decibels
_NO_SIGNAL = 1e-10  # -200 dB
_ROUNDING = 0.1  # of a stated fill that has since been written with few digits
_FILLED = "Not measured, and filled with "


@ignore_fp_errors
def unmeasured(network: "Network", is_measurement: bool = False) -> Flags:
    """Return which (N, N) entries are fills. A measurement cannot be an ideal one-way part."""
    s, first = network.data, network.data[0]
    is_constant: Flags = (first == s[-1]) & (network.parameter == Parameter.S)
    if not is_constant.any():
        return is_constant
    is_constant[is_constant] = (s[:, is_constant] == first[is_constant]).all(axis=0)
    return _look_like_fills(network, is_constant, is_measurement) | (
        is_constant & _equal_a_stated_fill(network)
    )


def fill_comment(fill: complex, entries: Flags, modes: tuple[Mode, ...] | None = None) -> str:
    """Return the comment that records which of the (N, N) entries were given this value."""
    return f"{_FILLED}{ohms(complex(fill))}: {listed_traces('S', modes, entries)}"


def keeping_fills(
    source: "Network", part: "Network", rows: Sequence[int] | None = None
) -> "Network":
    """Return a part of a network, with a comment on any fills that no longer show as such.

    `rows` are the ports that the part has, if it does not have them all.
    """
    fills = unmeasured(source) if rows is None else unmeasured(source)[np.ix_(rows, rows)]
    if not fills.any() or not (hidden := fills & ~unmeasured(part)).any():
        return part
    first = part.data[0]
    notes = [
        fill_comment(x, hidden & (first == x), part.mixed_mode) for x in np.unique(first[hidden])
    ]
    return replace(part, comments=(*part.comments, *notes))


def _equal_a_stated_fill(network: "Network") -> Flags:
    """Find stated fills by their value, since names change when the ports are renumbered."""
    is_stated = np.zeros(network.data.shape[1:], bool)
    for comment in network.comments:
        if comment.startswith(_FILLED):
            with suppress(ValueError):
                fill = complex(comment.removeprefix(_FILLED).partition(":")[0])
                is_stated |= np.isclose(network.data[0], fill, rtol=_ROUNDING, atol=_ZERO)
    return is_stated


def _look_like_fills(network: "Network", is_constant: Flags, is_measurement: bool) -> Flags:
    s, first = network.data, network.data[0]
    is_zero = is_constant & (np.abs(first) <= _ZERO)
    is_faint = is_constant & (np.abs(np.abs(first) / _NO_SIGNAL - 1) < 1e-9)
    is_nothing = is_zero | is_faint
    if is_nothing.all():
        return np.asarray(is_faint & (network.ports > 1))

    varies = not is_constant.all()  # in a file of one point, nothing can be seen to
    is_undriven = is_nothing.all(axis=0)
    if varies:
        is_undriven |= (is_constant & (first == first[0])).all(axis=0)
    is_matched = is_nothing.diagonal().all() and not (is_measurement and is_undriven.any())
    is_driven = varies and not is_undriven.any()
    if (is_matched or is_driven) and np.allclose(np.abs(s), np.abs(first), rtol=1e-4, atol=0):
        return np.zeros_like(is_constant)
    if not varies:
        return np.asarray(is_faint | is_undriven)
    fills = is_faint | is_undriven | (is_constant & (first == 1))
    if fills.any() or not _model_explains(s, is_zero):
        fills |= is_zero
    return np.asarray(fills)


def by_fill(network: "Network", entries: Flags) -> dict[str, str]:
    """Return the names of these entries by the constant that fills them: {"0": "S12, S22"}."""
    first = network.data[0]
    groups: dict[str, Flags] = {}
    for value in np.unique(first[entries]).tolist():
        name = _fill_name(value)
        groups[name] = groups.get(name, False) | (entries & (first == value))
    return {name: listed_traces("S", network.mixed_mode, x) for name, x in groups.items()}


def describe_fills(network: "Network", entries: Flags) -> str:
    listed = "; ".join(f"{names}: {fill}" for fill, names in by_fill(network, entries).items())
    return f"{listed} at every point, as an analyser fills what it did not measure"


def flag_mixing(source: "Network", result: "Network") -> "Network":
    """Return the result of a conversion, with a doubt if it has mixed fills into its entries.

    The fills cannot be seen in it any more, so the doubt is all that tells of them.
    """
    if result.data is not source.data and (fills := unmeasured(source)).any():
        message = (
            f"{describe_fills(source, fills)}. This conversion mixes that into the other entries"
        )
        doubt = raise_doubt("fill-mixed-in", message)
        return replace(result, diagnostics=(*result.diagnostics, doubt))
    return result


def _model_explains(s: Complexes, is_zero: Flags) -> bool:
    if not is_zero.any():
        return True
    zero_reflections = is_zero.diagonal().sum()
    if s.shape[-1] == 2 and zero_reflections == 1:
        return bool((s.diagonal(0, 1, 2) == s[0].diagonal()).all())
    return is_zero.sum() == 1 or np.allclose(s, s.transpose(0, 2, 1), rtol=1e-9, atol=0)


def _fill_name(value: complex) -> str:
    if 0 < abs(value) < 1e-3:
        return f"{20 * np.log10(abs(value)):.4g} dB"
    return "1+0j" if value == 1 else ohms(value)
