"""Speed and memory beside other readers, as ratios from one run.

    python tests/scripts/benchmark.py [FOLDER] [--rounds N] [--skip-memory]

FOLDER holds real files; the other inputs are generated. Contestants take turns, and each one's
best time counts.
"""

import argparse
import importlib.metadata
import json
import os
import platform
import sys
import tempfile
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import interpolation
import memory
import numpy as np
import waits
from timing import PURE, python, race
from workloads import NINE_DIGITS, PYTHON_DIGITS, READS, SMALL, Recipe, generate

READERS = ("ours", "Network", "libvna", "photonoxide")


def readers_of(path, with_libvna=True):
    """Ours, and each other reader that is installed and takes the file."""
    import skrf

    from touchstone import load

    readers = {
        "ours": partial(load, path),
        "skrf": partial(skrf.io.touchstone.Touchstone, path),
        "Network": partial(skrf.Network, path),
    }
    if with_libvna and installed("libvna"):
        from libvna.data import NPData

        readers["libvna"] = partial(NPData, filename=path)
    if installed("photonoxide"):
        from photonoxide import read_touchstone

        readers["photonoxide"] = partial(read_touchstone, path, convention="engineering")
    return {name: read for name, read in readers.items() if succeeds(read)}


def succeeds(read):
    try:
        read()
    except Exception:  # the readers refuse with exceptions of any kind
        return False
    return True


def speeds(times):
    return {name: times["skrf"] / time for name, time in times.items()}


def real_files(folder, rounds):
    """Of the files that we and scikit-rf read. For another reader, of those that it reads too."""
    paths = filter(Path.is_file, sorted(Path(folder).rglob("*")))
    # libvna never returns from one real file.
    readers = {path: readers_of(str(path), with_libvna=False) for path in paths}
    readers = {path: each for path, each in readers.items() if {"ours", "skrf"} <= each.keys()}
    # In a round, a reader takes each file once, since reading one again and again flatters it.
    jobs = {
        (path, name): each[name]
        for name in ("skrf", *READERS)
        for path, each in readers.items()
        if name in each
    }
    best = race(jobs, rounds)
    timed = [(x.stat().st_size, {name: best[x, name] for name in readers[x]}) for x in readers]
    small = [times for size, times in timed if size < 5e3]
    large = [times for size, times in timed if size >= 1e5]
    every = [times for _, times in timed]

    def by_reader(files, statistic):
        pairs = {x: [(times["skrf"], times[x]) for times in files if x in times] for x in READERS}
        return {x: statistic(*np.transpose(found)) for x, found in pairs.items() if found}

    def median(theirs, own):
        return np.median(theirs / own)

    yield f"Real files: the median of {len(every)}", by_reader(every, median)
    yield "Real files: total time", by_reader(every, lambda theirs, own: sum(theirs) / sum(own))
    yield f"Real files: the median of {len(small)} under 5 kB", by_reader(small, median)
    yield f"Real files: the median of {len(large)} over 100 kB", by_reader(large, median)
    yield "Real files: the worst", by_reader(every, lambda theirs, own: min(theirs / own))
    yield (
        "Real files: the share read slower",
        by_reader(every, lambda theirs, own: np.mean(own > theirs)),
    )
    yield "Real files: how many are read", by_reader(every, lambda _, own: len(own))


def reading(scratch, rounds):
    from skrf.io.touchstone import Touchstone

    from touchstone import load

    for title, recipe in READS.items():
        path = generate(scratch, recipe)
        np.testing.assert_allclose(load(path).data, Touchstone(path).s, atol=1e-12)
        yield title, speeds(race(readers_of(path), rounds * (50 if recipe == SMALL else 1)))


def writing(scratch, rounds):
    import skrf

    from touchstone import dump, load

    out = str(Path(scratch, "out.s2p"))
    sources = {f"9 digits, {x}": replace(NINE_DIGITS, format=x) for x in ("RI", "MA", "DB")}
    for title, recipe in (sources | {"17 digits, RI": PYTHON_DIGITS}).items():
        path = generate(scratch, recipe)
        writers = {
            "ours": partial(dump, load(path), out, format=recipe.format),
            "skrf": partial(skrf.Network(path).write_touchstone, out, form=recipe.format.lower()),
        }
        yield f"Writing 2 ports x 100,001, {title}", speeds(race(writers, rounds))


def scaling(scratch, rounds):
    from touchstone import dump, load, table

    paths = [generate(scratch, replace(NINE_DIGITS, points=n)) for n in (100_001, 1_000_001)]
    times = race({path: partial(load, path) for path in paths}, rounds)
    yield "Our time for ten times the points", {"ours": times[paths[1]] / times[paths[0]]}

    folder = Path(scratch, "library")
    folder.mkdir(exist_ok=True)
    content = Path(generate(scratch, replace(SMALL, points=21))).read_bytes()
    files = [folder / f"{number}.s2p" for number in range(5000)]
    for file in files:
        file.write_bytes(content)
    jobs = {"load": lambda: [load(x) for x in files], "table": lambda: table(folder, [1.0105e9])}
    times = race(jobs, 2)
    yield (
        "Our time for a table of 5,000 files, against loading",
        {"ours": times["table"] / times["load"]},
    )

    wide, csv = generate(scratch, Recipe(130, 3, "%.6e")), Path(scratch, "wide.csv")
    dump(load(wide), csv)
    times = race({"csv": partial(load, csv), "touchstone": partial(load, wide)}, rounds)
    ratio = times["csv"] / times["touchstone"]
    yield "Our time for 130 ports as CSV, against Touchstone", {"ours": ratio}
    yield from ((title, {"ours": ratio}) for title, ratio in waits.growth(scratch, rounds))


def warm_ratios(scratch, folder, rounds):
    """Runs in a process of its own, since the C scanner cannot be unloaded."""
    warnings.simplefilter("ignore")
    ratios = dict(real_files(folder, rounds)) if folder else {}
    for part in (reading, writing, scaling):
        ratios.update(part(scratch, rounds))
    return ratios


def installed(name):
    try:
        return importlib.metadata.version(name)
    except importlib.metadata.PackageNotFoundError:
        return None


def report(scratch, folder, rounds, with_memory):
    packages = ("numpy", "lark", "scikit-rf", "libvna", "photonoxide")
    versions = ", ".join(f"{name} {installed(name)}" for name in packages)
    print(f"Python {platform.python_version()}, {versions}")
    print("\nSpeed, as a multiple of importing scikit-rf and calling Network")
    for title, ratio in waits.new_processes(scratch, rounds):
        print(f"{title:54} {ratio:7.2f}")

    setups = {"C": "", "pure": PURE}
    call = f"benchmark.warm_ratios({scratch!r}, {folder!r}, {rounds})"
    worker = f"import benchmark, json; print(json.dumps({call}))"
    runs = {x: json.loads(python(scratch, "-c", setup + worker)) for x, setup in setups.items()}
    heading = "Speed, as a multiple of scikit-rf's Touchstone"
    print(f"\n{heading:54}", *(f"{name:>7}" for name in (*runs, *READERS[1:])))
    for title, found in runs["C"].items():
        ratios = [*(run[title].get("ours") for run in runs.values()), *map(found.get, READERS[1:])]
        print(f"{title:54}", *(" " * 7 if x is None else f"{x:7.2f}" for x in ratios))
    if folder:
        interpolation.report(folder)
    if with_memory:
        memory.report(setups, scratch)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=os.path.abspath, help="a folder of real files")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--skip-memory", action="store_true")
    arguments = parser.parse_args()
    with_memory = sys.platform == "linux" and not arguments.skip_memory
    with tempfile.TemporaryDirectory() as directory:
        report(directory, arguments.folder, arguments.rounds, with_memory)
