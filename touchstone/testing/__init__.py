"""Test any Touchstone reader: on a fixed suite of files, and on files that Hypothesis draws.

Every expected network comes from how its file was constructed, and never from a reader.
"""

from typing import TYPE_CHECKING

from .samples import Case, require_hypothesis, suite_samples

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["Case", "cases", "files"]


def cases() -> list[Case]:
    """List the files of the conformance suite.

    Returns
    -------
    Each `Case`, in order of name. The name starts with its group. The specification decides the
    groups `valid/` and `invalid/`. A reader may refuse the imperfect files of `tolerated/`, and
    need not share our conventions in `dialects/`.

    Examples
    --------
    >>> from touchstone.testing import cases
    >>> case = next(each for each in cases() if each.name == "invalid/content/empty.s2p")
    >>> case.content, case.rule, case.network
    (b'', 'A file has network data.', None)
    """
    return [sample.case() for sample in suite_samples()]


def files(
    *, ports: int | None = None, version: int | str | None = None, parameter: str | None = None
) -> "SearchStrategy[Case]":
    """Draw conforming files in every notation, with noise data, modes and comments.

    A failure shrinks to a short file with plain numbers. This needs the extra `testing`.

    Parameters
    ----------
    ports : The number of ports. An argument that is left out is drawn.
    version : 1 or 2, or more narrowly "1.0", "1.1", "2.0" or "2.1".
    parameter : "S", "Y", "Z", "H" or "G". The last two need two ports.

    Returns
    -------
    A Hypothesis strategy for a `Case`, whose name is such as "generated.s2p".

    Examples
    --------
    >>> from hypothesis import find
    >>> from touchstone.testing import files
    >>> case = find(files(ports=1, parameter="Z"), lambda case: True)
    >>> print(case.content.decode(), end="")
    # GHz Z RI R 50
    1 0.11 0.01
    >>> case.network["Z11"]
    array([5.5+0.5j])
    """
    require_hypothesis()
    from .generator import generated_cases

    return generated_cases(ports, version, parameter)
