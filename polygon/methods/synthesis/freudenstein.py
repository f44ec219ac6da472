"""Function generation by Freudenstein's equation, and its like for a slider-crank."""

import math

from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Table
from polygon.kernel.words import Name, Symbol, figures, series
from polygon.methods.synthesis.designer import CouplerPoints, Design, Designer
from polygon.methods.synthesis.equations import check_lengths, cramer, five_figures, how_solved
from polygon.methods.synthesis.fixed_link import FixedLink
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import DEGREES


def by_freudenstein(designer: Designer) -> Design:
    frame, board, task, (a, b, c, d, e, s) = FixedLink(designer), designer.board, designer.task, map(Name, "abcdes")
    ks, theta, phi, count = [Symbol("k", str(n)) for n in (1, 2, 3)], Name("θ"), Name("φ"), len(task.inputs)
    cosines, ones = [board.cosine(one) for one in task.inputs], [board.given(1.0)] * count
    with board.step_in(designer.diagram) as step:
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
            places = [one / designer.unit.size for one in task.outputs]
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
            names = "θ (°)", f"s ({designer.unit.symbol})", "s cos θ", "sin θ", "s²"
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
        sizes = DEGREES.size, (DEGREES if frame.d else designer.unit).size
        rows = [
            (
                str(n + 1),
                *(
                    figures(round(own[n] / size, 9), 5, pad=False)
                    for own, size in zip((task.inputs, task.outputs), sizes, strict=True)
                ),
                *(five_figures(own[n]) for own in (*columns[:2], right)),
            )
            for n in range(count)
        ]
        step.table = Table("The terms of the equation", ("Position", *names), tuple(rows))
    with board.step_in(designer.diagram):
        k = cramer(designer, columns, right)
        for symbol, own in zip(ks, k, strict=True):
            designer.answer(symbol, own, NUMBER, "Working", signed=True)
        board.say(
            "{how} {found}.",
            how=how_solved(count),
            found=series([(symbol, " = ", five_figures(own)) for symbol, own in zip(ks, k, strict=True)]),
        )
        designer.results["coefficients"] = k
    with board.step_in(designer.diagram):
        if frame.d:
            ground = board.measure(frame.a, frame.d)
            crank, rocker = board.quotient(ground, k[0]), board.calculate(lambda x: -x, board.quotient(ground, k[1]))
            coupler = board.root(
                board.calculate(lambda a, c, d, k: a * a + c * c + d * d - 2 * a * c * k, crank, rocker, ground, k[2])
            )
            text = "Now {k1} = {d}/{a}, {k2} = −{d}/{c} and {k3} = ({a}² − {b}² + {c}² + {d}²)/2{a}{c}."
            signed, third = {"crank": crank, "rocker": rocker}, (c, rocker)
        else:
            size = designer.unit.size
            crank, offset = (
                board.calculate(lambda k: size * k / 2, k[0]),
                board.calculate(lambda e: size * e, board.quotient(k[1], k[0])),
            )
            coupler = board.root(board.calculate(lambda k, a, e: size * size * k + a * a + e * e, k[2], crank, offset))
            text = "Now {k1} = 2{a}, {k2} = 2{a}{e} and {k3} = {b}² − {a}² − {e}²."
            signed, third = {"crank": crank}, (e, offset)
        check_lengths(designer, [*signed.items(), ("coupler", coupler)])
        board.say(
            text + " So {lengths}.",
            lengths=series([(name, " = ", designer.length(own)) for name, own in ((a, crank), (b, coupler), third)]),
            **fields,
        )
    with board.aside():
        bs = [board.lay_off(board.ray(frame.a, one), crank) for one in task.inputs]
        cs = [
            board.lay_off(board.ray(frame.d, one), rocker) if frame.d else board.point(one, offset)
            for one in task.outputs
        ]
        guide = None if frame.d else board.ray(cs[0], 0)
        return Design(frame.a, frame.d, guide, bs, cs, CouplerPoints(frame.a, board.point(coupler, 0)), signed=signed)
