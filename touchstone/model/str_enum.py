"""Supply `enum.StrEnum`, which Python 3.10 lacks."""

import enum
import sys

if sys.version_info >= (3, 11):
    StrEnum = enum.StrEnum
else:  # pragma: no cover

    class StrEnum(str, enum.Enum):
        __str__ = str.__str__
