"""Score any Touchstone reader, in any language, on the conformance suite.

The reader prints a file's reading as JSON, as 'touchstone convert FILE - --to json' does. It exits
with 1 to refuse a file, and with 77 to skip one. The README.md that --export writes has the rest.
"""

import argparse

from ...testing import command
from ..common import UsageError

EXAMPLES = """\
touchstone conformance -- ./my-reader
touchstone conformance --version 1 --random 200 -- node reader.js {}
touchstone conformance --export suite
"""

add_arguments = command.add_arguments


def run(options: argparse.Namespace) -> int:
    try:
        return command.run(options)
    except command.Misuse as error:
        raise UsageError(str(error)) from None
