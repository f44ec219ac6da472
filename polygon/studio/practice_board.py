"""The practice board: a student's moves so far are made again, and the board that results is described."""

import cmath
import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import Any

from polygon.errors import PolygonError
from polygon.kernel.words import Name, phrase
from polygon.marking.marker.key import Goal, Key, Standard, place
from polygon.marking.practice import BoardPoint, Due, Practice, Ray, RefusedError
from polygon.marking.reports import with_symbols
from polygon.sheet.display import bounds
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.pages.talk import closing
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.style.palette import DARK
from polygon.studio.figure_view import measures
from polygon.studio.request_body import MalformedError, RequestBody, problem_of
from polygon.writers import svg
from polygon.writers.html_captions import inline

_HALF_GUIDE = 13.0
_SIDES = [cmath.rect(1, math.pi * (turn + 1.5) / 6) for turn in range(12)]


class _Board:
    """The sheet with only its question drawn. `references` are the lines of its mechanism, on paper."""

    def __init__(self, text: str, notation: str, upright: bool) -> None:
        options = Options().changed({"notation": notation, "portrait": upright})
        self.key = Key(problem_of(text), Standard(options.notation))
        self.key.need_polygons("Practice")
        self.scaled = ScaledBoard(self.key.board, options)
        self.pages, self.narrator = Pages(self.scaled), self.scaled.narrator
        items = self.pages.drawing(self.key.board.stated, question=True)
        self.page = self.pages.cropped(items, box := bounds(self.pages.figure.items).grown(5))
        self.rooms = {
            name: bounds(
                [item for item in self.pages.cropped(self.pages.drawing(), box).items if item.group == name]
            ).grown(10)
            for name in self.key.polygons
        }
        self.references = list(self._references())

    def paper(self, diagram: str, at: complex) -> complex:
        return self.page.origins[diagram] + at / self.page.scales[diagram]

    def xy(self, at: complex) -> list[float]:
        return [at.real, self.page.height - at.imag]

    def _references(self) -> Iterator[tuple[object, complex, complex]]:
        space, ways = self.key.space, list[tuple[str, complex]]()
        at = {name: self.paper("space", place(point.value)) for name, point in space.at.items()}
        for link in space.mechanism.links.values():
            for first, second in combinations(link.points, 2):
                if abs(run := at[second] - at[first]) > 1 and not any(
                    abs((run / way).imag) < 1e-6 and name == link.name for name, way in ways
                ):
                    ways.append((link.name, run / abs(run)))
                    yield Name(first + second), at[first], at[second]
        lines: list[tuple[object, complex, Any]] = [
            (phrase("the guide of {name}", name=Name(one.name)), at[one.point], line)
            for one, line in space.guides.items()
        ]
        terms = [drawn.term for goal in self.key.needed for drawn in goal.drawn]
        lines += [(term.reference, self.paper("space", place(term.line.value.origin)), term.line) for term in terms]
        for index, (words, middle, line) in enumerate(lines):
            way = place(line.value.direction)
            fixed = index < len(space.guides) and list(space.guides)[index].guide not in space.mechanism.links
            if fixed or not any(abs((way / other).imag) < 1e-6 for _, other in ways):
                ways.append(("", way))
                yield words, middle - _HALF_GUIDE * way, middle + _HALF_GUIDE * way

    def make(self, practice: Practice, move: RequestBody) -> Due:
        def one(things: list[Any], key: str) -> Any:
            if not 0 <= (index := int(move.number(key))) < len(things):
                raise MalformedError(f"The board has no such {key}.")
            return things[index]

        def way() -> complex:
            if "reference" not in move.data:
                return complex(one(practice.rays, "line").way)
            _, start, end = one(self.references, "reference")
            return complex((end - start) / abs(end - start))

        if not practice.ready():
            raise RefusedError("The construction is finished.")
        match move.text("tool", None):
            case "parallel" | "perpendicular" as tool:
                return practice.rule(one(practice.spots, "point"), way() * (1 if tool == "parallel" else 1j))
            case "angle":
                ray = one(practice.rays, "line")
                return practice.rule(
                    BoardPoint(ray.diagram, ray.at), ray.way * cmath.rect(1, math.radians(move.number("value")))
                )
            case "join":
                start, end = one(practice.spots, "point"), one(practice.spots, "other")
                if start.diagram != end.diagram or start == end:
                    raise RefusedError("Join two different points of one polygon.")
                return practice.rule(start, (end.at - start.at) / abs(end.at - start.at))
            case "length":
                ray = one(practice.rays, "line")
                return practice.lay_off(ray, move.number("value") * self.key.polygons[ray.diagram].unit.size)
            case "cross":
                return practice.cross(one(practice.rays, "line"), one(practice.rays, "other"))
            case "show":
                return practice.keep(practice.due()[0])
        raise MalformedError("There is no such tool.")

    def label(self, practice: Practice, spot: BoardPoint) -> str:
        """The letters of the points that have been found here."""
        moves = [self.key.polygons[spot.diagram].at[name] for name in self.key.space.mechanism.fixed]
        moves += [
            self.key.polygons[spot.diagram].pole,
            *(goal.fix.point for goal in practice.done if goal.diagram == spot.diagram),
        ]
        moves += [one.drawn.head for one in practice.laid if one.drawn and one.made == spot]
        here = [move for move in moves if abs(place(move.value) - spot.at) < 0.02 * self.page.scales[spot.diagram]]
        return ", ".join(filter(None, dict.fromkeys(inline(self.narrator.label(move)) for move in here)))

    def side(self, spot: BoardPoint) -> list[float]:
        """Where a point's label is clear of the lines that the finished polygon has there."""
        lines = [
            (place(one.tail.value), place(one.head.value))
            for goal in self.key.goals_of(spot.diagram)
            for one in goal.drawn
        ]
        runs = [(a + b - 2 * spot.at) for a, b in lines if min(abs(a - spot.at), abs(b - spot.at)) < 1e-6 * abs(b - a)]
        ways = [run / abs(run) for run in runs]
        best = max(_SIDES, key=lambda side: min([2.0, *(min(abs(side - way), 0.5 + abs(side + way)) for way in ways)]))
        return [best.real, -best.imag]

    def vectors(self, practice: Practice) -> Iterator[dict[str, Any]]:
        """Each known vector as it was laid, and each unknown one once its point is found."""
        found = [
            (one.drawn, one.tail, one.made.at)
            for one in practice.laid
            if one.drawn and isinstance(one.made, BoardPoint)
        ]
        unknown = [drawn for goal in practice.done for drawn in goal.drawn if not drawn.term.size]
        for drawn, tail, head in found + [(one, place(one.tail.value), place(one.head.value)) for one in unknown]:
            diagram = drawn.head.diagram or ""
            size = self.key.polygons[diagram].unit.measured(abs(self.key.polygons[diagram].clean(abs(head - tail))))
            yield {
                "ends": [self.xy(self.paper(diagram, end)) for end in (tail, head)],
                "colour": self.pages.figure.colours.get(drawn.owner, DARK),
                "words": inline(self.narrator.rich((drawn.term.symbol, " = ", size))),
            }
        for goal in [goal for goal in practice.done if goal.fix.base]:
            unit, at = self.key.polygons[goal.diagram].unit, place(goal.fix.point.value)
            yield {
                "ends": [self.xy(self.paper(goal.diagram, end)) for end in (0j, at)],
                "colour": DARK,
                "words": inline(self.narrator.rich((goal.symbol, " = ", unit.measured(abs(at))))),
            }

    def line(self, practice: Practice, ray: Ray) -> dict[str, Any]:
        """A line crosses its polygon's room until it has found its point, and is then trimmed."""
        at, scale = self.paper(ray.diagram, ray.at), self.page.scales[ray.diagram]
        reaches = [
            [((end - at) / ray.way).real for end in box.cut(at - 1e4 * ray.way, at + 1e4 * ray.way) or (at, at)]
            for box in (self.rooms[ray.diagram], Box(3, 3, self.page.width - 3, self.page.height - 3))
        ]
        on = [(one.at - ray.at) / ray.way / scale for one in practice.spots if one.diagram == ray.diagram]
        stations = [one.real for one in on if abs(one.imag) < 0.02]
        spent = practice.is_spent(ray)
        return {
            "at": self.xy(at),
            "way": [ray.way.real, -ray.way.imag],
            "name": self.narrator.plain(ray.name),
            "spent": spent,
            "stretch": [min(stations) - 4, max(stations) + 4] if spent else reaches[0],
            "room": reaches[1],
        }

    def said(self, goal: Goal) -> str:
        answer = self.key.answers.get(goal.symbol)
        _, statement, sense = self.narrator.answer(answer) if answer else ((), (), ())
        found = inline(self.narrator.rich(phrase("You have found {point}", point=goal.fix.point)))
        return f"{found}: {inline(statement)} {inline(sense)}".strip(": ") + "."

    def state(self, practice: Practice) -> dict[str, Any]:
        def scale(diagram: str) -> dict[str, Any]:
            unit = self.key.polygons[diagram].unit
            return {"diagram": diagram, "unit": unit.symbol, "perMm": self.page.scales[diagram] / unit.size}

        ready, step = practice.ready(), practice.ready() and practice.step()
        task = ready and phrase(
            "Find {point} in the {diagram} polygon.", point=ready[0].fix.point, diagram=ready[0].diagram
        )
        return {
            "points": [
                {
                    "at": self.xy(self.paper(*one)),
                    "label": self.label(practice, one),
                    "side": self.side(one),
                    **scale(one.diagram),
                }
                for one in practice.spots
            ],
            "lines": [self.line(practice, one) | scale(one.diagram) for one in practice.rays],
            "vectors": list(self.vectors(practice)),
            "done": len(practice.done),
            "total": len(self.key.needed),
            "task": inline(self.narrator.rich(task)) if task else "",
            "hints": [
                inline(self.narrator.rich(practice.nudge())),
                inline(self.narrator.step(step)),
                inline(self.narrator.rich(practice.recipe())),
            ]
            if step
            else [],
            "answers": [] if ready else [f"<b>{inline(line)}</b>" for line in closing(self.scaled).lines],
        }

    def sheet(self) -> dict[str, Any]:
        markup = svg.Markup(self.page.height)
        marks = "".join(markup.element(item.shape) for item in self.page.items)
        references = [
            {"name": self.narrator.plain(words), "ends": [self.xy(a), self.xy(b)]} for words, a, b in self.references
        ]
        data = inline(self.narrator.data())
        return {
            "size": [self.page.width, self.page.height],
            "marks": markup.definitions() + marks,
            "references": references,
            "data": data,
            **measures(self.pages, self.page),
        }


@lru_cache(maxsize=4)
def _board(text: str, notation: str, upright: bool) -> _Board:
    return _Board(text, notation, upright)


def practise(asked: RequestBody) -> dict[str, Any]:
    """`moves` have been accepted, and a `move` is being tried. Without one, the sheet is sent too."""
    board = _board(asked.text("text", None), asked.text("notation", "khurmi"), asked.flag("upright"))
    practice = Practice(board.key, {name: board.page.scales[name] for name in board.key.polygons})
    try:
        for move in asked.parts("moves"):
            board.make(practice, move)
    except RefusedError:
        raise PolygonError("The moves so far do not fit this problem. Start again.") from None
    if "move" not in asked.data:
        return board.state(practice) | {"sheet": board.sheet()}
    before = len(practice.done)
    try:
        board.make(practice, RequestBody(asked.data["move"]))
    except RefusedError as refusal:
        return {"refused": with_symbols(str(refusal))}
    return board.state(practice) | {"said": " ".join(map(board.said, practice.done[before:])) or "Right."}
