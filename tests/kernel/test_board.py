import cmath
import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from polygon import Board, PolygonError, Solution
from polygon.kernel import Line, Point, compass

quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)
coordinate = st.integers(-1000, 1000).map(lambda n: n / 10)
place = st.builds(complex, coordinate, coordinate)
angle = st.integers(-3141, 3141).map(lambda n: n / 1000)


def at(move):
    return complex(*move.value)


def line(origin, bearing):
    return Line(Point(origin.real, origin.imag), Point(math.cos(bearing), math.sin(bearing)))


def marked(board, *places):
    return [board.point(z.real, z.imag) for z in places]


@quick
@given(place, place, place)
def test_two_arcs_meet_on_the_side_that_is_named(a, b, c):
    height = ((c - a) * (b - a).conjugate()).imag
    assume(abs(height) > 10)
    board = Board()
    with board.step():
        first, second = marked(board, a, b)
        arcs = board.circle(first, abs(c - a)), board.circle(second, abs(c - b))
        assert at(board.meet(*arcs, side="left" if height > 0 else "right")) == pytest.approx(c, abs=1e-6)


def test_a_line_meets_a_circle_ahead_and_behind():
    board = Board()
    with board.step():
        edge, ring = board.ray(board.point(-20, 3), 0), board.circle(board.point(0, 0), 5)
        assert board.meet(edge, ring, side="ahead").value == pytest.approx((4, 3))
        assert board.meet(ring, edge, side="behind").value == pytest.approx((-4, 3))


def test_circles_that_touch_meet_exactly_on_their_line_of_centres():
    board = Board()
    with board.step():
        arcs = board.circle(board.point(0, 0), 0.1), board.circle(board.point(0.3, 0), 0.2)
        assert board.meet(*arcs, side="left").value.y == 0


@quick
@given(place, place, place, place, place)
def test_a_similar_triangle_is_the_same_complex_ratio_even_on_a_base_of_no_length(a, b, c, p, q):
    assume(abs(b - a) > 1)
    board = Board()
    with board.step():
        for end in (q, p):
            apex = board.similar(tuple(marked(board, a, b, c)), tuple(marked(board, p, end)))
            assert at(apex) == pytest.approx(p + (end - p) * (c - a) / (b - a), abs=1e-8)


@quick
@given(place, place, coordinate)
def test_dividing_bisecting_and_the_third_proportional(a, b, length):
    assume(abs(b - a) > 1)
    board = Board()
    with board.step():
        ends = marked(board, a, b)
        assert at(board.divide(*ends, length)) == pytest.approx(a + length * (b - a), abs=1e-8)
        assert at(board.meet(board.bisect(*ends), board.rule(*ends))) == pytest.approx((a + b) / 2, abs=1e-9)
        beyond = b + (b - a) * length**2 / abs(b - a) ** 2
        assert at(board.third_proportional(*ends, length)) == pytest.approx(beyond, abs=1e-7)


@quick
@given(place, angle, place, angle)
def test_compass_work_lands_where_the_set_square_does(origin, bearing, through, turn):
    assume(abs(((through - origin) / cmath.rect(1, bearing)).imag) > 1 and 0.01 < abs(turn) < 3.1)
    board, point, way = Board(), Point(through.real, through.imag), cmath.rect(1, bearing)
    with board.step():
        given_line = line(origin, bearing)
        assert complex(*compass.parallel(board, given_line, point, 8).direction) == pytest.approx(way, abs=1e-6)
        for foot in (point, given_line.origin):
            assert complex(*compass.perpendicular(board, given_line, foot, 8).direction) == pytest.approx(1j * way)
        chord = compass.take_angle(board, line(0j, 1), line(0j, 1 + turn), 8)
        copied = compass.set_angle(board, given_line, chord, 8)
        assert complex(*copied.direction) == pytest.approx(way * cmath.rect(1, turn))
        part = compass.divide(board, given_line.origin, point, turn, 0.2) if abs(turn - 1) > 0.01 else None
        assert part is None or complex(*part) == pytest.approx(origin + turn * (through - origin), abs=1e-5)
    assert {move.kind for move in board.steps[0].moves} <= {
        *("point", "rule", "ray", "turn", "circle", "meet", "measure", "given")
    }


def test_a_compound_move_keeps_its_inner_moves_and_every_move_its_step():
    board = Board()
    with board.step("Bisect."):
        board.bisect(*marked(board, 0j, 4 + 0j))
    assert [move.kind for move in board.moves if move.inner and move.kind in ("circle", "meet")] == [
        *("circle", "circle", "meet", "meet")
    ]
    assert all(move.step is board.steps[0] for move in board.moves)
    assert all(parent.index < move.index for move in board.moves for parent in move.parents)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda b, p, q: b.meet(b.circle(p, 1), b.circle(q, 1), side="left"), "miss by 8"),
        (lambda b, p, q: b.meet(b.ray(p, 1), b.ray(q, 1)), "parallel"),
        (lambda b, p, q: b.meet(b.circle(p, 1), b.circle(p, 1), side="left"), "the same one"),
        (lambda b, p, q: b.meet(b.circle(p, 6), b.circle(q, 6)), "side='left' or 'right'"),
        (lambda b, p, q: b.meet(p, q), "a line or circle"),
        (lambda b, p, q: b.rule(p, (1, 2)), "needs a point"),
        (lambda b, p, q: b.circle(p), "either a radius"),
        (lambda b, p, q: b.circle(p, -1), "negative"),
        (lambda b, p, q: b.point(math.nan, 0), "finite"),
        (lambda b, p, q: b.similar((p, p, q), (p, q)), "zero"),
        (lambda b, p, q: b.calculate(lambda x: x**0.5, -1), "real"),
        (lambda b, p, q: b.lay_off(b.rule(p, q), Board().given(1)), "its own board"),
    ],
)
def test_a_move_that_cannot_be_made_says_why(misuse, message):
    board = Board()
    with board.step(), pytest.raises(PolygonError, match=message):
        misuse(board, *marked(board, 0j, 10 + 0j))


def test_a_drawn_move_needs_a_step():
    with pytest.raises(PolygonError, match="needs its reason"):
        Board().point(0, 0)


def test_a_construction_of_ones_own_is_narrated_and_measured():
    board = Board("Hypotenuse")
    with board.step("Mark two points."):
        a, b = board.point(0, 0, "A"), board.point(30, 40, "B")
        board.say("{a}{b} is {size}, or {size:.1f}.", a=a, b=b, size=board.answer("c", a, b))
    solution = Solution(board, scales={"figure": "1:2"})
    assert solution.steps[0].text == "Mark two points. AB is 50.0, or 50.0."
    assert "AB = 25.0 mm, so c = 50.0 mm" in str(solution)
