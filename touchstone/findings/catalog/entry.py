"""All that is true of one diagnostic code, and the pieces that the catalog's examples share."""

import textwrap
from typing import Literal, NamedTuple

from ...model.codes import Severity
from ...model.diagnostics import printable

Scope = Literal["every value", "missing points", "last point", "reference", "pairs"]

# What a doubt does to the verdict on a limit, by what it casts doubt on.
_EFFECTS: dict[Scope, str] = {
    "every value": "no limit passes or fails",
    "missing points": "no limit passes, though one can fail at the points that are there",
    "last point": "no limit passes, though one can fail before the last point",
    "reference": "no limit passes or fails on an impedance, though one on S in decibels can",
    "pairs": "no limit passes or fails once the modes have become plain ports",
}

OPTIONS = "# GHz S RI R 50\n"
ROW = "1 0.5 0.1\n"
TWO_PORT = "1 0.1 0 0.9 0 0.8 0 0.1 0\n"
FIX = "Run 'touchstone fix'."
SOURCE = "Export the file again, or ask its author for the whole of it."


class Entry(NamedTuple):
    code: str
    meaning: str
    severity: Severity
    example: str  # a file that draws the code; in brackets, one that no short text can show
    remedy: str
    hint: str | None = None  # shown under a finding that has none of its own
    breach: bool = True  # of the specification, which strict mode refuses
    fixable: bool = False  # by `fix`, unless the finding itself says otherwise
    # A warning is a doubt: it blocks a pass, and any file that we write from the data has it too.
    why_no_doubt: str | None = None  # the reason, if this one is not
    scope: Scope = "every value"  # what it casts doubt on
    ends_with_option_line: bool = False  # the doubt is over once the user states that line
    needs: str | None = None  # the flag of `check` without which it is not looked for
    most_listed: int | None = None  # if that is not the usual number for its severity
    is_fatal: bool = False  # it stops the reading in mid-file, and is reported alone
    is_note_if_fixable: bool = False  # such a finding has only one meaning

    def severity_of(self, is_fixable: bool, strict: bool) -> Severity:
        """Return the severity of one finding of this code."""
        if strict and self.breach:
            return Severity.ERROR
        return Severity.NOTE if is_fixable and self.is_note_if_fixable else self.severity

    def example_lines(self) -> list[str]:
        """Return the example's lines, with an escape for each character that would not show."""
        return [printable(line) for line in self.example.splitlines()]

    def explanation(self) -> str:
        """Return the text that `touchstone check --explain` prints."""
        title = f"{self.code}: {self.severity}"
        if self.severity is not Severity.ERROR:
            title += f", which --strict {'refuses' if self.breach else 'accepts'}"
        example = "\n".join(f"    {line}" for line in self.example_lines())
        meaning, remedy = textwrap.fill(self.meaning, 80), textwrap.fill(f"Mend: {self.remedy}", 80)
        paragraphs = [title, meaning, f"Example:\n{example}", remedy]
        if self.severity is Severity.WARNING:
            paragraphs.append(textwrap.fill(self.effect(), 80))
        return "\n\n".join(paragraphs)

    def effect(self) -> str:
        """Say what a warning of this code does to the verdict on a limit."""
        if self.why_no_doubt:
            return f"This warning stops no limit from passing, because {self.why_no_doubt}."
        can_be_mended = self.fixable or self.is_note_if_fixable
        when = (
            "Unless the finding is marked as one that 'touchstone fix' can mend"
            if can_be_mended
            else "While a file has this warning"
        )
        return f"{when}, {_EFFECTS[self.scope]}."


def version_2(header: str = "", rows: str = ROW, ports: int = 1, without: str = "") -> str:
    order = "[Two-Port Data Order] 21_12\n" if ports == 2 else ""
    text = (
        f"[Version] 2.0\n{OPTIONS}[Number of Ports] {ports}\n{order}"
        f"[Number of Frequencies] 1\n{header}[Network Data]\n{rows}[End]\n"
    )
    return text.replace(without, "")
