import cmath
import math
import random
from itertools import pairwise

import pytest

import polygon
from polygon.errors import SubmissionError
from polygon.marking.readers import dxf, svg
from tests.support.homework import only

# Two of its sides lie along the rulings, and one of those shares its middle with a ruling.
TRIANGLE = [(12.5 + 20j, 47.5 + 20j), (47.5 + 20j, 30 + 43j), (30 + 43j, 30 + 20j)]


def as_svg(lines):
    body = "".join(f'<path d="M{a.real:.3f} {297 - a.imag:.3f} {b.real:.3f} {297 - b.imag:.3f}"/>' for a, b in lines)
    return f'<svg width="210mm" height="297mm" viewBox="0 0 210 297" stroke="black">{body}</svg>'.encode()


def as_dxf(lines):
    body = " ".join(f"0 LINE 10 {a.real:.3f} 20 {a.imag:.3f} 11 {b.real:.3f} 21 {b.imag:.3f}" for a, b in lines)
    return "\n".join(f"0 SECTION 2 ENTITIES {body} 0 ENDSEC 0 EOF".split()).encode()


def ends(lines):
    return pytest.approx([end for line in lines for end in line[:2]], abs=2e-3)


def found(drawing):
    return [end for one in drawing.segments for end in one.ends]


def both_ways(lines):
    return lines + [(1j * a.conjugate(), 1j * b.conjugate()) for a, b in lines]


def rulings(step, size=60):
    return both_ways([(1j * y, size + 1j * y) for y in range(0, size + 1, step)])


def dashes(length, pitch):
    return both_ways([(x + 1j * y, x + length + 1j * y) for x in range(0, 60, pitch) for y in range(0, 61, 5)])


def squares(side):
    corners = [0, side, side + side * 1j, side * 1j, 0]
    cells = [complex(x, y) for x in range(0, 60, 5) for y in range(0, 60, 5)]
    return [(cell + corners[n], cell + corners[n + 1]) for cell in cells for n in range(4)]


def turned(lines, degrees, to=0j):
    return [tuple(to + end * cmath.rect(1, math.radians(degrees)) for end in line) for line in lines]


DISC = [(complex(-math.sqrt(400 - y * y), y), complex(math.sqrt(400 - y * y), y)) for y in range(-19, 20, 2)]
GROUND = [(complex(x), x - 2 - 2j) for x in range(0, 14, 2)]
BACKGROUNDS = {
    "rulings": rulings(1),
    "bold over fine": rulings(1) + rulings(10),
    "dashes": dashes(2, 3),
    "dots": dashes(0.01, 5),
    "squares": squares(5),
    "squares apart": squares(4.5),
    "turned dashes": turned(dashes(2, 3), 17),
    "isometric": [line for angle in (30, 90, 150) for line in turned(rulings(5)[:13], angle, 40 + 10j)],
    "hatched disc": turned(DISC, 45, 30 + 30j),
    "two grounds": turned(GROUND, 0, 10 + 10j) + turned(GROUND, 0, 80.7 + 79j),
}


@pytest.mark.parametrize(("reader", "save"), [(svg, as_svg), (dxf, as_dxf)], ids=["svg", "dxf"])
@pytest.mark.parametrize("name", BACKGROUNDS)
def test_a_background_is_dropped_and_vectors_along_it_are_kept(name, reader, save):
    assert found(reader.read(save(BACKGROUNDS[name] + TRIANGLE))) == ends(TRIANGLE)


@pytest.mark.parametrize("heights", [(0, 5, 10, 15, 20), (0, 3, 7, 12, 18, 25, 33, 42)], ids=["few", "uneven"])
def test_parallel_lines_are_kept_unless_they_are_many_and_even(heights):
    lines = [(1j * y, 40 + 1j * y) for y in heights]
    assert found(svg.read(as_svg(lines))) == ends(lines)


def test_lines_at_random_are_all_kept():
    chance = random.Random(1)
    places = [complex(chance.uniform(0, 200), chance.uniform(0, 200)) for _ in range(2000)]
    assert len(dxf.read(as_dxf(zip(places[::2], places[1::2], strict=True))).segments) == 1000


def test_a_line_drawn_again_either_way_counts_once():
    assert found(dxf.read(as_dxf(TRIANGLE * 3 + [line[::-1] for line in TRIANGLE]))) == ends(TRIANGLE)


def test_an_arrow_on_the_side_of_a_square_is_kept():
    marker = '<marker id="m" orient="auto"><path d="M0 0L8 3 0 6z"/></marker>'
    arrow = f'{marker}<path d="M10 287h5" marker-end="url(#m)"/></svg>'
    assert found(svg.read(as_svg(squares(5)).replace(b"</svg>", arrow.encode()))) == ends([(10 + 10j, 15 + 10j)])


@pytest.mark.parametrize(("reader", "save"), [(svg, as_svg), (dxf, as_dxf)], ids=["svg", "dxf"])
def test_a_grid_alone_is_refused_as_that(reader, save):
    with pytest.raises(SubmissionError, match="only a grid"):
        reader.read(save(rulings(5)))


def test_right_polygons_on_millimetre_paper_are_correct(tmp_path):
    # The crank AB is 40 mm at 60°, and turns clockwise at 120 rpm. BC is 150 mm, CD is 80 mm and AD is 150 mm.
    b, d = cmath.rect(40, math.pi / 3), 150
    reach = abs(d - b)
    c = b + cmath.rect(150, cmath.phase(d - b) + math.acos((150**2 + reach**2 - 80**2) / (2 * 150 * reach)))
    omega, coupler, rocker = -4 * math.pi, c - b, c - d

    def rates(known):
        """The x and y for which known + i x coupler = i y rocker."""
        return -(known / rocker).real / (1j * coupler / rocker).real, (known / coupler).real / (
            1j * rocker / coupler
        ).real

    def path(origin, scale, *places):
        return list(pairwise(origin + scale * place for place in places))

    v_b, a_b = 1j * omega * b, -(omega**2) * b
    spin, swing = rates(v_b)
    bend, radial = a_b - spin**2 * coupler, -(swing**2) * rocker
    a_c = radial + 1j * rates(bend - radial)[1] * rocker
    work = path(20 + 230j, 0.5, 0, b, c, d) + path(30 + 170j, 0.125, 0, v_b, 1j * swing * rocker, 0)
    work += path(170 + 110j, 0.014, 0, a_b, bend, a_c, radial, 0)
    grid = [(1j * y, 210 + 1j * y) for y in range(298)] + [(complex(x), x + 297j) for x in range(211)]
    (tmp_path / "work.svg").write_bytes(as_svg(grid + work))
    assert only(polygon.check(polygon.load("four-bar"), tmp_path / "work.svg"))["verdict"] == "correct"
