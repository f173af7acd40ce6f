"""Coverage-guided fuzzing of the laws: python -m fuzz.atheris_target -max_total_time=900"""

import sys
import zlib
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["touchstone"]):
    import touchstone.checker
    import touchstone.dialects.blocks
    import touchstone.writer  # noqa: F401

from tests.conformance.run import cases

from . import laws

NAMES = ("file", "a.s1p", "a.s2p", "a.s3p")


def test_one_input(data):
    # One law a run keeps the runs quick. The input chooses, so that a finding can be replayed.
    choice = zlib.crc32(data)
    laws.LAWS[choice % len(laws.LAWS)](data, NAMES[len(data) % len(NAMES)])


if __name__ == "__main__":
    corpus = Path(__file__).with_name("corpus")
    corpus.mkdir(exist_ok=True)
    for name, path in cases().items():
        (corpus / name.replace("/", "-")).write_bytes(path.read_bytes())
    # Under instrumentation the process grows by some kilobytes a run; without it, it does not.
    limits = ["-max_len=800", "-timeout=20", "-rss_limit_mb=8192"]
    atheris.Setup([sys.argv[0], *limits, *sys.argv[1:], str(corpus)], test_one_input)
    atheris.Fuzz()
