"""Plant faults one at a time, and show that the tests notice each: python -m fuzz.mutants [TEXT]"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# By file in touchstone/: the right text, and a fault in its place.
FAULTS = {
    "postpass/values.py": [
        ("elif ports == 2 and by_column:", "elif ports == 2 and not by_column:"),
        ("elif ports == 2 and by_column:", "elif by_column:"),
        ("(first / 20)", "(first / 10)"),
        ("np.pi / 360", "0.5"),
        ('matrix == "lower"', 'matrix == "upper"'),
        (
            "data[block, i, j] = data[block, j, i] = pairs",
            "data[block, i, j], data[block, j, i] = pairs, pairs.conj()",
        ),
        ("frequency[1:] <= frequency[:-1]", "frequency[1:] < frequency[:-1]"),
        ("block.start)", "0)"),
    ],
    "postpass/noise_split.py": [
        ("<= highest", "< highest"),
        ("np.fmax.accumulate(", "("),
        ("drops | above", "drops"),
        ("drops & (counts[0] == POINT_SIZE)", "drops"),
    ],
    "postpass/assemble.py": [
        ("not header and options.parameter", "options.parameter"),
        ("if normalised else stored", "if True else stored"),
        ("resistances[0], header is None", "resistances[-1], header is None"),
        ("resistances[0], header is None", "z0[0], header is None"),
        ("z0 if impedance is None else impedance", "z0"),
        ("noise.frequency[0] > highest", "noise.frequency[0] >= highest"),
    ],
    "postpass/layout.py": [
        ("if (rows.offsets[starts] == wanted).all() else None", "if True else None"),
        ("if not odd[0] or odd[1 : offsets.searchsorted(size)].any():", "if True:"),
        ("if share < 0.5:", "if False:"),
        ("(length <= room) & (length % 2 == 0)", "length <= room"),
    ],
    "postpass/keywords.py": [
        ('"Two-Port Data Order", "21_12") ==', '"Two-Port Data Order", "12_21") =='),
        ("if ports > MAX_PORTS", "if ports >= MAX_PORTS"),
        ("if markers != sorted(markers):", "if False:"),
    ],
    "postpass/options.py": [("first = lines[0]", "first = lines[-1]")],
    "model/records.py": [('format: str = "MA"', 'format: str = "RI"'), ('"kHz": 3', '"kHz": 6')],
    "model/conversions.py": [
        ("np.where(driven, values, 1 / values)", "values"),
        ("Parameter.H: [True, False]", "Parameter.H: [False, True]"),
        ('z0.conj() if waves == "power" else z0', "z0"),
        ("np.sqrt(z0.real) / (2 * np.abs(z0))", "1 / (2 * np.sqrt(z0.real))"),
        ("_WORST_CONDITION = 1e14", "_WORST_CONDITION = 1e99"),
    ],
    "model/modes.py": [
        ('"D": 2.0, "C": 0.5', '"D": 0.5, "C": 2.0'),
        ("(_HALF, -_HALF)", "(-_HALF, _HALF)"),
        ("_DUALS[parameter]", "parameter"),
    ],
    "model/noise.py": [
        ("4 * self.rn / self.z0", "4 * self.rn / 50"),
        ("(1 - step * noise", "(1 + step * noise"),
    ],
    "syntax/numbers.py": [
        ("> 1 << 53", "> 1 << 54"),
        ("np.abs(exponents) > 22", "np.abs(exponents) > 23"),
        ("in_range & (low == high)", "in_range"),
        ("mantissas < 10**18", "mantissas >= 0"),
        ("digits <= 15", "digits <= 17"),
        ("or exponents.max() > 0", "or False"),
        ("values if np.isfinite(values).all() else None", "values"),
    ],
    "syntax/transformer.py": [("self.unit or options.unit", "options.unit")],
    "text/decoding.py": [
        ('after_return = text.endswith("\\r")', "after_return = False"),
        ("            yield from held\n", ""),
    ],
    "text/commas.py": [("if comma and point:", "if False:")],
    "dialects/blocks.py": [
        ("pairs[..., :: ports + 1]", "pairs[..., :ports]"),
        ('side="right") - 1', 'side="left") - 1'),
    ],
    "writer.py": [
        ("rows, columns = columns, rows", "pass"),
        ("plan.noise.z0 if plan.noise else plan.references[0]", "plan.references[0]"),
        ("network.data[block] / plan.scale", "network.data[block] * plan.scale"),
    ],
    "output/numbers.py": [
        ('COMPUTED = "%.14g"', 'COMPUTED = "%.11g"'),
        ('EXACT = "%r"', 'EXACT = "%.16g"'),
        ("20 * np.log10", "10 * np.log10"),
    ],
    "output/plan.py": [
        ("noise and noise.renormalize(references[0])", "noise"),
        ("noise.frequency[0] > network", "noise.frequency[0] >= network"),
    ],
}


def tests_pass(folder):
    first = ["tests/test_conformance.py", "tests/test_conversions.py"]  # most faults die here
    rest = [*(f"--ignore={path}" for path in first), "--ignore=tests/test_docs.py"]
    pytest = [sys.executable, "-B", "-m", "pytest", "-x", "-p", "no:cacheprovider"]
    runs = (
        subprocess.run([*pytest, *part], cwd=folder, capture_output=True) for part in (first, rest)
    )
    return all(run.returncode == 0 for run in runs)


def main(only=""):
    killed = lived = 0
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(
            ROOT,
            Path(scratch, "copy"),
            ignore=shutil.ignore_patterns(".*", "__pycache__", "corpus"),
        )
        if not tests_pass(copy):
            sys.exit("the tests fail with no fault planted")
        for name, faults in FAULTS.items():
            path = copy / "touchstone" / name
            source = path.read_text()
            for right, wrong in (fault for fault in faults if only in name or only in fault[0]):
                if right not in source:
                    sys.exit(f"{name} no longer has {right!r}")
                path.write_text(source.replace(right, wrong, 1))
                lives = tests_pass(copy)
                killed, lived = killed + (not lives), lived + lives
                print(
                    "LIVED " if lives else "killed",
                    name,
                    repr(right),
                    "->",
                    repr(wrong),
                    flush=True,
                )
            path.write_text(source)
    print(f"{killed} killed, {lived} lived")
    return int(lived > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
