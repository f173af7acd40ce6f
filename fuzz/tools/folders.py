"""Run a command in a folder of its own, and see all that it does there."""

import hashlib
import os
import re
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from hypothesis import settings
from matplotlib.figure import Figure

from .running import run


class Effect(NamedTuple):
    status: int
    output: str
    files: dict[str, bytes]  # all that are in the folder afterwards
    errors: str

    @property
    def result(self):
        """Return what the command did, without what it said about that."""
        return self.status, self.output, self.files

    @property
    def is_misuse(self):
        return self.status == 2 and bool(re.search(r"^touchstone \w+: ", self.errors, re.M))


def share(part):
    """Return the settings for a test that takes this part of the profile's examples."""
    return settings(max_examples=max(2, round(part * settings().max_examples)))


def effect_of(files, *words):
    with folder_of(files):
        status, output, errors = run(*words)
        return Effect(status, output, contents(), errors)


@contextmanager
def folder_of(files):
    """Work in a new folder that holds these files. Pictures are described, and not drawn."""
    before = os.getcwd()
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.object(Figure, "savefig", _describe),
        patch.object(os, "fsync", lambda descriptor: None),
    ):
        os.chdir(folder)
        try:
            for name, content in files.items():
                Path(name).parent.mkdir(parents=True, exist_ok=True)
                Path(name).write_bytes(content)
            yield
        finally:
            os.chdir(before)


def contents():
    return {path.as_posix(): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def _describe(figure, file, metadata=None, **options):
    lines = [metadata]
    for axes in figure.axes:
        lines += [axes.get_xscale(), axes.get_xlim(), axes.get_xlabel(), axes.get_ylabel()]
        lines += [axes.get_title(), len(axes.collections), len(axes.patches)]
        lines += [text.get_text() for text in axes.texts]
        for line in axes.lines:
            lines += [line.get_label(), hashlib.sha1(line.get_xydata().tobytes()).hexdigest()]
    file.write("\n".join(map(str, lines)).encode())
