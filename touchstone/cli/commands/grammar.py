"""Print the Lark grammar."""

import argparse
import sys

from ...syntax.lark_parser import grammar_path

EXAMPLES = """\
touchstone grammar > touchstone.lark
touchstone grammar --tolerant > tolerant.lark
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--tolerant",
        action="store_true",
        help="the grammar of imperfect files, which needs touchstone.lark beside it",
    )


def run(options: argparse.Namespace) -> int:
    sys.stdout.write(grammar_path(tolerant=options.tolerant).read_text(encoding="utf-8"))
    return 0
