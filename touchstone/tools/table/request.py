"""What the user asks of a table, checked once for all files."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...model.diagnostics import warn_unused
from ...model.rf.port_pairs import Pairs, pairs_as_text
from ...model.rf.trace_names import split_names
from ...model.settings import Settings
from ...model.units import Band, BandLike, Frequencies, parse_band, parse_frequencies
from .columns import TableColumn, column_of, is_reserved, parse_column
from .limits import Limits, limit_texts, parse_limit

LIMIT_KEYS = ("limit", "worst", "worst:at", "margin", "verdict", "ground")
BAND_KEYS = ("band:from", "band:to")


class Case(NamedTuple):
    """What one row of each file is about."""

    frequency: float | None
    band: Band | None
    limit: str | None


@dataclass(frozen=True)
class Request:
    """Holds what a table is asked for, as text and numbers that another process can be sent."""

    at: tuple[float, ...]
    bands: tuple[Band, ...]
    columns: tuple[str, ...] | None  # None asks for the usual ones
    limits: tuple[str, ...]
    sort: str | None
    pairs: str | None
    settings: Settings
    strict: bool

    @property
    def sort_key(self) -> str:
        return (self.sort or "").removeprefix("-")

    @cached_property
    def own_keys(self) -> list[str]:
        """List the keys that say what a row is about."""
        has_frequency = any(case.frequency is not None for case in self.cases)
        return ["file", *["frequency"] * has_frequency, *BAND_KEYS * (len(self.bands) > 1)]

    @property
    def limit_keys(self) -> tuple[str, ...]:
        return LIMIT_KEYS if self.limits else ()

    @cached_property
    def asked(self) -> list[str]:
        """List the columns that the user named, to show or to sort by."""
        keys = (*(self.columns or ()), self.sort_key)
        return [column_of(key) for key in keys if key not in ("", *BAND_KEYS, *self.limit_keys)]

    @cached_property
    def cases(self) -> list[Case]:
        return list(self._cases())

    def _cases(self) -> Iterator[Case]:
        """Yield each row's case.

        A limit holds in its own band, the table's, or at each frequency. One on an extreme, a
        span or a resonance is never of one frequency.
        """
        has_point_column = any(not column.summary for column in _ours(self.asked).values())
        for limit in self.limits or [None]:
            own = parse_limit(limit).band if limit else None
            bands: list[Band | None] = [own] if own else [*self.bands]
            is_at_points = not limit or not (bands or parse_limit(limit).column.summary)
            uses_at = self.at and (has_point_column or is_at_points)
            for frequency in self.at if uses_at else [None]:
                yield from (Case(frequency, band, limit) for band in bands or [None])


def make_request(
    at: Frequencies | None,
    band: BandLike | Iterable[BandLike] | None,
    columns: str | Sequence[str] | None,
    limits: Limits | None,
    sort: str | None,
    pairs: Pairs | None,
    settings: Settings,
    strict: bool,
) -> Request:
    texts = () if limits is None else tuple(limit_texts(limits))
    if limits is not None and not texts:
        raise ValueError("there is no limit among those given")
    request = Request(
        at=() if at is None else tuple(parse_frequencies(at).tolist()),
        bands=_bands(band),
        columns=(() if texts else None) if columns is None else tuple(split_names(columns)),
        limits=texts,
        sort=sort,
        pairs=pairs_as_text(pairs),
        settings=settings,
        strict=strict,
    )
    _check(request)
    return request


def needs_frequency(name: str) -> str:
    return f"{name} needs a frequency (--at), or else ask for min:{name} or max:{name}"


def _bands(band: Any) -> tuple[Band, ...]:
    """Return the bands, from one or from a list of them."""
    if band is None:
        return ()
    items = [band] if isinstance(band, str) or not isinstance(band, Iterable) else list(band)
    is_list = all(":" in x if isinstance(x, str) else np.ndim(x) > 0 for x in items)
    return tuple(map(parse_band, items if is_list or len(items) == 1 else [items]))


def _ours(names: Iterable[str]) -> dict[str, TableColumn]:
    return {name: column for name in names if (column := parse_column(name))}


def _check(request: Request) -> None:
    """Refuse a column that lacks its frequency, and tell of an argument that nothing uses."""
    ours = _ours(request.asked)
    at_points = [name for name, column in ours.items() if not column.summary]
    has_summary = len(at_points) < len(ours)
    if not request.at and (certain := list(filter(is_reserved, at_points))):
        raise ValueError(needs_frequency(certain[0]))
    if not (request.at or request.bands or has_summary or request.limits):
        raise ValueError("give frequencies (--at), a band (--band) or a limit (--limit)")
    if request.limits:
        if request.bands and all(parse_limit(each).band for each in request.limits):
            warn_unused("the band", "each limit has its own")
        if request.at and "frequency" not in request.own_keys:
            warn_unused("the frequencies", "each limit is of a band")
    elif request.columns is not None:
        if request.bands and not has_summary:
            raise ValueError(
                "the band is for limits and for columns that start with min:, max:, span: or srf, "
                "and there is none"
            )
        if request.at and has_summary and not at_points:
            warn_unused("the frequencies", "each column is of a band")
