"""What the tools answer about a network, in forms that laws can compare."""

import json
import os
import tempfile
from contextlib import contextmanager

import numpy as np
from hypothesis import strategies as st
from matplotlib.figure import Figure

import touchstone

from .running import called, run


def offered_kinds():
    """Return the kinds that `quantity` lists when it refuses one, so that a new one is covered."""
    try:
        touchstone.quantity(touchstone.Network([1], [[[0]]]), "?")
    except ValueError as error:
        return str(error).partition("one of ")[2].partition(", not")[0].split(", ")


KINDS = offered_kinds()
kinds = st.sampled_from(KINDS)
_AXES = Figure().subplots()  # making axes takes longer than all else, so these serve every plot


@contextmanager
def scratch_folder():
    home = os.getcwd()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            yield
        finally:
            os.chdir(home)


def saved(network, name="a.ts"):
    called(touchstone.dump, network, name)
    return name


def asked(network, kind, trace=None, **arguments):
    """Return the values of a quantity and its warnings. The values are None if it is refused."""
    try:
        return called(touchstone.quantity, network, kind, trace, **arguments)
    except (touchstone.TouchstoneError, KeyError):
        return None, []


def tabulated(*arguments):
    """Return the rows that the command prints as JSON, and its outcome."""
    outcome = run("table", *arguments, "--to", "json")
    return json.loads(outcome.output or "[]"), outcome


def plotted(network, **arguments):
    """Return the y values of each labelled line, and the warnings."""
    try:
        _, warnings = called(touchstone.plot, network, _AXES, **arguments)
        lines = [x for x in _AXES.get_lines() if not x.get_label().startswith("_")]
        return {line.get_label(): np.asarray(line.get_ydata()) for line in lines}, warnings
    finally:
        for line in _AXES.get_lines():
            line.remove()


def are_close(one, other, kind=None):
    """Return whether two results agree to rounding, where a phase of 180 is one of -180."""
    if one is None or other is None:
        return one is other
    one, other = np.asarray(one), np.asarray(other)
    if kind and kind.endswith("phase"):
        one, other = np.exp(1j * np.radians(one)), np.exp(1j * np.radians(other))
    if one.shape != other.shape:
        return False
    scale = np.abs(one[np.isfinite(one)]).max(initial=0)
    # Where K is 1, the square root in MAG makes much of its rounding.
    slack = 1e-6 if kind == "max-gain" else 1e-9 * scale
    return np.allclose(one, other, rtol=1e-6, atol=slack, equal_nan=True)
