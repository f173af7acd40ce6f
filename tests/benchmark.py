"""Speed and memory beside scikit-rf and libvna, as ratios from one run.

    python tests/benchmark.py [--rounds N] [--skip-memory]

The inputs are generated. Contestants take turns, and each one's best time counts.
"""

import argparse
import importlib.metadata
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np

NO_ARROW = "import sys; sys.modules['pyarrow'] = None; "

# Title: the arguments of `generate`.
READS = {
    "2 ports x 100,001, %+.8E": (2, 100_001, "%+.8E", "RI"),
    "4 ports x 20,001, DB, %.5f": (4, 20_001, "%.5f", "DB"),
    "32 ports x 600, %.15g": (32, 600, "%.15g", "RI"),
    "2 ports x 100,001, 17 digits": (2, 100_001, "%r", "RI"),
    "2 ports x 201, 20 comment lines": (2, 201, "%+.8E", "MA", "header"),
    "4 ports x 5,001, Ansys blocks": (4, 5_001, "%.15g", "MA", "ansys"),
    "4 ports x 5,001, a comment on each line": (4, 5_001, "%.15g", "MA", "trailing"),
}
LARGE, _, _, PYTHON_DIGITS, SMALL, _, _ = READS


def generate(folder, ports, points, style, format, comments=None):
    path = Path(folder, f"{points}-{format}-{style[-1]}-{comments}.s{ports}p")
    if path.exists():
        return str(path)
    random = np.random.default_rng(0)
    line = " ".join([style] * 8) + (" ! row\n" if comments == "trailing" else "\n")
    template = f"{style} " + "  ".join([line] * (ports * ports // 4))
    if comments == "ansys":
        block = " ".join([style] * 2 * ports)
        template += f"! Gamma   ! {block}\n! Port Impedance{block}\n\n"
    with path.open("w") as file:
        if comments == "header":
            file.writelines(
                f"! Setting {n}: IF bandwidth 1 kHz, power -10 dBm\n" for n in range(20)
            )
        file.write(f"# GHz S {format} R 50\n")
        for point in range(points):
            pairs = random.uniform(-1, 1, (ports * ports, 2))
            if format != "RI":
                pairs = pairs * ([30, 180] if format == "DB" else [0.5, 180])
                pairs[:, 0] += -30 if format == "DB" else 0.5
            extra = random.uniform(40, 60, 4 * ports).tolist() if comments == "ansys" else []
            file.write(template % (1 + point / 1000, *pairs.ravel().tolist(), *extra))
    return str(path)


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


def warm_times(folder, rounds):
    """Runs in a process of its own, since pyarrow cannot be unloaded."""
    import skrf
    from skrf.io.touchstone import Touchstone

    import touchstone

    warnings.simplefilter("error", touchstone.TouchstoneWarning)
    times = {}
    for title, recipe in READS.items():
        path = generate(folder, *recipe)
        np.testing.assert_allclose(touchstone.load(path).data, Touchstone(path).s, atol=1e-12)
        readers = {"ours": partial(touchstone.load, path), "skrf": partial(Touchstone, path)}
        times[title] = race(readers | libvna_reader(path), rounds * (50 if title == SMALL else 1))
    for title, source in (("9 digits", LARGE), ("17 digits", PYTHON_DIGITS)):
        path, out = generate(folder, *READS[source]), str(Path(folder, "out.s2p"))
        ours, theirs = touchstone.load(path), skrf.Network(path)
        writers = {
            "ours": partial(touchstone.dump, ours, out),
            "skrf": partial(theirs.write_touchstone, out),
        }
        times[f"Writing 2 ports x 100,001, {title}"] = race(writers, rounds)
    paths = [generate(folder, 2, points, "%+.8E", "RI") for points in (100_001, 1_000_001)]
    growth = race({path: partial(touchstone.load, path) for path in paths}, rounds)
    return times, growth[paths[1]] / growth[paths[0]]


def python(code, folder):
    """Run code in a new process. Bytecode is cached, as it is for any installed package."""
    cache = {"PYTHONPYCACHEPREFIX": str(Path(folder, "bytecode")), "PYTHONDONTWRITEBYTECODE": ""}
    return subprocess.check_output([sys.executable, "-c", code], cwd=folder, env=os.environ | cache)


def added_memory(setup, read, folder):
    """How far reading raises the process's peak resident size, in MiB. Linux only."""
    peak = "int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    return int(python(f"{setup}; before = {peak}; {read}; print({peak} - before)", folder)) / 1024


def installed(name):
    try:
        return importlib.metadata.version(name)
    except importlib.metadata.PackageNotFoundError:
        return None


def report(folder, rounds, memory):
    packages = ("numpy", "lark", "pyarrow", "scikit-rf", "libvna")
    print(
        f"Python {platform.python_version()},", ", ".join(f"{p} {installed(p)}" for p in packages)
    )
    setups = {"base": NO_ARROW} | ({"fast": ""} if installed("pyarrow") else {})
    worker = (
        f"import json, runpy; bench = runpy.run_path({str(Path(__file__).resolve())!r}); "
        f"print(json.dumps(bench['warm_times']({folder!r}, {rounds})))"
    )
    runs = {name: json.loads(python(setup + worker, folder)) for name, setup in setups.items()}
    print(f"\n{'Speed, as a multiple of scikit-rf':44}", *(f"{n:>7}" for n in (*runs, "libvna")))
    for title, base in runs["base"][0].items():
        ratios = [times[title]["skrf"] / times[title]["ours"] for times, _ in runs.values()]
        ratios += [base["skrf"] / base["libvna"]] if "libvna" in base else []
        print(f"{title:44}", *(f"{ratio:7.2f}" for ratio in ratios))

    ours, theirs = "from touchstone import load", "from skrf.io import Touchstone as load"
    read = f"load({generate(folder, *READS[SMALL])!r})"
    starts = {code: partial(python, f"{code}; {read}", folder) for code in (ours, theirs)}
    cold = race(starts, 5 * rounds)
    print(f"{'A new process: import, read a small file':44} {cold[theirs] / cold[ours]:7.2f}")
    print(f"\n{'Time for ten times the points':44}", *(f"{g:7.2f}" for _, g in runs.values()))

    if memory:
        read = f"network = load({generate(folder, 32, 6000, '%.15g', 'RI')!r})"
        result = 6000 * 32 * 32 * 16 / 2**20
        print(f"\nPeak memory added by 32 ports x 6,000, whose result is {result:.0f} MiB")
        for name, setup in {**{n: s + ours for n, s in setups.items()}, "skrf": theirs}.items():
            added = added_memory(setup, read, folder)
            print(f"  {name:5} {added:6.0f} MiB, {added / result:.2f} times the result")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--skip-memory", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        report(scratch, arguments.rounds, sys.platform == "linux" and not arguments.skip_memory)
