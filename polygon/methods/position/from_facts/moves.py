"""The moves that draw a position from its facts, stage by stage. They have no words or ink of their own."""

import cmath
import math
from collections.abc import Mapping, Sequence
from functools import partial

from polygon.kernel import Line, Move, Point
from polygon.kernel.instruments import Locus
from polygon.mechanism.constraints import ORIGIN, AngleTie, RollingTie
from polygon.mechanism.dimensions import phase_name
from polygon.mechanism.loops import LayOff, Loop, LoopPlan, LoopStage, LoopUnknown, Rolling, Side, TrialOf
from polygon.mechanism.model import FRAME
from polygon.methods.position.frame import draw_frame
from polygon.methods.position.joint_check import on_guide
from polygon.methods.position.state import SpaceDiagram
from polygon.methods.position.trial_closure import reach_of


class Locator:
    """`points` also has those that are not the mechanism's own, such as where a guide starts."""

    def __init__(self, space: SpaceDiagram, plan: LoopPlan) -> None:
        self.space, self.board, self.plan, self.constraints = space, space.board, plan, plan.constraints
        self.points: dict[str, Move[Point]] = {}
        self.axes: dict[str, Move[Line]] = {}
        self.lengths: dict[str, Move[float]] = {}
        # For rolling, which counts whole turns: each axis's angle.
        self.turned: dict[str, Move[float]] = {}

    def begin(self) -> None:
        """The step that draws the frame, as far as it is given."""
        space, values, anchors = self.space, self.constraints.values, self.constraints.anchors
        fixed = [name for name in space.mechanism.fixed if name in anchors]
        guides = [
            slider
            for slider in space.mechanism.sliders_of[FRAME]
            if not slider.free
            and {f"{slider.key}.angle", f"{slider.key}.offset"} <= values.keys()
            and (slider.through in fixed or slider.key in anchors.values())
        ]
        draw_frame(space, fixed, guides)
        with self.board.aside():
            self.points[ORIGIN] = self.board.point(0, 0)
            for point, name in anchors.items():
                place = space.at.get(point) or self.board.point(self.number(f"{name}.x"), self.number(f"{name}.y"))
                self.points[point] = place
            self._head(FRAME, space.direction[FRAME], space.coordinates[FRAME])

    def make(self, stage: LoopStage) -> None:
        match stage:
            case LayOff(side):
                with self.board.aside():
                    line, length = self._along(side, self.points[side.start], self.axes)
                self._place(side.end, self.board.lay_off(line, length, self._label(side.end)))
            case Loop() if len(stage.unknowns) == 1:
                self._close(stage)
            case Loop() if stage.swivels:
                self._rpr_dyad(stage)
            case Loop():
                self._cross(stage)
            case Rolling(tie, unknown):
                self._roll(tie, unknown)
            case TrialOf(unknown):
                sizes = (abs(value) for fact in self.constraints.facts if fact.kind != "angle" for value in fact[2:3])
                reach = math.pi if unknown.is_direction else reach_of(self.constraints.mechanism) + 2 * sum(sizes)
                self._settle(unknown, self.space.open_group(unknown.name, reach, partial(self._guess, unknown)))
        self._guides()

    def finish(self) -> None:
        """Measure the angles and phases that were to be found, and rule the directions of free points."""
        board, space = self.board, self.space
        with board.aside():
            for tie in self.constraints.ties:
                if tie.angle and not self.constraints.is_known(tie):
                    datum = board.turn(self.axes[tie.datum], tie.constant) if tie.constant else self.axes[tie.datum]
                    space.found[tie.angle] = board.measure_angle(datum, self.axes[tie.axis])
            for rolling in self.constraints.rolling:
                if not self.constraints.is_phased(rolling):
                    slip, factor = self._slip(rolling, None), self._phase_factor(rolling)
                    space.found[phase_name(rolling.contact)] = board.calculate(lambda a, b: a / b, slip, factor)
            for start, end, axis, side in self.constraints.conditions:
                line = board.perpendicular(self.axes[axis], self.points[start]) if side else self.axes[axis]
                ahead = board.measure(self.points[start], self.points[end], along=line)
                space.conditions.append(board.calculate(lambda a, b: a * b, ahead, side or 1))

    def _guess(self, unknown: LoopUnknown, at: Mapping[str, complex]) -> float:
        axes, vectors = self.plan.axes, self.constraints.vectors
        if unknown.is_direction:
            own = [one for one in vectors if axes.root[one.axis] == unknown.name and one.positive]
            return cmath.phase(at[own[0].end] - at[own[0].start]) - axes.angle[own[0].axis] if own else math.nan
        vector = next(one for one in vectors if one.length == unknown.name)
        if vector.role == "travel":
            return on_guide(self.space.mechanism, at, vector.owner).real
        return abs(at[vector.end] - at[vector.start])

    def number(self, name: str) -> Move[float]:
        return self.lengths.get(name) or self.space.shapes.given(name, self.constraints.values[name])

    def _label(self, point: str | None) -> str | None:
        return point if point in self.space.mechanism.carriers else None

    def _place(self, name: str, point: Move[Point]) -> None:
        self.points[name] = point
        if self._label(name):
            self.space.at[name] = point

    def _guides(self) -> None:
        for slider in self.space.mechanism.sliders:
            travel = self.constraints.travels.get(slider.key)
            if travel and slider not in self.space.guides and travel.axis in self.axes and travel.start in self.points:
                with self.board.aside():
                    self.space.guides[slider] = self.board.parallel(self.axes[travel.axis], self.points[travel.start])

    def _tie_angle(self, tie: AngleTie) -> list[Move[float]]:
        """The turns that lead from a tie's datum to its axis."""
        board, either = self.board, self.constraints.either.get(tie.angle or "")
        turns = [board.given(tie.constant)] if tie.constant else []
        if tie.between:
            at = self.space.shapes.alone(tie.datum, tie.between)
            turns.append(board.measure_angle(board.rule(*(at[end] for end in tie.between))))
        if tie.angle is None:
            return turns
        slider = next((one for one in self.space.mechanism.sliders if f"{one.key}.angle" == tie.angle), None)
        angle = self.space.shapes.slant(slider) if slider else self.number(tie.angle)
        if either == "hand":
            angle = board.calculate(lambda size, side: size * side, angle, self.space.side(tie.angle))
        elif either:
            side = self.space.side(tie.angle)
            turns.append(board.calculate(lambda side, square: (1 - side) * square, side, math.pi / 2))
        return [*turns, angle]

    def _family(self, axis: str, line: Move[Line], angle: Move[float] | None = None) -> dict[str, Move[Line]]:
        """Every axis that turns with one. If that one's angle is given, theirs are counted on from it."""
        tied, board, lines, order = self.plan.axes, self.board, {axis: line}, [axis]
        ties = [tie for other, tie in tied.tree.items() if tied.root[other] == tied.root[axis]]
        counted = {axis: angle} if angle and self.constraints.rolling else {}
        for known in order:
            for tie in ties:
                other = {tie.datum: tie.axis, tie.axis: tie.datum}.get(known)
                if other is None or other in lines:
                    continue
                turns = self._tie_angle(tie)
                if other == tie.datum:
                    turns = [board.calculate(lambda turn: -turn, turn) for turn in turns]
                lines[other] = lines[known]
                for turn in turns:
                    lines[other] = board.turn(lines[other], turn)
                if counted:
                    counted[other] = board.calculate(lambda *parts: sum(parts), counted[known], *turns)
                order.append(other)
        self.turned |= counted
        return lines

    def _head(self, axis: str, line: Move[Line], angle: Move[float] | None = None) -> None:
        if angle is None and self.constraints.rolling:
            angle = self.board.measure_angle(line)
            if angle.value < 1e-9 - math.pi:
                angle = self.board.calculate(lambda angle, turn: angle + turn, angle, math.tau)
        self.axes |= self._family(axis, line, angle)
        mechanism = self.space.mechanism
        bodies = {name: name for name in mechanism.links} | {s.rider: s.key for s in mechanism.sliders if s.is_block}
        self.space.direction |= {body: self.axes[axis] for body, axis in bodies.items() if axis in self.axes}

    def _settle(self, unknown: LoopUnknown, value: Move[float]) -> None:
        """Take a length, or an axis's angle from +x."""
        with self.board.aside():
            if unknown.is_direction:
                self._head(unknown.name, self.board.turn(self.axes[FRAME], value), value)
                return
        self.lengths[unknown.name] = self.space.found[unknown.name] = value
        if any(vector.length == unknown.name and vector.positive for vector in self.constraints.vectors):
            self.space.conditions.append(value)

    def _along(self, side: Side, start: Move[Point], axes: Mapping[str, Move[Line]]) -> tuple[Move[Line], Move[float]]:
        length = self.number(side.vector.length)
        line = self.board.parallel(axes[side.vector.axis], start)
        return line, length if side.sign > 0 else self.board.calculate(lambda size: -size, length)

    def _sum(self, start: Move[Point], sides: Sequence[Side], axes: Mapping[str, Move[Line]]) -> Move[Point]:
        for side in sides:
            start = self.board.lay_off(*self._along(side, start, axes))
        return start

    def _ends(self, loop: Loop) -> tuple[Move[Point], Move[Point]]:
        """With the vectors that are wholly known laid off first."""
        known = [side for side in loop.sides if not side.unknowns]
        return self._sum(self.points[loop.sides[0].start], known, self.axes), self.points[loop.sides[-1].end]

    def _traced(self, loop: Loop, unknown: LoopUnknown) -> tuple[dict[str, Move[Line]], Move[Point]]:
        """On tracing paper: a family's axes, and the end of its known vectors in a loop, laid off from the origin."""
        axes = self._family(unknown.name, self.axes[FRAME])
        return axes, self._sum(self.points[ORIGIN], [s for s in loop.sides if s.unknowns == (unknown,)], axes)

    def _span(
        self, loop: Loop, unknown: LoopUnknown, start: Move[Point], end: Move[Point], tip: Move[Point] | None
    ) -> None:
        """Settle an unknown, so that its vectors reach from one point to another. A direction has its traced tip."""
        board = self.board
        if tip:
            traced = board.rule(self.points[ORIGIN], tip)
            self._head(unknown.name, board.copy_angle(traced, self.axes[FRAME], onto=board.rule(start, end)))
            return
        side = _side_of(loop, unknown)
        ends = (start, end) if side.sign > 0 else (end, start)
        self._settle(unknown, board.measure(*ends, along=self.axes[side.vector.axis]))

    def _cross(self, loop: Loop) -> None:
        board, name = self.board, loop.crossing
        with board.aside():
            ends = self._ends(loop)
            tips = [self._traced(loop, one)[1] if one.is_direction else None for one in loop.unknowns]
            radii = [board.measure(self.points[ORIGIN], tip) if tip else None for tip in tips]
        loci = [self._locus(loop, *parts) for parts in zip(loop.unknowns, ends, radii, strict=True)]
        joint = self._label(name) or loop.unknowns[0].name
        side = self.space.side(joint) if any(tips) else None
        point = board.meet(loci[0], loci[1], self._label(name), side=side)
        self.space.meetings.append((joint if side else None, point))
        if name:
            self._place(name, point)
        with board.aside():
            self._span(loop, loop.unknowns[0], ends[0], point, tips[0])
            self._span(loop, loop.unknowns[1], point, ends[1], tips[1])

    def _locus(self, loop: Loop, unknown: LoopUnknown, start: Move[Point], radius: Move[float] | None) -> Locus:
        if radius:
            return self.board.circle(start, radius)
        return self.board.parallel(self.axes[_side_of(loop, unknown).vector.axis], start)

    def _rpr_dyad(self, loop: Loop) -> None:
        """A direction and a length along it. On the tracing, an arc as long as the gap cuts that length's line."""
        board, side = self.board, next(side for side in loop.sides if len(side.unknowns) == 2)
        direction, length = side.unknowns
        with board.aside():
            (start, end), (axes, tip) = self._ends(loop), self._traced(loop, direction)
            line, gap = board.parallel(axes[side.vector.axis], tip), board.measure(start, end)
            if side.vector.positive and tip is self.points[ORIGIN]:
                cut = board.lay_off(line, board.calculate(lambda gap: side.sign * gap, gap))
            else:
                way = board.calculate(lambda way: side.sign * way, self.space.side(length.name))
                cut = board.meet(line, board.circle(self.points[ORIGIN], gap), side=way)
                self.space.meetings.append((length.name, cut))
            self._span(loop, direction, start, end, cut)
            self._settle(length, board.measure(*((tip, cut) if side.sign > 0 else (cut, tip)), along=line))

    def _close(self, loop: Loop) -> None:
        board, (unknown,) = self.board, loop.unknowns
        with board.aside():
            (start, end), tip = self._ends(loop), self._traced(loop, unknown)[1] if unknown.is_direction else None
            if tip:
                lengths = board.measure(start, end), board.measure(self.points[ORIGIN], tip)
                misfit = board.calculate(lambda drawn, true: drawn - true, *lengths)
            else:
                across = board.perpendicular(self.axes[_side_of(loop, unknown).vector.axis], start)
                misfit = board.measure(start, end, along=across)
            if loop.closes:
                self.space.close_group(misfit)
            self._span(loop, unknown, start, end, tip)

    def _phase_factor(self, tie: RollingTie) -> float:
        contact = tie.contact
        return tie.factors[contact.second.body if contact.second else contact.first.body]

    def _slip(self, tie: RollingTie, unknown: LoopUnknown | None) -> Move[float]:
        """The sum that rolling holds steady, without its phase or its unknown."""
        skipped = unknown.name if unknown else None
        terms = [(factor, self.turned[axis]) for axis, factor in tie.factors.items() if axis != skipped]
        if tie.travel:
            terms.append((-self._phase_factor(tie), self.number(f"{tie.travel.owner}.angle")))
            terms += [(1.0, self.number(tie.travel.length))] if tie.travel.length != skipped else []
        parts = [self.board.calculate(lambda factor, value: factor * value, *term) for term in terms]
        return self.board.calculate(lambda *parts: sum(parts), *parts)

    def _roll(self, tie: RollingTie, unknown: LoopUnknown | None) -> None:
        board, phase = self.board, self.number(phase_name(tie.contact))
        with board.aside():
            left = board.calculate(lambda a, b, c: a * b - c, self._phase_factor(tie), phase, self._slip(tie, unknown))
            if unknown is None:
                self.space.close_group(board.calculate(lambda a, b: a * b, left, 1 if tie.travel else self.space.size))
            else:
                self._settle(unknown, board.calculate(lambda a, b: a / b, left, tie.factors.get(unknown.name, 1.0)))


def _side_of(loop: Loop, unknown: LoopUnknown) -> Side:
    return next(side for side in loop.sides if unknown in side.unknowns)


def locate(space: SpaceDiagram, plan: LoopPlan) -> list[int]:
    """All the moves, on scrap paper, for the search among their choices."""
    locator = Locator(space, plan)
    locator.begin()
    with space.board.aside():
        for stage in plan.stages:
            locator.make(stage)
    locator.finish()
    return []
