"""Score any Touchstone reader on this suite, from a checkout in which nothing is installed.

    python tests/conformance/run.py [-v] [--only TEXT] -- COMMAND...

This is `touchstone conformance`, and takes the same flags. The project's tests also use this
module, to find the suite's files by their paths.
"""

import argparse
import json
import sys
from pathlib import Path

SUITE = Path(__file__).resolve().parent
if __name__ == "__main__":
    sys.path.insert(0, str(SUITE.parent.parent))

from touchstone.testing import command, judging, samples  # noqa: E402


def cases():
    """Return each file's path, by its name within the suite."""
    paths = (path.with_suffix("") for path in sorted(SUITE.glob("*/*/*.json")))
    return {path.relative_to(SUITE).as_posix(): path for path in paths}


def expectation(path):
    return json.loads(Path(f"{path}.json").read_bytes())


def mismatch(found, expected):
    """Compare the required keys, any others that the reading has, and our diagnostic codes."""
    if "diagnostics" in found:
        found = {**found, "codes": sorted({each["code"] for each in found["diagnostics"]})}
    keys = [key for key in expected if key in judging.REQUIRED or key in found]
    return judging.difference(found, {key: expected[key] for key in keys})


def judge(reader, path):
    """Return the verdict on one file, and its reason."""
    name = path.relative_to(SUITE).as_posix()
    result = judging.judge(reader, samples.Sample(name, path.read_bytes(), expectation(path)))
    return result.verdict, result.reason


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    command.add_arguments(parser)
    sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return command.run(parser.parse_args())
    except (command.Misuse, FileExistsError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    raise SystemExit(main())
