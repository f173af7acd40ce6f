import shutil
from pathlib import Path

from . import files

suite = Path(__file__).parent.parent / "conformance"
for kind in ("valid", "invalid", "tolerated", "dialects"):
    shutil.rmtree(suite / kind, ignore_errors=True)
for name, content in files().items():
    (suite / name).parent.mkdir(parents=True, exist_ok=True)
    (suite / name).write_bytes(content)
