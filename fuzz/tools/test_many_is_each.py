"""A folder, a pattern, an archive or a pool gives for each file what a folder of it alone gives."""

import io
import json
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ..reach import must_reach, reached
from .documents import Document, documents
from .flags import COMMANDS, flags_of, some_flags, takes_many_paths
from .folders import Effect, effect_of, share

# What a command needs besides its inputs, for which {} stands.
CALLS = {
    "info": "{} --json",
    "check": "{} --json",
    "convert": "{} --out-dir out",
    "merge": "out.ts {}",
    "diff": "{} {}",
    "table": "{} --at 2GHz --to json",
    "plot": "{} --output out.png --kind magnitude",
}
# These make one result of all their files, so only the ways to name the files can be compared.
JOINING = {"merge", "diff", "plot"}
EXAMPLES = {"plot": 0.02, "fix": 0.25}

OTHERS = [
    Document("s1p", b"# GHz S RI R 50\n1 O.5 0\n"),
    Document("s1p", b"1 0.5 30\n3 0.4 20\n"),
    Document("S1", b"# GHz S RI R 50\n1 .1 0 .9 0 .9 0 .1 0\n3 .2 0 .8 0 .8 0 .2 0\n"),
]


def _zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in files.items():
            archive.writestr(name.removeprefix("lot/"), member)
    return content.getvalue()


def _effect(command, files, path, flags):
    words = CALLS.get(command, "{}").replace("{}", path).split()
    effect = effect_of(files, command, *words, *flags)
    # A merged file names its parts, and Windows spells those in a folder with a backslash.
    written = {name: content.replace(b"lot\\", b"lot/") for name, content in effect.files.items()}
    return effect._replace(files=written)


def _ways(command, files, flags):
    """Yield the effect of each other way to name the folder's files, by the folder's names."""
    yield _effect(command, files, "lot/*", flags)
    if len(files) > 1:  # to name one file alone is to say more of it
        yield _effect(command, files, " ".join(files), flags)
    if any(flag.name == "--jobs" for flag in flags_of(command)):
        yield _effect(command, files, "lot", [*flags, "--jobs", "2"])
    if command != "fix" or "--diff" in flags:  # a file in an archive is not changed
        status, output, after, errors = _effect(
            command, {"lot.zip": _zipped(files)}, "lot.zip", flags
        )
        del after["lot.zip"]
        after = {name: content.replace(b"lot.zip", b"lot") for name, content in after.items()}
        output, errors = (text.replace("lot.zip", "lot") for text in (output, errors))
        yield Effect(status, output, files | after, errors)


def _share_of(name, effect):
    """Return what an effect holds about one file: its entries in the output, and its results."""
    stem = name.removeprefix("lot/").partition(".")[0]
    files = {path: content for path, content in effect.files.items() if f"/{stem}" in path}
    if not effect.output.startswith(("[", "{")):
        return files, []
    listed = json.loads(effect.output)
    entries = listed["files"] if isinstance(listed, dict) else listed
    own = [entry for entry in entries if entry["file"] == name]
    return files, [{key: x for key, x in entry.items() if x is not None} for entry in own]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("command", [each for each in COMMANDS if each != "grammar"])
@must_reach(ran=0.3)
def test_many_is_each(command):
    fixed = [word for word in CALLS.get(command, "").split() if word.startswith("--")]
    most = 3 if takes_many_paths(command) else 1

    @share(EXAMPLES.get(command, 0.06))
    @given(
        st.lists(documents() | st.sampled_from(OTHERS), min_size=min(2, most), max_size=most),
        some_flags(command, without=[*fixed, "--jobs", "--part"]),
    )
    def law(lot, uses):
        flags = [word for use in uses for word in use]
        files = {f"lot/file{at}.{each.extension}": each.content for at, each in enumerate(lot)}
        whole = _effect(command, files, "lot", flags)
        if not reached("ran", not whole.is_misuse):
            return
        for other in _ways(command, files, flags):
            assert other == whole
        for name in () if command in JOINING else files:
            alone = _effect(command, {name: files[name]}, "lot", flags)
            assert alone.is_misuse or _share_of(name, alone) == _share_of(name, whole)

    law()
