"""Coverage-guided fuzzing: python -m fuzz.atheris_target {load,fix} -max_total_time=900"""

import importlib
import pkgutil
import sys
import zlib
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["touchstone"]):
    import touchstone

    # The package imports much of itself only on first use, which would be too late.
    for module in pkgutil.walk_packages(touchstone.__path__, "touchstone."):
        if not any(part in module.name for part in ("cli", "plot", "skrf", "grammar", "__main__")):
            importlib.import_module(module.name)

from tests.conformance.run import cases

from . import laws

NAMES = ("file", "a.s1p", "a.s2p", "a.s3p")
TARGETS = {"load": laws.READING_LAWS, "fix": [laws.fix_is_sound]}
LONGEST = 800


def main(program, target, *flags):
    chosen = TARGETS[target]

    def test_one_input(data):
        # One law a run keeps the runs quick. The input chooses, so that a finding can be replayed.
        chosen[zlib.crc32(data) % len(chosen)](data, NAMES[len(data) % len(NAMES)])

    corpus = Path(__file__).with_name("corpus") / target
    corpus.mkdir(parents=True, exist_ok=True)
    for name, path in cases().items():
        (corpus / name.replace("/", "-")).write_bytes(path.read_bytes()[:LONGEST])
    # Under instrumentation the process grows by some kilobytes a run; without it, it does not.
    limits = [f"-max_len={LONGEST}", "-timeout=20", "-rss_limit_mb=8192"]
    atheris.Setup([program, *limits, *flags, str(corpus)], test_one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv)
