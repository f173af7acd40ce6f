"""Older homes of names that have moved."""

from .liberties import LIBERTIES, any_files, files, lines_of, plain_text

__all__ = ["LIBERTIES", "any_files", "files", "lines_of", "plain_text"]
