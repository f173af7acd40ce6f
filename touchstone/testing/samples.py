"""A file beside its right reading: those of the suite, and how any are written to a folder.

README.md, beside this module, describes the JSON in which a reading is given.
"""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import resources
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..model.network import Network

GROUPS = ("valid", "invalid", "tolerated", "dialects")
GENERATED = "generated"  # the group of the files that are drawn at random

# What a reading may say beyond its numbers. Each is also an argument of `Network`.
DESCRIPTIONS = ("port_names", "comments", "information", "wave_definition", "version")

_MISSING_EXTRA = (
    'generated files need hypothesis: run pip install ".[testing]" in the project, '
    "or pip install hypothesis"
)


@dataclass(frozen=True, repr=False)
class Case:
    """A file, and what a reader must make of it.

    Attributes
    ----------
    name : Such as "valid/options/bare.s1p". Save the file under the last part of this name.
    content : The file's bytes.
    rule : What the file tests, in a sentence.
    network : The right `Network`, or None if the file must be refused. Compare its `frequency`,
        `parameter`, `data`, `z0`, `noise` and `mixed_mode`, and allow for rounding.

    Examples
    --------
    >>> from touchstone.testing import cases
    >>> case = next(each for each in cases() if each.name == "valid/options/bare.s1p")
    >>> case.network.ports, case.content.splitlines()[0]
    (1, b'#')
    """

    name: str
    content: bytes
    rule: str
    network: "Network | None"

    def __repr__(self) -> str:
        return f"<Case {self.name}: {self.network or 'must be refused'}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Show the file line by line. Hypothesis calls this to report a failure."""
        printer.text(f"<Case {self.name}:")
        with printer.indent(4):
            for line in shown_lines(self.content):
                printer.break_()
                printer.text(line)
        printer.break_()
        printer.text(">")


@dataclass(frozen=True)
class Sample:
    """A `Case` whose reading is still JSON, as the command compares and exports it."""

    name: str
    content: bytes
    expected: dict[str, Any]

    @property
    def group(self) -> str:
        return self.name.partition("/")[0]

    @property
    def file_name(self) -> str:
        return PurePosixPath(self.name).name

    @property
    def must_be_refused(self) -> bool:
        return "code" in self.expected

    @property
    def is_binding(self) -> bool:
        """Tell whether the specification decides this file, so that a miss fails the reader."""
        return self.group in ("valid", "invalid", GENERATED)

    @property
    def version(self) -> int:
        """Give 2 if the file has [Version] or tests a clause of version 2 alone, and else 1."""
        lines = self.content.replace(b"\0", b"").lower().splitlines()  # UTF-16 has the zeros
        has_keyword = any(b"[version" in line.partition(b"!")[0] for line in lines)
        return 2 if has_keyword or min(self.expected.get("versions", ["1.0"])) >= "2" else 1

    def case(self) -> Case:
        network = None if self.must_be_refused else _network(self.expected)
        return Case(self.name, self.content, self.expected["rule"], network)


def suite_samples() -> list[Sample]:
    """Read the suite. A wheel has it inside this package, and a checkout has it among the tests."""
    suite = resources.files(__package__) / "suite"
    if not suite.is_dir():
        suite = Path(__file__).parents[2] / "tests" / "conformance"
    samples = []
    for group in GROUPS:
        topics = [each for each in (suite / group).iterdir() if each.is_dir()]
        for topic in topics:
            for reading in (each for each in topic.iterdir() if each.name.endswith(".json")):
                name = reading.name.removesuffix(".json")
                content, expected = (topic / name).read_bytes(), json.loads(reading.read_bytes())
                samples.append(Sample(f"{group}/{topic.name}/{name}", content, expected))
    return sorted(samples, key=lambda sample: sample.name)


def export(samples: Iterable[Sample], folder: Path) -> None:
    """Write each file, its reading and the page that explains them, without replacing any other."""
    contents = {
        "README.md": (resources.files(__package__) / "README.md").read_bytes(),
        ".gitattributes": b"# These files test line ends, so git must keep them.\n*/** -text\n",
    }
    for sample in samples:
        entries = (f" {json.dumps(key)}: {json.dumps(x)}" for key, x in sample.expected.items())
        contents[sample.name] = sample.content
        contents[f"{sample.name}.json"] = ("{\n" + ",\n".join(entries) + "\n}\n").encode()
    paths = {folder / name: content for name, content in contents.items()}
    for path, content in paths.items():
        if path.exists() and path.read_bytes() != content:
            raise FileExistsError(f"{path} exists with other content: export to a new folder")
    for path, content in paths.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def shown_lines(content: bytes) -> list[str]:
    r"""Return a file's lines for a person to read. A tab shows as \t, a CR as \r, and so on."""
    lines = (line.removesuffix(b"\n") for line in content.splitlines(keepends=True))
    escaped = (line.decode("latin-1").encode("unicode_escape").decode() for line in lines)
    return [line[:-1] + r"\x20" if line.endswith(" ") else line for line in escaped]


def require_hypothesis() -> None:
    if find_spec("hypothesis") is None:
        raise ImportError(_MISSING_EXTRA)


def _network(reading: dict[str, Any]) -> "Network":
    # These bring numpy, which the command can do without.
    from ..model.network import Network
    from ..model.noise import Noise

    noise, propagation = reading["noise"], reading.get("propagation")
    return Network(
        reading["frequency"],
        _complexes(reading["data"]),
        parameter=reading["parameter"],
        z0=_complexes(reading["z0"]),
        noise=noise and Noise(**{**noise, "gamma_opt": _complexes(noise["gamma_opt"])}),
        mixed_mode=reading["mixed_mode"],
        propagation=propagation and _complexes(propagation),
        **{key: reading[key] for key in DESCRIPTIONS if key in reading},
    )


def _complexes(pairs: list[Any]) -> Any:
    """Turn each [real, imaginary] of nested lists into a complex number. A null part is NaN."""
    if isinstance(pairs[0], list):
        return [_complexes(each) for each in pairs]
    return complex(*(math.nan if part is None else part for part in pairs))
