"""Cases for the general syntax. Each is a name, a clause, the content, and a reading or refusal."""

from .parts import (
    FIRST,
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
    in_both_versions,
    noise,
    noise_rows,
    numbered,
    numbered_rows,
    reading,
    refusal,
    version_2,
)

SAMPLES = (("s2p", PLAIN), ("ts", TWO_V2))


def lines():
    for extension, text in SAMPLES:
        printable = "".join(map(chr, range(0x20, 0x7F)))
        for name, clause, content in (
            ("lower-case", "case", text.lower()),
            ("upper-case", "case", text.upper()),
            ("every-character", "characters", f"!\t{printable}\n{text}"),
            ("crlf", "line-ends", text.replace("\n", "\r\n")),
            ("cr", "line-ends", text.replace("\n", "\r")),
            ("mixed-ends", "line-ends", text.replace("50\n", "50\r").replace("4\n", "4\r\n")),
            ("empty-lines", "blank-lines", "\n" + text.replace("\n", "\n\n")),
            ("lines-of-white-space", "blank-lines", text.replace("\n", "\n \t\n")),
            ("comment-lines", "comments", "! a\n" + text.replace("\n", "\n! 1 2 3\n")),
            ("comments-touching", "comments", text.replace("\n", "!3 4 ! 5\n")),
            ("comments-empty", "comments", "!\n" + text.replace("\n", " !\n")),
            ("comment-like-options", "comments", "! # MHz Z DB R 1\n" + text),
            ("comment-ends-at-cr", "comments", text.replace("\n", " ! c\r")),
            ("comment-ends-in-backslash", "comments", text.replace("\n", " ! C:\\\n")),
        ):
            yield f"{name}.{extension}", clause, content, reading(TWO)
    rows = numbered_rows(3).replace("\n", " ! row\n\n! between\n")
    yield from in_both_versions(
        "comment-in-point", "comments", OPTIONS, rows, reading(numbered(3)), 3
    )
    for name, clause, between, code in (
        ("comment-runs-on", "comments", "! the sweep was\nstopped here\n", "stray-text"),
        ("percent-comment", "comments", "% a remark\n", "stray-text"),
        ("ctrl-z-amid-data", "characters", "\x1a\n", "stray-text"),
    ):
        expected = refusal(code, 2 + between.count("\n"))
        yield from in_both_versions(name, clause, OPTIONS, FIRST + between + SECOND, expected, 2)
    for name, word in {"arabic-digit": "\u0667", "form-feed": "0.75\x0c"}.items():
        rows = ONE_ROWS.replace("0.75", word)
        yield from in_both_versions(name, "characters", OPTIONS, rows, refusal("bad-number", 3))


def content():
    yield "one-point.s1p", "has-data", "#\n1 2 0\n", reading([[[2]]], frequency=[1e9])
    yield "empty.s2p", "has-data", "", refusal("no-data", 1)
    yield "comment-only.s2p", "has-data", "! nothing\n", refusal("no-data", 1)
    yield "header-only.s2p", "has-data", "! nothing\n" + OPTIONS, refusal("no-data", 2)
    yield "keywords-only.ts", "has-data", version_2(1, ""), refusal("no-data", 6)
    for name, clause, data in (
        ("html", "options-required", "\n<!DOCTYPE html>\n<p>Not found</p>\n"),
        ("pdf", "options-required", "%PDF-1.7\n"),
        ("zip", "characters", b"PK\x03\x04" + bytes(26)),
        ("binary", "characters", bytes(range(32)) * 4),
    ):
        yield f"{name}.s2p", clause, data, refusal("not-touchstone", 1)
    for ports, extension in ((1, "txt"), (3, "S3P"), (4, "ts"), (5, "dat"), (3, "z3p")):
        text = OPTIONS + numbered_rows(ports)
        yield f"name-{ports}.{extension}", "file-names", text, reading(numbered(ports))
    yield "name-2.txt", "file-names", PLAIN + noise_rows(), reading(TWO, noise=noise())
    misnamed = reading(numbered(4), codes=["extension-mismatch"])
    yield "name-4.s2p", "file-names", OPTIONS + numbered_rows(4), misnamed
    yield "version-2.s2p", "file-names", TWO_V2, reading(TWO)
    yield "version-2.s4p", "file-names", TWO_V2, reading(TWO, codes=["extension-mismatch"])
    expected = reading(numbered(12))
    yield from in_both_versions(
        "twelve", "any-port-count", OPTIONS, numbered_rows(12), expected, 12
    )
    # The original format stopped at 99 ports.
    rows = "1 " + "".join(f"{'0 0 ' * row}1 0\n" for row in range(100))
    text = version_2(100, rows, "[Matrix Format] Lower\n").replace("ies] 2", "ies] 1")
    identity = [[int(i == j) for j in range(100)] for i in range(100)]
    yield "hundred.ts", "any-port-count", text, reading([identity], frequency=[1e9])


def numbers():
    for name, clause, rows in (
        ("no-leading-zero", "numbers", "1 .5 -.25\n2 .75 .125\n"),
        ("plus-signs", "numbers", "+1 +0.5 -0.25\n+2 +.75 +0.125\n"),
        ("small-e", "numbers", "1e0 5e-1 -2.5e-1\n0.2e+1 7.5e-1 1.25e-1\n"),
        ("capital-e", "numbers", "1.0E+000 5.0E-001 -25E-02\n20E-1 .075E1 1.25E-001\n"),
        ("many-decimals", "precision", ONE_ROWS.replace("0.5", f"0.5{'0' * 400}1")),
        ("many-whole-digits", "precision", ONE_ROWS.replace("0.125", f"125{'0' * 40}e-43")),
        ("tabs", "value-spaces", ONE_ROWS.replace(" ", "\t")),
        ("runs-of-space", "value-spaces", ONE_ROWS.replace(" ", " \t  ").replace("\n", " \n")),
    ):
        yield from in_both_versions(name, clause, OPTIONS, rows, reading(ONE))
    expected = reading([[[3 - 4j]], [[0]]], frequency=[0, 10**11])
    rows = "0 3 -4\n100000000000 0 -0\n"
    yield from in_both_versions("integers", "numbers", "# Hz RI\n", rows, expected)
    for name, rows, values in (
        ("quarter-turns", "1 2 90\n2 1 -180\n", [[[2j]], [[-1]]]),
        ("beyond-a-turn", "1 2 630\n2 1 -540\n", [[[-2j]], [[-1]]]),
    ):
        yield from in_both_versions(name, "degrees", "# MA\n", rows, reading(values))
    for name, word in {
        "letter": "O.75",
        "two-points": "0.7.5",
        "two-signs": "+-1",
        "lone-sign": "-",
        "lone-point": ".",
        "bare-exponent": "1e",
        "exponent-alone": "e5",
        "point-in-exponent": "1e1.5",
        "underscore": "7_5",
        "hexadecimal": "0x1p1",
        "suffix": "75m",
        "fraction": "3/4",
    }.items():
        rows = ONE_ROWS.replace("0.75", word)
        yield from in_both_versions(name, "numbers", OPTIONS, rows, refusal("bad-number", 3))
    for name, options, rows, code in (
        ("infinity", "# DB\n", "1 0 0\n2 inf 0\n", "not-finite"),
        ("minus-infinity-angle", "# DB\n", "1 0 0\n2 0 -inf\n", "not-finite"),
        ("minus-infinity-ri", OPTIONS, "1 0 0\n2 -inf 0\n", "not-finite"),
        ("nan-frequency", OPTIONS, "1 0 0\nnan 0 0\n", "not-finite"),
        ("thousands", "# MHz\n", "900 1 0\n1,000 1 0\n", "ambiguous-comma"),
        ("thousands-and-points", "# MHz\n", "900 0.5 0\n1,000 0.5 0\n", "ambiguous-comma"),
        ("point-for-thousands", "# MHz\n", "900 0,5 0\n1.000 0,5 0\n", "ambiguous-comma"),
        ("millions", "# Hz\n", "900 1 0\n1,000,000 1 0\n", "bad-number"),
    ):
        yield f"{name}.s1p", "numbers", options + rows, refusal(code, 3)
    rows = "1 0.5 0\n2 0.75-0.125\n"
    yield from in_both_versions("touching", "value-spaces", OPTIONS, rows, refusal("bad-number", 3))


def keyword_syntax():
    expected = reading(TWO, noise=noise(rn=(0.2, 0.3)))
    yield "each-word-capital.ts", "keyword-spelling", NOISY_V2.title(), expected
    yield (
        "in-column-1.ts",
        "keyword-column",
        "  ! only comments are indented\n" + ONE_V2,
        reading(ONE),
    )
    yield "tab-before-argument.ts", "argument-space", NOISY_V2.replace("] ", "]\t"), expected
    yield "spaces-before-argument.ts", "argument-space", NOISY_V2.replace("] ", "]    "), expected
    for name, old, new, code, line in (
        ("misspelt", "Frequencies", "Frequences", "unknown-keyword", 4),
        ("singular", "of Frequencies", "of Frequency", "unknown-keyword", 4),
        ("unknown", "[Net", "[Sparse Mapping]\n1 2\n[Net", "unknown-keyword", 5),
        ("no-closing-bracket", "Frequencies]", "Frequencies", "unknown-keyword", 4),
        ("no-opening-bracket", "[Number of F", "Number of F", "stray-text", 4),
        ("round-brackets", "[Number of Frequencies]", "(Number of Frequencies)", "stray-text", 4),
    ):
        yield f"{name}.ts", "keyword-spelling", ONE_V2.replace(old, new), refusal(code, line)
    text = version_2(2, TWO_ROWS, "[Matrix Format]\n! Full\n")
    yield "argument-lost-in-comment.ts", "argument-space", text, refusal("bad-keyword", 6)
    text = ONE_V2.replace("1\n[Number of F", "1 [Number of F")
    yield "two-on-a-line.ts", "keyword-column", text, refusal("bad-keyword", 3)


TOPICS = (lines, content, numbers, keyword_syntax)
