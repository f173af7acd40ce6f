"""Present a reader's score, as text for a person or as JSON."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from ..model.diagnostics import plural, printable
from .judging import Result, Verdict
from .samples import GENERATED, GROUPS, shown_lines
from .scoring import Score, gravest

_VERDICTS = get_args(Verdict)
_MOST_LINES = 30  # of a file that is shown


def text_report(
    score: Score, smallest: Result | None, seed: int | None, verbose: bool
) -> Iterator[str]:
    """Yield the misses by rule, then the smallest files that were missed, and then the counts."""
    misses = [each for each in score.results if each.is_miss] if verbose else score.misses
    of_suite = [each for each in misses if each.sample.group != GENERATED]
    yield from _by_rule(misses if verbose else of_suite, verbose)
    if binding := [each for each in of_suite if each.sample.is_binding]:
        yield from _whole_file("Start with this file of the suite", gravest(binding))
    if smallest:
        title = f"The smallest generated file that fails, from --seed {seed}"
        yield from _whole_file(title, smallest)
    yield from _table(score.results, verbose)


def json_report(score: Score, smallest: Result | None, seed: int | None) -> dict[str, Any]:
    counts = _counts(score.results, by_topic=False)
    return {
        "passed": score.failure is None,
        "failure": score.failure,
        "scores": {group: {x: counts[group][x] for x in _VERDICTS} for group in counts},
        "untried": score.untried,
        "seed": seed,
        "smallest": smallest and {**_entry(smallest), "content": smallest.sample.content.decode()},
        "results": [_entry(each) for each in score.results],
    }


def _entry(result: Result) -> dict[str, Any]:
    return {
        "file": result.sample.name,
        "verdict": result.verdict,
        "reason": result.reason or None,
        "rule": result.sample.expected["rule"],
        "clause": result.sample.expected.get("clause"),
    }


def _by_rule(misses: Sequence[Result], verbose: bool) -> Iterator[str]:
    """Yield each rule that was missed, with one of its files, or with all of them if `verbose`."""
    by_rule = defaultdict(list)
    for miss in misses:
        by_rule[miss.sample.expected["rule"]].append(miss)
    for rule, own in sorted(by_rule.items(), key=lambda item: -len(item[1])):
        yield f"{rule} ({plural(len(own), 'file')})"
        if clause := own[0].sample.expected.get("clause"):
            yield "    Touchstone 2.1, page {page}: {section} [{name}]".format(**clause)
        for miss in own if verbose else [gravest(own)]:
            yield f"    {miss.sample.name}: {_outcome(miss)}"
        yield ""


def _outcome(miss: Result) -> str:
    return f"{miss.verdict}: {printable(miss.reason)}"


def _whole_file(title: str, miss: Result) -> Iterator[str]:
    lines = shown_lines(miss.sample.content) or ["(the file is empty)"]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"(and {plural(len(lines) - _MOST_LINES, 'more line')})"]
    yield f"{title}: {miss.sample.name}"
    yield from (f"    {line}" for line in lines)
    yield _outcome(miss)
    yield ""


def _counts(results: Sequence[Result], by_topic: bool) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for result in sorted(results, key=lambda x: (*GROUPS, GENERATED).index(x.sample.group)):
        topic = result.sample.name.rpartition("/")[0]
        counts[topic if by_topic else result.sample.group][result.verdict] += 1
    return counts


def _table(results: Sequence[Result], verbose: bool) -> Iterator[str]:
    rows = (_counts(results, by_topic=True) if verbose else {}) | _counts(results, by_topic=False)
    width = max(map(len, rows))
    yield " " * width + "".join(f"{verdict:>9}" for verdict in _VERDICTS)
    for name, counts in rows.items():
        yield name.ljust(width) + "".join(f"{counts[verdict]:9}" for verdict in _VERDICTS)
