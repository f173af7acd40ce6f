"""Print each package that users may install with ours, pinned to its lower bound."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["plot"], *extras["skrf"], *extras["fast"]):
    print("==".join(re.match(r"([\w-]+)>=([\w.]+)", requirement).groups()))
