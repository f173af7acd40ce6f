import difflib
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from touchstone.cli.commands.fix import hunks

LINES = st.lists(st.sampled_from("abcdef"), max_size=12)


@settings(derandomize=True, database=None, deadline=None)
@given(LINES, LINES)
def test_the_hunks_turn_the_old_lines_into_the_new(old, new):
    result, taken = [], 0
    for line in hunks(old, new):
        if heading := re.match(r"@@ -(\d+)(,0)?", line):
            start = int(heading[1]) - (not heading[2])
            result, taken = result + old[taken:start], start
            continue
        if line[0] != "+":
            assert old[taken] == line[1:]
            taken += 1
        if line[0] != "-":
            result.append(line[1:])
    assert result + old[taken:] == new


def test_local_changes_look_as_they_do_in_difflib():
    old = list("abcdefghijklmnopqrstuvwxyz")
    for new in ("XabcdefgYijklmnoqrstuvwZZZz", "bcdefghXYZijklmnopqrstuvwxyzZ", ""):
        expected = list(difflib.unified_diff(old, list(new), lineterm="", n=1))[2:]
        assert list(hunks(old, list(new))) == expected
