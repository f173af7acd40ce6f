"""Named values in comments: a simulator's design variables, and a maker's bias point."""

import re
from collections.abc import Iterator, Sequence

_ASSIGNMENT = re.compile(r"(\$?[A-Za-z_][\w.]*)\s*=\s*(.*)")

_UNIT = r"(?: [mun\xb5\u03bc]?[VA] | volts? | k?ohms? | (?:deg(?:rees?|\.)?|[\xb0\xba])?\s?C | K )"
# "Vce = 3 V, Ic = 5 mA", "VCE = 10. V", "EN=+5V", "Temp = +25 (deg C)". The name and the unit must
# both be those of a bias point, or any "S21 = 14 dB" in a remark would be one.
_BIAS = re.compile(
    r"""(?aix)
    (?<![\w.])
    ( [VIU]_?[a-z]{0,6}[0-9]? | R?bias | EN(?:able)? | T(?:emp(?:erature)?|[acj]|amb|case)? )
    \s*=\s*
    (
        [-+\N{MINUS SIGN}]? \s? (?: [0-9]+ (?:\.[0-9]*)? | \.[0-9]+ ) (?: e[-+]?[0-9]+ )? \s*
        (?: UNIT (?![a-z0-9]) | \( UNIT \) | \[ UNIT \] )
    )
    """.replace("UNIT", _UNIT)
)


def variables_in(comments: Sequence[str]) -> dict[str, str]:
    """Return each variable's value as it is written, with its unit. The first one counts."""
    found: dict[str, str] = {}
    for name, value in _assignments(comments):
        found.setdefault(name, " ".join(value.split()))
    return found


def _assignments(comments: Sequence[str]) -> Iterator[tuple[str, str]]:
    in_list = False
    for comment in comments:
        if "=" not in comment:
            # Ansys: "Variables:", then one to a line. Sonnet: the same under "< PARAMS".
            in_list = comment.lower().split() in (["variables:"], ["<", "params"])
        elif in_list and (found := _ASSIGNMENT.fullmatch(comment.removeprefix("<").strip())):
            yield found[1], found[2]
        else:
            in_list = False
            yield from _on_one_line(comment)


def _on_one_line(comment: str) -> Iterator[tuple[str, str]]:
    name, _, rest = comment.partition("=")
    if name.strip() == "Parameters" and rest.lstrip().startswith("{"):  # CST: {a=1; b=2}
        parts = rest.strip().strip("{}").split(";")
    elif comment.startswith(("VAR ", "VAR\t")):  # WinCal: VAR a=1
        parts = [comment[4:]]
    else:
        yield from _BIAS.findall(comment[:2000])
        return
    yield from ((found[1], found[2]) for x in parts if (found := _ASSIGNMENT.fullmatch(x.strip())))
