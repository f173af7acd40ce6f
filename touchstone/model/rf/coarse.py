"""Find where a sweep is too coarse to tell what happens between its points.

Each check gives a flag for each step from one point to the next. `values` has frequency first.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Complexes, Flags, Floats, ignore_fp_errors

_GAP = 5  # times the steps beside it
_LARGEST_SURE_TURN = np.pi / 2  # at twice this, even the direction of the turn is unknown
_NEARLY_ALL = 0.9
_STEADY_STEPS, _STEADY_SPREAD = 4, 1.25  # so many steps show a delay, if they agree so well

GAP = "the sweep has a gap there"
TURN = "turns by more than 90 degrees between two points, so the sweep is too coarse or too noisy"
BACKWARDS = (
    "turns backwards throughout, so the sweep is too coarse for its delay, "
    "or the data has the other sign convention"
)


@ignore_fp_errors
def gaps(frequency: Floats) -> Flags:
    """Flag the steps that are far wider than those on both sides, on a linear and a log axis."""
    steps = frequency[1:] - frequency[:-1]
    if not len(steps) or 0 < steps.max() <= _GAP * steps.min():
        return np.zeros(len(steps), bool)
    is_gap = _stands_out(steps)
    if is_gap.any():
        is_gap &= _stands_out(np.diff(np.log(frequency)))
        is_gap[0] &= frequency[0] != 0 or steps[0] > np.median(steps)  # a log sweep may add DC
    return is_gap


@ignore_fp_errors
def sharp_turns(values: Complexes) -> Flags:
    """Flag the steps in which the phase is seen to turn by more than 90 degrees."""
    return np.abs(phase_steps(values)) > _LARGEST_SURE_TURN


@ignore_fp_errors
def outrun(frequency: Floats, values: Complexes) -> Flags:
    """Flag the steps that are too wide for a delay which the finer steps beside them show.

    On a logarithmic sweep of a long line, a turn of 370 degrees looks like one of 10.
    """
    steps = np.diff(frequency).reshape(-1, *[1] * (values.ndim - 1))
    if len(steps) <= _STEADY_STEPS or steps.max() <= _STEADY_SPREAD * steps.min():
        return np.zeros(values[1:].shape, bool)
    # The step in which the phase would fall by 90 degrees, as each run of steps has it.
    widths = sliding_window_view(
        -_LARGEST_SURE_TURN * steps / phase_steps(values), _STEADY_STEPS, 0
    )
    widest = widths.min(axis=-1)
    is_steady = (widest > 0) & (widths.max(axis=-1) < _STEADY_SPREAD * widest)
    # A run tells of the step on either side of it, if that is wider than its own.
    own = sliding_window_view(steps, _STEADY_STEPS, 0).max(axis=-1)
    padded = np.concatenate([0 * steps[:1], steps, 0 * steps[:1]])
    beside = np.maximum(padded[: len(own)], padded[-len(own) :])
    bounds = np.where(is_steady & (beside > widest), np.maximum(widest, 1.05 * own), np.inf)
    return np.asarray(steps > bounds.min(axis=0))


@ignore_fp_errors
def runs_backwards(values: Complexes) -> Flags:
    """Flag each trace that turns backwards throughout.

    A delay of 16 ns, sampled each 50 MHz, looks like -4 ns.

    The phase of a real part can rise, as a choke's does, but its trace still curls clockwise.
    """
    if len(values) < 4:
        return np.zeros(values.shape[1:], bool)
    turns = phase_steps(values)
    rises = (turns > 0).sum(axis=0) >= _NEARLY_ALL * len(turns)
    if not np.count_nonzero(rises):
        return np.asarray(rises)
    rises &= np.nansum(turns, axis=0) > np.pi / 4
    curls_backwards = (phase_steps(np.diff(values, axis=0)) > 0).mean(axis=0) >= _NEARLY_ALL
    return np.asarray(rises & curls_backwards)


@ignore_fp_errors
def runs_straight(values: Complexes) -> Flags:
    """Flag the steps that keep the direction of those beside them, as through a null."""
    if len(values) < 3:
        return np.zeros(values[1:].shape, bool)
    is_slight = np.abs(phase_steps(np.diff(values, axis=0))) < _LARGEST_SURE_TURN
    before = np.concatenate([is_slight[:1], is_slight])
    after = np.concatenate([is_slight, is_slight[-1:]])
    return np.asarray(before & after)


def phase_steps(values: Complexes) -> Floats:
    """Return the change of phase from each point to the next, in radians."""
    # Adding zero turns the product with a zero, which may be -0, into one whose angle is 0.
    products = values[1:] * values[:-1].conj() + 0
    return np.arctan2(products.imag, products.real)


def _stands_out(steps: Floats) -> Flags:
    """Flag the steps that dwarf their neighbours.

    The smaller of two steps stands for each side, since one of them may be a gap too.
    """
    padded = np.concatenate([[np.nan] * 2, steps, [np.nan] * 2])
    before, after = np.fmin(padded[:-4], padded[1:-3]), np.fmin(padded[3:-1], padded[4:])
    return np.asarray(steps > _GAP * np.fmax(before, after))
