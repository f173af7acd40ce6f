import pytest

from ..conftest import random_network


@pytest.mark.parametrize(
    ("comments", "expected"),
    [
        (["Variables:", "$w = 1.5mm", "l = 2*w mm", "", "a = 1"], {"$w": "1.5mm", "l": "2*w mm"}),
        (["Parameters = {a=1; b_2=0.5;}"], {"a": "1", "b_2": "0.5"}),
        (["< PARAMS", "< sep = 7.5", "< END PARAMS", "< P1 F=6.0"], {"sep": "7.5"}),
        (["VAR V_in= 0.5"], {"V_in": "0.5"}),
        (["Bias condition: Vce = 3 V, Ic = 5 mA"], {"Vce": "3 V", "Ic": "5 mA"}),
        (["Vg = -.5 V  Idq=80mA, Ta = 25 \xb0C"], {"Vg": "-.5 V", "Idq": "80mA", "Ta": "25 \xb0C"}),
        (["S21 = 14 dB", "Port[1] = 1", "Version = 2", "Input = 3 Attenuators"], {}),
    ],
)
def test_variables(comments, expected):
    assert random_network(1, comments=comments).variables == expected
