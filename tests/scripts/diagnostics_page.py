"""Write the list of codes in docs/diagnostics.md: python -m tests.scripts.diagnostics_page"""

import textwrap
from pathlib import Path

from touchstone.findings.catalog import CODES

PAGE = Path(__file__).resolve().parents[2] / "docs" / "diagnostics.md"
MARK = (
    "<!-- python -m tests.scripts.diagnostics_page writes what follows from findings/catalog. -->\n"
)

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
    if CODES[code].why_no_doubt:
        words += f" {CODES[code].doubt_remark()}"
    paragraphs = [f"### {code}", textwrap.fill(words, 100, break_on_hyphens=False)]
    if not example.startswith("("):
        paragraphs.append("\n".join(["```text", *CODES[code].example_lines(), "```"]))
    return "\n\n".join(paragraphs)


def text():
    parts = [PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK.rstrip()]
    for kind, (title, introduction) in SECTIONS.items():
        codes = [code for code, about in CODES.items() if (about.severity, about.breach) == kind]
        parts += [f"## {title}", introduction, *map(entry, codes)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
