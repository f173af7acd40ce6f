import bz2
import gzip
import lzma

import pytest

import touchstone
from touchstone import TouchstoneError, TouchstoneWarning, dump, dumps, load

from ..conftest import assert_close, random_network


@pytest.mark.parametrize(("ending", "packer"), [("gz", gzip), ("bz2", bz2), ("XZ", lzma)])
def test_a_name_compresses(tmp_path, amplifier, ending, packer):
    path = tmp_path / f"a.s2p.{ending}"
    dump(amplifier, path)
    assert packer.decompress(path.read_bytes()).decode() == dumps(amplifier)
    assert_close(load(path).data, amplifier.data)


def test_a_name_gives_the_version_or_a_warning(tmp_path, amplifier):
    for name, version in (("a.ts", "2.0"), ("a.TS.gz", "2.0"), ("a.s2p", "1.0")):
        dump(amplifier, tmp_path / name)
        assert load(tmp_path / name).version == version
    dump(touchstone.loads(dumps(amplifier, version="2.1")), tmp_path / "b.ts")
    assert load(tmp_path / "b.ts").version == "2.1"
    for name, version in (("a.txt", None), ("a.ts", "1")):
        with pytest.warns(TouchstoneWarning, match=r"end it in \.s2p"):
            dump(amplifier, tmp_path / name, version=version)


def test_a_foreign_name_is_refused(tmp_path, amplifier):
    with pytest.raises(TouchstoneError, match=r"write \.csv"):
        dump(amplifier, tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match="format does not apply to JSON"):
        dump(amplifier, tmp_path / "a.json", format="DB")
    with pytest.raises(TypeError, match="from_skrf"):
        dump(amplifier.to_skrf(), tmp_path / "a.s2p")
    assert list(tmp_path.iterdir()) == []


def test_version_1_1_writes_one_r_where_all_are_equal():
    assert dumps(random_network(3), version="1.1").startswith("# Hz S RI R 50\n")
