"""Cases for network data, mixed-mode data and noise data."""

from .parts import (
    FIRST,
    NOISY_V2,
    ONE,
    ONE_ROWS,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO,
    TWO_ROWS,
    TWO_V2,
    in_both_versions,
    line_of,
    noise,
    noise_rows,
    numbered,
    numbered_rows,
    reading,
    refusal,
    scaled,
    version_2,
)

IN_OHMS = noise(rn=(0.2, 0.3))


def layout_in_version_1():
    yield "two-port.s2p", "two-port-order", PLAIN, reading(TWO)
    expected = reading([[[0, 0], [1, 0]]], frequency=[1e9])
    yield "isolator.s2p", "two-port-order", "#\n1 0 0 1 0 0 0 0 0\n", expected
    for ports, clause in (
        (1, "one-line"),
        (3, "row-a-line"),
        (4, "row-a-line"),
        (5, "row-starts-line"),
        (6, "row-starts-line"),
        (7, "row-starts-line"),
        (8, "four-pairs"),
        (9, "four-pairs"),
    ):
        yield f"ports.s{ports}p", clause, OPTIONS + numbered_rows(ports), reading(numbered(ports))
    text = OPTIONS + numbered_rows(4).replace("\n  ", "\n")
    yield "rows-not-indented.s4p", "frequency-first", text, reading(numbered(4))
    expected = reading(ONE, frequency=[1e9, 1000000001])
    rows = ONE_ROWS.replace("2 ", "1.000000001 ")
    yield from in_both_versions("one-hertz-apart", "rising", OPTIONS, rows, expected)

    four = (OPTIONS + numbered_rows(4)).splitlines(keepends=True)
    five = OPTIONS + numbered_rows(5)
    for name, clause, text, line in (
        ("short.s1p", "one-line", OPTIONS + "1 0.5 0\n2 0.5\n3 0.5 0\n", 3),
        ("long.s1p", "one-line", OPTIONS + "1 0.5 0\n2 0.5 0 0\n3 0.5 0\n", 3),
        ("short.s2p", "one-line", PLAIN.replace(" -0.4", ""), 2),
        ("long.s2p", "one-line", PLAIN.replace("-0.8", "-0.8 1"), 3),
        ("long-no-name.txt", "one-line", PLAIN.replace("-0.8", "-0.8 1"), 3),
        ("pair-lost.s2p", "one-line", PLAIN.replace(" 0.24 -0.8", ""), 3),
        ("cut-after-five.s2p", "one-line", PLAIN + "3 0.1 0.2 0.3 0.4", 4),
        ("points-share-line.s1p", "frequency-first", OPTIONS + "0 0 0\n1 0.5 0 2 0.5 0\n", 3),
        ("short-row.s3p", "row-a-line", OPTIONS + numbered_rows(3).replace("2.02 2 ", ""), 6),
        ("short-row.s4p", "row-a-line", "".join(four).replace("3.02 2 ", "3.02 "), 8),
        ("long-row.s4p", "row-a-line", "".join(four).replace("2.02 1 ", "2.02 1 0 "), 3),
        ("row-lost.s4p", "row-a-line", "".join(four[:2] + four[3:]), 4),
        ("last-row-lost.s4p", "row-a-line", "".join(four[:-1]), 8),
        ("only-point-short.s4p", "row-a-line", "".join(four[:5]).replace("2.02 1 ", "2.02 "), 3),
        ("last-line-lost.s5p", "row-starts-line", five.replace("  5.05 2\n", ""), 20),
        ("half-a-pair.s5p", "row-starts-line", five.replace("2.05 2", "2.05"), 15),
    ):
        yield name, clause, text, refusal("record-length", line)


def layout_in_version_2():
    for name, ports, rows, data in (
        ("one-number-a-line", 2, TWO_ROWS.replace(" ", "\n"), TWO),
        ("inside-pairs", 2, TWO_ROWS.replace(" -", "\n-"), TWO),
        ("five-and-four", 2, TWO_ROWS.replace(" 0.01", "\n0.01"), TWO),
        ("frequency-alone", 1, "1\n0.5 -0.25\n2\n0.75 0.125\n", ONE),
        ("each-point-its-own-way", 2, FIRST + SECOND.replace(" ", "\n", 2), TWO),
        ("rows-run-on", 3, numbered_rows(3, 4, rows_apart=False), numbered(3)),
        ("a-line-a-row", 6, numbered_rows(6, 6), numbered(6)),
        ("a-line-a-point", 5, numbered_rows(5, 25, rows_apart=False), numbered(5)),
    ):
        yield f"{name}.ts", "free-wrapping", version_2(ports, rows), reading(data)
    yield "four-ports.ts", "point-size", version_2(4, numbered_rows(4)), reading(numbered(4))
    text = version_2(3, numbered_rows(3, 9, rows_apart=False))
    yield "full-by-default.ts", "matrix-default", text, reading(numbered(3))
    full, lower = (numbered_rows(3, 9, each, rows_apart=False) for each in ("full", "lower"))
    for name, clause, text, line in (
        ("short", "point-size", TWO_V2.replace(" -0.4", ""), 7),
        ("long", "point-size", TWO_V2.replace("-0.8", "-0.8 1"), 8),
        ("last-number-lost", "point-size", version_2(2, TWO_ROWS.replace(" ", "\n")[:-5]), 16),
        ("points-share-line", "frequency-first", version_2(1, ONE_ROWS.replace("\n", " ", 1)), 6),
        ("frequency-ends-line", "frequency-first", version_2(1, "1 0.5 0 2\n0.5 0\n"), 6),
        ("triangle-undeclared", "matrix-default", version_2(3, lower), 6),
        ("full-as-lower", "point-size", version_2(3, full, "[Matrix Format] Lower\n"), 7),
        ("full-as-upper", "point-size", version_2(2, TWO_ROWS, "[Matrix Format] Upper\n"), 8),
    ):
        yield f"{name}.ts", clause, text, refusal("record-length", line)


def triangles():
    for matrix in ("lower", "upper"):
        header = f"[Matrix Format] {matrix.title()}\n"
        for ports in (1, 3, 4, 6):
            text = version_2(ports, numbered_rows(ports, matrix=matrix), header)
            yield f"{matrix}-{ports}.ts", "triangles", text, reading(numbered(ports, True))
        text = version_2(3, numbered_rows(3, 9, matrix, rows_apart=False), header)
        yield f"{matrix}-on-one-line.ts", "triangles", text, reading(numbered(3, True))
        rows, data = numbered_rows(2, matrix=matrix), numbered(2, True)
        for order in ("21_12", "12_21"):
            text = version_2(2, rows, header, order=order)
            yield f"{matrix}-2-{order}.ts", "two-port-triangle", text, reading(data)
        text = version_2(2, rows, header, noise=noise_rows())
        yield f"{matrix}-noise.ts", "matrix-and-noise", text, reading(data, noise=IN_OHMS)
        modes = ["D1,2", "C1,2", "S3"]
        header += f"[Mixed-Mode Order] {' '.join(modes)}\n"
        text = version_2(3, numbered_rows(3, matrix=matrix), header)
        expected = reading(numbered(3, True), z0=[100, 25, 50], mixed_mode=modes)
        yield f"{matrix}-mixed-mode.ts", "mode-triangles", text, expected


def _mixed(order, ports=3, more="", options=OPTIONS):
    header = f"[Mixed-Mode Order] {order}\n{more}"
    return version_2(ports, numbered_rows(ports), header, options, order="12_21")


def mixed_mode():
    for name, clause, order, more, z0 in (
        ("pair-and-single", "descriptor", "D1,2 C1,2 S3", "", [100, 25, 50]),
        ("small-letters", "case", "d1,2 c1,2 s3", "", [100, 25, 50]),
        ("on-next-line", "descriptor-lines", "\nD1,2 C1,2 S3", "", [100, 25, 50]),
        ("one-a-line", "descriptor-lines", "D1,2\nC1,2\n\nS3", "", [100, 25, 50]),
        ("single-between", "mode-rows", "D1,2 S3 C1,2", "", [100, 50, 25]),
        ("common-first", "mode-rows", "C2,3 D2,3 S1", "", [25, 100, 50]),
        ("singles-reordered", "mode-rows", "S3 S1 S2", "[Reference] 10 20 30\n", [30, 10, 20]),
        ("minus-side-first", "both-modes", "D2,1 C2,1", "", [100, 25]),
        ("ports-apart", "port-once", "D1,3 D2,4 C1,3 C2,4", "", [100, 100, 25, 25]),
        ("one-port", "descriptor-count", "S1", "", [50]),
        (
            "own-references",
            "pair-reference",
            "C1,3 S2 D1,3",
            "[Reference] 40 60 40\n",
            [20, 60, 80],
        ),
        (
            "two-pairs",
            "pair-reference",
            "D1,2 D3,4 C1,2 C3,4",
            "[Reference] 50 50 10 10\n",
            [100, 20, 25, 5],
        ),
        (
            "two-digit-port",
            "descriptor",
            "D1,10 C1,10 S2 S3 S4 S5 S6 S7 S8 S9",
            "",
            [100, 25, *[50] * 8],
        ),
    ):
        expected = reading(numbered(len(z0)), z0=z0, mixed_mode=order.upper().split())
        yield f"{name}.ts", clause, _mixed(order, len(z0), more), expected
    for letter in "YZ":
        text = _mixed("D1,2 C1,2", 2, options=f"# {letter} RI R 20\n")
        expected = reading(numbered(2), parameter=letter, z0=[40, 10], mixed_mode=["D1,2", "C1,2"])
        yield f"{letter.lower()}.ts", "mode-parameters", text, expected
    for letter in "HG":
        text = _mixed("D1,2 C1,2", 2, options=f"# {letter} RI\n")
        yield f"{letter.lower()}.ts", "mode-parameters", text, refusal("bad-mixed-mode", 6)
    for name, clause, order in (
        ("no-partner", "both-modes", "D1,2 C1,3 S3"),
        ("two-differentials", "both-modes", "D1,2 D2,1 S3"),
        ("two-commons", "both-modes", "C1,2 C2,1 S3"),
        ("differential-alone", "both-modes", "D1,2 S2 S3"),
        ("none", "descriptor-count", ""),
        ("too-few", "descriptor-count", "D1,2 C1,2"),
        ("too-many", "descriptor-count", "D1,2 C1,2 S3 S4"),
        ("no-such-port", "descriptor-count", "D1,2 C1,2 S4"),
        ("port-in-pair-and-alone", "port-once", "D1,2 C1,2 S2"),
        ("single-twice", "port-once", "S1 S1 S3"),
        ("common-twice", "port-once", "D1,2 C1,2 C2,1"),
        ("pair-of-one", "port-once", "D1,1 C1,1 S3"),
        ("port-zero", "descriptor", "D1,2 C1,2 S0"),
        ("unequal-references", "pair-reference", "D1,2 C1,2 S3\n[Reference] 50 75 50"),
    ):
        yield f"{name}.ts", clause, _mixed(order), refusal("bad-mixed-mode", 5)
    for name, clause, order in (
        ("space-after-letter", "descriptor", "D 1,2 C1,2 S3"),
        ("letter-alone", "descriptor", "D1,2 C1,2 S"),
        ("integer-alone", "descriptor", "D1,2 C1,2 3"),
        ("two-commas", "descriptor", "D1,,2 C1,2 S3"),
        ("pair-with-one-port", "descriptor", "D1 C1,2 S3"),
        ("single-with-two-ports", "descriptor", "D1,2 C1,2 S3,1"),
        ("unknown-letter", "descriptor", "D1,2 X1,2 S3"),
        ("touching", "descriptor-lines", "D1,2C1,2 S3"),
    ):
        yield f"{name}.ts", clause, _mixed(order), refusal("bad-keyword", 5)
    text = version_2(2, TWO_ROWS, "D1,2 C1,2\n")
    yield "no-keyword.ts", "descriptor-lines", text, refusal("stray-text", 6)


def _noisy(name, clause, line, rows, noise_text, data, ohms=50, **expected):
    """In both versions. Rn is stored as 0.2 and 0.3, which version 1 has divided by R."""
    start, stop = expected.pop("noise_at", (1e9, 1.5e9))
    for extension, text, factor in (
        ("s2p", line + rows + noise_text, ohms),
        ("ts", version_2(2, rows, options=line, noise=noise_text), 1),
    ):
        values = noise(start, stop, ohms, rn=(0.2 * factor, 0.3 * factor))
        yield f"{name}.{extension}", clause, text, reading(data, z0=ohms, noise=values, **expected)


def noise_data():
    for name, clause, text, start, stop in (
        ("drops", "noise-last", noise_rows(), 1e9, 1.5e9),
        ("starts-at-highest", "noise-start", noise_rows(2, 3), 2e9, 3e9),
        ("below-sweep", "noise-start", noise_rows(0.25, 0.5), 0.25e9, 0.5e9),
        ("rises-past-sweep", "noise-rising", noise_rows(1.5, 40), 1.5e9, 40e9),
        ("number-forms", "noise-row", "1e0 .8 4E-1 +30 .2\n1.5\t9e-1 .3 -6e1 .3\n", 1e9, 1.5e9),
    ):
        yield from _noisy(name, clause, OPTIONS, TWO_ROWS, text, TWO, noise_at=(start, stop))
    sweep = {"frequency": [1e6, 2e6], "noise_at": (1e6, 1.5e6)}
    yield from _noisy("megahertz", "noise-unit", "# MHz RI\n", TWO_ROWS, noise_rows(), TWO, **sweep)
    yield from _noisy("at-75-ohm", "rn", "# RI R 75\n", TWO_ROWS, noise_rows(), TWO, 75)
    rows, data = "1 0 0 20 0 -20 0 0 0\n2 0 0 20 0 -20 0 0 0\n", [[[1, 0.1], [10, 1]]] * 2
    yield from _noisy("db", "gamma-opt", "# DB\n", rows, noise_rows(), data)
    line = "# H RI R 1\n"
    yield from _noisy(
        "with-h", "noise-two-port", line, TWO_ROWS, noise_rows(), TWO, 1, parameter="H"
    )

    text = "# GHz Z RI R 50\n" + TWO_ROWS + noise_rows()
    expected = reading(scaled(TWO, [[50, 50]] * 2), parameter="Z", noise=noise())
    yield "with-z.s2p", "noise-two-port", text, expected
    single = {key: value[:1] if key != "z0" else value for key, value in noise(2e9).items()}
    yield "one-row.s2p", "noise-start", PLAIN + "2 0.8 0.4 30 0.2\n", reading(TWO, noise=single)
    expected = reading(TWO[:1], frequency=[1e9], noise=noise())
    yield "one-point.s2p", "noise-start", OPTIONS + FIRST + noise_rows(), expected
    text = OPTIONS + FIRST + "! NOISE PARAMETERS\n" + SECOND
    yield "announced-only.s2p", "noise-start", text, reading(TWO)
    expected = reading(TWO, z0=[75, 25], noise=noise(z0=75, rn=(15, 22.5)))
    yield "per-port.s2p", "rn", "# GHz S RI R 75 25\n" + TWO_ROWS + noise_rows(), expected
    for ohms, line in ((50, "# RI\n"), (75, "# RI R 75\n")):
        text = version_2(2, TWO_ROWS, "[Reference] 25 100\n", line, noise=noise_rows())
        expected = reading(TWO, z0=[25, 100], noise={**IN_OHMS, "z0": ohms})
        yield f"reference-and-r-{ohms}.ts", "noise-reference", text, expected


def noise_faults():
    for name, rows in (
        ("short-row", noise_rows()[:-5] + "\n"),
        ("long-row", noise_rows()[:-1] + " 1\n"),
    ):
        yield f"{name}.s2p", "noise-row", PLAIN + rows, refusal("noise-row-length", 5)
        text = version_2(2, TWO_ROWS, noise=rows)
        yield f"{name}.ts", "noise-row", text, refusal("noise-row-length", 12)
    text = version_2(2, TWO_ROWS, noise=noise_rows().replace("\n", " ", 1))
    yield "rows-share-line.ts", "noise-row", text, refusal("noise-row-length", 11)
    text = version_2(2, TWO_ROWS, noise=noise_rows().replace(" -60", "\n-60"))
    yield "row-wrapped.ts", "noise-row", text, refusal("noise-row-length", 12)
    text = PLAIN + "3 0.4 30 0.2\n1.5 0.9 0.3 -60 0.3\n"
    yield "first-row-short.s2p", "noise-row", text, refusal("record-length", 4)
    text = PLAIN + noise_rows() + SECOND + SECOND
    yield "network-after.s2p", "noise-last", text, refusal("network-after-noise", 6)
    section = "[Noise Data]\n" + noise_rows()
    text = NOISY_V2.replace(section, "").replace("[Net", section + "[Net")
    yield "above-network.ts", "noise-last", text, refusal("misplaced-keyword", 7)
    for ports in (1, 3):
        rows, row = numbered_rows(ports), "1 0.8 0.4 30 0.2\n"
        text = OPTIONS + rows + row
        yield (
            f"ports.s{ports}p",
            "noise-two-port",
            text,
            refusal("record-length", line_of(text, row)),
        )
        text = version_2(ports, rows, noise=noise_rows())
        expected = refusal("noise-not-two-port", line_of(text, "[Noise Data]"))
        yield f"ports-{ports}.ts", "noise-two-port", text, expected
    text = "# GHz S RI R (50+5j)\n" + TWO_ROWS + noise_rows()
    yield "complex-r.s2p", "resistance", text, refusal("bad-reference", 1)


TOPICS = (layout_in_version_1, layout_in_version_2, triangles, mixed_mode, noise_data, noise_faults)
