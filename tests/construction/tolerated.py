"""Files that break the specification, yet have one sensible reading. Each cites what it breaks."""

import math

from .keywords import HEADER, READING, moved
from .parts import (
    FIRST,
    IMPEDANCES,
    NOISY_V2,
    ONE,
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO,
    TWO_ROWS,
    TWO_V2,
    Z0,
    noise,
    noise_rows,
    numbered,
    numbered_rows,
    polar,
    reading,
    version_2,
    with_blocks,
)


def encodings():
    rule = "characters"
    mark, wide, odd = "byte-order-mark", "wide-encoding", "non-ascii-comment"
    for name, content, codes in (
        ("utf-8-mark", ("\ufeff" + PLAIN).encode(), [mark]),
        ("utf-16-le", ("\ufeff" + PLAIN).encode("utf-16-le"), [mark, wide]),
        ("utf-16-be", ("\ufeff" + PLAIN).encode("utf-16-be"), [mark, wide]),
        ("utf-32", ("\ufeff" + PLAIN).encode("utf-32-le"), [mark, wide]),
        ("utf-16-le-no-mark", PLAIN.encode("utf-16-le"), [wide]),
        ("utf-16-be-no-mark", PLAIN.encode("utf-16-be"), [wide]),
        ("ctrl-z", PLAIN + "\x1a", ["end-padding"]),
        ("ctrl-z-touching", PLAIN.rstrip() + "\x1a\r\n", ["end-padding"]),
        ("nul-padded-comment", "! Lot 7" + "\0" * 25 + "\n" + PLAIN, [odd]),
        (
            "nuls-in-a-comment",
            PLAIN.replace("\n2 ", "\n! a" + "\0" * 40 + "3 0.2\n2 "),
            [odd, "lost-point"],
        ),
        ("nul-padding", PLAIN + "\0" * 300, ["end-padding"]),
        ("utf-16-ctrl-z", PLAIN.encode("utf-16-le") + b"\x1a", [wide, "end-padding"]),
    ):
        yield f"{name}.s2p", rule, content, reading(TWO, codes=codes)
    for name, text, encoding in (
        ("utf-8", "25 \xb0C\u2028 7 8 9", "utf-8"),
        ("cp1252", "10 \xb5A\u2026 7 8 9", "cp1252"),
        ("latin-1", "a\x81\x85 7 8 9", "latin-1"),
        ("control", "a\x0c\x00\x1b 7 8 9", "ascii"),
    ):
        content = f"! {text}\n{PLAIN}".encode(encoding)
        codes = [odd] if encoding in ("utf-8", "ascii") else [odd, "guessed-encoding"]
        yield f"comment-{name}.s2p", rule, content, reading(TWO, codes=codes, comments=[text])


def numbers():
    rule = "numbers"
    commas = TWO_ROWS.replace(".", ",")
    cells = "".join(
        ",".join(f'"{w}"' if "," in w else w for w in row.split()) + "\n"
        for row in commas.splitlines()
    )
    comma, separator, quoted = "decimal-comma", "separator", "quoted-cell"
    for name, content, codes in (
        ("unicode-minus", PLAIN.replace("-", "\u2212"), ["unicode-in-data"]),
        ("en-dash", PLAIN.replace("-", "\u2013").encode("cp1252"), ["unicode-in-data"]),
        ("no-break-space", PLAIN.replace(" ", "\xa0"), ["unicode-in-data"]),
        ("d-exponent", PLAIN.replace("2.1", "0.21D+01").replace("50", "5d1"), ["d-exponent"]),
        ("decimal-commas", "# GHz S RI R 50,0\n" + commas, [comma]),
        ("decimal-commas-semicolons", (OPTIONS + commas).replace(" ", ";"), [comma, separator]),
        ("decimal-commas-quoted", OPTIONS + cells, [comma, separator, quoted]),
        ("commas", OPTIONS + TWO_ROWS.replace(" ", ", "), [separator]),
        ("csv", (",,,\n" + PLAIN).replace(" ", ",").replace("\n", ",,\n"), [separator]),
        ("empty-column", "".join(f";{row}\n" for row in PLAIN.splitlines()), [separator]),
        ("quoted-comment", '"! lot 7, bin 2"\t\t\n' + PLAIN, [quoted]),
        (
            "quoted-cells",
            OPTIONS + "".join(f'"{row}"\n' for row in TWO_ROWS.replace(" ", '","').split()),
            [separator, quoted],
        ),
        (
            "quoted-rows",
            "".join(f'"{row}",,\n' for row in (OPTIONS + commas).splitlines()),
            [comma, separator, quoted],
        ),
    ):
        clause = {separator: "value-spaces", "unicode-in-data": "characters"}.get(codes[0], rule)
        yield f"{name}.s2p", clause, content, reading(TWO, codes=codes)
    expected = reading([[[1.25 - 2.5j]]], frequency=[1.5e9], codes=[comma, "comma-may-group"])
    yield "three-decimals.s1p", rule, "# GHz S RI R 50\n1,500 1,250 -2,500\n", expected
    expected = reading([[[100 + 180j]]], frequency=[1e9], codes=[separator])
    yield "whole-numbers.s1p", "value-spaces", "# GHz S RI R 50\n1,100,180\n", expected
    expected = reading([[[0]], [[0.1]]], codes=["minus-infinity"])
    yield (
        "minus-infinity.s1p",
        "numbers",
        "# GHz S DB R 50\n1 -Inf 45\n2 -20 0\n",
        expected,
    )
    expected = reading([ONE[0], [[complex(math.nan, 0.125)]]], codes=["not-a-number"])
    for name, word in (("nan", "NaN"), ("nan-microsoft", "-1.#IND")):
        yield (
            f"{name}.s1p",
            "numbers",
            OPTIONS + ONE_ROWS.replace("0.75", word),
            expected,
        )


def options():
    expected = reading(
        [[[polar(0.5, -0.25)]], [[polar(0.75, 0.125)]]], codes=["missing-option-line"]
    )
    yield "absent.s1p", "options-required", ONE_ROWS, expected
    yield (
        "absent.ts",
        "options-required",
        ONE_V2.replace(OPTIONS, ""),
        expected,
    )
    expected = reading(ONE, frequency=[1e6, 2e6], z0=75, codes=["lost-hash"])
    yield (
        "lost-hash.s1p",
        "options-required",
        "! c\nMHZ RI S R 75\n" + ONE_ROWS,
        expected,
    )
    yield (
        "lost-hash.ts",
        "options-required",
        ONE_V2.replace(OPTIONS, "MHz RI R 75\n"),
        expected,
    )
    rule = "options-first"
    for name, title in (
        ("title", "2-port amplifier, lot 7\n"),
        ("hash-prose", "#\n# Measured at 25 C\n#\n"),
        ("date", "2026-01-31\n"),
    ):
        yield f"{name}.s2p", rule, title + PLAIN, reading(TWO, codes=["title-line"])
    expected = reading(TWO, z0=[5, 7], codes=["title-line"])
    yield "title-one-digit-r.s2p", rule, "Amplifier\n# RI R 5 7\n" + TWO_ROWS, expected
    expected = reading(TWO, codes=["title-line", "lost-hash"])
    yield "title-and-lost-hash.s2p", rule, "Amplifier\n" + PLAIN[2:], expected
    yield "title.ts", "version-first", "Amplifier\n" + TWO_V2, reading(TWO, codes=["title-line"])
    expected = reading(TWO, z0=75, codes=["r-left-out"])
    yield "r-left-out.s2p", "resistance", "# GHz S RI 75\n" + TWO_ROWS, expected
    expected = reading(TWO, frequency=[1e12, 2e12], codes=["terahertz"])
    yield "terahertz.s2p", "unit", PLAIN.replace("GHz", "THz"), expected
    expected = reading(TWO, z0=50 - 5j, codes=["complex-reference"])
    yield "complex-r.s2p", "resistance", "# GHz S RI R (50-5j)\n" + TWO_ROWS, expected
    content = with_blocks(*IMPEDANCES, "# GHz S RI R\n")
    yield (
        "bare-r.s2p",
        "resistance",
        content,
        reading(TWO, z0=Z0, codes=["bare-r", "reference-in-comments"]),
    )
    expected = reading(TWO, z0=[50, 75], codes=["resistance-list"])
    content = version_2(2, TWO_ROWS, options="# GHz S RI R 50 75\n")
    yield "r-list-first.s2p", "r-list-last", "# R 50 75 RI\n" + TWO_ROWS, expected
    yield "r-list.ts", "one-r", content, expected


def layout():
    rule, codes = "one-line", ["line-wrapping"]
    for name, ports, rows in (
        ("one-line", 4, numbered_rows(4, 16, rows_apart=False)),
        ("long-rows", 5, numbered_rows(5, 5)),
        ("rows-run-on", 3, numbered_rows(3, 4, rows_apart=False)),
        ("short-lines", 4, numbered_rows(4, 2)),
        ("continuation-inside-pair", 6, numbered_rows(6).replace(".05 ", ".05\n")),
        ("one-number-a-line", 3, numbered_rows(3).replace(" ", "\n")),
    ):
        clause = {5: "four-pairs", 6: "row-starts-line"}.get(ports, "row-a-line")
        yield f"{name}.s{ports}p", clause, OPTIONS + rows, reading(numbered(ports), codes=codes)
    wrapped = TWO_ROWS.replace(" 0.01", "\n0.01")
    yield (
        "five-four.s2p",
        rule,
        OPTIONS + wrapped + noise_rows(),
        reading(TWO, noise=noise(), codes=codes),
    )
    rows = TWO_ROWS.replace(" 0.2 ", "\n0.2 ").replace(" 0.6 ", "\n0.6 ")
    yield (
        "four-five.s2p",
        rule,
        OPTIONS + rows + noise_rows(),
        reading(TWO, noise=noise(), codes=codes),
    )


def frequency_order():
    rule, codes = "rising", ["frequency-order"]
    falls = reading(TWO[::-1], frequency=[2e9, 1e9], codes=codes)
    yield "falls.s2p", rule, OPTIONS + SECOND + FIRST, falls
    content = OPTIONS + (SECOND + FIRST).replace(" 0.01", "\n0.01")
    yield "falls-wrapped.s2p", rule, content, {**falls, "codes": [*codes, "line-wrapping"]}
    yield (
        "repeats.s2p",
        rule,
        OPTIONS + FIRST + "1" + SECOND[1:],
        reading(TWO, frequency=[1e9, 1e9], codes=codes),
    )
    yield (
        "noise-falls.s2p",
        "noise-rising",
        PLAIN + noise_rows(2, 1),
        reading(TWO, noise=noise(2e9, 1e9), codes=codes),
    )
    single = {key: value[:1] if key != "z0" else value for key, value in noise(1.5e9).items()}
    content = OPTIONS + SECOND + FIRST + "1.5 0.8 0.4 30 0.2\n"
    yield "noise-below-highest.s2p", rule, content, {**falls, "noise": single}
    rule, codes = "noise-start", ["noise-above-sweep"]
    yield (
        "noise-above.s2p",
        rule,
        PLAIN + noise_rows(3, 4),
        reading(TWO, noise=noise(3e9, 4e9), codes=codes),
    )
    expected = reading(TWO, noise=noise(3e9, 4e9, rn=(0.2, 0.3)), codes=codes)
    yield "noise-above.ts", rule, version_2(2, TWO_ROWS, noise=noise_rows(3, 4)), expected


def keywords():
    spelling, order, ports = "keyword-spelling", "keyword-order", "[Number of Ports] 2\n"
    version, count = "[Version] 2.0\n", "[Number of Frequencies] 2\n"
    noise_count = "[Number of Noise Frequencies] 2\n[Net"
    for name, clause, old, new, code in (
        ("no-end", "end-required", "[End]\n", "", "missing-marker"),
        ("no-network-data", "data-required", "[Network Data]\n", "", "missing-marker"),
        ("indented", "keyword-column", "[Net", "  [Net", "indented-keyword"),
        ("s21-s12", "order-argument", "21_12", "S21_S12", spelling),
        ("version-2", "version-argument", "2.0", "2", spelling),
        ("two-port-order", spelling, "Data Order", "Order", spelling),
        ("underscores", spelling, "Number of Ports", "Number_of_Ports", spelling),
        ("space-inside-brackets", spelling, "[End]", "[ End ]", spelling),
        ("two-spaces", spelling, "Network Data", "Network  Data", spelling),
        ("touching", "argument-space", "] 2.0", "]2.0", spelling),
        ("ports-first", "options-second", OPTIONS + ports, ports + OPTIONS, order),
        ("options-first", "version-first", version + OPTIONS, OPTIONS + version, order),
        ("no-data-order", "order-required", HEADER["order"], "", "missing-data-order"),
        ("no-count", "points-required", count, "", "missing-count"),
        ("noise-count-alone", "noise-count-required", "[Net", noise_count, "missing-noise-data"),
    ):
        yield f"{name}.ts", clause, TWO_V2.replace(old, new), reading(TWO, codes=[code])
    for name, keyword in HEADER.items():
        content = moved(keyword, above=ports)
        yield f"{name}-above-ports.ts", f"{name}-place", content, {**READING, "codes": [order]}
    content = NOISY_V2.replace("[Number of Noise Frequencies] 2\n", "")
    yield (
        "no-noise-count.ts",
        "noise-count-required",
        content,
        reading(TWO, noise=noise(rn=(0.2, 0.3)), codes=["missing-count"]),
    )
    content = version_2(2, TWO_ROWS, "[Reference] 75\n")
    yield (
        "one-reference.ts",
        "reference-count",
        content,
        reading(TWO, z0=75, codes=["single-reference"]),
    )
    content = TWO_V2.replace("[Network Data]", "[Reference]\n30\n70")
    yield (
        "reference-then-data.ts",
        "data-required",
        content,
        reading(TWO, z0=[30, 70], codes=["missing-marker"]),
    )
    content = version_2(1, ONE_ROWS, "[Two-Port Data Order] 12_21\n")
    yield "needless-order.ts", "order-required", content, reading(ONE, codes=["needless-keyword"])


def combined():
    rule = "numbers"
    content = ("Verst\xe4rker\n" + PLAIN + noise_rows()).replace(".", ",").replace("-", "\u2212")
    codes = ["byte-order-mark", "wide-encoding", "title-line", "decimal-comma", "unicode-in-data"]
    content = ("\ufeff" + content).replace("\n", "\r\n").encode("utf-16-le")
    yield "utf-16-commas-noise.s2p", rule, content, reading(TWO, noise=noise(), codes=codes)
    content = with_blocks(*IMPEDANCES).replace(".", ",")
    yield (
        "commas-in-blocks.s2p",
        rule,
        content,
        reading(TWO, z0=Z0, codes=["decimal-comma", "reference-in-comments"]),
    )
    content = version_2(2, TWO_ROWS, "[Reference] 37.5 37.5\n[Mixed-Mode Order] D1,2 C1,2\n")
    expected = reading(TWO, z0=[75, 18.75], mixed_mode=["D1,2", "C1,2"], codes=["decimal-comma"])
    yield "commas-in-keywords.ts", rule, content.replace(".", ","), expected


TOPICS = (encodings, numbers, options, layout, frequency_order, keywords, combined)
