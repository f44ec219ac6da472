"""The marker on lines and points that are known exactly: the simulated pupil's, and ones worked out here."""

import cmath
import contextlib
import io
import math
import zipfile
from itertools import islice, pairwise

import ezdxf
import pytest

import polygon
from tests.support import examples, pupil
from tests.support.files import toml
from tests.support.homework import kinds, only
from tests.support.sweeps import quick


def svg(segments):
    lines = (f'<line x1="{a.real}" y1="{297 - a.imag}" x2="{b.real}" y2="{297 - b.imag}"/>' for a, b in segments)
    size = 'width="297mm" height="297mm" viewBox="0 0 297 297"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><g stroke="black">{"".join(lines)}</g></svg>'


def ruled(work):
    return [(complex(stroke.path[0]), complex(stroke.path[1])) for stroke in work.strokes if stroke.ruled]


def drawn(family, mistake):
    for seed in range(7000, 7080):
        problem = pupil.problem(family, seed)
        with contextlib.suppress(ValueError):
            yield problem, pupil.plain_work(problem, seed, mistake)


@quick("four-bar-None", "four-bar-sense-reversed")
@pytest.mark.parametrize(
    ("family", "mistake"),
    [
        *((family, None) for family in pupil.TUNING),
        *(("four-bar", kind) for kind in ("sense-reversed", "wrong-assembly", "radial-reversed", "radial-omitted")),
        *(("coupler-point", kind) for kind in ("image-mirrored", "wrong-direction", "tangential-omitted")),
        *(("slotted-lever", f"coriolis-{how}") for how in ("reversed", "omitted", "halved")),
        ("slider-crank", "wrong-length"),
        ("slotted-lever", "wrong-start"),
    ],
)
def test_a_mistake_is_named_and_costs_one_point(write, family, mistake):
    """A drawing may be too thin or too careless for a verdict, but most have one, and none has a false one."""
    verdicts = 0
    for problem, work in islice(drawn(family, mistake), 5):
        found = only(polygon.check(polygon.load(write(toml(problem.tables))), write(svg(ruled(work)), "work.svg")))
        if found["verdict"] != "review":
            verdicts += 1
            assert (found["verdict"], kinds(found)) == ("wrong" if mistake else "correct", [mistake] * bool(mistake))
            assert found["score"] == pytest.approx(1 - bool(mistake) / (2 * len(problem.steps)))
            assert [one["diagram"] for one in found["mistakes"]] == [work.diagram] * bool(mistake)
    assert verdicts >= 3


def lever(first=1.0, coriolis=1.0, order="pcs"):
    """The catalogue's slotted lever as far as Q, at 100 mm to 1 m/s and 25 mm to 1 m/s², as lines and as points.

    The order is of the Coriolis and sliding parts from p′, or with 'link' the Coriolis part follows the radial one.
    """
    crank, omega = cmath.rect(0.1, math.radians(30)), -math.tau
    arm = 0.25j + crank
    way, p = arm / abs(arm), 1j * omega * crank * first
    q = 1j * way * (p / way).imag
    spin = (q / arm).imag
    p2, radial, turned = -(omega**2) * crank, -spin * spin * arm, coriolis * 2j * spin * (q - p)
    q2 = radial + 1j * way * ((p2 + turned) / way).imag
    sliding = q2 - p2 - turned
    paths = {
        "pcs": [(0, p2, p2 + turned, q2), (0, radial, q2)],
        "psc": [(0, p2, p2 + sliding, q2), (0, radial, q2)],
        "link": [(0, p2, p2 + sliding), (0, radial, radial - turned, p2 + sliding)],
        "tangential first": [(0, p2, p2 + turned, q2), (0, q2 - radial, q2)],
    }[order]
    lines = [(60 + 250j + 100 * a, 60 + 250j + 100 * b) for a, b in ((0, p), (p, q), (0, q))]
    pairs = [pair for path in [*paths, (0, q2)] for pair in pairwise(path)]
    lines += [(200 + 120j + 25 * a, 200 + 120j + 25 * b) for a, b in pairs]
    return lines, {"a": 0j, "p": p, "q": q, "a'": 0j, "p'": p2, "q'": q2}


def check(path, **options):
    return only(polygon.check(polygon.load("slotted-lever", ask="v_Q,a_Q"), path, **options))


@quick(1)
@pytest.mark.parametrize("order", ["pcs", "psc", "link", "tangential first"])
def test_components_may_be_in_any_order_and_the_coriolis_part_on_either_side(write, order):
    assert check(write(svg(lever(order=order)[0]), "right.svg"))["verdict"] == "correct"
    assert kinds(check(write(svg(lever(coriolis=-1, order=order)[0]), "wrong.svg"))) == ["coriolis-reversed"]


def test_a_short_first_vector_is_not_blamed_on_the_coriolis_part_that_follows_from_it(write):
    scales = {"velocity": 0.1, "acceleration": 0.4}
    # With 0.71 of each velocity, the Coriolis part is half what it should be.
    found = check(write(svg(lever(first=0.71)[0]), "work.svg"), scales=scales)
    assert [(one["kind"], one["about"]) for one in found["mistakes"]] == [("wrong-length", "v_P")]
    assert check(write(svg(lever(first=47 / 50)[0]), "work.svg"), scales=scales, tolerance="8%")["verdict"] == "correct"


def test_magnitudes_are_only_checked_against_a_scale_and_it_says_so(write):
    work = write(svg(lever()[0]), "work.svg")
    assert "magnitudes were not" in check(work)["notes"][0]
    assert check(work, scales={"velocity": 0.1, "acceleration": 0.4})["notes"] == []
    assert kinds(check(work, scales={"velocity": 0.2, "acceleration": 0.4})) == ["scale"]


def test_half_the_work_is_not_correct_unless_only_that_half_is_marked(write):
    work = write(svg(lever()[0][:3]), "work.svg")
    assert check(work)["reasons"] == ["No acceleration polygon was found."]
    assert check(work, diagram="velocity")["verdict"] == "correct"


@quick(1)
@pytest.mark.parametrize("size", [0.01, 1, 40])
def test_a_dxf_is_marked_at_any_size(write, size):
    document, text = ezdxf.new("R12"), io.StringIO()
    for start, end in lever(coriolis=0.5)[0]:
        document.modelspace().add_line(*((size * z.real, size * z.imag) for z in (start, end)))
    document.write(text)
    assert kinds(check(write(text.getvalue(), "work.dxf"))) == ["coriolis-halved"]


@pytest.mark.parametrize(("coriolis", "expected"), [(1, []), (0, ["coriolis-omitted"]), (1.7, ["wrong-vector"])])
def test_geogebra_points_are_marked_by_their_labels_alone(write, tmp_path, coriolis, expected):
    points = "".join(
        f'<element type="point" label="{name}"><show object="true"/><coords x="{z.real}" y="{z.imag}" z="1"/></element>'
        for name, z in lever(coriolis=coriolis)[1].items()
    )
    with zipfile.ZipFile(tmp_path / "work.ggb", "w") as archive:
        archive.writestr("geogebra.xml", f"<geogebra><construction>{points}</construction></geogebra>")
    found = check(tmp_path / "work.ggb", folder=tmp_path / "out")
    assert (found["verdict"], kinds(found)) == ("wrong" if expected else "correct", expected)
    assert (tmp_path / "out/students/work/marked.jpg").read_bytes().startswith(b"\xff\xd8")


@quick("hydraulic-boom")
@pytest.mark.parametrize("name", ["stephenson-triad", "hydraulic-boom", "geared-five-bar", "swivel-trunnion"])
def test_our_own_sheet_is_correct_and_that_of_the_reversed_driver_is_not(tmp_path, name):
    problem = polygon.load(name)
    polygon.solve(problem).save(tmp_path / "own.svg")
    assert only(polygon.check(problem, tmp_path / "own.svg"))["verdict"] == "correct"
    driver = problem.mechanism.drivers[0]
    speed = f"{-driver.speed} {'m/s' if driver.slider else 'rad/s'}"
    other = polygon.load(name, **{f"drivers.{driver.name}.speed": speed})
    assert kinds(only(polygon.check(other, tmp_path / "own.svg")))[0] == "sense-reversed"


@quick(1)
@pytest.mark.parametrize("changes", [{"angle": 50}, {"OP": 150}, {"RS": 90}])
def test_another_students_variant_is_never_correct(write, changes):
    work = write(svg(ruled(pupil.plain_work(examples.slotted_lever(), 1, None))), "work.svg")
    assert only(polygon.check(polygon.load("slotted-lever"), work))["verdict"] == "correct"
    assert only(polygon.check(polygon.load("slotted-lever", **changes), work))["verdict"] != "correct"
