"""Choose how many processes work on a command's files, and give their results in order."""

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar

from ..model.settings import usable_cores
from ..tools.inputs import File
from .common import NO_MEMORY

_T = TypeVar("_T")

# Work is counted in bytes. Each process must have enough of it to repay its start.
_COST_OF_A_FILE = 30_000
_WORK_FOR_A_PROCESS = 8_000_000
_FILES_FOR_A_PROCESS = 8  # a few large files would not fit in memory together
_MOST_JOBS = 8
_MOST_PROCESSES = 61  # Windows cannot wait for more at once


def job_count(files: Sequence[File]) -> int:
    """Return how many processes the files are worth, for when the user gives no --jobs."""
    most = min(len(files) // _FILES_FOR_A_PROCESS, _MOST_JOBS)
    if most < 2:
        return 1
    most, work = min(most, usable_cores()), 0
    for file in files:
        work += _COST_OF_A_FILE + file.size()
        if work >= most * _WORK_FOR_A_PROCESS:
            return most
    return max(work // _WORK_FOR_A_PROCESS, 1)


def each_result(
    files: Sequence[File], work: Callable[[File], _T], lost: Callable[[File, str], _T], jobs: int
) -> Generator[_T, None, None]:
    """Yield the result of `work` for each file, in order.

    If memory runs out or a worker dies, `lost` makes that file's result from a message.
    """
    work = partial(_unless_memory_runs_out, work, lost)
    if jobs == 1 or len(files) == 1:
        yield from map(work, files)
        return
    from .process_pool import each_result_of_pool

    yield from each_result_of_pool(files, work, lost, min(jobs, _MOST_PROCESSES))


def _unless_memory_runs_out(
    work: Callable[[File], _T], lost: Callable[[File, str], _T], file: File
) -> _T:
    with suppress(MemoryError):
        return work(file)
    return lost(file, NO_MEMORY)
