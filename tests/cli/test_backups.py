import os
from pathlib import Path

import pytest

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
    before = sorted(os.listdir())
    assert cli("convert", "a.s2p", "b.s2p", "--format", "DB") == (0, "", "")  # we wrote this one
    assert cli("convert", "a.s2p", "./a.s2p") == (0, "", "")
    Path("b.s2p").write_text(PLAIN)
    assert cli("convert", "a.s2p", "b.s2p", "--matrix", "lower")[0] == 1
    assert cli("convert", "a.s2p", "b.s2p", "--overwrite") == (0, "", "")
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize(("old", "is_kept"), [("my notes\n", True), ("", False)])
def test_an_unreadable_file_in_the_way(cli, old, is_kept):
    Path("a.s2p").write_text(old)
    assert cli("convert", SAMPLE, "a.s2p")[0] == 0
    assert Path("a.s2p.bak").exists() == is_kept
