"""Path and motion generation on the drawing board. A pin is the centre of the places that its link's other end
takes."""

import math
from collections.abc import Sequence
from itertools import combinations

from polygon.kernel import Line, Move, Point
from polygon.kernel.instruments import NoCrossingError
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, ScaleOf, series
from polygon.methods.synthesis.designer import LINKS, CouplerPoints, Design, Designer
from polygon.methods.synthesis.moves import coordinates, draw_linkage, pivot, sign_of

# Where fixed pivots and moving pins are looked for, about the middle of the path and in units of its size.
_SEARCH_BOXES = {
    "A": (-2 - 2.2j, 0.6 + 0.3j),
    "D": (-0.6 - 2.2j, 2 + 0.3j),
    "B": (-1.6 - 1.6j, 1 + 1j),
    "C": (-1 - 1.6j, 1.6 + 1j),
}
# A pole that is more than this many times the path's size away is not drawn.
_FAR = {"poles": 3.0, "inversion": 1.3}


def mark_path(designer: Designer) -> tuple[list[Move[Point]], list[Move[Point]]]:
    """The points to pass through, and for a body the other end of its line."""
    board, task = designer.board, designer.task
    with board.step_in(designer.diagram):
        es = [board.point(place.real, place.imag, f"E{n}") for n, place in enumerate(task.path, 1)]
        fs = []
        for n, (point, angle) in enumerate(zip(es, task.angles, strict=False), 1):
            with board.aside():
                line = board.ray(point, angle)
            fs.append(
                board.lay_off(
                    line,
                    task.reach or 0.4 * designer.size,
                    f"F{n}" if designer.diagram is not designer.linkage else None,
                )
            )
            board.ink(MarkKind.JOIN, point, fs[-1], owner="body")
        what = "the points {es}"
        if fs:
            letters = "" if designer.diagram is designer.linkage else "EF "
            what = "the body's line " + letters + "in each position, from {es}"
        board.say("To the scale {scale}, mark " + what + ".", scale=ScaleOf(designer.diagram.name), es=series(es))
    board.stated = 1
    return es, fs


def _chosen(designer: Designer, key: str) -> Move[Point]:
    point = designer.choose_point(key, key if key in "AD" else f"{key}1", *_SEARCH_BOXES[key])
    designer.board.say(
        "Take the {what} {point} at {place}.",
        what="fixed pivot" if key in "AD" else "moving pin",
        point=point,
        place=designer.place(point),
    )
    return pivot(designer, point) if key in "AD" else point


def _lines(designer: Designer, starts: Sequence[Move[Point]], ends: Sequence[Move[Point]]) -> list[Move[Line]]:
    with designer.board.aside():
        return [designer.board.rule(start, end) for start, end in zip(starts, ends, strict=True)]


def _carried(designer: Designer, point: Move[Point], lines: Sequence[Move[Line]]) -> list[Move[Point]]:
    """Where a point of the coupler goes in each position."""
    with designer.board.aside():
        return [designer.board.carry(point, lines[0], line) for line in lines]


def _moving_pin(
    designer: Designer, fixed: Move[Point], es: Sequence[Move[Point]], others: Sequence[Move[Point]], name: str
) -> Move[Point]:
    """Invert on the coupler, which two of its points stand for."""
    board, lines = designer.board, _lines(designer, es, others)
    with board.step_in(designer.diagram):
        inverted = [board.carry(fixed, lines[n], lines[0], f"{fixed.name}{n + 1}'") for n in range(1, len(es))]
        for n, point in enumerate(inverted, 1):
            board.ink(MarkKind.GHOST, es[0], others[0], point)
            board.ink(MarkKind.DASHED, es[n], fixed, passing=True)
            board.ink(MarkKind.DASHED, others[n], fixed, passing=True)
        copies = [((es[n], others[n], fixed), " as ", (es[0], others[0], point)) for n, point in enumerate(inverted, 1)]
        board.say(
            "Hold the coupler in its first position, and see where {fixed} goes: copy the triangle {copies}.",
            fixed=fixed,
            copies=series(copies),
        )
    with board.step_in(designer.diagram):
        link, bit = ("crank", 1) if name == "B1" else ("rocker", 0)
        return designer.centre([fixed, *inverted], name, (link, fixed), bit)


def _finish(
    designer: Designer, pins: Sequence[Move[Point]], es: Sequence[Move[Point]], lines: Sequence[Move[Line]]
) -> Design:
    a, b, c, d = pins
    with designer.board.step_in(designer.diagram, LINKS):
        draw_linkage(designer, a, b, c, d, es[0])
    return Design(
        a, d, None, _carried(designer, b, lines), _carried(designer, c, lines), CouplerPoints(b, c, es[0]), es
    )


def generate_path(designer: Designer) -> Design:
    board, inputs, (es, _) = designer.board, designer.task.inputs, mark_path(designer)
    with board.step_in(designer.diagram):
        a, d = _chosen(designer, "A"), _chosen(designer, "D")
    others = range(1, len(es))
    if inputs:
        with board.step_in(designer.diagram):
            inverted = [designer.rotated(a, es[n], inputs[0] - inputs[n], f"E{n + 1}'") for n in others]
            swings = [(es[n], " by ", designer.turn(inputs[0] - inputs[n]), " to ", inverted[n - 1]) for n in others]
            board.say(
                "Hold the input link still, so that all else turns back about {a}. Swing {swings}.",
                a=a,
                swings=series(swings),
            )
        with board.step_in(designer.diagram):
            b = designer.centre([es[0], *inverted], "B1", ("crank", a), 1)
    with board.step_in(designer.diagram, ["crank"]):
        if inputs:
            bs = [b, *(designer.rotated(a, b, inputs[n] - inputs[0], f"B{n + 1}", owner="crank") for n in others)]
            board.say("Turn the crank on to {pins}.", pins=series(bs[1:]))
        else:
            bs = _untimed(designer, a, b := _chosen(designer, "B"), es)
        board.ink(MarkKind.GHOST, a, b, owner="crank")
        for pin, point in zip(bs, es, strict=True):
            board.ink(MarkKind.GHOST, pin, point, owner="coupler")
    return _finish(designer, (a, b, _moving_pin(designer, d, es, bs, "C1"), d), es, _lines(designer, es, bs))


def _untimed(designer: Designer, a: Move[Point], b: Move[Point], es: Sequence[Move[Point]]) -> list[Move[Point]]:
    """The crank pin stays on its own side of the line from its pivot to the point."""
    board = designer.board
    with board.aside():
        side = sign_of(designer, board.measure(a, b, along=board.perpendicular(board.rule(a, es[0]), a)))
        crank, arm = board.measure(a, b), board.measure(b, es[0])
    why = "the crank and the coupler cannot reach that point. Choose A or B afresh."
    bs = [
        designer.meet(board.circle(a, crank), board.circle(point, arm), f"B{n}", why, side)
        for n, point in enumerate(es[1:], 2)
    ]
    for pin in bs:
        board.ink(MarkKind.GHOST, a, pin, owner="crank")
    board.say(
        "The lengths {crank} and {arm} never change, so arcs about {a} and about each point cross at {pins}.",
        crank=(a, b),
        arm=(b, es[0]),
        a=a,
        pins=series(bs),
    )
    return [b, *bs]


def _poles(designer: Designer, es: Sequence[Move[Point]], fs: Sequence[Move[Point]]) -> None:
    """The body could go from one position to another by turning about a pole."""
    board, task, found = designer.board, designer.task, designer.results.setdefault("poles", {})
    with board.step_in(designer.diagram):
        said: list[object] = []
        board.ink(MarkKind.FOCUS, es[0], fs[0], passing=True)
        for first, second in combinations(range(len(es)), 2):
            name, turn = f"P{first + 1}{second + 1}", math.remainder(task.angles[second] - task.angles[first], math.tau)
            found[name] = None
            if (pole := _pole(designer, (es[first], es[second]), (fs[first], fs[second]), turn)) is None:
                said.append((Name(name), " is at infinity, as the body does not turn"))
                continue
            found[name] = coordinates(designer, pole, name)
            near = math.dist(pole.value, es[first].value) < _FAR[task.by] * designer.size
            said.append((Name(name), f" is at {designer.place(pole)}" + ("" if near else ", off the paper")))
            for ends in ((es[first], es[second]), (fs[first], fs[second])) if near else ():
                with board.aside():
                    middle = board.divide(*ends, 0.5)
                board.ink(MarkKind.DASHED, *ends, passing=True)
                board.ink(MarkKind.RAY, middle, pole, passing=True)
            if near:
                board.same(pole, name)
        board.say(
            "For two positions, the midnormals of the moves of any two points cross at the pole, about which the "
            "body could simply turn: {poles}.",
            poles=series(said),
        )


def _pole(
    designer: Designer, es: tuple[Move[Point], Move[Point]], fs: tuple[Move[Point], Move[Point]], turn: float
) -> Move[Point] | None:
    """Half the turn, laid off from a chord's end, serves where the two midnormals would be one line."""
    board = designer.board
    start, end = max(es, fs, key=lambda ends: math.dist(ends[0].value, ends[1].value))
    with board.aside():
        try:
            return board.meet(board.bisect(start, end), board.turn(board.rule(start, end), (math.pi - turn) / 2))
        except NoCrossingError:
            return None


def generate_motion(designer: Designer) -> Design:
    """Each side has its fixed pivot found from a moving pin, or else its moving pin from a fixed pivot that is
    given."""
    board, task, (es, fs) = designer.board, designer.task, mark_path(designer)
    if designer.chosen is not None:
        _poles(designer, es, fs)
    lines, pins = _lines(designer, es, fs), {}
    for fixed, moving, own in (("A", "B", es), ("D", "C", fs)):
        if f"{fixed}x" in task.choices:
            with board.step_in(designer.diagram):
                pins[fixed] = _chosen(designer, fixed)
            pins[moving] = _moving_pin(designer, pins[fixed], es, fs, f"{moving}1")
            continue
        with board.step_in(designer.diagram):
            if task.reach and f"{moving}x" not in task.choices and not designer.free_pins:
                designer.assumed[moving] = own[0].value
                places = [board.same(own[0], f"{moving}1"), *own[1:]]
                board.say("Take the moving pin {pin} at {point}.", pin=places[0], point=own[0])
            else:
                places = [_chosen(designer, moving)]
                places += [
                    board.carry(places[0], lines[0], line, f"{moving}{n}") for n, line in enumerate(lines[1:], 2)
                ]
                for corners in zip(es, fs, places, strict=True):
                    board.ink(MarkKind.GHOST, *corners, owner="body")
                board.say("Carry it with the body to {pins}.", pins=series(places[1:]))
        with board.step_in(designer.diagram):
            link, bit = ("crank", 1) if fixed == "A" else ("rocker", 0)
            pins[fixed], pins[moving] = (
                pivot(designer, designer.centre(places, fixed, (link, places[0]), bit)),
                places[0],
            )
    return _finish(designer, [pins[name] for name in "ABCD"], es, lines)
