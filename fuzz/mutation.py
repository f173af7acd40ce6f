"""Plant a random sample of cosmic-ray's faults in the package, and see how many the tests notice.

    python -m fuzz.mutation [--count N] [--seed N] [--only TEXT]

Each fault is planted in a copy of the project. The tests that reach its line are run on that copy,
the quickest first, until one fails. Linux only.
"""

import argparse
import difflib
import json
import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from importlib.util import cache_from_source
from pathlib import Path
from typing import NamedTuple

import coverage
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).resolve().parent.parent
MOST_MEMORY = 8 << 30
NO_TEST_RAN = 5  # pytest's exit status
FEW_TESTS = 3  # a line that so few reach may be cached, or run at import, and so serve them all


class Mutant(NamedTuple):
    path: str
    operator: str
    occurrence: int
    line: int


def all_mutants(project):
    """Type annotations are left out: a fault there fails on import, which tests nothing."""
    operators = {name: plugins.get_operator(name) for name in sorted(plugins.operator_names())}
    operators = {name: kind() for name, kind in operators.items() if not kind.arguments()}
    for path in sorted((project / "touchstone").rglob("*.py")):
        nodes = list(ast_nodes(get_ast_from_path(path)))
        for name, operator in operators.items():
            places = [(node, at) for node in nodes for at, _ in operator.mutation_positions(node)]
            for occurrence, (node, (line, _)) in enumerate(places):
                if not is_in_annotation(node):
                    yield Mutant(path.relative_to(project).as_posix(), name, occurrence, line)


def is_in_annotation(node):
    while node.parent:
        before = node.get_previous_sibling()
        follows_colon = before == ":" and node.parent.type in ("tfpdef", "annassign")
        if follows_colon or before == "->":
            return True
        node = node.parent
    return False


def start_pytest(project, *arguments):
    environment = os.environ | {"PYTHONPATH": str(project), "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-m", "pytest", "-x", "-n0", "-p", "fuzz.selection", *arguments]
    command.append("--hypothesis-profile=thorough")
    process = subprocess.Popen(
        [*command, f"--basetemp={project}-scratch"],
        cwd=project,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    resource.prlimit(process.pid, resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    return process


def survey(project):
    """Each test's seconds; and by file and line, the tests that reach it."""
    flags = (
        "--cov=touchstone",
        "--cov-context=test",
        f"--cov-config={os.devnull}",
        "--save-times=times",
    )
    if start_pytest(project, *flags).wait():
        sys.exit("the tests fail with no fault planted")
    data = coverage.CoverageData(project / ".coverage")
    data.read()
    reach = {}
    for path in data.measured_files():
        reach[Path(path).relative_to(project).as_posix()] = {
            line: {context.rpartition("|")[0] for context in contexts if context}
            for line, contexts in data.contexts_by_lineno(path).items()
        }
    return json.loads((project / "times").read_text()), reach


def tests_for(mutant, seconds, reach):
    lines = reach.get(mutant.path, {})
    tests = lines.get(mutant.line, set())
    if len(tests) < FEW_TESTS:
        # A test that reaches no line at all runs the package in another process.
        traced = {test for file in reach.values() for each in file.values() for test in each}
        tests = set().union(*lines.values()) or traced
        tests |= seconds.keys() - traced
    return sorted(tests & seconds.keys(), key=seconds.get)


def verdict(project, seconds, reach, mutant):
    """Killed, timed out or lived. The changed lines of one that lived are printed."""
    tests = tests_for(mutant, seconds, reach)
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(project, Path(scratch, "copy"))
        path = copy / mutant.path
        source = path.read_text()
        faulty = mutate_code(source, plugins.get_operator(mutant.operator)(), mutant.occurrence)
        path.write_text(faulty)
        Path(cache_from_source(path)).unlink(missing_ok=True)
        (copy / "chosen").write_text(json.dumps(tests))
        files = sorted({test.partition("::")[0] for test in tests})
        process = start_pytest(copy, "--chosen=chosen", "--tb=no", *files)
        try:
            status = process.wait(30 + 2 * sum(map(seconds.get, tests)))
        except subprocess.TimeoutExpired:
            return "timed out"
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
    if status not in (0, NO_TEST_RAN):
        return "killed"
    changes = difflib.unified_diff(source.splitlines(), faulty.splitlines(), n=0)
    print(f"{mutant.path}:{mutant.line}", *list(changes)[3:], sep="\n  ", flush=True)
    return "lived"


def report(sample, verdicts):
    groups = defaultdict(Counter)
    for mutant, result in zip(sample, verdicts, strict=True):
        folder = mutant.path.rpartition("/")[0]
        kind = mutant.operator.removeprefix("core/").partition("_")[0]
        for group in ((0, folder), (1, kind), (2, "in all")):
            groups[group][result] += 1
    print(f"\n{'':28} planted  killed  timed out  lived  noticed")
    for (_, name), counts in sorted(groups.items()):
        share = 1 - counts["lived"] / counts.total()
        cells = f"{counts['killed']:7} {counts['timed out']:10} {counts['lived']:6} {share:8.1%}"
        print(f"{name:28} {counts.total():7} {cells}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="only in files whose path has this text")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        ignored = shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__", "corpus")
        project = shutil.copytree(ROOT, Path(scratch, "project").resolve(), ignore=ignored)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            surveyed = pool.submit(survey, project)
            mutants = [each for each in all_mutants(project) if options.only in each.path]
            sample = random.Random(options.seed).sample(mutants, min(options.count, len(mutants)))
            print(f"{len(sample):,} of {len(mutants):,} faults. These lived:", flush=True)
            verdicts = list(pool.map(partial(verdict, project, *surveyed.result()), sample))
    report(sample, verdicts)


if __name__ == "__main__":
    main()
