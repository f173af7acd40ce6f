import gc
import gzip
import io
import os
import re
import sys
import zipfile
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import touchstone
from touchstone import Network, Noise
from touchstone.cli import main

from .construction.parts import OPTIONS, PLAIN, numbered_rows

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ROOT / "docs" / "amplifier.s2p"

os.environ["MPLBACKEND"] = "agg"  # on a desktop, matplotlib would otherwise open windows
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads would spin in every process that we start
os.environ["LANGUAGE"] = "C"  # or argparse searches the disk for a translation of each phrase

# Older releases fail on per-port references and triangles, so they are no second opinion.
# A wheel is tested without scikit-rf, which some platforms cannot install.
SKRF_VERSION = tuple(map(int, version("scikit-rf").split(".")[:2])) if find_spec("skrf") else ()
NEEDS_SKRF_READER = pytest.mark.skipif(SKRF_VERSION < (2, 3), reason="needs scikit-rf 2.3's reader")


def pytest_configure(config):
    # The tests make millions of small objects, and looking for cycles took a tenth of the time.
    gc.set_threshold(50_000)
    # The slow tests come last, so a worker that has finished takes over some of another's.
    if config.getoption("dist", None) == "load":
        config.option.dist = "worksteal"


def pytest_collection_finish():
    gc.freeze()  # the modules and the tests last to the end, so they need not be searched again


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


def with_slashes(text):
    """Spell the paths under the current folder with "/" where Windows has "\\", in JSON too."""
    if os.sep == "/":
        return text
    for path in Path().rglob("*"):
        folder = path.parent.name or "."
        pattern = rf"(?<={re.escape(folder)})\\{{1,2}}(?={re.escape(path.name)})"
        text = re.sub(pattern, "/", text)
    return text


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
        return status, *map(with_slashes, capsys.readouterr())

    return run


LOT = {
    "good.s2p": PLAIN,
    "deep/degree.S2P": "! \xb0\n" + OPTIONS + "1 0 0 0.5 0 0.5 0 0 0\n",
    "deep/cable.s2p": OPTIONS + "1 0 0 1.05 0 1.05 0 0 0\n",
    "sonnet.s10": OPTIONS + numbered_rows(10),
    "readme.txt": "prose",
    "__MACOSX/._good.s2p": "junk",
}


@pytest.fixture
def lot(cli):
    with zipfile.ZipFile("lot.zip", "w") as archive:
        archive.writestr("deep/", "")
        for name, text in LOT.items():
            archive.writestr(name, text)
        archive.writestr("packed.s2p.gz", gzip.compress(PLAIN.encode()))
        archive.extractall("lot")


SWEEP = 1e9 * np.arange(1, 6)


def line(delay, loss=0.5):
    return loss * np.exp(-2j * np.pi * SWEEP * delay)


@pytest.fixture
def rich():
    steps = np.arange(5.0)[:, None]
    noise = Noise(SWEEP[1:4], [1, 2, 3], [0.2, 0.4j, -0.6], [10, 20, 30])
    data = (line(0.2e-9) * np.arange(1, 6))[:, None, None] * [[1, 2], [3, 4]]
    return Network(SWEEP, data, z0=50 + steps * [1, 2j], noise=noise, propagation=steps * [1j, 2j])
