"""`check` finds every problem in a file, and on request whether its numbers are physical."""

from dataclasses import replace

from ..arguments import Headings, make_settings
from ..findings import entries
from ..findings.report import Report, with_count
from ..model.codes import Severity
from ..model.diagnostics import Diagnostic
from ..model.network import Network, is_from_skrf, require_network
from ..model.settings import MAX_BYTES, Settings
from ..pipeline import read_file
from ..postpass.build import Reading
from ..reader import with_inherited
from ..syntax.locate import diagnostics
from ..text.source import Input, Source, open_source


def check(
    source: Input | Network,
    *,
    ports: int | None = None,
    physics: bool = False,
    strict: bool = False,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    option_line: str | None = None,
    vendor_comments: bool = True,
    threads: int | None = None,
    portable: bool = False,
    headings: Headings | None = None,
    fill: complex | None = None,
) -> list[Diagnostic]:
    """Find every problem in a file or a network.

    Parameters
    ----------
    source : Anything that `load` takes, or a `Network`, whose own diagnostics then come first.
    physics : Also check passivity, reciprocity and the noise parameters.
    portable : Also note what other readers get wrong.
    The others are as in `load`.

    Returns
    -------
    A list of `Diagnostic`s, in file order. One is an error exactly when `load` would raise.

    Examples
    --------
    >>> [each.code for each in touchstone.check("# GHz S RI R 50\\n1 0,5 0\\n")]
    ['decimal-comma']
    """
    if isinstance(source, Network) or is_from_skrf(source):
        require_network(source)
        assert isinstance(source, Network)
        return _of_network(source, physics, strict, portable)
    settings = make_settings(locals())
    return check_source(source, settings, physics, strict, portable)[0]


def check_source(
    source: Input | Source, settings: Settings, physics: bool, strict: bool, portable: bool
) -> tuple[list[Diagnostic], Network | None]:
    """Return the diagnostics, and the network if there is one."""
    with open_source(source) as readable:
        report = Report()
        result = read_file(readable, settings, report, collect_all_errors=True, strict=strict)
        reading = result.reading
        if physics and reading:
            from .physics import check_physics

            check_physics(reading, report)
        if portable and reading:
            from .portability import check_file

            check_file(result, readable, settings, report)
        found = diagnostics(report, readable, settings, result.sheet, strict)
    if reading is None:
        return found, None
    return list(with_inherited(reading.network, found)), reading.network


def _of_network(network: Network, physics: bool, strict: bool, portable: bool) -> list[Diagnostic]:
    found = [
        replace(each, severity=Severity.ERROR)
        if strict and each.code in entries() and entries()[each.code].breach
        else each
        for each in network.diagnostics
    ]
    report = Report()
    if physics:
        from .physics import check_physics

        check_physics(Reading.without_lines(network), report)
    if portable:
        from .portability import check_network

        check_network(Reading.without_lines(network), report)
    for each, more in report.listed():
        message = with_count(each.message, more)
        severity = entries()[each.code].severity
        found.append(
            Diagnostic(each.code, severity, None, None, message, each.hint, count=1 + more)
        )
    return found
