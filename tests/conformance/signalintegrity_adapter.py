"""Print SignalIntegrity's reading of a file as the suite's JSON."""

import json
import sys

import numpy as np
from SignalIntegrity.Lib.SParameters import SParameterFile


def pairs(array):
    parts = np.stack([np.real(array), np.imag(array)], axis=-1)
    return np.where(np.isfinite(parts), parts, None).tolist()


def reading(path):
    file = SParameterFile(path)
    if not len(file.m_f):
        sys.exit("no data")  # it returns an empty network for anything but S
    data = np.array(file.m_d)
    # It has no place for noise data or descriptors, so files with either count as misread.
    return {
        "parameter": "S",
        "frequency": list(file.m_f),
        "data": pairs(data),
        "z0": pairs(np.full(data.shape[:2], file.m_Z0)),
    }


if __name__ == "__main__":
    print(json.dumps(reading(sys.argv[1])))
