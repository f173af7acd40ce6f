"""The Hypothesis strategies that draw a model and a style.

Each choice is a draw of its own, whose plainest value comes first. Hypothesis therefore shrinks a
failing file until it has only the features that the failure needs. The many numbers of a matrix
come from one seed, and shrink all at once to plain ones that show where they belong.

With `open_points`, the strategies also draw what the specification leaves open and we have
decided. Our own laws use that, but it would be unfair to another reader.
"""

from decimal import Decimal
from functools import cache
from itertools import permutations
from random import Random
from typing import Any

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from .model import POWERS, Model, NoiseRow, Pair, meaning
from .rendering import NOTATIONS, OPTIONS, Remark, Style, content_of
from .samples import Case, Sample

_RULE = "A conforming file means the network from which it was written."
_VERSIONS = ("1.0", "1.1", "2.0", "2.1")
_PORT_COUNTS = (1, 2, 2, 2, 2, 2, 3, 4, 5, 6, 9)
_SEEDS = st.integers(0, 2**32)
_USUALLY = st.sampled_from([False, *[True] * 5])
# Several of these look like something that is no comment.
_PROSE = ("c", "", "noise", "# MHz Z DB", "1 2 3", "[End]", 'a "b", c; d!')
_PROSE_OF_VENDORS = ("Port impedance is 50 ohm", "Gamma is small")
_REMARKS = (*(f"! {text}".strip() for text in _PROSE + _PROSE_OF_VENDORS), "!c", "", " ", " \t")


def generated_cases(
    ports: int | None, version: int | str | None, parameter: str | None
) -> SearchStrategy[Case]:
    samples = generated_samples(ports, version, parameter)

    # With `map`, Hypothesis would report a failure as the call that made it, not as the file.
    @st.composite
    def files(draw: DrawFn) -> Case:
        return draw(samples).case()

    return files()


def generated_samples(
    ports: int | None = None, version: int | str | None = None, parameter: str | None = None
) -> SearchStrategy[Sample]:
    """Draw a conforming file and its reading. Raise ValueError if no file suits the arguments."""
    versions = [each for each in _VERSIONS if version is None or str(version) in (each, each[0])]
    if not versions:
        raise ValueError(f"version must be 1, 2, '1.0', '1.1', '2.0' or '2.1', not {version!r}")
    if ports is not None and (type(ports) is not int or ports < 1):
        raise ValueError(f"ports must be a whole number above zero, not {ports!r}")
    letters = "SSYZHG" if parameter is None else str(parameter).upper()
    if parameter is not None and letters not in tuple("SYZHG"):
        raise ValueError(f"parameter must be 'S', 'Y', 'Z', 'H' or 'G', not {parameter!r}")
    if letters in ("H", "G") and ports not in (None, 2):
        raise ValueError(f"{letters}-parameters need two ports, not {ports}")
    if versions == ["1.1"] and ports == 1:
        raise ValueError("version 1.1 has a list of resistances, so it needs two ports or more")
    return st.builds(_sample, models(letters, ports=ports, versions=tuple(versions)), styles())


def _sample(model: Model, style: Style) -> Sample:
    about = {"rule": _RULE, "version": f"{model.version}.{model.revision}"}
    name = f"generated.s{model.ports}p"
    return Sample(name, content_of(model, style), about | _as_json(meaning(model)))


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_json(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_as_json(each) for each in value]
    return [value.real, value.imag] if isinstance(value, complex) else value


@st.composite
def models(
    draw: DrawFn,
    parameters: str = "SSYZHG",
    *,
    ports: int | None = None,
    versions: tuple[str, ...] = _VERSIONS,
    open_points: bool = False,
) -> Model:
    """Draw what a file says. A letter that stands twice in `parameters` is twice as likely."""
    for_any_ports = tuple(letter for letter in parameters if letter not in "HG")
    counts = _PORT_COUNTS[1:] if versions == ("1.1",) else _PORT_COUNTS
    ports = ports or (draw(st.sampled_from(counts)) if for_any_ports else 2)
    parameter = draw(st.sampled_from(tuple(parameters) if ports == 2 else for_any_ports))
    is_hybrid = parameter in "HG"
    version, revision = map(int, draw(st.sampled_from(versions)).split("."))
    if (version, ports) == (1, 1):
        revision = 0
    unit = draw(st.sampled_from(["GHz", "MHz", "kHz", "Hz"]))
    format = draw(st.sampled_from(["RI", "MA", "DB"]))
    hertz = _draw_sweep(draw, unit)
    random = Random(draw(_SEEDS)) if draw(_USUALLY) else None

    resistances = draw(_resistances(ports if (version, revision) == (1, 1) else 1))
    if parameter != "S" and not open_points:  # the specification normalises only with one R
        resistances = resistances[:1] * len(resistances)
    reference, matrix, order, modes = None, "Full", "21_12", None
    if version == 2:
        reference = draw(_resistances(ports)) if draw(st.booleans()) else None
        order = draw(st.sampled_from(["21_12", "12_21"]))
        if open_points or not is_hybrid:  # a reciprocal H or G is not symmetric
            matrix = draw(st.sampled_from(["Full", "Lower", "Upper"]))
        if not is_hybrid and draw(st.booleans()):
            modes = draw(_mode_orders(ports))
    if reference and modes:
        reference = _equal_within_pairs(reference, modes)

    noise = []
    has_noise = st.sampled_from([False, True, True, True])
    if ports == 2 and (open_points or not modes) and draw(has_noise):
        noise_hertz = draw(_noise_sweeps(hertz, unit))
        noise = [_noise_row(each, random) for each in noise_hertz]
    impedances = None
    if open_points and parameter == "S" and not modes and draw(_one_in(3)):
        impedances = [[_impedance(port, random) for port in range(ports)] for _ in hertz]
    return Model(
        version=version,
        revision=revision,
        unit=unit,
        parameter=parameter,
        format=format,
        resistances=resistances,
        reference=reference,
        matrix_format=matrix,
        data_order=order,
        modes=modes,
        hertz=hertz,
        matrices=[_matrix(ports, at, format, matrix != "Full", random) for at in range(len(hertz))],
        noise=noise,
        impedances=impedances,
    )


@cache
def styles(open_points: bool = False) -> SearchStrategy[Style]:
    """Draw a way of writing. Some files are plain, or one refusal could hide every misreading."""
    remarks = st.builds(Remark, st.sampled_from(_REMARKS), st.integers(0, 40), st.booleans())
    any_style = st.builds(
        Style,
        option_order=st.just(OPTIONS) | st.sampled_from(list(permutations(OPTIONS))),
        implied_options=st.just(frozenset()) | st.frozensets(st.sampled_from(OPTIONS)),
        shuffles_keywords=st.booleans(),
        splits_lists=st.booleans(),
        line_breaks=st.none() | st.frozensets(st.integers(0, 200), max_size=20),
        has_information=_one_in(6),
        letter_case=st.sampled_from(["usual", "usual", "lower", "upper"]),
        notations=st.sampled_from([*((each,) for each in NOTATIONS), NOTATIONS, NOTATIONS]),
        gap=st.sampled_from([" ", "\t", "   ", " \t"]),
        remarks=st.just(()) | st.lists(remarks, max_size=12).map(tuple),
        line_end=st.sampled_from(["\n", "\n", "\r\n", "\r"]),
        seed=_SEEDS,
        indent=st.sampled_from(["", "", " ", "\t"] if open_points else [""]),
        ends_last_line=st.sampled_from([True, False] if open_points else [True]),
    )
    plain = st.just(Style())
    return _USUALLY.flatmap(lambda is_styled: any_style if is_styled else plain)


def decimals(low: int, high: int, places: int = 4) -> SearchStrategy[Decimal]:
    scale = 10**places
    return st.integers(low * scale, high * scale).map(lambda count: Decimal(count) / scale)


@cache
def _one_in(count: int) -> SearchStrategy[bool]:
    return st.sampled_from([False] * (count - 1) + [True])


def _draw_sweep(draw: DrawFn, unit: str) -> list[Decimal]:
    """Draw rising frequencies in hertz. The plainest are 1, 2, 3 and so on in the file's unit."""
    points = draw(st.integers(1, 4))
    if draw(_USUALLY):
        return sorted(draw(_frequencies(points)))
    return [Decimal(count + 1).scaleb(POWERS[unit]) for count in range(points)]


@cache
def _frequencies(count: int) -> SearchStrategy[list[Decimal]]:
    hertz = st.integers(0, 9).map(Decimal) | decimals(1, 10**11, 6)
    return st.lists(hertz, min_size=count, max_size=count, unique_by=float)


@st.composite
def _noise_sweeps(draw: DrawFn, hertz: list[Decimal], unit: str) -> list[Decimal]:
    """Draw rising frequencies that start at or below the last of the network."""
    start = draw(st.sampled_from([hertz[0] / 2, hertz[0], hertz[-1], Decimal(0)]))
    step = st.just(10 ** POWERS[unit]) | st.integers(1, 10**10)
    return [start + each for each in [0, *sorted(draw(st.sets(step, max_size=2)))]]


@cache
def _resistances(count: int) -> SearchStrategy[list[Decimal]]:
    """Draw so many resistances. The plainest are 50, 75, 100 and so on."""
    plain = [Decimal(50 + 25 * port) for port in range(count)]
    ohms = st.sampled_from([Decimal(50), Decimal(75)]) | decimals(1, 300, 1)
    return st.just(plain) | st.lists(ohms, min_size=count, max_size=count)


@st.composite
def _mode_orders(draw: DrawFn, ports: int) -> list[str]:
    numbers = draw(st.permutations(range(1, ports + 1)))
    pairs = draw(st.integers(min(1, ports // 2), ports // 2))
    modes = [f"{x}{numbers[2 * k]},{numbers[2 * k + 1]}" for k in range(pairs) for x in "DC"]
    return draw(st.permutations([*modes, *(f"S{port}" for port in numbers[2 * pairs :])]))


def _equal_within_pairs(reference: list[Decimal], modes: list[str]) -> list[Decimal]:
    result = list(reference)
    for plus, minus in (mode[1:].split(",") for mode in modes if mode[0] == "D"):
        result[int(minus) - 1] = result[int(plus) - 1]
    return result


# The numbers. Each function gives plain ones if it has no source of random ones.


def _number(random: Random, low: int, high: int) -> Decimal:
    return round(Decimal(random.uniform(low, high)), random.choice([0, 3, 9, 17]))


def _matrix(
    ports: int, point: int, format: str, is_symmetric: bool, random: Random | None
) -> list[list[Pair]]:
    span = range(ports)
    matrix = [[_entry(i + 1, j + 1, point + 1, format, random) for j in span] for i in span]
    if is_symmetric:
        return [[matrix[min(i, j)][max(i, j)] for j in span] for i in span]
    return matrix


def _entry(row: int, column: int, point: int, format: str, random: Random | None) -> Pair:
    """Return a pair. The plain S21 of the third point is 0.21 0.03, 0.21 30 or -21 30."""
    if random:
        low, high = {"RI": (-2, 2), "MA": (0, 3), "DB": (-90, 30)}[format]
        span = 2 if format == "RI" else 360
        return _number(random, low, high), _number(random, -span, span)
    first = Decimal(-(10 * row + column) if format == "DB" else f"0.{row}{column}")
    return first, Decimal(f"0.0{point}" if format == "RI" else 10 * point)


def _noise_row(hertz: Decimal, random: Random | None) -> NoiseRow:
    if random:
        ranges = ((0, 9), (0, 1), (-180, 180), (0, 9))
        return NoiseRow(hertz, *(_number(random, low, high) for low, high in ranges))
    return NoiseRow(hertz, *map(Decimal, ("0.8", "0.4", "30", "0.2")))


def _impedance(port: int, random: Random | None) -> Pair:
    if random:
        return _number(random, 1, 99), _number(random, -9, 9)
    return Decimal(41 + port), Decimal(1)
