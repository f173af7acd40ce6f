"""Files that obey the specification. Each case is a name, a rule, the content and its reading."""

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
    pairs,
    polar,
    reading,
    scaled,
    version_2,
    with_blocks,
)

DEFAULT_MA = [[[polar(0.5, -0.25)]], [[polar(0.75, 0.125)]]]


def lines():
    for name, content in {
        "lf": PLAIN,
        "crlf": PLAIN.replace("\n", "\r\n"),
        "cr": PLAIN.replace("\n", "\r"),
        "mixed-ends": OPTIONS.replace("\n", "\r") + FIRST.replace("\n", "\r\n") + SECOND,
        "no-final-newline": PLAIN.rstrip(),
    }.items():
        yield (
            f"{name}.s2p",
            "A line ends in LF, CR LF or CR, or with the file.",
            content,
            reading(TWO),
        )
    for name, content in {
        "blank": "\n \n" + PLAIN.replace("\n", "\n\t\n\n"),
        "tabs": PLAIN.replace(" ", "\t"),
        "padded": "  " + PLAIN.replace(" ", " \t ").replace("\n", " \n "),
    }.items():
        yield (
            f"{name}.s2p",
            "Blank lines and runs of white space mean nothing.",
            content,
            reading(TWO),
        )
    rule = "A comment runs from ! to the end of its line, wherever that is."
    content = "! # MHz Z\n" + PLAIN.replace("\n", "!3 4 ! 5\n") + "! [End]"
    yield (
        "comments.s2p",
        rule,
        content,
        reading(TWO, comments=["# MHz Z", *["3 4 ! 5"] * 3, "[End]"]),
    )
    content = OPTIONS + numbered_rows(3).replace("\n", " ! row\n\n! between\n")
    yield "comments-inside-point.s3p", rule, content, reading(numbered(3))


def numbers():
    content = "# Hz S RI R 50\n0 +.5 -5.\n1E3 1e-003 -0\n002000 5.e+1 -.25E1\n"
    expected = reading([[[0.5 - 5j]], [[0.001]], [[50 - 2.5j]]], frequency=[0, 1e3, 2e3])
    yield "forms.s1p", "Numbers are integers, decimals or scientific.", content, expected
    content = f"# GHz S RI R 50\n1 0.5{'0' * 400}1 -0.25\n2 {'0' * 30}.75 125{'0' * 40}e-43\n"
    yield "long.s1p", "Precision is unlimited.", content, reading(ONE)
    expected = reading([[[-2j]], [[-1]]])
    yield (
        "angles.s1p",
        "Angles are degrees, of any size.",
        "# GHz S MA R 50\n1 2 630\n2 1 -540\n",
        expected,
    )
    expected = reading([[[-2]], [[1]]], codes=["negative-magnitude"])
    yield (
        "negative-magnitude.s1p",
        "No sign is forbidden.",
        "# GHz S MA R 50\n1 -2 0\n2 1 0\n",
        expected,
    )
    expected = reading(ONE, frequency=[-1e9, 2e9], codes=["negative-frequency"])
    yield "negative-frequency.s1p", "No sign is forbidden.", f"{OPTIONS}-{ONE_ROWS}", expected


def options():
    for unit, value in {"Hz": "1100000000", "kHz": "1.1e6", "MHz": "1100", "GHz": "1.1"}.items():
        expected = reading([[[0.5]]], frequency=[1.1e9])
        yield (
            f"{unit.lower()}.s1p",
            "The unit scales frequencies.",
            f"# {unit}\n{value} 0.5 0\n",
            expected,
        )
    rule = "The defaults are GHz S MA R 50."
    yield "bare.s1p", rule, "#\n" + ONE_ROWS, reading(DEFAULT_MA)
    yield "only-r.s1p", rule, "# R 75.5\n" + ONE_ROWS, reading(DEFAULT_MA, z0=75.5)
    yield "only-format.s1p", rule, "# RI\n" + ONE_ROWS, reading(ONE)
    expected = reading([[[10j]], [[-0.01]]])
    yield "db.s1p", "DB is 20 log10.", "# GHz S DB R 50\n1 20 90\n2 -40 180\n", expected
    expected = reading(ONE, frequency=[1e6, 2e6], z0=75)
    yield "any-order.s1p", "Items come in any order.", "# R 75 RI S MHz\n" + ONE_ROWS, expected
    yield (
        "any-case.s1p",
        "Case never matters: mhz is mega.",
        "# mhz s rI r 75\n" + ONE_ROWS,
        expected,
    )
    yield "touching.s1p", "No space is needed after #.", "#MHz S RI R 75\n" + ONE_ROWS, expected
    rule = "In version 1.1, R lists a value for each port."
    yield (
        "per-port.s2p",
        rule,
        "# GHz S RI R 50 75\n" + TWO_ROWS,
        reading(TWO, z0=[50, 75], version="1.1"),
    )
    rule = "Only the first option line counts."
    yield "repeated.s2p", rule, OPTIONS + FIRST + "#ri\n" + SECOND, reading(TWO, version="1.0")
    expected = reading(TWO, codes=["option-line-differs"])
    yield "repeated-differs.s2p", rule, OPTIONS + FIRST + "# kHz Z DB R 1\n" + SECOND, expected
    content = TWO_V2.replace("[Network", "# MHz\n[Network")
    yield "repeated-among-keywords.ts", rule, content, expected


def layout():
    rule = "A two-port is in the order 11, 21, 12, 22."
    yield "two-port.s2p", rule, PLAIN, reading(TWO)
    rule = "Other matrices go row by row, with at most 4 pairs to a line."
    for ports in (1, 3, 4, 5, 8, 11):
        yield f"ports.s{ports}p", rule, OPTIONS + numbered_rows(ports), reading(numbered(ports))
    content = OPTIONS + numbered_rows(6).replace(".05 1 ", ".05 1\n")
    yield (
        "short-continuation.s6p",
        "A continuation line need not be full.",
        content,
        reading(numbered(6)),
    )
    rule = "Any file name is legal, and the layout gives the port count."
    for ports, extension in ((1, "txt"), (3, "S3P"), (4, "ts"), (5, "dat"), (3, "z3p")):
        yield (
            f"name-{ports}.{extension}",
            rule,
            OPTIONS + numbered_rows(ports),
            reading(numbered(ports)),
        )
    yield "name-2.txt", rule, PLAIN + noise_rows(), reading(TWO, noise=noise())
    wrong = ["extension-mismatch"]
    yield "four-ports.s2p", rule, OPTIONS + numbered_rows(4), reading(numbered(4), codes=wrong)
    expected = reading([*ONE, [[1]]], frequency=[1e9, 2e9, 3e9], codes=wrong)
    yield "nine-numbers-one-port.s2p", rule, OPTIONS + ONE_ROWS + "3 1 0\n", expected
    yield "version-2.s4p", "[Number of Ports] outranks the name.", TWO_V2, reading(TWO, codes=wrong)


def parameters():
    for letter, uniform, per_port in (
        ("Z", [[50, 50], [50, 50]], [[20, 40], [40, 80]]),
        ("Y", [[0.02, 0.02], [0.02, 0.02]], [[0.05, 0.025], [0.025, 0.0125]]),
        ("H", [[50, 1], [1, 0.02]], [[20, 0.5], [0.5, 0.0125]]),
        ("G", [[0.02, 1], [1, 50]], [[0.05, 2], [2, 80]]),
    ):
        name = letter.lower()
        rule = "Version 1 is normalised to R, even the default R."
        yield (
            f"{name}.s2p",
            rule,
            f"# GHz {letter} RI R 50\n{TWO_ROWS}",
            reading(scaled(TWO, uniform), parameter=letter),
        )
        rule = "Version 1.1 scales each port by the root of its own R."
        expected = reading(scaled(TWO, per_port), parameter=letter, z0=[20, 80])
        yield f"{name}-per-port.s2p", rule, f"# GHz {letter} RI R 20 80\n{TWO_ROWS}", expected
        content = version_2(2, TWO_ROWS, "[Reference] 20 80\n", f"# GHz {letter} RI R 75\n")
        yield (
            f"{name}.ts",
            "Version 2 is not normalised.",
            content,
            reading(TWO, parameter=letter, z0=[20, 80]),
        )
    expected = reading([[[750j]], [[-7.5]]], parameter="Z", z0=75)
    yield (
        "z-db.s1p",
        "Scaling follows the conversion from dB.",
        "# GHz Z DB R 75\n1 20 90\n2 -20 180\n",
        expected,
    )
    expected = reading(scaled(numbered(3), [[0.25] * 3] * 3), parameter="Y", z0=4)
    yield (
        "y.s3p",
        "Y and Z may have any port count.",
        "# GHz Y RI R 4\n" + numbered_rows(3),
        expected,
    )


def noise_data():
    rule = "Noise starts where the frequency does not exceed the highest so far."
    yield "drops.s2p", rule, PLAIN + noise_rows(), reading(TWO, noise=noise())
    yield "equal.s2p", rule, PLAIN + noise_rows(2, 3), reading(TWO, noise=noise(2e9, 3e9))
    single = {key: value[:1] if key != "z0" else value for key, value in noise(2e9).items()}
    yield "equal-one-row.s2p", rule, PLAIN + "2 0.8 0.4 30 0.2", reading(TWO, noise=single)
    expected = reading(TWO[:1], frequency=[1e9], noise=noise())
    yield "one-point.s2p", rule, OPTIONS + FIRST + noise_rows(), expected
    content = OPTIONS + FIRST + "! NOISE PARAMETERS\n" + SECOND
    yield "announced-only.s2p", "A comment does not start noise.", content, reading(TWO)
    expected = reading([[[1, 0.1], [10, 1]]], frequency=[2e6], noise=noise(1e6, 1.5e6))
    content = "# MHz S DB R 50\n2 0 0 20 0 -20 0 0 0\n" + noise_rows()
    yield "db.s2p", "Gamma-opt is magnitude and angle in any format.", content, expected
    rule = "In version 1, Rn is normalised to port 1's R."
    at_75 = noise(z0=75, rn=(15, 22.5))
    yield (
        "75-ohm.s2p",
        rule,
        "# GHz S RI R 75\n" + TWO_ROWS + noise_rows(),
        reading(TWO, z0=75, noise=at_75),
    )
    content = "# GHz S RI R 75 25\n" + TWO_ROWS + noise_rows()
    yield "per-port.s2p", rule, content, reading(TWO, z0=[75, 25], noise=at_75)
    expected = reading(scaled(TWO, [[50, 50]] * 2), parameter="Z", noise=noise())
    yield (
        "with-z.s2p",
        "Noise may go with any parameter.",
        "# GHz Z RI R 50\n" + TWO_ROWS + noise_rows(),
        expected,
    )
    in_ohms = noise(rn=(0.2, 0.3))
    yield "version-2.ts", "In version 2, Rn is in ohms.", NOISY_V2, reading(TWO, noise=in_ohms)
    content = version_2(2, TWO_ROWS, "[Reference] 25 100\n", noise=noise_rows())
    rule = "Gamma-opt refers to R, whatever [Reference] says."
    yield "reference.ts", rule, content, reading(TWO, z0=[25, 100], noise=in_ohms)


def keywords():
    yield "version-2.0.ts", "The least that version 2 needs.", ONE_V2, reading(ONE, version="2.0")
    yield (
        "version-2.1.ts",
        "2.1 is as 2.0.",
        ONE_V2.replace("2.0", "2.1"),
        reading(ONE, version="2.1"),
    )
    yield "upper-case.ts", "Case never matters.", TWO_V2.upper(), reading(TWO)
    yield (
        "comments.ts",
        "A comment may follow any line.",
        "!\n" + TWO_V2.replace("\n", "! c\n"),
        reading(TWO),
    )
    swapped = [[[a, c], [b, d]] for (a, b), (c, d) in TWO]
    yield (
        "order-12-21.ts",
        "12_21 is row by row.",
        version_2(2, TWO_ROWS, order="12_21"),
        reading(swapped),
    )
    content = TWO_V2.replace("[Two-Port Data Order] 21_12\n", "")
    content = content.replace("[Net", "[Matrix Format] full\n[Two-Port Data Order]\t21_12\n[Net")
    yield "header-order.ts", "Header keywords come in any order.", content, reading(TWO)
    rule = "A point may be broken between any two numbers."
    yield "one-number-a-line.ts", rule, version_2(2, TWO_ROWS.replace(" ", "\n")), reading(TWO)
    yield "inside-pairs.ts", rule, version_2(2, TWO_ROWS.replace(" -", "\n-")), reading(TWO)
    content = version_2(5, numbered_rows(5, 25, rows_apart=False))
    yield "one-line-a-point.ts", rule, content, reading(numbered(5))
    rule = "[Reference] replaces R, and may spread over lines."
    for name, header in (
        ("same-line", " 40 60 80\n"),
        ("spread", "\n40 ! in\n\n60\n80\n"),
        ("split", " 40\n60 80\n"),
    ):
        content = version_2(3, numbered_rows(3), f"[Reference]{header}")
        yield f"reference-{name}.ts", rule, content, reading(numbered(3), z0=[40, 60, 80])
    free = ["[Fixture] rev, B", "# MHz", "1 2 3", "[Network Data]", "[End_Information]", "[End]"]
    header = "\n".join(["[Begin Information]", *free, "[End Information] ! done\n"])
    rule = "The information block is free text."
    yield "information.ts", rule, version_2(1, ONE_ROWS, header), reading(ONE, information=free)
    header = "[begin information]\n[end information]\n"
    yield "information-empty.ts", rule, version_2(1, ONE_ROWS, header), reading(ONE, information=[])


def triangles():
    rule = "A triangle is mirrored, without conjugation."
    for matrix in ("lower", "upper"):
        for ports, order in ((1, ""), (2, "21_12"), (2, "12_21"), (3, ""), (5, "")):
            rows, header = (
                numbered_rows(ports, matrix=matrix),
                f"[Matrix Format] {matrix.title()}\n",
            )
            content = version_2(ports, rows, header, order=order)
            name = "-".join(filter(None, [matrix, str(ports), order]))
            yield f"{name}.ts", rule, content, reading(numbered(ports, True))


def mixed_mode():
    rule = "Rows follow the descriptors. D refers to 2R and C to R/2."
    header = "[Reference] 40 60 40\n[Mixed-Mode Order]\nc1,3 ! common\nS2 D3,1\n"
    expected = reading(numbered(3), z0=[20, 60, 80], mixed_mode=["C1,3", "S2", "D3,1"])
    yield "any-order.ts", rule, version_2(3, numbered_rows(3), header), expected
    order = ["D1,2", "D3,4", "C1,2", "C3,4"]
    header = f"[Mixed-Mode Order] {' '.join(order)}\n[Reference] 50 50 10 10\n"
    expected = reading(numbered(4), parameter="Y", z0=[100, 20, 25, 5], mixed_mode=order)
    yield (
        "two-pairs.ts",
        rule,
        version_2(4, numbered_rows(4), header, "# GHz Y RI R 50\n"),
        expected,
    )
    expected = reading(TWO, z0=[100, 25], mixed_mode=["D1,2", "C1,2"])
    yield "two-port.ts", rule, version_2(2, TWO_ROWS, "[Mixed-Mode Order] D1,2 C1,2\n"), expected
    content = version_2(2, TWO_ROWS, "[Reference] 30 70\n[Mixed-Mode Order] S2 S1\n")
    yield "permutation.ts", rule, content, reading(TWO, z0=[70, 30], mixed_mode=["S2", "S1"])


def vendor_impedances():
    rule = "Ansys gives each point's true references in comments below it."
    ansys = reading(TWO, z0=Z0, wave_definition="traveling")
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
    yield "matrix.s2p", rule, with_blocks(*blocks), ansys
    blocks = [text.replace(" 7", " 3 3\n!  4 4 7") for text in IMPEDANCES]
    yield "matrix-by-rows.s2p", rule, with_blocks(*blocks), ansys
    block = "! Port Impedance0 1 41 1 42 1 43 1\n!   44 1\n"
    content = "# GHz S RI R 50\n" + numbered_rows(5).replace("\n2 ", f"\n{block}2 ") + block
    yield (
        "wrapped.s5p",
        rule,
        content,
        reading(numbered(5), z0=[1j, 41 + 1j, 42 + 1j, 43 + 1j, 44 + 1j]),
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
    for name, comments, codes in (
        ("not-renormalized", "!Data is not renormalized\n", ["not-renormalized"]),
        (
            "cst-not-renormalized",
            "! S-Parameters are not renormalized. R is a dummy\n",
            ["not-renormalized"],
        ),
        ("port-z", "!PortZ Port1:50+j0 Port-2:75+j0\n", contradicts),
        ("port-z-agrees", "!PortZ Port1:50+j0 Port2:50+j0\n", []),
        ("mixed-heading", "! freq[Hz] re:Sdd11 im:Sdd11 re:Sdd21 im:Sdd21\n", contradicts),
        ("assignments", "! Port Assignments:\n! 1 -> D1,3\n! 2 -> C1,3\n", contradicts),
        ("measurements", "!S2P File: Measurements: S33, S43, S34, S44:\n", contradicts),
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


TOPICS = (
    lines,
    numbers,
    options,
    layout,
    parameters,
    noise_data,
    keywords,
    triangles,
    mixed_mode,
    vendor_impedances,
    vendor_comments,
)
