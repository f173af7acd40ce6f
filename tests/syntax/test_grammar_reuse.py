"""The grammars serve other tools: stock Lark, and JavaScript over a generated parser."""

import json
import re
import shutil
import subprocess

import pytest
from lark import Lark, UnexpectedInput

import touchstone

from ..conformance import run
from ..conftest import ROOT
from ..project.test_docs import blocks

CASES = run.cases()


def of_kind(*kinds):
    return [path for name, path in CASES.items() if name.startswith(kinds)]


def stock(parser="lalr", **which):
    return Lark.open(str(touchstone.grammar_path(**which)), parser=parser)


def test_stock_lark_parses_the_valid_suite():
    lalr, earley = stock(), stock("earley")
    for path in of_kind("valid"):
        text = path.read_bytes().decode()
        tree = lalr.parse(text)
        if len(text) < 300:  # Earley takes seconds over the longer ones
            assert tree == earley.parse(text), path


@pytest.mark.parametrize("parser", ["lalr", "earley"])
def test_stock_lark_rejects_malformed_lines(parser):
    grammar = stock(parser)
    for path in CASES.values():
        if run.expectation(path).get("code") in ("bad-number", "bad-option", "unknown-keyword"):
            with pytest.raises(UnexpectedInput):
                grammar.parse(path.read_bytes().decode())


@pytest.mark.parametrize("which", [{}, {"tolerant": True}, {"headings": True}])
def test_terminals_are_portable(which):
    for terminal in stock(**which).terminals:
        assert not re.search(
            r"(?<!\\)\(\?[^:!=]|\\[dws]|(?<!\[)[*+?]\+", terminal.pattern.to_regexp()
        )


@pytest.fixture(scope="module")
def node(tmp_path_factory):
    """Runs Node where the script in grammar.md has made both parsers. Gives its lines of JSON."""
    folder = tmp_path_factory.mktemp("javascript")
    for tolerant in (False, True):
        shutil.copy(touchstone.grammar_path(tolerant=tolerant), folder)
    shutil.copy(touchstone.grammar_path(headings=True), folder)
    shutil.copytree(ROOT / "docs", folder / "docs")
    (script,) = (text for kind, text in blocks(ROOT / "docs/grammar.md") if kind == "sh")
    subprocess.run(["sh", "-ec", script], cwd=folder, check=True)

    def run_node(*arguments):
        output = subprocess.check_output(["node", *arguments], cwd=folder, encoding="utf-8")
        return list(map(json.loads, output.split("\n")[:-1]))

    run_node.parser = folder / "touchstone.js"
    return run_node


@pytest.mark.external
def test_javascript_parser(node):
    paths = of_kind("valid")
    for path, rows in zip(paths, node("rows.js", *paths), strict=True):
        assert rows == [list(x.values) for x in touchstone.parse(path) if type(x) is touchstone.Row]


@pytest.mark.external
def test_javascript_reader_scores_the_suite(node):
    """It is strict, so it must refuse the tolerated files too."""
    command = ["node", str(run.SUITE / "reader.js"), str(node.parser)]
    for kind, verdict in (("valid", "right"), ("invalid", "right"), ("tolerated", "refused")):
        results = {path: run.judge(command, path) for path in of_kind(kind)}
        assert {path: x for path, x in results.items() if x[0] != verdict} == {}


PRINT_TREES = """
const parser = require(process.argv[2]).get_parser();
const plain = (x) => (x.children ? [x.data, ...x.children.map(plain)] : `${x.type} ${x.value}`);
for (const text of JSON.parse(require("fs").readFileSync(process.argv[1], "utf8"))) {
  console.log(JSON.stringify(plain(parser.parse(text))));
}
"""


HEADINGS = ["re(St(P1,P2)) [] - w='2mm'", "|S[2][1]| (dB)", "Frequency / GHz", "u(S11 re)"]


@pytest.mark.external
@pytest.mark.parametrize("name", ["tolerant", "headings"])
def test_a_grammar_gives_the_same_trees_under_node(node, tmp_path, name):
    def plain(part):
        if isinstance(part, str):
            return f"{part.type} {part.value}"
        return [part.data, *map(plain, part.children)]

    texts = [path.read_bytes().decode(errors="replace") for path in CASES.values()]
    texts = HEADINGS if name == "headings" else texts
    (tmp_path / "texts").write_text(json.dumps(texts))
    grammar, trees = (
        stock(**{name: True}),
        node("-e", PRINT_TREES, tmp_path / "texts", f"./{name}.js"),
    )
    for text, tree in zip(texts, trees, strict=True):
        assert tree == plain(grammar.parse(text))
