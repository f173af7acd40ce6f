"""Faults that the laws find and that are not mended yet. The set is to be empty."""

import pytest

EXPECTED_FAILURES = set()


def expected_to_fail(name):
    """Mark a test as failing while its name is in the set."""
    return pytest.mark.xfail(name in EXPECTED_FAILURES, reason=name, strict=False)
