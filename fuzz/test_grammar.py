"""Text drawn from the grammar file itself is read, or refused with a TouchstoneError."""

from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.lark import from_lark
from lark import Lark

import touchstone

from . import laws

ALPHABET = st.characters(codec="utf-8", max_codepoint=0x17F)


def rule(name, spaced=False):
    grammar = Lark.open(str(touchstone.grammar_path()), parser="lalr", start=name)
    # Hypothesis cannot see that a word ends in a look-ahead, so most of its words would touch.
    words = {
        terminal.name: st.from_regex(pattern, fullmatch=True).map("{} ".format)
        for terminal in grammar.terminals
        if spaced and (pattern := terminal.pattern.to_regexp()).endswith("!])")
    }
    return from_lark(grammar, alphabet=ALPHABET, explicit=words)


@given(rule("start"))
def test_any_sentence(text):
    laws.all_laws(text.encode())


@given(
    rule("option_line", spaced=True),
    st.lists(
        st.one_of(
            [rule(name, spaced=True) for name in ("row", "row", "keyword", "information", "modes")]
        ),
        max_size=5,
    ),
)
def test_sentences_in_the_shape_of_a_file(options, lines):
    laws.all_laws("\n".join([options, *lines]).encode())
