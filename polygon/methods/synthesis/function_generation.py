"""Function generation on the drawing board: by relative poles, by inversion, and by point-position reduction.

Only the turns between positions are kept. Where the input starts is part of the answer.
"""

from itertools import combinations

from polygon.kernel import Line, Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import series
from polygon.methods.synthesis.designer import Design, Designer
from polygon.methods.synthesis.fixed_link import FixedLink

PAIRS = list(combinations(range(4), 2))


def by_inversion(designer: Designer) -> Design:
    frame, board = FixedLink(designer), designer.board
    others = range(1, len(frame.turns))
    with board.step_in(designer.diagram, ["rocker"]):
        c = frame.output_pin()
        cs = [frame.moved(c, frame.moves[n], f"C{n + 1}", link=True) for n in others]
        board.say(
            "Move it on to {places}.",
            places=series([(pin, " by ", frame.words(by)) for pin, by in zip(cs, frame.moves[1:], strict=True)]),
        )
    with board.step_in(designer.diagram):
        inverted = [
            designer.rotated(frame.a, pin, -frame.turns[n], f"C{n + 1}'") for n, pin in zip(others, cs, strict=True)
        ]
        swings = [
            (pin, " by ", designer.turn(-turn), " to ", own)
            for pin, turn, own in zip(cs, frame.turns[1:], inverted, strict=True)
        ]
        board.say(
            "Hold the input link still, so that all else turns back about {a}. Swing {swings}.",
            a=frame.a,
            swings=series(swings),
        )
    with board.step_in(designer.diagram):
        board.say("The coupler keeps its length.")
        b = designer.centre([c, *inverted], "B1", ("crank", frame.a), 0)
    return frame.design(b, c)


def by_poles(designer: Designer) -> Design:
    frame, board = FixedLink(designer), designer.board
    poles = []
    for other in range(1, len(frame.turns)):
        with board.step_in(designer.diagram):
            poles.append(frame.relative_pole(0, other, f"R1{other + 1}"))
    with board.step_in(designer.diagram, ["rocker"]):
        c = frame.output_pin()
    with board.step_in(designer.diagram):
        angles = [
            ((move if frame.d else 0) - turn) / 2 for turn, move in zip(frame.turns[1:], frame.moves[1:], strict=True)
        ]
        arms: list[Move[Line]] = [
            board.turn(board.rule(pole, c), angle) for pole, angle in zip(poles, angles, strict=True)
        ]
        text = (
            "At a relative pole, the coupler subtends the same angle as the fixed link. So join each to {c}, and turn "
            "that line {turns}."
        )
        board.say(
            text,
            c=c,
            turns=series([(designer.turn(angle), " about ", pole) for angle, pole in zip(angles, poles, strict=True)]),
        )
        if len(arms) == 2:
            b = designer.meet(
                arms[0],
                arms[1],
                "B1",
                "the lines from the two poles are parallel. Choose another place for the output's pin.",
            )
            board.say("The lines cross at {b}.", b=b)
        else:
            b = designer.along(arms[0], "B1", ("crank", frame.a), 0)
    return frame.design(b, c)


def by_reduction(designer: Designer) -> Design:
    """A crank pin at a relative pole has one place, seen from the output, in two positions. That leaves three."""
    frame, board, (first, second) = FixedLink(designer), designer.board, PAIRS[designer.solution]
    with board.step_in(designer.diagram):
        pole = frame.relative_pole(first, second, f"B{first + 1}")
        board.say("Put the crank pin {b} there, so that two of the four positions will count as one.", b=pole)
    with board.step_in(designer.diagram, ["crank"]):
        board.ink(MarkKind.GHOST, frame.a, pole, owner="crank")
        bs = [
            pole
            if n == first
            else designer.rotated(frame.a, pole, turn - frame.turns[first], f"B{n + 1}", owner="crank")
            for n, turn in enumerate(frame.turns)
        ]
        board.say("Turn the crank to its other positions, {pins}.", pins=series([pin for pin in bs if pin is not pole]))
    with board.step_in(designer.diagram):
        inverted = [bs[0], *(frame.moved(bs[n], -frame.moves[n], f"B{n + 1}'") for n in (1, 2, 3))]
        swings = [(bs[n], " by ", frame.words(-frame.moves[n]), " to ", inverted[n]) for n in (1, 2, 3)]
        board.say(
            "Hold the output still, and take each back by the output's own move: {swings}. {one} falls on {other}.",
            swings=series(swings),
            one=inverted[second],
            other=inverted[first],
        )
    with board.step_in(designer.diagram):
        c = designer.centre([pin for n, pin in enumerate(inverted) if n != second], "C1", ("rocker", frame.a), 0)
    return frame.design(bs[0], c)
