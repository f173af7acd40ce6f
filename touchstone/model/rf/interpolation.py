"""Interpolate a network between the points of its sweep, and never beyond its ends."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Flags, Floats, blocks, compact_rows, ignore_fp_errors, make_readonly
from ..diagnostics import TouchstoneError, hertz, raise_doubt
from ..network import Network
from ..noise import Noise
from ..quality import largest_gains
from ..records import INTERPOLATIONS, Parameter
from . import coarse
from .curves import Between, cubic, locate
from .parameters import to_parameter
from .trace_names import trace_name
from .unmeasured import constant_entries, keeping_fills

_NEGLIGIBLE = 1e-3  # of the largest entry: a phase this far down is mostly noise
_NEARLY_PASSIVE = 1.05  # a measured passive part may show this much gain


class Interpolated(NamedTuple):
    network: Network
    unsure: dict[str, Flags]  # by the reason, the (F, N, N) values that the sweep cannot support


class Interpolator:
    """Interpolates one network. What holds for its whole sweep is worked out only once."""

    def __init__(self, network: Network, method: str = "auto") -> None:
        if method not in INTERPOLATIONS:
            raise ValueError(f"method must be one of {', '.join(INTERPOLATIONS)}, not {method!r}")
        self.network, self.method = network, method

    @ignore_fp_errors
    def at(self, wanted: Floats) -> Interpolated:
        network = self.network
        between = locate(network.frequency, wanted)
        z0, propagation = compact_rows(network.z0), network.propagation
        z0 = z0[0] if len(z0) == 1 else between.linear(z0)
        data, is_new = network.data[between.below], between.share > 0
        unsure = {}
        if np.count_nonzero(is_new):
            added = self._matrices(between.take(is_new))
            if self.source is not network:
                own_z0 = z0[is_new] if z0.ndim > 1 else z0
                as_s = replace(
                    self.source, frequency=wanted[is_new], data=added, z0=own_z0, propagation=None
                )
                added = to_parameter(as_s, network.parameter).data
            data[is_new] = added
            for why, is_coarse in self._coarse_steps.items():
                steps = np.minimum(between.below, len(is_coarse) - 1)
                unsure[why] = is_coarse[steps] & is_new[:, None, None]
        result = replace(
            network,
            frequency=wanted,
            data=make_readonly(data),
            z0=z0,
            noise=network.noise and noise_at(network.noise, wanted),
            propagation=None if propagation is None else between.linear(propagation),
        )
        return Interpolated(result, unsure)

    @cached_property
    def source(self) -> Network:
        """Give the network that the curves are drawn through. For "auto" it is always S."""
        try:
            return (
                to_parameter(self.network, Parameter.S) if self.method == "auto" else self.network
            )
        except TouchstoneError:
            return self.network

    def explain(self, why: str, frequency: float, row: int, column: int) -> str:
        source = self.source
        name = trace_name(source.parameter, source.ports, source.mixed_mode, row, column)
        if why == coarse.GAP:
            return f"the values at {hertz(frequency)} are a guess: {why}"
        return f"the phase cannot be told at {hertz(frequency)}: {name} {why}"

    def _matrices(self, between: Between) -> Complexes:
        source = self.source
        if self.method != "auto":
            return (between.linear if self.method == "linear" else between.polar)(source.data)
        matrices = np.empty((len(between.share), source.ports, source.ports), complex)
        for block in blocks(len(matrices), source.ports**2):
            part = between.take(block)
            matrices[block] = cubic(source.frequency, source.data, part)
            if source.parameter == Parameter.S:
                matrices[block] *= _scale_to_stay_passive(matrices[block], source.data, part)
        # A constant stays just what it was, so that the next tool can still tell a fill.
        return np.where(self._constants, source.data[0], matrices)

    @cached_property
    def _constants(self) -> Flags:
        return constant_entries(self.source)

    @cached_property
    def _coarse_steps(self) -> dict[str, Flags]:
        data = self.source.data
        gaps, turns = coarse.gaps(self.source.frequency), coarse.sharp_turns(data)
        backwards, aliased = coarse.runs_backwards(data), coarse.outrun(self.source.frequency, data)
        if not any(map(np.count_nonzero, (gaps, turns, backwards, aliased))):
            return {}
        sizes = np.minimum(np.abs(data[1:]), np.abs(data[:-1]))
        matters = sizes > _NEGLIGIBLE * sizes.max(axis=(1, 2), keepdims=True)
        turns &= matters
        if self.method != "polar" and turns.any():
            turns &= ~coarse.runs_straight(data)
        found = {
            coarse.GAP: gaps[:, None, None] & (sizes > 0),
            coarse.TURN: turns | (aliased & matters),
            coarse.BACKWARDS: backwards & matters,
        }
        return {why: steps for why, steps in found.items() if steps.any()}


def interpolate(network: Network, wanted: Floats, method: str = "auto") -> Network:
    """Interpolate, with a warning and a doubt if the sweep cannot support some value."""
    interpolator = Interpolator(network, method)
    result, unsure = interpolator.at(wanted)
    result = keeping_fills(network, result)
    for why, values in unsure.items():
        if values.any():
            point, row, column = map(int, np.unravel_index(values.argmax(), values.shape))
            doubt = raise_doubt(
                "coarse-sweep", interpolator.explain(why, wanted[point], row, column)
            )
            return replace(result, diagnostics=(*result.diagnostics, doubt))
    return result


@ignore_fp_errors
def noise_at(noise: Noise, wanted: Floats) -> Noise | None:
    """Interpolate noise data at those frequencies that it spans. Return None if it spans none.

    Noise data is sparse and rough, so a cubic would add nothing but swings.
    """
    inside = wanted[(noise.frequency.min() <= wanted) & (wanted <= noise.frequency.max())]
    if not len(inside):
        return None
    between = locate(noise.frequency, inside)
    nf_min_db, rn = between.linear(noise.nf_min_db), between.linear(noise.rn)
    return Noise(inside, nf_min_db, between.polar(noise.gamma_opt), rn, noise.z0)


def _scale_to_stay_passive(added: Complexes, s: Complexes, between: Between) -> Floats:
    """Return factors that keep a matrix between two passive points as passive as they are."""
    matrices = np.concatenate([added, s[between.below], s[between.above]])
    known = np.where(np.isfinite(matrices), matrices, 0)
    gain, below, above = largest_gains(known).reshape(3, -1, 1, 1)
    limit = np.maximum(np.maximum(below, above), 1)
    return np.where((limit <= _NEARLY_PASSIVE) & (gain > limit), limit / gain, 1)
