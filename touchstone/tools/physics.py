"""Check whether a network is passive, reciprocal and causal, and its noise data possible."""

from dataclasses import replace

import numpy as np

from ..findings.report import Report
from ..model.arrays import Complexes, Flags, Ints, ignore_fp_errors
from ..model.diagnostics import TouchstoneError, collected_warnings, hertz
from ..model.network import Network
from ..model.noise import Noise
from ..model.quality import Quality, clockwise_turns, largest_gains, reciprocity
from ..model.rf.trace_names import trace_name
from ..model.rf.unmeasured import describe_fills, unmeasured
from ..postpass.build import Reading

TOLERANCE = 1e-4  # lets through a lossless part whose values are rounded to five digits

# An amplifier has a gain that no error of calibration explains, and has it one way only.
_LEAST_GAIN = 1.2
_LEAST_DIRECTIVITY = 2


@ignore_fp_errors
def check_physics(reading: Reading, report: Report) -> None:
    network, lines = reading.network, reading.point_lines
    if network.noise and reading.noise_lines is not None:
        _check_noise(network.noise, reading.noise_lines, report)
    if (fills := unmeasured(network)).any():
        message = f"{describe_fills(network, fills)}. Only the other entries are judged"
        report.add("unmeasured-entry", lines[0], message)
    try:
        with collected_warnings():
            s = network.data if fills.any() else _scattering(network)
    except TouchstoneError as error:
        report.add("not-passive", lines[0], f"passivity cannot be judged: {error.message}")
        return
    s = np.where(np.isfinite(s).all(axis=(1, 2), keepdims=True) & ~fills, s, 0)
    _check_causality(s[np.argsort(network.frequency)], lines, report)
    if not _report_amplifier(s, reading, report):
        _check_passivity(s, fills, reading, report)
        _check_reciprocity(np.where(fills.T, 0, s), reading, report)


def _scattering(network: Network) -> Complexes:
    """Return S on real references, where the tests of S are the same for every wave definition."""
    if (network.z0.imag == 0).all() and (network.z0.real > 0).all():
        return network.to("S").data
    return replace(network, noise=None).renormalize(np.abs(network.z0)).to("S").data


def _report_amplifier(s: Complexes, reading: Reading, report: Report) -> bool:
    """Return whether the network is clearly an amplifier, and add a note if it is."""
    network, sizes = reading.network, np.abs(s)
    one_way = np.where(sizes > _LEAST_DIRECTIVITY * sizes.transpose(0, 2, 1), sizes, 0)
    point, row, column = map(int, np.unravel_index(one_way.argmax(), one_way.shape))
    if one_way[point, row, column] <= _LEAST_GAIN:
        return False
    message = (
        f"an amplifier: {trace_name('S', network.ports, network.mixed_mode, row, column)} is "
        f"{20 * np.log10(sizes[point, row, column]):.3g} dB at {hertz(network.frequency[point])}, "
        "so passivity and reciprocity do not apply"
    )
    report.add("amplifier", reading.point_lines[point], message)
    return True


def _check_passivity(s: Complexes, fills: Flags, reading: Reading, report: Report) -> None:
    gain = largest_gains(np.where(fills.any(axis=0), 0, s))
    if fills.any():  # a column that is known only in part still shows the least that comes out
        gain = np.maximum(gain, np.linalg.norm(s, axis=1).max(axis=1))
    worst = gain.argmax()
    if gain[worst] > 1 + TOLERANCE:
        message = (
            f"not passive: the largest singular value of S is {gain[worst]:.6g} "
            f"({20 * np.log10(gain[worst]):.3g} dB) at {hertz(reading.network.frequency[worst])}"
        )
        report.add("not-passive", reading.point_lines[worst], message)


def _check_reciprocity(s: Complexes, reading: Reading, report: Report) -> None:
    """Warn if IEEE 370 grades the reciprocity badly. No measurement is exactly reciprocal."""
    score = reciprocity(s)
    grade = Quality(100, score, 100).grades["reciprocity"]
    if grade in ("good", "acceptable"):
        return
    gap = np.abs(s - s.transpose(0, 2, 1))
    worst, row, column = np.unravel_index(gap.argmax(), gap.shape)
    message = (
        f"not reciprocal: |S{row + 1},{column + 1} - S{column + 1},{row + 1}| is "
        f"{gap[worst, row, column]:.6g} at {hertz(reading.network.frequency[worst])}, "
        f"and IEEE 370 gives {score:.4g}% ({grade})"
    )
    report.add("not-reciprocal", reading.point_lines[worst], message)


def _check_causality(s: Complexes, lines: Ints, report: Report) -> None:
    """Warn if the traces, taken together, turn anticlockwise. Noise can turn one faint trace so."""
    turns = clockwise_turns(s)
    score = 100 * turns.clip(min=0).sum() / np.abs(turns).sum()
    is_bent = np.abs(turns).sum() > TOLERANCE * (np.abs(np.diff(s, axis=0)) ** 2).sum()
    if len(s) > 3 and is_bent and Quality(100, 100, score).grades["causality"] == "poor":
        message = (
            f"not causal: only {score:.2g}% of the traces' turning is clockwise, so the data has "
            "the other sign convention, or the sweep is too coarse for its delay"
        )
        report.add("not-causal", lines[0], message)


def _check_noise(noise: Noise, lines: Ints, report: Report) -> None:
    gamma = np.abs(noise.gamma_opt)
    conductance = (1 - gamma**2) / np.abs(1 + noise.gamma_opt) ** 2 / noise.z0
    excess = 10 ** (noise.nf_min_db / 10) - 1
    # The noise correlation matrix is positive semi-definite only within this bound.
    beyond_bound = excess > 4 * noise.rn * conductance * (1 + 100 * TOLERANCE)
    faults = {
        "NFmin is below 0 dB": noise.nf_min_db < 0,
        "|Gamma-opt| is above 1": gamma > 1 + 1e-12,
        "Rn is negative": noise.rn < 0,
        "Rn is too small for NFmin (Fmin - 1 exceeds 4 Rn Gopt)": beyond_bound,
    }
    marks = np.array(list(faults.values()))
    for point in report.each("impossible-noise", np.flatnonzero(marks.any(axis=0))):
        fault = list(faults)[marks[:, point].argmax()]
        report.add("impossible-noise", lines[point], f"{fault} at {hertz(noise.frequency[point])}")
