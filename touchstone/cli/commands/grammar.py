"""Print the Lark grammar."""

import argparse
import sys

from ...syntax.lark_parser import grammar_path

EXAMPLES = """\
touchstone grammar > touchstone.lark
touchstone grammar --tolerant > tolerant.lark
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--tolerant",
        action="store_true",
        help="the grammar of imperfect files, which needs touchstone.lark beside it",
    )
    which.add_argument(
        "--headings", action="store_true", help="the grammar of a table's column headings"
    )


def run(options: argparse.Namespace) -> int:
    path = grammar_path(tolerant=options.tolerant, headings=options.headings)
    sys.stdout.write(path.read_text(encoding="utf-8"))
    return 0
