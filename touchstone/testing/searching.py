"""Draw the files of a seed for the command, and shrink one that a reader misses."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from tempfile import TemporaryDirectory

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.configuration import set_hypothesis_home_dir

from .generator import generated_samples
from .samples import GENERATED, Sample


class EndOfSearch(BaseException):
    """Ends a search at once. Hypothesis would take an `Exception` for a failure to shrink."""


class _Missed(Exception):
    """Tells Hypothesis that this file is one to shrink."""


def drawn_samples(count: int, seed: int, version: int | None) -> list[Sample]:
    """Return so many different files. The same arguments give the same files."""
    samples: dict[bytes, Sample] = {}
    last_kind = None

    def keep(sample: Sample) -> bool:
        nonlocal last_kind
        # Hypothesis follows a file with near copies of it, which are not worth a process each.
        kind = (sample.name, sample.expected["version"], sample.expected["parameter"])
        if kind != last_kind and sample.content not in samples:
            samples[sample.content] = named(sample, str(len(samples) + 1).zfill(len(str(count))))
        last_kind = kind
        if len(samples) == count:
            raise EndOfSearch
        return False

    search(keep, seed, version)
    return list(samples.values())


def named(sample: Sample, stem: str) -> Sample:
    return replace(sample, name=f"{GENERATED}/{stem}.{sample.name.rpartition('.')[2]}")


def search(is_missed: Callable[[Sample], bool], seed: int, version: int | None) -> None:
    """Offer the files of a seed in order, and after the first that is missed, ever simpler ones."""

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=10**9,  # `is_missed` ends the search
        phases=[Phase.generate, Phase.shrink],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(generated_samples(version=version))
    def offer(sample: Sample) -> None:
        if is_missed(sample):
            raise _Missed

    with _scratch_storage(), suppress(EndOfSearch, _Missed):
        offer()


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Keep Hypothesis from leaving a folder of its caches where the command is run."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
