"""How well each method puts back every second point of real files.

python tests/scripts/interpolation.py FOLDER
"""

import statistics
import sys
import warnings
from pathlib import Path

import numpy as np

from touchstone import Network, TouchstoneError, load

METHODS = ("linear", "polar", "auto")
FEWEST_POINTS = 9
PASSIVE = 1.0001


def networks(folder):
    """Those with a rising sweep and known values, as S-parameters."""
    for path in sorted(Path(folder).rglob("*")):
        try:
            network = load(path).to("S")
        except (TouchstoneError, OSError):
            continue
        rises = (np.diff(network.frequency) > 0).all()
        if rises and len(network.frequency) >= FEWEST_POINTS and np.isfinite(network.data).all():
            yield network


def largest_gain(data):
    return np.linalg.svd(data, compute_uv=False).max()


def trial(network):
    """By method, the RMS error and the largest gain of the points that were put back."""
    kept = Network(network.frequency[::2], network.data[::2], z0=network.z0[::2])
    wanted, truth = network.frequency[1:-1:2], network.data[1:-1:2]
    guesses = {method: kept.at(wanted, method=method).data for method in METHODS}
    return {
        method: (np.sqrt(np.mean(np.abs(data - truth) ** 2)), largest_gain(data))
        for method, data in guesses.items()
    }


def report(folder):
    warnings.simplefilter("ignore")
    trials = [(trial(x), largest_gain(x.data) <= PASSIVE) for x in networks(folder)]
    curved = [found for found, _ in trials if found["linear"][0] > 1e-12]
    passive = [found for found, is_passive in trials if is_passive]
    print(f"\nInterpolation of {len(curved)} files, as a share of a straight line's RMS error")
    for method in METHODS[1:]:
        # The floor keeps one exact result from deciding a geometric mean.
        shares = [max(found[method][0] / found["linear"][0], 1e-3) for found in curved]
        active = sum(found[method][1] > PASSIVE for found in passive)
        print(
            f"  {method:6} geometric mean {statistics.geometric_mean(shares):.2f}, "
            f"median {statistics.median(shares):.2f}, worst {max(shares):.2f}, "
            f"worse than the line in {sum(share > 1 for share in shares)}; "
            f"{active} of {len(passive)} passive files become active"
        )


if __name__ == "__main__":
    report(sys.argv[1])
