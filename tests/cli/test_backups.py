import os
from pathlib import Path

import pytest

from touchstone.cli.writing import keeping_a_copy

from ..conftest import SAMPLE
from ..construction.parts import PLAIN


def test_a_file_in_the_way_is_kept(cli):
    Path("a.s2p").write_text(PLAIN)
    for backup in ("b.s2p.bak", "b.s2p.2.bak"):
        Path("b.s2p").write_text(f"! {backup}\n{PLAIN}")
        status, _, err = cli("convert", "a.s2p", "b.s2p")
        assert (status, backup in err, Path(backup).read_text()) == (
            0,
            True,
            f"! {backup}\n{PLAIN}",
        )
    ours = Path("b.s2p").read_text()
    assert cli("convert", "a.s2p", "b.s2p", "--format", "DB")[0] == 0
    assert Path("b.s2p.3.bak").read_text() == ours
    before = sorted(os.listdir())
    assert cli("convert", "a.s2p", "b.s2p", "--format", "DB") == (0, "", "")  # it stays the same
    Path("b.s2p").write_text(PLAIN)
    assert cli("convert", "a.s2p", "b.s2p", "--matrix", "lower")[0] == 1
    assert cli("convert", "a.s2p", "b.s2p", "--overwrite") == (0, "", "")
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize(("old", "is_kept"), [("my notes\n", True), ("", False)])
def test_an_unreadable_file_in_the_way(cli, old, is_kept):
    Path("a.s2p").write_text(old)
    assert cli("convert", SAMPLE, "a.s2p")[0] == 0
    assert Path("a.s2p.bak").exists() == is_kept


@pytest.mark.parametrize("name", ["dut.csv", "dut.json", "dut.npz", "notes.txt"])
def test_any_file_of_the_users_is_kept_but_a_second_run_adds_no_copy(cli, name):
    Path(name).write_text("Antenna 7\n")
    for _ in range(2):
        assert cli("convert", SAMPLE, name)[0] == 0
    assert sorted(os.listdir()) == [name, f"{name}.bak"]
    assert Path(f"{name}.bak").read_text() == "Antenna 7\n"


def test_a_table_that_is_converted_in_place_is_kept(cli):
    table = "Antenna 7\nf_Hz,S11_re,S11_im,Operator\n1,0.5,0,A\n"
    Path("dut.csv").write_text(table)
    assert cli("convert", "dut.csv", "--out-dir", ".", "--to", "csv")[0] == 0
    assert Path("dut.csv.bak").read_text() == table


@pytest.mark.parametrize("command", [["merge", "a.s1p", "b.s1p"], ["convert", "b.s1p", "a.s1p"]])
def test_a_measurement_that_was_converted_in_place_is_still_the_users(cli, command):
    Path("a.s1p").write_text("! band 1\n#\n1 0.5 0\n")
    Path("b.s1p").write_text("#\n2 0.5 0\n")
    assert cli("convert", "a.s1p", "a.s1p", "--format", "DB", "--overwrite") == (0, "", "")
    for _ in range(2):
        assert cli(*command)[0] == 0
    assert sorted(os.listdir()) == ["a.s1p", "a.s1p.bak", "b.s1p"]
    assert "band 1" in Path("a.s1p.bak").read_text()


def test_merge_keeps_what_convert_wrote(cli):
    """An earlier release did not record that it converted in place."""
    Path("a.s2p").write_text(PLAIN.replace("\n", "\n! Converted by touchstone: MA to RI\n", 1))
    assert cli("merge", "a.s2p", SAMPLE)[0] == 0 and Path("a.s2p.bak").exists()


@pytest.mark.parametrize("name", ["a.png", "a.svg", "a.pdf"])
def test_plot_keeps_a_picture_that_it_did_not_draw(cli, name):
    Path(name).write_text("a photograph")
    for kind in ("phase", "db"):
        assert cli("plot", SAMPLE, "-k", kind, "-t", "S21", "-o", name)[0] == 0
    assert sorted(os.listdir()) == [name, f"{name}.bak"]


def test_a_name_that_ends_in_a_slash_is_a_folder(cli):
    assert cli("convert", SAMPLE, "results/")[0] == cli("convert", SAMPLE, "results")[0] == 0
    assert os.listdir("results") == ["amplifier.s2p"]
    status, _, err = cli("merge", "other/", SAMPLE)
    assert status == 1 and "Is a directory" in err and os.listdir() == ["results"]


def test_a_read_only_file_that_is_not_replaced_leaves_no_copy(cli):
    Path("a.s2p").write_text(PLAIN)
    Path("a.s2p").chmod(0o444)
    with keeping_a_copy("a.s2p"):
        assert Path("a.s2p.bak").read_text() == PLAIN
    assert os.listdir() == ["a.s2p"]
