"""Path and motion generation by calculation, one dyad at a time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Move, Point
from polygon.kernel.words import Name, series
from polygon.methods.synthesis.designer import CouplerPoints, Design, Designer
from polygon.methods.synthesis.equations import Row, check_lengths, cramer, five_figures, how_solved
from polygon.methods.synthesis.motion_generation import mark_path
from polygon.methods.synthesis.moves import pivot
from polygon.problem.text.units import DEGREES


class _SynthesisedDyad(NamedTuple):
    """A fixed pivot, the signed length of the link whose angles are known, and the other link's length."""

    pivot: Move[Point]
    known: Move[float]
    other: Move[float]


def _dyad(
    designer: Designer, es: Sequence[Move[Point]], angles: Row, names: Sequence[str], bit: int
) -> _SynthesisedDyad:
    """`names` are of the pivot, the choice of its bearing, and the letters for its distance and for the two links."""
    board, unit, (name, key, *letters) = designer.board, designer.unit, names
    bearing = designer.choose(key, 0, math.radians(175), DEGREES)
    with board.aside():
        origin = board.point(0, 0)
        line = board.ray(origin, bearing)
        projections = [
            [
                board.measure(origin, point, along=board.ray(origin, angle))
                for point, angle in zip(es, angles, strict=True)
            ],
            [board.measure(origin, point, along=line) for point in es],
        ]
        squares = [board.calculate(lambda r: r * r, board.measure(origin, point)) for point in es]
    columns = [
        *([board.calculate(lambda x: 2 * x, one) for one in own] for own in projections),
        [board.given(1.0)] * len(es),
    ]
    crossed = [
        board.calculate(lambda x: 2 * x, board.cosine(board.calculate(lambda t, g: t - g, angle, bearing)))
        for angle in angles
    ]
    plain, factors = cramer(designer, columns, squares), cramer(designer, columns, crossed)
    square = board.calculate(lambda a, b: a * b, *factors[:2])
    middle = board.calculate(lambda la, lg, ma, mg: la * mg + lg * ma - 1, *plain[:2], *factors[:2])
    root = board.root(board.calculate(lambda a, b, la, lg: b * b - 4 * a * la * lg, square, middle, *plain[:2]))
    if designer.chosen is not None and math.isnan(root.value):
        raise MechanismError(
            f"no dyad has its pivot {name} on that bearing: the quadratic has no real root. Choose another {key}."
        )
    own, other = (
        board.quotient(
            board.calculate(lambda b, r, side, way=way: (-b - way * side * r) / 2, middle, root, designer.side(bit)),
            square,
        )
        for way in (1, -1)
    )
    known, far, rest = (
        board.calculate(lambda one, factor, by: one + by * factor, *both, own)
        for both in zip(plain, factors, strict=True)
    )
    length = board.root(board.calculate(lambda k, a, g: k + a * a + g * g, rest, known, far))
    check_lengths(designer, [(f"dyad at {name}", known), (f"dyad at {name}", length)])
    g, a, e = map(Name, letters)
    fields = {
        "g": g,
        "a": a,
        "e": e,
        "t": Name("t"),
        "r": Name("r"),
        "alpha": Name("α"),
        "k": Name("k"),
        "lam": Name("λ"),
        "gamma": Name({"gamma": "γ", "psi": "ψ"}[key]),
    }
    board.say(
        "Take the pivot {pivot} at {g} from the origin, on the bearing {gamma} = {bearing}. The link {a} has the "
        "known angles {t}, and with {e} it must reach each point ({r}, {alpha}): "
        "2{a}{r} cos({t} − {alpha}) + 2{g}{r} cos({alpha} − {gamma}) + {k} = {r}² + 2{lam} cos({t} − {gamma}), "
        "where {k} = {e}² − {a}² − {g}² and {lam} = {a}{g}.",
        pivot=Name(name),
        bearing=designer.turn(bearing.value),
        **fields,
    )
    sums = [
        (
            letter,
            " = ",
            five_figures(one, unit.size**power),
            " + " if factor.value >= 0 else " − ",
            five_figures(factor, unit.size ** (power - 2)).lstrip("−"),
            " ",
            fields["lam"],
        )
        for letter, one, factor, power in zip((a, g, fields["k"]), plain, factors, (1, 1, 2), strict=True)
    ]
    board.say("{how} {sums}.", how=how_solved(len(es)), sums=series(sums))
    found = series([(letter, " = ", designer.length(move)) for letter, move in ((a, known), (g, far), (e, length))])
    board.say(
        "Then {lam} = {a}{g} is a quadratic. Its root {own} gives {found}; the other root is {other}.",
        own=five_figures(own, unit.size**2),
        other=five_figures(other, unit.size**2),
        found=found,
        **fields,
    )
    return _SynthesisedDyad(pivot(designer, board.lay_off(line, far, name)), known, length)


def by_dyads(designer: Designer) -> Design:
    board, task, (es, _) = designer.board, designer.task, mark_path(designer)
    angles = [board.given(one) for one in task.inputs or task.angles]

    def behind(own: Row, length: Move[float]) -> list[Move[Point]]:
        back = board.calculate(lambda x: -x, length)
        return [board.lay_off(board.ray(point, angle), back) for point, angle in zip(es, own, strict=True)]

    with board.step_in(designer.diagram):
        board.say("In the first dyad, the angles of the {link} are known.", link="crank" if task.inputs else "coupler")
        first = _dyad(designer, es, angles, ("A", "gamma", "g", *("ae" if task.inputs else "ea")), 0)
    with board.aside():
        if task.inputs:
            bs, arm = [board.lay_off(board.ray(first.pivot, angle), first.known) for angle in angles], first.other
            angles = [board.measure_angle(board.rule(pin, point)) for pin, point in zip(bs, es, strict=True)]
        else:
            arm = first.known
            bs = [board.lay_off(board.rule(first.pivot, pin), first.other) for pin in behind(angles, arm)]
    with board.step_in(designer.diagram):
        start = designer.choose("delta", 0, math.radians(175), DEGREES)
        turned = [
            board.calculate(lambda own, first, start: start + own - first, angle, angles[0], start) for angle in angles
        ]
        text = (
            "In the second, the coupler's side {side} starts at {delta} = {start}, and turns as the side {other} does."
        )
        board.say(text, side=Name("CE"), other=Name("BE"), delta=Name("δ"), start=designer.turn(start.value))
        second = _dyad(designer, es, turned, ("D", "psi", "h", "f", "c"), 1)
    with board.aside():
        pins = behind(turned, second.known)
        cs = [board.lay_off(board.rule(second.pivot, pin), second.other) for pin in pins]
        coupler = CouplerPoints(behind(angles, arm)[0], pins[0], es[0])
    signed = {"crank": first.known} if task.inputs else {}
    return Design(first.pivot, second.pivot, None, bs, cs, coupler, es, signed)
