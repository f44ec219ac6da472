"""A train's velocity triangles check its table of motions: a table that is made wrong is refused."""

from fractions import Fraction

import pytest

import polygon
from polygon.methods.gears.train.arrangement import Arrangement
from polygon.methods.gears.train.table_of_motions import TableOfMotions

# By hand: B at 100 × 20/40 = 50 rpm clockwise, and C at 50 × 40/80 = 25 rpm anticlockwise.
SIMPLE = {"train": {"teeth": {"A": 20, "B": 40, "C": 80}, "meshes": ["AB", "BC"]}, "speeds": {"A": "100 rpm ccw"}}
# A drives the sun S at 100 rpm clockwise. The annulus is fixed, so the arm C turns at 100 × 20/(20 + 80) = 20 rpm.
TWO_STAGES = {
    "train": {
        "teeth": {"A": 20, "B": 40, "S": 20, "P": 30, "R": 80},
        "internal": ["R"],
        "meshes": ["AB", "SP", "PR"],
        "shafts": ["BS"],
        "arms": {"C": ["P"]},
    },
    "speeds": {"A": "200 rpm ccw", "R": "fixed"},
}


@pytest.fixture
def spoil(monkeypatch):
    """Multiply the table's speeds for some members, once it has been worked out."""

    def spoil(members, factor):
        work_out = TableOfMotions.__init__

        def spoilt(table, board, arrangement):
            work_out(table, board, arrangement)
            for shaft in {arrangement.shaft[member] for member in members}:
                table.speeds[shaft] = board.given(factor * table.speeds[shaft].value)

        monkeypatch.setattr(TableOfMotions, "__init__", spoilt)

    return spoil


@pytest.mark.parametrize(
    ("source", "member", "factor", "tabulated", "drawn"),
    [
        (SIMPLE, "C", 2, "50 rpm anticlockwise", "25 rpm anticlockwise"),
        (SIMPLE, "B", -1, "50 rpm anticlockwise", "50 rpm clockwise"),
        (SIMPLE, "C", 1.00001, "25.00025 rpm anticlockwise", "25 rpm anticlockwise"),
        ("gear-train-compound", "F", 1.2, "450 rpm anticlockwise", "375 rpm anticlockwise"),
        ("epicyclic-sun-and-planet", "P", 0, "0 rpm", "241.66667 rpm clockwise"),
        (TWO_STAGES, "B", 2, "200 rpm clockwise", "100 rpm clockwise"),
    ],
)
def test_a_wrong_speed_is_refused_with_its_member_and_both_values(
    solve, spoil, source, member, factor, tabulated, drawn
):
    spoil(member, factor)
    words = f"it has {member} at {tabulated}, but the velocity triangles give {drawn}"
    with pytest.raises(polygon.PolygonError, match=words):
        solve(source)


@pytest.mark.parametrize(
    ("source", "member"),
    [
        (source, member)
        for source, moving in (
            (SIMPLE, "ABC"),
            ("gear-train-compound", "ABDF"),
            ("epicyclic-sun-and-planet", "SPC"),
            ("epicyclic-compound", "BCEFG"),
            (TWO_STAGES, "ASPC"),
        )
        for member in moving
    ],
)
def test_no_member_escapes_the_check_even_if_a_triangle_starts_from_it(solve, spoil, source, member):
    solve(source)
    spoil(member, 1.001)
    with pytest.raises(polygon.PolygonError, match="the table of motions fails its check"):
        solve(source)


def test_a_table_that_suits_every_mesh_but_not_the_given_speed_is_refused(solve, spoil):
    spoil("ABC", 2)
    with pytest.raises(polygon.PolygonError, match="A at 200 rpm anticlockwise, but the problem gives 100 rpm"):
        solve(SIMPLE)


@pytest.mark.parametrize("source", [SIMPLE, "gear-train-compound", "epicyclic-sun-and-planet"])
def test_the_triangles_do_not_share_the_tables_ratios(solve, monkeypatch, source):
    ratio = Arrangement.ratio
    monkeypatch.setattr(Arrangement, "ratio", lambda arrangement, pair: Fraction(11, 10) * ratio(arrangement, pair))
    with pytest.raises(polygon.PolygonError, match="but the velocity triangles give"):
        solve(source)


def test_a_surplus_speed_that_is_rounded_passes(solve):
    speeds = solve("epicyclic-compound", **{"speeds.B": "4.147 rpm cw"}).answers()["speeds"]
    assert speeds["B"] / speeds["G"] == pytest.approx(0.04147, rel=1e-3)
