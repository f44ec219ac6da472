"""The forces in a reciprocating engine, with its piston's acceleration from Klein's construction."""

import math
from typing import Any

from polygon.errors import ProblemError
from polygon.kernel import Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import OnPaper, ScaleOf, Span, Symbol, Unit, figures
from polygon.methods.common.asks import spelt_out
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Request, WorkedSolution, with_asks
from polygon.methods.forces.applied_loads import gas_load, sliding_way
from polygon.methods.forces.body_loads import BodyLoads, Couple, Force, stated
from polygon.methods.forces.given import state_loading
from polygon.methods.klein import draw_klein
from polygon.methods.klein.steps import Klein
from polygon.problem import Problem, usual_method
from polygon.problem.text.force_units import KILOGRAM

_TOPIC, _SERIES = "Engine forces", "By the series for the piston's acceleration"
_NAMES = {
    "L": "gas_load",
    "I": "inertia_force",
    "P": "piston_effort",
    "Q": "rod_thrust",
    "N": "side_thrust",
    "T": "crank_effort",
    "B": "bearing_load",
}
_WHEN_NEGATIVE = dict.fromkeys("LIP", "away from the crank") | {
    "Q": "a pull",
    "T": "against the turning",
    "B": "outwards",
}


def construct(problem: Problem, request: Request) -> WorkedSolution:
    if problem.loading.engine is None:
        raise ProblemError(
            "this method needs an [engine] table, with a bore and a pressure. For other loads, use --method forces."
        )
    if usual_method(problem.loading) != "engine":
        raise ProblemError("this method takes only gas and the piston's mass, and more acts here. Use --method forces.")
    asks = spelt_out(problem, request, "velocity", "acceleration")
    klein, (velocity, acceleration), worked = draw_klein(problem, asks)
    board = worked.board
    # The sheet has room for the forces, and for the motion that they rest on.
    needed = [Symbol("acceleration", klein.piston)]
    unlisted, board.answers = board.answers, [one for one in board.answers if one.symbol in needed]
    results = _Engine(klein, velocity, acceleration).results()
    return with_asks(worked._replace(results={**worked.results, **results}, unlisted=unlisted), asks)


class _Engine:
    """Forces along the stroke count towards the crank."""

    def __init__(self, klein: Klein, velocity: Rates, acceleration: Rates) -> None:
        self.klein, self.velocity, self.acceleration, self.board = klein, velocity, acceleration, klein.board
        self.loads = loads = BodyLoads(klein.space)
        assert loads.loading.engine is not None
        self.engine, self.mass = loads.loading.engine, sum(one.mass for one in loads.loading.masses)
        self.diagram = Diagram("forces", "Force polygon", loads.unit)
        self.gas, self.working = gas_load(loads, self.engine)
        loads.typical = max(abs(self.gas.size.value), self.mass * (acceleration.typical + loads.loading.gravity))
        self.sizes: dict[str, Move[float]] = {}
        state_loading(loads)

    def answer(self, force: Force, *, drawn: bool = False) -> Answer:
        letter, diagram = force.symbol.of, self.diagram.name if drawn else self.klein.space.diagram.name
        self.sizes[_NAMES[letter]] = force.size
        answer = self.loads.of_force(force, diagram, _TOPIC, drawn=drawn)
        # Its name says more than its angle would.
        sense = _NAMES[letter].replace("_", " ")
        if letter in _WHEN_NEGATIVE and self.loads.clean(force.size.value) < 0:
            sense += f", {_WHEN_NEGATIVE[letter]}"
        answer = answer._replace(sense=sense)
        self.board.answers.append(answer)
        return answer

    def effort(self) -> Force:
        """What is left of the gas load for the rod."""
        loads, board, klein, gas, unit = self.loads, self.board, self.klein, self.gas, self.loads.unit
        slider, inwards = (
            self.engine.piston,
            round((complex(*gas.line.value.direction) / complex(*klein.stroke.value.direction)).real),
        )
        with board.step_in(klein.space.diagram, [slider.rider]):
            self.answer(gas)
            board.ink(MarkKind.FORCE, gas.at, gas.line, gas.size, label=gas.symbol)
            board.say(
                "The gas drives the piston with {f} = {working} = {size}.",
                f=gas.symbol,
                working=self.working,
                size=unit.measured(gas.size.value),
            )
            rate = board.calculate(lambda a, sign: a * sign, self.acceleration.slip[slider], inwards)
            inertia = gas._replace(symbol=Symbol("F", "I"), size=board.calculate(lambda m, a: -m * a, self.mass, rate))
            self.answer(inertia)
            text = "The reciprocating parts resist their acceleration with {f} = {mass} × {rate} = {size}."
            sizes = {
                "rate": self.acceleration.unit.measured(abs(self.acceleration.clean(rate.value))),
                "size": unit.measured(loads.clean(abs(inertia.size.value))),
            }
            board.say(text, f=inertia.symbol, mass=KILOGRAM.measured(self.mass), **sizes)
            way = sliding_way(klein.space, self.velocity, slider)
            drag = board.calculate(lambda sign, own, size: -sign * own * size, way, inwards, self.engine.resistance)
            weight = board.given(-self.mass * loads.loading.gravity * gas.line.value.direction.y)
            parts = {
                gas.symbol: gas.size,
                inertia.symbol: inertia.size,
                Symbol("W", "R"): weight,
                Symbol("R", "F"): drag,
            }
            effort = gas._replace(symbol=Symbol("F", "P"), size=board.calculate(lambda *own: sum(own), *parts.values()))
            terms = [
                (" + " if size.value > 0 else " − ", symbol)
                for symbol, size in parts.items()
                if symbol != gas.symbol and loads.clean(size.value)
            ]
            meanings = {Symbol("W", "R"): "their weight along the stroke", Symbol("R", "F"): "the resistance"}
            others = [
                (symbol, f" is {what}. ") for symbol, what in meanings.items() if loads.clean(parts[symbol].value)
            ]
            text = "{others}Towards the crank, the piston effort is {f} = {gas}{terms} = {size}."
            board.say(
                text,
                others=tuple(others),
                f=effort.symbol,
                gas=gas.symbol,
                terms=tuple(terms),
                size=unit.measured(loads.clean(effort.size.value)),
            )
            self.answer(effort)
        return effort

    def results(self) -> dict[str, Any]:
        loads, board, klein, effort = self.loads, self.board, self.klein, self.effort()
        o, c, p, sense = klein.o, klein.c, klein.p, klein.driver.sense
        with board.aside():
            rod, crank, normal = board.rule(p, c), board.rule(c, o), board.perpendicular(effort.line, p)
            # The way that the crank pin moves.
            tangent = board.turn(crank, -sense * math.pi / 2)
        with board.step_in(self.diagram, [klein.rod]):
            start = board.point(0, 0)
            with board.aside():
                line = board.parallel(effort.line, start)
            end = board.lay_off(line, effort.size)
            apex = board.meet(board.parallel(rod, start), board.parallel(normal, end))
            thrust = Force(Symbol("F", "Q"), p, rod, board.measure(start, apex, along=rod), klein.rod)
            side = Force(Symbol("F", "N"), p, normal, board.measure(end, apex, along=normal), klein.slider.rider)
            for force, ends in ((effort, (start, end)), (side, (end, apex)), (thrust, (start, apex))):
                board.ink(MarkKind.VECTOR, *ends, label=force.symbol, owner=force.owner)
            board.ink(MarkKind.SQUARE, end, start, apex)
            board.say(
                "To the scale {scale}, lay off {p} along the stroke, {paper} long. The rod can only push along "
                "itself, and the "
                "guide square to the stroke, so lines in those directions close the triangle. {one}. {other}.",
                scale=ScaleOf(self.diagram.name),
                p=effort.symbol,
                paper=OnPaper(loads.clean(abs(effort.size.value)), self.diagram.name),
                one=stated(self.answer(thrust, drawn=True)),
                other=stated(self.answer(side, drawn=True)),
            )
        with board.step_in(self.diagram, [klein.crank]):
            corner = board.meet(board.parallel(tangent, start), board.parallel(crank, apex))
            turning = Force(Symbol("F", "T"), c, tangent, board.measure(start, corner, along=tangent))
            bearing = Force(Symbol("F", "B"), c, crank, board.measure(corner, apex, along=crank))
            for force, ends in ((turning, (start, corner)), (bearing, (corner, apex))):
                board.ink(MarkKind.COMPONENT, *ends, label=force.symbol, owner=klein.crank)
            board.ink(MarkKind.SQUARE, corner, start, apex)
            text = "At the crank pin, split {q} into parts square to the crank and along it. {one}. {other}."
            board.say(
                text,
                q=thrust.symbol,
                one=stated(self.answer(turning, drawn=True)),
                other=stated(self.answer(bearing, drawn=True)),
            )
        moment, check = self.moments(effort, turning)
        self.sizes |= {
            "side_thrust": board.calculate(abs, side.size),
            "turning_moment": board.calculate(lambda t: t * sense, moment),
        }
        efforts = {
            "driving_effort": {klein.crank: loads.negative(moment)},
            "virtual_work": {klein.crank: loads.negative(check)},
        }
        return {"engine": self.sizes | {"series": self.series(effort)}, **efforts}

    def moments(self, effort: Force, turning: Force) -> tuple[Move[float], Move[float]]:
        """The turning moment, and the same by virtual work: Klein's triangle is the velocity polygon turned through
        90°."""
        loads, board, klein, length = self.loads, self.board, self.klein, self.klein.space.units.length
        with board.step_in(klein.space.diagram, [klein.crank]):
            radius = board.measure(klein.o, klein.c)
            moment = board.calculate(lambda f, r, sense: f * r * sense, turning.size, radius, klein.driver.sense)
            arm = loads.arm(klein.o, klein.m, effort.line)
            check = board.calculate(lambda f, reach: f * reach, effort.size, arm)
            couples = Couple(Symbol("T", klein.crank), moment), Couple(Symbol("T", "vw"), check)
            answers = (
                loads.of_couple(couples[0], _TOPIC, "the turning moment"),
                loads.of_couple(couples[1], _TOPIC, "by virtual work"),
            )
            board.answers += answers
            board.ink(MarkKind.FOCUS, klein.o, klein.m, passing=True)
            if loads.clean_torque(moment.value):
                board.ink(MarkKind.COUPLE, klein.o, moment, label=couples[0].symbol, owner=klein.crank)
            board.say(
                "The turning moment is {f} times the crank: {moment}. As a check, Klein's triangle is the "
                "velocity polygon turned "
                "through 90°, so {p} at {m} has the same moment about {o}, at the arm {span} = {arm}: {check}.",
                f=turning.symbol,
                moment=(couples[0].symbol, " = ", answers[0].value),
                p=effort.symbol,
                m=klein.m,
                o=klein.o,
                span=Span(klein.o, klein.m),
                arm=length.measured(round(abs(arm.value), 12)),
                check=answers[1].value,
            )
        return moment, check

    def series(self, effort: Force) -> dict[str, Any] | None:
        """The books take the acceleration as ω²r (cos θ + cos 2θ / n), for a crank at steady speed on the line of
        stroke."""
        loads, board, klein = self.loads, self.board, self.klein
        with board.aside():
            aside = abs(loads.arm(klein.o, klein.p, effort.line).value) > 1e-9 * klein.space.size
            radius = board.measure(klein.o, klein.c)
            ahead = board.measure(klein.c, klein.o, along=effort.line)
        if aside or klein.driver.acceleration or not self.mass:
            return None
        rate = board.calculate(
            lambda w, r, x, rod: w * w * (x + (2 * x * x - r * r) / rod), klein.omega, radius, ahead, klein.length
        )
        inertia = board.calculate(lambda m, a: -m * a, self.mass, rate)
        net = board.calculate(lambda p, exact, own: p - exact + own, effort.size, self.sizes["inertia_force"], inertia)
        found = {"acceleration": rate, "inertia_force": inertia, "piston_effort": net}
        if loads.clean(effort.size.value):
            scaled = ("rod_thrust", "side_thrust", "crank_effort", "bearing_load", "turning_moment")
            found |= {
                name: board.calculate(lambda own, a, b: own * a / b, self.sizes[name], net, effort.size)
                for name in scaled
            }
        exact = self.acceleration.slip[self.engine.piston].value
        rates = self.acceleration
        self._compare(Symbol("acceleration", klein.piston), rates.clean(rate.value), rates.clean(exact), rates.unit)
        for letter in "IP":
            by_series, drawn = found[_NAMES[letter]].value, self.sizes[_NAMES[letter]].value
            self._compare(Symbol("F", letter), loads.clean(by_series), loads.clean(drawn), loads.unit)
        if "turning_moment" in found:
            by_series, drawn = (loads.clean_torque(sizes["turning_moment"].value) for sizes in (found, self.sizes))
            self._compare(Symbol("T", klein.crank), by_series, drawn, loads.torque_unit)
        return found

    def _compare(self, symbol: Symbol, by_series: float, exact: float, unit: Unit) -> None:
        value = f"{figures(abs(by_series) / unit.size, 4)}\u00a0{unit.symbol}"
        words = f"against the exact {figures(abs(exact) / unit.size, 4)}"
        self.board.answers.append(Answer(self.klein.space.diagram.name, (symbol,), value, words, topic=_SERIES))
