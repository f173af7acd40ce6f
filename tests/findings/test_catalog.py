import pytest

import touchstone
from touchstone import check
from touchstone.findings.catalog import EXPLANATIONS
from touchstone.model.codes import CODES

from ..conftest import ROOT


def test_every_code_is_explained_and_used():
    assert EXPLANATIONS.keys() == CODES.keys()
    tables = ("codes.py", "catalog.py")
    sources = [path for path in (ROOT / "touchstone").rglob("*.py") if path.name not in tables]
    text = "".join(path.read_text() for path in sources)
    assert [code for code in CODES if f'"{code}"' not in text] == []


@pytest.mark.parametrize("code", [code for code, x in EXPLANATIONS.items() if x.example[0] != "("])
def test_each_example_draws_its_code(code):
    example = EXPLANATIONS[code].example.encode()
    found = [each for each in check(example, physics=True) if each.code == code]
    assert found
    if EXPLANATIONS[code].mend == "Run 'touchstone fix'.":
        assert found[0].fixable and code not in [x.code for x in check(touchstone.fix(example))]
