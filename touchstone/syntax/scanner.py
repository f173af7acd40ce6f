"""Drive a source through decoding, repairs, the grammar and the transformer."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from lark import UnexpectedInput
from lark.exceptions import VisitError

from ..model.codes import MAX_PORTS
from ..model.records import OptionLine, Record
from ..model.report import Item, Report
from ..text.commas import Commas
from ..text.decoding import decoded_chunks
from ..text.sections import Section, sections
from ..text.source import Source
from .numbers import NotNumbers
from .parsers import bulk_parser
from .transformer import RepeatedOption, Run, ToRecords

if TYPE_CHECKING:
    from ..text.repairs import Mended, Repairs

# Each word of an option or keyword line costs a Lark token, and none needs more than the ports.
_LONGEST_HEADER_LINE = 50 * MAX_PORTS
_LONG_HEADER_LINE = rf"(?m)^[ \t]*(?:[#\[]|[SsDdCc][0-9])[^!\n]{{{_LONGEST_HEADER_LINE}}}"


class Scanner:
    """Reads one source. The attributes say what could not be read, and stand once it is done."""

    def __init__(
        self, source: Source, encoding: str | None, max_bytes: int, report: Report
    ) -> None:
        self.source, self.encoding, self.max_bytes = source, encoding, max_bytes
        self.report = report
        self.commas = Commas()
        self.unit: str | None = None
        self.bad_statements: set[str] = set()
        self.bad_rows: list[int] = []
        self.has_non_finite = False

    @cached_property
    def repairs(self) -> "Repairs":
        from ..text.repairs import Repairs  # a conforming file never pays for this import

        return Repairs(self.report, self.commas)

    def batches(self) -> Iterator[list[Record | Run]]:
        """The records of each chunk, after its findings have gone to the report."""
        chunks = decoded_chunks(self.source, self.encoding, self.max_bytes, self.report)
        for section in sections(chunks, self.report):
            if section.kind == "body":
                self.commas.watch(section.line, section.text)
            records = self._parsed(section, section.text)
            yield self._recovered(section) if records is None else records
        self.commas.finish(self.report)

    def _parsed(self, section: Section, text: str) -> list[Record | Run] | None:
        """The records, or None if the grammar rejects any of the text."""
        might_be_long = len(text) > _LONGEST_HEADER_LINE and section.kind != "information"
        if might_be_long and (long := re.search(_LONG_HEADER_LINE, text)):
            line = section.line + text.count("\n", 0, long.start())
            message = f"an option or keyword line may have {_LONGEST_HEADER_LINE:,} characters"
            self.report.abandon("line-too-long", line, message)
        transformer = ToRecords(section.line, self.unit)
        try:
            records: list[Record | Run] = transformer.transform(bulk_parser().parse(text))
        except UnexpectedInput:
            return None
        except VisitError as error:
            if isinstance(error.orig_exc, NotNumbers | RepeatedOption):
                return None
            raise error.orig_exc from None
        self.unit = transformer.unit
        for record in records:
            if isinstance(record, Run):
                self._reject_overflow(record)
        return records

    def _recovered(self, section: Section) -> list[Record | Run]:
        from .faults import sift

        mended = self.repairs.mend(section)
        records = self._parsed(section, "\n".join([*mended.lines, ""]))
        if records is None and section.kind == "information":
            message = "[Begin Information] and [End Information] each stand alone on a line"
            self.report.add("bad-keyword", section.line, message)
            return []
        if records is None:
            sift(section, mended.lines, self.report, self.bad_statements, self.bad_rows)
            records = self._parsed(section, "\n".join([*mended.lines, ""]))
        assert records is not None, "the bulk grammar rejects what the plain grammar accepts"
        return self._restored(records, mended)

    def _restored(self, records: list[Record | Run], mended: "Mended") -> list[Record | Run]:
        """Put back the values for which the grammar was shown a stand-in."""
        self.has_non_finite |= bool(mended.non_finite)
        for index, record in enumerate(records):
            if isinstance(record, OptionLine) and record.line in mended.resistances:
                records[index] = replace(record, resistances=mended.resistances[record.line])
        if mended.non_finite:
            lines, positions, values = map(np.concatenate, zip(*mended.non_finite, strict=True))
            for run in records:
                if isinstance(run, Run) and len(run.lines):
                    here = np.isin(lines, run.lines)
                    rows = run.lines.searchsorted(lines[here])
                    places, found = positions[here], values[here]
                    run.values[(run.counts.cumsum() - run.counts)[rows] + places] = found
                    run.leads[rows[places == 0]] = found[places == 0]
        return records

    def _reject_overflow(self, run: Run) -> None:
        if not np.isinf(run.values).any():
            return
        places, ends = np.flatnonzero(np.isinf(run.values)), run.counts.cumsum()
        rows = ends.searchsorted(places, side="right")
        for index in self.report.each("number-overflow", range(len(places))):
            row = rows[index]
            at = Item(places[index] - ends[row] + run.counts[row])
            message = "the number is too large: the limit is about 1.8e308"
            self.report.add("number-overflow", run.lines[row], message, at)
        run.values[places] = 0
        self.bad_rows += run.lines[rows].tolist()
