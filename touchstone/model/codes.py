"""The severities of diagnostics. findings/catalog has the codes themselves."""

from .str_enum import StrEnum


class Severity(StrEnum):
    """How grave a finding is. Each member equals its name in lower case.

    Attributes
    ----------
    NOTE : It is worth knowing, but the meaning is certain.
    WARNING : The numbers may not mean what the user thinks.
    ERROR : There is no single reading.

    Examples
    --------
    >>> touchstone.check("1 0.5 30\\n")[0].severity == "warning"
    True
    """

    NOTE = "note"  # worth knowing, but the meaning is certain
    WARNING = "warning"  # the numbers may not mean what the user thinks
    ERROR = "error"  # there is no single reading
