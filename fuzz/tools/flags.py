"""The flags of each command, taken from its own parser, and values to try for each of them."""

import argparse
import functools
from importlib import import_module
from typing import NamedTuple

from hypothesis import strategies as st

from touchstone.cli import _COMMANDS

# The laws are about commands that take a user's files, and `conformance` takes a program instead.
COMMANDS = [name for name in _COMMANDS if name != "conformance"]

# By a flag's name or metavar, or the name of its type. {b} stands for the name of a file.
VALUES = {
    "F:F": ["1GHz:2GHz", "2.1GHz:3GHz", ":9GHz"],
    "F,F": ["1.3GHz,2.2GHz", "1GHz,3GHz", "2.7GHz"],
    "F": ["1.4GHz", "2.5GHz", "0.5GHz"],
    "N": ["2", "1", "3", "1000000"],
    "X": ["0.5", "1e-12"],
    "VALUE": ["0", "0.5"],
    "LIMIT": ["db:S11 < -10", "db:S11 > -50 in 1GHz:2GHz", "1GHz:2GHz=-10", "3"],
    "OHMS": ["75", "50", "25,100"],
    "PORTS": ["2,1", "1", "1,2", "3,1"],
    "PAIRS": ["1,3 2,4", "1,4 2,3", "2,3", "1,2"],
    "ORDER": ["D1,2 C1,2", "C1,2 D1,2", "S1 D2,3 C2,3", "D1,3 D2,4 C1,3 C2,4"],
    "NAMES": ["S11", "S21", "max:db:S11", "min:db:S11"],
    "NAME": ["file", "vswr", "return_loss_db"],
    "KIND": ["db", "phase"],
    "LINE": ["# MHz S MA R 75", "# GHz S RI R 60", "# Hz S RI R 50"],
    "HEADINGS": ["f_GHz,S11_re,S11_im", "f_MHz,S11_mag,S11_deg"],
    "CODE": ["non-ascii-comment", "decimal-comma"],
    "LEVEL": ["non-ascii-comment", "note", "warning"],
    "DIR": ["here", "there"],
    "OUT": ["one.png", "other.svg"],
    "FILE": ["limits.txt", "other-limits.txt"],
    "FILE PORTS": ["{b}\t1,2", "{b}\t2,1"],  # a tab parts the words of a flag that takes two
    "encoding": ["cp1252", "utf-16"],
}


class Flag(NamedTuple):
    command: str
    name: str
    uses: tuple[tuple[str, ...], ...]  # each way to give it, as words of the command line
    takes_value: bool
    takes_list: bool  # or a band

    def __repr__(self):
        return f"{self.command} {self.name}"


@functools.cache
def parser_of(command):
    parser = argparse.ArgumentParser(add_help=False)
    import_module(f"touchstone.cli.commands.{command}").add_arguments(parser)
    return parser


@functools.cache
def flags_of(command):
    """Return a command's flags. An older name that the help hides is left to its newer one."""
    return [
        _flag(command, action)
        for action in parser_of(command)._actions
        if action.option_strings and action.help != argparse.SUPPRESS
    ]


def takes_many_paths(command):
    return any(action.nargs in ("+", "*") for action in parser_of(command)._actions)


@st.composite
def some_flags(draw, command, most=2, without=()):
    """Draw uses of a few different flags of a command."""
    flags = [flag for flag in flags_of(command) if flag.name not in without]
    chosen = draw(st.lists(st.sampled_from(flags), max_size=most, unique=True))
    return [draw(st.sampled_from(flag.uses)) for flag in chosen]


def _flag(command, action):
    name = max(action.option_strings, key=len)
    if action.nargs == 0:
        return Flag(command, name, ((name,),), takes_value=False, takes_list=False)
    values = [text for text in _candidates(action) if _parsed(action, text) is not None]
    assert len(values) > 1, f"VALUES needs two values for {command} {name}"
    takes_list = any(" " in x and "," in x for x in values) or isinstance(
        _parsed(action, values[0]), list | tuple
    )
    uses = tuple((name, *text.split("\t")) for text in values)
    return Flag(command, name, uses, takes_value=True, takes_list=takes_list)


def _candidates(action):
    """A flag of a kind that is not known yet is given every value that its type accepts."""
    if action.choices:
        return list(map(str, action.choices))
    metavar = " ".join(action.metavar) if isinstance(action.metavar, tuple) else action.metavar
    everything = [text for texts in VALUES.values() for text in texts if "\t" not in text]
    by_type = VALUES.get(getattr(action.type, "__name__", None))
    return VALUES.get(action.dest.upper()) or VALUES.get(metavar) or by_type or everything


def _parsed(action, text):
    if action.metavar == "FILE":  # the file is there only when the command runs
        return [text]
    try:
        return (action.type or str)(text)
    except (argparse.ArgumentTypeError, ValueError):
        return None
