"""`fix` keeps the network, makes the file conform, and has nothing to do a second time."""

from hypothesis import given
from hypothesis import strategies as st

from . import laws, mishaps
from .liberties import LIBERTIES, files, models
from .reach import must_reach, reached, slow
from .test_damage import TOLERATED, damaged
from .test_mishaps import texts
from .test_model import assert_means


def check_mending(content, model):
    name = f"a.s{model.ports}p"
    mended = laws.fix_is_sound(content, name)
    if reached("mended", mended not in (None, content)):
        assert_means(laws.outcome(mended, name, strict=True), model)


@must_reach(mended=0.5)
@slow
@given(st.data(), models(), st.sets(st.sampled_from(LIBERTIES), min_size=1, max_size=4))
def test_liberties(data, model, liberties):
    check_mending(data.draw(files(model, liberties)), model)


@must_reach(mended=0.5)
@slow
@given(st.data(), models())
def test_spreadsheet_saves(data, model):
    check_mending(data.draw(texts(model).flatmap(mishaps.spreadsheet_saves)).encode(), model)


@given(st.data(), models())
def test_a_conforming_file_is_not_touched(data, model):
    content = data.draw(files(model))
    assert laws.fix_is_sound(content, "a.ts") == content


@must_reach(mended=0.05)
@given(damaged() | damaged(TOLERATED))
def test_damaged_files(content):
    reached("mended", laws.fix_is_sound(content) not in (None, content))
