"""The flags on values, and how several are said in few words."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple


class Caveat(NamedTuple):
    """A reason why a value may not be what the user takes it for."""

    reason: str
    subject: str = ""  # what depends on it, such as "S22" or "k"
    is_unknown: bool = False  # the data does not tell the value, so no verdict may rest on it
    topic: Hashable = None  # of those that share a topic, only the first reason is said


def messages(caveats: Iterable[Caveat]) -> list[str]:
    """Say each reason once, with all that depends on it."""
    reasons: dict[Hashable, str] = {}
    subjects: dict[str, dict[str, None]] = {}
    for caveat in caveats:
        reason = reasons.setdefault(caveat.topic or caveat.reason, caveat.reason)
        subjects.setdefault(reason, {})[caveat.subject] = None
    return [reason + _dependents(list(filter(None, names))) for reason, names in subjects.items()]


def _dependents(names: list[str]) -> str:
    if len(names) > 1:
        return f". {', '.join(names[:-1])} and {names[-1]} depend on that"
    return f". {names[0]} depends on that" if names else ""
