"""Text drawn from the grammar file itself is read, or refused with a TouchstoneError."""

from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.lark import from_lark
from lark import Lark

import touchstone

from . import laws
from .reach import must_reach, reached, slow

ALPHABET = st.characters(codec="utf-8", max_codepoint=0x17F)
WORDS = {
    terminal.name: st.from_regex(terminal.pattern.to_regexp(), fullmatch=True, alphabet=ALPHABET)
    for terminal in laws.STRICT.terminals
}
# Most numbers with a long exponent overflow, and would end the reading there.
NUMBERS = WORDS["NUMBER"].filter(lambda word: abs(float(word)) < 1e3)


def rule(name):
    grammar = Lark.open(str(touchstone.grammar_path()), parser="lalr", start=name)
    # Hypothesis cannot see that a word ends in a look-ahead, so most of its words would touch.
    spaced = {
        terminal.name: WORDS[terminal.name].map("{} ".format)
        for terminal in grammar.terminals
        if terminal.pattern.to_regexp().endswith("!])")
    }
    return from_lark(grammar, alphabet=ALPHABET, explicit=spaced)


ANY_LINE = st.one_of([rule(x) for x in ("option_line", "row", "keyword", "information", "modes")])


@st.composite
def files(draw):
    """The grammar gives each word. This gives what it cannot: the order and the counts."""

    def word(name):
        return draw(WORDS[name])

    ports, points = draw(st.integers(1, 2)), draw(st.integers(1, 2))
    items = draw(st.lists(st.sampled_from(["UNIT", "PARAMETER", "FORMAT"]), unique=True))
    lines = [" ".join(["#", *map(word, items)])]
    values = st.lists(NUMBERS, min_size=2 * ports**2, max_size=2 * ports**2)
    frequencies = st.lists(NUMBERS, min_size=points, max_size=points, unique_by=float)
    rows = [" ".join([each, *draw(values)]) for each in sorted(draw(frequencies), key=float)]
    if draw(st.booleans()):
        lines = [f"{word('VERSION')} {word('VERSION_NUMBER')}", *lines]
        lines += [f"{word('NUMBER_OF_PORTS')} {ports}", f"{word('NUMBER_OF_FREQUENCIES')} {points}"]
        lines += [f"{word('TWO_PORT_DATA_ORDER')} {word('DATA_ORDER')}"] * (ports == 2)
        rows = [word("NETWORK_DATA"), *rows, word("END")]
    lines += rows
    for extra in draw(st.lists(WORDS["COMMENT"] | ANY_LINE, max_size=1)):
        lines.insert(draw(st.integers(0, len(lines))), extra)
    return "\n".join(lines) + "\n"


@must_reach(parsed=0.4)
@slow
@given(rule("start"))
def test_any_sentence(text):
    """Few of these are networks. They test that the reader and the grammar agree on each line."""
    laws.all_laws(text.encode())
    reached("parsed", laws.records(text.encode())[1] is None)


@must_reach(network=0.5, refusal=0.05)
@slow
@given(files())
def test_sentences_in_the_shape_of_a_file(text):
    laws.all_laws(text.encode())
    is_network = isinstance(laws.outcome(text.encode()), touchstone.Network)
    reached("network", is_network)
    reached("refusal", not is_network)
