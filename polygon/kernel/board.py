"""The drawing board: steps, ink, answers, and the compound moves."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from polygon.errors import ConstructionError
from polygon.kernel import geometry
from polygon.kernel.geometry import Line, Point
from polygon.kernel.instruments import Instruments, Label, Locus, Number, checked
from polygon.kernel.marks import MarkKind, mark_kind
from polygon.kernel.record import Answer, Diagram, Mark, Move, RecordedStep
from polygon.kernel.words import Name, Phrase, Span, Unit, measurement

FIGURE = Diagram("figure", "Construction", Unit("mm", 1.0), si=0.001)


class Board(Instruments):
    """An append-only record of a construction. Its numbers are millimetres, with x right and y up.

    Parameters:
        title: The heading of its sheet.
    """

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.title = title
        self.steps: list[RecordedStep] = []
        self.diagrams: dict[str, Diagram] = {}
        self.data: list[object] = []
        # How many of the first steps only draw what the problem states.
        self.stated = 0
        self.answers: list[Answer] = []
        self.divisions: list[tuple[Move[Point], Move[Point], Move[Point]]] = []

    @contextmanager
    def step(self, text: str = "", /, **fields: object) -> Iterator[None]:
        """Open a step. The text is a format string, and a point among its fields is shown by name.

        Parameters:
            text: The step's first sentence.
            fields: The points and numbers that the text names in braces.
        """
        with self.step_in(FIGURE):
            if text:
                self.say(text, **fields)
            yield

    def say(self, text: str, /, **fields: object) -> None:
        """Add a sentence to the open step, which may speak of the moves just made.

        Parameters:
            text: A format string.
            fields: The points and numbers that the text names in braces.
        """
        if not self._renaming:
            self._open().sentences.append(Phrase(text, fields))

    def join(self, start: Move[Point], end: Move[Point], label: str | None = None) -> None:
        """Ink a firm line between two points.

        Parameters:
            start, end: The two points.
            label: Words to set beside the line.
        """
        self.ink(MarkKind.JOIN, checked(Point, start), checked(Point, end), label=label)

    def arrow(self, tail: Move[Point], head: Move[Point], label: str | None = None) -> None:
        """Ink a vector.

        Parameters:
            tail, head: Where it starts, and where it points to.
            label: Words to set beside it.
        """
        self.ink(MarkKind.VECTOR, checked(Point, tail), checked(Point, head), label=label)

    def answer(self, name: str, start: Move[Point], end: Move[Point]) -> Move[float]:
        """Measure between two points, and put the result on the sheet.

        Parameters:
            name: What the answer is called.
            start, end: Two points that have been drawn.
        """
        length = self.measure(start, end)
        if start.diagram is None:
            raise ConstructionError("An answer is measured between drawn points.")
        diagram = self.diagrams[start.diagram]
        paper = measurement(Span(start, end), length.value, diagram.name)
        self.answers.append(Answer(diagram.name, Name(name), diagram.unit.measured(length.value), "", paper))
        return length

    def bisect(self, start: Move[Point], end: Move[Point]) -> Move[Line]:
        """The perpendicular bisector, pointing to the left of the segment.

        Parameters:
            start, end: The ends of the segment.
        """
        with self._compound():
            reach = self.calculate(lambda length: 3 * length / 4, self.measure(start, end))
            arcs = self.circle(start, reach), self.circle(end, reach)
            right, left = self.meet(*arcs, side="right"), self.meet(*arcs, side="left")
        return self.rule(right, left)

    def divide(self, start: Move[Point], end: Move[Point], ratio: Number, name: Label = None) -> Move[Point]:
        """The point at a fraction of the way from start to end; it may lie beyond either.

        Parameters:
            start, end: The ends of the segment.
            ratio: 0 is the start, and 1 is the end.
            name: A letter for the point. With none it is not labelled.
        """
        with self._compound():
            length = self.calculate(lambda whole, part: whole * part, self.measure(start, end), ratio)
            line = self.rule(start, end)
        point = self.lay_off(line, length, name)
        if point.step is not None:
            self.divisions.append((start, end, point))
        return point

    def similar(
        self,
        triangle: tuple[Move[Point], Move[Point], Move[Point]],
        base: tuple[Move[Point], Move[Point]],
        name: Label = None,
    ) -> Move[Point]:
        """The apex of the triangle on a base that is similar to another, lettered the same way round.

        Parameters:
            triangle: The two ends of its base, and then its apex.
            base: The two ends of the new base.
            name: A letter for the point. With none it is not labelled.
        """
        first, second, apex = triangle
        with self._compound():
            ratio = self.calculate(lambda a, b: a / b, self.measure(first, apex), self.measure(first, second))
            length = self.measure(base[0], self.divide(*base, ratio))
            side = self.copy_angle(self.rule(first, second), self.rule(first, apex), onto=self.rule(*base))
        return self.lay_off(side, length, name)

    def third_proportional(
        self, start: Move[Point], end: Move[Point], length: Number, name: Label = None
    ) -> Move[Point]:
        """The point X beyond the end of a segment, such that segment : length = length : end-to-X.

        Parameters:
            start, end: The ends of the segment.
            length: The middle term of the proportion.
            name: A letter for the point. With none it is not labelled.
        """
        with self._compound():
            base = self.rule(start, end)
            top = self.lay_off(self.perpendicular(base, through=end), length)
            side = self.perpendicular(self.rule(start, top), through=top)
        return self.meet(base, side, name)

    # The rest serves the methods that ship with Polygon, and is not part of the documented API.

    @contextmanager
    def step_in(self, diagram: Diagram, about: Iterable[str] = ()) -> Iterator[RecordedStep]:
        """Open a step in one of several diagrams."""
        if self._renaming:
            yield RecordedStep(0, diagram.name, ())
            return
        with self.amending(RecordedStep(len(self.steps) + 1, diagram.name, tuple(about))) as step:
            self.diagrams.setdefault(diagram.name, diagram)
            self.steps.append(step)
            yield step

    @contextmanager
    def sketching(self, renaming: Callable[[str], Label]) -> Iterator[None]:
        """Make other steps' moves within the open one, in pencil alone: no ink, words or answers, and other names."""
        before, self._renaming, count = self._renaming, renaming, len(self.answers)
        try:
            yield
        finally:
            self._renaming = before
            del self.answers[count:]

    @property
    def is_sketching(self) -> bool:
        return self._renaming is not None

    @contextmanager
    def unseen(self) -> Iterator[list[Answer]]:
        """Carry out whole steps on scrap paper. The list is given their answers at the end."""
        found: list[Answer] = []
        with self.aside(), self.sketching(lambda name: name):
            count = len(self.answers)
            yield found
            found += self.answers[count:]

    @contextmanager
    def amending(self, step: RecordedStep) -> Iterator[RecordedStep]:
        """Open a step again, to add what only later steps could settle."""
        if self._step is not None:
            raise ConstructionError("One step cannot be opened inside another.")
        self._step = step
        try:
            yield step
        finally:
            self._step = None

    def ink(
        self,
        kind: MarkKind | str,
        *on: Move[Any],
        label: object = None,
        owner: str | None = None,
        passing: bool = False,
        diagram: str | None = None,
        found: bool = False,
    ) -> None:
        """Ink a mark of any kind that the sheet can draw, by default in the diagram of its first move."""
        kind = mark_kind(kind)
        if self._renaming:
            return
        step = self._open()
        diagram = diagram or on[0].diagram or step.diagram
        step.marks.append(Mark(kind, on, step.number, diagram, label, owner, passing, found))

    def clearance(self, first: Locus, second: Locus) -> Move[float]:
        """A number that is zero where two loci only touch or are parallel, and changes sign as they part."""
        with self.aside():
            return self._make("measure", geometry.clearance, first, second)

    def root(self, square: Move[float]) -> Move[float]:
        """The square root of a number; NaN if it has none."""
        return self._make("calculate", geometry.root, square)

    def quotient(self, top: Move[float], bottom: Move[float]) -> Move[float]:
        """NaN if the divisor is zero."""
        return self._make("calculate", geometry.quotient, top, bottom)

    def cosine(self, angle: Number) -> Move[float]:
        return self._make("cosine", geometry.cosine, self._number(angle))

    def carry(self, point: Move[Point], source: Move[Line], target: Move[Line], name: Label = None) -> Move[Point]:
        """Prick a point through tracing paper that has been moved to lay one line on another."""
        with self.aside():
            foot = self.lay_off(target, self._make("measure", geometry.station, point, source))
            across = self.perpendicular(target, through=foot)
            carried = self.lay_off(across, self._make("measure", geometry.offset, point, source))
        return self.same(carried, name)

    def _open(self) -> RecordedStep:
        if self._step is None:
            raise ConstructionError("Ink and words belong to a step: put them inside 'with board.step(...)'.")
        return self._step

    @contextmanager
    def _compound(self) -> Iterator[None]:
        before, self._inner = self._inner, True
        try:
            yield
        finally:
            self._inner = before
