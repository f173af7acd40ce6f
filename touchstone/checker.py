"""`check`: every problem in a file, and on request whether its numbers are physical."""

from .model.diagnostics import Diagnostic
from .model.settings import MAX_BYTES
from .physics import check_physics
from .pipeline import Pipeline, checked_settings
from .text.source import Input, opened


def check(
    source: Input,
    *,
    ports: int | None = None,
    physics: bool = False,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
    threads: int | None = None,
) -> list[Diagnostic]:
    """All diagnostics, in file order. One is an error exactly when `load` would raise.

    `physics` adds warnings on passivity, reciprocity and impossible noise parameters.
    """
    settings = checked_settings(
        ports=ports,
        encoding=encoding,
        max_bytes=max_bytes,
        option_line=option_line,
        vendor_comments=vendor_comments,
        threads=threads,
    )
    with opened(source) as readable:
        pipeline = Pipeline(readable, settings)
        reading = pipeline.read(thorough=True)
        if physics and reading:
            check_physics(reading, pipeline.report)
        return pipeline.diagnostics(strict)
