"""What a file's commas mean: decimal marks, or separators between numbers."""

import re

from ..model.report import Report

# Compiled on first use, since few files have commas.
_FIELD = r'[^\s;"]+'
_DECIMAL = r"[-+]?(?:[0-9]*,[0-9]+|[0-9]+,(?=[EeDd]))(?:[EeDd][-+]?[0-9]+)?"
_THOUSANDS = r"[-+]?[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+(?:\.[0-9]*)?|(?:\.[0-9]{3})+,\d+)"
_DESCRIPTOR_OR_COMMA = r"(?<![0-9A-Za-z])([DdCc][0-9]+,[0-9]+)|,"

_POINT_IN_ROW = re.compile(r'^[-+0-9EeDdNnAaIiFf \t,;"\u2212\u2013\xa0]*\.', re.MULTILINE)

_SAMPLE = 4096  # characters of a row: enough to tell


class Commas:
    """The first row with a comma decides for the file. `finish` checks that the rest agreed."""

    def __init__(self) -> None:
        self.decimal: bool | None = None
        self.first_decimal_comma: int | None = None
        self.first_point: int | None = None
        self.could_be_thousands = True

    @property
    def settled(self) -> bool:
        return self.decimal is False or (self.decimal is True and not self.could_be_thousands)

    def watch(self, line: int, text: str) -> None:
        """Look for a decimal point in lines that may need no repair."""
        if self.first_point is None and "." in text and (point := _POINT_IN_ROW.search(text)):
            self.first_point = line + text.count("\n", 0, point.start())

    def mend_rows(self, line: int, content: str, decides: bool) -> tuple[str, bool]:
        """The row with points and semicolons for its commas, and whether any was decimal.

        Once the question is `settled`, many rows without quotes may come at once.
        """
        parts, decimal = content.split('"'), False
        if len(parts) > 1 and any("," in cell for cell in parts[1::2]):
            # A spreadsheet quotes the cells that hold a comma, so the others separate cells.
            parts[0::2] = [between.replace(",", ";") for between in parts[0::2]]
            content = '"'.join(parts)
            row_in_one_cell = len(parts) <= 3 and not "".join(parts[0::2]).strip(" \t;")
            decimal = not row_in_one_cell or re.fullmatch(_DECIMAL, parts[1]) is not None
        if not decimal and content.strip(', \t;"'):
            decimal = _commas_look_decimal(content) if self.decimal is None else self.decimal
            if decides:
                self.decimal = decimal
        if decimal and decides:
            self._saw_decimal(line, content)
        return content.replace(",", "." if decimal else ";"), decimal

    def mend_header(self, line: int, content: str) -> tuple[str, bool]:
        """The same for an option or keyword line, where a descriptor keeps its comma."""
        pieces = re.split(f"({_FIELD})", content)
        decimals = [piece for piece in pieces if re.fullmatch(_DECIMAL, piece)]
        if decimals:
            self._saw_decimal(line, " ".join(decimals))
            content = "".join(re.sub(f"^{_DECIMAL}$", _with_point, piece) for piece in pieces)
        return re.sub(_DESCRIPTOR_OR_COMMA, lambda found: found[1] or ";", content), bool(decimals)

    def finish(self, report: Report) -> None:
        if report.counts["bad-number"]:
            return  # a word such as 1,000,000 has had its error
        comma, point = self.first_decimal_comma, self.first_point
        if comma and point:
            message = (
                f"line {comma} has a comma within a number and line {point} has a point, "
                "so either could be a thousands separator"
            )
            line, mark = max((comma, ","), (point, "."))
            report.add("ambiguous-comma", line, message, mark)
        elif comma and self.could_be_thousands:
            message = "this comma could be a decimal mark or a thousands separator"
            report.add("ambiguous-comma", comma, message, ",")

    def _saw_decimal(self, line: int, content: str) -> None:
        self.first_decimal_comma = self.first_decimal_comma or line
        if self.could_be_thousands:
            # Only a frequency is large enough to be grouped in thousands.
            first, *others = re.findall(_FIELD, content.strip(' \t;"')[:_SAMPLE]) or [""]
            grouped = re.fullmatch(_THOUSANDS, first) is not None
            self.could_be_thousands = grouped and "," not in "".join(others)


def _with_point(number: re.Match[str]) -> str:
    return number[0].replace(",", ".")


def _commas_look_decimal(row: str) -> bool:
    fields = re.findall(_FIELD, row.strip()[:_SAMPLE])
    if len(row.strip()) > _SAMPLE:
        fields = fields[:-1]
    # Grouped digits take the decimal path too, which refuses them, rather than being split.
    if len(fields) > 1 and any(re.fullmatch(_THOUSANDS, field) for field in fields):
        return True
    return all(re.fullmatch(_DECIMAL, field) for field in fields if "," in field)
