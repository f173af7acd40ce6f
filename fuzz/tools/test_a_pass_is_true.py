"""A pass is true: verdicts are held against the circuit that was sampled, and not against the file.

A part is swept, its file takes a route through `convert` and `merge`, and limits are put to the
result. A limit that the part clearly breaks must not pass. One that it clearly meets must pass with
no warning, if the sweep is fine and the route clean. docs/values.md lists what no file could show.
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from hypothesis import given, note
from hypothesis import strategies as st

import touchstone

from ..reach import must_reach, reached
from .folders import folder_of
from .parts import Part, decibels, parts, sweeps
from .running import called, run

USUAL_SIZES = {"s": 1e-9, "H": 1e-9, "F": 1e-12, "Hz": 1e6}  # in which a datasheet gives them


@dataclass
class Journey:
    """A part's file on its route, and what the route has done to it."""

    part: Part
    sweep: np.ndarray  # the frequencies that were measured, and that the file still has
    digits: int
    name: str = ""
    is_clean: bool = True
    is_resampled: bool = False
    hides_its_digits: bool = False

    def __post_init__(self):
        self.network = self.measured(self.part.s(np.maximum(self.sweep, 1e-3)))
        self.name = self.saved(self.network, "measured.ts")

    def measured(self, data):
        return touchstone.Network(self.sweep, data, z0=self.part.z0)

    def saved(self, network, name):
        called(touchstone.dump, network, name, digits=self.digits)
        return name

    def command(self, *words, output):
        """Run a command whose output is the next file on the route. Return whether it did."""
        is_written = run(*words, "--overwrite").status == 0
        self.name = output if is_written else self.name
        return is_written

    def convert(self, *flags, output="converted.ts"):
        return self.command("convert", self.name, output, *flags, output=output)

    def merge(self, *words):
        return self.command("merge", "merged.ts", *words, output="merged.ts")


def another_format(journey, draw):
    ending = draw(st.sampled_from(["csv", "json", "npz", "ts", f"s{journey.network.ports}p"]))
    is_text = ending not in ("json", "npz")
    flags = ["--format", draw(st.sampled_from(["RI", "MA", "DB"]))] if is_text else []
    journey.convert(*flags, output=f"copy.{ending}")


def there_and_back(journey, draw):
    there, back = draw(
        st.sampled_from([("--parameter Y", "--parameter S"), ("--reference 25", "--reference")])
    )
    if journey.convert(*there.split()):
        journey.hides_its_digits = True
        is_back = journey.convert(*back.split(), *[journey.part.z0] * (back == "--reference"))
        journey.is_clean &= is_back and (journey.digits > 9 or "--reference" in there)


def crop(journey, draw):
    low, high = draw(st.sampled_from([(0, 2e9), (1.2e9, 1e10), (20e6, 2.8e9)]))
    kept = journey.sweep[(low <= journey.sweep) & (journey.sweep <= high)]
    if len(kept) > 1 and journey.convert("--band", f"{kept[0]}:{kept[-1]}"):
        journey.sweep = kept


def resample(journey, draw):
    sweep = journey.sweep
    finer = np.union1d(sweep, (sweep[1:] + sweep[:-1]) / 2)
    if journey.convert("--at", ",".join(map(str, finer))):
        journey.is_clean, journey.is_resampled, journey.hides_its_digits = False, True, True


def in_two_bands(journey, draw):
    middle = journey.sweep[len(journey.sweep) // 2]
    run("convert", journey.name, "low.ts", "--band", f":{middle}", "--overwrite")
    run("convert", journey.name, "high.json", "--band", f"{middle}:", "--overwrite")
    journey.merge("low.ts", "high.json")


def only_the_reflections(journey, draw):
    """Merge the ports as if each had been measured alone, and fill the rest."""
    words = []
    for port in range(1, journey.network.ports + 1):
        run("convert", journey.name, f"{port}.ts", "--select", port, "--overwrite")
        words += ["--part", f"{port}.ts", port]
    journey.merge(*words, f"--fill={draw(st.sampled_from(['0', '-200dB', '0.5']))}")
    journey.is_clean = False


def with_a_wrong_part(journey, draw):
    """Average the part with one that was measured at a wrong plane."""
    data = journey.part.s(np.maximum(journey.sweep, 1e-3))
    if np.abs(data).max() > 0.2:
        journey.merge(journey.name, journey.saved(journey.measured(-data), "wrong.ts"))
        journey.is_clean = False


def cut_short(journey, draw):
    if journey.convert("--version", "2.0"):
        text = Path(journey.name).read_text(encoding="ascii")
        Path(journey.name).write_text(text.removesuffix("\n[End]\n")[:-1], encoding="ascii")
        journey.is_clean = False


SOUND_STEPS = [another_format, another_format, there_and_back, crop, in_two_bands]
STEPS = [*SOUND_STEPS, *SOUND_STEPS, resample, only_the_reflections, with_a_wrong_part, cut_short]


@dataclass(frozen=True)
class Limit:
    """A limit as it is meant, and whether the part clearly meets it or clearly breaks it."""

    column: str
    sign: str
    number: float
    unit: str
    band: tuple[float, float] | None
    is_met: bool
    is_broken: bool
    is_plain: bool  # the question is apt, and the sweep is fine enough to answer it
    pairs: str | None = None
    band_unit: str = "Hz"

    @property
    def text(self):
        band = f" in {self.band[0]!r}:{self.band[1]!r}{self.band_unit}" if self.band else ""
        return f"{self.column} {self.sign} {self.number:.6g}{self.unit}{band}"


def slack_of(values, unit):
    """Return by how much a value must differ from a limit for the difference to be clear."""
    return np.full(np.shape(values), 0.5) if unit == "dB" else 0.25 * np.abs(values)


def draw_band(draw, sweep):
    low, high = sweep[sweep > 0][[0, -1]].tolist()
    start = draw(st.sampled_from([low, 3 * low, 0.1e9, 1.37e9, 1.83e9, 2.11e9]))
    stop = start * draw(st.sampled_from([1.03, 1.2, 2]))
    is_inside = low <= start < high
    return draw(st.sampled_from([(start, stop)] * 4 * is_inside + [(low, high)]))


def around(sweep, band):
    """Return the points in a band, and the nearest one beyond each of its edges."""
    first = max(sweep.searchsorted(band[0], side="right") - 1, 0)
    return sweep[first : sweep.searchsorted(band[1]) + 1]


def is_fine(journey, band):
    """Return whether the sweep covers the band, in steps over which no entry changes much."""
    sweep = journey.sweep
    if band[1] > sweep[-1] or np.count_nonzero((band[0] <= sweep) & (sweep <= band[1])) < 3:
        return False
    points = np.maximum(around(sweep, (band[0] * 0.8, band[1] * 1.2)), 1e-3)
    s = journey.part.s(np.union1d(points, (points[1:] + points[:-1]) / 2))
    return bool((np.abs(np.diff(s, axis=0)) < 0.25 * np.abs(s[1:])).all())


def is_lost_in_rounding(journey, question):
    """Return whether the file's digits may be too few for the question."""
    is_delicate = question.unit != "dB" and question.column != "k"
    return is_delicate and journey.digits < (9 if question.column.startswith("q") else 7)


def on_values(draw, journey):
    """Draw a limit on every value in a band."""
    part, sweep = journey.part, journey.sweep[journey.sweep > 0]
    question, band = draw(st.sampled_from(part.questions)), draw_band(draw, sweep)
    points = around(sweep, band)
    dense = np.union1d(np.linspace(min(points[0], band[0]), max(points[-1], band[1]), 1500), points)
    dense = np.union1d(dense, band)
    truth, is_inside = question.truth(dense), (band[0] <= dense) & (dense <= band[1])
    sign = draw(st.sampled_from("<>"))
    toward = 1 if sign == "<" else -1

    share_that_meets = draw(st.sampled_from([0, 0.5, 1, 1]))
    level = toward * np.quantile(toward * truth[is_inside], share_that_meets)
    number = level + toward * draw(st.sampled_from([1.5, 2, 3, -1.5])) * slack_of(
        level, question.unit
    )
    number = float(f"{number:.6g}")
    excess = toward * (truth - number)
    slack = slack_of(number, question.unit)

    # A break shows in the file only if it reaches a point, or lies beyond the sweep.
    shows = np.isin(dense, points) & (is_inside | (not journey.is_resampled))
    shows |= dense > sweep[-1]
    runs = np.cumsum(excess <= slack)
    is_broken = np.isin(runs[(excess > slack) & is_inside], runs[(excess > slack) & shows]).any()
    if question.unit == "s":  # a delay is a slope, so it needs the steps around it to show
        is_broken &= delay_shows(journey, question, dense[(excess > slack) & is_inside])
    is_rounded = is_lost_in_rounding(journey, question)
    is_broken &= not (question.column == "vswr" and number > 1000)  # that is all but a short
    is_broken &= not (is_rounded and journey.hides_its_digits and question.unit != "s")

    is_plain = question.is_apt and is_fine(journey, band) and not is_rounded
    if question.unit == "dB":  # a limit that only a gain could break is taken for a slip
        is_a_gain = question.column.startswith("db")
        is_plain &= not (number >= 1 and sign == "<" if is_a_gain else number <= -1)
    elif part.resonance and question.unit in ("H", "F", "") and question.column != "vswr":
        is_plain &= band[1] < 0.8 * part.resonance[1] and sweep[0] < 0.5 * part.resonance[1]
    is_met = (excess[is_inside] < -slack).all()
    how = {"is_met": is_met, "is_broken": is_broken, "is_plain": is_plain, "pairs": question.pairs}
    return Limit(question.column, sign, number, question.unit, band, **how)


def delay_shows(journey, question, frequencies):
    """Return whether the sweep has steps that are fine enough to tell of this delay."""
    sweep = journey.sweep[journey.sweep > 0]
    if not len(frequencies) or len(sweep) < 6:
        return False
    turns = np.abs(question.truth(sweep[1:])) * np.diff(sweep)
    is_wide = np.ptp(frequencies) > 2 * np.diff(around(sweep, frequencies[[0, -1]])).max(initial=0)
    is_steady = np.ptp(question.truth(sweep)) < 0.1 * question.truth(sweep).max()
    return np.sort(turns)[4] < 0.2 if is_steady else is_wide and turns.max() < 0.7


def on_a_frequency(draw, journey):
    """Draw a limit on a resonance, on the place of an antenna's dip, or on its bandwidth."""
    part, sweep = journey.part, journey.sweep[journey.sweep > 0]
    trace, true = part.resonance
    column, near = f"srf:{trace}", (0.9 * true, 1.1 * true)
    # Far above its resonance, a coil cannot be told from a capacitor.
    shows = sweep[0] < 2 * true and np.count_nonzero(sweep < 4 * sweep[0]) > 3
    shows &= journey.digits > 5 or part.kind == "antenna"
    is_plain = sweep[0] < 0.5 * true and is_fine(journey, near) and journey.digits > 5
    margin = 0.2
    if part.kind == "antenna":
        column = draw(st.sampled_from([column, "min:db:at", "span:vswr<2"]))
        margin, shows = 0.02, sweep[0] < near[0] and near[1] < sweep[-1]
    if not column.startswith("srf") and journey.sweep[0] == 0:
        is_plain &= sweep[0] < 0.01 * sweep[-1]  # or a deeper dip could hide just above DC
    if column.startswith("span"):
        dense = np.linspace(0.5 * true, 2 * true, 6001)
        is_matched = decibels(part.s(dense)[:, 0, 0]) < decibels(1 / 3)
        true, margin = float(np.ptp(dense[is_matched])) if is_matched.any() else 0, 0.2
        # A match that lies wholly between two points does not show.
        shows &= true > 0 and (decibels(part.s(sweep)[:, 0, 0]) < decibels(1 / 3.1)).any()
        shows &= not journey.is_resampled
        is_plain &= shows and is_fine(journey, (0.8 * near[0], 1.2 * near[1]))
    number = true * (1 + margin) ** draw(st.sampled_from([-3, -1, 1, 3]))
    sign = draw(st.sampled_from("<>"))
    is_met = (true < number) == (sign == "<")
    return Limit(column, sign, number, "Hz", None, is_met, shows and not is_met, is_plain)


def with_a_slip(draw, limit):
    """Write a limit as a hurried user might: with the other sign, or without a unit."""
    slipped = []
    if limit.unit in USUAL_SIZES and limit.number:
        slipped.append(replace(limit, number=limit.number / USUAL_SIZES[limit.unit], unit=""))
    if limit.band:
        slipped.append(replace(limit, band=tuple(x / 1e9 for x in limit.band), band_unit=""))
    kind = limit.column.partition(":")[0]
    if (kind, limit.sign) == ("return_loss_db", ">") and limit.number >= 1:
        slipped.append(replace(limit, number=-limit.number))
    if (kind, limit.sign) == ("db", "<") and limit.number <= -1 and ":" in limit.column:
        slipped.append(replace(limit, number=-limit.number))
    if (kind, limit.sign) == ("insertion_loss_db", "<") and limit.number >= 1:
        slipped.append(replace(limit, number=-limit.number, sign=">"))
    return replace(draw(st.sampled_from(slipped)), is_plain=False) if slipped else limit


@must_reach(broken=0.15, sound=0.03)
@given(parts(), sweeps(), st.sampled_from([17, 17, 9, 6, 4]), st.data())
def test_a_pass_is_true(part, sweep, digits, data):
    draw = data.draw
    with folder_of({}):
        journey = Journey(part, sweep, digits)
        for step in draw(st.lists(st.sampled_from(STEPS), max_size=2)):
            step(journey, draw)
        try:
            network, _ = called(touchstone.load, journey.name)
        except touchstone.TouchstoneError:
            assert not journey.is_clean
            return
    for _ in range(8):
        is_on_a_frequency = part.resonance and draw(st.sampled_from([False, False, False, True]))
        limit = (on_a_frequency if is_on_a_frequency else on_values)(draw, journey)
        if is_slipped := draw(st.sampled_from([False, False, False, True])):
            limit = with_a_slip(draw, limit)
        # The band of a mask, which is given for its other limits, must not hide a resonance.
        band = draw_band(draw, journey.sweep) if limit.column.startswith("srf") else None
        (row,), said = called(
            touchstone.table, network, band=band, limits=limit.text, pairs=limit.pairs
        )
        note(f"{part.kind}, {len(journey.sweep)} points, pairs {limit.pairs}: {row}")
        if reached("broken", limit.is_broken):
            assert row["verdict"] != "pass"
            # Following a hint that names one limit must not lead to a pass either.
            for hinted in re.findall(r"did you mean '([^']*)'\?", row["warning"] or ""):
                (row,), _ = called(touchstone.table, network, limits=hinted, pairs=limit.pairs)
                assert row["verdict"] != "pass" or limit.band_unit != "Hz" or not is_slipped
        if reached("sound", limit.is_met and limit.is_plain and journey.is_clean):
            assert (row["verdict"], row["warning"]) == ("pass", None) and (band or not said)
            assert row.get("reference") == (None if part.z0 == 50 else part.z0)
