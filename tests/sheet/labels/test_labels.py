import itertools

import pytest
import shapely

import polygon
from polygon.problem.text.source import catalogue
from polygon.sheet.display import Dot, Stroke, Text
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.text.rich import primed
from tests.support.files import four_bar
from tests.support.inspecting import faults, ink, linkages, pages_of, positions, solved
from tests.support.sweeps import quick


def unexplained(page):
    """Point labels in Khurmi's notation that are nearer to another point than their own, and have no leader."""
    found = []
    for diagram, suffix in (("space", None), ("velocity", ""), ("acceleration", "′")):
        shapes = [item.shape for item in page.items if item.group == diagram]
        dots = {name: shape.centre for shape in shapes if isinstance(shape, Dot) for name in shape.names}
        leaders = [
            shape.points for shape in shapes if isinstance(shape, Stroke) and shape.pen and shape.pen.width == 0.15
        ]
        labels = {shape.plain.strip(", "): shape for shape in shapes if isinstance(shape, Text)}
        for name, centre in dots.items():
            box = ink(labels[primed(name) if suffix is None else name.lower() + suffix])[0]
            gaps = {other: box.distance(shapely.Point(z.real, z.imag)) for other, z in dots.items()}
            # Points that share a label, or a ring, are one place.
            rivals = [gap for other, gap in gaps.items() if abs(dots[other] - centre) > 5.6]
            shared = any(other != name and abs(z - centre) < 2.8 for other, z in dots.items())
            if (
                not shared
                and min(rivals, default=99) < gaps[name]
                and all(abs(end - centre) > 2.8 for _, end in leaders)
            ):
                found.append((diagram, name))
    return found


@quick("four-bar-khurmi", "slotted-lever-rattan", "slider-crank-norton")
@pytest.mark.parametrize("notation", NOTATIONS)
@pytest.mark.parametrize("name", linkages())
def test_no_label_touches_a_label_a_line_or_the_edge_at_twelve_positions_in_every_notation(name, notation):
    for problem in positions(name):
        pages = pages_of(solved(problem), notation=notation)
        page = next(pages.sheet())
        assert faults(page) == [], (problem.mechanism.drivers, notation)
        assert pages.notes() == []
        assert notation != "khurmi" or unexplained(page) == []


@quick("cam-offset-roller", "gear-mesh", "balancing-planes", "four-bar-forces", "synthesis-dyad")
@pytest.mark.parametrize("name", [name for name in catalogue() if name not in linkages()])
def test_nor_in_the_other_subjects(name):
    for problem in positions(name)[::4]:
        pages = pages_of(solved(problem))
        assert (faults(next(pages.sheet())), pages.notes()) == ([], [])


@quick(4)
@pytest.mark.parametrize("name", ["slotted-lever", "four-bar-offset-points", "hydraulic-boom", "swivel-trunnion"])
@pytest.mark.parametrize(
    "options",
    [{}, {"portrait": True, "notation": "norton"}, {"compass": True, "paper": "letter"}, {"diagram": "acceleration"}],
    ids=str,
)
def test_nor_on_any_page_of_a_booklet(solve, name, options):
    pages = pages_of(solve(name), **options)
    assert [fault for page in pages.booklet() for fault in faults(page)] == []


@quick(3)
@pytest.mark.parametrize("options", [{}, {"compass": True, "portrait": True}, {"diagram": "space"}], ids=str)
@pytest.mark.parametrize("name", [name for name in linkages() if polygon.load(name).method != "polygons"])
def test_nor_in_the_booklet_of_any_other_method(solve, name, options):
    assert [fault for page in pages_of(solve(name), **options).booklet() for fault in faults(page)] == []


@pytest.mark.parametrize(
    "changes",
    [
        {"speed": 0},
        {"speed": 0, "acceleration": "9 rad/s2 cw"},
        {"ask": "zero_BC a_B/DC v_CB"},
        {"title": "long " * 300},
    ],
    ids=lambda changes: str(changes)[:30],
)
def test_nor_at_rest_or_with_requests_or_a_long_title(solve, changes):
    assert [fault for page in pages_of(solve(four_bar(), **changes)).sheet() for fault in faults(page)] == []


def test_the_inspection_notices_a_label_moved_onto_a_line(solve):
    page = next(pages_of(solve("four-bar")).sheet())
    bar = next(item.shape for item in page.items if item.group == "space" and item.owner == "BC")
    label = next(item for item in page.items if isinstance(item.shape, Text) and item.shape.plain == "80")
    moved = label.moved(sum(bar.points) / 2 - label.shape.origin - 1j)
    assert faults(page._replace(items=[*page.items, moved])) == ["'80' touches 'Stroke'"]


def texts(page, group):
    return [item.shape.plain for item in page.items if item.group == group and isinstance(item.shape, Text)]


def test_coincident_points_share_one_label(solve):
    page = next(pages_of(solve("slider-crank", angle=180)).sheet())
    assert {"o, a", "a, o"} & {"".join(pair) for pair in itertools.pairwise(texts(page, "velocity"))}


def test_a_part_too_small_to_read_is_enlarged_and_named_there(solve):
    page = next(pages_of(solve("four-bar"), scales={"acceleration": 2}).sheet())
    assert {"b′", "x", "a^r_CB"} <= set(texts(page, "detail 1"))
    (title,) = [text for text in texts(page, "detail 1") if text.startswith("Enlarged")]
    first, second = [
        item.shape.centre
        for item in page.items
        if item.group == "detail 1" and isinstance(item.shape, Dot) and item.shape.fill
    ]
    assert abs(first - second) == pytest.approx(0.2571 / 0.2 * float(title.split()[1]), rel=1e-3)


def test_vectors_that_lie_on_each_other_are_drawn_apart(solve):
    page = next(pages_of(solve("slider-crank", angle=180)).sheet())
    strokes = [item.shape for item in page.items if item.group == "velocity" and isinstance(item.shape, Stroke)]
    lanes = sorted(stroke.points[0].real for stroke in strokes if stroke.pen and stroke.pen.width > 0.3)
    assert len(lanes) == 3
    assert min(right - left for left, right in itertools.pairwise(lanes)) > 1
