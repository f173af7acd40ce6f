"""A law that is seldom put to the test proves little, so each counts how often it is."""

import functools
from collections import defaultdict

from hypothesis import settings

_OUTCOMES = defaultdict(list)


def reached(branch, whether=True):
    """Record whether this example came to the branch."""
    _OUTCOMES[branch].append(bool(whether))
    return whether


def slow(law):
    """Halve a law's examples in the quick profile only. Put this directly above `given`."""
    quick = settings.get_profile("quick")
    if settings.default is not quick:
        return law
    return settings(max_examples=quick.max_examples // 2)(law)


def must_reach(**shares):
    """Fail unless at least this share of a test's examples came to each branch."""

    def decorate(test):
        @functools.wraps(test)
        def counted(*arguments, **fixtures):
            _OUTCOMES.clear()
            test(*arguments, **fixtures)
            for branch, least in shares.items():
                count, examples = sum(_OUTCOMES[branch]), len(_OUTCOMES[branch])
                print(f"{test.__name__}: {count} of {examples} reached {branch!r}")
                assert count >= max(1, least * examples), f"{count} of {examples}: {branch}"

        return counted

    return decorate
