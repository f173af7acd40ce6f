"""Every small version 1 file, against a statement of the rules that shares no code with the reader.

    python -m fuzz.enumeration

A file is up to four rows of one to nine numbers. Each row's first number rises, stays or falls,
and the file's name gives one to four ports, or none.
"""

import io
import sys
from collections import Counter
from itertools import accumulate, pairwise, product
from typing import NamedTuple

import touchstone

LENGTHS = range(1, 10)
STEPS = (1, 0, -1)
NAMED_PORTS = (None, 1, 2, 3, 4)
MOST_ROWS = 4
# By the port count, how many numbers the specification puts on each line of a point.
STANDARD = {1: [3], 2: [9], 3: [7, 6, 6], 4: [9, 8, 8, 8]}


class Reading(NamedTuple):
    ports: int
    points: list  # for each, its rows
    noise: list  # rows

    @property
    def is_standard(self):
        return all(list(map(len, point)) == STANDARD[self.ports] for point in self.points)

    @property
    def keeps_pairs_whole(self):
        return all(len(row) % 2 == 0 for point in self.points for row in point[1:])

    @property
    def is_a_lone_widening_point(self):
        """No writer wraps 9 numbers as 3 and 6, so one such point is no sign of a port count."""
        first, *others = map(len, self.points[0])
        return len(self.points) == 1 and 1 < first < max(others, default=0)

    @property
    def is_folded(self):
        """Each line that was broken is at least two thirds as long as the longest."""
        longest = max(len(row) for point in self.points for row in point)
        broken = [len(row) for point in self.points for row in point[:-1]]
        rises = len(self.points) > 1 and all(a < b for a, b in pairwise(self.frequencies))
        return self.ports == 2 and rises and all(3 * length >= 2 * longest for length in broken)

    @property
    def frequencies(self):
        return [point[0][0] for point in self.points]

    @property
    def noise_drops(self):
        return not self.noise or self.noise[0][0] <= max(self.frequencies)

    @property
    def conforms(self):
        sweeps = (self.frequencies, [row[0] for row in self.noise])
        rise = all(a < b for sweep in sweeps for a, b in pairwise(sweep))
        return self.is_standard and rise and self.noise_drops


def files():
    """The rows of each, and the port count in its name. No two values in a file are the same."""
    for count in range(1, MOST_ROWS + 1):
        for lengths, steps in product(
            product(LENGTHS, repeat=count), product(STEPS, repeat=count - 1)
        ):
            firsts = accumulate(steps, initial=5)
            rows = [
                [first, *(10 * line + place for place in range(1, length))]
                for line, (first, length) in enumerate(zip(firsts, lengths, strict=True), 1)
            ]
            yield from ((rows, named) for named in NAMED_PORTS)


def possible_readings(rows):
    """Whole points that each start a line; and then, for a two-port, any rows of five as noise."""
    for ports, split in product(STANDARD, range(1, len(rows) + 1)):
        noise, points, open_point = rows[split:], [], []
        for row in rows[:split]:
            open_point.append(row)
            if sum(map(len, open_point)) == 1 + 2 * ports**2:
                points, open_point = [*points, open_point], []
        if not open_point and all(ports == 2 and len(row) == 5 for row in noise):
            yield Reading(ports, points, noise)


def by_the_rules(rows, named):
    """The one reading that the file may have, or None if it must be refused.

    The standard layout decides, whatever the name says. Failing that, a layout that breaks lines
    only between pairs, and then the name's port count. With no name, a rising sweep of two-port
    points may also have been folded at one width. One row of five whose frequency does not drop is
    as likely a point that was cut short, so it is no noise.
    """
    readings = [x for x in possible_readings(rows) if x.noise_drops or len(x.noise) > 1]
    for qualifies in (
        lambda reading: reading.is_standard,
        lambda reading: reading.keeps_pairs_whole and not reading.is_a_lone_widening_point,
        lambda reading: reading.ports == named,
        lambda reading: not named and reading.is_folded,
    ):
        if found := list(filter(qualifies, readings)):
            return found[0] if len(found) == 1 else None
    return None


def judge(rows, named):
    """What became of the file. Raises AssertionError if that is against the rules."""
    file = io.StringIO("# Hz S RI R 1\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows))
    file.name = f"a.s{named}p" if named else "a.txt"
    expected = by_the_rules(rows, named)
    is_flawless = expected and expected.conforms and named in (None, expected.ports)
    try:
        network = touchstone.load(file, warn=False)
    except touchstone.TouchstoneError:
        assert not (expected and expected.conforms), "a conforming file is refused"
        return "refused"
    assert expected, "it is read, and has no single reading"
    assert bool(network.diagnostics) != bool(is_flawless), "its flaws and findings do not agree"
    assert (network.ports, network.frequency.tolist()) == (expected.ports, expected.frequencies)
    in_file_order = network.data.transpose(0, 2, 1) if expected.ports == 2 else network.data
    numbers = [[number for row in point for number in row][1:] for point in expected.points]
    assert in_file_order.copy().view(float).reshape(len(numbers), -1).tolist() == numbers
    noise = network.noise
    found = zip(noise.frequency, noise.nf_min_db, noise.rn, strict=True) if noise else ()
    assert list(found) == [(row[0], row[1], row[4]) for row in expected.noise]
    return "read as it conforms" if is_flawless else "read with a finding"


def main():
    tally = Counter()
    for rows, named in files():
        try:
            tally[judge(rows, named)] += 1
        except AssertionError as error:
            tally["against the rules"] += 1
            print(named, rows, error, flush=True)
    print(f"{tally.total():,} files:", dict(tally))
    return int(tally["against the rules"] > 0)


if __name__ == "__main__":
    sys.exit(main())
