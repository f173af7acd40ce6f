"""What must hold for any input at all. Hypothesis, atheris and the kept findings share these."""

import io
import re
import warnings
from contextlib import contextmanager, suppress
from unittest.mock import patch

import lark
import numpy as np

import touchstone
from touchstone.findings.catalog import CODES
from touchstone.syntax import fast
from touchstone.syntax.fast import rows
from touchstone.syntax.scanner import parse_line
from touchstone.syntax.transformer import line_records
from touchstone.text import decoding, source

STRICT = lark.Lark.open(str(touchstone.grammar_path()), parser="lalr")
TOLERANT = lark.Lark.open(
    str(touchstone.grammar_path(tolerant=True)), parser="lalr", start=["start", "line"]
)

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
    "terahertz",
    "r-left-out",
    "blank-cell",
    "stray-line",
    "lost-point",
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
    """Read in blocks of this size, and by NumPy's tuned code and not the C scanner."""
    with (
        patch.object(source, "BLOCK_SIZE", block_size),
        patch.object(decoding, "SMALLEST_CHUNK", 1),
        patch.object(rows, "SHORT_TEXT", 1),
        patch.object(fast, "HAS_C_SCANNER", False),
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


def accelerator_does_not_matter(data, name="file"):
    """Giving every line to Lark changes neither values nor diagnostics."""
    quick = outcome(data, name), touchstone.check(stream(data, name)), records(data)
    with patch.object(rows, "fits_the_grammar", lambda: False):
        assert (outcome(data, name), touchstone.check(stream(data, name)), records(data)) == quick


def records(data):
    """What `parse` yields, as text since that tells -0.0 from 0.0; and where it stops."""
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", touchstone.TouchstoneWarning)
        try:
            found.extend(touchstone.parse(data))
        except touchstone.TouchstoneError as error:
            rows_below = [each for each in found if each.line >= error.line]
            assert not any(isinstance(each, touchstone.Row) for each in rows_below)
            return repr(found), error.code
    return repr(found), None


def reader_agrees_with_strict_grammar(text):
    """`parse` gives the rows of the strict grammar's tree, and strict mode takes no more."""
    text = re.sub(r"\r\n?", "\n", text)
    TOLERANT.parse(text, start="start")  # any text at all
    try:
        tree = STRICT.parse(text)
    except lark.UnexpectedInput:
        assert isinstance(outcome(text.encode(), strict=True), touchstone.Diagnostic)
        return False
    if re.search(r"[^\t\n -~]", text) or list(tree.find_data("modes")):
        return False  # the decoder may trim or refuse a comment; "S11 S21" may be a title
    codes = {each.code for each in touchstone.check(text.encode())}
    if codes & {"conflicting-options", "number-overflow", "bad-option"}:
        assert isinstance(outcome(text.encode()), touchstone.Diagnostic)
        return False
    assert not codes & SYNTAX_CODES
    expected = [
        touchstone.Row(line.children[0].line, tuple(map(float, line.children)))
        for line in tree.children
        if line.data == "row"
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", touchstone.TouchstoneWarning)
        found = [each for each in touchstone.parse(text.encode()) if type(each) is touchstone.Row]
    assert repr(found) == repr(expected)
    return True


def tolerant_grammar_only_adds(line):
    """It gives a conforming line the same rules, and names the departure of every other line."""
    parsed = parse_line(line)
    tolerant = TOLERANT.parse(line, start="line")
    if parsed.conforms:
        rules = [[each.data for each in x.iter_subtrees()][:-1] for x in (parsed.tree, tolerant)]
        assert rules[0] == rules[1]
    assert "outside-grammar" not in [getattr(x, "code", "") for x in line_records(line, False)]


def survives_writing(network, **notation):
    """What `dumps` does not refuse reads back strictly, as the same network."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", "scikit-rf misreads")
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


def fix_is_sound(data, name="file"):
    """The mended bytes, or None if `fix` refuses. Same network; strict; nothing more to do."""
    before = outcome(data, name)
    try:
        mended = touchstone.fix(stream(data, name))
    except touchstone.TouchstoneError as error:
        is_table = "this is a table" in str(error)  # which `load` reads, and `fix` does not
        assert is_table or isinstance(outcome(data, name, strict=True), touchstone.Diagnostic)
        return None
    after = outcome(mended, name, strict=True)
    assert isinstance(before, touchstone.Network) and isinstance(after, touchstone.Network)
    for field in ("frequency", "data", "z0"):
        assert np.array_equal(getattr(after, field), getattr(before, field))
    for field in ("parameter", "mixed_mode", "noise"):
        assert getattr(after, field) == getattr(before, field)
    assert touchstone.fix(stream(mended, name)) == mended
    return mended


def doubts_of(network):
    """A warning is a doubt, unless `fix` can mend it or its entry says why it is none."""
    warned = (each for each in network.diagnostics if each.severity == "warning")
    return [each for each in warned if not each.fixable and not CODES[each.code].why_no_doubt]


def doubt_outlives_writing(data, name="file"):
    """If the numbers are in doubt, so are those of all that we write. Gives how many files."""
    network = outcome(data, name)
    if not isinstance(network, touchstone.Network) or not doubts_of(network):
        return 0
    written = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", touchstone.TouchstoneWarning)
        with suppress(touchstone.TouchstoneError):
            written.append(touchstone.fix(stream(data, name)))
        for to in ("touchstone", "csv", "json", "npz"):
            with suppress(touchstone.TouchstoneError):
                file = io.BytesIO()
                touchstone.dump(network.sorted(drop_repeats=True), file, to=to)
                written.append(file.getvalue())
    for content in written:
        again = outcome(content)
        assert isinstance(again, touchstone.Diagnostic) or doubts_of(again), content
    return len(written)


def table_is_sound(data, name="file"):
    """Without a file to compare with: no crash, and what is read survives our own CSV."""
    check_agrees_with_load(data, name)
    network = outcome(data, name)
    if not isinstance(network, touchstone.Network):
        return
    with suppress(touchstone.TouchstoneError):
        again = outcome(touchstone.dumps(network, to="csv", format="RI").encode())
        assert isinstance(again, touchstone.Network), again
        for field in ("frequency", "data", "z0"):
            assert np.array_equal(getattr(again, field), getattr(network, field), equal_nan=True)


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-12, atol=1e-290)


def _chunked(data, name):
    path_does_not_matter(data, 8 + sum(data[:64]) % 193, name)


def _parsed(data, name):
    if data.isascii() and b"\0" not in data:
        reader_agrees_with_strict_grammar(data.decode())


def _lexed(data, name):
    for line in data.decode(errors="replace").replace("\r", "\n").split("\n")[:8]:
        tolerant_grammar_only_adds(line)


def _rewritten(data, name):
    if isinstance(network := outcome(data, name), touchstone.Network):
        survives_writing(network)


READING_LAWS = (
    check_agrees_with_load,
    _chunked,
    accelerator_does_not_matter,
    _parsed,
    _lexed,
    _rewritten,
    doubt_outlives_writing,
)


def all_laws(data, name="file"):
    for law in (*READING_LAWS, fix_is_sound):
        law(data, name)
