"""The flags on values, and how several are said in few words."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from ...model.codes import Severity
from ...model.diagnostics import Collected, Diagnostic, warn

NO_POINTS = np.empty(0)


class Caveat(NamedTuple):
    """A reason why a value may not be what the user takes it for. Every one blocks a pass."""

    reason: str
    subject: str = ""  # what depends on it, such as "S22" or "k"
    spoils: Floats | None = None  # the frequencies at which no limit fails either, if not all
    code: str | None = None  # of the diagnostic that says the same
    topic: Hashable = None  # of those that share a topic, only the first reason is said


def messages(caveats: Iterable[Caveat]) -> Collected:
    """Say each reason once, with all that depends on it, and give its diagnostic if it has one."""
    by_topic: dict[Hashable, list[Caveat]] = {}
    for caveat in caveats:
        by_topic.setdefault(caveat.topic or caveat.reason, []).append(caveat)
    found: Collected = {}
    for first, *others in by_topic.values():
        subjects = dict.fromkeys(each.subject for each in (first, *others) if each.subject)
        text = first.reason + _dependents(list(subjects))
        found[text] = (
            Diagnostic(first.code, Severity.WARNING, None, None, text) if first.code else None
        )
    return found


def warn_of(caveats: Iterable[Caveat]) -> None:
    """Issue a warning for each reason."""
    for message, diagnostic in messages(caveats).items():
        warn(message, diagnostic)


def _dependents(names: list[str]) -> str:
    if len(names) > 1:
        return f". {', '.join(names[:-1])} and {names[-1]} depend on that"
    return f". {names[0]} depends on that" if names else ""
