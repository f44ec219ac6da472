"""The steps that draw a position from its facts, in a draughtsman's words."""

from collections.abc import Iterable

from polygon.kernel import Line, Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Phrase, phrase, series
from polygon.mechanism.constraints import AngleTie, LoopVector
from polygon.mechanism.loops import LayOff, Loop, LoopPlan, LoopStage, LoopUnknown, Rolling, Side, TrialOf
from polygon.mechanism.model import FRAME, Slider
from polygon.mechanism.statement import Fact
from polygon.methods.common.senses import guide_name
from polygon.methods.position import contacts
from polygon.methods.position.from_facts import fact_words
from polygon.methods.position.from_facts.moves import Locator
from polygon.methods.position.state import SpaceDiagram
from polygon.methods.position.trial_closure import by_trial
from polygon.problem.text.units import DEGREES


def draw_from_facts(space: SpaceDiagram, plan: LoopPlan) -> None:
    """The space's mechanism has all its dimensions, which only the words use."""
    steps = _Steps(space, plan)
    for stage in plan.stages:
        steps.draw(stage)
    steps.finish()


class _Steps:
    def __init__(self, space: SpaceDiagram, plan: LoopPlan) -> None:
        self.space, self.board, self.plan, self.mechanism = space, space.board, plan, space.mechanism
        self.locator = Locator(space, plan)
        self.sliders = {slider.key: slider for slider in space.mechanism.sliders}
        self.unsaid = {fact.name: fact for fact in plan.constraints.facts}
        # A fact with no place in the file was chosen, and is not dimensioned.
        self.uninked = [fact for fact in plan.constraints.facts if fact.path]
        # What trials and rolling have settled, to be said in the step that uses it.
        self.reasons: list[Phrase] = []
        self.locator.begin()
        self.ruled = {slider.key for slider in space.guides}

    def is_real(self, point: str | None) -> bool:
        return point in self.mechanism.carriers

    def draw(self, stage: LoopStage) -> None:
        board = self.board
        if not self.is_seen(stage):
            with board.aside():
                self.locator.make(stage)
            self.give_reason(stage)
            with board.amending(board.steps[-1]):
                self.ink()
        else:
            sides = stage.sides if isinstance(stage, Loop) else (stage.side,) if isinstance(stage, LayOff) else ()
            owners = dict.fromkeys(side.vector.owner for side in sides if side.vector.owner)
            about = [self.sliders[owner].rider if owner in self.sliders else owner for owner in owners]
            # With no frame to draw, the first step goes on to the first point.
            last = board.steps[-1]
            with board.step_in(self.space.diagram, about) if last.moves or last.marks else board.amending(last):
                self.locator.make(stage)
                while self.reasons:
                    board.say("{why}.", why=self.reasons.pop(0))
                if isinstance(stage, Loop):
                    self.say_loop(stage)
                else:
                    self.say_laid_off(sides[0])
                self.ink()
        self.rule_guides()

    def is_seen(self, stage: LoopStage) -> bool:
        """Whether a stage marks a point, or sets the direction of a link."""
        if isinstance(stage, LayOff):
            return self.is_real(stage.side.end)
        if not isinstance(stage, Loop):
            return False
        turned = any(one.is_direction and one.name in self.mechanism.links for one in stage.unknowns)
        return turned or stage.closes or self.is_real(stage.crossing)

    def give_reason(self, stage: LoopStage) -> None:
        if isinstance(stage, Rolling) and stage.unknown is None:
            with self.board.amending(self.board.steps[-1]):
                text = "{rolls}, and their angles now agree with their phase, so the chain closes."
                self.board.say(text, rolls=contacts.rolls_with(stage.tie.contact))
        elif isinstance(stage, Rolling | TrialOf) and (unknown := stage.unknown):
            turned = unknown.is_direction
            with self.board.aside():
                value = self.board.measure_angle(self.locator.axes[unknown.name]) if turned else None
            value = value or self.locator.lengths[unknown.name]
            if isinstance(stage, TrialOf):
                self.reasons.append(by_trial(self.space, value.value, angle=turned))
            else:
                text = "{rolls}, which with their phase puts {name} at {size}"
                name = Name(unknown.name if turned else self.sliders[unknown.name.rpartition(".")[0]].name)
                size = (DEGREES if turned else self.space.units.length).measured(value.value)
                self.reasons.append(phrase(text, rolls=contacts.rolls_with(stage.tie.contact), name=name, size=size))

    def ink(self) -> None:
        space = self.space
        for name in self.mechanism.fixed:
            if name in space.at and name not in self.plan.constraints.anchors:
                space.inker.support(name)
        for body in self.mechanism.bodies:
            if body in space.direction:
                space.inker.body(body)
        for fact in list(self.uninked):
            datum = self.datum_of(fact)
            ruled = fact.slider is None or self.sliders[fact.slider.key] in space.guides
            if ruled and all(point in space.at for point in fact.points) and (datum or fact.kind != "angle"):
                self.uninked.remove(fact)
                fact_words.ink_fact(space, fact, datum)

    def datum_of(self, fact: Fact) -> Move[Line] | None:
        tie = next((tie for tie in self.plan.constraints.ties if tie.angle == fact.name), None)
        if tie is None or tie.datum not in self.locator.axes:
            return None
        with self.board.aside():
            return self.board.turn(self.locator.axes[tie.datum], tie.constant)

    def rule_guides(self) -> None:
        """Each fixed guide that has just been found."""
        for slider in self.mechanism.sliders_of[FRAME]:
            if slider in self.space.guides and slider.point in self.space.at and slider.key not in self.ruled:
                self.ruled.add(slider.key)
                with self.board.step_in(self.space.diagram, [slider.rider]):
                    guide, point = self.space.guides[slider], self.space.at[slider.point]
                    text = "Rule {guide} through {point}, at {angle}."
                    self.board.say(text, guide=guide_name(slider), point=point, angle=DEGREES.stated(slider.angle))
                    start = self.space.at.get(str(slider.through), point) if not slider.offset else point
                    self.board.ink(MarkKind.STROKE, start, guide)

    def finish(self) -> None:
        self.locator.finish()
        for name in self.space.found.keys() & self.space.inker.unstated:
            self.space.shapes.take(name, self.space.found[name])
        for contact in self.mechanism.contacts:
            contacts.draw_surfaces(self.space, contact)

    def facts_behind(self, vectors: Iterable[LoopVector]) -> list[Fact]:
        """The facts that give these vectors their lengths and directions, and have not yet been said."""
        names: list[str | None] = []
        for vector in vectors:
            if vector.role == "coordinate":
                names += [other.length for other in self.plan.constraints.vectors if other.end == vector.start]
            axis, ties = vector.axis, list[AngleTie]()
            while tie := self.plan.axes.tree.get(axis):
                axis = tie.datum if axis == tie.axis else tie.axis
                ties.insert(0, tie)
            names += [*(tie.angle for tie in ties), vector.length]
        return [self.unsaid.pop(name) for name in dict.fromkeys(names) if name and name in self.unsaid]

    def say_facts(self, given: list[Fact]) -> None:
        for lead, own in (
            ("It is given that", [f for f in given if f.path]),
            ("The problem leaves this open, so take it that", [f for f in given if not f.path]),
        ):
            if own:
                clauses = series(fact_words.stated(fact, self.space.units, "is") for fact in own)
                self.board.say("{lead} {clauses}.", lead=lead, clauses=clauses)

    def say_laid_off(self, side: Side) -> None:
        board, space, vector = self.board, self.space, side.vector
        length, given = self.locator.number(vector.length).value, self.facts_behind([vector])
        names = {"start": Name(side.start), "end": Name(side.end), "length": space.sized(length)}
        link = self.mechanism.links.get(vector.owner)
        if vector.role == "gap":
            board.say("Mark {end} on {start}, as it lies under it at this instant.", **names)
        elif vector.role == "coordinate":
            board.say("Mark {end} at {place}.", place=space.place_name(space.at[side.end].value), **names)
        elif vector.role in ("travel", "offset"):
            self.say_facts(given)
            slider = self.sliders[vector.owner]
            text = (
                "Mark {end} on {guide}." if side.end == slider.point else "Mark {end} back along {guide}, from {rider}."
            )
            board.say(text, guide=guide_name(slider), rider=Name(slider.point), **names)
        elif link and vector.role == "arm" and side.sign > 0 and {link.first, link.second} <= space.at.keys():
            self.say_facts(given)
            board.say("{how}", how=space.carrying(link, next(one for one in link.carried if one.name == side.end)))
        else:
            angles = [fact for fact in self.plan.constraints.facts if fact.kind == "angle" and fact.either != "hand"]
            own = [
                fact
                for fact in angles
                if fact.points == (vector.start, vector.end) and (fact.path or fact not in given)
            ]
            self.say_facts([fact for fact in given if fact not in own])
            how = fact_words.direction(own[0]) if own else "in the direction that is now known for it"
            text = "From {start}, draw {span} = {length}, {how}."
            if side.sign < 0:
                text = "Draw {span} = {length}, {how}, so that it ends at {start}."
            board.say(text, span=Name(vector.start + vector.end), how=how, **names)

    def say_loop(self, loop: Loop) -> None:
        self.say_facts(self.facts_behind(side.vector for side in loop.sides))
        if len(loop.unknowns) == 1:
            self.say_closing(loop)
        elif loop.swivels:
            self.say_swivel(loop)
        else:
            self.say_crossing(loop)

    def ends_of(self, loop: Loop) -> list[Name]:
        """The first and last real points along a loop."""
        points = [point for side in loop.sides for point in (side.start, side.end) if self.is_real(point)]
        return [Name(point) for point in (*points[:1], *points[-1:])]

    def say_closing(self, loop: Loop) -> None:
        owners = (self.sliders.get(side.vector.owner) for side in loop.sides)
        slider = next(filter(None, owners), None)
        if slider and not loop.unknowns[0].is_direction:
            words = phrase("{name} just lies on {guide}", name=Name(slider.name), guide=guide_name(slider))
        elif loop.unknowns[0].is_direction and (ends := self.ends_of(loop)):
            words = phrase("Join {start} to {end}: the distance is just right", start=ends[0], end=ends[1])
        else:
            words = phrase("What is left just fits")
        self.board.say("{words}, so the chain closes.", words=words)

    def say_swivel(self, loop: Loop) -> None:
        board, (start, end) = self.board, self.ends_of(loop)
        vector = next(side.vector for side in loop.sides if len(side.unknowns) == 2)
        link, slider = Name(loop.unknowns[0].name), self.sliders.get(vector.owner)
        if slider and len(loop.sides) == 1:
            text = "{rider} slides on {guide}, so rule that from {start} through {end}."
            ends = Name(vector.start), Name(vector.end)
            board.say(text, rider=Name(slider.name), guide=guide_name(slider), start=ends[0], end=ends[1])
        elif len(loop.sides) == 1:
            board.say("Join {start} to {end}, which sets {link}.", start=start, end=end, link=link)
        else:
            text = (
                "Trace {link} with the line of {line}. On the tracing, cut that line with an arc as long as the gap "
                "from {start} to {end}. Lay the tracing across that gap, which sets {link}."
            )
            line = guide_name(slider) if slider else Name(vector.start + vector.end)
            board.say(text, link=link, line=line, start=start, end=end)
        board.ink(MarkKind.FOCUS, self.space.at.get(start) or self.space.at[end], passing=True)

    def say_crossing(self, loop: Loop) -> None:
        point = Name(loop.crossing) if self.is_real(loop.crossing) else None
        how, then = (self.locus_words(loop, unknown) for unknown in loop.unknowns)
        if known := [s for s in loop.sides if not s.unknowns and s.vector.role in ("link", "arm", "line")]:
            spans = series(Name(side.start + side.end) for side in known)
            how = phrase("{how}, draw that again moved by the known vector {spans}", how=how, spans=spans)
        if point:
            self.board.say(
                "To find {point}, {how}, and {then}. They cross at {point}.", point=point, how=how, then=then
            )
        else:
            links = series(Name(one.name) for one in loop.unknowns if one.name in self.mechanism.links)
            self.board.say("{how}, and {then}. Their crossing sets {links}.", how=how, then=then, links=links)

    def locus_words(self, loop: Loop, unknown: LoopUnknown) -> Phrase:
        sides = [side for side in loop.sides if unknown in side.unknowns]
        first = unknown == loop.unknowns[0]
        start, end = (sides[0].start, sides[-1].end) if first else (sides[-1].end, sides[0].start)
        if unknown.is_direction:
            return self.arc_words(sides, start, end)
        vector = sides[0].vector
        if vector.role == "travel":
            return self.guide_words(self.sliders[vector.owner], end)
        if not self.is_real(start):
            across = "level" if abs(self.locator.axes[vector.axis].value.direction.x) > 0.5 else "upright"
            line = across if vector.role == "coordinate" else "known"
            return phrase(
                "draw the {line} line on which {end} must lie", line=line, end=Name(end) if self.is_real(end) else "it"
            )
        return phrase(
            "draw a line through {start} in the direction of {span}",
            start=Name(start),
            span=Name(vector.start + vector.end) if self.is_real(end) else "the next side",
        )

    def arc_words(self, sides: list[Side], start: str, end: str) -> Phrase:
        ways = (complex(*self.locator.axes[side.vector.axis].value.direction) for side in sides)
        lengths = (side.sign * self.locator.number(side.vector.length).value for side in sides)
        radius = self.space.sized(abs(sum(way * length for way, length in zip(ways, lengths, strict=True))))
        span = (Name(start + end), " = ") if self.is_real(start) and self.is_real(end) else ""
        pivot = Name(start) if self.is_real(start) else "its known end"
        words = phrase("swing an arc of radius {span}{radius} about {pivot}", span=span, radius=radius, pivot=pivot)
        owners = [
            owner for owner in dict.fromkeys(side.vector.owner for side in sides) if owner in self.mechanism.links
        ]
        if len(owners) > 1:
            text = "draw {links} aside as one rigid shape, measure across it, {words}"
            return phrase(text, links=series(map(Name, owners)), words=words)
        return words

    def guide_words(self, slider: Slider, point: str) -> Phrase:
        if point == slider.point or not self.is_real(point):
            return phrase("take the line of {guide}", guide=guide_name(slider))
        text = "draw the line that {point} follows while {rider} stays on {guide}"
        return phrase(text, point=Name(point), rider=Name(slider.name), guide=guide_name(slider))
