"""How the benchmark times things, in this process and in new ones."""

import os
import subprocess
import sys
import time
from pathlib import Path

PURE = "import sys; sys.modules['touchstone.syntax.fast.c_scanner'] = None; "
OURS = "from touchstone import load"
THEIRS = "from skrf import Network as load"


def race(contestants, rounds):
    best = dict.fromkeys(contestants, float("inf"))
    for _ in range(rounds):
        for name, run in contestants.items():
            start = time.perf_counter()
            run()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def python(scratch, *arguments):
    """Run a new process. Bytecode is cached, as it is for any installed package."""
    environment = os.environ | {
        "PYTHONPYCACHEPREFIX": str(Path(scratch, "bytecode")),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPATH": str(Path(__file__).resolve().parent),
    }
    return subprocess.check_output([sys.executable, *arguments], cwd=scratch, env=environment)
