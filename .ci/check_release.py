"""Check that a folder holds a whole release of the version that a tag names, and nothing else.

PyPI never lets a file be replaced, so this runs before anything is published.
"""

import argparse
from fnmatch import fnmatchcase
from pathlib import Path

PLATFORMS = [
    "manylinux*_x86_64",
    "manylinux*_aarch64",
    "musllinux_*_x86_64",
    "musllinux_*_aarch64",
    "macosx_*_x86_64",
    "macosx_*_arm64",
    "win_amd64",
    "win_arm64",
]


def faults(tag: str, names: list[str]) -> list[str]:
    """Return a line for each file that the release lacks, or that does not belong in it."""
    stem = f"touchstone_lark-{tag.removeprefix('v')}"
    patterns = [f"{stem}.tar.gz", f"{stem}-py3-none-any.whl"]
    patterns += [f"{stem}-cp310-abi3-{platform}.whl" for platform in PLATFORMS]
    missing, others = [], sorted(names)
    for pattern in patterns:
        if found := [name for name in others if fnmatchcase(name, pattern)]:
            others.remove(found[0])
        else:
            missing.append(pattern)
    return [f"missing: {x}" for x in missing] + [f"unexpected: {x}" for x in others]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tag", help="such as v1.2.0")
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    if found := faults(options.tag, [path.name for path in options.folder.iterdir()]):
        raise SystemExit("\n".join(found))
