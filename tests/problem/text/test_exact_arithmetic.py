"""Arithmetic in a file stays exact, against answers worked by hand."""

import pytest
import sympy

import polygon
from polygon.methods.common.result import Request
from polygon.methods.exact.formulas import formulas
from polygon.methods.registry import POLYGONS
from tests.support.sweeps import quick


def exact(write, tables):
    return formulas(polygon.load(write(tables)), POLYGONS, Request())[0]


def values(parts):
    return [sympy.parse_expr(part["text"]) for part in parts]


@quick(1)
@pytest.mark.parametrize(("unit", "metres"), [("mm", "1/1000"), ("см", "1/100"), ("in", "127/5000")])
def test_a_four_bar_with_surd_lengths(write, unit, metres):
    tables = {
        "unit": unit,
        "fixed": {"O": [0, 0], "D": [100, 0]},
        "links": {"OP": 100, "PQ": "100√2", "DQ": "100*sqrt(2)"},
        "drivers": {"OP": {"angle": 180, "speed": "2 rad/s ccw"}},
        "assembly": {"Q": "above"},
    }
    found = polygon.solve(polygon.load(write(tables)), exact=True).answers()["exact"]
    assert found["links"]["PQ"]["omega"]["text"] == "1"
    assert values(found["points"]["Q"]["position"]) == [0, 100 * sympy.Rational(metres)]


@pytest.mark.parametrize(
    ("pivot", "length", "angle", "speed", "position", "omega"),
    [
        (["-√3 m", "2 cos 45° m"], "5 m", "atan(3/4)", "2√3 1/s cw", "4 - sqrt(3), 3 + sqrt(2)", "-2*sqrt(3)"),
        ([0, 0], "500√5 cm", "180 - atan(1/2) cw", "30√2 rpm ccw", "-10, -5", "sqrt(2)*pi"),
        ([0, 0], "1000 tan 60", "90° - 30°", "-√2 rad/s", "sqrt(3)/2, 3/2", "-sqrt(2)"),
        ([0, 0], "sin 20° m", "π - π/2", "2^(1/3) rad/s ccw", "0, sin(pi/9)", "2**(1/3)"),
        ([0, 0], "3 m", "acos(1/3) ccw from OD", "2*30 deg/s ccw", "1, 2*sqrt(2)", "pi/3"),
    ],
)
def test_a_crank_with_arithmetic_in_every_quantity(write, pivot, length, angle, speed, position, omega):
    tables = {
        "title": "1/(2 - 2)",
        "fixed": {"O": pivot, "D": [100, 0]},
        "links": {"OP": length},
        "drivers": {"OP": {"angle": angle, "speed": speed}},
    }
    found = exact(write, tables)
    assert values(found["points"]["P"]["position"]) == list(sympy.parse_expr(position))
    assert values([found["links"]["OP"]["omega"]]) == [sympy.parse_expr(omega)]


def test_a_wheel_with_a_surd_radius(write):
    wheel = {"first": {"on": "CP", "centre": "C", "radius": "√2 m"}, "second": {"through": "O", "offset": 500}}
    tables = {
        "fixed": {"O": [0, 0]},
        "links": {"CP": 300},
        "rolling": {"tyre": wheel},
        "drivers": {"CP": {"angle": 0, "speed": "10 rad/s cw"}},
    }
    centre = exact(write, tables)["points"]["C"]
    assert values(centre["velocity"]) == [10 * sympy.sqrt(2), 0]
    assert values(centre["position"]) == [0, sympy.sqrt(2) + sympy.S.Half]
