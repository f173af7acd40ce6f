"""The suite and the generated files, as Python gets them."""

import ast
import re
import sys

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, find, given, settings

import touchstone
from touchstone.testing import cases, files
from touchstone.testing.judging import difference
from touchstone.testing.samples import shown_lines
from touchstone.testing.searching import drawn_samples

from .. import construction, plain_reader
from ..conftest import ROOT, assert_close, named
from ..project.test_docs import blocks

QUICK = settings(
    max_examples=10,
    phases=[Phase.generate, Phase.shrink],
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
SEARCH = settings(QUICK, max_examples=500)
PAGE = ROOT / "docs/testing-a-reader.md"


def assert_same(found, expected):
    assert (found.parameter, found.mixed_mode) == (expected.parameter, expected.mixed_mode)
    assert (found.noise is None) == (expected.noise is None)
    for name in ("frequency", "data", "z0"):
        assert_close(getattr(found, name), getattr(expected, name))
    for name in ("frequency", "nf_min_db", "gamma_opt", "rn", "z0") if found.noise else ():
        assert_close(getattr(found.noise, name), getattr(expected.noise, name))


def test_the_cases_are_the_constructed_files_with_their_networks():
    built = construction.files()
    found = cases()
    assert [case.name for case in found] == sorted(x for x in built if f"{x}.json" in built)
    for case in found:
        assert case.content == built[case.name]
        assert (case.network is None) == (b'"code":' in built[f"{case.name}.json"])
        if case.network and not case.name.startswith("valid"):  # these have the rarer keys
            ours = touchstone.load(named(case.content, case.name), warn=False)
            assert_same(ours, case.network)
            assert ours.port_names == case.network.port_names


@pytest.fixture(scope="module")
def drawn():
    return drawn_samples(100, seed=1, version=None)


def test_two_readers_agree_with_the_generated_networks(drawn, tmp_path):
    for sample in drawn:
        case, path = sample.case(), tmp_path / sample.file_name
        path.write_bytes(case.content)
        ours = touchstone.load(path, strict=True)
        assert_same(ours, case.network)
        assert (ours.version, ours.diagnostics) == (case.network.version, ())
        assert difference(plain_reader.read(path, None)["data"], sample.expected["data"]) is None


def test_the_generated_files_have_every_feature(drawn):
    assert len({sample.content for sample in drawn}) == 100
    assert {sample.expected["version"] for sample in drawn} == {"1.0", "1.1", "2.0", "2.1"}
    assert {sample.expected["parameter"] for sample in drawn} == set("SYZHG")
    text = b"".join(sample.content for sample in drawn).lower()
    words = [b" ri", b" ma", b" db", b" khz", b"lower", b"upper", b"12_21", b"[reference]", b"e+"]
    words += [b"[noise data]", b"[mixed-mode order]", b"[begin information]", b"!", b"\r\n", b"\t"]
    assert [word for word in words if word not in text] == []


def test_the_generated_files_keep_off_the_points_that_are_open(drawn):
    for sample in drawn:
        network = sample.case().network
        assert sample.content.endswith((b"\n", b"\r"))
        assert not re.search(rb"(^|[\r\n])[ \t]+[^ \t\r\n]", sample.content)
        assert (network.z0 == network.z0[0].real).all()
        if network.version == "1.1" and network.parameter != "S":
            assert len(np.unique(network.z0)) == 1


@pytest.mark.parametrize(
    ("arguments", "versions"),
    [
        ({"ports": 1}, "1.0 2.0 2.1"),
        ({"ports": 12, "version": 2}, "2.0 2.1"),
        ({"version": "1.1"}, "1.1"),
        ({"version": "1.0", "parameter": "g"}, "1.0"),
        ({"version": "2.1", "parameter": touchstone.Parameter.Y, "ports": 3}, "2.1"),
    ],
)
def test_an_argument_is_obeyed(arguments, versions):
    @QUICK
    @given(files(**arguments))
    def law(case):
        network = touchstone.load(named(case.content, case.name), strict=True)
        assert_same(network, case.network)
        assert network.version in versions.split()
        assert network.ports == arguments.get("ports", network.ports)
        assert network.parameter == arguments.get("parameter", network.parameter).upper()

    law()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"ports": 0}, "above zero"),
        ({"ports": "2"}, "whole number"),
        ({"version": 3}, "version must be"),
        ({"parameter": "SY"}, "parameter must be"),
        ({"parameter": "H", "ports": 3}, "need two ports"),
        ({"version": "1.1", "ports": 1}, "two ports or more"),
    ],
)
def test_arguments_that_no_file_suits_are_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        files(**arguments)


@pytest.mark.parametrize(
    ("is_missed", "content"),
    [
        (lambda case: b"\r\n" in case.content, "# GHz S RI R 50\r\n1 0.11 0.01\r\n"),
        (lambda case: b"! 1 2 3" in case.content, "# GHz S RI R 50! 1 2 3\n1 0.11 0.01\n"),
        (
            lambda case: case.network.noise,
            "# GHz S RI R 50\n1 0.11 0.01 0.21 0.01 0.12 0.01 0.22 0.01\n0.5 0.8 0.4 30 0.2\n",
        ),
    ],
)
def test_a_failure_shrinks_to_what_it_needs(is_missed, content):
    assert find(files(), is_missed, settings=SEARCH).content.decode() == content


def test_the_manuals_test_passes_and_shows_a_transposing_reader_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, shown = (next(x for kind, x in blocks(PAGE) if kind == of) for of in ("python", "text"))
    names = {"QUICK": settings(QUICK, max_examples=30)}
    exec(code.replace("settings(deadline=None)", "settings(QUICK)"), names)
    names["test_reading"]()

    def transposing(path):
        network = touchstone.load(path)
        data = network.data.swapaxes(1, 2) if network.ports == 2 else network.data
        return touchstone.Network(network.frequency, data)

    names["load"] = transposing
    with pytest.raises(AssertionError) as caught:
        names["test_reading"]()
    assert " ".join(shown.split()) in " ".join(" ".join(caught.value.__notes__).split())


def test_a_file_is_shown_with_what_is_invisible():
    assert shown_lines(b"a\tb \nc\r\n\x1b\xb0\r") == [r"a\tb\x20", r"c\r", r"\x1b\xb0\r"]


def test_without_hypothesis_only_the_generated_files_are_missing(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[testing\]"'):
        files()
    status, _, errors = cli("conformance", "--random", 1, "--export", "out")
    assert status == 2 and "pip install hypothesis" in errors


def test_the_kit_imports_no_reader_or_writer():
    imported = {
        node.module
        for path in (ROOT / "touchstone/testing").glob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.ImportFrom) and node.level == 2
    }
    assert imported and all(x.startswith("model.") for x in imported)
