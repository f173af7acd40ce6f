"""Cases for version 2's keywords: which there are, where, how often, and with what arguments."""

from .parts import (
    FIRST,
    ONE,
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO,
    TWO_ROWS,
    line_of,
    noise,
    noise_rows,
    numbered,
    numbered_rows,
    reading,
    refusal,
    version_2,
)

# By the word that starts the names of its clauses.
HEADER = {
    "order": "[Two-Port Data Order] 21_12\n",
    "points": "[Number of Frequencies] 2\n",
    "noise-count": "[Number of Noise Frequencies] 2\n",
    "reference": "[Reference] 40 60\n",
    "matrix": "[Matrix Format] Full\n",
    "modes": "[Mixed-Mode Order] S1 S2\n",
    "information": "[Begin Information]\n[End Information]\n",
}
VERSION, PORTS = "[Version] 2.1\n", "[Number of Ports] 2\n"
DATA, NOISE, END = "[Network Data]\n", "[Noise Data]\n", "[End]\n"
KEYWORDS = {"ports": PORTS, **HEADER, "data": DATA, "noise": NOISE, "end": END}

# A file with every keyword.
FULL = "".join(
    [VERSION, OPTIONS, PORTS, *HEADER.values(), DATA, TWO_ROWS, NOISE, noise_rows(), END]
)
READING = reading(TWO, z0=[40, 60], noise=noise(rn=(0.2, 0.3)), mixed_mode=["S1", "S2"])


def moved(keyword, above):
    return FULL.replace(keyword, "").replace(above, keyword + above)


def commented(text):
    return "".join(f"! {line}\n" for line in text.splitlines())


def keywords_in_version_1():
    for name, keyword in KEYWORDS.items():
        clause = f"{name}-in-version-1"
        yield (
            f"{name}-in-comment.s2p",
            clause,
            OPTIONS + commented(keyword) + TWO_ROWS,
            reading(TWO),
        )
        text = {"noise": PLAIN + NOISE + noise_rows(), "end": PLAIN + END}.get(name)
        text = text or OPTIONS + keyword + TWO_ROWS
        yield f"{name}.s2p", clause, text, refusal("missing-keyword", line_of(text, keyword))


def keyword_place():
    for name, keyword in HEADER.items():
        clause = f"{name}-place"
        first = FULL.replace(keyword, "").replace(PORTS, PORTS + keyword)
        if name != "order":  # which is first already
            yield f"{name}-first.ts", clause, first, READING
        if name != "information":  # which is last already
            yield f"{name}-last.ts", clause, moved(keyword, DATA), READING
        for place, above in (("amid-data", SECOND), ("below-data", END)):
            text = moved(keyword, above)
            expected = refusal("misplaced-keyword", line_of(text, keyword))
            yield f"{name}-{place}.ts", clause, text, expected
    yield "as-listed.ts", "header-order", FULL, READING
    text = FULL.replace("".join(HEADER.values()), "".join(reversed(HEADER.values())))
    yield "reversed.ts", "header-order", text, READING
    yield "comments-above-version.ts", "version-first", "! a\n\n\t\n! b\n" + FULL, READING
    yield "comment-above-ports.ts", "ports-place", FULL.replace(PORTS, "! a\n" + PORTS), READING
    yield "comments-above-data.ts", "data-required", FULL.replace(DATA, DATA + "\n! a\n"), READING
    yield (
        "comments-above-noise.ts",
        "noise-required",
        FULL.replace(NOISE, NOISE + "\n! a\n"),
        READING,
    )
    yield "comments-below-end.ts", "end-last", FULL + "\n! 3 0 0\n", READING
    yield "comment-beside-end.ts", "end-required", FULL.replace(END, "[End] ! done\n"), READING
    for name, clause, text, code, culprit in (
        ("version-below-data", "version-first", moved(VERSION, END), "misplaced-keyword", VERSION),
        ("ports-below-data", "ports-place", moved(PORTS, END), "misplaced-keyword", PORTS),
        ("point-above-marker", "data-required", moved(DATA, SECOND), "misplaced-data", FIRST),
        (
            "point-on-marker",
            "data-required",
            FULL.replace(DATA, DATA[:-1] + " "),
            "bad-keyword",
            "[Net",
        ),
        (
            "row-on-marker",
            "noise-required",
            FULL.replace(NOISE, NOISE[:-1] + " "),
            "bad-keyword",
            "[Noise D",
        ),
        ("data-after-end", "end-last", FULL + FIRST, "data-after-end", FIRST),
        ("end-twice", "end-last", FULL + END, "data-after-end", END),
        ("keyword-after-end", "end-last", FULL + HEADER["matrix"], "data-after-end", "[Matrix"),
        ("options-after-end", "end-last", FULL + OPTIONS, "data-after-end", OPTIONS),
        ("text-after-end", "end-last", FULL + "Goodbye\n", "stray-text", "Goodbye"),
        ("text-beside-end", "end-last", FULL.replace(END, "[End] now\n"), "bad-keyword", "now"),
    ):
        yield f"{name}.ts", clause, text, refusal(code, line_of(text, culprit))
    text = ONE_V2.replace("[Net", "7 8 9\n[Net")
    yield "numbers-in-header.ts", "data-required", text, refusal("misplaced-data", 5)


def keyword_count():
    for name, keyword, other in (
        ("version", VERSION, "[Version] 2.0\n"),
        ("ports", PORTS, "[Number of Ports] 1\n"),
        ("order", HEADER["order"], "[Two-Port Data Order] 12_21\n"),
        ("reference", HEADER["reference"], "[Reference] 50 50\n"),
        ("information", HEADER["information"], None),
        ("data", DATA, None),
        ("noise", NOISE, None),
    ):
        clause = f"{name}-once"
        text = FULL.replace(keyword, keyword + commented(other or keyword))
        yield f"{name}-again-in-comment.ts", clause, text, READING
        for kind, second in (("twice", keyword), ("twice-differing", other)):
            if second:
                text = FULL.replace(keyword, keyword + second)
                expected = refusal("repeated-keyword", line_of(text, second))
                yield f"{name}-{kind}.ts", clause, text, expected
    text = "! [Version] 1.0\n" + ONE_V2
    yield "version-in-comment-too.ts", "version-required", text, reading(ONE, version="2.0")
    text = ONE_V2.replace("[Version] 2.0\n", "")
    yield "no-version.ts", "version-required", text, refusal("missing-keyword", 2)
    text = version_2(3, numbered_rows(3))
    yield "three-ports.ts", "ports-required", text, reading(numbered(3))
    yield (
        "three-ports-no-order.ts",
        "order-required",
        text.replace("2.0\n", "2.1\n"),
        reading(numbered(3)),
    )
    text = ONE_V2.replace("[Number of Ports] 1\n", "")
    yield "no-ports.ts", "ports-required", text, refusal("missing-keyword", 1)
    text = version_2(1, TWO_ROWS)
    yield "fewer-ports-than-data.ts", "ports-required", text, refusal("record-length", 6)
    one_noise_row = FULL.replace("1.5 0.9 0.3 -60 0.3\n", "")
    single = {key: x[:1] if key != "z0" else x for key, x in READING["noise"].items()}
    text = one_noise_row.replace("Noise Frequencies] 2", "Noise Frequencies] 1")
    yield "counts-differ.ts", "noise-count-required", text, {**READING, "noise": single}
    yield "noise-is-not-counted.ts", "points-required", FULL.replace("2.1\n", "2.0\n"), READING
    for name in ("points", "noise-count"):
        for kind, count in (("low", "1"), ("high", "3"), ("huge", "9" * 30)):
            text = FULL.replace(HEADER[name], HEADER[name].replace("2", count))
            expected = refusal("count-mismatch", line_of(FULL, HEADER[name]))
            yield f"{name}-{kind}.ts", f"{name}-required", text, expected
    text = FULL.replace(noise_rows(), "")
    yield "no-noise-rows.ts", "noise-required", text, refusal("no-data", line_of(text, NOISE))
    text = version_2(2, TWO_ROWS + "1 0.8 0.4 30 0.2\n")
    yield "no-noise-marker.ts", "noise-required", text, refusal("record-length", 9)
    block = "[Begin Information] ! a\n\n! b\n[End Information] ! c\n"
    yield "information.ts", "information-closed", version_2(1, ONE_ROWS, block), reading(ONE)
    for name, block, code in (
        ("open", "[Begin Information]\n", "open-information"),
        ("unopened", "[End Information]\n", "misplaced-keyword"),
    ):
        text = version_2(1, ONE_ROWS, block)
        yield f"information-{name}.ts", "information-closed", text, refusal(code, 5)


def keyword_arguments():
    for version in ("2.0", "2.1"):
        text, expected = ONE_V2.replace("2.0", f"{version} "), reading(ONE, version=version)
        yield f"version-{version}.ts", "version-argument", text, expected
    swapped = [[[a, c], [b, d]] for (a, b), (c, d) in TWO]
    yield (
        "order-12-21.ts",
        "order-argument",
        version_2(2, TWO_ROWS, order="12_21"),
        reading(swapped),
    )
    text = version_2(10, numbered_rows(10))
    yield "ten-ports.ts", "ports-argument", text, reading(numbered(10))
    sweep = range(1, 13)
    text = version_2(1, "".join(f"{k} {k} 0\n" for k in sweep)).replace("ies] 2", "ies] 12")
    expected = reading([[[k]] for k in sweep], frequency=[k * 1e9 for k in sweep])
    yield "twelve-points.ts", "points-argument", text, expected
    text = FULL.replace("Noise Frequencies] 2", "Noise Frequencies] 2!0")
    yield "comment-touching-count.ts", "noise-count-argument", text, READING
    yield "matrix-any-case.ts", "matrix-argument", FULL.replace("Full", "fULL"), READING
    counts = {
        "empty": "",
        "zero": "0",
        "negative": "-2",
        "fraction": "2.5",
        "word": "two",
        "twice": "2 2",
    }
    for name, arguments in {
        "version": {"empty": "", "twice": "2.0 2.1"},
        "ports": counts,
        "points": counts,
        "noise-count": counts,
        "order": {"empty": "", "diagonal": "11_22", "half": "21", "both": "21_12 12_21"},
        "matrix": {"empty": "", "diagonal": "Diagonal", "letter": "F", "both": "Lower Upper"},
        "reference": {"word": "40 sixty", "with-unit": "40 60 ohm", "complex": "40 60+5j"},
    }.items():
        keyword = KEYWORDS.get(name, VERSION)
        for kind, argument in arguments.items():
            text = FULL.replace(keyword, f"{keyword.partition(']')[0]}] {argument}\n")
            expected = refusal("bad-keyword", line_of(FULL, keyword))
            yield f"{name}-{kind}.ts", f"{name}-argument", text, expected
    for version in ("1.0", "2.2", "3.0"):
        text = ONE_V2.replace("2.0", version)
        yield f"version-{version}.ts", "version-argument", text, refusal("unknown-version", 1)


def references():
    def with_reference(words):
        return version_2(3, numbered_rows(3), f"[Reference]{words}\n", "# RI R 75\n")

    for name, clause, words in (
        ("same-line", "reference-count", " 40 60 80"),
        ("next-line", "reference-lines", "\n40 60 80"),
        ("split", "reference-lines", " 40\n60 80"),
        ("spread", "reference-lines", "\n40 ! in\n\n60\n! out\n80"),
        ("number-forms", "reference-argument", " 40.0 6e1 .8E+2"),
    ):
        yield f"{name}.ts", clause, with_reference(words), reading(numbered(3), z0=[40, 60, 80])
    for name, clause, words, code in (
        ("none", "reference-count", "", "reference-count"),
        ("too-few", "reference-count", " 40 60", "reference-count"),
        ("too-many", "reference-count", " 40 60 80 100", "reference-count"),
        ("too-many-below", "reference-count", " 40 60\n80 100", "reference-count"),
        ("zero", "reference-argument", " 40 0 80", "bad-reference"),
        ("negative", "reference-argument", " 40 60 -80", "bad-reference"),
    ):
        yield f"{name}.ts", clause, with_reference(words), refusal(code, 5)
    text = with_reference(" 40 60 80\n[Matrix Format] Full\n80")
    yield "interrupted.ts", "reference-lines", text, refusal("misplaced-data", 7)


TOPICS = (keywords_in_version_1, keyword_place, keyword_count, keyword_arguments, references)
