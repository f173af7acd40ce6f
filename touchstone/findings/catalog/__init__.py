"""Every diagnostic code. The reader, `--explain` and docs/diagnostics.md all draw on its entry."""

from .errors import ERRORS
from .notes import NOTES
from .warnings import WARNINGS

CODES = {entry.code: entry for entry in (*ERRORS, *WARNINGS, *NOTES)}
