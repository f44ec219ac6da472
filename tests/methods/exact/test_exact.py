"""Proofs on the recorded steps, and the exact answers that users ask for."""

import math

import pytest
import sympy
from click.testing import CliRunner

import polygon
from polygon.cli import commands
from polygon.methods.common.result import filled
from tests.support.files import engine, four_bar
from tests.support.sweeps import quick

theta, omega, alpha, e = sympy.symbols("theta omega alpha e", real=True)
r, rod = sympy.symbols("r l", positive=True)


def read(solution, given):
    reading = polygon.replay(solution.board, "sympy", given)
    return lambda part: filled(part, reading.__getitem__)


def vanishes(expression):
    """Whether it is zero for every angle, with its one root taken as a further unknown."""
    s, c, w = sympy.symbols("s c w")
    expression = expression.subs({sympy.sin(theta): s, sympy.cos(theta): c})
    roots = [power for power in expression.atoms(sympy.Pow) if power.exp.q == 2]
    (square,) = {power.base.expand() for power in roots} or {1}
    above = sympy.numer(sympy.together(expression.xreplace({power: w**power.exp.p for power in roots})))
    return sympy.reduced(above.expand(), [w**2 - square, c**2 + s**2 - 1], w, c)[1] == 0


@quick(1)
@pytest.mark.parametrize("method", ["polygons", "klein"])
@pytest.mark.parametrize("offset", [0, e])
def test_the_construction_gives_the_derivatives_of_the_pistons_position(solve, method, offset):
    solution = solve(engine(50, {"offset": 20 if offset else 0}, "right", acceleration="9 rad/s2 cw"), method=method)
    given = {"OA": r, "AB": rod, "OA.angle": theta, "OA.speed": omega, "OA.acceleration": alpha}
    value = read(solution, given | ({"B on frame.offset": e} if offset else {}))
    piston, link = value(solution._results["sliders"][0]), solution._results["links"]["AB"]
    height = r * sympy.sin(theta) - offset
    x, slope = (
        r * sympy.cos(theta) + sympy.sqrt(rod**2 - height**2),
        -height.diff(theta) / sympy.sqrt(rod**2 - height**2),
    )
    assert vanishes(piston["position"] - x)
    assert vanishes(piston["velocity"] - omega * x.diff(theta))
    assert vanishes(piston["acceleration"] - omega**2 * x.diff(theta, 2) - alpha * x.diff(theta))
    assert vanishes(value(link["omega"]) - omega * slope)
    assert vanishes(value(link["alpha"]) - omega**2 * slope.diff(theta) - alpha * slope)
    assert not vanishes(piston["acceleration"] - omega**2 * x.diff(theta, 2))


def exact_centre(b, c, d, local):
    """The centre of a coupler point's path, from the derivatives of the four-bar's constraints. A is the origin."""
    b, c, d = (sympy.Matrix(point) / 1000 for point in (b, c, d))
    turn = sympy.Matrix([[0, -1], [1, 0]])
    vb, ab, rows = turn * b, -b, sympy.Matrix([(c - b).T, (c - d).T])
    vc = rows.solve(sympy.Matrix([(c - b).dot(vb), 0]))
    ac = rows.solve(sympy.Matrix([(c - b).dot(ab) - (vc - vb).dot(vc - vb), -vc.dot(vc)]))
    place, v, a = (p + (local[0] * sympy.eye(2) + local[1] * turn) * (q - p) for p, q in ((b, c), (vb, vc), (ab, ac)))
    return list(place + turn * v * v.dot(v) / (turn * v).dot(a))


@pytest.mark.parametrize("method", ["hartmann", "bobillier", "euler-savary"])
@pytest.mark.parametrize(
    ("lengths", "c", "arms", "local"),
    [
        ((30, 50, 75, 85), (40, 60), (30, 40), ("9/25", "12/25")),
        ((20, 130, 74, 144), (120, 70), (120, 50), ("144/169", "60/169")),
    ],
)
def test_the_curvature_of_a_rational_mechanism_is_exact(solve, method, lengths, c, arms, local):
    tables = four_bar(*lengths, 90) | {"points": {"E": {"on": "BC", "BE": arms[0], "CE": arms[1], "side": "left"}}}
    solution = solve(tables, method=method, point="E")
    found = read(solution, {})(solution._results["curvature"]["E"]["centre"])
    assert all(part.is_Rational for part in found)
    assert found == exact_centre((0, lengths[0]), c, (lengths[3], 0), [sympy.Rational(part) for part in local])


def leaves(exact, numbers, kind=None):
    if isinstance(exact, dict) and "latex" in exact:
        yield exact["text"], numbers, kind
    elif isinstance(exact, dict | list):
        for key in exact.keys() - {"symbols"} if isinstance(exact, dict) else range(len(exact)):
            yield from leaves(exact[key], numbers[key], key if isinstance(key, str) else kind)


@quick(1)
@pytest.mark.parametrize(
    ("name", "method", "changes", "values"),
    [
        ("four-bar", "polygons", {}, {}),
        ("four-bar", "centres", {"angle": 45}, {}),
        ("slider-crank", "klein", {"angle": 40}, {}),
        ("slotted-lever", "polygons", {}, {}),
        ("hartmann-four-bar", "hartmann", {}, {}),
        ("cubic-four-bar", "cubic", {"angle": 60}, {}),
        ("four-bar", "polygons", {"AD": "d", "speed": "ω"}, {"d": 0.15, "ω": -4 * sympy.pi}),
        ("four-bar", "polygons", {"angle": "theta"}, {"theta": sympy.pi / 3}),
        ("trammel", "centres", {"position": "x", "AP": "p_1"}, {"x": 0.3, "p_1": 0.15}),
    ],
)
def test_every_exact_answer_has_the_measured_value(name, method, changes, values):
    answers = polygon.solve(polygon.load(name, **changes), method, exact=True).answers()
    found = list(leaves(answers["exact"], answers))
    assert len(found) > 10
    assert list(answers["exact"]["symbols"]) == list(values)
    for text, number, kind in found:
        assert "." not in text
        value = float(sympy.parse_expr(text, values))
        # A formula's angle runs from −π, and a direction at infinity has no sense.
        value = {"angle": value % math.tau, "direction": math.copysign(value, number)}.get(kind, value)
        assert value == pytest.approx(number, rel=1e-10, abs=1e-12)


def test_a_formula_does_not_rely_on_the_position_that_is_drawn(write):
    """At 90° the rod's centre is at infinity, and at no other angle."""
    problem = polygon.load(write(engine(90, hint="right")), angle="theta")
    text = polygon.solve(problem, "centres", exact=True).answers()["exact"]["links"]["AB"]["omega"]["text"]
    assert sympy.parse_expr(text, {"theta": 0}) == sympy.Rational(-10, 3)


def test_the_command_prints_text_and_latex():
    arguments = ["solve", "slider-crank", "--exact", "OB=r", "BA=l", "angle=θ", "speed=omega", "ask=omega_BA"]
    output = CliRunner().invoke(commands, arguments).stdout
    assert "ω_BA = omega*r*cos(θ)/sqrt(l**2 - r**2*sin(θ)**2) rad/s" in output
    assert r"\omega_{BA} = \frac{\omega r \cos{\left(\theta \right)}}" in output


def test_past_the_time_limit_it_stops_with_a_message(tmp_path):
    arguments = ["solve", "four-bar", "--exact", "--time-limit", "0.01", "-o", str(tmp_path / "out.svg")]
    result = CliRunner().invoke(commands, arguments)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "time limit of 0.01 s" in result.stderr


@pytest.mark.parametrize("text", ["open('made', 'w')", "r+1", "r.__class__", "exit", "r\nopen('made','w')"])
def test_a_users_text_is_a_number_or_one_symbol_and_never_code(tmp_path, monkeypatch, text):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(polygon.PolygonError, match="does not start with a number"):
        polygon.solve(polygon.load("four-bar", AB=text), exact=True)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("four-bar", {"AB": "r"}, "Add --exact"),
        ("four-bar", {"AC": "r"}, "no length"),
        ("five-bar", {"angle": "t"}, "which driver"),
    ],
)
def test_a_symbol_that_cannot_be_used_is_refused(name, changes, message):
    with pytest.raises(polygon.PolygonError, match=message):
        polygon.solve(polygon.load(name, **changes))
