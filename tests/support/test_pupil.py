"""The simulated pupil is right when it should be, and wrong where it says."""

import cv2
import numpy as np
import pytest

from tests.support import pupil
from tests.support.sweeps import quick

SMALL = (1200, 900)


def white_sheet(problem):
    scales = pupil.plain_work(problem, 0, None).scales
    return {
        "image": np.full((420, 594, 3), 255, np.uint8),
        "poles": {"velocity": (85, 98), "acceleration": (210, 98)},
        "scales": {name: 2 * scales[name] for name in ("velocity", "acceleration")},
    }


def decoded(page):
    return cv2.imdecode(np.frombuffer(page.jpeg, np.uint8), cv2.IMREAD_COLOR)


@quick(2)
@pytest.mark.parametrize("family", pupil.TUNING + pupil.HELD_OUT)
def test_a_steady_hand_finds_the_answers(family, solve):
    for seed in range(4):
        problem = pupil.problem(family, seed)
        answers = solve(problem.tables).answers()
        known = answers["points"] | answers["coincident"]
        plain = pupil.plain_work(problem, seed, None, steady=True)
        for work in (plain, pupil.worksheet_work(problem, white_sheet(problem), seed, None, steady=True)):
            for diagram, points in work.points.items():
                for name, point in points.items():
                    wanted = complex(*known[name]["position" if diagram == "space" else diagram])
                    assert point - work.origins[diagram] == pytest.approx(wanted / work.scales[diagram], abs=1e-6)


@quick(1)
@pytest.mark.parametrize("kind", pupil.MISTAKES)
def test_a_mistake_moves_its_point_and_none_before_it(kind):
    made = 0
    for seed in range(12):
        problem = pupil.problem("slotted-lever" if "coriolis" in kind else "coupler-point", seed)
        sheet = white_sheet(problem)
        try:
            if kind == "wrong-assembly":
                wrong, right = (pupil.plain_work(problem, seed, mistake) for mistake in (kind, None))
            else:
                wrong, right = (pupil.worksheet_work(problem, sheet, seed, mistake) for mistake in (kind, None))
        except ValueError:
            continue
        made += 1
        assert wrong.mistake == kind
        drawn, meant = wrong.sketches[wrong.diagram], right.sketches[wrong.diagram]
        ratio = meant.scale / drawn.scale if kind == "wrong-assembly" else 1
        moves = {name: abs(point - ratio * meant.points[name]) for name, point in drawn.points.items()}
        assert next(name for name, move in moves.items() if move > 2) == wrong.slip.point
        assert moves[wrong.slip.point] >= 6
    assert made


@pytest.mark.parametrize("kind", ["coriolis-omitted", "image-mirrored", "scale"])
def test_a_mistake_that_cannot_apply_is_refused(kind):
    with pytest.raises(ValueError, match=kind):
        pupil.plain_page(pupil.problem("four-bar", 0), 0, kind)


def test_a_seed_gives_one_page():
    problem = pupil.problem("slotted-lever", 1)
    assert problem.tables == pupil.problem("slotted-lever", 1).tables
    first, again, other = (pupil.plain_page(problem, seed, size=SMALL) for seed in (1, 1, 2))
    assert first.jpeg == again.jpeg != other.jpeg
    assert first.points == again.points


def test_a_worksheet_is_photographed_whole():
    problem = pupil.problem("four-bar", 2)
    page = pupil.worksheet_page(problem, white_sheet(problem), 2, size=SMALL)
    corners = cv2.perspectiveTransform(np.array([[[0.0, 0], [297, 0], [297, 210], [0, 210]]]), page.homography)
    assert decoded(page).shape[1::-1] == SMALL
    assert ((corners > 0) & (corners < SMALL)).all()


def test_a_background_is_drawn_on_only_within_its_quad():
    quad = [(200, 100), (1000, 120), (1020, 1280), (200, 1300)]
    page = pupil.plain_page(pupil.problem("four-bar", 3), 3, background=(np.full((1400, 1200, 3), 200, np.uint8), quad))
    photo = decoded(page)
    assert photo[:, :190].min() > 195
    assert photo.min() < 180
