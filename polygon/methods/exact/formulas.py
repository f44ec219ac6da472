"""A method's results on exact numbers and symbols. This runs in a process of its own: see `exactly`."""

import math
import pickle
import sys
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import sympy

from polygon.errors import MechanismError, PolygonError
from polygon.kernel import Reading
from polygon.kernel.exact import Exact
from polygon.kernel.record import Formula
from polygon.kernel.surds import Surd, recovered, typed
from polygon.kernel.words import Name, Symbol, Unit
from polygon.methods import work
from polygon.methods.common.result import Request, WorkedSolution, filled
from polygon.methods.exact.values import exact_values
from polygon.methods.registry import Method
from polygon.problem import Problem
from polygon.problem.linkage.symbols import disturbed, disturbed_statement
from polygon.problem.text.entry import two_points
from polygon.problem.text.units import ANGLES, LENGTHS, RAD_S, RAD_S2, Units, units_for

# These results are magnitudes, whose formulas must not change sign with their symbols.
_UNSIGNED = ("radius", "diameter", "speed")


def formulas(problem: Problem, method: Method, request: Request) -> tuple[dict[str, Any], list[Formula]]:
    """The JSON's exact answers, and the lines to print."""
    known = exact_values(problem.tables)
    worked, given = _general(problem, method, request), _given(problem, known)
    if any(str(move.name).endswith(".trial") for move in worked.board.moves):
        raise MechanismError("This mechanism's position is found numerically, so it has none.")
    results = {key: value for key, value in worked.results.items() if key != "cubic"}

    def attempt(variable: Any) -> tuple[int, Exact, Reading]:
        reading = Reading(exact := Exact(variable, known), given)
        places = filled([point["position"] for point in results["points"].values()], reading.raw)  # type: ignore[attr-defined]
        return sum(sympy.count_ops(exact.shown(part)) for place in places for part in place), exact, reading

    # An angle's formulas are shorter in its sine for a slider-crank, and in its cosine for a four-bar.
    _, exact, reading = min(map(attempt, (sympy.sin, sympy.cos)), key=lambda tried: tried[0])
    values = filled(results, reading.raw)
    lines = _Lines(exact, units_for(LENGTHS["m"], None) if given else problem.units)
    asked = [answer.symbol for answer in worked.board.answers if answer.asked]
    found = list(lines.of(values, [name for name in values["points"] if name not in problem.mechanism.fixed], asked))
    symbols = {one.symbol: one.meaning for one in problem.unknowns}
    return {"symbols": symbols, **_written(exact, values)}, found


def _general(problem: Problem, method: Method, request: Request) -> WorkedSolution:
    for by in (0.003, -0.003, 1e-5, -1e-5) if problem.unknowns else ():
        try:
            mechanism, statement = disturbed(problem.mechanism, problem.unknowns, by), problem.statement
            statement = statement and disturbed_statement(statement, mechanism.size, problem.unknowns, by)
            return work(replace(problem, mechanism=mechanism, statement=statement), method, request)
        except MechanismError:
            continue
    return work(problem, method, request)


def _given(problem: Problem, known: Mapping[float, Any]) -> dict[str, Any]:
    given, fixed = {}, problem.mechanism.fixed
    for one in problem.unknowns:
        symbol = sympy.Symbol(one.symbol, real=True)
        if not one.between:
            given[one.given] = symbol
            continue
        start, end = ([recovered(part, known) for part in fixed[point]] for point in one.between)
        apart = sympy.sqrt(sum((b - a) ** 2 for a, b in zip(start, end, strict=True)))
        given |= {
            f"{one.between[1]}.{axis}": a + (b - a) * symbol / apart
            for axis, a, b in zip("xy", start, end, strict=True)
        }
    return given


def _expression(exact: Exact, value: Any, key: str) -> Any:
    shown = exact.shown(value)
    if key in _UNSIGNED and shown.free_symbols:
        return sympy.Abs(shown, evaluate=False)
    turns = math.floor(float(shown) / math.tau + 1e-13) if key == "angle" and shown.is_number else 0
    return shown - 2 * sympy.pi * turns


def _latex(expression: Any) -> str:
    greek = {symbol: symbol.name for symbol in expression.free_symbols if not symbol.name.isascii()}
    spelt = {symbol: unicodedata.name(text[0]).split()[-1].replace("LAMDA", "LAMBDA") for symbol, text in greek.items()}
    names = {
        symbol: sympy.latex(
            sympy.Symbol((spelt[symbol].lower() if text[0].islower() else spelt[symbol].title()) + text[1:])
        )
        for symbol, text in greek.items()
    }
    return str(sympy.latex(expression, symbol_names=names))


def _written(exact: Exact, value: Any, key: str = "") -> Any:
    if isinstance(value, Mapping):
        return {name: _written(exact, item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_written(exact, item, key) for item in value]
    if isinstance(value, Surd | sympy.Expr):
        expression = _expression(exact, value, key)
        return {"text": str(expression), "latex": _latex(expression)}
    return value


class _Lines:
    def __init__(self, exact: Exact, units: Units) -> None:
        self.exact, self.units = exact, units

    def line(self, symbol: object, value: Any, unit: Unit, axis: str = "", key: str = "") -> Formula:
        expression = _expression(self.exact, value / typed(unit.size), key)
        number = float(expression) if expression.is_number and not expression.is_Integer else math.nan
        return Formula(
            symbol, axis, str(expression), _latex(expression), unit.symbol, None if math.isnan(number) else number
        )

    def vector(self, symbol: object, parts: list[Any], unit: Unit, *, size: bool = False) -> Iterator[Formula]:
        yield from (self.line(symbol, part, unit, axis) for axis, part in zip("xy", parts, strict=True))
        if size and all(parts) and all(self.exact.shown(part).is_number for part in parts):
            yield self.line(symbol, self.exact.length(*parts), unit)

    def places(self, values: Mapping[str, Any], asked: list[object]) -> Iterator[Formula]:
        """The angles, positions and distances that are asked for."""
        for ask in [ask for ask in asked if isinstance(ask, Symbol)]:
            if ask.quantity == "distance":
                yield self.line(ask, values["distances"][ask.of], self.units.length)
            elif ask.quantity == "position":
                own = (
                    one for one in values["sliders"] if (one["name"], one["on"]) == (ask.of, ask.relative_to or "frame")
                )
                yield self.line(ask, next(own)["position"], self.units.length)
            elif ask.quantity == "angle" and (ends := two_points(ask.of)):
                (x, y), (x2, y2) = (values["points"][end]["position"] for end in ends)
                yield self.line(ask, self.exact.angle(x2 - x, y2 - y), ANGLES["rad"], key="angle")
            elif ask.quantity == "angle":
                yield self.line(ask, values["links"][ask.of]["angle"], ANGLES["rad"], key="angle")

    def of(self, values: Mapping[str, Any], moving: list[str], asked: list[object]) -> Iterator[Formula]:
        """The lines for what is asked; if that is none of them, for everything."""
        units = self.units
        rates = {"velocity": units.velocity, "acceleration": units.acceleration, "omega": RAD_S, "alpha": RAD_S2}
        owners = [(name, "", "", values["points"][name]) for name in moving]
        owners += [(name, "", "", link) for name, link in values["links"].items()]
        owners += [(one["name"], one["on"], "on", one) for one in values["sliders"] if one["on"] != "frame"]
        found = {Symbol(key, *names): own[key] for key in rates for *names, own in owners if key in own}
        wanted, places = [symbol for symbol in found if symbol in asked], list(self.places(values, asked))
        for name in moving if not wanted and not places and not values.keys() & {"curvature", "assumed"} else ():
            yield from self.vector(Name(name), values["points"][name]["position"], units.length)
        yield from places
        for symbol in wanted if wanted or places else found:
            value, unit = found[symbol], rates[symbol.quantity]
            yield from (
                self.vector(symbol, value, unit, size=True)
                if isinstance(value, list)
                else [self.line(symbol, value, unit)]
            )
        if values.get("pole"):
            yield from self.vector("pole", values["pole"], units.length)
        if (diameter := values.get("inflection_circle", {}).get("diameter")) is not None:
            yield self.line("inflection diameter", diameter, units.length, key="diameter")
        if values.get("ball_point"):
            yield from self.vector("Ball's point", values["ball_point"], units.length)
        for name, curvature in values.get("curvature", {}).items():
            if curvature["centre"]:
                yield from self.vector(Name(name + "'"), curvature["centre"], units.length)
                yield self.line(Symbol("radius", name), curvature["radius"], units.length, key="radius")


def main() -> None:
    """Arguments come pickled on standard input, from `exactly` alone, and the outcome goes back the same way."""
    sys.set_int_max_str_digits(0)
    outcome: object
    try:
        outcome = formulas(*pickle.load(sys.stdin.buffer))
    except PolygonError as error:
        outcome = str(error)
    pickle.dump(outcome, sys.stdout.buffer)
