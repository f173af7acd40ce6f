"""A model as a file. A line is a kind ("head", "data" or "comment") and a list of words."""

from decimal import Decimal
from itertools import pairwise

from hypothesis import strategies as st

from .model import POWERS, models

LIBERTIES = (
    "wrapping",
    "decimal-commas",
    "separator",
    "unicode",
    "d-exponent",
    "title",
    "padding",
    "encoding",
    "odd-comment",
    "lost-hash",
)
PROSE = ("", "noise", "# MHz Z DB", "1 2 3", "[End]", 'a "b", c; d!', "Port impedance is 50 ohm")


def lines_of(model, random, free_wrapping=False):
    def head(*words):
        return "head", list(words)

    items = [[model.unit], [model.parameter], [model.format], ["R", *model.resistances]]
    defaults = (["GHz"], ["S"], ["MA"], ["R", 50])
    items = [item for item in items if item not in defaults or random.random() < 0.7]
    random.shuffle(items)
    items.sort(key=lambda item: len(item) > 2)
    lines = [head("#", *(word for item in items for word in item))]
    if model.version == 2:
        optional = [
            (True, "[Number of Frequencies]", str(len(model.hertz))),
            (model.ports == 2, "[Two-Port Data Order]", model.order),
            (model.noise, "[Number of Noise Frequencies]", str(len(model.noise))),
            (model.reference, "[Reference]", *(model.reference or ())),
            (model.matrix != "Full", "[Matrix Format]", model.matrix),
            (model.modes, "[Mixed-Mode Order]", *(model.modes or ())),
        ]
        random.shuffle(optional)
        lines = [head("[Version]", random.choice(["2.0", "2.1"])), *lines]
        lines.append(head("[Number of Ports]", str(model.ports)))
        for _, *words in (entry for entry in optional if entry[0]):
            spreads = words[0] in ("[Reference]", "[Mixed-Mode Order]")
            cut = random.randint(1, len(words)) if spreads else len(words)
            lines += [head(*part) for part in (words[:cut], words[cut:]) if part]
        lines.append(head("[Network Data]"))

    for point, hertz in enumerate(model.hertz):
        rows = _point(model, point, hertz.scaleb(-POWERS[model.unit]), random, free_wrapping)
        lines += [("data", row) for row in rows]
        if model.impedances:
            words = [number for pair in model.impedances[point] for number in pair]
            lines.append(("comment", ["! Port Impedance", *words[:8]]))
            lines += [("comment", ["!", *words[at : at + 8]]) for at in range(8, len(words), 8)]
    if model.noise and model.version == 2:
        lines.append(head("[Noise Data]"))
    lines += [("data", [row[0].scaleb(-POWERS[model.unit]), *row[1:]]) for row in model.noise]
    return [*lines, head("[End]")] if model.version == 2 else lines


def _point(model, point, frequency, random, free_wrapping):
    matrix = model.typed[point]
    if model.matrix != "Full":
        matrix = [
            row[: i + 1] if model.matrix == "Lower" else row[i:] for i, row in enumerate(matrix)
        ]
    elif model.ports == 2 and model.order == "21_12":
        matrix = list(zip(*matrix, strict=True))
    rows = [[number for pair in row for number in pair] for row in matrix]
    width = 8
    if free_wrapping or model.ports <= 2:
        rows = [[number for row in rows for number in row]]
    if free_wrapping and model.version == 2:
        flat = [frequency, *rows[0]]
        cuts = [0, *(at for at in range(1, len(flat)) if random.random() < 0.3), len(flat)]
        return [flat[a:b] for a, b in pairwise(cuts)]
    if free_wrapping:
        width = 2 + 2 * (len(model.hertz) * 3 + int(model.hertz[0])) % 12
    lines = [row[at : at + width] for row in rows for at in range(0, len(row), width)]
    return [[frequency, *lines[0]], *lines[1:]]


def plain_text(lines):
    return "".join(" ".join(map(str, words)) + "\n" for _, words in lines)


def _spelling(number, random):
    text = random.choice([f"{number:f}", f"{number:f}", f"{number:E}", f"{number:e}"])
    if random.random() < 0.2 and text.lstrip("-").startswith("0.") and len(text) > 2:
        text = text.replace("0.", ".", 1)
    return "+" + text if text[0] != "-" and random.random() < 0.1 else text


@st.composite
def files(draw, model, liberties=()):
    """The model's bytes, in any style that the specification allows, with these liberties."""
    random = draw(st.randoms(use_true_random=True))
    free = "wrapping" in liberties or (model.version == 2 and draw(st.booleans()))
    case = draw(st.sampled_from([str, str.lower, str.upper]))
    gap = draw(st.sampled_from([" ", "\t", "   ", " \t"]))
    chatty = draw(st.booleans())
    if "separator" in liberties:
        gap = ";" if "decimal-commas" in liberties else draw(st.sampled_from([",", ", ", ";"]))
    elif "unicode" in liberties:
        gap = draw(st.sampled_from([gap, "\xa0"]))

    def spelt(word):
        if not isinstance(word, Decimal):
            return case(word)
        text = _spelling(word, random)
        for liberty, old, new in (
            ("decimal-commas", ".", ","),
            ("unicode", "-", "\u2212"),
            ("d-exponent", "E", "D"),
        ):
            text = text.replace(old, new) if liberty in liberties else text
        return text

    out = ["Amplifier, lot 7"] if "title" in liberties else []
    out += ["! 25 \xb0C"] if "odd-comment" in liberties else []
    for kind, words in lines_of(model, random, free):
        if (
            words[0] == "#"
            and "lost-hash" in liberties
            and sum(isinstance(w, str) for w in words) > 3
        ):
            words = words[1:]
        text = (gap if kind == "data" else " ").join(map(spelt, words))
        if chatty and kind != "comment":
            out += random.choice([[], [], [""], [" \t"], ["", "!" + random.choice(PROSE)]])
            indent = "" if text[0] == "[" else random.choice(["", " ", "\t"])
            text = indent + text + random.choice(["", " ", "!c", " ! " + random.choice(PROSE)])
        out.append(text)
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    text = end.join(out) + draw(st.sampled_from([end, ""]))
    text += draw(st.sampled_from(["\x1a", "\0\0\0"])) if "padding" in liberties else ""
    wide = st.sampled_from(["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
    return text.encode(draw(wide) if "encoding" in liberties else "utf-8")


def any_files():
    liberties = st.sets(st.sampled_from(LIBERTIES), max_size=3)

    return st.tuples(models(), liberties).flatmap(lambda drawn: files(*drawn))
