"""Parts whose response is known at every frequency, and what their users ask of them.

Nothing here comes from the package. Each answer is worked out from the circuit.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from .circuits import between, matrices


class Question(NamedTuple):
    column: str
    unit: str
    truth: Callable  # gives what the user means by the column, at any frequencies
    is_apt: bool = True  # if not, it is a usual way to ask that may give something else
    pairs: str | None = None


class Part(NamedTuple):
    kind: str
    s: Callable  # gives the (F, N, N) matrices at any frequencies
    questions: list[Question]
    z0: float = 50
    resonance: tuple[str, float] | None = None  # the trace that shows it, and its frequency


def decibels(values):
    return 20 * np.log10(np.abs(values) + 1e-300)


def delay_of(trace):
    return lambda f: -np.angle(trace(f + 1) / trace(f)) / (2 * np.pi)


def of_reflection(trace):
    return [
        Question("return_loss_db", "dB", lambda f: -decibels(trace(f))),
        Question("db:S11", "dB", lambda f: decibels(trace(f))),
        Question("vswr", "", lambda f: (1 + abs(trace(f))) / (1 - abs(trace(f)))),
    ]


def of_path(trace, name="", **how):
    return [
        Question(f"insertion_loss_db{name}", "dB", lambda f: -decibels(trace(f)), **how),
        Question(f"db{name}", "dB", lambda f: decibels(trace(f)), **how),
        Question(f"group-delay{name}", "s", delay_of(trace), **how),
    ]


def of_two_port(s):
    return [*of_reflection(lambda f: s(f)[:, 0, 0]), *of_path(lambda f: s(f)[:, 1, 0])]


def of_impedance(z, element, apt, others):
    """Ask for a part's L or C, its R and its Q, by the trace that suits it and by others."""
    truths = {
        "inductance": ("H", lambda f: z(f).imag / (2 * np.pi * f)),
        "capacitance": ("F", lambda f: -1 / (2 * np.pi * f * z(f).imag)),
        "resistance_ohm": ("ohm", lambda f: z(f).real),
        "q": ("", lambda f: abs(z(f).imag) / z(f).real),
    }
    return [
        Question(f"{kind}:{trace}", *truths[kind], is_apt=trace == apt)
        for kind in (element, "resistance_ohm", "q")
        for trace in (apt, apt, *others)
    ]


def symmetric(even, odd):
    """Return the S of a symmetric two-port, from the reflections of its two halves."""
    own, through = (even + odd) / 2, (even - odd) / 2
    return matrices([[own, through], [through, own]])


def reflection(admittance):
    return (1 - 50 * admittance) / (1 + 50 * admittance)


def in_series(z, pad):
    def s(f):
        to_ground = 2j * np.pi * f * pad
        return symmetric(reflection(to_ground), reflection(to_ground + 2 / z(f)))

    return s


def travelled(f, delay, loss_db):
    return 10 ** (-loss_db * np.sqrt(f / 1e9) / 20) * np.exp(-2j * np.pi * f * delay)


def line(draw):
    delay, loss = draw(st.sampled_from([0.1e-9, 1e-9, 3e-9, 10e-9])), draw(between(0.1, 12))

    def s(f):
        through, own = 0.9 * travelled(f, delay, loss), 0.05 * travelled(f, 20e-12, 0.1)
        return matrices([[own, through], [through, own]])

    return Part("line", s, of_two_port(s))


def coil(draw):
    henries, ohms = draw(st.sampled_from([1e-9, 22e-9, 470e-9, 6e-6])), draw(between(0.2, 4))
    across, pad = draw(between(50e-15, 1e-12)), draw(st.sampled_from([0, 25e-15, 200e-15]))

    def z(f):
        return 1 / (1 / (ohms + 2j * np.pi * f * henries) + 2j * np.pi * f * across)

    resonance = np.sqrt(1 / (henries * across) - (ohms / henries) ** 2) / (2 * np.pi)
    questions = of_impedance(z, "inductance", "Y21", ["S21"])
    return Part("coil", in_series(z, pad), questions, resonance=("Y21", resonance))


def capacitor(draw):
    farads, ohms = draw(st.sampled_from([2e-12, 100e-12, 10e-9, 1e-6])), draw(between(0.02, 0.5))
    henries = draw(between(0.3e-9, 1e-9))
    resonance = 1 / (2 * np.pi * np.sqrt(henries * farads))

    def z(f):
        return ohms + 1 / (2j * np.pi * f * farads) + 2j * np.pi * f * henries

    def in_shunt(f):
        return symmetric(reflection(1 / (2 * z(f))), -1)

    if draw(st.booleans()):
        questions = of_impedance(z, "capacitance", "Y21", ["S21", "Z21"])
        return Part("series capacitor", in_series(z, 0), questions, resonance=("Y21", resonance))
    questions = of_impedance(z, "capacitance", "Z21", ["S21", "Y21"])
    return Part("shunt capacitor", in_shunt, questions, resonance=("Z21", resonance))


def band_pass(draw):
    """Return a Butterworth filter of one to five poles, with a little loss."""
    centre, width = draw(between(1.5e9, 2.5e9)), draw(st.sampled_from([0.04, 0.15, 0.4]))
    order = draw(st.sampled_from([1, 3, 5]))
    poles = np.exp(1j * np.pi * (2 * np.arange(order) + order + 1) / (2 * order))

    def s(f):
        x = 0.05 + 1j * (f / centre - centre / f) / width
        through = 1 / (x[:, None] - poles).prod(axis=1)
        return matrices([[x**order * through, through], [through, x**order * through]])

    return Part("filter", s, of_two_port(s))


def antenna(draw):
    centre, q, ohms = draw(between(1.5e9, 2.5e9)), draw(between(3, 40)), draw(between(35, 80))
    z0 = draw(st.sampled_from([50, 50, 73]))

    def z(f):
        return ohms * (1 + 1j * q * (f / centre - centre / f))

    def s(f):
        return matrices([[(z(f) - z0) / (z(f) + z0)]])

    questions = of_reflection(lambda f: s(f)[:, 0, 0])
    questions.append(Question("reactance_ohm", "ohm", lambda f: z(f).imag))
    return Part("antenna", s, questions, z0, ("S11", centre))


def amplifier(draw):
    gain, back = draw(between(3, 12)), draw(between(0.01, 0.08))

    def s(f):
        s21 = -gain * travelled(f, 0.1e-9, 0) / (1 + 1j * f / 3e9)
        s11, s22 = 0.6 * travelled(f, 0.07e-9, 2), 0.3 * travelled(f, 0.05e-9, 1)
        return matrices([[s11, back * travelled(f, 0.03e-9, 0)], [s21, s22]])

    def k(f):
        s11, s12, s21, s22 = s(f).reshape(-1, 4).T
        reflected = abs(s11) ** 2 + abs(s22) ** 2
        return (1 - reflected + abs(s11 * s22 - s12 * s21) ** 2) / (2 * abs(s12 * s21))

    isolation = Question("db:S12", "dB", lambda f: decibels(s(f)[:, 0, 1]))
    questions = [x for x in of_two_port(s) if x.column != "insertion_loss_db"]
    return Part("amplifier", s, [*questions, Question("k", "", k), isolation])


def coupled_lines(draw):
    """Return two or four lines side by side, with their ends in any order."""
    lines, loss = draw(st.sampled_from([2, 2, 4])), draw(between(0.5, 9))
    delay, z0 = draw(st.sampled_from([0.2e-9, 2e-9])), draw(st.sampled_from([50, 50, 42.5]))
    ports = 2 * lines
    near_first = list(range(ports))
    in_turn = [*range(0, ports, 2), *range(1, ports, 2)]
    numbers = draw(st.sampled_from([near_first, in_turn]) | st.permutations(near_first))
    near, far = numbers[:lines], numbers[lines:]

    def through(f):
        return 0.9 * travelled(f, delay, loss)

    def crosstalk(f):
        return 0.01 * travelled(f, 0.4 * delay, 0.3)

    def s(f):
        data = np.ones((ports, ports)) * crosstalk(f)[:, None, None]
        data[:, near, far] = data[:, far, near] = through(f)[:, None]
        return data

    def differential(f):
        return through(f) - crosstalk(f)

    pairs = [(x[k] + 1, x[k + 1] + 1) for k in range(0, lines, 2) for x in (near, far)]
    stated = " ".join(f"{plus},{minus}" for plus, minus in pairs)
    crossed = " ".join(f"{one + 1},{other + 1}" for one, other in zip(near, far, strict=True))
    questions = [
        *of_path(through, is_apt={0, 1} in map(set, zip(near, far, strict=True))),
        *of_path(differential, pairs=stated),
        *of_path(differential, ":Sdd21", is_apt=False),
        *of_path(differential, ":Sdd21", is_apt=False, pairs=crossed),
    ]
    return Part("coupled lines", s, questions, z0)


@st.composite
def parts(draw):
    makers = [line, coil, capacitor, band_pass, antenna, amplifier, coupled_lines]
    return draw(st.sampled_from(makers))(draw)


@st.composite
def sweeps(draw):
    """Draw a linear sweep, a logarithmic one or one in segments, perhaps with a point at DC."""
    count, stop = draw(st.sampled_from([401, 401, 101, 21])), draw(st.sampled_from([3e9, 6e9]))
    shape = draw(st.sampled_from(["linear", "logarithmic", "segments"]))
    if shape == "linear":
        sweep = np.linspace(draw(st.sampled_from([10e6, 50e6, 1e9])), stop, count)
    elif shape == "logarithmic":
        sweep = np.geomspace(draw(st.sampled_from([1e5, 1e7])), stop, count)
    else:
        corner = draw(st.sampled_from([0.2e9, 1e9]))
        sweep = np.union1d(np.linspace(10e6, corner, 51), np.linspace(corner, stop, count // 2))
    return np.append([0.0] * draw(st.sampled_from([0, 0, 1])), sweep.round())
