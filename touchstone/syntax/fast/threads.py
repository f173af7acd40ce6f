"""Convert a large file in a few threads. The C scanner and NumPy release the GIL as they work."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import islice
from typing import TypeVar

_MOST_THREADS = 4  # beyond this they only queue for the GIL
_QUOTA = "/sys/fs/cgroup/cpu.max"
FIRST_ALONE = 3  # so many jobs are done without threads, which a small input would not repay

_T = TypeVar("_T")


def usable_cores() -> int:
    """Count the cores that this process may run on, within any quota of its container."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores: int = len(affinity(0)) if affinity else os.cpu_count() or 1
    with suppress(OSError, ValueError), open(_QUOTA) as file:
        microseconds, period = map(int, file.read().split())  # "max" where there is no quota
        return max(min(cores, round(microseconds / period)), 1)
    return cores


def usable_threads(cap: int | None) -> int:
    cores = usable_cores()
    return min(cap or cores, cores, _MOST_THREADS)


def in_order(jobs: Iterable[Callable[[], _T]], threads: int | None) -> Generator[_T, None, None]:
    """Yield the jobs' results in order. Few run at once, and no thread outlives this generator.

    An error in making a job is raised after the results before it, as it is without threads.
    """
    rest = iter(jobs)
    for job in islice(rest, FIRST_ALONE):
        yield job()
    following = next(rest, None)
    if following is None:
        return
    count = usable_threads(threads)
    if count == 1:
        yield following()
        yield from (job() for job in rest)
        return

    from concurrent.futures import ThreadPoolExecutor  # a small file never pays for this import

    with ThreadPoolExecutor(count, "touchstone") as pool:
        pending = deque([pool.submit(following)])
        while pending:
            try:
                pending.extend(map(pool.submit, islice(rest, count + 1 - len(pending))))
            except Exception:
                yield from (each.result() for each in pending)
                raise
            yield pending.popleft().result()
