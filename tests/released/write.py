"""Have a released commit write the files that every later release must open.

PYTHONPATH=CHECKOUT-OF-THE-RELEASE python -P tests/released/write.py tests/released/COMMIT

Use the lowest NumPy that pyproject.toml allows: NumPy 1.26.0 cannot open arrays pickled by NumPy 2.
"""

import contextlib
import pickle
import sys
import warnings
from pathlib import Path

import touchstone
from touchstone.cli import main

NOISY = """\
! Port[1] = gate
! Port[2] = drain
# GHz S RI R 50
1 0.11 -0.1 2.1 0.2 0.012 0.3 0.22 -0.4 ! marker
2 0.13 -0.5 1.9 0.6 0.014 0.7 0.24 -0.8
1 0.8 0.4 30 0.2
1.5 0.9 0.3 -60 0.3
"""
MODES = """\
[Version] 2.1
# GHz S RI R 50
[Number of Ports] 2
[Two-Port Data Order] 21_12
[Number of Frequencies] 2
[Reference] 40 40
[Mixed-Mode Order] D1,2 C1,2
[Network Data]
1 0.11 -0.1 2.1 0.2 0.012 0.3 0.22 -0.4
2 0.13 -0.5 1.9 0.6 0.014 0.7 0.24 -0.8
[End]
"""
DOUBTFUL = "1 0.5 0\n2 0.25 90\n"  # it has no option line
THROUGH = "# GHz S RI R 50\n1 .1 0 .7 .1 .7 .1 .2 0\n2 .1 .1 .6 .2 .6 .2 .2 .1\n"
BAD = "# GHz S RI R 50\n1 O.5 0\n"
NOTATIONS = {"1.0": "RI", "1.1": "MA", "2.0": "DB", "2.1": "RI"}


def write_pickles():
    objects = {
        "noisy": touchstone.loads(NOISY),
        "modes": touchstone.loads(MODES),
        "diagnostic": touchstone.check(BAD)[0],
        "records": list(touchstone.parse(MODES)),
    }
    try:
        touchstone.loads(BAD)
    except touchstone.TouchstoneError as error:
        objects["error"] = error
    if hasattr(touchstone, "compare"):
        other = touchstone.loads(NOISY.replace("1.9", "2.4"))
        objects["comparison"] = touchstone.compare(objects["noisy"], other)
        objects["quality"] = touchstone.Quality(100.0, 99.5, 10.0)
    for name, value in objects.items():
        Path(f"{name}.pickle").write_bytes(pickle.dumps(value))


def write_files():
    for version, format in NOTATIONS.items():
        touchstone.dump(
            touchstone.loads(NOISY), f"noisy-{version}.s2p", version=version, format=format
        )
    touchstone.dump(touchstone.loads(MODES), "modes.ts")
    touchstone.dump(touchstone.loads(DOUBTFUL), "doubtful.s1p")
    for name, text in {"noisy": NOISY, "modes": MODES, "doubtful": DOUBTFUL}.items():
        Path("source").write_text(text)
        for ending in ("json", "npz", "csv"):
            assert main(["convert", "source", f"{name}.{ending}"]) == 0
        Path("source").unlink()


def write_every_form(network, name):
    for ending in ("ts", "json", "npz", "csv"):
        touchstone.dump(network, f"{name}.{ending}")
    Path(f"{name}.pickle").write_bytes(pickle.dumps(network))


def write_doubts_and_fills():
    """Write a doubt that a file has inherited, and a fill that only its record can show."""
    write_every_form(touchstone.loads(touchstone.dumps(touchstone.loads(DOUBTFUL))), "inherited")
    part = touchstone.loads(THROUGH)
    whole = touchstone.merge([(part, [1, 2]), (part.select([2, 1]), [3, 1])], fill=0)
    write_every_form(whole, "filled")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with contextlib.chdir(sys.argv[1]):
        write_pickles()
        write_files()
        if hasattr(touchstone, "merge"):
            write_doubts_and_fills()
