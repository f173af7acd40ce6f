"""What must hold for any input at all. Hypothesis, atheris and the kept findings share these."""

import io
import re
import warnings
from contextlib import contextmanager, suppress
from unittest.mock import patch

import lark
import numpy as np

import touchstone
from touchstone.syntax import numbers
from touchstone.syntax.parsers import plain_parser
from touchstone.syntax.transformer import ToRecords
from touchstone.text import source

# What a conforming line can never draw: the repairs, and the grammar's own refusals.
SYNTAX_CODES = {
    "unicode-in-data",
    "decimal-comma",
    "separator",
    "quoted-cell",
    "d-exponent",
    "keyword-spelling",
    "complex-reference",
    "lost-hash",
    "title-line",
    "bad-number",
    "stray-text",
    "bad-option",
    "unknown-keyword",
    "unknown-version",
    "heading-without-options",
    "open-information",
}


def stream(data, name):
    file = io.BytesIO(data)
    file.name = name
    return file


def outcome(data, name="file", **options):
    """The network, or the error's diagnostic. Any other exception or warning escapes."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", touchstone.TouchstoneWarning)
        try:
            return touchstone.load(stream(data, name), **options)
        except touchstone.TouchstoneError as error:
            return error.diagnostic


@contextmanager
def another_path(block_size):
    """Read in blocks of this size, and with pyarrow if it is installed."""
    with (
        patch.object(source, "BLOCK_SIZE", block_size),
        patch.multiple(numbers, ARROW_RUN_BYTES=0, ARROW_PROCESS_BYTES=0),
    ):
        yield


def check_agrees_with_load(data, name="file"):
    """`check` finds an error exactly when `load` raises, and all it says is fit to print."""
    for strict in (False, True):
        result = outcome(data, name, strict=strict)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            found = touchstone.check(stream(data, name), strict=strict, physics=not strict)
        assert any(each.severity == "error" for each in found) == isinstance(
            result, touchstone.Diagnostic
        )
        for each in found:
            assert each.line >= 1 and each.column >= 1
            assert all(
                text.isprintable() and len(text) < 1200 for text in (str(each), *each.details)
            )


def path_does_not_matter(data, block_size, name="file"):
    """Neither values nor diagnostics depend on where chunks end, or on the converter."""
    whole = outcome(data, name), touchstone.check(stream(data, name))
    with another_path(block_size):
        assert (outcome(data, name), touchstone.check(stream(data, name))) == whole


class PlainRecords(ToRecords):
    def row(self, tokens):
        return [touchstone.Row(tokens[0].line, tuple(map(float, tokens)))]


def bulk_agrees_with_plain(text):
    """`parse` gives the records of the plain grammar's tree, and strict mode takes no more."""
    text = re.sub(r"\r\n?", "\n", text)
    try:
        tree = plain_parser().parse(text)
    except lark.UnexpectedInput:
        assert isinstance(outcome(text.encode(), strict=True), touchstone.Diagnostic)
        return
    if re.search(r"[^\t\n -~]", text):
        return  # in a comment, which the decoder may trim or refuse
    try:
        records = PlainRecords(1, None).transform(tree)
    except lark.exceptions.VisitError:
        records = None  # an option item twice
    if records is None or any(np.isinf(getattr(each, "values", 0)).any() for each in records):
        assert isinstance(outcome(text.encode()), touchstone.Diagnostic)
        return
    assert repr(list(touchstone.parse(text.encode()))) == repr(records)  # repr tells -0.0 from 0.0
    stray_modes = (
        {"stray-text"} if any(isinstance(r, touchstone.ModeRow) for r in records) else set()
    )
    assert not {each.code for each in touchstone.check(text.encode())} & (
        SYNTAX_CODES - stray_modes
    )


def survives_writing(network, **notation):
    """What `dumps` does not refuse reads back strictly, as the same network."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            text = touchstone.dumps(network, **notation)
        except touchstone.TouchstoneError:
            return False
    again = outcome(text.encode("ascii"), strict=True)
    assert isinstance(again, touchstone.Network), again
    assert np.array_equal(again.frequency, network.frequency)
    assert np.array_equal(again.z0, network.z0)
    assert (again.parameter, again.mixed_mode) == (network.parameter, network.mixed_mode)
    assert (again.port_names is None) == (network.port_names is None)
    assert_close(again.data, network.data)
    if again.options.format == "RI" and (network.parameter == "S" or again.version >= "2"):
        assert again.data.tobytes() == network.data.tobytes()
    assert (again.noise is None) == (network.noise is None)
    if network.noise:
        noise = network.noise.renormalize(again.noise.z0)
        assert np.array_equal(again.noise.frequency, noise.frequency)
        for name in ("nf_min_db", "gamma_opt", "rn"):
            assert_close(getattr(again.noise, name), getattr(noise, name))
    return True


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-12, atol=1e-290)


def _chunked(data, name):
    path_does_not_matter(data, 1 + sum(data[:64]) % 97, name)


def _parsed(data, name):
    if data.isascii() and b"\0" not in data:
        bulk_agrees_with_plain(data.decode())
    with warnings.catch_warnings(), suppress(touchstone.TouchstoneError):
        warnings.simplefilter("ignore", touchstone.TouchstoneWarning)
        list(touchstone.parse(data))


def _rewritten(data, name):
    if isinstance(network := outcome(data, name), touchstone.Network):
        survives_writing(network)


LAWS = (check_agrees_with_load, _chunked, _parsed, _rewritten)


def all_laws(data, name="file"):
    for law in LAWS:
        law(data, name)
