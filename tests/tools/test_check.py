import re

import touchstone
from touchstone import check

from ..conftest import ROOT, places
from ..construction.parts import PLAIN


def test_every_fault_once():
    rows = [f"{k} 0.1 0 0.2 0 0.3 0 0.4 0" for k in range(1, 10)]
    rows[1] = rows[1].replace("0.2", "O.2")
    rows[2] = rows[2][:-2]
    rows[3] += " 7"
    rows[4] = "sweep aborted"
    rows[5] = rows[5].replace("0.3", "1e999")
    rows[7] = rows[7].replace("8", "6.5").replace("0.4", "-0.4")
    assert places("\n".join(["# MA", *rows, "1 1 0.5 9 1", "2 1 0.5 9"])) == [
        ("bad-number", 3, 9),
        ("record-length", 4, 24),
        ("record-length", 5, 27),
        ("stray-text", 6, 1),
        ("number-overflow", 7, 15),
        ("frequency-order", 9, 1),
        ("negative-magnitude", 9, 23),
        ("noise-row-length", 12, 10),
    ]


def test_bad_header_does_not_hide_bad_data():
    assert places("# GHz XY\n1 2 3\n2 3\n3 4 5\n") == [
        ("bad-option", 1, 7),
        ("record-length", 3, 4),
    ]


def test_check_of_a_network_has_its_diagnostics():
    network = touchstone.loads("\ufeff" + PLAIN)
    assert check(network) == list(network.diagnostics)
    assert [each.severity for each in check(network, strict=True)] == ["error"]


def test_the_hooks_leave_firmware_alone():
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8")
    taken = ["a.s2p", "a.S19P", "a.ts", "a.y2p.gz", "a.s12"]
    left = ["a.s19", "a.S28", "a.s37", "a.s1", "a.s2", "a.srec"]
    first, second = re.findall("files: '(.*)'", hooks)
    assert first == second
    assert [name for name in taken + left if re.search(first, name)] == taken
