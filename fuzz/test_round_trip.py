"""Load, dump, load."""

import re

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import touchstone
from touchstone.testing.model import POWERS

from . import laws
from .liberties import files, models
from .reach import must_reach, reached

NOTATIONS = st.fixed_dictionaries(
    {"format": st.sampled_from([None, "RI", "MA", "DB"]), "unit": st.sampled_from([None, *POWERS])}
)
FINITE = st.floats(-1e300, 1e300)


@must_reach(written=0.5)
@given(st.data(), models(), st.sampled_from([None, "1.0", "1.1", "2.0", "2.1"]), NOTATIONS)
def test_files(data, model, version, notation):
    network = touchstone.loads(data.draw(files(model)) + b"\n")  # or it could seem cut short
    matrix = data.draw(st.sampled_from(["full", model.matrix_format.lower()]))
    written = laws.survives_writing(network, version=version, matrix=matrix, **notation)
    reached("written", written)
    if not model.impedances:
        needs_2 = bool(model.modes) or matrix != "full"
        per_port = len(set(model.reference or model.resistances)) > 1
        assert written != {"1.0": needs_2 or per_port, "1.1": needs_2}.get(version, False)


@given(
    st.lists(FINITE, min_size=1, max_size=3, unique=True),
    st.data(),
    st.sampled_from("SYZH"),
    NOTATIONS,
)
def test_any_doubles(frequency, data, parameter, notation):
    values = data.draw(arrays(float, (len(frequency), 2, 4), elements=FINITE)).view(complex)
    network = touchstone.Network(sorted(frequency), values, parameter=parameter)
    assert laws.survives_writing(network, **notation)


TEXTS = st.text(max_size=20) | st.lists(
    st.sampled_from(
        [
            "\n",
            "\r",
            "!",
            " ",
            "1 2 3",
            "# MHz",
            "[End Information]",
            "Port[1] = x",
            "Port Impedance 9 9",
            "Port 1 : y",
            "Port1::z",
        ]
    ),
    max_size=4,
).map("".join)


@must_reach(plain_name=0.02)
@example([], None, ["Port[1] = x"], "1.0")
@given(
    st.lists(TEXTS, max_size=3),
    st.none() | TEXTS,
    st.lists(TEXTS, max_size=2),
    st.sampled_from(["1.0", "2.0"]),
)
def test_text_stays_text(comments, name, information, version):
    names = [name] if name and name.strip() else None
    network = touchstone.Network(
        [1, 2], np.ones((2, 1, 1)), comments=comments, port_names=names, information=information
    )
    assert laws.survives_writing(network, version=version)
    if reached("plain_name", names and re.fullmatch(r"[!-~]+", name)):
        assert laws.outcome(touchstone.dumps(network, version=version).encode()).port_names == (
            name,
        )
