"""After any series of commands without --overwrite, each network and comment is still in a file."""

import re
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

import touchstone

from ..reach import must_reach, reached
from .documents import documents
from .flags import COMMANDS, some_flags
from .folders import contents, effect_of, folder_of, share
from .running import called, run

# Ways to call a command, slips among them: the shell makes `convert *.s2p` the first of these.
CALLS = {
    "convert": ["{a} {b}", "{a} {a}", "{a} {new}", "{a} --out-dir .", ". --out-dir ."],
    "merge": ["{a} {b}", "{a} {a}", "{new} {a}"],
    "fix": ["{a}", "."],
    "plot": ["{a} --output old.png --kind magnitude"],
    "diff": ["{a} {b}"],
    "table": ["{a} --at 2GHz"],
    "grammar": [""],
}
PICTURE = b"a photograph"


def _loaded(content):
    with suppress(touchstone.TouchstoneError):
        return called(touchstone.loads, content)[0]
    return None


def _is_same(one, other):
    with suppress(touchstone.TouchstoneError):
        return called(touchstone.compare, one, other)[0].same
    return False


def _missing_comments(network, text):
    """Return the comments of people, and the rows that they commented out, that a text lacks."""
    personal = [x for x in network.comments if x.startswith("Bench") or re.match("[0-9]", x)]
    return [x for x in personal if x.partition("\xb0")[0] not in text]


class Folder(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.stack, self.known = ExitStack(), set()
        self.stack.enter_context(folder_of({"old.png": PICTURE}))

    def teardown(self):
        self.stack.close()

    @initialize(first=documents(remark="Bench 1"), second=documents(remark="Bench 2"))
    def measure(self, first, second):
        """Of the second measurement, only what `convert` made of it is kept."""
        Path(f"first.{first.extension}").write_bytes(first.content)
        Path("raw").write_bytes(second.content)
        run("convert", "raw", f"second.{second.extension}", "--drop-repeats")
        Path("raw").unlink()

    @rule(data=st.data())
    def convert(self, data):
        self._run("convert", data)

    @rule(data=st.data(), command=st.sampled_from(["fix", "merge"]))
    def fix_or_merge(self, data, command):
        self._run(command, data)

    @rule(data=st.data(), command=st.sampled_from(COMMANDS))
    def any_command(self, data, command):
        self._run(command, data)

    def _run(self, command, data):
        before = contents()
        names = st.sampled_from(sorted(before.keys() - {"old.png"}))
        new = data.draw(st.sampled_from(["new.ts", "new.json", "new.csv", "new.npz"]))
        paths = {"a": data.draw(names), "b": data.draw(names), "new": new}
        words = data.draw(st.sampled_from(CALLS.get(command, ["{a}"]))).split()
        for use in data.draw(some_flags(command, without=["--overwrite", "--jobs"])):
            words += use
        run(command, *(word.format(**paths) for word in words))
        after = contents()
        reached("replaced", any(after.get(name) != content for name, content in before.items()))

    @invariant()
    def all_is_still_there(self):
        now = contents()
        assert PICTURE in now.values()
        present = {x for name, x in now.items() if not re.search(r"\.(png|svg)", name)}
        for content in self.known - present:
            lost = _loaded(content)
            assert lost, "a file that we cannot read is gone"
            assert any(each and _is_same(lost, each) for each in map(_loaded, present))
            assert not _missing_comments(lost, b"\n".join(present).decode("latin-1"))
        self.known = present


@must_reach(replaced=0.1)
def test_nothing_is_lost_from_a_folder():
    run_state_machine_as_test(Folder, settings=settings(share(0.15), stateful_step_count=6))


@pytest.mark.parametrize("call", ["convert a -", "merge - a"])
@must_reach(written=0.3)
def test_a_written_file_has_every_comment(call):
    """So a user who keeps only the result loses none."""

    @share(0.25)
    @given(
        documents("antenna", "band_pass") | documents(),
        some_flags(call.split()[0], without=["--out-dir", "--part", "--to"]),
    )
    def law(document, uses):
        flags = [word for use in uses for word in use]
        effect = effect_of({"a": document.content}, *call.split(), *flags)
        if reached("written", effect.status == 0):
            assert not _missing_comments(_loaded(document.content), effect.output)

    law()
