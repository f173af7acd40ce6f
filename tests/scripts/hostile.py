"""Time and peak memory of `load` and `check` on hostile inputs. Linux only.

    python tests/scripts/hostile.py [WORD]

Each must be answered within 10 s and 2 GB. A WORD chooses the inputs whose title has it.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

MILLION = 10**6
OPTIONS = "# Hz S DB R 50\n"
KEYWORDS = f"[Version] 2.0\n{OPTIONS}[Number of Ports] 1\n[Number of Frequencies] 1\n"


def rows(template, count=MILLION):
    return OPTIONS + "".join(template.format(number) for number in range(1, count + 1))


INPUTS = {
    "a 20 MB number": lambda: f"{OPTIONS}1 0.{'1' * 20 * MILLION} 0\n",
    "a 20 MB word": lambda: f"{OPTIONS}1 {'1' * 20 * MILLION}x 0\n",
    "a row of five million numbers": lambda: OPTIONS + "0.5 " * 5 * MILLION + "\n",
    "a 105 MB row": lambda: OPTIONS + "1 " * 52_500_000 + "\n",
    "a 105 MB row that ends in a bad word": lambda: OPTIONS + "0.25 " * 21 * MILLION + "x\n",
    "a 105 MB row that ends in nan": lambda: OPTIONS + "0.25 " * 21 * MILLION + "nan\n",
    "ten million blank lines": lambda: OPTIONS + "\n" * 10 * MILLION + "1 0 0\n",
    "a million comments": lambda: rows("! remark {}\n") + "1 0 0\n",
    "a million comments that are not ASCII": lambda: rows("! {} \xb0C\n") + "1 0 0\n",
    "a million bad lines": lambda: rows("oops\n"),
    "a million different bad rows": lambda: rows("{} O.5 0\n"),
    "a million short rows": lambda: rows("{} 0\n") + "0 0 0\n",
    "a million rows with decimal commas": lambda: rows("{}" + " -0,5 1,25" * 4 + "\n"),
    "a million rows with -inf": lambda: rows("{}" + " -inf 0 -0.5 1.25" * 2 + "\n"),
    "a million rows with quoted cells": lambda: rows('"{}"' + ',"-0,5","1,25"' * 4 + "\n"),
    "a million option lines": lambda: rows(OPTIONS) + "1 0 0\n",
    "a million different option lines": lambda: rows("# Hz S DB R {}\n") + "1 0 0\n",
    "a million self-contradictory option lines": lambda: rows("# Hz MHz\n") + "1 0 0\n",
    "1 MB of option lines between nan rows": lambda: rows("{} nan nan\n#\n", 65_000),
    "a million [End] lines": lambda: KEYWORDS + "[Network Data]\n1 0 0\n" + "[End]\n" * MILLION,
    "a million information lines": lambda: (
        f"{KEYWORDS}[Begin Information]\n{rows('[Key] {}' + chr(10))}[End Information]\n1 0 0\n"
    ),
}

MEASURE = """
import sys, time, touchstone, warnings
warnings.simplefilter("ignore")
start = time.perf_counter()
try:
    getattr(touchstone, sys.argv[1])(sys.argv[2])
except touchstone.TouchstoneError:
    pass
peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
print(f"{sys.argv[1]} {time.perf_counter() - start:5.1f} s {peak / 1000:5.0f} MB")
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        for title, text in INPUTS.items():
            if all(word in title for word in sys.argv[1:]):
                path.write_text(text(), encoding="utf-8")
                commands = (
                    [sys.executable, "-c", MEASURE, call, path] for call in ("load", "check")
                )
                results = [subprocess.check_output(each, text=True).strip() for each in commands]
                print(f"{title:44}", *results, sep="  ", flush=True)
