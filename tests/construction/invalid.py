"""Files with no single reading. Each has one fault."""

from .parts import (
    FIRST,
    IMPEDANCES,
    NOISY_V2,
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO_ROWS,
    TWO_V2,
    noise_rows,
    numbered_rows,
    version_2,
    with_blocks,
)


def cases(rule, *entries):
    for name, content, code, line in entries:
        yield name, rule, content, {"code": code, "line": line}


def content():
    yield from cases(
        "A file has network data.",
        ("empty.s2p", "", "no-data", 1),
        ("header-only.s2p", "! nothing\n" + OPTIONS, "no-data", 2),
        ("keywords-only.ts", version_2(1, ""), "no-data", 6),
    )
    yield from cases(
        "A file is Touchstone text.",
        ("html.s2p", "\n<!DOCTYPE html>\n<p>Not found</p>\n", "not-touchstone", 1),
        ("zip.s2p", b"PK\x03\x04" + bytes(26), "not-touchstone", 1),
        ("gzip.s2p", b"\x1f\x8b\x08" + bytes(7), "not-touchstone", 1),
        ("pdf.s2p", "%PDF-1.7\n", "not-touchstone", 1),
        ("binary.s2p", bytes(range(32)) * 4, "not-touchstone", 1),
        ("text-amid-data.s2p", OPTIONS + FIRST + "sweep aborted\n" + SECOND, "stray-text", 3),
        ("heading-below-options.s1p", OPTIONS + "Freq Re Im\n" + ONE_ROWS, "stray-text", 2),
        ("heading-alone.s1p", "Freq S11 Phase\n" + ONE_ROWS, "heading-without-options", 1),
        ("heading-and-units.s1p", "Freq S11\nGHz dB\n" + ONE_ROWS, "stray-text", 1),
        ("ctrl-z-amid-data.s2p", OPTIONS + FIRST + "\x1a\n" + SECOND, "stray-text", 3),
    )


def numbers():
    words = {
        "letter": "O.75",
        "two-points": "0.7.5",
        "touching": "0.7-5",
        "two-signs": "+-1",
        "lone-sign": "-",
        "lone-point": ".",
        "bare-exponent": "1e",
        "point-in-exponent": "1e1.5",
        "underscore": "7_5",
        "hexadecimal": "0x1p1",
        "suffix": "75m",
        "other-digits": "\u0667",
        "form-feed": "0.75\x0c",
    }
    rule = "A number is an integer, a decimal or scientific notation, and finite."
    for name, word in words.items():
        yield from cases(
            rule, (f"{name}.s1p", OPTIONS + ONE_ROWS.replace("0.75", word), "bad-number", 3)
        )
    yield from cases(
        rule,
        ("overflow.s1p", OPTIONS + "1 1e999 0\n", "number-overflow", 2),
        ("overflow-in-db.s1p", "# GHz S DB R 50\n1 0 0\n2 7000 0\n", "number-overflow", 3),
        ("overflow-in-hertz.s1p", OPTIONS + "1e305 0 0\n", "number-overflow", 2),
        ("overflow-by-r.s1p", "# GHz Z RI R 50\n1 1e308 0\n", "number-overflow", 2),
        ("overflow-of-rn.s2p", PLAIN + "1 1 0 0 1e308\n", "number-overflow", 4),
        ("infinity.s1p", "# GHz S DB R 50\n1 inf 0\n", "not-finite", 2),
        ("minus-infinity-angle.s1p", "# GHz S DB R 50\n1 0 -inf\n", "not-finite", 2),
        ("minus-infinity-ri.s1p", OPTIONS + "1 -inf 0\n", "not-finite", 2),
        ("nan-frequency.s1p", OPTIONS + "nan 0 0\n", "not-finite", 2),
    )
    yield from cases(
        "A comma that may group thousands has no single reading.",
        ("thousands.s1p", "# MHz S MA R 50\n900 1 0\n1,000 1 0\n", "ambiguous-comma", 3),
        (
            "thousands-and-points.s1p",
            "# MHz S MA R 50\n900 0.5 0\n1,000 0.5 0\n",
            "ambiguous-comma",
            3,
        ),
        (
            "point-for-thousands.s1p",
            "# MHz S MA R 50\n900 0,5 0\n1.000 0,5 0\n",
            "ambiguous-comma",
            3,
        ),
        ("millions.s1p", "# Hz S MA R 50\n1,000,000 1 0\n", "bad-number", 2),
    )


def options():
    for name, line, code in (
        ("unknown-item", "# GHz S XY R 50", "bad-option"),
        ("time-unit", "# Sec S RI", "bad-option"),
        ("items-touch", "# GHz SRI", "bad-option"),
        ("number-without-r", "# GHz 50 S RI", "bad-option"),
        ("power-sweep", "# dBm S dB R 50", "bad-option"),
        ("comma-in-r", "# GHz S RI R 50,75", "ambiguous-comma"),
        ("two-units", "# GHz MHz", "conflicting-options"),
        ("two-parameters", "# S Z", "conflicting-options"),
        ("two-formats", "# RI DB", "conflicting-options"),
        ("two-r", "# R 50 S R 75", "conflicting-options"),
        ("zero-r", "# GHz S RI R 0", "bad-reference"),
        ("negative-r", "# GHz S RI R -50", "bad-reference"),
        ("bare-r", "# GHz S RI R", "bad-reference"),
        ("r-count", "# GHz S RI R 50 60", "reference-count"),
        ("h-one-port", "# GHz H RI R 50", "hybrid-ports"),
        ("g-one-port", "# GHz G RI R 50", "hybrid-ports"),
    ):
        yield from cases(
            "The option line has each item at most once.",
            (f"{name}.s1p", f"{line}\n{ONE_ROWS}", code, 1),
        )
    yield from cases(
        "The option line precedes the data.",
        ("below-data.s2p", FIRST + "# MHz\n" + SECOND, "late-option-line", 2),
    )


def layout():
    four = (OPTIONS + numbered_rows(4)).splitlines(keepends=True)
    yield from cases(
        "A point has 2 n^2 + 1 numbers, and starts a line.",
        ("short.s2p", PLAIN.replace(" -0.4", ""), "record-length", 2),
        ("long.s2p", PLAIN.replace("-0.8", "-0.8 1"), "record-length", 3),
        ("long-no-name.txt", PLAIN.replace("-0.8", "-0.8 1"), "record-length", 3),
        ("cut-after-five.s2p", PLAIN + "3 0.1 0.2 0.3 0.4", "record-length", 4),
        ("short-inner-line.s4p", "".join(four).replace("3.02 2 ", "3.02 "), "record-length", 8),
        ("long-inner-line.s4p", "".join(four).replace("2.02 1 ", "2.02 1 0 "), "record-length", 3),
        ("line-lost.s4p", "".join(four[:2] + four[3:]), "record-length", 4),
        ("last-line-lost.s4p", "".join(four[:-1]), "record-length", 8),
        ("only-point-short.s4p", "".join(four[:5]).replace("2.02 1 ", "2.02 "), "record-length", 3),
        ("short.ts", TWO_V2.replace(" -0.4", ""), "record-length", 7),
        ("points-share-line.ts", version_2(1, ONE_ROWS.replace("\n", " ", 1)), "record-length", 6),
        ("number-lost.ts", version_2(2, TWO_ROWS.replace(" ", "\n")[:-5]), "record-length", 16),
    )


def noise_data():
    section = "[Noise Data]\n" + noise_rows()
    noise_first = NOISY_V2.replace(section, "").replace("[Net", section + "[Net")
    yield from cases(
        "Noise is rows of five numbers, after a two-port's network data.",
        ("network-after.s2p", PLAIN + noise_rows() + SECOND + SECOND, "network-after-noise", 6),
        ("short-row.s2p", PLAIN + noise_rows()[:-5], "noise-row-length", 5),
        ("long-row.s2p", PLAIN + noise_rows()[:-1] + " 1\n", "noise-row-length", 5),
        ("first-row-short.s2p", PLAIN + "3 0.4 30 0.2\n1.5 0.9 0.3 -60 0.3\n", "record-length", 4),
        ("one-port.s1p", OPTIONS + ONE_ROWS + "1 0.8 0.4 30 0.2\n", "record-length", 4),
        ("one-port.ts", version_2(1, ONE_ROWS, noise=noise_rows()), "noise-not-two-port", 9),
        ("broken-row.ts", NOISY_V2.replace(" -60 0.3", ""), "noise-row-length", 12),
        ("no-rows.ts", NOISY_V2.replace(noise_rows(), ""), "no-data", 10),
        (
            "count.ts",
            NOISY_V2.replace("Noise Frequencies] 2", "Noise Frequencies] 3"),
            "count-mismatch",
            6,
        ),
        ("above-network.ts", noise_first, "misplaced-keyword", 7),
        ("no-marker.ts", version_2(2, TWO_ROWS + "1 0.8 0.4 30 0.2\n"), "record-length", 9),
        ("complex-r.s2p", "# GHz S RI R (50+5j)\n" + TWO_ROWS + noise_rows(), "bad-reference", 1),
    )


def keywords():
    rule = "Version 2 has these keywords, each once, with these arguments, above the data."
    for name, old, new, code, line in (
        ("version-3", "2.0", "3.0", "unknown-version", 1),
        ("version-empty", " 2.0", "", "bad-keyword", 1),
        ("no-version", "[Version] 2.0\n", "", "missing-keyword", 2),
        ("no-ports", "[Number of Ports] 1\n", "", "missing-keyword", 1),
        ("zero-ports", "Ports] 1", "Ports] 0", "bad-keyword", 3),
        ("fractional-ports", "Ports] 1", "Ports] 1.5", "bad-keyword", 3),
        ("surplus-argument", "Ports] 1", "Ports] 1 1", "bad-keyword", 3),
        ("huge-ports", "Ports] 1", "Ports] 10001", "too-many-ports", 3),
        ("too-few-points", "ies] 2", "ies] 3", "count-mismatch", 4),
        ("too-many-points", "ies] 2", "ies] 1", "count-mismatch", 4),
        ("huge-count", "ies] 2", "ies] " + "9" * 30, "count-mismatch", 4),
        ("unknown", "[Net", "[Sparse Mapping]\n1 2\n[Net", "unknown-keyword", 5),
        ("repeated", "[Net", "[Number of Ports] 1\n[Net", "repeated-keyword", 5),
        ("matrix-format", "[Net", "[Matrix Format] Diagonal\n[Net", "bad-keyword", 5),
        ("reference-count", "[Net", "[Reference] 50\n50\n[Net", "reference-count", 5),
        ("reference-empty", "[Net", "[Reference]\n[Net", "reference-count", 5),
        ("reference-zero", "[Net", "[Reference] 0\n[Net", "bad-reference", 5),
        ("numbers-in-header", "[Net", "7 8 9\n[Net", "misplaced-data", 5),
        ("numbers-on-marker", "Data]", "Data] 0 0 0", "bad-keyword", 5),
        ("below-data", "[End]", "[Reference] 75\n[End]", "misplaced-keyword", 8),
        ("data-after-end", "[End]\n", "[End]\n3 0 0\n", "data-after-end", 9),
        ("keyword-after-end", "[End]\n", "[End]\n[End]\n", "data-after-end", 9),
        ("information-open", "[Net", "[Begin Information]\n[Net", "open-information", 5),
        ("information-unopened", "[Net", "[End Information]\n[Net", "misplaced-keyword", 5),
    ):
        yield from cases(rule, (f"{name}.ts", ONE_V2.replace(old, new), code, line))
    yield from cases(
        rule,
        ("data-order.ts", TWO_V2.replace("21_12", "11_22"), "bad-keyword", 4),
        ("in-version-1.s1p", OPTIONS + ONE_ROWS + "[End]\n", "missing-keyword", 4),
    )


def mixed_mode():
    rule = "Each port is in one S, or in one D and one C, and a pair has one R."
    for name, order in (
        ("no-partner", "D1,2 C1,3 S3"),
        ("too-few", "D1,2 C1,2"),
        ("port-twice", "D1,2 C1,2 S2"),
        ("common-twice", "D1,2 C1,2 C2,1"),
        ("no-such-port", "D1,2 C1,2 S4"),
        ("pair-of-one", "D1,1 C1,1 S3"),
        ("unequal-references", "D1,2 C1,2 S3\n[Reference] 50 75 50"),
    ):
        text = version_2(3, numbered_rows(3), f"[Mixed-Mode Order] {order}\n")
        yield from cases(rule, (f"{name}.ts", text, "bad-mixed-mode", 5))
    header = "[Mixed-Mode Order] D1,2 C1,2\n"
    yield from cases(
        rule,
        ("hybrid.ts", version_2(2, TWO_ROWS, header, "# GHz H MA R 50\n"), "bad-mixed-mode", 6),
        (
            "space-in-descriptor.ts",
            version_2(2, TWO_ROWS, header.replace("D1", "D 1")),
            "bad-keyword",
            6,
        ),
        ("no-keyword.ts", version_2(2, TWO_ROWS, "D1,2 C1,2\n"), "stray-text", 6),
    )


def vendor_impedances():
    first, second = IMPEDANCES
    code = "bad-impedance-block"
    yield from cases(
        "Impedance blocks follow every point or none.",
        ("one-missing.s2p", with_blocks(first, ""), code, 4),
        ("one-short.s2p", with_blocks(first, second[:-2]), code, 5),
        ("one-doubled.s2p", with_blocks(f"{first}\n{first}", second), code, 4),
        ("matrix-cut.s2p", with_blocks(f"{first}\n! 1 1 1 1", f"{second}\n! 1 1 1"), code, 6),
    )


TOPICS = (content, numbers, options, layout, noise_data, keywords, mixed_mode, vendor_impedances)
