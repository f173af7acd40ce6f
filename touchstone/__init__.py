"""Read, check and write Touchstone files: S-parameters and noise data."""

from importlib import import_module
from typing import TYPE_CHECKING

from .model.codes import Severity
from .model.diagnostics import Diagnostic, TouchstoneError, TouchstoneWarning
from .model.modes import Mode
from .model.network import Network
from .model.noise import Noise
from .model.quality import Quality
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
from .syntax.lark_parser import grammar_path

if TYPE_CHECKING:
    from .comparing import Comparison
    from .tools.check import check
    from .tools.compare import compare
    from .tools.fix import fix
    from .tools.merge import merge
    from .tools.plot import plot
    from .tools.quantity import quantity
    from .tools.table import table
    from .writer import dump, dumps
else:
    # Imported on first use, which keeps a script that only reads quick to start.
    _LAZY = {
        "check": "tools.check",
        "Comparison": "comparing",
        "compare": "tools.compare",
        "fix": "tools.fix",
        "merge": "tools.merge",
        "plot": "tools.plot",
        "quantity": "tools.quantity",
        "table": "tools.table",
        "dump": "writer",
        "dumps": "writer",
    }

    def __getattr__(name):
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_LAZY[name]}", __name__), name)

    def __dir__():
        return sorted({*globals(), *_LAZY})


__version__ = "1.0.0"

__all__ = [
    "Comment",
    "Comparison",
    "Diagnostic",
    "InformationLine",
    "Keyword",
    "Mode",
    "ModeRow",
    "Network",
    "Noise",
    "OptionLine",
    "Parameter",
    "Quality",
    "Record",
    "Row",
    "Severity",
    "TouchstoneError",
    "TouchstoneWarning",
    "check",
    "compare",
    "dump",
    "dumps",
    "fix",
    "grammar_path",
    "load",
    "loads",
    "merge",
    "parse",
    "plot",
    "quantity",
    "table",
]
