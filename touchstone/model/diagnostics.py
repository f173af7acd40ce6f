"""Tell the user of findings, errors and warnings, and quote a file's own text safely."""

import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass, field
from itertools import islice
from typing import Any

from .codes import Severity

# Doubt about the source (missing-option-line): there is no option line
DOUBT_COMMENT = r"[Dd]oubt about the source \(([a-z-]{1,40})\): "

Collected = dict[str, "Diagnostic | None"]  # warnings by their messages
_COLLECTED: ContextVar[Collected | None] = ContextVar("collected_warnings", default=None)


@dataclass(frozen=True)
class Diagnostic:
    """One finding about a file or a network.

    Attributes
    ----------
    code : Its name, such as "bad-number". `touchstone check --explain CODE` tells more.
    severity : A `Severity`.
    file, line, column : Where it is, counted from 1. Each is None if it is unknown.
    message, hint : What is wrong, and what to do about it.
    excerpt : The source line, with a caret on a second line.
    count : How many findings it stands for.
    fixable : Whether `fix` can mend it.

    Examples
    --------
    >>> (found,) = touchstone.check("# GHz S RI R 50\\n1 O.5 0\\n")
    >>> print(found)
    <string>:2:3: 'O.5' is not a number
    """

    code: str
    severity: Severity
    line: int | None
    column: int | None
    message: str
    hint: str | None = None
    file: str | None = None
    excerpt: str | None = None  # the source line, and a caret on a second line
    count: int = 1
    fixable: bool = False  # `fix` can mend it
    # The code that an inherited doubt first had, or the name of an argument that was not used.
    _subject: str | None = field(default=None, compare=False, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(restored(state)))

    @property
    def location(self) -> str:
        """Give `file:line:column`, without the parts that are unknown."""
        parts = (self.file, self.line, self.column)
        return printable(":".join(str(part) for part in parts if part is not None))

    @property
    def details(self) -> list[str]:
        """Give the lines that go under the message: source line, caret and hint."""
        lines = self.excerpt.split("\n") if self.excerpt else []
        return ["    " + line for line in lines] + ([f"    hint: {self.hint}"] if self.hint else [])

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message


def subject_of(found: Diagnostic) -> str:
    """Return an inherited doubt's original code, an unused argument's name, or else the code."""
    return found._subject or found.code


def public_fields(found: Diagnostic) -> dict[str, Any]:
    """Return a diagnostic's documented fields, as JSON holds them."""
    return {name: value for name, value in asdict(found).items() if name != "_subject"}


def restored(stored: dict[str, Any]) -> Diagnostic:
    """Rebuild a stored diagnostic. If it lacks its original code, read that from its message."""
    if stored["code"] == "inherited-doubt" and "_subject" not in stored:
        comment = re.match(DOUBT_COMMENT, stored["message"])
        stored = {**stored, "_subject": comment and comment[1]}
    return Diagnostic(**stored)


class TouchstoneError(ValueError):
    """A file has no single reading, or a network cannot be written or converted as asked.

    Attributes
    ----------
    diagnostic : The `Diagnostic`.
    code, severity, file, line, column, message, hint : Those of the diagnostic.

    Examples
    --------
    >>> try:
    ...     touchstone.loads("# GHz S RI R 50\\n1 O.5 0\\n")
    ... except touchstone.TouchstoneError as error:
    ...     print(error.code, error.line)
    bad-number 2
    """

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(str(diagnostic))
        self.diagnostic = diagnostic
        self.code = diagnostic.code
        self.severity = diagnostic.severity
        self.file = diagnostic.file
        self.line = diagnostic.line
        self.column = diagnostic.column
        self.message = diagnostic.message
        self.hint = diagnostic.hint
        if diagnostic.details:
            self.__notes__ = ["\n".join(diagnostic.details)]  # Python 3.10 has no add_note

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.diagnostic,), vars(self)


class TouchstoneWarning(UserWarning):
    """The numbers may not mean what the user thinks.

    Attributes
    ----------
    diagnostic : The finding, or None for a warning that is no finding, such as a flag on a value.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     network = touchstone.loads("1 0.5 30\\n")
    >>> caught[0].message.diagnostic.code
    'missing-option-line'
    """

    diagnostic: Diagnostic | None = None


class TraceError(KeyError, ValueError):
    """A name stands for no trace of this network. Callers catch it as either kind."""

    def __str__(self) -> str:
        return str(self.args[0])  # a KeyError would put it in quotes


@contextmanager
def collected_warnings() -> Iterator[Collected]:
    """Hold back this thread's warnings. `warnings.catch_warnings` would affect all threads."""
    collected: Collected = {}
    token = _COLLECTED.set(collected)
    try:
        yield collected
    finally:
        _COLLECTED.reset(token)


@contextmanager
def each_warning_once() -> Iterator[None]:
    """Hold back the block's warnings, and then issue each different one."""
    with collected_warnings() as collected:
        yield
    for message, diagnostic in collected.items():
        warn(message, diagnostic)


def warn(message: str, diagnostic: Diagnostic | None = None) -> None:
    """Issue a warning that points at the first caller outside this package."""
    if (collected := _COLLECTED.get()) is not None:
        collected.setdefault(message, diagnostic)
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "touchstone":
        frame, level = frame.f_back, level + 1
    warning = TouchstoneWarning(message)
    warning.diagnostic = diagnostic
    warnings.warn(warning, stacklevel=level)


def raise_doubt(code: str, message: str) -> Diagnostic:
    """Issue a warning, and return it as a diagnostic for the computed network to keep."""
    doubt = Diagnostic(code, Severity.WARNING, None, None, message)
    warn(message, doubt)
    return doubt


def warn_unused(argument: str, reason: str) -> None:
    """Tell the user that an argument changed nothing, and why."""
    message = f"{argument} had nothing to act on: {reason}"
    warn(
        message,
        Diagnostic("unused-argument", Severity.NOTE, None, None, message, _subject=argument),
    )


def refusal(code: str, message: str) -> TouchstoneError:
    """Return an error that concerns no line of a file."""
    return TouchstoneError(Diagnostic(code, Severity.ERROR, None, None, message))


def is_told(found: Diagnostic) -> bool:
    """Return whether every command shows this finding. They show warnings and unused arguments."""
    return found.severity is Severity.WARNING or found.code == "unused-argument"


def printable(text: str) -> str:
    """Escape each control or invisible character, so that the text is safe on a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(text: str, limit: int = 40) -> str:
    """Quote a file's text for a message, shortened and escaped."""
    return f"'{printable(text[:limit])}{'...' if len(text) > limit else ''}'"


def excerpt(line: str, column: int, width: int = 100) -> str:
    """Return the part of a line around a column, and a caret under that column."""
    start = 0 if column <= width - 20 else column - width // 2
    before = ("..." if start else "") + printable(line[start : column - 1].replace("\t", " "))
    after = printable(line[column - 1 : start + width].replace("\t", " "))
    more = "..." if len(line) > start + width else ""
    return f"{(before + after + more).rstrip()}\n{' ' * len(before)}^"


def hertz(frequency: float, digits: int = 10) -> str:
    """Format a frequency in the unit that suits it, as in "2.4 GHz"."""
    for unit, scale in (("GHz", 1e9), ("MHz", 1e6), ("kHz", 1e3)):
        if abs(frequency) >= scale:
            return f"{frequency / scale:.{digits}g} {unit}"
    return f"{frequency:.{digits}g} Hz"


def ohms(impedance: complex) -> str:
    """Return an impedance as a plain number, with an imaginary part only where it has one."""
    return f"{impedance:.6g}" if impedance.imag else f"{impedance.real:.6g}"


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Return ": did you mean X?" for the nearest known word, or nothing if none is close."""
    from difflib import get_close_matches

    by_lower_case = {each.lower(): each for each in known}
    close = get_close_matches(word.lower(), by_lower_case, 1)
    return f": did you mean {printable(by_lower_case[close[0]])}?" if close else ""


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(things: Iterable[object], count: int | None = None, most: int = 8) -> str:
    """Name the first few things: "a, b and 3 more". Given their `count`, it reads no further."""
    names = [printable(str(each)[:60]) for each in islice(things, most if count else None)]
    more = (count or len(names)) - most
    return ", ".join(names[:most]) + (f" and {more:,} more" if more > 0 else "")
