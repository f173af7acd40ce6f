"""Entries that an analyser did not measure, and filled with a constant.

A fill has the same value at every point. It is 0, 1+0j, -200 dB or -3000 dB, or any one value in
the whole column of a port that was not driven. Models are full of such constants too, so these
are no fills:

- anything in an ideal part: its magnitudes do not vary, and it is matched or driven from all ports;
- the zeros of a reciprocal network, such as a matched line, unless one is the only reflection of
  a two-port that does not vary;
- the zero of a one-way amplifier, if it is the only one;
- 1+0j where nothing varies.

A fill that the user chose is a field of the network, and needs no such judgement.

An analyser may also copy the one trace that it measured into every entry. Nothing tells which that
was, so none of them counts as measured.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Complexes, Flags, ignore_fp_errors
from ..diagnostics import ohms, raise_doubt
from ..network import Network, stated_fills
from ..records import Parameter
from ..remarks import FILL_COMMENT
from .trace_names import listed_traces

_ZERO = 1.001e-150  # -3000 dB, which is how a zero is written in decibels
_NO_SIGNAL = 1e-10  # -200 dB
_ROUNDING = 0.1  # of a stated fill that has since been written with few digits


@ignore_fp_errors
def unmeasured(network: Network, is_a_part: bool = False) -> Flags:
    """Return which (N, N) entries were not measured.

    A part of a merge was measured, and so is no ideal one-way model. If it holds copies of one
    trace, they are merged as they are.
    """
    if is_one_trace(network) and not is_a_part:
        return np.ones(network.data.shape[1:], bool)
    if not (is_constant := constant_entries(network)).any():
        return is_constant
    return _look_like_fills(network, is_constant, is_a_part) | _stated(network, is_constant)


def constant_entries(network: Network) -> Flags:
    """Return which (N, N) entries of S have one value at every point."""
    s, first = network.data, network.data[0]
    is_constant: Flags = (first == s[-1]) & (network.parameter == Parameter.S)
    if is_constant.any():
        is_constant[is_constant] = (s[:, is_constant] == first[is_constant]).all(axis=0)
    return is_constant


def is_one_trace(network: Network) -> bool:
    """Return whether each entry of S is a copy of one trace.

    100 ohm in series has equal entries too, and between two lines as well, but they are always 0.5
    in size. A model whose entries do not vary at all is no copy either.
    """
    s = network.data
    if network.ports == 1 or network.parameter != Parameter.S or abs(s[0, 0, 0] - s[0, 1, 0]) > 0:
        return False
    s = s[np.isfinite(s[:, 0, 0])]
    if not (s == s[:, :1, :1]).all() or (s == s[:1]).all():
        return False
    return not np.allclose(np.abs(s), 1 / network.ports, rtol=0.01)


def fill_comments(network: Network) -> list[str]:
    """Return the comments that record the stated fills, and the entries in which they now stand."""
    if not stated_fills(network):
        return []
    is_stated, first = _stated(network, constant_entries(network)), network.data[0]
    return [
        f"{FILL_COMMENT}{ohms(fill)}: "
        + listed_traces("S", network.mixed_mode, is_stated & (first == fill))
        for fill in np.unique(first[is_stated]).tolist()
    ]


def keeping_fills(source: Network, part: Network, rows: Sequence[int] | None = None) -> Network:
    """Return a part of a network, with a record of any fills that no longer show as such.

    `rows` are the ports that the part has, if it does not have them all.
    """
    fills = unmeasured(source) if rows is None else unmeasured(source)[np.ix_(rows, rows)]
    if not fills.any() or not (hidden := fills & ~unmeasured(part)).any():
        return part
    if is_one_trace(source):
        return flag_mixing(source, part)
    return replace(part, _fills=(*stated_fills(part), *np.unique(part.data[0][hidden]).tolist()))


def _stated(network: Network, is_constant: Flags) -> Flags:
    """Find stated fills by their value, since names change when the ports are renumbered."""
    fills = np.array(stated_fills(network), complex)
    is_near = np.isclose(network.data[0, :, :, None], fills, rtol=_ROUNDING, atol=_ZERO)
    return np.asarray(is_constant & is_near.any(axis=-1))


def _look_like_fills(network: Network, is_constant: Flags, is_a_part: bool) -> Flags:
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
    is_matched = is_nothing.diagonal().all() and not (is_a_part and is_undriven.any())
    is_driven = varies and not is_undriven.any()
    if (is_matched or is_driven) and np.allclose(np.abs(s), np.abs(first), rtol=1e-4, atol=0):
        return np.zeros_like(is_constant)
    if not varies:
        return np.asarray(is_faint | is_undriven)
    fills = is_faint | is_undriven | (is_constant & (first == 1))
    if fills.any() or not _model_explains(s, is_zero):
        fills |= is_zero
    return np.asarray(fills)


def by_fill(network: Network, entries: Flags) -> dict[str, str]:
    """Return the names of these entries by the constant that fills them: {"0": "S12, S22"}."""
    if is_one_trace(network):
        return {"one trace's value": listed_traces("S", network.mixed_mode, entries)}
    first = network.data[0]
    groups: dict[str, Flags] = {}
    for value in np.unique(first[entries]).tolist():
        name = _fill_name(value)
        groups[name] = groups.get(name, False) | (entries & (first == value))
    return {name: listed_traces("S", network.mixed_mode, x) for name, x in groups.items()}


def describe_fills(network: Network, entries: Flags) -> str:
    """Say which entries were not measured, and how that shows."""
    if is_one_trace(network):
        return "every entry holds the same trace, so the analyser did not measure more than one"
    listed = "; ".join(f"{names}: {fill}" for fill, names in by_fill(network, entries).items())
    return f"{listed} at every point, as an analyser fills what it did not measure"


def flag_mixing(source: Network, result: Network) -> Network:
    """Return the result of a conversion, with a doubt if it has mixed fills into its entries.

    The fills cannot be seen in it any more, so the doubt is all that tells of them.
    """
    if result.data is not source.data and (fills := unmeasured(source)).any():
        effect = "hides that" if fills.all() else "mixes that into the other entries"
        message = f"{describe_fills(source, fills)}. This conversion {effect}"
        doubt = raise_doubt("fill-mixed-in", message)
        return replace(result, diagnostics=(*result.diagnostics, doubt))
    return result


def _model_explains(s: Complexes, is_zero: Flags) -> bool:
    """Return whether these zeros are those of a reciprocal network or of a one-way amplifier."""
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
