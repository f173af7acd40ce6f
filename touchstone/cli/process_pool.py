"""Share files out among processes.

The standard pools fall short in two ways: they wait for their workers when told to stop, and one
dead worker breaks the whole pool. Here it costs only the file that it was reading.
"""

import multiprocessing
import signal
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TypeVar

from ..tools.inputs import STANDARD_INPUT, File, archives_kept_open
from ..writer.atomic_file import signals_held
from .jobs import Lost, Work

_T = TypeVar("_T")

_MOST_IN_A_BATCH = 16


class Pool(Generic[_T]):
    def __init__(self, files: Sequence[File], work: Work[_T], lost: Lost[_T], jobs: int) -> None:
        self.files, self.work, self.lost, self.jobs = files, work, lost, jobs
        self.waiting = deque(at for at, file in enumerate(files) if file.name != STANDARD_INPUT)
        self.batch = max(1, min(_MOST_IN_A_BATCH, len(files) // (8 * jobs)))
        self.processes: dict[Any, multiprocessing.Process] = {}  # by the pipe to each
        self.tasks: dict[Any, deque[int]] = {}
        self.results: dict[int, _T] = {}

    def each_result(self) -> Generator[_T, None, None]:
        """Yield each file's result in order. However that ends, no worker is left."""
        try:
            for index, file in enumerate(self.files):
                # The parent alone has the standard input.
                yield self.work(file) if file.name == STANDARD_INPUT else self._result(index)
        finally:
            for process in self.processes.values():
                process.kill()
            for process in self.processes.values():
                process.join()

    def _result(self, index: int) -> _T:
        while index not in self.results:
            while self.waiting and len(self.processes) < self.jobs:
                self._assign(self._start())
            for pipe in wait(list(self.processes)):
                self._receive(pipe)
        return self.results.pop(index)

    def _start(self) -> Any:
        ours, theirs = multiprocessing.Pipe()
        arguments = (theirs, self.work, [ours, *self.processes])
        process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
        with signals_held():  # a signal here would leave a worker that is never stopped
            process.start()
            self.processes[ours] = process
        theirs.close()
        return ours

    def _assign(self, pipe: Any) -> None:
        batch = [self.waiting.popleft() for _ in range(min(self.batch, len(self.waiting)))]
        self.tasks[pipe] = deque(batch)
        with suppress(OSError):  # a dead worker shows when its pipe is read
            pipe.send([self.files[index] for index in batch])

    def _receive(self, pipe: Any) -> None:
        tasks = self.tasks[pipe]
        try:
            result = pipe.recv()
        except (EOFError, OSError):
            self._give_up_on(pipe)
            return
        self.results[tasks.popleft()] = result
        if not tasks and self.waiting:
            self._assign(pipe)

    def _give_up_on(self, pipe: Any) -> None:
        """Count a dead worker's current file as lost, and put its other files back."""
        process, tasks = self.processes.pop(pipe), self.tasks.pop(pipe)
        pipe.close()
        process.join()
        if tasks:
            code = process.exitcode or 0
            cause = f"was ended by signal {-code}" if code < 0 else f"exited with status {code}"
            index = tasks.popleft()
            message = f"the process that was reading this file {cause}: memory may have run out"
            self.results[index] = self.lost(self.files[index], message)
            self.waiting.extendleft(reversed(tasks))


def _serve(pipe: Connection, work: Work[Any], parents_ends: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for end in parents_ends:
        end.close()  # so that the pipe closes, and this ends, if the parent is killed
    with suppress(EOFError, ConnectionError), archives_kept_open():
        while True:
            for file in pipe.recv():
                pipe.send(work(file))
