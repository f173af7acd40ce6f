"""Run the command line, or call the library, and keep all that the user would be told."""

import io
import warnings
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from tests.conftest import with_slashes
from touchstone.cli import main


class Outcome(NamedTuple):
    status: int
    output: str
    errors: str


def run(*arguments):
    """Run one command in this process, in the current folder."""
    output, errors = (io.TextIOWrapper(io.BytesIO(), "utf-8", newline="\n") for _ in range(2))
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, _text_of(output), _text_of(errors))


def called(function, *arguments, **keywords):
    """Return the function's result, and the messages of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(*arguments, **keywords)
    return result, [str(each.message) for each in caught]


def _text_of(stream):
    stream.flush()
    return with_slashes(stream.buffer.getvalue().decode("utf-8", "replace"))
