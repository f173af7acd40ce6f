"""The severities of diagnostics. findings/catalog has the codes themselves."""

from .str_enum import StrEnum


class Severity(StrEnum):
    NOTE = "note"  # worth knowing, but the meaning is certain
    WARNING = "warning"  # the numbers may not mean what the user thinks
    ERROR = "error"  # there is no single reading
