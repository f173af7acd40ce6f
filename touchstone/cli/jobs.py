"""How many processes a command's files are worth, and their results in order."""

from collections.abc import Callable, Generator, Sequence
from typing import TypeVar

from ..syntax.fast.threads import usable_cores
from ..tools.find_files import File

_T = TypeVar("_T")

# Work is counted in bytes. Each process must have enough of it to repay its start.
_COST_OF_A_FILE = 30_000
_WORK_FOR_A_PROCESS = 8_000_000
_FILES_FOR_A_PROCESS = 8  # a few large files have threads, and would not fit in memory together
_MOST_JOBS = 8


def job_count(files: Sequence[File]) -> int:
    """When the user gives no --jobs."""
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
    """In the order of the files. `lost` gives the result for a file whose worker has died."""
    if jobs == 1 or len(files) == 1:
        yield from map(work, files)
        return
    from .process_pool import each_result_of_pool

    yield from each_result_of_pool(files, work, lost, jobs)
