"""What limits a pair of gears: the sliding of their teeth, and interference."""

from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import Symbol, figures, series
from polygon.methods.common.result import Result
from polygon.methods.gears.mesh.drawing import MeshDrawing
from polygon.methods.gears.mesh.line_of_action import whole_teeth
from polygon.problem.text.force_units import NUMBER

# With fewer teeth than this between them, a pinion's tips may strike an annulus's outside the path of contact.
_CLOSE = 10


def sliding(drawing: MeshDrawing) -> None:
    board, action, mesh = drawing.board, drawing.action, drawing.mesh
    drawing.results["sliding"] = None
    if not mesh.speed:
        return
    with board.step_in(drawing.enlarged):
        line = mesh.speed if mesh.linear else board.calculate(lambda w, r: w * r, mesh.speed, action.radii[mesh.driver])
        rates = [board.calculate(lambda v, r: v / r, line, radius) for radius in action.radii]
        way = -1 if action.internal else 1
        relative = board.calculate(lambda own, other=0: own + way * other, *rates)
        speeds = [board.calculate(lambda w, far: w * far, relative, path) for path in drawing.paths[:2]]
        found = [
            drawing.answer(Symbol("v", letter), speed, drawing.units.velocity, f"as the teeth {verb}", "Sliding")
            for letter, verb, speed in zip("KL", ("meet", "part"), speeds, strict=True)
        ]
        for letter, speed in (("max", max(speeds, key=lambda one: one.value)), ("P", board.given(0.0))):
            result = Result(speed, drawing.units.velocity, signless=True, leeway=0.02)
            drawing.unlisted.append(
                Answer(
                    "mesh",
                    Symbol("v", letter),
                    drawing.units.velocity.measured(speed.value),
                    topic="Sliding",
                    result=result,
                )
            )
        board.ink(MarkKind.FOCUS, *drawing.ends, passing=True)
        text = (
            "The gears turn on each other about {p} at {sum} rad/s. So the teeth slide at that times the distance "
            "from {p}: {found}, and not at all at {p}."
        )
        working = (" − " if action.internal else " + ").join(figures(rate.value) for rate in rates)
        if len(rates) > 1:
            working += f" = {figures(relative.value)}"
        board.say(text, p=drawing.p, sum=working, found=series(found))
    drawing.results["sliding"] = dict(zip(("approach", "recess"), speeds, strict=True))


def interference(drawing: MeshDrawing) -> None:
    board, action = drawing.board, drawing.action
    interfering = [
        gear for gear, most in action.greatest.items() if drawing.addenda[gear].value > most.value * (1 + 1e-7)
    ]
    least = action.fewest(drawing.addenda)
    with board.step_in(drawing.enlarged):
        board.ink(MarkKind.FOCUS, drawing.p, drawing.feet[0], passing=True)
        board.say(
            "There is no involute inside a base circle, so the contact must not pass {feet}.",
            feet=series([drawing.feet[1 - gear] for gear in sorted(action.limits, reverse=True)]),
        )
        for gear in interfering:
            board.ink(MarkKind.FLAW, drawing.feet[1 - gear], label="interference", owner="fault")
            drawing.notes.append(
                f"The {drawing.names[gear]}'s tips interfere with the {drawing.names[1 - gear]}'s flanks, so the "
                "whole path is not involute contact. Keep its addendum under "
                f"{drawing.unit.measured(action.greatest[gear].value)}, or use more teeth."
            )
        board.answers.append(
            Answer(
                "mesh",
                "interference",
                " and ".join(f"by the {drawing.names[gear]}'s tips" for gear in interfering) or "none",
                topic="Teeth",
            )
        )
        found = [
            drawing.answer(
                Symbol("h", "pg"[gear] + "max"),
                most,
                drawing.unit,
                f"greatest addendum of the {drawing.names[gear]}",
                "Teeth",
            )
            for gear, most in action.greatest.items()
        ]
        board.say(
            "{verdict} Tips that just reach would have the addendum {found}.",
            verdict="It does, so the teeth interfere." if interfering else "It does not.",
            found=series(found),
        )
        fewest = board.given(whole_teeth(least.value))
        found = [
            drawing.answer(
                Symbol("T", "min"),
                fewest,
                NUMBER,
                "teeth on the pinion, to avoid interference",
                "Teeth",
                whole=True,
            )
        ]
        board.say(
            "At one ratio and module, the greatest addendum is in proportion to the teeth. So these addenda need "
            "{least} teeth on the pinion, which rounds up to {found}.",
            least=figures(least.value, 4),
            found=found[0],
        )
    if action.internal and action.teeth[1] - action.teeth[0] < _CLOSE:
        drawing.notes.append(
            f"With under {_CLOSE} teeth of difference, the tips may also strike outside the path of contact. "
            "That is not checked."
        )
    drawing.results |= {
        "interference": bool(interfering),
        "greatest_addenda": [action.greatest.get(gear) for gear in (0, 1)],
        "fewest_teeth": int(fewest.value),
    }
