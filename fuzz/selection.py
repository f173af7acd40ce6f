"""The pytest plugin of mutation.py: it times the tests, or runs a list of them in its order."""

import json
from collections import Counter
from pathlib import Path

_SECONDS = Counter()


def pytest_addoption(parser):
    parser.addoption("--chosen", type=Path, help="a JSON list of the tests to run")
    parser.addoption("--save-times", type=Path, help="where to save each test's seconds")


def pytest_collection_modifyitems(config, items):
    if path := config.getoption("chosen"):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in json.loads(path.read_text()) if name in by_name]


def pytest_runtest_logreport(report):
    _SECONDS[report.nodeid] += report.duration


def pytest_unconfigure(config):
    if path := config.getoption("save_times"):
        path.write_text(json.dumps(_SECONDS))
