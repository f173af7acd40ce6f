"""What can be wrong with a file, and the report in which each stage notes it."""

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .catalog.entry import Entry


@cache
def entries() -> dict[str, "Entry"]:
    """Return the catalog, by code.

    It is imported at the first finding, so never for a sound file.
    """
    from .catalog import CODES

    return CODES
