"""Path and motion generation on the drawing board. A pin is the centre of the places that its link's other end
takes."""

import math
from collections.abc import Sequence
from itertools import combinations

from polygon.kernel import Line, Move
from polygon.kernel.instruments import NoCrossingError
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, ScaleOf, series
from polygon.methods.synthesis.designer import LINKS, Design, Designer, Spot
from polygon.methods.synthesis.function_generation import coordinates, join_up, pivot

# Where fixed pivots and moving pins are looked for, about the middle of the path and in units of its size.
_ROOM = {
    "A": (-2 - 2.2j, 0.6 + 0.3j),
    "D": (-0.6 - 2.2j, 2 + 0.3j),
    "B": (-1.6 - 1.6j, 1 + 1j),
    "C": (-1 - 1.6j, 1.6 + 1j),
}
# A pole that is more than this many times the path's size away is not drawn.
_FAR = {"poles": 3.0, "inversion": 1.3}


def mark_path(desk: Designer) -> tuple[list[Spot], list[Spot]]:
    """The points to pass through, and for a body the other end of its line."""
    board, task = desk.board, desk.task
    with board.step_in(desk.diagram):
        es = [board.point(place.real, place.imag, f"E{n}") for n, place in enumerate(task.path, 1)]
        fs = []
        for n, (point, angle) in enumerate(zip(es, task.angles, strict=False), 1):
            with board.aside():
                line = board.ray(point, angle)
            fs.append(
                board.lay_off(
                    line, task.reach or 0.4 * desk.size, f"F{n}" if desk.diagram is not desk.linkage else None
                )
            )
            board.ink(MarkKind.JOIN, point, fs[-1], owner="body")
        what = (
            "the body's line " + "EF " * (desk.diagram is not desk.linkage) + "in each position, from {es}"
            if fs
            else "the points {es}"
        )
        board.say("To the scale {scale}, mark " + what + ".", scale=ScaleOf(desk.diagram.name), es=series(es))
    board.stated = 1
    return es, fs


def _chosen(desk: Designer, key: str) -> Spot:
    point = desk.choose_point(key, key if key in "AD" else f"{key}1", *_ROOM[key])
    desk.board.say(
        "Take the {what} {point} at {place}.",
        what="fixed pivot" if key in "AD" else "moving pin",
        point=point,
        place=desk.place(point),
    )
    return pivot(desk, point) if key in "AD" else point


def _lines(desk: Designer, starts: Sequence[Spot], ends: Sequence[Spot]) -> list[Move[Line]]:
    with desk.board.aside():
        return [desk.board.rule(start, end) for start, end in zip(starts, ends, strict=True)]


def _carried(desk: Designer, point: Spot, lines: Sequence[Move[Line]]) -> list[Spot]:
    """Where a point of the coupler goes in each position."""
    with desk.board.aside():
        return [desk.board.carry(point, lines[0], line) for line in lines]


def _moving_pin(desk: Designer, fixed: Spot, es: Sequence[Spot], others: Sequence[Spot], name: str) -> Spot:
    """Invert on the coupler, which two of its points stand for."""
    board, lines = desk.board, _lines(desk, es, others)
    with board.step_in(desk.diagram):
        seen = [board.carry(fixed, lines[n], lines[0], f"{fixed.name}{n + 1}'") for n in range(1, len(es))]
        for n, point in enumerate(seen, 1):
            board.ink(MarkKind.GHOST, es[0], others[0], point)
            board.ink(MarkKind.DASHED, es[n], fixed, passing=True)
            board.ink(MarkKind.DASHED, others[n], fixed, passing=True)
        copies = [((es[n], others[n], fixed), " as ", (es[0], others[0], point)) for n, point in enumerate(seen, 1)]
        board.say(
            "Hold the coupler in its first position, and see where {fixed} goes: copy the triangle {copies}.",
            fixed=fixed,
            copies=series(copies),
        )
    with board.step_in(desk.diagram):
        return desk.centre([fixed, *seen], name, ("crank" if name == "B1" else "rocker", fixed), int(name == "B1"))


def _finish(desk: Designer, pins: Sequence[Spot], es: Sequence[Spot], lines: Sequence[Move[Line]]) -> Design:
    a, b, c, d = pins
    with desk.board.step_in(desk.diagram, LINKS):
        join_up(desk, a, b, c, d, es[0])
    return Design(a, d, None, _carried(desk, b, lines), _carried(desk, c, lines), (b, c, es[0]), es)


def through_path(desk: Designer) -> Design:
    board, inputs, (es, _) = desk.board, desk.task.inputs, mark_path(desk)
    with board.step_in(desk.diagram):
        a, d = _chosen(desk, "A"), _chosen(desk, "D")
    others = range(1, len(es))
    if inputs:
        with board.step_in(desk.diagram):
            seen = [desk.rotated(a, es[n], inputs[0] - inputs[n], f"E{n + 1}'") for n in others]
            swings = [(es[n], " by ", desk.turn(inputs[0] - inputs[n]), " to ", seen[n - 1]) for n in others]
            board.say(
                "Hold the input link still, so that all else turns back about {a}. Swing {swings}.",
                a=a,
                swings=series(swings),
            )
        with board.step_in(desk.diagram):
            b = desk.centre([es[0], *seen], "B1", ("crank", a), 1)
    with board.step_in(desk.diagram, ["crank"]):
        if inputs:
            bs = [b, *(desk.rotated(a, b, inputs[n] - inputs[0], f"B{n + 1}", owner="crank") for n in others)]
            board.say("Turn the crank on to {pins}.", pins=series(bs[1:]))
        else:
            bs = _untimed(desk, a, b := _chosen(desk, "B"), es)
        board.ink(MarkKind.GHOST, a, b, owner="crank")
        for pin, point in zip(bs, es, strict=True):
            board.ink(MarkKind.GHOST, pin, point, owner="coupler")
    return _finish(desk, (a, b, _moving_pin(desk, d, es, bs, "C1"), d), es, _lines(desk, es, bs))


def _untimed(desk: Designer, a: Spot, b: Spot, es: Sequence[Spot]) -> list[Spot]:
    """The crank pin stays on its own side of the line from its pivot to the point."""
    board = desk.board
    with board.aside():
        side = sign_of(desk, board.measure(a, b, along=board.perpendicular(board.rule(a, es[0]), a)))
        crank, arm = board.measure(a, b), board.measure(b, es[0])
    why = "the crank and the coupler cannot reach that point. Choose A or B afresh."
    bs = [
        desk.meet(board.circle(a, crank), board.circle(point, arm), f"B{n}", why, side)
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


def sign_of(desk: Designer, number: Move[float]) -> Move[float]:
    """+1 or −1, with zero counted as positive."""
    return desk.board.calculate(lambda x: (x + 1e-200) / abs(x + 1e-200), number)


def _poles(desk: Designer, es: Sequence[Spot], fs: Sequence[Spot]) -> None:
    """The body could go from one position to another by turning about a pole."""
    board, task, found = desk.board, desk.task, desk.results.setdefault("poles", {})
    with board.step_in(desk.diagram):
        said: list[object] = []
        board.ink(MarkKind.FOCUS, es[0], fs[0], passing=True)
        for first, second in combinations(range(len(es)), 2):
            name, turn = f"P{first + 1}{second + 1}", math.remainder(task.angles[second] - task.angles[first], math.tau)
            found[name] = None
            if (pole := _pole(desk, (es[first], es[second]), (fs[first], fs[second]), turn)) is None:
                said.append((Name(name), " is at infinity, as the body does not turn"))
                continue
            found[name] = coordinates(desk, pole, name)
            near = math.dist(pole.value, es[first].value) < _FAR[task.by] * desk.size
            said.append((Name(name), f" is at {desk.place(pole)}" + ", off the paper" * (not near)))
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


def _pole(desk: Designer, es: tuple[Spot, Spot], fs: tuple[Spot, Spot], turn: float) -> Spot | None:
    """Half the turn, laid off from a chord's end, serves where the two midnormals would be one line."""
    board = desk.board
    start, end = max(es, fs, key=lambda ends: math.dist(ends[0].value, ends[1].value))
    with board.aside():
        try:
            return board.meet(board.bisect(start, end), board.turn(board.rule(start, end), (math.pi - turn) / 2))
        except NoCrossingError:
            return None


def guiding_body(desk: Designer) -> Design:
    """Each side has its fixed pivot found from a moving pin, or else its moving pin from a fixed pivot that is
    given."""
    board, task, (es, fs) = desk.board, desk.task, mark_path(desk)
    if desk.chosen is not None:
        _poles(desk, es, fs)
    lines, pins = _lines(desk, es, fs), {}
    for fixed, moving, own in (("A", "B", es), ("D", "C", fs)):
        if f"{fixed}x" in task.choices:
            with board.step_in(desk.diagram):
                pins[fixed] = _chosen(desk, fixed)
            pins[moving] = _moving_pin(desk, pins[fixed], es, fs, f"{moving}1")
            continue
        with board.step_in(desk.diagram):
            if task.reach and f"{moving}x" not in task.choices and not desk.freely:
                desk.assumed[moving] = own[0].value
                places = [board.same(own[0], f"{moving}1"), *own[1:]]
                board.say("Take the moving pin {pin} at {point}.", pin=places[0], point=own[0])
            else:
                places = [_chosen(desk, moving)]
                places += [
                    board.carry(places[0], lines[0], line, f"{moving}{n}") for n, line in enumerate(lines[1:], 2)
                ]
                for corners in zip(es, fs, places, strict=True):
                    board.ink(MarkKind.GHOST, *corners, owner="body")
                board.say("Carry it with the body to {pins}.", pins=series(places[1:]))
        with board.step_in(desk.diagram):
            link = "crank" if fixed == "A" else "rocker", places[0]
            pins[fixed], pins[moving] = pivot(desk, desk.centre(places, fixed, link, int(fixed == "A"))), places[0]
    return _finish(desk, [pins[name] for name in "ABCD"], es, lines)
