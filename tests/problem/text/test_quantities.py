import math

import pytest

from polygon import PolygonError
from polygon.problem.text.entry import Entry
from polygon.problem.text.quantities import read
from polygon.problem.text.units import DEGREES, LENGTHS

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
        ("1/0 mm", "length", "divides by zero"),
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


@pytest.mark.parametrize(
    ("kind", "value", "spellings"),
    [
        ("angular velocity", 2, ["2 1/s", "2/s", "2 s^-1", "2 s⁻¹", "2 sec^-1", "2 (1/s)", "2 1/с", "2 с⁻¹", "2 c^-1"]),
        ("angular velocity", 2, ["2 рад/с", "2 рад/c", "2 рад/сек", "2 рад·с⁻¹", "2 1/c", "2 1/s ccw", "2 1/c cw"]),
        ("angular velocity", math.tau, ["60 1/min", "60 min⁻¹", "60 об/мин", "60 об. в мин.", "1 об/с", "60 мин⁻¹"]),
        ("angular acceleration", 5, ["5 1/s^2", "5 s⁻²", "5 1/s²", "5 sec^-2", "5 рад/с²", "5 с⁻²", "5 1/c2"]),
        ("length", 0.066, ["6,6 см", "66 мм", "0,066 м", "6.6 cм", "66 ММ", "66 миллиметров"]),
        ("length", 0.066, ["６６㎜", "6.6 ㎝", "2*33 ㎜"]),
        ("acceleration", 2, ["2 ㎨", "200 ㎝/s²"]),
        ("angle", math.pi / 3, ["60 град", "60 градусов", "π/3 рад", "60⁰"]),
        ("velocity", 2, ["2 м/с", "2 м/c", "200 см/с", "7,2 км/ч", "2 м·с⁻¹", "120 м/мин"]),
        ("acceleration", 2, ["2 м/с²", "2 м/с^2", "2 м/c2"]),
        ("force", 2000, ["2000 Н", "2 кН", "2 кH"]),
        ("torque", 5, ["5 Н·м", "5 Нм", "5 Н*м", "5 Н⋅м", "5000 Н·мм", "5 Н-м"]),
        ("torque", 9.80665, ["1 кгс·м", "100 кгс·см"]),
        ("mass", 2, ["2 кг", "2000 г"]),
        ("moment of inertia", 0.05, ["0,05 кг·м²", "500 кг·см²"]),
        ("pressure", 350_000, ["350000 Па", "0,35 МПа", "350 кПа", "3,5 бар", "0,35 Н/мм²"]),
        ("power", 1500, ["1,5 кВт", "1500 Вт"]),
    ],
)
def test_reciprocal_and_cyrillic_units(kind, value, spellings):
    assert [quantity(typed, kind).value for typed in spellings] == pytest.approx([value] * len(spellings))


def test_russian_senses():
    words = ["по часовой", "по часовой стрелке", "против часовой", "(против часовой стрелки)"]
    assert [quantity(f"5 об/мин {one}", "angular velocity").sense for one in words] == ["cw", "cw", "ccw", "ccw"]


@pytest.mark.parametrize(
    ("kind", "value", "spellings"),
    [
        ("length", 0.1414213562373095, ["100√2", "100*sqrt(2)", "√2/10 m", "10√2 см", "１００√２", "200 sin 45"]),
        ("length", 1.414213562373095, ["2 cos(45°) m", "2 cos 45° m", "2cos(π/4) m", "2 cos 45 deg m"]),
        ("length", 0.8660254037844386, ["√3/2 m", "½√3 m", "(1/2)√3 m", "0,5√3 m", "sin(1/3 * pi rad) m"]),
        ("length", 0.06, ["(100+20)/2 mm", "[100 + 20]/2", "2 x 30", "120 ÷ 2", "90 - 60/2", "(60)", "2,4·25"]),
        ("length", 1.5, ["1.5×10³", "1,5·10³", "1.5*10^3 mm", "1.5 x 10**3", "15×10⁻¹ m"]),
        ("length", 0.005, ["sqrt(3^2+4^2)", "√(3² + 4²)", "3² - 4", "-2^2 + 9", "5 tan 45"]),
        ("length", 0.009, ["3²", "3² mm"]),
        ("angle", math.pi / 3, ["90° - 30°", "90 - 30°", "90° - 30", "2*30", "π/2 - π/6", "π/2 - 30°", "acos(1/2)"]),
        ("angle", math.pi / 3, ["120°/2", "(2*60)/2°", "(π - π/3)/2 rad", "90° - 29°60'", "tan⁻¹(√3)", "1/2/3 rev"]),
        ("angle", 0.6435011087932844, ["atan(3/4)", "arctg(0,75)", "asin 0.6", "atan(3/4) deg"]),
        ("angle", 2.498091544796509, ["180 - atan(3/4)", "π - atan(3/4)", "180° - atan(3/4) ccw"]),
        ("angle", 1.5, ["1 + 0.5 rad", "√2.25 rad", "1 rad + 0.5 rad"]),
        ("angle", 2 * math.pi / 3, ["π/2 rad + 30°", "30° + π/2 rad", "2 asin(sin(π/3 rad))"]),
        ("angular velocity", math.pi / 3, ["2*30 deg/s", "2*30°/s", "2*5 rpm cw", "2π*10/60 rad/s", "2*5 1/min"]),
        ("angular velocity", 3.4641016151377544, ["2√3 1/s ccw", "4 cos 30° 1/s", "4 cos 30 rad/s", "2√3 s⁻¹"]),
        ("angular velocity", 3.4641016151377544, ["2√3 rad s^-1", "2√3 рад/с", "2√3 rad/s (cw)", "2√3/s"]),
        ("torque", 10, ["2*5 N·m", "2*5 N*m cw"]),
    ],
)
def test_arithmetic_is_read_as_it_is_written(kind, value, spellings):
    assert [quantity(typed, kind).value for typed in spellings] == pytest.approx([value] * len(spellings), rel=1e-14)


def test_what_is_nothing_on_paper_is_zero():
    assert [quantity(typed, "velocity").value for typed in ("5 cos 90° m/s", "√2*√2 - 2 m/s")] == [0, 0]


@pytest.mark.parametrize(
    ("typed", "kind", "message"),
    [
        ("1/(2 - 2)", "length", "divides by zero"),
        ("√(3 - 4)", "length", "root of a negative"),
        ("(-8)^(1/3)", "length", "root of a negative"),
        ("tan 90", "length", "right angle"),
        ("asin(2)", "angle", "between -1 and 1"),
        ("9^9^9", "length", "power above 100"),
        ("(9^99)^99", "length", "too large"),
        ("(" * 190 + "1", "length", "too deeply"),
        ("1+" * 200 + "1", "length", "over 200 characters"),
        ("(1 + 2", "length", "not closed"),
        ("2*3 +", "length", "at its end"),
        ("1/2√3", "length", "under the /"),
        ("1/2π", "angle", "under the /"),
        ("√2π", "length", "under the root"),
        ("cos π/3", "length", "how far the cos reaches"),
        ("sin 30^2", "length", "raised to the power"),
        ("π/2 + 30", "angle", "degrees or radians"),
        ("sin(π/2 + 30)", "length", "degrees or radians"),
        ("30 + 1 rad - 5°", "angle", "degrees or radians"),
        ("atan(3/4)*180/π", "angle", "needs no 180/π"),
        ("atan(3,4)", "angle", "takes one number"),
        ("atan(3/4)", "length", "is an angle"),
        ("2·5", "length", "Write 2.5 or 2.5"),
        ("1,250*2", "length", "Write 1250 or 1.250"),
        ("4-1/2 + 1 in", "length", "mixed number"),
        ("2 3*4", "length", "before 3"),
        ("30°15'20", "angle", "before 20"),
        ("40 +- 2", "length", "two signs"),
        ("100 mm + 20 mm", "length", "one unit, after all of it"),
        ("-2√3 rad/s cw", "angular velocity", "both a minus sign and a sense"),
        ("2√3", "angular velocity", "no unit"),
        ("2*r", "length", "symbol must stand alone"),
        ("abs(-2)", "length", "does not start with a number"),
    ],
)
def test_faulty_or_ambiguous_arithmetic_is_refused_with_its_cause(typed, kind, message):
    with pytest.raises(PolygonError, match=message):
        quantity(typed, kind)


def test_arithmetic_can_be_ruled_out():
    with pytest.raises(PolygonError, match="not a unit"):
        read(Entry("4.8-5.0 m/s"), "velocity", arithmetic=False)


@pytest.mark.parametrize(
    ("typed", "kind", "slack"),
    [
        (17, "angle", math.radians(0.5)),
        ("17.15 deg", "angle", math.radians(0.005)),
        ("17°15'", "angle", math.radians(0.5 / 60)),
        (0.25, "length", 5e-6),
        (300, "length", 5e-4),
        ("-6,60 см", "length", 5e-5),
        ("7.5e2 mm", "length", 5e-3),
        (2.5e-7, "length", 5e-12),
        ("-100√2", "length", 1.4142136e-10),
        ("π/2", "angle", 1.5707963e-9),
    ],
)
def test_slack_is_half_of_the_last_figure_typed(typed, kind, slack):
    assert quantity(typed, kind).slack == pytest.approx(slack, rel=1e-6, abs=0)
