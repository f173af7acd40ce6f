"""An argument takes effect, or the user is told that it had nothing to act on.

A repeated flag that takes a list or a band adds up, or is refused.
"""

import shlex
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from ..reach import must_reach, reached
from .circuits import BUILDERS, circuits
from .documents import Document, documents, extension_of, text_of
from .flags import COMMANDS, flags_of, some_flags, takes_many_paths
from .folders import effect_of, share
from .running import called

# These may change nothing and say nothing. But for --jobs, each must still matter to some file.
MAY_BE_SILENT = {
    "--jobs": "changes only the speed, as 'Many is each' requires",
    "--strict --max-bytes --physics --portable --fail-on": "a file may simply pass the test",
    "--encoding --no-vendor-comments --wave-definition": "says how to read what a file may hold",
    "--ignore --quiet --all-names --overwrite table:--sort": "what it asks for may be so already",
    "table:--descending": "the rows may tie",
    "diff:--tolerance": "the difference may be beyond this tolerance too",
    "--interpolate": "the sweeps may be the same already",
    "check:--option-line": "a sound file is sound under any option line",
}
SILENT = {name for names in MAY_BE_SILENT for name in names.split()}

# The usual ways to call each command. {b} differs a little from {a}, and {c} has another sweep.
CALLS = {
    "convert": ["{a} old.ts", "{a} out.csv", "{a} - --at 1.3GHz", "{a} --out-dir out"],
    "merge": ["old.ts {a} {b}", "- {a} --portable", "- --part {a} 1,2 --part {b} 1,3 --fill 0"],
    "diff": ["{a} {b}", "{a} {c}"],
    "table": ["{a} {b} --at 2GHz", "{a} --columns max:vswr", "{a} {b} --at 2GHz --sort file"],
    "plot": [
        "{a} --output old.png --kind magnitude",
        "{a} --output old.png --kind noise-circles",
        "{a} --output old.png --kind impedance",
        "{a} --output old.png --kind magnitude --traces Sdd21",
    ],
    "grammar": [""],
}


class Scene:
    """One call of a command on one file, to which flags can be added."""

    def __init__(self, command, call, document):
        self.command, self.effects = command, {}
        self.names = {name: f"{name}.{document.extension}" for name in "abc"}
        paths, *flags = call.split(" --")
        self.paths, self.flags = paths.split(), [shlex.split(f"--{flag}") for flag in flags]
        self.files = {
            **dict(zip(self.names.values(), _with_two_relatives(document.content), strict=True)),
            "old.ts": b"an earlier result",
            "old.png": b"a photograph",
            "limits.txt": b"db:S11 < -10\n",
            "other-limits.txt": b"db:S11 > -50\n",
        }

    def has(self, flag):
        return any(use[0] == flag.name for use in self.flags)

    def effect(self, *uses, in_place_of=None):
        kept = [use for use in self.flags if use[0] != in_place_of]
        words = [*self.paths, *(word for use in [*kept, *uses] for word in use)]
        words = tuple(word.format(**self.names) for word in words)
        if words not in self.effects:
            self.effects[words] = effect_of(self.files, self.command, *words)
        return self.effects[words]


def _with_two_relatives(content):
    try:
        network = called(lambda: touchstone.loads(content).sorted(drop_repeats=True))[0]
        network = called(network.renormalize, network.z0[0].real)[0]
        weaker = replace(network, data=0.9 * network.data, comments=(), diagnostics=())
        later = replace(weaker, frequency=1.01 * weaker.frequency)
        return content, text_of(weaker).encode(), text_of(later).encode()
    except touchstone.TouchstoneError:
        return content, content, content


def calls_of(command):
    return CALLS.get(command, ["{a}"])


# Every flag matters somewhere, and a second use of it never silently replaces the first.


def _built(kind, size, modes=None):
    network = BUILDERS[kind](lambda strategy: size, np.linspace(1e9, 3e9, 6))
    network = network.to_mixed_mode(modes) if modes else network
    return Document(extension_of(network), text_of(network).encode())


SHELF = [
    _built("amplifier", 4),
    Document("s1p", "! Port[1] = \xe4 \n# GHz S RI R 50\n1 0,5 0\n3 0,4 0\n".encode("cp1252")),
    Document(
        "s1p",
        b"! Port[1] = %b\n# GHz S RI R 50\n" % (b"long" * 20)
        + b"".join(b"%d .%d 0\n! Port Impedance 60 9\n" % (x, x) for x in (1, 2, 3)),
    ),
    Document("s1p", b"#\n1 .1 0\n! Port Impedance 60 0\n2 .2 0\n3 .3 0\n! Port Impedance 60 0\n"),
    _built("channel", 0.7),
    _built("channel", 0.7, "D1,2 D3,4 C1,2 C3,4"),
    Document("s1p", b"# GHz S RI R 50\n3 .3 0\n1 .1 0\n2 .2 0\n2 .2 0\n"),
    Document("csv", b"f_GHz,S21_re,S21_im\n1,0.5,0.1\n2,0.4,0.2\n3,0.3,0.1\n"),
]


@pytest.fixture(scope="module")
def scenes():
    return {
        command: [Scene(command, call, each) for each in SHELF for call in calls_of(command)]
        for command in COMMANDS
    }


def _where_it_matters(flag, scenes):
    """Return a scene, and one use of the flag that matters there or two that differ."""
    found = None, ()
    for scene in scenes:
        results = {}
        for use in flag.uses:
            effect = scene.effect(use, in_place_of=flag.name)
            if effect.is_misuse:
                continue
            for other, result in results.items():
                if result != effect.result:
                    return scene, (other, use)
            results[use] = effect.result
        if results and not scene.has(flag) and scene.effect().result not in results.values():
            found = scene, tuple(results)[:1]
            if not flag.takes_value:
                break
    return found


@pytest.mark.parametrize(
    "flag",
    [flag for command in COMMANDS for flag in flags_of(command) if flag.name != "--jobs"],
    ids=repr,
)
def test_a_flag_matters_and_a_second_use_drops_no_first(flag, scenes):
    scene, uses = _where_it_matters(flag, scenes[flag.command])
    if scene is None:
        told = [each.effect(flag.uses[0]).errors for each in scenes[flag.command][:3]]
        assert all(flag.name in text for text in told), "no file on the shelf lets it matter"
    if len(uses) < 2:
        return

    def is_the_last_alone(first, last):
        both = scene.effect(first, last, in_place_of=flag.name)
        alone = scene.effect(last, in_place_of=flag.name)
        return both.result == alone.result if flag.takes_list else both == alone

    # In one of the two orders, the last use may hold all that the first adds.
    assert not (is_the_last_alone(*uses) and is_the_last_alone(*reversed(uses)))


# Wherever a command succeeds, one more argument changes what it does or says.

NOTHING_IS_USED = ("the other arguments had nothing", "no values were compared", '"compared": 0')
EXAMPLES = {"plot": 0.02, "convert": 0.07, "merge": 0.07}


def _idle_arguments(scene, others):
    """Yield the arguments that can be added to these flags with no trace."""
    before = scene.effect(*others)
    given_already = {use[0] for use in others}
    for flag in flags_of(scene.command):
        if {flag.name, f"{flag.command}:{flag.name}"} & (SILENT | given_already) or scene.has(flag):
            continue
        # Some values may come to the same as the default, but not all can.
        if all(scene.effect(*others, use) == before for use in flag.uses):
            yield flag.name
    if takes_many_paths(scene.command) and scene.effect(*others, ["{c}"]) == before:
        yield "PATH"


@pytest.mark.parametrize("command", [each for each in COMMANDS if each != "grammar"])
@must_reach(succeeded=0.2)
def test_one_more_argument_leaves_a_trace(command):
    @share(EXAMPLES.get(command, 0.1))
    @given(documents(), st.sampled_from(calls_of(command)), some_flags(command, most=1))
    def law(document, call, others):
        scene = Scene(command, call, document)
        status = scene.effect(*others).status
        is_told = any(words in str(scene.effect(*others)) for words in NOTHING_IS_USED)
        if reached("succeeded", status == 0 or (command, status) == ("diff", 1)) and not is_told:
            assert not list(_idle_arguments(scene, others))

    law()


@share(0.05)
@given(circuits("single_ended_balun"), st.permutations(["S1", "D2,3", "C2,3"]))
def test_modes_are_selected_as_they_are_ordered(circuit, order):
    files = {"a.s3p": text_of(circuit.network).encode()}
    for modes in combinations(order, 2):
        flags = ["--mixed-mode", " ".join(order), "--select", " ".join(modes)]
        effect = effect_of(files, "convert", "a.s3p", "-", *flags)
        assert effect.status == 0, effect.errors
        assert touchstone.loads(effect.output).port_names == modes
