"""Balancing of rotating masses: the table, the couple polygon and the force polygon.

A polygon can be closed when it has two unknowns. Each unknown is a side's length or its direction.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, NamedTuple

from polygon.errors import MechanismError, listed
from polygon.kernel import Board, Move, Point
from polygon.kernel.arithmetic import bearing
from polygon.kernel.instruments import NoCrossingError
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Diagram, Table
from polygon.kernel.words import Name, OnPaper, ScaleOf, Symbol, Unit, figures, joined, series
from polygon.methods.common.result import Bearing, Request, Result, Vector, WorkedSolution, filled, with_asks
from polygon.methods.common.senses import sense_words
from polygon.problem import Problem
from polygon.problem.balancing import Rotor, Shaft
from polygon.problem.text import force_units
from polygon.problem.text.units import DEGREES, LENGTHS, RAD_S

# Of the largest side: a polygon with one unknown, whose data are rounded, is taken to close within this.
_CLOSES = 0.005
_ORDINALS = ("First", "Second", "Third", "Fourth")


@dataclass
class _Mass:
    """What is known of a rotor so far. A `couple` is kept until the mass or the plane in it is known."""

    rotor: Rotor
    product: Move[float] | None
    angle: Move[float] | None
    plane: Move[float] | None
    couple: Move[float] | None = None
    # The angle may yet be the opposite one, with the plane on the other side.
    either_way: bool = False


class _Side(NamedTuple):
    mass: _Mass
    size: Move[float] | None

    @property
    def unknowns(self) -> int:
        return (self.size is None) + (self.mass.angle is None)


def _as_typed(rotor: Rotor) -> str:
    """A given angle, in its own sense."""
    assert rotor.angle is not None
    if rotor.sense == "cw":
        return f"{DEGREES.stated(-rotor.angle)} clockwise"
    return DEGREES.stated(rotor.angle) + (" anticlockwise" if rotor.sense else "")


class _Balance:
    """`choices` say which way to go wherever there are two."""

    def __init__(self, board: Board, problem: Problem, choices: Sequence[float]) -> None:
        self.board, self.choices, self.length = board, iter(choices), problem.units.length
        self.shaft: Shaft = problem.subject
        arm = self.length if self.length.symbol in ("in", "ft") else LENGTHS["m"]
        self.arm, self.units = arm, [force_units.times(self.shaft.mass_unit, arm, power) for power in (1, 2)]
        self.forces, self.couples = (
            Diagram(*names, unit)
            for names, unit in zip(
                (("forces", "Force polygon"), ("couples", "Couple polygon")), self.units, strict=True
            )
        )
        self.angles, self.planes = (
            Diagram("angles", "Angles of the masses", self.length),
            Diagram("planes", "Planes of the masses", self.length),
        )

        def given(value: float | None) -> Move[float] | None:
            return None if value is None else board.given(value)

        self.masses = [
            _Mass(one, given(one.mass and one.radius and one.mass * one.radius), given(one.angle), given(one.plane))
            for one in self.shaft.rotors
        ]
        self.reference: _Mass | None = None
        self.left: dict[str, Vector] = {}
        self.shown: set[tuple[str, str]] = set()
        self.origins: dict[str, Move[Point]] = {}

    def counted(self, angle: float) -> float:
        """An anticlockwise angle as the problem counts it, from 0 up to a whole turn."""
        return bearing(-angle if self.shaft.clockwise else angle)

    def sides(self, about: _Mass | None) -> list[_Side]:
        """Of the force polygon, or of the couple polygon about a mass's plane."""
        if about is None:
            return [_Side(one, one.product) for one in self.masses]
        assert about.plane is not None
        found = []
        for one in self.masses:
            if not (one.plane and math.isclose(one.plane.value, about.plane.value, abs_tol=1e-12)):
                known = (
                    one.product
                    and one.plane
                    and self.board.calculate(lambda mr, z, z0: mr * (z - z0), one.product, one.plane, about.plane)
                )
                found.append(_Side(one, known or None))
        return found

    def unknowns(self, about: _Mass | None) -> int:
        return sum(side.unknowns for side in self.sides(about))

    def order(self) -> list[_Mass | None]:
        """The polygons, by their reference planes. The first is one that can be closed as things stand."""
        known = [one for one in self.masses if one.plane] if self.shaft.planes else []
        missing = sum(
            (not one.product) + (not one.angle) + (self.shaft.planes and not one.plane) for one in self.masses
        )
        most = 4 if known else 2
        first = max([None, *known], key=lambda about: (count := self.unknowns(about)) * (count <= 2) - (count > 2))
        if missing > most or self.unknowns(first) > 2:
            why = (
                f"there are {missing} unknowns, and balance fixes only {most}"
                if missing > most
                else "every polygon has more than two unknowns, whichever plane is taken as the reference"
            )
            raise MechanismError(f"the polygons cannot be closed: {why}. Give another mass, angle or plane.")
        self.reference = first or next(iter(known), None)
        return [first, None if first else self.reference] if known else [None]

    def solve(self) -> None:
        order = self.order()
        self.show()
        self.tabulate()
        for about in order:
            self.close(about)
        if lost := [
            one.rotor.name
            for one in self.masses
            if not (one.product and one.angle and (one.plane or not self.shaft.planes))
        ]:
            raise MechanismError(f"balance does not fix {listed(lost)}, as the masses stand. Give more of its data.")
        self.show()

    def tabulate(self) -> None:
        def cell(value: Any, unit: Unit) -> str:
            return "?" if value is None else figures(getattr(value, "value", value) / unit.size, 4, pad=False)

        def angle(rotor: Rotor) -> str:
            if rotor.angle and rotor.sense == "cw":
                return cell(-rotor.angle, DEGREES) + ("" if self.shaft.clockwise else " cw")
            return cell(rotor.angle, DEGREES)

        about, units = self.reference, (self.shaft.mass_unit, self.arm, self.units[0], self.arm, self.units[1])
        columns = [f"{name} ({unit.symbol})" for name, unit in zip(("m", "r", "m r", "l", "m r l"), units, strict=True)]
        rows = []
        for one in self.masses:
            reach = one.plane.value - about.plane.value if about and about.plane and one.plane else None
            couple = 0.0 if reach == 0 else one.product.value * reach if one.product and reach else None
            values = one.rotor.mass, one.rotor.radius, one.product, reach, couple
            cells = [cell(value, unit) for value, unit in zip(values, units, strict=True)][: 5 if about else 3]
            rows.append((Name(one.rotor.name), *cells, angle(one.rotor)))
        with self.board.step_in(self.angles) as step:
            self.board.ink(MarkKind.FOCUS, self.origins["angles"], passing=True)
            self.board.say("Every mass turns at one speed, so its force goes as {mr}.", mr=Name("mr"))
            if about:
                text = (
                    "Take the plane of {name} as the reference, and count each distance {l} from it. The couple goes "
                    "as {mrl}."
                )
                self.board.say(text, name=Name(about.rotor.name), l=Name("l"), mrl=Name("mrl"))
            self.board.say("Set out the table.")
            angles = "Angle (° clockwise)" if self.shaft.clockwise else "Angle (°)"
            step.table = Table("Balancing", ("Mass", *columns[: 5 if about else 3], angles), tuple(rows))

    def label(self, side: _Side, about: _Mass | None) -> object:
        return tuple(Symbol(letter, side.mass.rotor.name) for letter in ("mrl" if about else "mr"))

    def close(self, about: _Mass | None) -> None:
        board, diagram, sides = self.board, self.couples if about else self.forces, self.sides(about)
        known, wanted = [side for side in sides if not side.unknowns], [side for side in sides if side.unknowns]
        if sum(side.unknowns for side in wanted) > 2 or (wanted and not known and len(wanted) < 2):
            raise MechanismError(
                f"the {diagram.caption.lower()} cannot be closed: it has too few known sides. Give more of the data."
            )
        with board.step_in(diagram, [side.mass.rotor.name for side in known]):
            start = end = board.point(0, 0)
            board.ink(MarkKind.POLE, start)
            for side in known:
                assert side.size is not None and side.mass.angle is not None  # noqa: PT018
                with board.aside():
                    line = board.ray(end, side.mass.angle)
                tail, end = end, board.lay_off(line, side.size)
                board.ink(MarkKind.VECTOR, tail, end, label=self.label(side, about), owner=side.mass.rotor.name)
            laid = [
                (Name(one.mass.rotor.name), " (", OnPaper(abs(one.size.value), diagram.name), ")")
                for one in known
                if one.size
            ]
            backwards = any(one.size and one.size.value < 0 for one in known)
            text = "Draw the {what} to the scale {scale}{laid}.{note}"
            words = (". Lay off ", series(laid), ", each" * (len(laid) > 1), " along its own radius") if laid else ""
            board.say(
                text,
                what=diagram.caption.lower(),
                scale=ScaleOf(diagram.name),
                laid=words,
                note=" A negative couple points inwards." * backwards,
            )
        span = max([abs(side.size.value) for side in sides if side.size], default=0.0)
        with board.step_in(diagram, [side.mass.rotor.name for side in wanted]):
            if not wanted:
                self.remainder(diagram, start, end, span)
                return
            wanted.sort(key=lambda side: side.mass.angle is not None)
            corners = [end, self.corner(diagram, wanted, start, end), start] if len(wanted) == 2 else [end, start]
            if len(wanted) == 1:
                board.say("Draw the closing side.")
            for side, (tail, head) in zip(wanted, pairwise(corners), strict=True):
                board.ink(MarkKind.COMPONENT, tail, head, label=self.label(side, about), owner=side.mass.rotor.name)
                self.read(side, about, tail, head, span)

    def corner(self, diagram: Diagram, wanted: Sequence[_Side], start: Move[Point], end: Move[Point]) -> Move[Point]:
        """Where the two unknown sides meet. One of known length lies on a circle, and one of known direction on a
        line."""
        board, loci, words = self.board, [], []
        for (mass, size), centre in zip(wanted, (end, start), strict=True):
            loci.append(
                board.circle(centre, board.calculate(abs, size)) if size else board.ray(centre, mass.angle or 0.0)
            )
            how = (
                ("swing an arc of ", OnPaper(abs(size.value), diagram.name), " for ")
                if size
                else "draw a line along the radius of "
            )
            words.append((how, Name(mass.rotor.name)))
        board.say(
            "From the last tip, {first}. From the start, {second}. Where they cross is the last corner.",
            first=words[0],
            second=words[1],
        )
        try:
            return board.meet(*loci, side=board.given(next(self.choices)) if wanted[0].size else None)  # type: ignore[arg-type]
        except NoCrossingError:
            names = listed(side.mass.rotor.name for side in wanted)
            why = "cannot reach across the gap that the others leave" if wanted[0].size else "lie along one line"
            raise MechanismError(
                f"the {diagram.caption.lower()} cannot close: the sides of {names} {why}. Change a mass, a radius "
                "or a plane."
            ) from None

    def read(self, side: _Side, about: _Mass | None, tail: Move[Point], head: Move[Point], span: float) -> None:
        """Take from a side whatever was unknown of its mass."""
        board, mass, name = self.board, side.mass, side.mass.rotor.name
        diagram, reach = self.couples if about else self.forces, None
        if about and about.plane and mass.plane:
            reach = board.calculate(lambda z, z0: z - z0, mass.plane, about.plane)
        whole = board.measure(tail, head)
        if mass.angle is None:
            if whole.value < 1e-9 * span:
                raise MechanismError(
                    f"the {diagram.caption.lower()} closes without {name}, so its angle is not fixed. Remove {name}."
                )
            mass.either_way = bool(about) and reach is None
            sign = (
                next(self.choices)
                if mass.either_way and mass.product
                else math.copysign(1, reach.value if reach else 1)
            )
            with board.aside():
                mass.angle = board.calculate(
                    lambda a, turn: a + turn, board.measure_angle(board.rule(tail, head)), math.pi * (sign < 0)
                )
            text = "The side of {name} lies at {angle}{turned}."
            along = DEGREES.measured(self.counted(mass.angle.value - math.pi * (sign < 0)))
            board.say(
                text,
                name=Name(name),
                angle=f"{along} clockwise" if self.shaft.clockwise else along,
                turned=", and as its couple is negative, the mass is opposite" * (sign < 0),
            )
        with board.aside():
            size = board.measure(tail, head, along=board.ray(tail, mass.angle))
        expected = side.size.value if side.size else size.value
        if math.hypot(size.value - expected, math.sqrt(max(whole.value**2 - size.value**2, 0))) > _CLOSES * span:
            raise MechanismError(
                f"the {diagram.caption.lower()} cannot close: the side that is left does not have the "
                f"{'length' if side.size else 'direction'} of {name}. Leave both its mass and its angle unknown."
            )
        if side.size:
            return
        words = OnPaper(abs(size.value), diagram.name), self.label(side, about), diagram.unit.measured(size.value)
        board.say(
            "It measures {paper}, so {label} = {value}.", **dict(zip(("paper", "label", "value"), words, strict=True))
        )
        if about and reach is None:
            mass.couple = size
        else:
            self.weigh(mass, board.calculate(lambda c, arm: c / arm, size, reach) if reach else size)
        if mass.couple and mass.product and self.reference and self.reference.plane:
            mass.plane = board.calculate(lambda z0, c, mr: z0 + c / mr, self.reference.plane, mass.couple, mass.product)

    def weigh(self, mass: _Mass, product: Move[float]) -> None:
        board = self.board
        if product.value < 0 and mass.either_way and mass.couple and mass.angle:
            mass.angle = board.calculate(lambda angle: angle + math.pi, mass.angle)
            product, mass.couple = (board.calculate(lambda value: -value, one) for one in (product, mass.couple))
            board.say("So the mass is opposite, and its plane is on the other side.")
        if product.value <= 0:
            name = mass.rotor.name
            raise MechanismError(
                f"the polygon cannot close with {name} at that angle: its mass would not be positive. Turn {name} "
                "through 180°."
            )
        mass.product = product

    def remainder(self, diagram: Diagram, start: Move[Point], end: Move[Point], span: float) -> None:
        gap = self.board.measure(start, end).value
        self.board.ink(MarkKind.FOCUS, start, end, passing=True)
        if gap <= 1e-9 * span:
            self.board.say("It closes by itself.")
            return
        self.left[diagram.name] = Vector(start, end)
        self.board.ink(MarkKind.ABSOLUTE, start, end, label=Symbol("U", diagram.name[0].upper()))
        self.board.say(
            "It does not close. The gap of {paper} is what is out of balance.", paper=OnPaper(gap, diagram.name)
        )

    def show(self) -> None:
        """Add to the two views of the shaft whatever is now known."""
        board, known = self.board, [one.plane.value for one in self.masses if one.plane]
        ready = [("angles", one) for one in self.masses if one.angle and (one.rotor.radius or one.product)]
        ready += [("planes", one) for one in self.masses if one.plane]
        fresh = [(view, one) for view, one in ready if (view, one.rotor.name) not in self.shown]
        for diagram in (self.angles, self.planes):
            own, first = [one for view, one in fresh if view == diagram.name], diagram.name not in self.origins
            if not own and not (first and diagram is self.angles):
                continue
            with board.step_in(diagram, [one.rotor.name for one in own]):
                if first:
                    self.origins[diagram.name] = board.point(0 if diagram is self.angles else known[0], 0)
                    self.height = (
                        max(
                            max(known, default=0) - min(known, default=0),
                            *(one.radius or 0 for one in self.shaft.rotors),
                        )
                        / 4
                    )
                for one in own:
                    self.shown.add((diagram.name, one.rotor.name))
                    (self.spoke if diagram is self.angles else self.station)(one, found=not first)
                view = "end" if diagram is self.angles else "side"
                names = series([Name(one.rotor.name) for one in own])
                if first:
                    board.ink(
                        MarkKind.POLE if diagram is self.angles else MarkKind.FOCUS,
                        self.origins[diagram.name],
                        passing=diagram is self.planes,
                    )
                    board.say(
                        "Draw the shaft from its {view}, to the scale {scale}{names}.",
                        view=view,
                        scale=ScaleOf(diagram.name),
                        names=(", with ", names) if own else "",
                    )
                    board.stated = len(board.steps)
                else:
                    board.say("Add {names} to the view from the {view}.", names=names, view=view)
                if diagram is self.planes and len(known) == len(self.masses):
                    self.dimension(sorted(set(known)))

    def spoke(self, mass: _Mass, *, found: bool) -> None:
        board, centre = self.board, self.origins["angles"]
        assert mass.angle is not None
        with board.aside():
            line = board.ray(centre, mass.angle)
        bob = board.lay_off(line, self.radius(mass), mass.rotor.name)
        clockwise = self.shaft.clockwise or mass.rotor.sense == "cw"
        angle = bearing(-mass.angle.value if clockwise else mass.angle.value)
        label = DEGREES.measured(angle) if found else DEGREES.stated(angle)
        if clockwise and angle:
            label += "\u00a0cw"
        board.ink(MarkKind.MASS, centre, bob, found=found, label=label, owner=mass.rotor.name)

    def station(self, mass: _Mass, *, found: bool) -> None:
        board, name = self.board, mass.rotor.name
        assert mass.plane is not None
        top = board.point(mass.plane, self.height, name)
        with board.aside():
            foot, bottom = board.point(mass.plane, 0), board.point(mass.plane, -self.height)
        board.ink(
            MarkKind.DASHED if found else MarkKind.CHORD,
            top,
            bottom,
            owner=name,
            label="reference" * (mass is self.reference),
        )
        board.ink(MarkKind.BAR, self.origins["planes"], foot)

    def dimension(self, planes: Sequence[float]) -> None:
        for near, far in pairwise(planes):
            ends = [self.board.point(one, -self.height) for one in (near, far)]
            self.board.ink(MarkKind.DIMENSION, *ends, label=self.length.bare(float(f"{far - near:.4g}")))

    def radius(self, mass: _Mass) -> Move[float]:
        if mass.rotor.radius:
            return self.board.given(mass.rotor.radius)
        assert mass.product is not None and mass.rotor.mass is not None  # noqa: PT018
        return self.board.calculate(lambda mr, m: mr / m, mass.product, mass.rotor.mass)

    def found(self) -> dict[str, dict[str, Any]]:
        found = {}
        for one in self.masses:
            assert one.product is not None and one.angle is not None  # noqa: PT018
            radius = self.radius(one)
            mass = self.board.calculate(lambda mr, r: mr / r, one.product, radius)
            found[one.rotor.name] = {"mass": mass, "radius": radius, "angle": Bearing(one.angle), "plane": one.plane}
        return found

    def direction(self, x: float, y: float) -> str:
        """Which way a vector points on paper, with its angle as the problem counts it unless the words are exact."""
        words, with_angle = sense_words(x, y), sense_words(x, y, degrees=True)
        if self.shaft.clockwise and words != with_angle:
            return f"{words} ({math.degrees(self.counted(math.atan2(y, x))):.1f}° clockwise)"
        return with_angle

    def answers(self, topic: str) -> Iterator[Answer]:
        for rotor, found in zip(self.shaft.rotors, self.found().values(), strict=True):
            kinds = (
                ("m", "mass", self.shaft.mass_unit),
                ("r", "radius", self.length),
                ("theta", "angle", DEGREES),
                ("z", "plane", self.length),
            )
            for letter, key, unit in kinds:
                if getattr(rotor, key) is None and (move := found[key]) is not None:
                    if key == "angle":
                        result = Result(move.angle, unit, bearing=True, clockwise=self.shaft.clockwise)
                        value = f"{math.degrees(self.counted(move.angle.value)):.1f}°"
                        sense = "clockwise" if self.shaft.clockwise else "anticlockwise"
                    else:
                        result, value = Result(move, unit, signless=True), unit.measured(move.value)
                        sense = "along the shaft" if key == "plane" else ""
                    yield Answer("angles", Symbol(letter, rotor.name), value, sense, topic=topic, result=result)
        for name, vector in self.left.items():
            assert vector.tail is not None
            unit, size, letter = (
                self.units[name == "couples"],
                self.board.measure(vector.tail, vector.head),
                name[0].upper(),
            )
            way = self.direction(*filled(vector))
            yield Answer(
                name,
                Symbol("U", letter),
                unit.measured(size.value),
                f"{way}, out of balance",
                OnPaper(size.value, name),
                topic=topic,
                result=Result(vector, unit, clockwise=self.shaft.clockwise),
            )
            if self.shaft.speed:
                real, unit = (
                    self.board.calculate(lambda u, w: u * w * w, size, self.shaft.speed),
                    force_units.NEWTON_METRE if name == "couples" else force_units.NEWTON,
                )
                yield Answer(
                    name,
                    Symbol(letter, "U"),
                    unit.measured(real.value),
                    "at that speed",
                    topic=topic,
                    result=Result(real, unit, clockwise=self.shaft.clockwise),
                )


def _ways(problem: Problem) -> list[tuple[float, ...]]:
    """The choices that give different solutions, best balanced only, and with the lesser angles first."""
    found: dict[tuple[object, ...], tuple[float, ...]] = {}
    refusals = []
    for choices in product((1.0, -1.0), repeat=3):
        balance = _Balance(Board(), problem, choices)
        try:
            balance.solve()
        except MechanismError as error:
            refusals.append(error)
            continue
        values = filled(balance.found()).values()
        found.setdefault(
            (
                len(balance.left),
                *(
                    round(one[key] or 0, 9)
                    for key in ("angle", "mass", "radius", "plane")
                    for one in list(values)[1:] + list(values)[:1]
                ),
            ),
            choices,
        )
    if not found:
        raise refusals[0]
    return [choices for key, choices in sorted(found.items()) if key[0] == min(found)[0]]


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, shaft, length = Board(problem.title), problem.subject, problem.units.length
    for one in shaft.rotors:
        parts = [one.mass and shaft.mass_unit.stated(one.mass), one.radius and f"radius {length.stated(one.radius)}"]
        parts += [
            one.angle is not None and f"angle {_as_typed(one)}",
            one.plane is not None and f"plane {length.stated(one.plane)}",
        ]
        board.data.append((Name(one.name), " ", joined(filter(None, parts))))
    board.data += [(Name("ω"), f" = {RAD_S.measured(shaft.speed)}")] * bool(shaft.speed)
    first, *others = (_Balance(board, problem, choices) for choices in _ways(problem))
    first.solve()
    board.answers += first.answers("First solution" if others else "Answers")
    if not board.answers:
        board.answers.append(Answer("angles", "balance", "complete"))
    sets = []
    for other, ordinal in zip(others, _ORDINALS[1:], strict=False):
        with board.unseen():
            other.solve()
        sets.append([one._replace(measurement=None) for one in other.answers(f"{ordinal} solution")])
    if others:
        with board.amending(board.steps[-1]):
            board.say(
                "The loci also cross at another place, which gives {what} solution.",
                what="a second" if len(others) == 1 else "another",
            )
    left = {"force": first.left.get("forces", [0.0, 0.0]), "couple": first.left.get("couples", [0.0, 0.0])}
    results = {"solutions": [one.found() for one in (first, *others)], "unbalance": left}
    unknown = any(None in one[1:4] for one in shaft.rotors)
    notes = ["There are too few unknowns for complete balance, so some unbalance is left."] * bool(
        first.left and unknown
    )
    board.answers += [one for own in sets for one in own]
    return with_asks(WorkedSolution(board, results, notes, others=sets), problem.asks)
