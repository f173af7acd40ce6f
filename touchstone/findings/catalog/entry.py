"""All that is true of one diagnostic code."""

import textwrap
from typing import NamedTuple

from ...model.codes import Severity
from ...model.diagnostics import printable

NO_VERDICT = "While this warning stands, the verdict on any limit is unknown."


class Entry(NamedTuple):
    code: str
    severity: Severity
    meaning: str
    example: str  # a file that draws the code; in brackets, one that no short text can show
    remedy: str
    hint: str | None = None  # shown under a finding that has none of its own
    breach: bool = True  # of the specification, which strict mode refuses
    fixable: bool = False  # by `fix`, unless the finding itself says otherwise
    # A warning is a doubt, of which any file that we write from these numbers warns too.
    why_no_doubt: str | None = None  # the reason, if this one is not
    ends_with_option_line: bool = False  # the doubt is over once the user states that line
    is_guess: bool = False  # the values rest on a guess, so they neither pass nor fail a limit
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
        if self.why_no_doubt:
            paragraphs.append(textwrap.fill(self.doubt_remark(), 80))
        if self.is_guess:
            paragraphs.append(NO_VERDICT)
        return "\n\n".join(paragraphs)

    def doubt_remark(self) -> str:
        return f"A written file does not carry this warning: {self.why_no_doubt}."
