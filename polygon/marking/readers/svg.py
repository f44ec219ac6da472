"""The straight lines and named points of an SVG drawing."""

import math
import zlib
from typing import NamedTuple
from xml.etree.ElementTree import Element

from polygon.errors import SubmissionError, quoted
from polygon.marking import limits
from polygon.marking.drawing import Drawing, Lettered
from polygon.marking.readers import archives, arrows, markup, svg_pictures, svg_shapes, svg_styles
from polygon.marking.readers.strokes import NO_LINES, ONLY_BACKGROUND, Strokes, sound
from polygon.marking.readers.svg_markers import ArrowMarkers
from polygon.marking.readers.svg_shapes import PIXELS, Affine, Edge, pair

_GROUPS = ("svg", "g", "a", "switch")
_PHOTO = "hand in the photo itself, as a JPEG or PNG."


class _Context(NamedTuple):
    """What an element takes from those around it. Percentages are of the view."""

    to_page: Affine
    view: complex
    style: dict[str, str]
    diagram: str = ""
    depth: int = 0


def read(data: bytes) -> Drawing:
    walk, measured = _walked(data)
    segments = walk.strokes.finished()
    if segments or walk.letters:
        return Drawing(segments, walk.letters, walk.scales, measured)
    if any(svg_pictures.is_linked(element) for element in {image.element for image in walk.images}):
        raise SubmissionError(f"the SVG's picture is linked, and is not in the file, so {_PHOTO}")
    if walk.images:
        raise SubmissionError(f"the SVG holds only a photo, so {_PHOTO}")
    raise SubmissionError(ONLY_BACKGROUND if walk.strokes.segments else NO_LINES)


def wrapped_pictures(data: bytes) -> list[bytes]:
    """The embedded raster pictures that an SVG shows, largest first. A linked one is never fetched.

    One that is shown flipped, turned or stretched is given so, as a PNG. A file that is damaged or over a limit has
    none, and `read` gives the reason.
    """
    try:
        walk, _ = _walked(data)
    except SubmissionError:
        return []
    return svg_pictures.embedded(walk.images)


def _walked(data: bytes) -> tuple["_ElementWalk", bool]:
    """All that the file shows, and whether it is in true millimetres."""
    data = _unpacked(data) if data.startswith(b"\x1f\x8b") else data
    if fault := archives.size_fault(len(data), limits.TEXT_BYTES):
        raise SubmissionError(f"{fault} If it holds a photo, {_PHOTO}" if b"data:image/" in data else fault)
    root = markup.parse(data, "SVG")
    if root.tag != "svg":
        raise SubmissionError("this is not an SVG drawing. Save the drawing as plain SVG.")
    try:
        page, measured = _page(root)
        walk = _ElementWalk(root)
        walk.visit(root, page)
    except (ValueError, ArithmeticError) as error:
        raise SubmissionError(f"the SVG has a number that cannot be read, at {quoted(error)}. Save it again.") from None
    return walk, measured


def _unpacked(data: bytes) -> bytes:
    try:
        return zlib.decompressobj(31).decompress(data, limits.TEXT_BYTES + 1)
    except zlib.error:
        raise SubmissionError("the compressed SVG is damaged. Save it again.") from None


def _page(root: Element) -> tuple[_Context, bool]:
    """The origin goes to the bottom left corner. A size in pixels or per cent says nothing of paper."""
    size, box = pair(root, "width", "height", 0j), svg_shapes.view_box(root)
    units = [
        svg_shapes.unit(root.get(side)) for side, is_set in (("width", size.real), ("height", size.imag)) if is_set
    ]
    measured = bool(units) and all(unit in PIXELS for unit in units)
    if box and not (size.real > 0 and size.imag > 0):
        size = box[1] * (max(size.real / box[1].real, size.imag / box[1].imag, 0) or 1)
    shrink = 1 / PIXELS["mm"] if measured else 1.0
    upwards = Affine(shrink, -1j * shrink, 1j * shrink * size.imag)
    return _Context(upwards.after(svg_shapes.fitted(root, size)), box[1] if box else size, {}), measured


class _ElementWalk:
    def __init__(self, root: Element) -> None:
        self.root, self.styles, self.strokes = root, svg_styles.Styles(root), Strokes()
        self.named = {element.get("id"): element for element in reversed(list(root.iter()))}
        self.letters: list[Lettered] = []
        self.scales: dict[str, float] = {}
        self.markers = ArrowMarkers(self.named, self.strokes.spend)
        self.images: list[svg_pictures.ShownImage] = []
        self.shapes: dict[tuple[Element, complex], list[list[Edge]]] = {}

    def visit(self, element: Element, around: _Context, user: Element | None = None) -> None:
        # Long attributes cost more, as a clone has them read again. Outlines are kept, and photos are not read.
        size = sum(
            len(text) + 8 for name, text in element.items() if name not in ("d", "points") and "href" not in name
        )
        self.strokes.spend(4 + size // 50, around.depth)
        own = self.styles.of(element)
        if svg_styles.hidden(own) or _is_aside(element):
            return
        here = around._replace(
            to_page=around.to_page.after(svg_shapes.transform(element.get("transform", ""))),
            style=around.style | {name: own[name] for name in svg_styles.INHERITED if name in own},
            diagram=element.get("data-diagram", around.diagram),
            depth=around.depth + 1,
        )
        if element.tag in _GROUPS or (element.tag == "symbol" and user is not None):
            self.group(element, here, user)
        elif element.tag == "use":
            link = svg_shapes.link(element)[:500].strip()
            if link.startswith("#") and link[1:] in self.named:
                moved = here.to_page.after(Affine(origin=pair(element, "x", "y", here.view)))
                self.visit(self.named[link[1:]], here._replace(to_page=moved), element)
        elif svg_styles.visible(here.style):
            if element.tag == "image":
                self.image(element, here)
            elif element.tag in svg_shapes.SHAPES:
                self.shape(element, here)
            elif element.tag in ("circle", "ellipse") and (names := element.get("data-point", "").split()):
                self.strokes.spend(25 * len(names))
                at = here.to_page(pair(element, "cx", "cy", here.view))
                self.letters += [Lettered(name, at, here.diagram) for name in names if sound(at)]

    def group(self, element: Element, here: _Context, user: Element | None) -> None:
        if element.tag in ("svg", "symbol") and element is not self.root:
            size = pair(element, "width", "height", here.view)
            asked = 0j if user is None else pair(user, "width", "height", here.view)
            size = complex(asked.real or size.real or here.view.real, asked.imag or size.imag or here.view.imag)
            port = Affine(origin=pair(element, "x", "y", here.view)).after(svg_shapes.fitted(element, size))
            box = svg_shapes.view_box(element)
            here = here._replace(to_page=here.to_page.after(port), view=box[1] if box else size)
        if here.diagram and (scale := svg_shapes.numbers(element.get("data-scale", ""))):
            x, y, _ = here.to_page
            # A diagram that was stretched one way has no one scale.
            if x and min(abs(y - 1j * x), abs(y + 1j * x)) < 0.002 * abs(x) and 0 < scale[0] / abs(x) < math.inf:
                self.scales[here.diagram] = scale[0] / abs(x)
        for child in element:
            if element.tag != "switch":
                self.visit(child, here)
            elif child.tag in ("foreignObject", "title", "desc") or "requiredExtensions" in child.attrib:
                self.strokes.spend()
            else:
                self.visit(child, here)
                break

    def image(self, element: Element, here: _Context) -> None:
        """A size that is not given is the picture's own, but a size of nought hides it."""
        given = [element.get(side, "").strip() not in ("", "auto") for side in ("width", "height")]
        size = pair(element, "width", "height", here.view or 1 + 1j)
        if all(side > 0 for side, is_given in zip((size.real, size.imag), given, strict=True) if is_given):
            self.images.append(svg_pictures.ShownImage(element, here.to_page, size))

    def shape(self, element: Element, here: _Context) -> None:
        """A shape with no stroke is a letter or a tint, unless it is an arrow or the head of one."""
        stroked, filled = svg_styles.stroked(here.style), svg_styles.filled(here.style)
        if (element, here.view) not in self.shapes:
            self.strokes.spend((len(element.get("d", "")) + len(element.get("points", ""))) // 200)
            self.shapes[element, here.view] = svg_shapes.outlines(element, here.view, self.strokes.spend)
        runs = self.shapes[element, here.view]
        if not stroked and len(runs) > 2:
            return
        at_start, at_end = (False, False) if element.tag == "rect" else self.markers.heads(here.style)
        for run in runs:
            corners = self.corners(run, here.to_page) if filled else []
            if spine := arrows.spine(corners, stroked=stroked):
                self.strokes.add(spine.start, spine.end, spine.heads)
                continue
            self.strokes.fill(corners)
            for edge in run if stroked else ():
                self.strokes.spend()
                if edge.straight:
                    heads = at_start and edge is runs[0][0], at_end and edge is runs[-1][-1]
                    self.strokes.add(here.to_page(edge.start), here.to_page(edge.end), heads)

    def corners(self, run: list[Edge], to_page: Affine) -> list[complex]:
        if len(run) > arrows.MOST_CORNERS + 2 or not all(edge.straight for edge in run):
            return []
        self.strokes.spend(len(run))
        places = [to_page(place) for place in (run[0].start, *(edge.end for edge in run))]
        if not all(map(sound, places)):
            return []
        # Relative moves come back to their start only to within rounding.
        tiny = 1e-4 * max(abs(place - places[0]) for place in places)
        return [
            place for place, before in zip(places, places[-1:] + places, strict=False) if abs(place - before) > tiny
        ]


def _is_aside(element: Element) -> bool:
    """An enlarged detail of one of our sheets, or text that was turned into outlines."""
    if element.get("data-part", "").startswith("detail"):
        return True
    ours = element.tag == "g" and element.get("role") == "img"
    return "aria-label" in element.attrib and (ours or element.get("id", "").startswith(("text", "flowRoot")))
