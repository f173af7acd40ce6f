"""Print each package that users may install with ours, pinned to its lower bound."""

import re
from pathlib import Path

import tomllib

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["plot"], *extras["skrf"]):
    print("==".join(re.match(r"([\w-]+)>=([\w.]+)", requirement).groups()))
