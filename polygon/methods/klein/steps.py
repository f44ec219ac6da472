"""The steps of Klein's construction. In the code the pivot is o, the crank pin c and the piston p."""

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import OnPaper, ScaleIn, Span, Symbol, Word, figures, phrase
from polygon.mechanism.stages import PinConstraint, PinDyad, SliderConstraint
from polygon.methods.common.points_at_infinity import Plane, place, rim, sine
from polygon.methods.common.senses import turning
from polygon.methods.klein.figure import KleinFigure
from polygon.methods.position.refusals import toggle
from polygon.methods.position.state import SpaceDiagram

# Circles whose radii differ more than this, or are more alike, cross too finely to fix a chord.
_FINE = 1e-3


class Klein:
    def __init__(self, space: SpaceDiagram, pivot: str, stage: PinDyad) -> None:
        assert isinstance(stage.first, PinConstraint)
        assert isinstance(stage.second, SliderConstraint)
        self.space, self.board, self.plane = space, space.board, Plane(space)
        self.driver, self.slider = space.mechanism.drivers[0], stage.second.slider
        self.crank, self.rod = self.driver.name, stage.first.part.bodies[0]
        self.pivot, self.pin, self.piston = pivot, stage.first.pivot, stage.point
        self.o, self.c, self.p = (space.at[name] for name in (pivot, self.pin, self.piston))
        self.stroke = space.guides[self.slider]
        self.omega = space.shapes.given(f"{self.crank}.speed", self.driver.speed)
        self.alpha = space.shapes.given(f"{self.crank}.acceleration", self.driver.acceleration)
        with self.board.aside():
            self.axis, self.length = self.board.rule(self.c, self.p), self.board.measure(self.c, self.p)
            if sine(self.axis, self.board.perpendicular(self.stroke, self.o)) < 1e-7:
                raise toggle(stage, space.mechanism)
        self.names = {"o": self.o, "c": self.c, "p": self.p, "crank": Span(self.o, self.c), "rod": Span(self.c, self.p)}
        self.wanted: list[list[complex]] = []

    def say(self, text: str, /, **fields: object) -> None:
        self.board.say(text, **self.names, **fields)

    def triangle(self) -> KleinFigure:
        board, o, c = self.board, self.o, self.c
        velocity = KleinFigure(self.space, o, self.omega, None, turned=True)
        with board.step_in(self.space.diagram, [self.rod]):
            across = board.perpendicular(self.stroke, o)
            m = self.names["m"] = board.meet(board.rule(self.p, c), across, self.plane.fresh("M"))
            self.m = m
            board.ink(MarkKind.SQUARE, o, m, self.along(o, self.stroke))
            board.ink(MarkKind.SHADE, o, c, m, owner="velocity")
            board.ink(MarkKind.JOIN, o, m, label=velocity.symbol(self.piston), owner="velocity")
            board.ink(MarkKind.JOIN, c, m, label=velocity.symbol(self.piston, self.pin), owner="velocity")
            self.say(
                "Through {o}, draw a line square to the line of stroke. Produce the rod, if need be, to cut it at {m}. "
                "The sides of the triangle {o}{c}{m} are square to the three velocities, so it is the velocity polygon "
                "turned through 90°."
            )
        self.wanted.append([place(m)])
        self.read_triangle(velocity)
        return velocity

    def along(self, point: Move[Point], line: Move[Line]) -> Move[Point]:
        with self.board.aside():
            return self.board.lay_off(self.board.parallel(line, point), self.length)

    def read_triangle(self, rates: KleinFigure) -> None:
        board, spin = self.board, Symbol(rates.angular, self.crank)
        rates.at |= {self.pin: self.c, self.piston: self.m}
        with board.step_in(self.space.diagram, [self.crank, self.slider.rider]):
            if rates.speeds:
                self.say(
                    "The crank is at rest, so there are no {radial} parts, and the accelerations are in the same "
                    "triangle.",
                    radial=Word("radial"),
                )
            self.state_scale(rates, (spin, " × ", self.names["crank"]), (spin,))
            if rates.reading:
                self.say("For its sense, turn a line from {o} through 90° {sense}.", sense=turning(rates.factor.value))
            rates.announce(rates.measure(self.pin))
            rates.announce(rates.measure(self.piston))
        with board.aside():
            along = (
                board.measure(self.c, self.m, along=self.axis),
                board.measure(self.o, self.m, along=board.perpendicular(self.stroke, self.o)),
            )
            rates.slip[self.slider] = board.calculate(lambda rate, length: -rate * length, rates.factor, along[1])
        self.spin(rates, (self.c, self.m), along[0], "")
        self.images(rates, "1")

    def state_scale(self, rates: KleinFigure, stands_for: object, times: object) -> None:
        if rates.reading is None:
            self.say("Here {times} is zero, so every length stands for no {what}.", times=times, what=rates.quantity)
            return
        text = "The crank {crank} stands for {stands_for}, so a length times {times} is {what}: {scale}."
        what = "an acceleration" if rates.speeds else "a velocity"
        self.say(text, stands_for=stands_for, times=times, what=what, scale=ScaleIn(rates.diagram.name, rates.reading))

    def spin(self, rates: KleinFigure, ends: tuple[Move[Point], Move[Point]], signed: Move[float], part: str) -> None:
        """The rod's angular rate, from the side that stands for the piston's motion square to it."""
        board = self.board
        spin = board.calculate(lambda factor, side, rod: factor * side / rod, rates.factor, signed, self.length)
        rates.spin[self.space.plan.turns_with[self.rod]] = spin
        with board.step_in(self.space.diagram, [self.rod]):
            answer, size = rates.of_link(self.rod, rates.paper(*ends)), abs(rates.clean(spin.value * self.length.value))
            board.answers.append(answer)
            self.say(
                "Measure: {paper}, so {symbol} = {size}. Then {spin} = {symbol} / {rod} = {working}.",
                paper=answer.measurement,
                symbol=rates.symbol(self.piston, self.pin, part),
                size=rates.unit.measured(size),
                spin=answer.symbol,
                working=(
                    f"{rates.number(size)} / {rates.number(self.length.value)} = {answer.value} {answer.sense}"
                ).strip(),
            )
            if answer.sense:
                board.ink(MarkKind.SENSE, self.c, self.p, spin, owner=self.rod, passing=True)

    def quadrilateral(self, velocity: KleinFigure) -> KleinFigure:
        board, c = self.board, self.c
        factor = board.calculate(lambda omega: -omega * omega, self.omega)
        if not self.driver.speed:
            rates = KleinFigure(self.space, self.o, self.alpha, velocity, turned=True)
            self.read_triangle(rates)
            return rates
        chord, q = self.chord()
        pole = self.shifted_pole() if self.driver.acceleration else self.o
        rates = KleinFigure(self.space, pole, factor, velocity, turned=False)
        with board.step_in(self.space.diagram, [self.slider.rider]):
            n = board.meet(chord, board.parallel(self.stroke, pole), self.plane.fresh("N"))
            rates.at |= {self.pin: c, self.piston: n}
            radial, tangential = (rates.symbol(self.piston, self.pin, part) for part in ("radial", "tangential"))
            board.ink(MarkKind.SHADE, c, q, n, pole, owner="acceleration")
            board.ink(MarkKind.COMPONENT, q, c, label=radial, owner="acceleration")
            board.ink(MarkKind.COMPONENT, n, q, label=tangential, owner="acceleration")
            board.ink(MarkKind.VECTOR, n, pole, label=rates.symbol(self.piston), owner="acceleration")
            if pole is not self.o:
                board.ink(MarkKind.VECTOR, c, pole, label=rates.symbol(self.pin), owner="acceleration")
            board.ink(MarkKind.SQUARE, q, n, self.p)
            self.say(
                "Produce that line to {n}, on the line through {pole} that runs with the stroke. The quadrilateral "
                "{c}{q}{n}{pole} is the acceleration polygon: {c}{pole} is {a_c}, {q}{c} is {radial}, {n}{q} is "
                "{tangential}, and {n}{pole} is their sum, {a_p}.",
                n=n,
                q=q,
                pole=pole,
                radial=radial,
                tangential=tangential,
                a_c=rates.symbol(self.pin),
                a_p=rates.symbol(self.piston),
            )
        self.wanted[1:1] = [[place(q)], [place(n)], [place(pole)]]
        with board.step_in(self.space.diagram, [self.crank, self.slider.rider]):
            square = (Symbol("omega", self.crank), "²")
            self.state_scale(rates, (square, " × ", self.names["crank"]), square)
            rates.announce(rates.measure(self.pin))
            rates.announce(rates.measure(self.piston))
        with board.aside():
            travel = board.measure(pole, n, along=self.stroke)
            rates.slip[self.slider] = board.calculate(lambda factor, length: factor * length, factor, travel)
            across = board.measure(q, n, along=board.perpendicular(self.axis, q))
        self.spin(rates, (n, q), across, "tangential")
        self.images(rates, "2")
        return rates

    def chord(self) -> tuple[Move[Line], Move[Point]]:
        """The line square to the rod that cuts off the radial part, and its foot."""
        board, c, fresh = self.board, self.c, self.plane.fresh
        with board.step_in(self.space.diagram, [self.rod]):
            radius = board.measure(c, self.m)
            small = board.circle(c, radius)
            board.ink(MarkKind.SWING, small)
            with board.aside():
                middle = board.divide(c, self.p, 0.5)
            large = board.circle(middle, board.calculate(lambda rod: rod / 2, self.length))
            board.ink(MarkKind.SWING, large, c, radius)
            self.say(
                "Draw a circle about {c} through {m}, and an arc of the circle that has the rod {rod} as its diameter."
            )
        with board.step_in(self.space.diagram, [self.rod]):
            ratio = radius.value / self.length.value
            if _FINE < ratio < 1 - _FINE:
                k, far = (
                    board.meet(small, large, fresh(name), side=side) for name, side in (("K", "left"), ("L", "right"))
                )
                chord = board.rule(k, far)
                q = board.meet(chord, self.axis, fresh("Q"))
                self.say(
                    "They cross at {k} and {l}. Draw their common chord, which cuts the rod at {q}.", k=k, l=far, q=q
                )
            else:
                with board.aside():
                    reach = board.measure(c, board.third_proportional(self.p, c, radius))
                q = board.lay_off(self.axis, reach, fresh("Q"))
                chord = board.perpendicular(self.axis, q)
                why = (
                    "The first has shrunk to {c}, or nearly, so their common chord is the line square to the rod at "
                    "{q}."
                )
                if ratio > 0.5:
                    why = (
                        "{c}{m} is too long for them to cross well. In place of their chord, mark {q} along the rod "
                        "from {c}, and draw a line square to the rod."
                    )
                self.say(why, q=q)
            reach = board.measure(c, q)
            self.say(
                "Then {c}{q} = {c}{m}² / {rod}, which is {paper} on paper, and stands for the {radial} part of {p} "
                "about {c}.",
                q=q,
                paper=OnPaper(reach.value if ratio > 1e-9 else 0.0, self.space.diagram.name),
                radial=Word("radial"),
            )
        self.wanted.append(rim(small))
        return chord, q

    def shifted_pole(self) -> Move[Point]:
        board = self.board
        with board.step_in(self.space.diagram, [self.crank]):
            with board.aside():
                arm = board.rule(self.o, self.c)
            rates = self.alpha, self.omega, board.measure(self.o, self.c)
            length = board.calculate(lambda alpha, omega, crank: alpha * crank / omega**2, *rates)
            pole = board.lay_off(board.perpendicular(arm, self.o), length, self.plane.fresh(self.pivot + "'"))
            tangential = Symbol("acceleration", self.pin, self.pivot, "tangential")
            board.ink(MarkKind.COMPONENT, self.o, pole, label=tangential, owner="acceleration")
            self.say(
                "The crank's speed is changing, so {c} also has a tangential part {symbol}. To the same scale it is "
                "{crank} × {alpha} / {omega}² = {crank} × {ratio}. Draw it from {o}, square to the crank and {paper} "
                "long. Its tip {pole} takes the place of {o}.",
                symbol=tangential,
                alpha=Symbol("alpha", self.crank),
                omega=Symbol("omega", self.crank),
                ratio=figures(abs(self.alpha.value) / self.omega.value**2),
                paper=OnPaper(abs(length.value), self.space.diagram.name),
                pole=pole,
            )
        return pole

    def images(self, rates: KleinFigure, suffix: str) -> None:
        """The other points of the piston, the rod and the crank."""
        board, at = self.board, self.space.at
        bodies = {self.rod: (self.pin, self.piston), self.crank: (self.pivot, self.pin)}
        for body in (self.slider.rider, *bodies):
            for name in [name for name in self.space.mechanism.bodies[body] if name not in rates.at]:
                with board.step_in(self.space.diagram, [body]):
                    if body not in bodies:
                        rates.at[name] = rates.at[self.piston]
                        self.say("{name} slides with {p}.", name=at[name])
                    elif rates.speeds and rates.turned and isinstance(rates.speeds, KleinFigure):
                        rates.at[name] = rates.speeds.at[name]
                    elif body == self.crank and rates.pole is self.o:
                        rates.at[name] = at[name]
                        self.say("{name} is on the crank, which is its own image.", name=at[name])
                    else:
                        self.image(rates, name, bodies[body], self.plane.fresh(name[0] + suffix))
                    rates.announce(rates.measure(name))

    def image(self, rates: KleinFigure, name: str, base: tuple[str, str], label: str) -> None:
        board, (first, second, apex) = self.board, (self.space.at[point] for point in (*base, name))
        start, end = rates.at[base[0]], rates.at[base[1]]
        image = rates.at[name] = board.similar((first, second, apex), (start, end), label)
        self.wanted.append([place(image)])
        board.ink(MarkKind.IMAGE, start, end, image, owner=rates.quantity)
        if not rates.turned:
            board.ink(MarkKind.CHORD, start, end, owner=rates.quantity)
        board.ink(MarkKind.DASHED, rates.pole, image, owner=rates.quantity)
        fields = {"whole": Span(start, end), "link": Span(first, second), "name": apex, "image": image}
        how = phrase(
            "On it draw a triangle similar to {link}{name}, lettered the same way round, with its corner at {image}.",
            **fields,
        )
        if abs(((place(apex) - place(first)) / (place(second) - place(first))).imag) < 1e-9:
            how = phrase("Divide it at {image} as {name} divides {link}.", **fields)
        board.say("{whole} is the {what} image of {link}. {how}", what=rates.quantity, how=how, **fields)
