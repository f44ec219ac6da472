"""The rank of a mechanism's constraints: which of them repeat others, and what they leave free.

Directions that are given have their true values, so parallel and square guides count. The points have arbitrary
places, so no toggle does.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from polygon.mechanism.constraints import ORIGIN, Constraints, TiedAxes
from polygon.mechanism.dimensions import dimensions, phase_name
from polygon.mechanism.model import FRAME, Contact, Driver, Mechanism, Slider
from polygon.mechanism.statement import Fact

# A linear form in the small changes of the coordinates, the axes' angles and the named quantities.
Row: TypeAlias = dict[str, float]

# Less than this is left of a row by rounding alone.
_NOTHING = 1e-9
_GOLDEN = (math.sqrt(5) - 1) / 2


def turn_of(axis: str) -> str:
    return f"the turn of {axis}"


def row_of(member: Driver) -> Row:
    """The change in a driver's place."""
    if member.slider:
        return {member.given: 1.0}
    return {turn_of(member.name): 1.0} | ({turn_of(member.relative_to): -1.0} if member.relative_to else {})


class Echelon:
    """Sparse rows in echelon form. Each remembers the labelled rows that it was made from."""

    def __init__(self) -> None:
        self._rows: list[tuple[str, Row, Row]] = []

    def __len__(self) -> int:
        return len(self._rows)

    def settles(self, row: Row) -> bool:
        """Whether a row follows from those that are kept."""
        if self.add(row) is None:
            self._rows.pop()
            return False
        return True

    def add(self, row: Row, label: str | None = None) -> list[str] | None:
        """Keep a row that is independent. Of one that is not, give the labels of the rows that it follows from."""
        row, sources = dict(row), dict[str, float]()
        for pivot, kept, its_sources in self._rows:
            if abs(share := row.pop(pivot, 0.0)) > _NOTHING**1.5:
                for mine, theirs in ((row, kept), (sources, its_sources)):
                    for column, value in theirs.items():
                        mine[column] = mine.get(column, 0.0) - share * value
        row = {column: value for column, value in row.items() if abs(value) > _NOTHING**1.5}
        pivot = max(row, key=lambda column: abs(row[column]), default="")
        if abs(row.get(pivot, 0.0)) < _NOTHING:
            return [source for source, share in sources.items() if abs(share) > _NOTHING]
        size = row.pop(pivot)
        sources |= {label: 1.0} if label else {}
        row, sources = ({key: value / size for key, value in one.items()} for one in (row, sources))
        self._rows.append((pivot, row, sources))
        return None


class Jacobian(Echelon):
    """The joints' own equations. `hold` then takes each quantity as given, unless the others already settle it."""

    def __init__(self, mechanism: Mechanism, facts: Sequence[Fact] = ()) -> None:
        super().__init__()
        # An angle from a dead centre settles just what one from +x would.
        facts = [fact._replace(datum=None) if isinstance(fact.datum, str) else fact for fact in facts]
        self.constraints = constraints = Constraints(mechanism, facts, every_offset=True)
        self._columns: set[str] = set()
        self._count = 0
        axes, size = TiedAxes(constraints), mechanism.size
        turns = {root: math.tau * self._arbitrary() for root in dict.fromkeys(axes.root.values())} | {FRAME: 0.0}
        self._equation({turn_of(FRAME): 1.0})
        for tie in constraints.ties:
            self._equation(
                {turn_of(tie.axis): 1.0, turn_of(tie.datum): -1.0} | ({tie.angle: -1.0} if tie.angle else {})
            )
        ends = dict.fromkeys(end for vector in constraints.vectors for end in (vector.start, vector.end))
        at = {point: complex(self._arbitrary(), self._arbitrary()) for point in ends}
        for vector in constraints.vectors:
            way = cmath.exp(1j * (turns[axes.root[vector.axis]] + axes.angle[vector.axis]))
            swing = 1j * (at[vector.end] - at[vector.start])
            for axis, part in (("x", 1), ("y", -1j)):
                row = {turn_of(vector.axis): -(swing * part).real, vector.length: -(way * part).real}
                for point, sign in ((vector.end, 1.0), (vector.start, -1.0)):
                    if point != ORIGIN and point not in constraints.anchors:
                        row[f"{axis} of {point}"] = sign
                self._equation(row)
        for rolling in constraints.rolling:
            scale = size if rolling.travel else 1.0
            row = {turn_of(axis): factor / scale for axis, factor in rolling.factors.items()}
            if rolling.travel:
                row[rolling.travel.length] = 1.0
            self._equation(row | {phase_name(rolling.contact): 1.0})

    def _arbitrary(self) -> float:
        """The next of some numbers from 0 to 1 that are the same in every run, and in no simple ratio."""
        self._count += 1
        return math.sqrt(self._count**3) * _GOLDEN % 1

    def _equation(self, row: Row) -> None:
        self._columns.update(row)
        self.add(row)

    @property
    def freedoms(self) -> int:
        return len(self._columns) - len(self)

    def hold(self, name: str) -> list[str] | None:
        """If the quantity is settled already, the names of those that settle it."""
        return self.add({name: 1.0}, name) if name in self._columns else None

    def hold_dimensions(self, but: Iterable[str] = ()) -> list[str]:
        """Hold all that are given, and name those that repeat the rest. A guide is the likeliest to, and the one
        least missed is neither driven nor rolled along."""
        mechanism, skipped = self.constraints.mechanism, set(but)
        rolled = [contact.carrier for contact in mechanism.contacts if contact.rolls]
        needed = {f"{one.key}.offset": (one not in mechanism.driven, one not in rolled) for one in mechanism.sliders}
        bars = {f"{bar.second.key}.offset" for bar in mechanism.square_bars if bar.second not in mechanism.driven}
        given = [one for one in dimensions(mechanism) if one.name in self.constraints.values.keys() - skipped]
        given.sort(key=lambda one: (one.kind == "phase", one.kind == "offset", needed.get(one.name), one.name in bars))
        return [one.name for one in given if self.hold(one.name) is not None]


class Repeats(NamedTuple):
    """The guides and rolling pairs that only repeat other constraints, and the mobility that is left."""

    sliders: tuple[Slider, ...]
    contacts: tuple[Contact, ...]
    mobility: int


def guided(mechanism: Mechanism) -> Mechanism:
    """At an instant, a point whose direction is given moves as if it had a guide."""
    return replace(mechanism, sliders=tuple(slider._replace(free=False) for slider in mechanism.sliders))


def repeats(mechanism: Mechanism) -> Repeats:
    jacobian = Jacobian(guided(mechanism))
    repeated = jacobian.hold_dimensions()
    return Repeats(
        tuple(slider for slider in mechanism.sliders if f"{slider.key}.offset" in repeated),
        tuple(contact for contact in mechanism.contacts if phase_name(contact) in repeated),
        jacobian.freedoms,
    )
