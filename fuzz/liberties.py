"""What our own laws add to the generator: the points that we have decided, and imperfect files."""

from dataclasses import replace
from decimal import Decimal
from random import Random

from hypothesis import strategies as st

from touchstone.testing import generator, rendering
from touchstone.testing.rendering import OPTIONS, Line, Style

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
RESPELLINGS = {"decimal-commas": (".", ","), "unicode": ("-", "\u2212"), "d-exponent": ("E", "D")}


def models(parameters="SSYZHG", vendor=True):
    """Draw any model that we read. Without `vendor`, it has no modes or impedance comments."""
    drawn = generator.models(parameters, open_points=True)
    return drawn if vendor else drawn.map(lambda x: replace(x, modes=None, impedances=None))


def lines_of(model, random, free_wrapping=False):
    """Lay a model out at random. Free wrapping is a liberty in version 1."""
    style = Style(
        option_order=tuple(random.sample(OPTIONS, len(OPTIONS))),
        implied_options=frozenset(name for name in OPTIONS if random.random() < 0.3),
        shuffles_keywords=True,
        splits_lists=random.random() < 0.5,
        seed=random.getrandbits(32),
    )
    return _wrapped_lines(model, style) if free_wrapping else rendering.lines_of(model, style)


def plain_text(lines):
    return rendering.text_of(lines, Style())


@st.composite
def files(draw, model, liberties=()):
    """Draw the model's bytes, in any style that we hold to conform, and with these liberties."""
    style = draw(generator.styles(open_points=True))
    if "separator" in liberties:
        gaps = [";"] if "decimal-commas" in liberties else [",", ", ", ";"]
        style = replace(style, gap=draw(st.sampled_from(gaps)))
    elif "unicode" in liberties:
        style = replace(style, gap=draw(st.sampled_from([style.gap, "\xa0"])))
    if "d-exponent" in liberties:
        style = replace(style, notations=(*style.notations, "E"))
    lay_out = _wrapped_lines if "wrapping" in liberties else rendering.lines_of
    random = Random(style.seed)
    lines = [_with_liberties(line, liberties, style, random) for line in lay_out(model, style)]

    text = rendering.text_of(lines, style)
    if "odd-comment" in liberties:
        text = f"! 25 \xb0C{style.line_end}{text}"
    if "title" in liberties:
        text = f"Amplifier, lot 7{style.line_end}{text}"
    if "padding" in liberties:
        text += draw(st.sampled_from(["\x1a", "\0\0\0"]))
    wide = st.sampled_from(["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
    return text.encode(draw(wide) if "encoding" in liberties else "utf-8")


def any_files():
    liberties = st.sets(st.sampled_from(LIBERTIES), max_size=3)
    return st.tuples(models(), liberties).flatmap(lambda drawn: files(*drawn))


def _with_liberties(line, liberties, style, random):
    def spelt(word):
        if not isinstance(word, Decimal):
            return word
        text = rendering.spelling(word, random.choice(style.notations))
        for liberty in RESPELLINGS.keys() & set(liberties):
            text = text.replace(*RESPELLINGS[liberty])
        return text

    words = line.words
    # A line of fewer than three items could be a title.
    if words[0] == "#" and "lost-hash" in liberties and sum(isinstance(x, str) for x in words) > 3:
        words = words[1:]
    return Line(line.kind, list(map(spelt, words)))


def _wrapped_lines(model, style):
    """Wrap each point with no regard to its rows: in version 1, after some whole pairs."""
    if model.version == 2:
        count = len(model.hertz) * (2 * model.ports**2 + 1)
        breaks = Random(style.seed).sample(range(count), count // 3)
        return rendering.lines_of(model, replace(style, line_breaks=frozenset(breaks)))
    lines = rendering.lines_of(model, style)
    noise_start = len(lines) - len(model.noise)
    joined = []
    for kind, words in lines[:noise_start]:
        if kind == "data" and len(words) % 2 == 0:  # only a point's first line has an odd count
            joined[-1].words.extend(words)
        else:
            joined.append(Line(kind, list(words)))
    width = 2 + 2 * (len(model.hertz) * 3 + int(model.hertz[0]) + style.seed) % 12
    wrapped = []
    for kind, words in joined:
        cuts = range(1 + width, len(words), width) if kind == "data" else ()
        wrapped += [Line(kind, words[a:b]) for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    return wrapped + lines[noise_start:]
