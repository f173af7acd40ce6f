"""What befalls a file between the instrument and the reader. Each takes and gives text."""

import csv
import io
import textwrap
from decimal import Decimal

from hypothesis import assume
from hypothesis import strategies as st


def instrument_text(lines):
    """In one fixed format, as most instruments write. Decimal keeps each value exact."""

    def spelt(word):
        if not isinstance(word, Decimal):
            return word
        digits, exponent = f"{word or Decimal('0E-20'):.20E}".split("E")
        return f"{digits}E{int(exponent):+03}"

    return "".join(" ".join(map(spelt, words)) + "\n" for _, words in lines)


@st.composite
def spreadsheet_saves(draw, text, blanks=0):
    """Opened with white space as the separator, and saved. So many values are deleted first."""
    rows = [line.split() for line in text.splitlines()]
    start = rows.index(["[Network", "Data]"]) if ["[Network", "Data]"] in rows else 0
    data = [row for row in rows[start:] if row[0][0] in "-0123456789"]
    numbers = [(row, column) for row in data for column in range(len(row))]
    if draw(st.booleans()):  # only the rows were split into cells
        rows = [[" ".join(row)] if row[0][0] in "!#[" else row for row in rows]
    for row, column in draw(st.lists(st.sampled_from(numbers), min_size=blanks, max_size=blanks)):
        row[column] = ""
    assume(all(map(any, data)))  # a row that loses every value is a blank line, which is legal
    if draw(st.booleans()):  # a locale with decimal commas
        rows = [[x.replace(".", ",") if " " not in x else x for x in row] for row in rows]
    width = max(map(len, rows)) if draw(st.booleans()) else 0
    saved = io.StringIO()
    csv.writer(
        saved,
        delimiter=draw(st.sampled_from(",;\t")),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows(row + [""] * (width - len(row)) for row in rows)
    return saved.getvalue()


def blank_cells(text):
    return st.integers(1, 4).flatmap(lambda count: spreadsheet_saves(text, count))


@st.composite
def rewrappings(draw, text):
    """As a mail program breaks long lines."""
    wrapper = textwrap.TextWrapper(
        draw(st.integers(40, 200)), break_long_words=False, break_on_hyphens=False
    )
    return "".join(wrapper.fill(line) + "\n" for line in text.splitlines())


@st.composite
def cuts(draw, text):
    """At any byte. Hypothesis would favour the start, where little is left to misread."""
    random = draw(st.randoms(use_true_random=True))
    return text[: max(random.randrange(len(text)), random.randrange(len(text)))]


@st.composite
def zeroed_spans(draw, text):
    """As a crash leaves NULs for what never reached the disk. The span starts in a comment."""
    random = draw(st.randoms(use_true_random=True))
    start = random.choice([at + 1 for at, char in enumerate(text) if char == "!"])
    stop = random.randrange(start, len(text.rstrip()))
    assume(text[stop] != "\n")  # a short run that ends its line is the padding of a fixed field
    return text[:start] + "\0" * (stop - start) + text[stop:]
