"""Read, check and write Touchstone files: S-parameters and noise data."""

from .checker import check
from .model.codes import Severity
from .model.diagnostics import Diagnostic, TouchstoneError, TouchstoneWarning
from .model.modes import Mode
from .model.network import Network
from .model.noise import Noise
from .model.records import (
    Comment,
    InformationLine,
    Keyword,
    ModeRow,
    OptionLine,
    Parameter,
    Record,
    Row,
)
from .reader import load, loads, parse
from .syntax.parsers import grammar_path

__version__ = "1.0.0"

__all__ = [
    "Comment",
    "Diagnostic",
    "InformationLine",
    "Keyword",
    "Mode",
    "ModeRow",
    "Network",
    "Noise",
    "OptionLine",
    "Parameter",
    "Record",
    "Row",
    "Severity",
    "TouchstoneError",
    "TouchstoneWarning",
    "check",
    "grammar_path",
    "load",
    "loads",
    "parse",
]
