"""Read, check and write Touchstone files: S-parameters and noise data."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .comparing import Comparison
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
    from .tools.check import check
    from .tools.compare import compare
    from .tools.fix import fix
    from .tools.merge import merge
    from .tools.plot import plot
    from .tools.quantity import quantity
    from .tools.table import table
    from .writer import dump, dumps
else:
    # Each is imported on first use, so a program waits only for what it calls.
    _NAMES_BY_MODULE = {
        "comparing": "Comparison",
        "model.codes": "Severity",
        "model.diagnostics": "Diagnostic TouchstoneError TouchstoneWarning",
        "model.modes": "Mode",
        "model.network": "Network",
        "model.noise": "Noise",
        "model.quality": "Quality",
        "model.records": "Comment InformationLine Keyword ModeRow OptionLine Parameter Record Row",
        "reader": "load loads parse",
        "syntax.lark_parser": "grammar_path",
        "tools.check": "check",
        "tools.compare": "compare",
        "tools.fix": "fix",
        "tools.merge": "merge",
        "tools.plot": "plot",
        "tools.quantity": "quantity",
        "tools.table": "table",
        "writer": "dump dumps",
    }

    def __getattr__(name):
        for module, names in _NAMES_BY_MODULE.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})


__version__ = "1.2.0"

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
