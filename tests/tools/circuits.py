"""Networks whose answers are known from the circuit, worked out apart from the package."""

import numpy as np

from touchstone import Network

FREQUENCY = np.array([1e8, 2e8, 3e8])
OMEGA = 2 * np.pi * FREQUENCY
REFERENCES = [(50, 50), (50, 75), (30 + 20j, 60 - 35j)]


def from_voltages(volts, amps, z0, waves="power", frequency=FREQUENCY):
    """`volts` and `amps` are (F, N, N), with a column for each of N independent experiments."""
    z0 = np.array(z0, complex)[:, None]
    scale = {
        "power": 1 / np.sqrt(z0.real),
        "pseudo": np.sqrt(z0.real) / abs(z0),
        "traveling": 1 / np.sqrt(z0),
    }[waves]
    incident = scale * (volts + z0 * amps)
    reflected = scale * (volts - (z0.conj() if waves == "power" else z0) * amps)
    s = reflected @ np.linalg.inv(incident)
    return Network(frequency, s, z0=z0[:, 0], wave_definition=waves)


def in_series(impedance, z0=(50, 50), waves="power"):
    admittances = np.array([[1, -1], [-1, 1]]) / impedance[:, None, None]
    return from_voltages(np.eye(2), admittances, z0, waves)


def in_shunt(impedance, z0=(50, 50), waves="power"):
    return from_voltages(np.ones((2, 2)) * impedance[:, None, None], np.eye(2), z0, waves)


def antenna(frequency):
    impedance = 57.5 * (1 + 40j * (frequency / 2.405e9 - 2.405e9 / frequency))
    return Network(frequency, ((impedance - 50) / (impedance + 50)).reshape(-1, 1, 1))


def delay_line(frequency, delay):
    through = np.exp(-2j * np.pi * np.asarray(frequency) * delay)
    return Network(frequency, 0.9 * through[:, None, None] * [[0, 1], [1, 0]])


def one_path(fill=0):
    data = np.full((3, 2, 2), fill, complex)
    data[:, 0, 0], data[:, 1, 0] = [0.3, 0.4, 0.5], [0.9, 0.8, 0.7]
    return Network(FREQUENCY, data)
