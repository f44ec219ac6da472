"""What a method declares is what the front doors let it do."""

import pytest

import polygon
from polygon import PolygonError
from polygon.methods.registry import METHODS, SUBJECT_METHODS
from polygon.problem import SUBJECTS


def test_every_subject_that_is_read_has_a_method():
    assert sorted(SUBJECT_METHODS) == sorted(SUBJECTS)


@pytest.mark.parametrize(
    ("name", "method"),
    [("four-bar-forces", None), ("four-bar-forces", " Forces"), ("engine-forces", "engine"), ("involute", None)],
)
def test_exact_answers_are_refused_for_methods_that_have_none(name, method):
    with pytest.raises(PolygonError, match="Leave out --exact"):
        polygon.solve(polygon.load(name), method, exact=True)


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"centres"}))
def test_only_centres_take_needed(method):
    with pytest.raises(PolygonError, match="goes with --method centres"):
        polygon.solve(polygon.load("slider-crank"), method, needed=True)


@pytest.mark.parametrize("name", ["balancing-planes", "cam-flat-face", "gear-mesh", "freudenstein"])
def test_a_problem_with_no_linkage_has_no_cycle(name):
    with pytest.raises(PolygonError, match="A cycle is for linkages"):
        polygon.cycle(polygon.load(name))


def test_a_misspelt_method_does_not_stop_a_cycle_or_typed_answers():
    problem = polygon.load("four-bar", method="klien")
    assert polygon.cycle(problem, 4).answers()["points"]["B"]["position"].shape == (4, 2)
    assert polygon.check(problem, typed={"v_C": 0.38}).answers()["submissions"][0]["verdict"] == "correct"
    with pytest.raises(PolygonError, match="Did you mean klein"):
        polygon.solve(problem)
