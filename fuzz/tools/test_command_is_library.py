"""The command is the library: each way of asking gives the same values and the same flags."""

import csv
import io
import json
import math
from dataclasses import asdict

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import touchstone

from ..reach import must_reach, reached, slow
from .answers import are_close, asked, kinds, plotted, saved, scratch_folder, tabulated
from .circuits import circuits, overlapping_sweeps
from .running import called, run


def as_json(value):
    """JSON has no infinity and no NaN, so the commands write null."""
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return list(value) if isinstance(value, tuple) else value


@slow
@given(circuits(), kinds, st.sampled_from(["", "min:", "max:"]))
def test_a_table_is_the_same_as_json_as_csv_and_in_python(circuit, kind, extreme):
    where = ["--band", "1.2GHz:2.9GHz"] if extreme else ["--at", "2.05GHz"]
    arguments = {"band": (1.2e9, 2.9e9)} if extreme else {"at": 2.05e9}
    with scratch_folder():
        words = [saved(circuit.network), *where, "--columns", extreme + kind]
        printed, outcome = tabulated(*words)
        try:
            (row,), _ = called(touchstone.table, "a.ts", columns=[extreme + kind], **arguments)
        except ValueError:
            assert outcome.status == 2
            return
        (cells,) = csv.DictReader(io.StringIO(run("table", *words, "--to", "csv").output))
    assert printed == [{key: as_json(value) for key, value in row.items()}]
    assert cells == {key: "" if value is None else str(value) for key, value in row.items()}
    assert outcome.status == bool(row["error"])


@must_reach(flagged=0.05, quiet=0.3)
@given(circuits(), kinds)
def test_a_table_gives_what_quantity_gives(circuit, kind):
    network = circuit.network
    values, warnings = asked(network, kind)
    with scratch_folder():
        rows, _ = called(touchstone.table, saved(network), network.frequency, columns=[kind])
    if values is None:
        assert all(row["error"] or row["warning"] for row in rows)
        return
    if np.iscomplexobj(values):
        cells = [(row.get(f"{kind}:re"), row.get(f"{kind}:im")) for row in rows]
        found = [np.nan if None in parts else complex(*parts) for parts in cells]
    else:
        found = [np.nan if row[kind] is None else row[kind] for row in rows]
    assert are_close(found, values, kind)
    has_value = ~np.isnan(values)
    is_flagged = any(row["warning"] for row, known in zip(rows, has_value, strict=True) if known)
    reached("quiet", not warnings)
    assert reached("flagged", is_flagged) == bool(warnings)


@must_reach(drawn=0.4)
@given(circuits(), kinds)
def test_a_plot_draws_what_quantity_gives(circuit, kind):
    values, warnings = asked(circuit.network, kind, "S11")
    if not reached("drawn", values is not None and np.isfinite(values).all()):
        return
    lines, more = plotted(circuit.network, kind=kind, traces="S11")
    drawn = next(iter(lines.values()))
    assert any(are_close(drawn, values.real * scale) for scale in (1, 1e9, 1e12))
    assert set(more) == set(warnings)


@slow
@given(overlapping_sweeps(), st.booleans(), st.data())
def test_diff_gives_what_compare_gives(sweeps, interpolate, data):
    kind, a = data.draw(circuits(frequency=sweeps[0]))
    _, b = data.draw(circuits(kind, frequency=data.draw(st.sampled_from(sweeps))))
    with scratch_folder():
        names = saved(a), saved(b, "b.ts")
        outcome = run("diff", *names, "--json", *["--interpolate"] * interpolate)
        loaded = [touchstone.load(name) for name in names]
    found, warnings = called(touchstone.compare, *loaded, interpolate=interpolate)
    assert json.loads(outcome.output) == {key: as_json(x) for key, x in asdict(found).items()}
    assert outcome.status == (not found.same)
    assert all(warning in outcome.errors for warning in warnings)


@slow
@given(
    circuits(), kinds, st.sampled_from(["< 2", ">= -5"]), st.sampled_from(["", " in 1.1:2.9GHz"])
)
def test_a_limit_gives_the_extreme_that_a_column_gives(circuit, kind, condition, band):
    limit, extreme = f"{kind} {condition}{band}", f"{'max' if '<' in condition else 'min'}:{kind}"
    with scratch_folder():
        printed, outcome = tabulated(saved(circuit.network), "--limit", limit)
        if outcome.status == 2:
            assert "complex" in outcome.errors
            return
        (row,), _ = called(touchstone.table, "a.ts", limits=limit)
        (other,), _ = called(touchstone.table, "a.ts", band=band[4:] or None, columns=extreme)
    assert printed == [{key: as_json(value) for key, value in row.items()}]
    assert outcome.status == (row["verdict"] != "pass")
    # A failure shows the worst of the sound values, and a limit may draw flags of its own.
    assert are_close(row["worst"], other.get(extreme)) or (
        row["verdict"] == "fail" and row["warning"]
    )
    assert (
        row["warning"] == other["warning"]
        or row["verdict"] != "pass"
        or "is negative" in other["warning"]
    )
