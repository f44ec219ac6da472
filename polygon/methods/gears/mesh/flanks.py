"""The teeth of a pair of gears, drawn in mesh."""

import math

from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Curve
from polygon.methods.gears.mesh.drawing import MeshDrawing
from polygon.methods.gears.mesh.teeth import teeth


def flanks(drawing: MeshDrawing) -> None:
    board, action, addenda = drawing.board, drawing.action, [one.value for one in drawing.addenda]
    with board.aside():
        first, last = (board.measure(drawing.p, end, along=drawing.line).value for end in drawing.ends)
    near = 3 + math.ceil(drawing.results["contact_ratio"].value)
    with board.step_in(drawing.enlarged, drawing.names):
        for gear, name in enumerate(drawing.names):
            own = teeth(action, gear, addenda, first, near)
            board.ink(MarkKind.AREA, drawing.p, label=Curve((own.edge + own.back,), None), owner=name)
            board.ink(MarkKind.TRACE, drawing.p, label=Curve((own.edge,), None), owner=name)
            board.ink(
                MarkKind.LOST, drawing.p, label=Curve((teeth(action, gear, addenda, last, 1).flank,), None), owner=name
            )
            if own.pointed:
                drawing.notes.append(f"The {name}'s teeth come to a point before they reach their addendum.")
        board.say(
            "Unwind each flank from its base circle. One pair is shown as it meets at {k}, and dashed as it "
            "parts at {l}.",
            k=drawing.ends[0],
            l=drawing.ends[1],
        )
    with board.step_in(drawing.whole, drawing.names):
        for gear, name in enumerate(drawing.names):
            own = teeth(action, gear, addenda, first)
            runs = (own.edge, own.back[::-1]) if gear and action.internal else (own.edge + own.back + own.edge[:1],)
            board.ink(MarkKind.TEETH, action.pitch, label=Curve(runs, None), owner=name)
        board.say("Repeat the teeth at every circular pitch.")
