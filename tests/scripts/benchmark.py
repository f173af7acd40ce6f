"""Speed and memory beside scikit-rf and libvna, as ratios from one run.

    python tests/scripts/benchmark.py [FOLDER] [--rounds N] [--skip-memory]

FOLDER holds real files; the other inputs are generated. Contestants take turns, and each one's
best time counts.
"""

import argparse
import importlib.metadata
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import interpolation
import numpy as np
from workloads import NINE_DIGITS, PYTHON_DIGITS, READS, SMALL, Recipe, generate

NO_ARROW = "import sys; sys.modules['pyarrow'] = None; "
OURS = "from touchstone import load"
THEIRS = "from skrf.io import Touchstone as load"


def race(contestants, rounds):
    best = dict.fromkeys(contestants, float("inf"))
    for _ in range(rounds):
        for name, run in contestants.items():
            start = time.perf_counter()
            run()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def libvna_reader(path):
    try:
        from libvna.data import NPData

        NPData(filename=path)
    except (ImportError, SyntaxError, ValueError):
        return {}
    return {"libvna": partial(NPData, filename=path)}


def real_files(folder, rounds):
    """Of those files that both read."""
    from skrf.io.touchstone import Touchstone

    from touchstone import load

    timed = []
    for path in sorted(Path(folder).rglob("*")):
        try:
            load(path)
            Touchstone(str(path))
        except Exception:  # scikit-rf refuses with exceptions of any kind
            continue
        readers = {"ours": partial(load, path), "skrf": partial(Touchstone, str(path))}
        timed.append((path.stat().st_size, race(readers, rounds)))
    ratios = [(size, times["skrf"] / times["ours"]) for size, times in timed]
    totals = {name: sum(times[name] for _, times in timed) for name in ("ours", "skrf")}
    rows = {
        f"Real files: the median of {len(timed)}": statistics.median(x for _, x in ratios),
        "Real files: total time": totals["skrf"] / totals["ours"],
        "Real files: the worst": min(x for _, x in ratios),
        "Real files: the share that we read slower": statistics.mean(x < 1 for _, x in ratios),
    }
    for title, low, high in (("under 5 kB", 0, 5e3), ("over 100 kB", 1e5, float("inf"))):
        if chosen := [ratio for size, ratio in ratios if low <= size < high]:
            rows[f"Real files: the median of {len(chosen)} {title}"] = statistics.median(chosen)
    return {title: [ratio] for title, ratio in rows.items()}


def reading(scratch, rounds):
    from skrf.io.touchstone import Touchstone

    from touchstone import load

    for title, recipe in READS.items():
        path = generate(scratch, recipe)
        np.testing.assert_allclose(load(path).data, Touchstone(path).s, atol=1e-12)
        readers = {"ours": partial(load, path), "skrf": partial(Touchstone, path)}
        times = race(readers | libvna_reader(path), rounds * (50 if recipe == SMALL else 1))
        yield title, [times["skrf"] / times[name] for name in times if name != "skrf"]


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
        times = race(writers, rounds)
        yield f"Writing 2 ports x 100,001, {title}", [times["skrf"] / times["ours"]]


def scaling(scratch, rounds):
    from touchstone import load, table

    paths = [generate(scratch, replace(NINE_DIGITS, points=n)) for n in (100_001, 1_000_001)]
    times = race({path: partial(load, path) for path in paths}, rounds)
    yield "Our time for ten times the points", [times[paths[1]] / times[paths[0]]]

    folder = Path(scratch, "library")
    folder.mkdir(exist_ok=True)
    content = Path(generate(scratch, replace(SMALL, points=21))).read_bytes()
    files = [folder / f"{number}.s2p" for number in range(5000)]
    for file in files:
        file.write_bytes(content)
    jobs = {"load": lambda: [load(x) for x in files], "table": lambda: table(folder, [1.0105e9])}
    times = race(jobs, 2)
    yield "Our time for a table of 5,000 files, against loading", [times["table"] / times["load"]]


def warm_ratios(scratch, folder, rounds):
    """Runs in a process of its own, since pyarrow cannot be unloaded."""
    warnings.simplefilter("ignore")
    ratios = real_files(folder, rounds) if folder else {}
    for part in (reading, writing, scaling):
        ratios.update(part(scratch, rounds))
    return ratios


def python(code, scratch):
    """Run code in a new process. Bytecode is cached, as it is for any installed package."""
    environment = os.environ | {
        "PYTHONPYCACHEPREFIX": str(Path(scratch, "bytecode")),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPATH": str(Path(__file__).resolve().parent),
    }
    return subprocess.check_output([sys.executable, "-c", code], cwd=scratch, env=environment)


def measure(setup, action, scratch):
    """In MiB, the process's size before the action and its peak during it; and the seconds."""
    size = "int(open('/proc/self/status').read().split('{}:')[1].split()[0]) / 1024"
    steps = (
        f"import time; {setup}",
        "open('/proc/self/clear_refs', 'w').write('5')",  # forgets the peak so far
        f"before, start = {size.format('VmRSS')}, time.perf_counter()",
        action,
        f"print(before, {size.format('VmHWM')}, time.perf_counter() - start)",
    )
    return map(float, python("\n".join(steps), scratch).split())


def report_memory(setups, scratch):
    read = f"network = load({generate(scratch, Recipe(32, 6000, '%.15g'))!r})"
    result = 6000 * 32 * 32 * 16 / 2**20
    print(f"\nPeak memory added by reading 32 ports x 6,000, whose result is {result:.0f} MiB")
    for name, setup in ({n: s + OURS for n, s in setups.items()} | {"skrf": THEIRS}).items():
        before, peak, _ = measure(setup, read, scratch)
        print(f"  {name:5} {peak - before:6.0f} MiB, {(peak - before) / result:.2f} times that")

    print("Peak memory added by writing 1,000 ports x 2, which hold 31 MiB")
    wide = f"{OURS}, dump; network = load({generate(scratch, Recipe(1000, 2, '%.8e'))!r})"
    for name in ("out.ts", "out.csv", "out.json"):
        before, peak, _ = measure(wide, f"dump(network, {name!r})", scratch)
        print(f"  {name:8} {peak - before:4.0f} MiB")

    long = generate(scratch, replace(NINE_DIGITS, points=500_000))
    _, peak, seconds = measure(
        f"{OURS}, plot", f"plot(load({long!r})).figure.savefig('out.png')", scratch
    )
    print(f"Reading and plotting 500,000 points: {seconds:.1f} s, {peak:.0f} MiB in all")


def installed(name):
    try:
        return importlib.metadata.version(name)
    except importlib.metadata.PackageNotFoundError:
        return None


def report(scratch, folder, rounds, memory):
    packages = ("numpy", "lark", "pyarrow", "scikit-rf", "libvna")
    versions = ", ".join(f"{name} {installed(name)}" for name in packages)
    print(f"Python {platform.python_version()}, {versions}")
    setups = {"base": NO_ARROW} | ({"fast": ""} if installed("pyarrow") else {})
    call = f"benchmark.warm_ratios({scratch!r}, {folder!r}, {rounds})"
    worker = f"import benchmark, json; print(json.dumps({call}))"
    runs = {name: json.loads(python(setup + worker, scratch)) for name, setup in setups.items()}
    print(f"\n{'Speed, as a multiple of scikit-rf':54}", *(f"{n:>7}" for n in (*runs, "libvna")))
    for title, (_, *libvna) in runs["base"].items():
        ratios = [*(run[title][0] for run in runs.values()), *libvna]
        print(f"{title:54}", *(f"{ratio:7.2f}" for ratio in ratios))

    read = f"load({generate(scratch, SMALL)!r})"
    starts = {code: partial(python, f"{code}; {read}", scratch) for code in (OURS, THEIRS)}
    cold = race(starts, 3 * rounds)
    print(f"{'A new process: import, read a small file':54} {cold[THEIRS] / cold[OURS]:7.2f}")
    if folder:
        interpolation.report(folder)
    if memory:
        report_memory(setups, scratch)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=os.path.abspath, help="a folder of real files")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--skip-memory", action="store_true")
    arguments = parser.parse_args()
    with_memory = sys.platform == "linux" and not arguments.skip_memory
    with tempfile.TemporaryDirectory() as directory:
        report(directory, arguments.folder, arguments.rounds, with_memory)
