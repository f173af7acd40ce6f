"""Print scikit-rf's reading of a file as the suite's JSON."""

import json
import sys
from pathlib import Path

import numpy as np
import skrf
from skrf.io import Touchstone


def pairs(array):
    parts = np.stack([np.real(array), np.imag(array)], axis=-1)
    return np.where(np.isfinite(parts), parts, None).tolist()


def reading(path):
    file = Touchstone(path)
    if not len(file.f):
        sys.exit("no data")  # it returns an empty network, which no user would take for data
    if b"[mixed-mode order]" in Path(path).read_bytes().lower():
        # It reorders the rows and keeps no descriptors, so there is nothing to compare. A broken
        # list that it accepts gets the same benefit of the doubt.
        sys.exit(77)
    letter = file.parameter.lower()
    # It converts everything to S, so convert back with its own functions.
    data = file.s if letter == "s" else getattr(skrf.network, f"s2{letter}")(file.s, file.z0)
    noise = None
    if file.noise is not None:
        frequency, nf_min_db, magnitude, angle, rn = file.noise.T
        resistance = np.ravel(file.resistance)[0].real
        noise = {
            "frequency": frequency.tolist(),
            "nf_min_db": nf_min_db.tolist(),
            "gamma_opt": pairs(magnitude * np.exp(1j * np.radians(angle))),
            "rn": (rn * resistance if file.version == "1.0" else rn).tolist(),  # as Network does
            "z0": resistance,
        }
    return {
        "parameter": letter.upper(),
        "frequency": file.f.tolist(),
        "data": pairs(data),
        "z0": pairs(file.z0),
        "noise": noise,
    }


if __name__ == "__main__":
    print(json.dumps(reading(sys.argv[1])))
