"""Coverage-guided fuzzing: python -m fuzz.atheris_target {load,fix,tables} -max_total_time=900"""

import importlib
import pkgutil
import sys
import zlib
from itertools import product
from pathlib import Path

import atheris

# Tracing is most of the cost, so it is kept to the code whose branches an input can choose.
with atheris.instrument_imports(
    include=["touchstone"], exclude=["touchstone.findings", "touchstone.model", "touchstone.writer"]
):
    import touchstone

    # The package imports much of itself only on first use, which would be too late.
    for module in pkgutil.walk_packages(touchstone.__path__, "touchstone."):
        needless = ("cli", "plot", "skrf", "grammar", "testing", "freezing", "__main__")
        if not any(part in module.name for part in needless):
            importlib.import_module(module.name)

from tests.conformance.run import cases

from . import laws
from .test_tables import STYLES

NAMES = ("file", "a.s1p", "a.s2p", "a.s3p")
TARGETS = {"load": laws.READING_LAWS, "fix": [laws.fix_is_sound], "tables": [laws.table_is_sound]}
LONGEST = 800


def seeds(target):
    if target != "tables":
        return [path.read_bytes() for path in cases().values()]
    texts = []
    for (first, *headings, form), separator, letter in product(STYLES, ",;\t", "SZ"):
        names = [x.format(e=letter, a=1, b=1, u="") for x in headings if x]
        values = ["0.5+0.25i"] if form == "cell" else ["0.5", "0.25"]
        rows = [[first.format(u="GHz"), *names], ["1", *values], ["2", *values]]
        texts.append(
            "".join(separator.join(f'"{x}"' if "," in x else x for x in row) + "\n" for row in rows)
        )
    noise = touchstone.Noise([1], [1], [0.5], [10])
    ours = touchstone.Network([1, 2], [[[0.1, 0.2], [0.3, 0.4]]] * 2, noise=noise, comments=["a"])
    texts += [touchstone.dumps(ours, to=kind) for kind in ("csv", "json")]
    return [text.encode() for text in texts]


def main(program, target, *flags):
    chosen = TARGETS[target]

    def test_one_input(data):
        # One law a run keeps the runs quick. The input chooses, so that a finding can be replayed.
        chosen[zlib.crc32(data) % len(chosen)](data, NAMES[len(data) % len(NAMES)])

    corpus = Path(__file__).with_name("corpus") / target
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(target)):
        (corpus / f"seed-{number}").write_bytes(seed[:LONGEST])
    # Under instrumentation the process grows by some kilobytes a run; without it, it does not.
    limits = [f"-max_len={LONGEST}", "-timeout=20", "-rss_limit_mb=8192"]
    atheris.Setup([program, *limits, *flags, str(corpus)], test_one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv)
