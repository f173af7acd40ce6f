import json
import lzma
import tempfile
import zipfile
from pathlib import Path

import pytest

from touchstone import TouchstoneError, load

from ..construction.parts import PLAIN, TWO


def names(cli, *paths):
    report = json.loads(cli("check", "--json", *paths)[1])
    return sorted(each["file"] for each in report["files"]), report["summary"]["passed_over"]


@pytest.mark.usefixtures("lot")
@pytest.mark.parametrize("top", ["lot", "lot.zip"])
def test_an_archive_counts_as_a_folder(cli, top):
    inside = ["deep/cable.s2p", "deep/degree.S2P", "good.s2p", "packed.s2p.gz", "sonnet.s10"]
    assert names(cli, top) == ([f"{top}/{name}" for name in inside], 1)
    assert names(cli, f"{top}/deep", f"{top}/deep/cable.s2p") == (
        [f"{top}/{x}" for x in inside[:2]],
        0,
    )
    assert "1 other file passed over" in cli("check", top)[1]
    status, out, err = cli("info", top, "--points", 0)
    assert (status, out.count("parameter"), "1 other file passed over" in err) == (0, 5, True)
    assert cli("diff", f"{top}/good.s2p", f"{top}/packed.s2p.gz")[0] == 0
    assert cli("convert", top, "a.s2p")[0] == 2
    assert cli("convert", top, "--out-dir", "out")[0] == 0 and Path("out/deep/cable.s2p").exists()


@pytest.mark.usefixtures("lot")
def test_patterns(cli):
    assert names(cli, "lot/*.s2p", "lot/**/c*.s2p") == (["lot/deep/cable.s2p", "lot/good.s2p"], 0)
    assert len(names(cli, "*.zip")[0]) == 5 and len(names(cli, ".")[0]) == 10
    Path("a[1].s2p").write_text(PLAIN)
    assert names(cli, "a[1].s2p")[0] == ["a[1].s2p"]
    assert "none*.s2p: error: No such file" in cli("check", "none*.s2p")[1]
    Path("broken.zip").write_text("no archive")
    assert "zip archive cannot be read" in cli("check", "broken.zip")[1]


def test_a_member_cannot_leave_the_output_folder(cli):
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("../../up.s2p", PLAIN)
    assert cli("convert", "a.zip", "--out-dir", "x/y")[0] == 0
    assert list(Path().rglob("*.s2p")) == [Path("x/y/up.s2p")]


@pytest.mark.usefixtures("lot")
def test_load_takes_members_and_compressed_names(monkeypatch):
    monkeypatch.delattr(tempfile, "SpooledTemporaryFile")  # nothing is extracted
    for source in (zipfile.Path("lot.zip", "good.s2p"), zipfile.Path("lot.zip", "packed.s2p.gz")):
        assert load(source).data.tolist() == TWO
    Path("plain.s2p.gz").write_text(PLAIN)  # as the first release wrote such a name
    assert load("plain.s2p.gz").data.tolist() == TWO
    Path("bad.s1p.xz").write_bytes(lzma.compress(b"#\n" + b"\n" * 10**6 + b"1 x 0\n"))
    with pytest.raises(TouchstoneError) as caught:
        load("bad.s1p.xz")
    assert (caught.value.line, caught.value.diagnostic.excerpt) == (10**6 + 2, "1 x 0\n  ^")
    with pytest.raises(TouchstoneError, match="max_bytes"):
        load("bad.s1p.xz", max_bytes=10**5)
