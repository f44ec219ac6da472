"""Simulated submissions in the styles of real homework, from a problem to files with the truth about them."""

import base64
import contextlib
import io
import random
from collections import namedtuple

import cv2
import numpy as np
from PIL import Image, ImageChops

from tests.support.pupil import camera
from tests.support.pupil.answers import ARITHMETIC, answer, figures
from tests.support.pupil.hand import Stuck
from tests.support.pupil.homework import ANY
from tests.support.pupil.ink import FACES, Mark, bounds, moved, outline, render, typed
from tests.support.pupil.layout import Room
from tests.support.pupil.paper import blank
from tests.support.pupil.pens import Bold, Cad, Freehand, Pen, Stylus, working

# The files are (name, bytes), and the options are those to check them with.
Submission = namedtuple("Submission", "files mistake options about")
# Marks on paper of a size in mm, and the corners of a box that holds all its figures.
Sheet = namedtuple("Sheet", "marks paper box")
_ALL = ("space", "velocity", "acceleration")
_SLIDES = ((222, 235, 250), (255, 246, 214), (20, 45, 110), (226, 240, 222), (45, 50, 60), (232, 224, 244))


class Student:
    """One student's choices. A style begins the work with a pen, and then lays it out."""

    def __init__(self, problem, style, seed, mistake):
        self.problem, self.seed, self.mistake = problem, (problem.family, style, seed), mistake
        self.dice = random.Random(repr(self.seed))
        self.rng = np.random.default_rng(self.dice.getrandbits(64))

    def begin(self, pen, space=0.7, span=(60, 100), diagrams=_ALL, apart=False):
        """The figures as marks, by their diagram's name. The space diagram is among them with that chance."""
        shown = self.dice.random() < space or (space and self.mistake == "wrong-assembly")
        self.pen = pen(self.dice)
        diagrams = diagrams if shown else diagrams[1:]
        self.work = answer(self.problem, self.seed, self.mistake, diagrams, self.pen.steadiness, span)
        self.pen.hand = self.work.hand
        return [(figure.name, self.pen.captioned(figure)) for figure in figures(self.work, apart)]

    def _blocks(self, drawn, most):
        lines, blocks = working(self.work, dict(drawn)), []
        for _ in range(self.dice.randint(most // 2, most)):
            count = self.dice.randint(2, 4)
            if lines:
                blocks.append(self.pen.block(lines[:count]))
            lines = lines[count:]
        return blocks

    def page(self, drawn, paper=None, blocks=5, gap=5):
        """The figures in reading order among their working, on paper that is made larger if it must be."""
        dice = self.dice
        width, height = paper or dice.choice([(210, 297), (210, 297), (297, 210)])
        while True:
            room, marks = Room((width, height), (7, 7, width - 7, height - 7)), []
            try:
                for index, (_, figure) in enumerate(drawn):
                    onward, across = (index + 0.5) / len(drawn), dice.uniform(0.25, 0.75)
                    x, y = (across, 1 - onward) if height > width else (onward, across)
                    marks += moved(figure, room.find(outline(figure), dice, gap, complex(x * width, y * height)))
                break
            except Stuck:
                width, height = round(width * 1.07), round(height * 1.07)
        box = bounds(marks)
        for block in self._blocks(drawn, blocks):
            with contextlib.suppress(Stuck):
                marks += moved(block, room.find(outline(block), dice, 3, 1j * height if self.pen.face else None))
        return Sheet(marks, (width, height), box)

    def line_up(self, drawn, across=True):
        """The figures side by side or one under another, with working all round them."""
        marks, at = [], 0
        for _, figure in drawn:
            low, high = bounds(figure)
            size, way = ((high - low).real, 1) if across else ((high - low).imag, -1j)
            marks += moved(figure, way * (at + size / 2 + 1j * self.dice.uniform(-5, 5)) - (low + high) / 2)
            at += size + self.dice.uniform(6, 16)
        marks = moved(marks, 60 + 40j - bounds(marks)[0])
        box = bounds(marks)
        paper = round(box[1].real + 60), round(box[1].imag + 40)
        room = Room(paper, (0, 0, *paper))
        room.take(outline(marks))
        for block in self._blocks(drawn, 5):
            with contextlib.suppress(Stuck):
                wanted = complex(self.dice.uniform(0, paper[0]), self.dice.uniform(0, paper[1]))
                marks += moved(block, room.find(outline(block), self.dice, 2, wanted))
        return Sheet(marks, paper, box)

    def cut(self, sheet, margin=(2, 10)):
        """Only the figures, and whatever of the working falls near them."""
        low, high = (complex(self.dice.uniform(*margin), self.dice.uniform(*margin)) for _ in range(2))
        low, high = sheet.box[0] - low, sheet.box[1] + high
        return Sheet(moved(sheet.marks, -low), ((high - low).real, (high - low).imag), None)

    def picture(self, sheet, px):
        """The sheet square on: white if it was made on a screen, or else scanned, and a little tinted."""
        image = render(sheet.marks, sheet.paper, px)
        if isinstance(self.pen, Stylus):
            return ImageChops.darker(image, self._ground(image.size, px))
        if self.pen.face:
            return image
        tint = self.dice.choice([(250, 250, 248), (216, 212, 234), (238, 232, 216), (226, 228, 228)])
        shade = np.uint8(np.clip(np.array(tint) + self.rng.normal(0, 3, (5, 4, 1)), 0, 255))
        return ImageChops.multiply(image, Image.fromarray(cv2.resize(shade, image.size, interpolation=cv2.INTER_CUBIC)))

    def _ground(self, size, px):
        ground, kind = np.full((size[1], size[0], 3), 255, np.uint8), self.dice.choice(["white", "dotted", "squared"])
        pitch, grey = px * self.dice.uniform(4.5, 7), self.dice.randint(200, 228)
        columns, rows = (np.nonzero(np.arange(side) % pitch < max(1, px * 0.22))[0] for side in size)
        if kind == "squared":
            ground[rows], ground[:, columns] = [(grey, grey + 4, grey + 14)] * 2
        elif kind == "dotted":
            ground[np.ix_(rows, columns)] = grey - 35
            ground = cv2.erode(ground, np.ones((2, 2), np.uint8)) if px > 4 else ground
        return Image.fromarray(ground)

    def photo(self, sheet):
        long = 40 * self.dice.randint(54, 63)
        size = (long, long * 3 // 4)[:: 1 if sheet.paper[0] > sheet.paper[1] else -1]
        px = max(7, round(0.85 * long / max(sheet.paper)))
        paper, kind = blank(sheet.paper, px, self.rng)
        ink = cv2.cvtColor(np.asarray(render(sheet.marks, sheet.paper, px)), cv2.COLOR_RGB2BGR)
        drawn = cv2.multiply(paper, ink, scale=1 / 255)
        low, high = sheet.box
        keep = np.array([low, high, complex(low.real, high.imag), complex(high.real, low.imag)])
        jpeg, _, about = camera.photograph(drawn, sheet.paper, size, self.rng, keep, upright=True)
        return [("photo.jpg", jpeg)], f"{size[0]}x{size[1]} photo, {kind}, {about}"

    def hand_in(self, images, form):
        """The pictures as files in that form, and their description."""
        about = form + " " + ", ".join(f"{image.width}x{image.height}" for image in images)
        if form == "pdf":
            dated = {"creationDate": None, "modDate": None, "resolution": self.dice.choice([120, 150, 200])}
            data = _saved(images[0], "PDF", save_all=True, append_images=images[1:], quality=92, **dated)
            return [("homework.pdf", data)], about
        return [self._file(image, form, f"page-{number}") for number, image in enumerate(images, 1)], about

    def _file(self, image, form, name):
        if form == "jpeg":
            return f"{name}.jpg", _saved(image, "JPEG", quality=self.dice.randint(65, 92))
        if form == "svg":
            data = base64.b64encode(_saved(image, "JPEG", quality=90)).decode()
            size = f'width="{image.width}" height="{image.height}"'
            return f"{name}.svg", (
                f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {size}>'
                f'<image {size} xlink:href="data:image/jpeg;base64,{data}"/></svg>'
            ).encode()
        if form == "palette png":
            image = image.quantize(self.dice.choice([32, 64, 256]), Image.Quantize.FASTOCTREE)
        return f"{name}.png", _saved(image, "PNG", compress_level=1)


def _saved(image, form, **options):
    data = io.BytesIO()
    image.save(data, form, **options)
    return data.getvalue()


def _thick_pages(it):
    images = []
    for name, figure in it.begin(Bold, 0.6, (70, 120)):
        low, high = bounds(figure)
        paper = round((high - low).real + it.dice.uniform(30, 110)), round((high - low).imag + it.dice.uniform(30, 80))
        sheet = it.page([(name, figure)], paper, 2)
        images.append(it.picture(sheet, it.dice.uniform(3.5, 7.5)))
    return it.hand_in(images, it.dice.choice(["png", "pdf"]))


def _freehand(it):
    return it.photo(it.page(it.begin(Freehand, 0.8, (60, 95))))


def _tablet(it):
    sheet = it.page(it.begin(Stylus), it.dice.choice([(210, 297), (210, 280), (280, 210)]))
    return it.hand_in([it.picture(sheet, it.dice.uniform(4.5, 6.5))], it.dice.choice(["png", "pdf"]))


def _dimensioned(it):
    sheet = it.page(it.begin(Cad, 0.6, (60, 95)), (210, 297), 8, 4)
    image = it.picture(sheet, it.dice.uniform(950, 1650) / sheet.paper[0])
    return it.hand_in([image], it.dice.choice(["png", "palette png", "pdf"]))


def _plain_cad(dice):
    return Cad(dice, dimensioned=False)


def _crop(it):
    drawn = it.begin(it.dice.choice([Pen, Pen, Freehand, Stylus, Bold, _plain_cad]), 0.5, (55, 85))
    layout = it.dice.choice(["strip", "column", "page"])
    sheet = it.cut(it.page(drawn, (190, 200), 8) if layout == "page" else it.line_up(drawn, layout == "strip"))
    # Under two pixels to a mm, not even a person could read the letters.
    least = min(900, max(300, 2 * sheet.paper[0]))
    width = round(it.dice.triangular(least, 900, least if layout == "column" else 900))
    files, about = it.hand_in([it.picture(sheet, width / sheet.paper[0])], it.dice.choice(["jpeg", "palette png"]))
    return files, f"{layout}, {about}"


def _slide(it):
    dice = it.dice
    drawn = it.begin(dice.choice([Pen, Freehand, Bold, _plain_cad]), 0.6, (55, 85))
    sheet = it.cut(it.line_up(drawn) if dice.random() < 0.5 else it.page(drawn, (230, 170)), (4, 12))
    (width, height), px, ground = dice.choice([(254, 190), (338, 190)]), dice.uniform(4, 5.6), dice.choice(_SLIDES)
    bar, face = dice.choice([(30, 70, 150), (150, 30, 40), (15, 105, 105), (200, 100, 20)]), dice.choice(FACES)
    foot = (240, 240, 240) if sum(ground) < 400 else (50, 50, 50)
    marks = [
        Mark(np.array([0, width, width + 1j * height, 1j * height]), ground, None),
        Mark(np.array([0, width, width - 25j, -25j]) + 1j * height, bar, None),
        *moved([typed(f"{it.problem.tables['title']}: solution", face, 10, (255, 255, 255))], 10 + 172j),
        *moved([typed(f"Theory of machines    {dice.randint(2, 60)}", face, 4.5, foot)], 10 + 4j),
    ]
    slide = render(marks, (width, height), px)
    fit = min((width - 16) / sheet.paper[0], 146 / sheet.paper[1]) * dice.uniform(0.88, 1)
    picture = it.picture(sheet, fit * px)
    left = 6 * px + dice.random() * (slide.width - picture.width - 12 * px)
    slide.paste(picture, (round(left), round(102 * px - picture.height / 2)))
    return it.hand_in([slide], dice.choice(["pdf", "svg"]))


def _any_way(it, sheet):
    """Paper is photographed or scanned, and the rest is exported."""
    if not it.pen.face and not isinstance(it.pen, Stylus) and it.dice.random() < 0.5:
        return it.photo(sheet)
    image = it.picture(sheet, it.dice.uniform(1200, 1900) / max(*sheet.paper, 260))
    return it.hand_in([image], it.dice.choice(["png", "jpeg", "pdf"]))


def _velocity_alone(it):
    drawn = it.begin(it.dice.choice([Pen, Pen, Freehand, Stylus, Bold, _plain_cad]), 0, (65, 120), _ALL[:2])
    return _any_way(it, it.page(drawn, it.dice.choice([(210, 297), (210, 148), (180, 180)]), 3))


def _per_equation(it):
    return _any_way(it, it.page(it.begin(it.dice.choice([Pen, Pen, Stylus, _plain_cad]), 0.7, (60, 90), apart=True)))


_STYLES = {
    "thick-pages": _thick_pages,
    "freehand": _freehand,
    "tablet": _tablet,
    "dimensioned": _dimensioned,
    "crop": _crop,
    "slide": _slide,
    "velocity-alone": _velocity_alone,
    "per-equation": _per_equation,
}
STYLES = tuple(_STYLES)


def styled(problem, style, seed, mistake=ANY):
    """One student's files. A mistake of "arithmetic" may be asked for, and is reported as the wrong length it is."""
    student = Student(problem, style, seed, mistake)
    files, medium = _STYLES[style](student)
    work, kind, fault = student.work, None, "no mistake"
    if slip := work.slip:
        kind = "wrong-length" if slip.kind == ARITHMETIC else slip.kind
        part = slip.part + ("" if slip.value is None else f", {slip.value}")
        fault = f"{slip.kind} at {slip.point} in the {slip.diagram} diagram ({part}) changes it by {work.change:.0%}"
    tool = f"{type(student.pen).__name__.lower()} {student.pen.width:.2f} mm, {student.pen.steadiness}"
    options = {} if "acceleration" in work.sketches else {"diagram": "velocity"}
    return Submission(files, kind, options, "; ".join([style, tool, medium, " + ".join(work.sketches), fault]))
