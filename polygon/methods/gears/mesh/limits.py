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


def sliding(pair: MeshDrawing) -> None:
    board, action, mesh = pair.board, pair.action, pair.mesh
    pair.results["sliding"] = None
    if not mesh.speed:
        return
    with board.step_in(pair.close):
        line = mesh.speed if mesh.linear else board.calculate(lambda w, r: w * r, mesh.speed, action.radii[mesh.driver])
        rates = [board.calculate(lambda v, r: v / r, line, radius) for radius in action.radii]
        way = -1 if action.internal else 1
        relative = board.calculate(lambda own, other=0: own + way * other, *rates)
        speeds = [board.calculate(lambda w, far: w * far, relative, path) for path in pair.paths[:2]]
        found = [
            pair.answer(Symbol("v", letter), speed, pair.units.velocity, f"as the teeth {verb}", "Sliding")
            for letter, verb, speed in zip("KL", ("meet", "part"), speeds, strict=True)
        ]
        for letter, speed in (("max", max(speeds, key=lambda one: one.value)), ("P", board.given(0.0))):
            result = Result(speed, pair.units.velocity, signless=True, leeway=0.02)
            pair.unlisted.append(
                Answer(
                    "mesh",
                    Symbol("v", letter),
                    pair.units.velocity.measured(speed.value),
                    topic="Sliding",
                    result=result,
                )
            )
        board.ink(MarkKind.FOCUS, *pair.ends, passing=True)
        text = (
            "The gears turn on each other about {p} at {sum} rad/s. So the teeth slide at that times the distance "
            "from {p}: {found}, and not at all at {p}."
        )
        working = (" − " if action.internal else " + ").join(figures(rate.value) for rate in rates)
        board.say(text, p=pair.p, sum=working + f" = {figures(relative.value)}" * (len(rates) > 1), found=series(found))
    pair.results["sliding"] = dict(zip(("approach", "recess"), speeds, strict=True))


def interference(pair: MeshDrawing) -> None:
    board, action = pair.board, pair.action
    guilty = [gear for gear, most in action.greatest.items() if pair.addenda[gear].value > most.value * (1 + 1e-7)]
    least = action.fewest(pair.addenda)
    with board.step_in(pair.close):
        board.ink(MarkKind.FOCUS, pair.p, pair.feet[0], passing=True)
        board.say(
            "There is no involute inside a base circle, so the contact must not pass {feet}.",
            feet=series([pair.feet[1 - gear] for gear in sorted(action.limits, reverse=True)]),
        )
        for gear in guilty:
            board.ink(MarkKind.FLAW, pair.feet[1 - gear], label="interference", owner="fault")
            pair.notes.append(
                f"The {pair.names[gear]}'s tips interfere with the {pair.names[1 - gear]}'s flanks, so the "
                "whole path is not involute contact. Keep its addendum under "
                f"{pair.unit.measured(action.greatest[gear].value)}, or use more teeth."
            )
        board.answers.append(
            Answer(
                "mesh",
                "interference",
                " and ".join(f"by the {pair.names[gear]}'s tips" for gear in guilty) or "none",
                topic="Teeth",
            )
        )
        found = [
            pair.answer(
                Symbol("h", "pg"[gear] + "max"),
                most,
                pair.unit,
                f"greatest addendum of the {pair.names[gear]}",
                "Teeth",
            )
            for gear, most in action.greatest.items()
        ]
        board.say(
            "{verdict} Tips that just reach would have the addendum {found}.",
            verdict="It does, so the teeth interfere." if guilty else "It does not.",
            found=series(found),
        )
        fewest = board.given(whole_teeth(least.value))
        found = [
            pair.answer(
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
        pair.notes.append(
            f"With under {_CLOSE} teeth of difference, the tips may also strike outside the path of contact. "
            "That is not checked."
        )
    pair.results |= {
        "interference": bool(guilty),
        "greatest_addenda": [action.greatest.get(gear) for gear in (0, 1)],
        "fewest_teeth": int(fewest.value),
    }
