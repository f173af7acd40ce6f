"""Write the parts of the manual that come from the code: python -m tests.scripts.pages"""

import textwrap
from pathlib import Path

from touchstone.findings.catalog import CODES
from touchstone.tools.quantity.registry import QUANTITIES

DOCS = Path(__file__).resolve().parents[2] / "docs"
CODES_MARK = "<!-- python -m tests.scripts.pages writes what follows from findings/catalog. -->\n"
TABLE_MARK = "<!-- python -m tests.scripts.pages writes this table from the registry. -->\n"
END_MARK = "<!-- It ends here. -->\n"

# By severity, and by whether the file breaks the specification.
SECTIONS = {
    ("error", True): ("Errors", "The file is not read, or the result is not made."),
    ("warning", True): (
        "Warnings that strict mode refuses",
        "The file breaks the specification, and the numbers may not mean what you think.",
    ),
    ("warning", False): (
        "Warnings that strict mode accepts",
        "These are not breaches of the specification, but the numbers may not mean what you think.",
    ),
    ("note", True): (
        "Notes that strict mode refuses",
        "The file breaks the specification, but its meaning is certain.",
    ),
    ("note", False): ("Notes that strict mode accepts", "Nothing is wrong with the file."),
}


def entry(code):
    meaning, example, mend = CODES[code].meaning, CODES[code].example, CODES[code].remedy
    words = f"{meaning} **What to do:** {mend}"
    if example.startswith("("):
        words = f"{meaning} An example is {example[1:-1]}. **What to do:** {mend}"
    if CODES[code].severity == "warning":
        words += f" {CODES[code].effect()}"
    paragraphs = [f"### {code}", textwrap.fill(words, 100, break_on_hyphens=False)]
    if not example.startswith("("):
        paragraphs.append("\n".join(["```text", *CODES[code].example_lines(), "```"]))
    return "\n\n".join(paragraphs)


def diagnostics(page):
    parts = [page.partition(CODES_MARK)[0] + CODES_MARK.rstrip()]
    for kind, (title, introduction) in SECTIONS.items():
        codes = [code for code, about in CODES.items() if (about.severity, about.breach) == kind]
        parts += [f"## {title}", introduction, *map(entry, codes)]
    return "\n\n".join(parts) + "\n"


def quantities(page):
    rows = ["", "| Kind | Value | Default trace |", "|---|---|---|"]
    for each in QUANTITIES.values():
        trace = "" if each.of in ("two-port", "noise") else f"{each.default_trace} "
        unit = f" ({each.unit})" if each.unit else ""
        rows.append(f"| `{each.name}` | {each.meaning}{unit} | {trace}|")
    table = "\n".join([*rows, "", ""])
    return page.partition(TABLE_MARK)[0] + TABLE_MARK + table + page[page.index(END_MARK) :]


def current_pages():
    """Yield each such page, and the text that it should have."""
    for make in (diagnostics, quantities):
        path = DOCS / f"{make.__name__}.md"
        yield path, make(path.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for path, text in current_pages():
        path.write_text(text, encoding="utf-8")
