"""Run the README's test commands for this system, and fail if they went without the C scanner."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = Path(".venv", "Scripts" if os.name == "nt" else "bin")

readme = (ROOT / "README.md").read_text(encoding="utf-8")
blocks = re.findall(r"^```\w+\n(.*?)^```", readme, re.MULTILINE | re.DOTALL)
(commands,) = (block for block in blocks if str(PROGRAMS / "pytest") in block)
for command in commands.splitlines():
    print(command, flush=True)
    subprocess.run(command, shell=True, cwd=ROOT, check=True)

# If the compiler fails, the installation falls back, and the scanner's tests are only skipped.
version = subprocess.check_output([ROOT / PROGRAMS / "touchstone", "--version"], text=True)
if "(C scanner)" not in version:
    raise SystemExit(f"The tests ran without the C scanner: {version}")
