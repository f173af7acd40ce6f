"""A unified diff in linear time. difflib's own search takes the square of the changed lines."""

from collections.abc import Iterator
from difflib import Match, SequenceMatcher


class _InStep(SequenceMatcher[str]):
    """Ends each change at the nearest pair of equal lines, which suits local mends."""

    def __init__(self, old: list[str], new: list[str]) -> None:
        super().__init__()
        self.old, self.new = old, new

    def get_matching_blocks(self) -> list[Match]:
        old, new, blocks = self.old, self.new, []
        i = j = 0
        while found := _next_equal_lines(old, new, i, j):
            i, j = found
            while i < len(old) and j < len(new) and old[i] == new[j]:
                i, j = i + 1, j + 1
            blocks.append(Match(*found, i - found[0]))
        return [*blocks, Match(len(old), len(new), 0)]


def hunks(old: list[str], new: list[str]) -> Iterator[str]:
    """Yield the lines of a unified diff, with one line of context around each change."""
    for group in _InStep(old, new).get_grouped_opcodes(1):
        first, last = group[0], group[-1]
        yield f"@@ -{_span(first[1], last[2])} +{_span(first[3], last[4])} @@"
        for tag, old_start, old_stop, new_start, new_stop in group:
            yield from ((" " if tag == "equal" else "-") + x for x in old[old_start:old_stop])
            if tag != "equal":
                yield from ("+" + line for line in new[new_start:new_stop])


def _next_equal_lines(old: list[str], new: list[str], i: int, j: int) -> tuple[int, int] | None:
    in_old: dict[str, int] = {}
    in_new: dict[str, int] = {}
    for step in range(max(len(old) - i, len(new) - j)):
        if j + step < len(new):
            in_new.setdefault(new[j + step], j + step)
        if i + step < len(old):
            in_old.setdefault(old[i + step], i + step)
            if old[i + step] in in_new:
                return i + step, in_new[old[i + step]]
        if j + step < len(new) and new[j + step] in in_old:
            return in_old[new[j + step]], j + step
    return None


def _span(start: int, stop: int) -> str:
    count = stop - start
    return str(start + 1) if count == 1 else f"{start + bool(count)},{count}"
