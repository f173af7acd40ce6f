"""An edit to the grammar that the reader cannot follow, or follows slowly, is said plainly."""

import json
import shutil
import subprocess
import sys

import pytest

from touchstone.syntax.fast import SCANNER_NAME, rows

from ..conftest import ROOT

EDITS = {
    "row: NUMBER+": "row: (NUMBER)+",
    "[KkMmGg]?": "[KkMmGgPp]?",
    "[SsYyZzHhGg]": "[SsYyZzHhGgTt]",
    "|[Rr][Ii])": "|[Rr][Ii]|RE)",
    "(UNIT |": '("EHz" | UNIT |',
    "(?:12_21|": "(?:11_22|12_21|",
    "(?:[Ff][Uu][Ll][Ll]|": "(?:Diagonal|[Ff][Uu][Ll][Ll]|",
    "| NOISE_DATA\n": '| NOISE_DATA | "[Lot]" COUNT | TEMPERATURE NUMBER\n',
    "HASH:  ": 'TEMPERATURE: "[Temperature]"\nHASH:  ',
}
VERSION_2 = "[Version] 2.0\n# Hz\n[Number of Ports] 1\n{}\n[Network Data]\n1 0 0\n[End]\n"
# By the new word, a file that has it and the line where it stands.
FILES = {
    "PHz": ("# PHz\n1 0 0\n", 1),
    "pHz": ("# pHz, S\n1 0 0\n", 1),  # only tolerant.lark takes this line
    "EHz": ("# EHz\n1 0 0\n", 1),
    "T": ("# Hz T\n1 0 0\n", 1),
    "RE": ("# Hz RE\n1 0 0\n", 1),
    "11_22": (VERSION_2.format("[Two-Port Data Order] 11_22"), 4),
    "Diagonal": (VERSION_2.format("[Matrix Format] Diagonal"), 4),
    "[Lot]": (VERSION_2.format("[Lot] 7"), 4),
    "[Temperature]": (VERSION_2.format("[Temperature] 25"), 4),
}
SCRIPT = """
import contextlib, io, json, sys, touchstone, touchstone.cli, warnings
with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
    touchstone.cli.main(["--version"])
said = {"version": " ".join(out.getvalue().split())}
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    said["frequency"] = touchstone.loads("# MHz\\n2 0 0\\n").frequency[0]
    for word, (text, _) in json.load(sys.stdin).items():
        try:
            touchstone.loads(text)
        except touchstone.TouchstoneError as error:
            said[word] = error.line, error.diagnostic.message
print(json.dumps(said | {"warnings": [str(each.message) for each in caught]}))
"""


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    """What one process says under all the edits."""
    folder = tmp_path_factory.mktemp("edited")
    for name in ("touchstone", "grammar"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    grammar = folder / "grammar/touchstone.lark"
    text = grammar.read_text(encoding="utf-8")
    for old, new in EDITS.items():
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    grammar.write_text(text, encoding="utf-8")
    command = [sys.executable, "-c", SCRIPT]
    return json.loads(
        subprocess.check_output(command, input=json.dumps(FILES), cwd=folder, text=True)
    )


def test_slow_reading_is_explained_once(said):
    (warning,) = said["warnings"]
    assert said["frequency"] == 2e6 and "edited, so Lark parses every line" in warning
    assert said["version"].endswith("(Lark alone, since the grammar has been edited)")
    assert rows.scanner_in_use() == SCANNER_NAME


@pytest.mark.parametrize("word", FILES)
def test_a_new_word_is_refused_by_name(said, word):
    message = f"the edited grammar takes '{word}', but the reader has no meaning for it"
    assert said[word] == [FILES[word][1], message]
