import io

import ezdxf
import pytest

from polygon.marking.readers import dxf, svg

NEITHER, START, END, BOTH = (False, False), (True, False), (False, True), (True, True)
TRIANGLE = '<path d="M0 0L8 3 0 6z"/>'


def read(body):
    return svg.read(f'<svg viewBox="0 0 100 100" stroke="black" fill="none">{body}</svg>'.encode())


def heads(drawing):
    return [one.heads for one in drawing.segments]


def read_cad(document):
    document.write(file := io.StringIO())
    return dxf.read(file.getvalue().encode())


@pytest.mark.parametrize(
    ("shape", "orient", "expected"),
    [
        (TRIANGLE, "auto", END),
        (TRIANGLE, "auto-start-reverse", BOTH),
        (TRIANGLE, "0", NEITHER),
        (f'<g transform="rotate(180)">{TRIANGLE}</g>', "auto", START),
        ('<polyline points="0 0 5 5 0 10"/>', "auto", END),
        ('<path d="M0 0L10 4 0 8C2 5 2 3 0 0z"/>', "auto", END),
        ('<path d="M0 0L?"/>', "auto", NEITHER),
        ('<circle r="3"/>', "auto", NEITHER),
        ('<rect width="3" height="3"/>', "auto", NEITHER),
        ('<path d="M0 -3V3"/>', "auto", NEITHER),
        ('<path d="M-3 0L0 3 3 0 0 -3z"/>', "auto", NEITHER),
    ],
)
def test_a_marker_is_a_head_where_it_points_out_of_the_line(shape, orient, expected):
    marker = f'<marker id="Tip" orient="{orient}">{shape}</marker>'
    assert heads(read(f'{marker}<line x2="50" marker-start="url(#Tip)" marker-end="url(#Tip)"/>')) == [expected]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('<g style="marker-end:url(\'#Tip\')"><path d="M0 0h50v30"/></g>', [NEITHER, END]),
        ('<style>line{marker:url(#Tip)}</style><line x2="50"/>', [END]),
        ('<g marker-end="url(#Tip)"><line x2="50" style="marker:none"/></g>', [NEITHER]),
        ('<line x2="50" marker-end="url(#absent)"/>', [NEITHER]),
        ('<line x1="50"/><line x2="50" marker-end="url(#Tip)"/>', [END]),
        ('<g marker-end="url(#Tip)"><line x1="50"/><line x2="50"/></g>', [END, END]),
    ],
)
def test_markers_follow_the_style_and_survive_a_line_drawn_twice(body, expected):
    assert heads(read(f'<marker id="Tip" orient="auto">{TRIANGLE}</marker>{body}')) == expected


@pytest.mark.parametrize(
    "body",
    [
        '<path d="M10 50H56"/><path d="M60 50l-4 1v-2z" fill="red" stroke="none"/>',
        '<path d="M10 50H60"/><path d="M60 50l-4 1v-2z" fill="red"/>',
        '<path d="M10 50H57"/><path d="M60 50l-4 1 1-1-1-1z" fill="red"/>',
        '<path d="M10 50H56"/><path d="M60 50l-4 1v-2z"/>',
        '<path d="M10 50H60M56 48l4 2-4 2"/>',
        '<path d="M10 50H60l-3 3M60 50l-3-3"/>',
        '<path d="M10 49.8H56V48l4 2-4 2V50.2H10z" fill="red"/>',
    ],
)
def test_a_drawn_arrow_is_one_segment_with_a_head_at_its_tip(body):
    (arrow,) = read(body).segments
    assert (arrow.ends, arrow.heads) == (pytest.approx((10 + 50j, 60 + 50j)), END)


@pytest.mark.parametrize(
    ("body", "count"),
    [
        ('<path d="M10 50H60"/><path d="M62 50l-2 2-2-2 2-2z" fill="red" stroke="none"/>', 1),
        ('<path d="M10 50H60l-10 5L10 50l40-5L60 50"/>', 5),
        ('<path d="M10 50H60M64 48l-4 2 4 2"/>', 3),
        ('<path d="M10 50H60M30 50H60"/><path d="M60 50l-4 1v-2z" fill="red" stroke="none"/>', 2),
    ],
    ids=["diamond", "kite", "fork", "two shafts"],
)
def test_no_head_is_claimed_unless_it_is_certain(body, count):
    assert heads(read(body)) == [NEITHER] * count


def test_dxf_leaders_start_with_a_head_unless_it_is_turned_off():
    cad = ezdxf.new(units=4)
    cad.modelspace().add_leader([(0, 0), (10, 5), (20, 5)])
    cad.modelspace().add_leader([(0, 9), (10, 20)], dxfattribs={"has_arrowhead": 0})
    assert heads(read_cad(cad)) == [START, NEITHER, NEITHER]


def test_a_dxf_solid_in_a_block_is_a_head():
    cad = ezdxf.new(units=4)
    cad.blocks.new("head").add_solid([(0, 0), (-3, 0.5), (-3, -0.5)])
    cad.modelspace().add_blockref("head", (0, 40), {"rotation": 90})
    cad.modelspace().add_line((0, 37), (0, 0))
    (arrow,) = read_cad(cad).segments
    assert (arrow.ends, arrow.heads) == (pytest.approx((40j, 0)), START)


def test_dxf_dimensions_are_left_out_even_if_their_blocks_are_inserted():
    cad = ezdxf.new(units=4)
    cad.modelspace().add_line((0, 0), (40, 0))
    dimension = cad.modelspace().add_linear_dim((0, 10), (0, 0), (40, 0))
    dimension.render()
    cad.modelspace().add_blockref(dimension.dimension.dxf.geometry, (0, 0))
    assert [one.ends for one in read_cad(cad).segments] == [(0, 40)]
