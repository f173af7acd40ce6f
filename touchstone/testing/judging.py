"""Run a reader on one file, and judge its answer."""

import json
import math
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import IO, Any, Literal

from .samples import DESCRIPTIONS, GENERATED, Sample

REQUIRED = ("parameter", "frequency", "data", "z0", "noise", "mixed_mode")
SKIP = 77  # the exit status, as in Automake
TIME_LIMIT = 30.0  # seconds for one file

_MOST_OUTPUT = 2**26  # bytes. The longest right answer is under a hundredth of this
_LONGEST_REASON = 300
_RELATIVE, _ABSOLUTE = 1e-9, 1e-12  # the tolerances
_COMPLEX_KEYS = ("data", "z0", "gamma_opt", "propagation")

Verdict = Literal["right", "refused", "wrong", "skipped"]
Breakdown = Literal["crash", "hang", "junk"]


@dataclass(frozen=True)
class Result:
    sample: Sample
    verdict: Verdict
    reason: str = ""
    breakdown: Breakdown | None = None  # set if the reader gave no answer that could be compared

    @property
    def is_miss(self) -> bool:
        return self.verdict in ("refused", "wrong")


class _Stopped(Exception):
    """The reader was ended before it had answered."""


def judge(command: Sequence[str], sample: Sample, stop: threading.Event | None = None) -> Result:
    """Give the command a copy of the file, and judge what it does. Setting `stop` ends it early."""
    with TemporaryDirectory(prefix="touchstone-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, sample.file_name)
        path.write_bytes(sample.content)
        words = [word.replace("{}", str(path)) for word in command]
        try:
            status, output, errors = _run(
                words if words != list(command) else [*words, str(path)], stop or threading.Event()
            )
        except _Stopped as stopped:
            return Result(sample, "wrong", str(stopped), "hang")
    message = _gist(
        (errors.strip() or output).decode(errors="replace").replace(folder + os.sep, "")
    )
    if status == SKIP:
        return Result(sample, "skipped", message)
    if crash := crash_of(status):
        return Result(sample, "wrong", f"{crash}: {message}" if message else crash, "crash")
    if status and sample.must_be_refused:
        return Result(sample, "right")
    if status:
        return Result(sample, "refused", message or f"exit status {status}, with no message")
    if sample.must_be_refused:
        return Result(sample, "wrong", "read, but must be refused")
    return _judge_reading(sample, output)


def crash_of(status: int) -> str | None:
    """Describe an exit status that shows a crash. Return None for one that a program chose."""
    if status < 0:
        return f"killed by signal {-status}"
    if sys.platform == "win32":
        # These are exception codes, such as 0xC0000005. exit(-1) gives a status above them.
        if 0x40000000 <= status < 0xFFFFFF00:
            return f"crashed with status 0x{status:08X}"
        return {3: "aborted, with status 3", 9009: "not found, with status 9009"}.get(status)
    # A shell or a launcher that stands between reports these for its child.
    if 128 < status < 160:
        return f"killed by signal {status - 128}"
    return f"could not be started, with status {status}" if status in (126, 127) else None


def difference(found: Any, expected: Any, where: str = "") -> str | None:
    """Say where two JSON values first differ and how, or return None if they agree."""
    return next(_differences(found, expected, where), None)


def _judge_reading(sample: Sample, output: bytes) -> Result:
    try:
        found = json.loads(output)
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict) or found.keys().isdisjoint(REQUIRED):
        text = _gist(output.decode(errors="replace"))
        reason = f"printed '{text:.60}'" if text else "printed nothing"
        return Result(sample, "wrong", f"{reason}, where the JSON of a reading was due", "junk")
    keys = list(REQUIRED)
    if sample.group not in ("valid", GENERATED):  # the specification decides nothing else
        keys += [key for key in (*DESCRIPTIONS, "propagation") if key in found]
    fault = difference(found, {key: sample.expected[key] for key in keys if key in sample.expected})
    return Result(sample, "wrong", fault) if fault else Result(sample, "right")


def _differences(found: Any, expected: Any, where: str) -> Iterator[str]:
    if isinstance(expected, dict) and isinstance(found, dict):
        places = {key: f"{where}.{key}".removeprefix(".") for key in expected}
        for key, value in expected.items():
            if key not in found and value is not None:
                yield f"the key {places[key]} is missing, expected {_shown(value)}"
        for key, value in expected.items():
            yield from _differences(found.get(key), value, places[key])
    elif isinstance(expected, list) and isinstance(found, list) and not _is_pair(expected, where):
        if len(found) != len(expected):
            items = "item" if len(found) == 1 else "items"
            yield f"{where} has {len(found)} {items}, expected {len(expected)}"
        for index, (one, other) in enumerate(zip(found, expected, strict=False)):
            yield from _differences(one, other, f"{where}[{index}]")
    elif not _agree(found, expected):
        yield f"{where} is {_shown(found)}, expected {_shown(expected)}"


def _is_number(value: Any) -> bool:
    return type(value) is float or (type(value) is int and abs(value) < 10**308)


def _is_pair(expected: list[Any], where: str) -> bool:
    """Return whether a list is the two finite parts of a complex number."""
    key = where.rpartition(".")[2].partition("[")[0]
    return key in _COMPLEX_KEYS and all(map(_is_number, expected))


def _agree(found: Any, expected: Any) -> bool:
    """Compare two single values. The error of a complex number is held against its magnitude."""
    one, other = (each if isinstance(each, list) else [each] for each in (found, expected))
    if not all(map(_is_number, other)):
        return bool(found == expected)
    if isinstance(found, list) != isinstance(expected, list) or len(one) != len(other):
        return False
    limit = max(_RELATIVE * math.hypot(*other), _ABSOLUTE)
    return all(map(_is_number, one)) and math.dist(one, other) <= limit


def _shown(value: Any) -> str:
    """Return a value as short JSON, with enough digits to show any difference that counts."""
    rounded = json.loads(json.dumps(value), parse_float=lambda text: float(f"{float(text):.11g}"))
    text = json.dumps(rounded)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _gist(message: str) -> str:
    """Return the start of a message on one line. Of Python's traceback, take the error itself."""
    _, traceback, rest = message.rpartition("Traceback (most recent call last):")
    lines = [line for line in rest.splitlines() if not (traceback and line.startswith(" "))]
    text = " ".join(" ".join(lines).split())
    return text if len(text) <= _LONGEST_REASON else f"{text[:_LONGEST_REASON]}..."


def _run(words: list[str], stop: threading.Event) -> tuple[int, bytes, bytes]:
    """Return a command's exit status, its output and its error output."""
    program = shutil.which(words[0]) or words[0]  # Windows would not find npx.cmd by "npx"
    # With pipes, we would wait for any child that the reader leaves behind.
    with TemporaryFile() as output, TemporaryFile() as errors:
        process = subprocess.Popen(
            [program, *words[1:]],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            start_new_session=True,
        )
        try:
            status = _wait(process, (output, errors), stop)
        except BaseException:
            _kill_with_its_children(process)
            raise
        output.seek(0)
        errors.seek(0)
        return status, output.read(_MOST_OUTPUT), errors.read(_MOST_OUTPUT)


def _wait(
    process: "subprocess.Popen[bytes]", outputs: Sequence[IO[bytes]], stop: threading.Event
) -> int:
    deadline = time.monotonic() + TIME_LIMIT
    while time.monotonic() < deadline and not stop.is_set():
        with suppress(subprocess.TimeoutExpired):
            return process.wait(0.02)
        if any(os.fstat(each.fileno()).st_size > _MOST_OUTPUT for each in outputs):
            raise _Stopped("printed without end")
    raise _Stopped(f"no answer in {TIME_LIMIT:g} s")


def _kill_with_its_children(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
