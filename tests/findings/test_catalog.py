import pytest

import touchstone
from touchstone import check
from touchstone.findings.catalog import CODES, ERRORS, NOTES, WARNINGS

from ..conftest import ROOT


def test_every_code_is_explained_and_used():
    assert len(CODES) == len(ERRORS + WARNINGS + NOTES)
    sources = [path for path in (ROOT / "touchstone").rglob("*.py") if "catalog" not in path.parts]
    text = "".join(path.read_text() for path in sources)
    assert [code for code in CODES if f'"{code}"' not in text] == []


@pytest.mark.parametrize("code", [code for code, x in CODES.items() if x.example[0] != "("])
def test_each_example_draws_its_code(code):
    example = CODES[code].example.encode()
    found = [each for each in check(example, physics=True, portable=True) if each.code == code]
    assert found
    if CODES[code].remedy == "Run 'touchstone fix'.":
        assert found[0].fixable and code not in [x.code for x in check(touchstone.fix(example))]
