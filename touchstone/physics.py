"""Passivity, reciprocity and possible noise. An amplifier rightly fails the first two."""

from dataclasses import replace

import numpy as np

from .model.arrays import Complexes, Ints, quietly
from .model.diagnostics import TouchstoneError, hertz
from .model.network import Network
from .model.noise import Noise
from .model.report import Report
from .postpass.assemble import Reading

TOLERANCE = 1e-4  # lets through a lossless part whose values are rounded to five digits


@quietly
def check_physics(reading: Reading, report: Report) -> None:
    network, lines = reading.network, reading.point_lines
    if network.noise and reading.noise_lines is not None:
        _check_noise(network.noise, reading.noise_lines, report)
    try:
        s = _scattering(network)
    except TouchstoneError as error:
        report.add("not-passive", lines[0], f"passivity cannot be judged: {error.message}")
        return
    s = np.where(np.isfinite(s).all(axis=(1, 2), keepdims=True), s, 0)

    scale = np.maximum(np.abs(s.view(float)).max(axis=(1, 2)), 1)  # keeps the SVD from overflow
    gain = np.linalg.svd(s / scale[:, None, None], compute_uv=False)[:, 0] * scale
    worst = gain.argmax()
    if gain[worst] > 1 + TOLERANCE:
        message = (
            f"not passive: the largest singular value of S is {gain[worst]:.6g} "
            f"({20 * np.log10(gain[worst]):.3g} dB) at {hertz(network.frequency[worst])}"
        )
        report.add("not-passive", lines[worst], message)

    gap = np.abs(s - s.transpose(0, 2, 1))
    worst, row, column = np.unravel_index(gap.argmax(), gap.shape)
    if gap[worst, row, column] > TOLERANCE:
        message = (
            f"not reciprocal: |S{row + 1},{column + 1} - S{column + 1},{row + 1}| is "
            f"{gap[worst, row, column]:.6g} at {hertz(network.frequency[worst])}"
        )
        report.add("not-reciprocal", lines[worst], message)


def _scattering(network: Network) -> Complexes:
    """S on real references, the only kind on which both tests hold for every wave definition."""
    if (network.z0.imag == 0).all() and (network.z0.real > 0).all():
        return network.to("S").data
    return replace(network, noise=None).renormalize(np.abs(network.z0)).to("S").data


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
