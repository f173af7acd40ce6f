"""Cases for the option line."""

from .parts import (
    FIRST,
    ONE,
    ONE_ROWS,
    OPTIONS,
    SECOND,
    TWO,
    TWO_ROWS,
    TWO_V2,
    in_both_versions,
    numbered,
    numbered_rows,
    polar,
    reading,
    refusal,
    scaled,
    version_2,
)

AS_MA = [[[polar(0.5, -0.25)]], [[polar(0.75, 0.125)]]]


def options():
    for unit, power in {"Hz": 0, "kHz": 3, "MHz": 6, "GHz": 9}.items():
        expected = reading(ONE, frequency=[10**power, 2 * 10**power])
        yield from in_both_versions(
            unit.lower(), "unit", f"# {unit} S RI R 50\n", ONE_ROWS, expected
        )
    in_mega = reading(ONE, frequency=[1e6, 2e6], z0=75)
    for name, clause, line, expected in (
        ("mhz-is-mega", "case", "# mhz s rI r 75", in_mega),
        ("reversed", "option-order", "# R 75 RI S MHz", in_mega),
        ("r-in-the-middle", "option-order", "# S R 75 MHz RI", in_mega),
        ("tabs", "option-spaces", "#\tMHz\t\tS   RI \tR\t75", in_mega),
        ("one-of-each", "one-of-each", "# MHz S RI R 75", in_mega),
        ("bare", "defaults", "#", reading(AS_MA)),
        ("no-unit", "defaults", "# S RI R 75", reading(ONE, z0=75)),
        ("no-parameter", "defaults", "# MHz RI R 75", in_mega),
        ("no-format", "defaults", "# GHz S R 75", reading(AS_MA, z0=75)),
        ("no-r", "defaults", "# GHz S RI", reading(ONE)),
        ("item-in-comment", "options-required", "# RI ! MHz R 75", reading(ONE)),
        ("decimal-r", "resistance", "# RI R 75.5", reading(ONE, z0=75.5)),
        ("small-r", "resistance", "# RI R 0.01", reading(ONE, z0=0.01)),
        ("scientific-r", "resistance", "# RI R 1e2", reading(ONE, z0=100)),
    ):
        yield from in_both_versions(name, clause, f"{line}\n", ONE_ROWS, expected)
    for name, clause, line, code in (
        ("time-unit", "unit", "# Sec S RI", "bad-option"),
        ("power-sweep", "unit", "# dBm S dB R 50", "bad-option"),
        ("unknown-parameter", "parameter", "# GHz T RI R 50", "bad-option"),
        ("unknown-format", "format", "# GHz S XY R 50", "bad-option"),
        ("items-touch", "option-spaces", "# GHz SRI", "bad-option"),
        ("number-without-r", "resistance", "# GHz 50 S RI", "bad-option"),
        ("comma-in-r", "resistance", "# GHz S RI R 50,75", "ambiguous-comma"),
        ("zero-r", "resistance", "# GHz S RI R 0", "bad-reference"),
        ("negative-r", "resistance", "# GHz S RI R -50", "bad-reference"),
        ("bare-r", "resistance", "# GHz S RI R", "bad-reference"),
        ("two-units", "one-of-each", "# GHz MHz", "conflicting-options"),
        ("two-parameters", "one-of-each", "# S Z", "conflicting-options"),
        ("two-formats", "one-of-each", "# RI DB", "conflicting-options"),
        ("two-r", "one-of-each", "# R 50 S R 75", "conflicting-options"),
    ):
        yield from in_both_versions(name, clause, f"{line}\n", ONE_ROWS, refusal(code, 1))
    yield (
        "on-two-lines.s1p",
        "option-spaces",
        "# GHz S\nRI R 50\n" + ONE_ROWS,
        refusal("stray-text", 2),
    )


def option_place():
    yield "under-comments.s1p", "options-first", "! a\n\n" + OPTIONS + ONE_ROWS, reading(ONE)
    for name, text, code, line in (
        ("amid-data.s2p", FIRST + "# MHz\n" + SECOND, "late-option-line", 2),
        ("below-data.s2p", TWO_ROWS + "# MHz\n", "late-option-line", 3),
        ("heading-alone.s1p", "Freq S11 Phase\n" + ONE_ROWS, "heading-without-options", 1),
        ("heading-and-units.s1p", "Freq S11\nGHz dB\n" + ONE_ROWS, "stray-text", 1),
    ):
        clause = "options-first" if code == "late-option-line" else "options-required"
        yield name, clause, text, refusal(code, line)
    text = OPTIONS + "Freq Re Im\n" + ONE_ROWS
    yield "heading-below-options.s1p", "comments", text, refusal("stray-text", 2)
    yield (
        "second.ts",
        "options-second",
        TWO_V2.replace(OPTIONS, f"! a\n{OPTIONS}! b\n"),
        reading(TWO),
    )
    text = TWO_V2.replace(OPTIONS, "").replace(SECOND, OPTIONS + SECOND)
    yield "amid-data.ts", "options-second", text, refusal("late-option-line", 7)
    differs = reading(TWO, codes=["option-line-differs"])
    for name, line, expected in (
        ("repeated", OPTIONS, reading(TWO)),
        ("repeated-differs", "# kHz Z DB R 1\n", differs),
    ):
        yield from in_both_versions(
            name, "later-options", OPTIONS, FIRST + line + SECOND, expected, 2
        )
    yield "two-in-a-row.s2p", "later-options", OPTIONS + "# MHz\n" + TWO_ROWS, differs
    yield "repeated-among-keywords.ts", "later-options", version_2(2, TWO_ROWS, "# MHz\n"), differs


def resistances():
    for ohms in ([50, 75], [0.01, 75, 50], [10, 20, 30, 40, 50]):
        ports = len(ohms)
        rows, data = (TWO_ROWS, TWO) if ports == 2 else (numbered_rows(ports), numbered(ports))
        text = f"# GHz S RI R {' '.join(map(str, ohms))}\n{rows}"
        yield f"each-port.s{ports}p", "r-for-each-port", text, reading(data, z0=ohms, version="1.1")
    yield (
        "list-last.s2p",
        "r-list-last",
        "# RI S GHz R 50 75\n" + TWO_ROWS,
        reading(TWO, z0=[50, 75]),
    )
    for name, line, ports, clause, code in (
        ("two-for-one", "R 50 60", 1, "r-for-each-port", "reference-count"),
        ("two-for-three", "R 50 60", 3, "r-for-each-port", "reference-count"),
        ("four-for-three", "R 50 60 70 80", 3, "r-for-each-port", "reference-count"),
        ("zero-in-list", "R 50 0 70", 3, "resistance", "bad-reference"),
        ("negative-in-list", "R 50 60 -70", 3, "resistance", "bad-reference"),
    ):
        yield f"{name}.s{ports}p", clause, f"# {line}\n{numbered_rows(ports)}", refusal(code, 1)
    text = version_2(3, numbered_rows(3), options="# RI R 75\n")
    yield "one-for-all.ts", "one-r", text, reading(numbered(3), z0=75)
    yield "two-for-three.ts", "one-r", text.replace("75", "75 60"), refusal("reference-count", 2)


def parameters():
    # With R 1, normalising changes nothing, so these hold whatever its formula.
    values = [[1j, -0.1], [10, -0.01j]]
    for format, pairs in {
        "RI": "0 1 10 0 -0.1 0 0 -0.01",
        "MA": "1 90 10 0 0.1 180 0.01 -90",
        "DB": "0 90 20 0 -20 180 -40 -90",
    }.items():
        for letter in "SYZHG":
            name, line = f"{letter}-{format}".lower(), f"# GHz {letter} {format} R 1\n"
            clause = "parameter" if format == "RI" else "format"
            expected = reading([values] * 2, parameter=letter, z0=1)
            yield from in_both_versions(name, clause, line, f"1 {pairs}\n2 {pairs}\n", expected, 2)
    for name, line, rows, data, ohms in (
        ("z-at-75.s1p", "# Z RI R 75", ONE_ROWS, scaled(ONE, [[75]]), 75),
        ("z-default-r.s2p", "# Z RI", TWO_ROWS, scaled(TWO, [[50] * 2] * 2), 50),
        ("z-in-db.s1p", "# Z DB R 75", "1 20 90\n2 -20 180\n", [[[750j]], [[-7.5]]], 75),
        ("z.s3p", "# Z RI R 4", numbered_rows(3), scaled(numbered(3), [[4] * 3] * 3), 4),
    ):
        yield name, "normalised", f"{line}\n{rows}", reading(data, parameter="Z", z0=ohms)
    # What is stored has no unit: ohms are divided by R, and siemens are multiplied by it.
    for options, ohms in (("R 8", 8), ("", 50)):
        for letter, factors in {
            "Y": [[1 / ohms, 1 / ohms], [1 / ohms, 1 / ohms]],
            "H": [[ohms, 1], [1, 1 / ohms]],
            "G": [[1 / ohms, 1], [1, ohms]],
        }.items():
            name = f"{letter.lower()}-{f'at-{ohms}' if options else 'default-r'}.s2p"
            expected = reading(scaled(TWO, factors), parameter=letter, z0=ohms)
            yield name, "normalised", f"# {letter} RI {options}\n{TWO_ROWS}", expected
    expected = reading(scaled(numbered(3), [[0.25] * 3] * 3), parameter="Y", z0=4)
    yield "y.s3p", "normalised", "# GHz Y RI R 4\n" + numbered_rows(3), expected
    for letter in "YZHG":
        line = f"# GHz {letter} RI R 75\n"
        for name, header, z0 in (("r", "", 75), ("reference", "[Reference] 20 80\n", [20, 80])):
            text, expected = (
                version_2(2, TWO_ROWS, header, line),
                reading(TWO, parameter=letter, z0=z0),
            )
            yield f"{letter.lower()}-despite-{name}.ts", "not-normalised", text, expected
    for letter in "HG":
        name, line = f"{letter.lower()}-ports", f"# GHz {letter} RI R 1\n"
        yield f"{name}-2.s2p", "hybrid", line + TWO_ROWS, reading(TWO, parameter=letter, z0=1)
        for ports in (1, 3):
            rows, expected = numbered_rows(ports), refusal("hybrid-ports", 1)
            yield from in_both_versions(f"{name}-{ports}", "hybrid", line, rows, expected, ports)


TOPICS = (options, option_place, resistances, parameters)
