"""The waits that people feel: a new process, a folder, and jobs that must grow with their input."""

import contextlib
import io
from functools import partial
from pathlib import Path

import numpy as np
from timing import OURS, THEIRS, python, race
from workloads import SMALL, generate

FILES_IN_A_FOLDER = 4000
SIGNS = "-\N{MINUS SIGN}"


def new_processes(scratch, rounds):
    small = generate(scratch, SMALL)
    run = partial(partial, python, scratch)
    ours = {
        "A new process loads 2 ports x 201": run("-c", f"{OURS}; load({small!r})"),
        "touchstone check of that file": run("-m", "touchstone", "check", small),
        "touchstone --help": run("-m", "touchstone", "--help"),
    }
    times = race(ours | {"skrf": run("-c", f"{THEIRS}; load({small!r})")}, 6 * rounds)
    yield from ((title, times["skrf"] / times[title]) for title in ours)

    folder = Path(scratch, "folder")
    folder.mkdir()
    for number in range(FILES_IN_A_FOLDER):
        (folder / f"{number}.s2p").write_bytes(Path(small).read_bytes())
    loop = f"{THEIRS}; import glob\nfor name in glob.glob('folder/*'): load(name)"
    times = race({"ours": run("-m", "touchstone", "check", "folder"), "skrf": run("-c", loop)}, 3)
    yield f"touchstone check of {FILES_IN_A_FOLDER:,} such files", times["skrf"] / times["ours"]


def growth(scratch, rounds):
    """Our time for ten times the input."""
    from touchstone import Network, merge
    from touchstone.cli import main

    def merging(count):
        sweeps = np.arange(20.0 * count).reshape(count, 20)
        return partial(merge, [Network(sweep, np.full((20, 2, 2), 0.5)) for sweep in sweeps])

    def showing_mends(count):
        path = Path(scratch, f"mend-{count}.s1p")
        rows = (f"{n} {SIGNS[n % 2]}0.5 0\n" for n in range(count))
        path.write_text("# Hz S RI R 50\n" + "".join(rows), encoding="utf-8")
        return partial(main, ["fix", "--diff", str(path)])

    for title, job, count in (
        ("bands to merge", merging, 200),
        ("lines for fix --diff", showing_mends, 4000),
    ):
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            times = race({"few": job(count), "many": job(10 * count)}, rounds)
        yield f"Our time for ten times the {title}", times["many"] / times["few"]
