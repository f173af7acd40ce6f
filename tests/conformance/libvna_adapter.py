"""Print libvna's reading of a file as the suite's JSON."""

import json
import sys

import numpy as np
from libvna.data import NPData


def pairs(array):
    parts = np.stack([np.real(array), np.imag(array)], axis=-1)
    return np.where(np.isfinite(parts), parts, None).tolist()


def reading(path):
    file = NPData(filename=path)
    data = np.array(file.data_array)
    if not len(data):
        sys.exit("no data")
    # It has no place for noise data or descriptors, so files with either count as misread.
    return {
        "parameter": file.ptype_name.decode().upper(),
        "frequency": np.array(file.frequency_vector).tolist(),
        "data": pairs(data),
        "z0": pairs(np.broadcast_to(np.array(file.z0_vector), data.shape[:2])),
    }


if __name__ == "__main__":
    print(json.dumps(reading(sys.argv[1])))
