"""`fix`: the least change that lets a file pass `strict`."""

from dataclasses import replace

from ...arguments import Headings, make_settings
from ...model.diagnostics import refusal
from ...model.network import Network
from ...model.records import OptionLine
from ...model.settings import MAX_BYTES, Settings
from ...postpass.document import Document
from ...text.source import FileChanged, Input, Source, from_memory, open_source
from ...vendors import provenance
from ...writer.escaping import as_ascii
from .draft import Draft, Edits, Survey, cannot_fix, split_comment, survey_file
from .mends import MENDS, Context, respell_lines, state_options


def fix(
    source: Input,
    *,
    ports: int | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
    headings: Headings | None = None,
    fill: complex | None = None,
) -> bytes:
    """Make the least change that lets a file conform. No file is written.

    Lines with no fault stay byte for byte, and numbers keep their digits.

    Parameters
    ----------
    option_line : A line to write in place of the file's own.
    The others are as in `load`. A table is not mended, but can be converted.

    Returns
    -------
    The mended content, as bytes.

    Raises
    ------
    TouchstoneError : The file cannot be read, or mending it would write a guess as a fact.

    Examples
    --------
    >>> touchstone.fix("GHz S RI R 50\\n1 0,5 0\\n")
    b'# GHz S RI R 50\\n1 0.5 0\\n'
    """
    settings = make_settings(
        ports=ports,
        encoding=encoding,
        max_bytes=max_bytes,
        option_line=option_line,
        vendor_comments=vendor_comments,
        headings=headings,
        fill=fill,
    )
    return fix_bytes(source, settings)[1]


def fix_bytes(source: Input | Source, settings: Settings) -> tuple[bytes, bytes]:
    """Mend a file's content, and return it as it was and as it is now."""
    with open_source(source) as readable:
        survey = survey_file(readable, settings)
        try:
            blocks = list(readable.blocks())
        except FileChanged:
            raise refusal("file-changed", "the file changed while it was being read") from None
    data = blocks[0][:0].join(blocks)  # type: ignore[arg-type]
    before = data.encode("utf-8", "surrogatepass") if isinstance(data, str) else data
    if not settings.option_line and not survey.breaches:
        return before, before

    draft = Draft.of(data, settings)
    edits = dict(respell_lines(draft, survey))
    if settings.option_line:
        edits |= _stated_options(
            draft.edited(edits), survey.document, settings.option_line, settings.option_text
        )
    plain = settings._replace(encoding=None, option_line=None)
    draft, result = _with_structure(draft.edited(edits), readable.name, plain)
    if not _is_same(result.network, survey):
        raise cannot_fix(readable.name, "the mended file would not read as the same network")
    if lost := survey.doubts - result.doubts:
        message = f"the mended file would no longer warn of {min(lost)}: see to that first"
        raise cannot_fix(readable.name, message)
    return before, draft.text().encode("ascii")


def _stated_options(draft: Draft, document: Document, override: OptionLine, text: str) -> Edits:
    """Return the edits that make the file itself say what the caller has stated."""
    comments = zip(document.comments.lines, document.comments.texts, strict=True)
    edits: dict[int, list[str]] = {
        line: []
        for line, comment in comments
        if provenance.is_settled_by_options(comment)
        and not split_comment(draft.line(line))[0].strip()
    }
    return edits | state_options(draft, document, override, as_ascii(text))


def _with_structure(draft: Draft, name: str, settings: Settings) -> tuple[Draft, Survey]:
    """Mend one kind of fault at a time, and read the file again after each."""
    for _ in range(2 * len(MENDS)):
        survey = survey_file(from_memory(draft.text().encode("ascii"), name), settings)
        if not (codes := dict.fromkeys(each.code for each in survey.breaches)):
            return draft, survey
        if code := next((code for code in MENDS if code in codes), None):
            context = Context(draft, survey.document, survey.layout, survey.lines_with(code))
            draft = draft.edited(MENDS[code](context))
        else:
            draft = draft.edited(respell_lines(draft, survey))
    raise cannot_fix(name, f"no way was found to mend {', '.join(codes)}")


def _is_same(mended: Network, survey: Survey) -> bool:
    """Return whether the mended network equals the original, but for the spelling of its text."""
    original, names = survey.network, survey.network.port_names
    names = names and tuple(survey.as_ascii(name).strip() for name in names)
    texts = {name: getattr(mended, name) for name in ("comments", "information", "options")}
    return mended == replace(original, port_names=names, **texts)
