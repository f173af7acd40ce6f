"""What the specification leaves open, and what vendors' comments mean. The rules are ours."""

from .parts import (
    FIRST,
    IMPEDANCES,
    ONE,
    ONE_ROWS,
    ONE_V2,
    OPTIONS,
    PLAIN,
    SECOND,
    TWO,
    TWO_ROWS,
    Z0,
    numbered,
    numbered_rows,
    pairs,
    reading,
    refusal,
    scaled,
    version_2,
    with_blocks,
)

IN_COMMENTS = ["reference-in-comments"]


def open_points():
    rule = "The specification could be read as forbidding this, but it has one meaning."
    for name, content in {
        "no-final-line-end.s2p": PLAIN.rstrip(),
        "indented.s2p": "  " + PLAIN.replace("\n", "\n "),
        "indented-frequency.ts": version_2(2, f" {FIRST} {SECOND}"),
        "hash-touching.s2p": PLAIN.replace("# ", "#"),
        "odd-zeros-and-points.s2p": PLAIN.replace("\n1 ", "\n001. ").replace("\n2 ", "\n2.e0 "),
    }.items():
        yield name, rule, content, reading(TWO)
    content = OPTIONS + numbered_rows(6).replace(".05 1 ", ".05 1\n")
    yield "short-continuation.s6p", rule, content, reading(numbered(6))
    content = version_2(2, TWO_ROWS, "[Mixed-Mode Order] D2,1 C1,2\n")
    expected = reading(TWO, z0=[100, 25], mixed_mode=["D2,1", "C1,2"])
    yield "pair-in-two-orders.ts", rule, content, expected

    rule = "No sign is forbidden."
    expected = reading([[[-2]], [[1]]], codes=["negative-magnitude"])
    yield "negative-magnitude.s1p", rule, "# GHz S MA R 50\n1 -2 0\n2 1 0\n", expected
    expected = reading(ONE, frequency=[-1e9, 2e9], codes=["negative-frequency"])
    yield "negative-frequency.s1p", rule, f"{OPTIONS}-{ONE_ROWS}", expected

    rule, wrong = "Version 1's layout outranks the file's name.", ["extension-mismatch"]
    expected = reading([*ONE, [[1]]], frequency=[1e9, 2e9, 3e9], codes=wrong)
    yield "nine-numbers-one-port.s2p", rule, OPTIONS + ONE_ROWS + "3 1 0\n", expected

    free = ["[Fixture] rev, B", "# MHz", "1 2 3", "[Network Data]", "[End_Information]", "[End]"]
    header = "\n".join(["[Begin Information]", *free, "[End Information] ! done\n"])
    rule = "The information block is free text."
    yield "information.ts", rule, version_2(1, ONE_ROWS, header), reading(ONE, information=free)
    content = "! # MHz Z\n" + PLAIN.replace("\n", "!3 4 ! 5\n") + "! [End]"
    expected = reading(TWO, comments=["# MHz Z", *["3 4 ! 5"] * 3, "[End]"])
    yield "comments.s2p", "Comments are kept, in order.", content, expected
    content = version_2(1, ONE_ROWS, "[Matrix Format] Full\n[Matrix Format] Lower\n")
    yield "matrix-twice.ts", "No keyword appears twice.", content, refusal("repeated-keyword", 6)


def limits():
    rule = "Each value must fit a double."
    for name, content, line in (
        ("overflow.s1p", OPTIONS + "1 1e999 0\n", 2),
        ("overflow-in-db.s1p", "# GHz S DB R 50\n1 0 0\n2 7000 0\n", 3),
        ("overflow-in-hertz.s1p", OPTIONS + "1e305 0 0\n", 2),
        ("overflow-by-r.s1p", "# GHz Z RI R 50\n1 1e308 0\n", 2),
        ("overflow-of-rn.s2p", PLAIN + "1 1 0 0 1e308\n", 4),
    ):
        yield name, rule, content, refusal("number-overflow", line)
    content = ONE_V2.replace("Ports] 1", "Ports] 10001")
    yield "huge-ports.ts", "There are at most 10,000 ports.", content, refusal("too-many-ports", 3)


def normalisation():
    rule = "The specification shows how to normalise only with one R."
    for letter, factors in (
        ("Z", [[20, 40], [40, 80]]),
        ("Y", [[0.05, 0.025], [0.025, 0.0125]]),
        ("H", [[20, 0.5], [0.5, 0.0125]]),
        ("G", [[0.05, 2], [2, 80]]),
    ):
        expected = reading(scaled(TWO, factors), parameter=letter, z0=[20, 80])
        text = f"# GHz {letter} RI R 20 80\n{TWO_ROWS}"
        yield f"{letter.lower()}-per-port.s2p", rule, text, expected


def vendor_impedances():
    rule = "Ansys gives each point's true references in comments below it."
    ansys = reading(TWO, z0=Z0, wave_definition="traveling", codes=IN_COMMENTS)
    yield "one-line.s2p", rule, "!Data is not renormalized\n" + with_blocks(*IMPEDANCES), ansys
    yield "over-r.s2p", rule, with_blocks(*IMPEDANCES, "# GHz S RI R 75\n"), ansys
    rows = with_blocks(*IMPEDANCES, "")
    yield "over-reference.ts", rule, version_2(2, rows, "[Reference] 1 2\n"), ansys
    blocks = [
        f"! Gamma   ! 0.5 {k} -0 22\n" + text.replace("e ", "e")
        for k, text in enumerate(IMPEDANCES)
    ]
    gamma = pairs([[0.5, 22j], [0.5 + 1j, 22j]])
    yield "gamma.s2p", rule, with_blocks(*blocks), {**ansys, "propagation": gamma}
    blocks = [text.replace(" 7", " 3 3 4 4 7") for text in IMPEDANCES]
    coupled = {**ansys, "codes": ["coupled-references", *ansys["codes"]]}
    yield "matrix.s2p", rule, with_blocks(*blocks), coupled
    blocks = [text.replace(" 7", " 3 3\n!  4 4 7") for text in IMPEDANCES]
    yield "matrix-by-rows.s2p", rule, with_blocks(*blocks), coupled
    block = "! Port Impedance0 1 41 1 42 1 43 1\n!   44 1\n"
    content = "# GHz S RI R 50\n" + numbered_rows(5).replace("\n2 ", f"\n{block}2 ") + block
    yield (
        "wrapped.s5p",
        rule,
        content,
        reading(numbered(5), z0=[1j, 41 + 1j, 42 + 1j, 43 + 1j, 44 + 1j], codes=IN_COMMENTS),
    )
    yield (
        "above-dead-row.s2p",
        rule,
        with_blocks(f"{IMPEDANCES[0]}\n! {FIRST}", IMPEDANCES[1]),
        ansys,
    )
    content = with_blocks(*IMPEDANCES).replace("-0.8", "-0.8 ! 1 2 3")
    yield "above-commented-row.s2p", rule, content, ansys
    content = with_blocks(*IMPEDANCES).replace("\n!", " !")
    yield "on-the-row.s2p", rule, content, ansys
    content = version_2(2, rows).replace("[End]", "[End] ! 1 2 3")
    yield "above-commented-keyword.ts", rule, content, ansys
    content = "! S-parameter uses the pseudo definition\n" + with_blocks(*IMPEDANCES)
    yield (
        "waves.s2p",
        "scikit-rf names its wave definition.",
        content,
        {**ansys, "wave_definition": "pseudo"},
    )
    prose = ("! Port impedance 50 ohm at 2 ports", "! Gamma opt follows")
    content = "! Port Impedance 75 0 75 0\n" + with_blocks(*prose)
    yield (
        "prose.s2p",
        "Prose stays prose.",
        content,
        reading(TWO, wave_definition="power", propagation=None),
    )
    content = OPTIONS + FIRST + "! Port Impedance 48 -1 7l 2\n"
    expected = reading(TWO[:1], frequency=[1e9], codes=["ignored-block"])
    yield "damaged.s2p", "A damaged block is not prose.", content, expected
    content = with_blocks("! Port Impedance 75 0", "! Port Impedance 75 0")
    yield (
        "wrong-size.s2p",
        "A block of the wrong size gives nothing.",
        content,
        reading(TWO, codes=["ignored-block"]),
    )


def vendor_comments():
    for name, comments, names in (
        ("ansys", "! Port[2] = out 2\n!Port[1]\t= in:1\n", ["in:1", "out 2"]),
        (
            "cst",
            "".join(
                f'! Touchstone port {k} = CST MWS port {k + 4} ("p{k}") mode 1\n' for k in (1, 2)
            ),
            ["p1", "p2"],
        ),
        (
            "cst-empty",
            "".join(f'! Touchstone port {k} = CST DS port {k} ("")\n' for k in (1, 2)),
            None,
        ),
        (
            "sigrity",
            "! Port1_U1::VDD\n! Port2::VSS\n! Port 1 = a b\n! Port 2 = c d\n",
            ["Port1_U1::VDD", "Port2::VSS"],
        ),
        (
            "sigrity-labels",
            "! die::VDD\n! ball::VDD\n!TouchstoneFormatFlag = 1\n",
            ["die::VDD", "ball::VDD"],
        ),
        ("helic", "! Port 1 : gate\n! Port 2 : drain\n![not a keyword]\n", ["gate", "drain"]),
        ("too-few", "! Port[1] = in\n", None),
        ("prose", "! Port 1 is the input\n! Port 2 ---> out\n! std::map\n! std::set\n", None),
    ):
        rule = "Comments name the ports only if they name each once."
        yield f"names-{name}.s2p", rule, comments + PLAIN, reading(TWO, port_names=names)
    rule = "A comment never changes the reading, but one that contradicts it deserves a warning."
    contradicts = ["comment-contradicts"]
    simbeor = "!DescriptorOutline={{NormalizationType={} ListOfZo=(1:50)(2:{})}}\n"
    for name, comments, codes in (
        ("not-renormalized", "!Data is not renormalized\n", ["not-renormalized"]),
        (
            "cst-not-renormalized",
            "! S-Parameters are not renormalized. R is a dummy\n",
            ["not-renormalized"],
        ),
        ("port-z", "!PortZ Port1:50+j0 Port-2:75+j0\n", contradicts),
        ("port-z-agrees", "!PortZ Port1:50+j0 Port2:50+j0\n", []),
        ("simbeor-generalized", simbeor.format("Generalized", 25), contradicts),
        ("simbeor-agrees", simbeor.format("Generalized", 50), []),
        ("simbeor-common", simbeor.format("CommonZo", 25), []),
        ("mixed-heading", "! freq[Hz] re:Sdd11 im:Sdd11 re:Sdd21 im:Sdd21\n", contradicts),
        ("assignments", "! Port Assignments:\n! 1 -> D1,3\n! 2 -> C1,3\n", contradicts),
        ("measurements", "!S2P File: Measurements: S33, S43, S34, S44:\n", ["other-ports"]),
        ("measurements-plain", "!S2P File: Measurements: S11, S21, S12, S22:\n", []),
        ("assignments-plain", "! Port Assignments:\n! 1 -> 1\n! 2 -> 2\n", []),
        (
            "heading-12-first",
            "!freq ReS11 ImS11 ReS12 ImS12\n! ReS21 ImS21 ReS22 ImS22\n",
            contradicts,
        ),
        ("heading-21-first", "!freq S11 S21 S12 S22\n", []),
        ("sentence", "! We measured S11, S12, S21 and S22 on Monday\n", []),
    ):
        yield f"{name}.s2p", rule, comments + PLAIN, reading(TWO, codes=codes)
    content = "!freq S11 S12 S21 S22\n# GHz S RI R 50\n1 0 0 1 0 1 0 0 0\n"
    yield "heading-reciprocal.s2p", rule, content, reading([[[0, 1], [1, 0]]], frequency=[1e9])


def broken_impedances():
    first, second = IMPEDANCES
    for name, content, line in (
        ("one-missing.s2p", with_blocks(first, ""), 4),
        ("one-short.s2p", with_blocks(first, second[:-2]), 5),
        ("one-doubled.s2p", with_blocks(f"{first}\n{first}", second), 4),
        ("matrix-cut.s2p", with_blocks(f"{first}\n! 1 1 1 1", f"{second}\n! 1 1 1"), 6),
    ):
        rule = "Impedance blocks follow every point or none."
        yield name, rule, content, refusal("bad-impedance-block", line)


TOPICS = (open_points, limits, normalisation, vendor_impedances, vendor_comments, broken_impedances)
