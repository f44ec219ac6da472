"""The figure that the studio shows for a problem, at rest and as its input is dragged."""

import math
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from polygon.api import Solution, solve
from polygon.errors import PolygonError
from polygon.kernel import Board
from polygon.methods import METHODS, work
from polygon.methods.common.result import Request
from polygon.methods.cycle.positions import DraggedInput, polygons_at, spread
from polygon.methods.cycle.sweep import Sweep
from polygon.methods.polygons.method import assemble
from polygon.methods.registry import method_for
from polygon.problem import Problem
from polygon.problem.text.units import DEGREES
from polygon.sheet.display import Dot, bounds
from polygon.sheet.labels.fast import FastLabels
from polygon.sheet.layout.extents import Extent
from polygon.sheet.layout.moving_input import recentred, swept_extents, turning_extents
from polygon.sheet.layout.packing import lay_out
from polygon.sheet.layout.viewport import Box
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.pages.talk import Talk, closing
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.style.themes import THEMES
from polygon.studio import dragged_position, editing
from polygon.studio.request_body import RequestBody, problem_of, tables_of
from polygon.writers import html_captions, svg
from polygon.writers.player import player

_SAMPLES = 24
# In millimetres. They have the shapes of the room that a desk's screen and a phone's leave.
_WIDE, _UPRIGHT = Box(0, 0, 280, 140), Box(0, 0, 170, 190)


class Settings(NamedTuple):
    """With `hold`, the polygons have scales and places that serve for the whole cycle."""

    text: str
    method: str
    point: str
    notation: str
    compass: bool
    hold: bool
    upright: bool

    @classmethod
    def of(cls, asked: RequestBody) -> "Settings":
        words = asked.text("text", None), asked.text("method"), asked.text("point"), asked.text("notation", "khurmi")
        return cls(*words, asked.flag("compass"), asked.flag("hold"), asked.flag("upright"))

    def solved(self, problem: Problem, **options: Any) -> Solution:
        point = self.point.strip() or None
        return solve(problem, self.method or None, point=point, notation=self.notation, compass=self.compass, **options)


class FigureView:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.problem = settings, problem_of(settings.text)
        self.solution = settings.solved(self.problem, portrait=settings.upright)
        self.method = method_for(self.problem, settings.method or self.problem.method)
        self.scaled, self.fast_labels = self.solution._scaled, FastLabels()
        self.handle: DraggedInput | None = None
        if self.method.cycle:
            with suppress(PolygonError):
                self.handle = DraggedInput(self.problem)
        self.reserved: dict[str, Extent] = {}
        self.pages = Pages(self._movable(self.handle.sweep) if self.handle and self.method.same_moves else self.scaled)
        self.talk = Talk(self.pages)
        self.talk.box = (
            self.talk.box if self.scaled is self.solution._scaled else self.talk.box.around(self.scaled.layout.field)
        )
        self.page = self.pages.cropped(self.pages.drawing(), self.talk.box)

    def _movable(self, sweep: Sweep) -> ScaledBoard:
        """The mechanism has all the room that it will sweep out, and so have polygons that are held."""
        board, options, field = self.scaled.board, self.scaled.options, _UPRIGHT if self.settings.upright else _WIDE
        if boards := [one for _, one in polygons_at(sweep, spread(sweep, _SAMPLES, round_angles=True))]:
            self.reserved = (
                {} if self.settings.hold else turning_extents(board, options, board.diagrams.keys() - {"space"})
            )
            sizes = swept_extents(boards, options) | self.reserved
            self.scaled = ScaledBoard(
                board, options, lay_out(board, options, 0, sizes=sizes, divisions=[(field, field)])
            )
        return self.scaled

    def xy(self, place: complex) -> list[float]:
        return [place.real, self.page.height - place.imag]

    @cached_property
    def unit(self) -> Any:
        assert self.handle is not None
        return self.problem.units.length if self.handle.sweep.driver.slider else DEGREES

    def grip(self) -> dict[str, Any] | None:
        """Where the input is taken hold of, and what it turns about or how far one of its units takes it."""
        if self.handle is None or "space" not in self.page.origins:
            return None
        driver, space, size = self.handle.sweep.driver, assemble(self.handle.sweep.stated)[0], self.unit.size
        origin, scale, place = self.page.origins["space"], self.page.scales["space"], driver.place / size
        at = {name: origin + complex(*point.value) / scale for name, point in space.at.items()}
        low, high = 360 * math.floor(place / 360), 360 * math.floor(place / 360) + 360
        step = 10.0 ** math.floor(math.log10(self.problem.mechanism.size / size / 100)) if driver.slider else 1.0
        if not self.handle.sweep.turns_fully:
            least, most = (one / size / step for one in self.handle.reach())
            low, high = (math.floor(least) + 1) * step, (math.ceil(most) - 1) * step
        found = {"name": driver.name, "unit": self.unit.symbol, "place": place, "low": low, "high": high, "step": step}
        if driver.slider:
            way = complex(*space.guides[driver.slider].value.direction) * size / scale
            return found | {"at": self.xy(at[driver.slider.point]), "way": [way.real, -way.imag]}
        pivot, *others = sorted(
            self.problem.mechanism.links[driver.name].points, key=lambda name: name not in self.problem.mechanism.fixed
        )
        return found | {
            "at": self.xy(at[others[0]]),
            "pivot": self.xy(at[pivot]),
            "turns": self.handle.sweep.turns_fully,
        }

    def moved(self, place: float) -> Problem:
        if self.handle is None:
            raise PolygonError("This mechanism cannot be moved from where it is.")
        return self.handle.to(place * self.unit.size)

    def board_at(self, place: float) -> Board:
        points = self.settings.solved(self.moved(place)) if self.settings.point.strip() else None
        return points.board if points else work(self.moved(place), self.method, Request(self.problem.points)).board


@lru_cache(maxsize=4)
def _view(settings: Settings) -> FigureView:
    return FigureView(settings)


def choices() -> dict[str, list[str]]:
    return {"methods": list(METHODS), "notations": list(NOTATIONS), "themes": list(THEMES)}


def products(solution: Solution) -> dict[str, str]:
    """The files that this problem's method makes besides its drawing."""
    return {ending: product.name for ending, product in solution._products.items()}


def measures(pages: Pages, page: Any) -> dict[str, Any]:
    """For the ruler: the points that it snaps to, and each diagram's box, with what a millimetre stands for there."""
    boxes = []
    for group, frame in pages.figure.groups.items():
        items = [item for item in page.items if item.group == group]
        if items and (group not in pages.board.diagrams or pages.board.diagrams[group].to_scale):
            box, unit = bounds(items).grown(3), frame.scale.unit
            place = [box.left, page.height - box.top, box.width, box.height]
            boxes.append({"box": place, "perMm": frame.scale.per_mm / unit.size, "unit": unit.symbol})
    dots = {item.shape.centre for item in page.items if isinstance(item.shape, Dot) and item.shape.fill}
    return {"diagrams": boxes, "points": [[at.real, page.height - at.imag] for at in dots]}


def draw(asked: RequestBody) -> dict[str, Any]:
    """The form's fields come back even with an error, so that it can be put right there."""
    settings, found = Settings.of(asked), dict[str, Any]()
    try:
        found["fields"] = editing.fields(tables_of(settings.text))
        view = _view(settings)
        return found | {
            "title": view.problem.title,
            "pointed": view.method.about_a_path,
            "player": player(list(view.talk.booklet()), view.scaled.options),
            "notes": [editing.in_the_studio(note) for note in (*view.solution.notes, *view.pages.notes())],
            "grip": view.grip(),
            "products": products(view.solution),
            **measures(view.pages, view.page),
        }
    except PolygonError as error:
        return found | editing.located(error, settings.text)


def move(asked: RequestBody) -> dict[str, Any]:
    """The finished figure with the input elsewhere, and every diagram in the room that it had."""
    view = _view(Settings.of(asked))
    board, layout = view.board_at(asked.number("place")), view.scaled.layout
    layout = recentred(layout, view.reserved, board, view.scaled.options)
    # Some methods have a diagram at some positions only.
    scaled = ScaledBoard(board, view.scaled.options, layout if board.diagrams.keys() == layout.frames.keys() else None)
    pages = Pages(scaled, view.fast_labels)
    markup = svg.Markup(view.page.height)
    items, ram = pages.cropped(pages.drawing(), view.talk.box).items, view.handle and view.handle.sweep.driver.slider
    marks = "".join([markup.element(item.shape) for item in items])
    dots = (item.shape for item in items if isinstance(item.shape, Dot) and item.group == "space")
    at = next((view.xy(dot.centre) for dot in dots if ram and ram.point in dot.names), None)
    return {"marks": markup.definitions() + marks, "words": "".join(html_captions.blocks(closing(scaled))), "at": at}


def settle(asked: RequestBody) -> dict[str, str]:
    """The text with the input where it was let go. Hints that would now pick another assembly are replaced."""
    view = _view(Settings.of(asked))
    there, text = view.moved(asked.number("place")), view.settings.text
    assert view.handle is not None
    sweep, wanted = view.handle.sweep, assemble(there)[0]
    places = {name: complex(*point.value) for name, point in wanted.at.items()}
    text = editing.changed(text, list(dragged_position.changes(sweep.stated, sweep.problem, there, places)))
    with suppress(PolygonError):
        found = assemble(problem_of(text))[0]
        if all(math.dist(found.at[name].value, at.value) < 1e-3 * wanted.size for name, at in wanted.at.items()):
            return {"text": text}
    unit = there.units.length
    joints = there.mechanism.hints if view.problem.statement else wanted.choices
    hinted = dict.fromkeys([*view.problem.mechanism.hints, *(name for name in joints if name in wanted.at)])
    hints = [
        (("assembly", name), [f"{part / unit.size:.4g} {unit.symbol}" for part in wanted.at[name].value])
        for name in hinted
    ]
    return {"text": editing.changed(text, hints)}
