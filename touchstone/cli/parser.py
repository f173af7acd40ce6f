"""The argument parser of every command. It never lets a repeated flag hide an earlier one."""

import argparse
import sys
from contextlib import suppress
from typing import Any, NoReturn


class Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.given: dict[str, object] = {}  # the value of each flag so far, by its destination
        for name in (None, "store"):
            self.register("action", name, Store)

    def error(self, message: str) -> NoReturn:
        from ..model.diagnostics import printable

        super().error(printable(message))

    def _print_message(self, message: str, file: Any = None) -> None:
        if file is not sys.stdout:
            with suppress(OSError):
                (file or sys.stderr).write(message)
            return
        file.write(message)  # argparse would hide a full disk
        file.flush()


class Store(argparse.Action):
    """Keeps a flag's value. A second, different value warns, and a second list or band is refused.

    A flag whose lists add up has the action "extend" or "append" instead.
    """

    is_list = False  # although the value is one string

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        given = getattr(parser, "given", {})
        if flag and given.setdefault(self.dest, value) != value:
            if self.is_list or isinstance(value, list | tuple):
                parser.error(f"{flag} can be given only once")
            with suppress(OSError):
                message = f"warning: {flag} is given more than once, and only the last counts"
                print(message, file=sys.stderr)
        setattr(namespace, self.dest, value)


class StoreList(Store):
    """Keeps a list that stays one string, such as '1,3 2,4'."""

    is_list = True
