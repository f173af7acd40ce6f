"""The networks that people have, each built from its circuit or its textbook matrix."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from touchstone import Network, Noise

CENTRE = 2e9  # hertz: resonances lie near it, and every sweep of `sweeps` holds it
HALF = 0.5**0.5


class Circuit(NamedTuple):
    kind: str  # the name of its builder
    network: Network


@cache
def between(low, high):
    """Draw one of a few values, which shrinks well and keeps clear of singular cases."""
    return st.sampled_from(np.linspace(low, high, 7).tolist())


@cache
@st.composite
def sweeps(draw):
    start, stop = draw(st.sampled_from([0.5e9, 1e9])), draw(st.sampled_from([3e9, 4e9]))
    return np.linspace(start, stop, draw(st.sampled_from([6, 11, 21])))


def matrices(rows):
    """Stack rows of traces or constants into shape (F, N, N)."""
    entries = np.broadcast_arrays(*(np.asarray(x, complex) for row in rows for x in row))
    return np.stack(entries, axis=-1).reshape(-1, len(rows), len(rows))


def path(frequency, size, delay=0.1e-9):
    """Return a trace that is delayed, and that weakens a little with frequency."""
    return size * np.exp(-frequency / 40e9 - 2j * np.pi * frequency * delay)


def reflection_of(impedance):
    return (impedance - 50) / (impedance + 50)


def coil_impedance(frequency, resonance, henries=10e-9, ohms=8):
    omega = 2 * np.pi * frequency
    farads = 1 / (henries * (2 * np.pi * resonance) ** 2)
    return 1 / (1 / (ohms + 1j * omega * henries) + 1j * omega * farads)


def antenna(draw, frequency):
    detuning = frequency / CENTRE - CENTRE / frequency
    impedance = draw(between(35, 70)) * (1 + 1j * draw(between(1, 4)) * detuning)
    return Network(frequency, matrices([[reflection_of(impedance)]]))


def negative_resistance(draw, frequency):
    return Network(frequency, matrices([[path(frequency, draw(between(1.2, 6)))]]))


def coil(draw, frequency):
    """One end is grounded, and the sweep passes through its self-resonance."""
    impedance = coil_impedance(frequency, draw(between(1.63e9, 2.41e9)))
    return Network(frequency, matrices([[reflection_of(impedance)]]))


def series_coil(draw, frequency):
    impedance = coil_impedance(frequency, draw(between(1.63e9, 2.41e9)))
    through = 100 / (100 + impedance)
    return Network(frequency, matrices([[1 - through, through], [through, 1 - through]]))


def band_pass(draw, frequency):
    detuning = frequency / CENTRE - CENTRE / frequency
    through = 100 / (100 + draw(between(2, 20)) + 1j * draw(between(50, 200)) * detuning)
    return Network(frequency, matrices([[1 - through, through], [through, 1 - through]]))


def one_path(draw, frequency):
    """The analyser drove port 1 alone, and filled the rest."""
    fill = draw(st.sampled_from([0, 1e-10]))
    s11, s21 = path(frequency, 0.2, 0.05e-9), path(frequency, draw(between(0.3, 0.9)))
    return Network(frequency, matrices([[s11, fill], [s21, fill]]))


def amplifier(draw, frequency):
    gain = path(frequency, draw(between(2, 8)))
    rows = [[path(frequency, 0.4, 0.07e-9), path(frequency, 0.03)], [gain, path(frequency, 0.3)]]
    points = frequency[1::2]
    noise = Noise(points, 0.5 + points / 4e9, path(points, 0.4, -0.04e-9), 12 - points / 1e9)
    return Network(frequency, matrices(rows), noise=noise, comments=["Vce = 3 V, Ic = 5 mA"])


def single_ended_balun(draw, frequency):
    """Port 1 feeds the pair 2,3."""
    plus, minus = path(frequency, 0.66), -path(frequency, draw(between(0.55, 0.64)), 0.11e-9)
    own, across = path(frequency, 0.25, 0.03e-9), path(frequency, 0.2, 0.04e-9)
    rows = [[path(frequency, 0.1), plus, minus], [plus, own, across], [minus, across, 0.9 * own]]
    return Network(frequency, matrices(rows))


def balun(draw, frequency):
    order = draw(st.permutations(["S1", "D2,3", "C2,3"]))
    return single_ended_balun(draw, frequency).to_mixed_mode(order)


def channel(draw, frequency):
    """Two coupled lines, from 1 to 3 and from 2 to 4."""
    a, b = path(frequency, draw(between(0.4, 0.8))), path(frequency, 0.6, 0.11e-9)
    own, near, far = path(frequency, 0.08), path(frequency, 0.05, 0.02e-9), path(frequency, -0.1)
    rows = [[own, near, a, far], [near, -own, far, b], [a, far, own / 2, near], [far, b, near, own]]
    return Network(frequency, matrices(rows))


def channel_numbered_across(draw, frequency):
    """Two coupled lines, from 1 to 2 and from 3 to 4."""
    return channel(draw, frequency).select([1, 3, 2, 4])


def mixed_mode_channel(draw, frequency):
    order = draw(st.permutations(["D1,2", "D3,4", "C1,2", "C3,4"]))
    return channel(draw, frequency).to_mixed_mode(order)


def differential_amplifier(draw, frequency):
    """It amplifies from the pair 1,3 to the pair 2,4, and blocks low frequencies."""
    gain = path(frequency, draw(between(1.5, 4))) * frequency**2 / (frequency**2 + CENTRE**2) / 2
    own, back = path(frequency, 0.3, 0.05e-9), path(frequency, 0.01)
    rows = [
        [own, back, own / 3, -back],
        [gain, own / 2, -gain, own / 4],
        [own / 3, -back, own, back],
        [-gain, own / 4, gain, own / 2],
    ]
    return Network(frequency, matrices(rows))


def ideal_model(draw, frequency):
    """A simulator's delay line, and an open port that may sense its wave without loading it."""
    through = np.exp(-2j * np.pi * frequency * draw(between(0.02e-9, 0.14e-9)))
    sensed = through if draw(between(0, 1)) > 0.5 else 0
    return Network(frequency, matrices([[0, through, 0], [through, 0, 0], [sensed, 0, 1]]))


BUILDERS = {
    each.__name__: each
    for each in (
        band_pass,
        antenna,
        negative_resistance,
        coil,
        series_coil,
        one_path,
        amplifier,
        single_ended_balun,
        balun,
        channel,
        channel_numbered_across,
        mixed_mode_channel,
        differential_amplifier,
        ideal_model,
    )
}


@st.composite
def circuits(draw, *kinds, frequency=None):
    """Draw a circuit of one of these kinds, or of any."""
    kind = draw(st.sampled_from(kinds or list(BUILDERS)))
    sweep = draw(sweeps()) if frequency is None else frequency
    network = BUILDERS[kind](draw, sweep)
    return Circuit(kind, replace(network, comments=list(network.comments), diagnostics=()))


@st.composite
def overlapping_sweeps(draw):
    """Draw two sweeps, of which the second spans all, some or only one of the first's points."""
    first = draw(sweeps())
    start = first[draw(st.sampled_from([0, len(first) // 2, -2, -1]))]
    return first, np.linspace(start, first[-1] + 1e9, 41)
