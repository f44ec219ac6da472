import math

import pytest

from polygon import PolygonError
from polygon.problem.entry import Entry
from polygon.problem.quantities import read
from polygon.problem.units import DEGREES, LENGTHS

BARE = {"length": LENGTHS["mm"], "angle": DEGREES}
SENSES = ("cw", "ccw", "accelerating", "retarding")


def quantity(typed, kind):
    return read(Entry(typed, ("drivers", "AB", "speed")), kind, BARE.get(kind), SENSES)


@pytest.mark.parametrize(
    ("kind", "value", "spellings"),
    [
        ("length", 0.75, [750, "750", "75cm", "0.75 M", "0,75 m", "0,750 m", ".75 metres", "7.5e2 mm", "3/4 m"]),
        ("length", 1.25, ["1 250 mm", "1,250.0 mm", "1\u00a0250\u00a0mm"]),
        ("length", 0.1143, ["4.5 in.", '4.5"', "4.5″", "4 1/2 inches", "4-1/2 in", "4½ in"]),
        ("length", -0.9144, ["-3 ft", "−3 feet", "-3'"]),
        ("angle", math.pi / 3, [60, "60°", "60º", "60 DEG", "π/3", "pi/3 rad", "1/6 rev", "59°60'"]),
        ("angle", 1.5 * math.pi, ["3π/2", "3*pi/2", "1.5 pi"]),
        ("angular velocity", math.tau, ["60 rpm", "60 R.P.M.", "60rev/min", "60 r/min", "60 revs per minute"]),
        ("angular velocity", math.tau, ["2π rad/sec", "360 deg/s", "360°/s", "1 rps", "1 Hz", "2pi rad s^-1"]),
        ("angular acceleration", 5, ["5 rad/s^2", "5 rad/s²", "5rad/sec2", "5 rad/s/s", "5 rad s⁻²", "5 rad/s**2"]),
        ("angular acceleration", math.tau, ["60 rpm/s"]),
        ("velocity", 2, ["2 m/s", "120 m/min", "200 cm/sec", "7.2 km/h", "2 ms-1"]),
        ("acceleration", 3.048, ["3.048 m/s2", "10 ft/s^2", "120 in/sec²"]),
    ],
)
def test_quantities_are_read_as_books_write_them(kind, value, spellings):
    assert [quantity(typed, kind).value for typed in spellings] == pytest.approx([value] * len(spellings))


@pytest.mark.parametrize(
    ("sense", "spellings"),
    [
        ("cw", ["1 rad/s cw", "1rad/seccw", "1 rad/s Clockwise", "1 rad/s (C.W.)", "1 rad/s, clock-wise"]),
        ("ccw", ["1rad/sccw", "1rad/secccw", "1 rad/s anti-clockwise", "1 rad/s counter clockwise", "1 rad/s ACW"]),
    ],
)
def test_senses(sense, spellings):
    assert {(found.value, found.sense) for found in (quantity(s, "angular velocity") for s in spellings)} == {
        (1, sense)
    }


@pytest.mark.parametrize(
    ("typed", "kind", "message"),
    [
        ("5 r/s", "angular velocity", "ambiguous: r/s"),
        (120, "angular velocity", "no unit"),
        ("120 cw", "angular velocity", "no unit"),
        ("1,250 mm", "length", "Write 1250 or 1.250"),
        ("-5 rpm cw", "angular velocity", "both a minus sign and a sense"),
        ("5 rad/s", "angular acceleration", "rad/s is a unit of angular velocity, and this is an angular acceleration"),
        ("5 m/s", "angular velocity", "unit of velocity"),
        ("5 deg", "length", "unit of angle"),
        ("5 furlongs", "length", '"furlongs" is not a unit'),
        ("fast", "velocity", "does not start with a number"),
        ("1.2.3 mm", "length", "does not start with a number"),
        ("1/0 mm", "length", "does not start with a number"),
        ("1e999 mm", "length", "finite"),
        (10**400, "length", "finite"),
        (math.nan, "length", "finite"),
        ("1e200 rpm", "angular velocity", "too large"),
        ("1e-200 rpm", "angular velocity", "too small"),
        (True, "length", "should be a length"),
        ([1], "angle", "should be an angle"),
    ],
)
def test_what_is_ambiguous_or_of_the_wrong_kind_is_refused_by_name(typed, kind, message):
    with pytest.raises(PolygonError, match=message) as error:
        quantity(typed, kind)
    assert str(error.value).startswith("[drivers] AB.speed: ")
