import io
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone.cli import main

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ROOT / "docs" / "amplifier.s2p"

# Older releases fail on per-port references and triangles, so they are no second opinion.
SKRF_VERSION = tuple(map(int, version("scikit-rf").split(".")[:2]))
NEEDS_SKRF_READER = pytest.mark.skipif(SKRF_VERSION < (2, 3), reason="needs scikit-rf 2.3's reader")


@pytest.fixture
def amplifier():
    return touchstone.load(SAMPLE)


def random_network(ports, points=3, **attributes):
    values = np.random.default_rng(ports).uniform(-0.5, 0.5, (points, ports, 2 * ports))
    return touchstone.Network(1e9 * np.arange(1, points + 1), values.view(complex), **attributes)


def named(content, name):
    """An open file with this name."""
    file = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    file.name = name
    return file


def places(text, **options):
    return [(each.code, each.line, each.column) for each in touchstone.check(text, **options)]


def assert_close(found, expected, tolerance=1e-12):
    expected = np.broadcast_to(expected, np.shape(found))
    np.testing.assert_allclose(found, expected, rtol=tolerance, atol=tolerance)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run the command in a scratch folder. Gives its status, output and error output."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
