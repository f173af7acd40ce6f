from collections import Counter
from functools import cache

from . import enumeration


def test_a_slice_of_the_small_files():
    """All of one or two rows. Of the others, mostly those whose numbers could make points."""

    @cache
    def stride(lengths):
        if len(lengths) <= 2:
            return 1
        return 151 if any(enumeration.possible_readings([[0] * x for x in lengths])) else 4999

    tally = Counter()
    for number, (rows, named) in enumerate(enumeration.files()):
        if number % stride(tuple(map(len, rows))) == 0:
            tally[enumeration.judge(rows, named)] += 1
    assert len(tally) == 3 and min(tally.values()) > 5, tally
