"""`fix`: the least change that lets a file pass `strict`."""

from dataclasses import replace

from ...findings.report import Report
from ...model.codes import CODES, Severity
from ...model.diagnostics import Diagnostic, TouchstoneError, refusal
from ...model.network import Network
from ...model.settings import MAX_BYTES, Settings
from ...pipeline import Pipeline, make_settings
from ...reader import first_error
from ...text.source import FileChanged, Input, Source, from_memory, open_source
from ...vendors import provenance
from ...writer.escaping import as_ascii
from .draft import Draft, Edits, split_comment
from .line_fixes import respell_lines
from .structure_fixes import MENDS, Context, state_options


def fix(
    source: Input,
    *,
    ports: int | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
) -> bytes:
    """The file's content with the least change that makes it conform. No file is written.

    Lines with no fault stay byte for byte, and numbers keep their digits. `option_line` is written
    in place of the file's own. Raises `TouchstoneError` if the file cannot be read, or if mending
    it would write a guess as a fact.
    """
    settings = make_settings(
        ports=ports,
        encoding=encoding,
        max_bytes=max_bytes,
        option_line=option_line,
        vendor_comments=vendor_comments,
    )
    return fix_bytes(source, settings)[1]


def fix_bytes(source: Input | Source, settings: Settings) -> tuple[bytes, bytes]:
    """The content before and after."""
    with open_source(source) as readable:
        read, network = _read(readable, settings)
        _refuse_guesses(read)
        try:
            blocks = list(readable.blocks())
        except FileChanged:
            raise refusal("file-changed", "the file changed while it was being read") from None
    data = blocks[0][:0].join(blocks)  # type: ignore[arg-type]
    before = data.encode("utf-8", "surrogatepass") if isinstance(data, str) else data
    if not settings.option_line and not _breaches(read):
        return before, before

    draft = Draft.of(data, settings)
    edits = dict(respell_lines(draft, read))
    if settings.option_line:
        edits |= _stated_options(draft.edited(edits), read, settings.option_text)
    plain = settings._replace(encoding=None, option_line=None)
    draft, result = _with_structure(draft.edited(edits), readable.name, plain)
    if not _is_same(result, network):
        raise _failure(readable.name, "the mended file would not read as the same network")
    return before, draft.text().encode("ascii")


def _read(source: Source, settings: Settings) -> tuple[Pipeline, Network]:
    """With every finding listed, and not only the first few of each code."""
    read = Pipeline(source, settings, Report(lists_all=True))
    reading = read.read(collect_all_errors=False)
    if reading is None:
        raise first_error(read.diagnostics(strict=False))
    if read.document is None:
        raise _failure(source.name, "this is a table, not Touchstone: use 'touchstone convert'")
    return read, reading.network


def _breaches(read: Pipeline) -> list[str]:
    return [code for code in read.report.counts if CODES[code].breach]


def _refuse_guesses(read: Pipeline) -> None:
    unsure = [x for x in read.report.findings if CODES[x.code].breach and not x.fixable]
    if not unsure:
        return
    read.report = Report()
    read.report.add(*unsure[0][:5])
    (found,) = read.diagnostics(strict=True)
    message = f"{found.message}; to mend this would be a guess"
    raise TouchstoneError(replace(found, message=message, fixable=False))


def _stated_options(draft: Draft, read: Pipeline, text: str) -> Edits:
    """The edits that make the file itself say what the caller has stated."""
    assert read.document and read.settings.option_line
    comments = zip(read.document.comments.lines, read.document.comments.texts, strict=True)
    edits: dict[int, list[str]] = {
        line: []
        for line, comment in comments
        if provenance.is_settled_by_options(comment)
        and not split_comment(draft.line(line))[0].strip()
    }
    return edits | state_options(draft, read.document, read.settings.option_line, as_ascii(text))


def _with_structure(draft: Draft, name: str, settings: Settings) -> tuple[Draft, Network]:
    for _ in range(2 * len(MENDS)):
        read, network = _read(from_memory(draft.text().encode("ascii"), name), settings)
        if not (breaches := _breaches(read)):
            return draft, network
        _refuse_guesses(read)
        assert read.document and read.layout
        code = next((code for code in MENDS if code in breaches), None)
        lines = [each.line for each in read.report.findings if each.code == code]
        context = Context(draft, read.document, read.layout, lines)
        draft = draft.edited(MENDS[code](context) if code else respell_lines(draft, read))
    raise _failure(name, f"no way was found to mend {', '.join(breaches)}")


def _is_same(mended: Network, original: Network) -> bool:
    """In all but the spelling of its text."""
    names = original.port_names and tuple(as_ascii(name).strip() for name in original.port_names)
    texts = {name: getattr(mended, name) for name in ("comments", "information", "options")}
    return mended == replace(original, port_names=names, **texts)


def _failure(name: str, message: str) -> TouchstoneError:
    return TouchstoneError(
        Diagnostic("cannot-write", Severity.ERROR, None, None, message, file=name)
    )
