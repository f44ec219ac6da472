import gzip
import io
import random
import sys
import zipfile

import ezdxf
import pytest
from ezdxf.math import Vec2
from ezdxf.render import mleader

from polygon.errors import SubmissionError
from polygon.marking import limits
from polygon.marking.readers import dxf, geogebra, svg
from polygon.marking.readers.file_types import kind

LINE = '<path d="M10 90L40 50"/>'


def ends(drawing):
    return [end for segment in drawing.segments for end in (segment.start, segment.end)]


def near(*places, within=1e-6):
    return pytest.approx(list(places), abs=within)


def page(body, size='width="100mm" height="100mm" viewBox="0 0 100 100"', paint='stroke="black" fill="none"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {paint}>{body}</svg>'.encode()


@pytest.mark.parametrize(
    ("size", "expected", "measured"),
    [
        ('width="10cm" height="10cm" viewBox="0 0 100 100"', (10 + 10j, 40 + 50j), True),
        ('width="72pt" height="1in" viewBox="0 0 100 100"', (2.54 + 2.54j, 10.16 + 12.7j), True),
        ('width="200mm" viewBox="0 0 100 100"', (20 + 20j, 80 + 100j), True),
        ('width="200mm" height="100mm" viewBox="10 0 100 100"', (50 + 10j, 80 + 50j), True),
        ('width="1in" height="1in"', (25.4 * (10 + 6j) / 96, 25.4 * (40 + 46j) / 96), True),
        ('width="100%" height="100%" viewBox="0 0 100 100"', (10 + 10j, 40 + 50j), False),
        ('width="100px" height="100"', (10 + 10j, 40 + 50j), False),
    ],
)
def test_an_svg_is_measured_only_if_its_size_is_physical(size, expected, measured):
    drawing = svg.read(page(LINE, size))
    assert (ends(drawing), drawing.measured) == (near(*expected), measured)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('<g transform="translate(10,20) scale(2)"><line x2="5" transform="rotate(90)"/></g>', (10 + 80j, 10 + 70j)),
        ('<line x2="10" transform="rotate(180 10 10)"/>', (20 + 80j, 10 + 80j)),
        ('<line y2="10" transform="matrix(1 0 0 1 5 0)skewX(45)"/>', (5 + 100j, 15 + 90j)),
        ('<defs><line id="a" x2="5"/></defs><use xlink:href="#a" x="1" transform="scale(2)"/>', (2 + 100j, 12 + 100j)),
        (
            '<symbol id="a" viewBox="0 0 1 1"><line x2="1"/></symbol><use href="#a" width="8" height="8"/>',
            (100j, 8 + 100j),
        ),
        ('<svg x="10" width="20" height="20" viewBox="0 0 2 2"><line y2="50%"/></svg>', (10 + 100j, 10 + 90j)),
        (
            '<path d="m1 1 2-1e0h.5v1z"/>',
            (1 + 99j, 3 + 100j, 3 + 100j, 3.5 + 100j, 3.5 + 100j, 3.5 + 99j, 3.5 + 99j, 1 + 99j),
        ),
        ('<path d="M0 0a5 5 0 0110 0l5 0c0 5 5 5 5 0s5-5 5 0"/><circle r="5"/>', (10 + 100j, 15 + 100j)),
        ('<path d="M0 0C0 0 20 20 30 30Q40 50 50 30"/>', (100j, 30 + 70j)),
    ],
)
def test_svg_lines_land_where_their_transforms_put_them_and_curves_are_dropped(body, expected):
    assert ends(svg.read(page(body))) == near(*expected)


@pytest.mark.parametrize(
    "body",
    [
        '<g style="display:none"><line x2="9"/></g>',
        '<g visibility="hidden"><line x2="9"/></g>',
        '<style>/* } */.a,.b{stroke:none}</style><line class="b" stroke="red" x2="9"/>',
        '<line x2="9" opacity="0"/><line x2="9" style="stroke-opacity:0.0"/>',
        '<marker><line x2="9"/></marker><clipPath><rect width="9" height="9"/></clipPath>',
        '<symbol><line x2="9"/></symbol>',
        '<rect class="BoundingBox" stroke="none" fill="none" width="9" height="9"/>',
        '<path stroke="none" fill="black" d="M0 0h1v7h4v1h-5z"/>',
        '<g aria-label="L" id="text12"><path d="M0 0h1v7h4v1h-5z"/></g>',
        '<g data-part="detail 1"><line x2="9"/><circle data-point="C"/></g>',
    ],
)
def test_what_is_hidden_or_is_type_is_left_out_of_an_svg(body):
    drawing = svg.read(page(body + LINE))
    assert (ends(drawing), drawing.letters) == (near(10 + 10j, 40 + 50j), [])


def test_a_shaft_that_stops_at_its_filled_head_runs_to_the_tip():
    head = '<path stroke="none" fill="red" d="M 66,40 L 61.5,38.5 61.5,41.5 66,40 Z"/>'
    drawing = svg.read(page(f'<path d="M 52,40 L 61.7,40"/>{head}<path d="M 62,20 L 62,40"/>'))
    assert ends(drawing) == near(52 + 60j, 66 + 60j, 62 + 80j, 62 + 60j)


def test_a_thin_filled_shape_is_one_line_unless_its_sides_are_drawn():
    bar = '<rect width="50" height="1" fill="red" stroke="{}"/>'
    assert set(ends(svg.read(page(bar.format("none"), 'viewBox="0 0 99 1"')))) == {0.5j, 50 + 0.5j}
    assert len(svg.read(page(bar.format("black"))).segments) == 4


def test_matplotlib_arrows_are_read_from_tail_to_tip():
    from matplotlib.figure import Figure

    figure = Figure(figsize=(100 / 25.4, 100 / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 100), ylim=(0, 100))
    axes.axis("off")
    axes.plot([10, 40], [10, 50])
    axes.quiver([20], [20], [50], [10], angles="xy", scale_units="xy", scale=1)
    axes.arrow(50, 50, 0, 30, width=0.3, length_includes_head=True)
    axes.text(5, 90, "HILT = 1 - 4")
    figure.savefig(file := io.BytesIO(), format="svg")
    found = sorted(ends(svg.read(file.getvalue())), key=abs)
    assert found == near(10 + 10j, 20 + 20j, 40 + 50j, 50 + 50j, 70 + 30j, 50 + 80j, within=0.01)


def test_named_circles_and_scales_follow_a_resized_diagram():
    circle = '<circle cx="5" cy="10" data-point="A D"/>'
    group = f'<g data-diagram="velocity" data-scale="0.005" transform="scale(2)">{circle}</g>'
    drawing = svg.read(page(group + group.replace("velocity", "space").replace("(2)", "(2 1)").replace("A D", "")))
    assert [(one.name, one.diagram) for one in drawing.letters] == [("A", "velocity"), ("D", "velocity")]
    assert [one.at for one in drawing.letters] == near(10 + 80j, 10 + 80j)
    assert drawing.scales == pytest.approx({"velocity": 0.0025})


def test_our_own_sheet_gives_back_its_crank(tmp_path, solve):
    solve("four-bar").save(tmp_path / "sheet.svg")
    drawing = svg.read((tmp_path / "sheet.svg").read_bytes())
    at = {(one.diagram, one.name): one.at for one in drawing.letters}
    # The crank is 40 mm long, and turns at 120 rpm.
    assert abs(at["space", "B"] - at["space", "A"]) * drawing.scales["space"] == pytest.approx(0.04, rel=1e-3)
    vector = at["velocity", "A"], at["velocity", "B"]
    assert abs(vector[1] - vector[0]) * drawing.scales["velocity"] == pytest.approx(0.50265, rel=1e-3)
    assert any(abs(one.start - vector[0]) + abs(one.end - vector[1]) < 1.5 for one in drawing.segments)


@pytest.mark.parametrize(
    "save",
    [
        gzip.compress,
        lambda data: b"\xef\xbb\xbf\n" + data,
        lambda data: ('<?xml version="1.0" encoding="UTF-8"?>' + data.decode()).encode("utf-16"),
        lambda data: data.decode().encode("utf-16-be"),
        lambda data: b'<?xml version="1.0" encoding="windows-1252"?><!-- 60\xb0 -->' + data,
        lambda data: b'<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">' + data,
    ],
)
def test_an_svg_reads_the_same_however_it_was_saved(save):
    assert kind("work", save(page(LINE))) == "svg"
    assert ends(svg.read(save(page(LINE)))) == near(10 + 10j, 40 + 50j)


def test_illustrator_namespace_entities_do_not_stop_the_reading():
    data = b"""<!DOCTYPE svg [<!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY ns_ai "urn:ai">]>
    <svg xmlns="&ns_svg;" xmlns:i="&ns_ai;" viewBox="0 0 9 9"><style><![CDATA[.st0{fill:none;stroke:#000;}]]></style>
    <switch><foreignObject requiredExtensions="&ns_ai;"/><g i:extraneous="self"><line class="st0" x2="4"/></g></switch>
    </svg>"""
    assert ends(svg.read(data)) == near(9j, 4 + 9j)


def clones(levels):
    groups = "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 10 + "</g>" for n in range(levels))
    return page(f'<defs><g id="g0" class="{"a" * 5000}"/>{groups}</defs><use href="#g{levels}"/>')


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (page(LINE)[:-9], "cut short"),
        (b"<html/>", "not an SVG"),
        (page("<circle r='4'/>"), "no straight lines"),
        (page('<image href="data:image/jpeg;base64,AAAA"/>'), "hand in the photo itself"),
        (b'<!DOCTYPE svg [<!ENTITY a "b">]>' + page("&a;" + LINE), "entities"),
        (b'<!DOCTYPE svg [<!ENTITY ns_a SYSTEM "absent.txt">]>' + page("&ns_a;" + LINE), "entities"),
        (page('<line x2="1,5"/>'), 'number that cannot be read, at "1,5"'),
        (page('<g id="a"><use href="#a"/></g>'), "inside themselves"),
        (page("<g>" * 5000 + "</g>" * 5000), "nested too deeply"),
        (clones(12), "too many parts"),
        (page(f'<path d="M0 0{"h1" * 20_001}"/>'), "more than 20,000 lines"),
        (gzip.compress(b" " * (limits.TEXT_BYTES + 1), 1), "over 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_svg_is_refused_with_its_cause(data, cause):
    with pytest.raises(SubmissionError, match=cause):
        svg.read(data)


def saved(document, form="asc"):
    document.write(file := io.StringIO() if form == "asc" else io.BytesIO(), fmt=form)
    return file.getvalue().encode() if form == "asc" else file.getvalue()


def tags(*entities):
    """The least that a CAD program accepts."""
    return "\n".join(f"0 SECTION 2 ENTITIES {' '.join(entities)} 0 ENDSEC 0 EOF".split()).encode()


@pytest.fixture
def cad():
    return ezdxf.new(units=4)


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_every_version_of_dxf_gives_its_lines(version, form):
    document = ezdxf.new(version, units=1)
    document.modelspace().add_line((1, 2), (3, 4))
    document.modelspace().add_polyline2d([(0, 0, 1), (2, 0, 0), (2, 1, 0)], format="xyb", close=True)
    document.modelspace().add_circle((0, 0), 5)
    data = saved(document, form)
    drawing, inch = dxf.read(data), 1 if version == "R12" else 25.4
    assert ends(drawing) == near(*(inch * place for place in (1 + 2j, 3 + 4j, 2, 2 + 1j, 2 + 1j, 0)))
    assert (kind("work", data), drawing.measured) == ("dxf", version != "R12")


def test_dxf_leaders_straight_splines_and_mirrored_polylines_count(cad):
    space = cad.modelspace()
    space.add_lwpolyline([(1, 0, 0), (2, 1, 0.5), (3, 0, 0)], format="xyb", dxfattribs={"extrusion": (0, 0, -1)})
    space.add_leader([(5, 5), (6, 7)])
    space.add_open_spline([(0, 0), (1, 1), (2, 2), (3, 3)])
    space.add_open_spline([(0, 0), (1, 2), (2, 2), (3, 0)])
    builder = space.add_multileader_mtext("Standard")
    builder.set_content("v")
    builder.set_connection_properties(landing_gap=0, dogleg_length=0)
    builder.add_leader_line(mleader.ConnectionSide.left, [Vec2(10, 10)])
    builder.build(insert=Vec2(30, 20))
    assert ends(dxf.read(saved(cad)))[:7] == near(-1, -2 + 1j, 5 + 5j, 6 + 7j, 0, 3 + 3j, 10 + 10j)


def test_nested_inserts_are_scaled_turned_and_repeated(cad):
    cad.blocks.new("inner", base_point=(1, 0)).add_line((1, 0), (2, 0))
    cad.blocks.new("outer").add_blockref("inner", (0, 1), {"xscale": 3})
    cad.modelspace().add_blockref("outer", (10, 0), {"rotation": 90}).grid(size=(1, 2), spacing=(0, 5))
    assert ends(dxf.read(saved(cad))) == near(9, 9 + 3j, 9 + 5j, 9 + 8j)


def test_frozen_and_unlit_layers_are_left_out(cad):
    cad.layers.add("Frozen").freeze()
    cad.layers.add("Off").off()
    block = cad.blocks.new("both")
    block.add_line((0, 0), (1, 0))
    block.add_line((0, 0), (0, 2), {"layer": "Shown"})
    for layer in ("FROZEN", "off"):
        cad.modelspace().add_line((5, 5), (6, 6), {"layer": layer})
        cad.modelspace().add_blockref("both", (0, 0), {"layer": layer})
    cad.modelspace().add_line((7, 7), (8, 8), {"invisible": 1})
    assert ends(dxf.read(saved(cad))) == near(0, 2j)


def test_construction_lines_run_a_tenth_past_the_drawing(cad):
    cad.modelspace().add_line((0, 0), (10, 10))
    cad.modelspace().add_xline((5, 2), (1, 0))
    cad.modelspace().add_ray((3, 4), (0, -1))
    assert ends(dxf.read(saved(cad))) == near(0, 10 + 10j, -1 + 2j, 11 + 2j, 3 + 4j, 3 - 1j)


def test_paper_space_is_read_only_if_the_model_is_empty(cad):
    cad.layouts.new("Second").add_line((0, 0), (3, 0))
    assert ends(dxf.read(saved(cad))) == near(0, 3)
    cad.layout("Layout1").add_line((0, 0), (2, 0))
    assert ends(dxf.read(saved(cad))) == near(0, 2)
    cad.modelspace().add_line((0, 0), (1, 0))
    assert ends(dxf.read(saved(cad))) == near(0, 1)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_a_bare_dxf_reads_the_same_however_it_was_saved(encoding, newline):
    text = "999\n\n999\n60°\n" + tags("0 LINE 10 1,5 20 0 11 2 21 3").decode() + "\n\n"
    data = text.replace("\n", newline).encode(encoding)
    drawing = dxf.read(data)
    assert (kind("work", data), ends(drawing), drawing.measured) == ("dxf", near(1.5, 2 + 3j), False)


def test_blocks_that_multiply_without_end_are_refused(cad):
    cad.blocks.new("empty")
    insert = cad.modelspace().add_blockref("empty", (0, 0)).grid(size=(30_000, 30_000), spacing=(1, 1))
    with pytest.raises(SubmissionError, match="too many parts"):
        dxf.read(saved(cad))
    insert.grid(size=(1, 1))
    cad.blocks.get("empty").add_blockref("empty", (0, 0))
    with pytest.raises(SubmissionError, match="inside themselves"):
        dxf.read(saved(cad))


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"words", "damaged"), (tags("0 LINE 11 1")[:-14], "cut short"), (tags("0 ARC"), "no straight")],
)
def test_a_bad_dxf_is_refused_with_its_cause(data, cause):
    with pytest.raises(SubmissionError, match=cause):
        dxf.read(data)


def test_dxf_without_its_library_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf.math", None)
    with pytest.raises(SubmissionError, match=r"\[cad\]"):
        dxf.read(tags())


def ggb(*parts, member="geogebra.xml"):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(member, f'<geogebra format="5.0"><construction>{"".join(parts)}</construction></geogebra>')
    return file.getvalue()


def element(sort, label, coords=None, more="", show='object="true" ev="4"'):
    place = '<coords x="{}" y="{}" z="{}"/>'.format(*coords) if coords else ""
    return f'<element type="{sort}" label="{label}"><show {show}/>{place}{more}</element>'


def command(name, inputs, outputs):
    given, made = (" ".join(f'a{n}="{one}"' for n, one in enumerate(text.split())) for text in (inputs, outputs))
    return f'<command name="{name}"><input {given}/><output {made}/></command>'


POINTS = element("point", "A", (0, 0, 1)) + element("point", "B", (20, 0, 2)) + element("point", "C", (0, -5, -1))


def test_geogebra_letters_are_the_labels_and_captions_of_points_that_show():
    drawing = geogebra.read(
        ggb(
            element("point", "B_1", (6, 8, 2), '<caption val="b\'"/>'),
            element("point", "H", (1, 1, 1), show='object="false"'),
            element("point", "V", (1, 1, 1), show='object="true" ev="5"'),
            element("point", "K", (1, 1, 1), '<condition showObject="tick"/>'),
            element("boolean", "tick", more='<value val="false"/>'),
            element("point", "N", ("NaN", "NaN", "NaN")),
            element("point", "I", (1, 1, 0)),
        )
    )
    assert (drawing.letters, drawing.measured) == ([("B_1", 3 + 4j, ""), ("b'", 3 + 4j, "")], False)


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ((command("Segment", "A B", "f"), element("segment", "f", (0, 10, 0))), (0, 10)),
        ((command("Segment", "C C+u", "f"), element("segment", "f", (-1, 2, -10))), (5j, 2 + 6j)),
        ((command("Segment", "(1,2) B", "f"), element("segment", "f")), (1 + 2j, 10)),
        ((command("Rotate", "g 90° A", "f"), element("segment", "f", (-5, -10, 50))), (10, 5j)),
        ((command("Segment", "A B", "f"), element("segment", "f", show='object="false"')), ()),
        ((element("vector", "u", (1, 2, 0), '<startPoint exp="B"/>'),), (10, 11 + 2j)),
        ((element("vector", "u", (1, 2, 0), '<startPoint x="2" y="2" z="2"/>'),), (1 + 1j, 2 + 3j)),
        ((element("vector", "u", (1, 2, 0)),), (0, 1 + 2j)),
        ((command("PolyLine", "A B C", "f"), element("polyline", "f")), (0, 10, 10, 5j)),
        (
            (command("Polygon", "A B C", "t c a b"), element("polygon", "t"), *(element("segment", s) for s in "cab")),
            (0, 10, 10, 5j, 5j, 0),
        ),
        ((element("line", "f", (0, 2, -6)),), (-1 + 3j, 11 + 3j)),
        ((element("line", "f", (0, 1, -60)),), ()),
        ((command("Ray", "B A", "f"), element("ray", "f", (0, -10, 0))), (10, -1)),
    ],
)
def test_geogebra_objects_lie_where_their_saved_coordinates_say(parts, expected):
    assert ends(geogebra.read(ggb(POINTS, *parts))) == near(*expected)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (ggb(POINTS)[:-30], "damaged"),
        (ggb("<element"), "damaged"),
        (ggb(), "no points or lines"),
        (ggb(POINTS, member="other.xml"), "not a GeoGebra drawing"),
        (ggb(" " * limits.TEXT_BYTES), "over 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_geogebra_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(SubmissionError, match=cause):
        geogebra.read(data)


@pytest.mark.parametrize(
    ("reader", "data"),
    [
        (svg, page('<g transform="rotate(9 1 1)"><path fill="red" d="M1 1l5 0 0 4zC1 2 3 4 5 6"/></g>' + LINE)),
        (dxf, tags("0 LWPOLYLINE 70 1 10 0 20 0 42 0 10 4 20 5 230 -1", "0 RAY 10 1 20 1 11 1 21 0")),
        (geogebra, ggb(POINTS)),
    ],
    ids=["svg", "dxf", "geogebra"],
)
def test_damage_gives_a_drawing_or_a_reason_and_nothing_else(reader, data):
    chance, reasons = random.Random(1), []
    for _ in range(400):
        at = chance.randrange(len(data))
        try:
            reader.read(data[:at] + chance.choice([b"", b"0", b"e999", b"-", b"\xff", b"nan", b"\n"]) + data[at + 1 :])
        except SubmissionError as error:
            reasons.append(str(error))
    assert reasons
    assert all(reason[0].islower() and reason.endswith(".") for reason in reasons)
