"""Synthesis by calculation: Freudenstein's equation and the dyad's, exactly or by least squares."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Board, Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Table
from polygon.kernel.words import Name, Symbol, figures, series
from polygon.methods.synthesis.designer import Design, Designer, Spot
from polygon.methods.synthesis.function_generation import FixedLink, pivot
from polygon.methods.synthesis.motion_generation import mark_path
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import DEGREES

Row = Sequence[Move[float]]
# Of the most that a determinant could be: below this, three equations say no more than two.
_SINGULAR = 1e-13


def _determinant(*m: Any) -> Any:
    return m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6])


def _dot(board: Board, first: Row, second: Row) -> Move[float]:
    count = len(first)
    return board.calculate(
        lambda *both: sum(a * b for a, b in zip(both[:count], both[count:], strict=True)), *first, *second
    )


def _cramer(desk: Designer, columns: Sequence[Row], right: Row) -> list[Move[float]]:
    """Three unknowns. More than three equations are first made three, by least squares."""
    board = desk.board
    if len(right) > 3:
        columns, right = (
            [[_dot(board, one, other) for other in columns] for one in columns],
            [_dot(board, one, right) for one in columns],
        )
    whole = board.calculate(_determinant, *(cell for column in columns for cell in column))
    if desk.chosen is not None and abs(whole.value) <= _SINGULAR * math.prod(
        math.hypot(*(cell.value for cell in column)) for column in columns
    ):
        raise MechanismError(
            "the equations of these positions are not independent, so they fix no one linkage. Change a position, "
            "or solve by inversion."
        )
    swapped = ([right if index == which else column for index, column in enumerate(columns)] for which in range(3))
    return [
        board.quotient(board.calculate(_determinant, *(cell for column in own for cell in column)), whole)
        for own in swapped
    ]


def _how(count: int) -> str:
    if count == 3:
        return "By Cramer's rule"
    return (
        f"No linkage meets all {count}. Least squares makes the sum of the squared errors least: multiply each "
        "equation by the factor of one unknown, and add them up. Those three sums give"
    )


def _number(move: Move[float], size: float = 1.0) -> str:
    return figures(round(move.value / size, 12), 5) if math.isfinite(move.value) else ""


def _check(desk: Designer, lengths: Sequence[tuple[str, Move[float]]]) -> None:
    for name, length in lengths if desk.chosen is not None else ():
        if not 1e-6 < abs(length.value) / desk.size < 1e6:
            what = (
                "no real length"
                if math.isnan(length.value)
                else "no length"
                if abs(length.value) < desk.size
                else "an endless length"
            )
            raise MechanismError(
                f"these positions give the {name} {what}. Change a position, or where the input or the output starts."
            )


def by_freudenstein(desk: Designer) -> Design:
    frame, board, task, (a, b, c, d, e, s) = FixedLink(desk), desk.board, desk.task, map(Name, "abcdes")
    ks, theta, phi, count = [Symbol("k", str(n)) for n in (1, 2, 3)], Name("θ"), Name("φ"), len(task.inputs)
    cosines, ones = [board.cosine(one) for one in task.inputs], [board.given(1.0)] * count
    with board.step_in(desk.diagram) as step:
        board.ink(MarkKind.FOCUS, frame.a, frame.d or frame.a, passing=True)
        if frame.d:
            columns = [[board.cosine(one) for one in task.outputs], cosines, ones]
            right = [board.cosine(one - other) for one, other in zip(task.inputs, task.outputs, strict=True)]
            text = (
                "With crank {a}, coupler {b}, rocker {c} and fixed link {d}, closing the loop gives Freudenstein's "
                "equation: {k1} cos {phi} + {k2} cos {theta} + {k3} = cos({theta} − {phi})."
            )
            names = "θ (°)", "φ (°)", "cos φ", "cos θ", "cos(θ − φ)"
        else:
            places = [one / desk.unit.size for one in task.outputs]
            columns = [
                [board.calculate(lambda x, y: x * y, *both) for both in zip(places, cosines, strict=True)],
                [board.cosine(one - math.pi / 2) for one in task.inputs],
                ones,
            ]
            right = [board.given(one * one) for one in places]
            text = (
                "With crank {a}, coupler {b}, offset {e} and the slider at {s}, closing the loop gives {k1} {s} cos "
                "{theta} + {k2} sin {theta} + {k3} = {s}²."
            )
            names = "θ (°)", f"s ({desk.unit.symbol})", "s cos θ", "sin θ", "s²"
        fields = {
            "a": a,
            "b": b,
            "c": c,
            "d": d,
            "e": e,
            "s": s,
            "theta": theta,
            "phi": phi,
            **{f"k{n}": k for n, k in enumerate(ks, 1)},
        }
        board.say(text + " Write it for each position.", **fields)
        sizes = DEGREES.size, (DEGREES if frame.d else desk.unit).size
        rows = [
            (
                str(n + 1),
                *(
                    figures(round(own[n] / size, 9), 5, pad=False)
                    for own, size in zip((task.inputs, task.outputs), sizes, strict=True)
                ),
                *(_number(own[n]) for own in (*columns[:2], right)),
            )
            for n in range(count)
        ]
        step.table = Table("The terms of the equation", ("Position", *names), tuple(rows))
    with board.step_in(desk.diagram):
        k = _cramer(desk, columns, right)
        for symbol, own in zip(ks, k, strict=True):
            desk.answer(symbol, own, NUMBER, "Working", signed=True)
        board.say(
            "{how}{comma} {found}.",
            how=_how(count),
            comma="," * (count == 3),
            found=series([(symbol, " = ", _number(own)) for symbol, own in zip(ks, k, strict=True)]),
        )
        desk.results["coefficients"] = k
    with board.step_in(desk.diagram):
        if frame.d:
            ground = board.measure(frame.a, frame.d)
            crank, rocker = board.quotient(ground, k[0]), board.calculate(lambda x: -x, board.quotient(ground, k[1]))
            coupler = board.root(
                board.calculate(lambda a, c, d, k: a * a + c * c + d * d - 2 * a * c * k, crank, rocker, ground, k[2])
            )
            text, third = (
                "Now {k1} = {d}/{a}, {k2} = −{d}/{c} and {k3} = ({a}² − {b}² + {c}² + {d}²)/2{a}{c}.",
                (c, rocker),
            )
        else:
            size = desk.unit.size
            crank, offset = (
                board.calculate(lambda k: size * k / 2, k[0]),
                board.calculate(lambda e: size * e, board.quotient(k[1], k[0])),
            )
            coupler = board.root(board.calculate(lambda k, a, e: size * size * k + a * a + e * e, k[2], crank, offset))
            text, third = "Now {k1} = 2{a}, {k2} = 2{a}{e} and {k3} = {b}² − {a}² − {e}².", (e, offset)
        signed = [("crank", crank), *([("rocker", third[1])] if frame.d else [])]
        _check(desk, [*signed, ("coupler", coupler)])
        board.say(
            text + " So {lengths}.",
            lengths=series([(name, " = ", desk.length(own)) for name, own in ((a, crank), (b, coupler), third)]),
            **fields,
        )
    with board.aside():
        bs = [board.lay_off(board.ray(frame.a, one), crank) for one in task.inputs]
        cs = [
            board.lay_off(board.ray(frame.d, one), third[1]) if frame.d else board.point(one, third[1])
            for one in task.outputs
        ]
        guide = None if frame.d else board.ray(cs[0], 0)
        return Design(frame.a, frame.d, guide, bs, cs, (frame.a, board.point(coupler, 0)), signed=signed)


class _Dyad(NamedTuple):
    """A fixed pivot, the signed length of the link whose angles are known, and the other link's length."""

    pivot: Spot
    known: Move[float]
    other: Move[float]


def _dyad(desk: Designer, es: Sequence[Spot], angles: Row, names: Sequence[str], bit: int) -> _Dyad:
    """`names` are of the pivot, the choice of its bearing, and the letters for its distance and for the two links."""
    board, unit, (name, key, *letters) = desk.board, desk.unit, names
    bearing = desk.choose(key, 0, math.radians(175), DEGREES)
    with board.aside():
        origin = board.point(0, 0)
        line = board.ray(origin, bearing)
        shadows = [
            [
                board.measure(origin, point, along=board.ray(origin, angle))
                for point, angle in zip(es, angles, strict=True)
            ],
            [board.measure(origin, point, along=line) for point in es],
        ]
        squares = [board.calculate(lambda r: r * r, board.measure(origin, point)) for point in es]
    columns = [
        *([board.calculate(lambda x: 2 * x, one) for one in own] for own in shadows),
        [board.given(1.0)] * len(es),
    ]
    crossed = [
        board.calculate(lambda x: 2 * x, board.cosine(board.calculate(lambda t, g: t - g, angle, bearing)))
        for angle in angles
    ]
    plain, factors = _cramer(desk, columns, squares), _cramer(desk, columns, crossed)
    square = board.calculate(lambda a, b: a * b, *factors[:2])
    middle = board.calculate(lambda la, lg, ma, mg: la * mg + lg * ma - 1, *plain[:2], *factors[:2])
    root = board.root(board.calculate(lambda a, b, la, lg: b * b - 4 * a * la * lg, square, middle, *plain[:2]))
    if desk.chosen is not None and math.isnan(root.value):
        raise MechanismError(
            f"no dyad has its pivot {name} on that bearing: the quadratic has no real root. Choose another {key}."
        )
    own, other = (
        board.quotient(
            board.calculate(lambda b, r, side, way=way: (-b - way * side * r) / 2, middle, root, desk.side(bit)),
            square,
        )
        for way in (1, -1)
    )
    known, far, rest = (
        board.calculate(lambda one, factor, by: one + by * factor, *both, own)
        for both in zip(plain, factors, strict=True)
    )
    length = board.root(board.calculate(lambda k, a, g: k + a * a + g * g, rest, known, far))
    _check(desk, [(f"dyad at {name}", known), (f"dyad at {name}", length)])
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
        bearing=desk.turn(bearing.value),
        **fields,
    )
    sums = [
        (
            letter,
            " = ",
            _number(one, unit.size**power),
            " + " if factor.value >= 0 else " − ",
            _number(factor, unit.size ** (power - 2)).lstrip("−"),
            " ",
            fields["lam"],
        )
        for letter, one, factor, power in zip((a, g, fields["k"]), plain, factors, (1, 1, 2), strict=True)
    ]
    board.say("{how}{comma} {sums}.", how=_how(len(es)), comma="," * (len(es) == 3), sums=series(sums))
    found = series([(letter, " = ", desk.length(move)) for letter, move in ((a, known), (g, far), (e, length))])
    board.say(
        "Then {lam} = {a}{g} is a quadratic. Its root {own} gives {found}; the other root is {other}.",
        own=_number(own, unit.size**2),
        other=_number(other, unit.size**2),
        found=found,
        **fields,
    )
    return _Dyad(pivot(desk, board.lay_off(line, far, name)), known, length)


def by_dyads(desk: Designer) -> Design:
    board, task, (es, _) = desk.board, desk.task, mark_path(desk)
    angles = [board.given(one) for one in task.inputs or task.angles]

    def behind(own: Row, length: Move[float]) -> list[Spot]:
        back = board.calculate(lambda x: -x, length)
        return [board.lay_off(board.ray(point, angle), back) for point, angle in zip(es, own, strict=True)]

    with board.step_in(desk.diagram):
        board.say("In the first dyad, the angles of the {link} are known.", link="crank" if task.inputs else "coupler")
        first = _dyad(desk, es, angles, ("A", "gamma", "g", *("ae" if task.inputs else "ea")), 0)
    with board.aside():
        if task.inputs:
            bs, arm = [board.lay_off(board.ray(first.pivot, angle), first.known) for angle in angles], first.other
            angles = [board.measure_angle(board.rule(pin, point)) for pin, point in zip(bs, es, strict=True)]
        else:
            arm = first.known
            bs = [board.lay_off(board.rule(first.pivot, pin), first.other) for pin in behind(angles, arm)]
    with board.step_in(desk.diagram):
        start = desk.choose("delta", 0, math.radians(175), DEGREES)
        turned = [
            board.calculate(lambda own, first, start: start + own - first, angle, angles[0], start) for angle in angles
        ]
        text = (
            "In the second, the coupler's side {side} starts at {delta} = {start}, and turns as the side {other} does."
        )
        board.say(text, side=Name("CE"), other=Name("BE"), delta=Name("δ"), start=desk.turn(start.value))
        second = _dyad(desk, es, turned, ("D", "psi", "h", "f", "c"), 1)
    with board.aside():
        pins = behind(turned, second.known)
        cs = [board.lay_off(board.rule(second.pivot, pin), second.other) for pin in pins]
        body = behind(angles, arm)[0], pins[0], es[0]
    return Design(first.pivot, second.pivot, None, bs, cs, body, es, [("crank", first.known)] * bool(task.inputs))
