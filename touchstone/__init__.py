"""Read, check and write Touchstone files: S-parameters and noise data."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # "as" tells a type checker that the name is public
    from .comparing import Comparison as Comparison
    from .model.codes import Severity as Severity
    from .model.diagnostics import Diagnostic as Diagnostic
    from .model.diagnostics import TouchstoneError as TouchstoneError
    from .model.diagnostics import TouchstoneWarning as TouchstoneWarning
    from .model.modes import Mode as Mode
    from .model.network import Network as Network
    from .model.noise import Noise as Noise
    from .model.quality import Quality as Quality
    from .model.records import Comment as Comment
    from .model.records import InformationLine as InformationLine
    from .model.records import Keyword as Keyword
    from .model.records import ModeRow as ModeRow
    from .model.records import OptionLine as OptionLine
    from .model.records import Parameter as Parameter
    from .model.records import Record as Record
    from .model.records import Row as Row
    from .reader import load as load
    from .reader import loads as loads
    from .reader import parse as parse
    from .syntax.lark_parser import grammar_path as grammar_path
    from .tools.check import check as check
    from .tools.compare import compare as compare
    from .tools.fix import fix as fix
    from .tools.merge import merge as merge
    from .tools.plot import plot as plot
    from .tools.quantity import quantity as quantity
    from .tools.table import table as table
    from .writer import dump as dump
    from .writer import dumps as dumps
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
    __all__ = sorted(name for names in _NAMES_BY_MODULE.values() for name in names.split())

    def __getattr__(name):
        for module, names in _NAMES_BY_MODULE.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})


__version__ = "1.3.0"
