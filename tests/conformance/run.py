"""Score any Touchstone reader on this suite. Needs only Python's standard library.

    python tests/conformance/run.py [-v] [--only TEXT] -- COMMAND...

The command gets a file's path in place of {}, or as its last argument. README.md has the rest.
"""

import argparse
import json
import math
import os
import subprocess
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SUITE = Path(__file__).resolve().parent
KINDS = ("valid", "invalid", "tolerated", "dialects")
REQUIRED = ("parameter", "frequency", "data", "z0", "noise", "mixed_mode")
VERDICTS = ("right", "refused", "wrong", "skipped")
SKIP = 77
FIRST_FEW = 5  # wrong answers, which are listed even without -v


def cases():
    """Each file's path, by its name within the suite."""
    paths = (path.with_suffix("") for path in sorted(SUITE.glob("*/*/*.json")))
    return {path.relative_to(SUITE).as_posix(): path for path in paths}


def expectation(path):
    return json.loads(Path(f"{path}.json").read_text())


def difference(found, expected, where=""):
    """The key at which two JSON values differ, and how; or None."""
    if isinstance(expected, dict) and isinstance(found, dict):
        paths = {key: f"{where}.{key}".removeprefix(".") for key in expected}
        for key, value in expected.items():
            if key not in found and value is not None:
                return f"the key {paths[key]} is missing, expected {json.dumps(value):.60}"
        parts = ((found.get(key), value, paths[key]) for key, value in expected.items())
    elif isinstance(expected, list) and isinstance(found, list):
        if len(found) != len(expected):
            return f"{where} has {len(found)} items, expected {len(expected)}"
        parts = ((found[i], value, f"{where}[{i}]") for i, value in enumerate(expected))
    else:
        same = found == expected
        if all(type(each) in (int, float) for each in (found, expected)):
            same = math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-12)
        shown = f"{json.dumps(found):.60}, expected {json.dumps(expected):.60}"
        return None if same else f"{where} is {shown}"
    return next(filter(None, (difference(*part) for part in parts)), None)


def mismatch(found, expected):
    """Compare the required keys, and those others that the reader offers."""
    if "diagnostics" in found:
        found = {**found, "codes": sorted({each["code"] for each in found["diagnostics"]})}
    return difference(found, {k: v for k, v in expected.items() if k in REQUIRED or k in found})


def judge(command, path):
    """The verdict on one file, and why."""
    words = [word.replace("{}", str(path)) for word in command]
    try:
        done = subprocess.run(
            words if words != command else [*words, str(path)], capture_output=True, timeout=60
        )
    except subprocess.TimeoutExpired:
        return "wrong", "no answer in 60 s"
    expected = expectation(path)
    if done.returncode == SKIP:
        return "skipped", ""
    if done.returncode < 0:
        return "wrong", f"killed by signal {-done.returncode}"
    if "code" in expected:
        return ("right", "") if done.returncode else ("wrong", "read, but must be refused")
    if done.returncode:
        return "refused", ascii(done.stderr.decode(errors="replace").strip()[-100:])
    try:
        found = json.loads(done.stdout)
        if path.parent.parent.name == "valid":  # the specification decides nothing else
            found = {key: found[key] for key in REQUIRED if key in found}
        fault = mismatch(found, expected)
    except (ValueError, TypeError, KeyError):
        fault = "the output is not the JSON that README.md describes"
    return ("wrong", fault) if fault else ("right", "")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("command", nargs="+")
    parser.add_argument(
        "--only", default="", help="only files whose name starts so, such as valid/noise-data"
    )
    parser.add_argument("-v", "--verbose", action="store_true", help="list each miss")
    options = parser.parse_args()
    chosen = {name: path for name, path in cases().items() if name.startswith(options.only)}
    if not chosen:
        parser.error("--only matches no file")
    try:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(lambda path: judge(options.command, path), chosen.values()))
    except OSError as error:
        parser.error(f"cannot run the command: {error}")

    scores, failed, wrong_so_far = defaultdict(Counter), False, 0
    for name, (verdict, reason) in zip(chosen, results, strict=True):
        kind, topic, _ = name.split("/")
        scores[f"{kind}/{topic}"][verdict] += 1
        scores[f"{kind}, in all"][verdict] += 1
        # Only what the specification decides can fail a reader.
        failed |= kind in ("valid", "invalid") and verdict in ("wrong", "refused")
        wrong_so_far += verdict == "wrong"
        if reason and (options.verbose or (verdict == "wrong" and wrong_so_far <= FIRST_FEW)):
            print(f"{name}: {verdict}: {reason}")
    print(f"{'':34}", *(f"{verdict:>8}" for verdict in VERDICTS))
    for topic in sorted(scores, key=lambda topic: ("," in topic, topic)):
        print(f"{topic:34}", *(f"{scores[topic][verdict]:8}" for verdict in VERDICTS))
    return int(failed)


if __name__ == "__main__":
    raise SystemExit(main())
