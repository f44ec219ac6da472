"""What every kind of mark has, and how a recorded mark finds its class.

A new kind is a member of `MarkKind`, and a subclass of `SheetMark` in the file of its subject. A new file is also
named in `SUBJECTS`.

Scales are chosen from the marks' reach even when nothing is drawn. So no file of marks may import fonts, NumPy or
shapely at its top, and the classes are plain ones, which are the quickest to create.
"""

from importlib import import_module
from inspect import get_annotations
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias, get_origin

from polygon.errors import ConstructionError, listed, quoted
from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Mark

if TYPE_CHECKING:
    from polygon.sheet.canvas import Canvas
    from polygon.sheet.display import Item

# The files that define marks. They are imported in this order, and only until a kind is found.
SUBJECTS = (
    "points",
    "links",
    "sliders",
    "supports",
    "fixed_guides",
    "dimensions",
    "rates",
    "vectors",
    "directions",
    "callouts",
    "coriolis",
    "lines",
    "forces",
    "circles",
    "contacts",
    "curves",
    "graphs",
    "tables",
    "cams",
    "gears",
)

# Points in the board's numbers, each with the millimetres of paper that must be left round it.
Reach: TypeAlias = list[tuple[Point, float]]
# Round a circle or a curve that must be seen whole.
OUTLINE_MARGIN = 2.5

_DEFINITIONS: dict[MarkKind, type["SheetMark"]] = {}


class SheetMark:
    """A recorded mark, with its moves bound to named fields.

    A subclass annotates its fields in the order in which they are inked, after those that it inherits. Those that
    default to None may all be left out. Or else the last may be a tuple, which takes the moves that remain.
    """

    kind: ClassVar[MarkKind]
    # Marks are drawn from the lowest, and else as they were inked. Those that look for free paper come late.
    draw_order: ClassVar[int] = 0
    # How many labels it counts as when scales are chosen. With None, it counts as one if it has a label.
    label_weight: ClassVar[int | None] = None
    # Whether a format that names its colours may name this mark's after its owner.
    names_colour: ClassVar[bool] = False
    # Whether a graduation that would touch it is left out.
    displaces_graduations: ClassVar[bool] = False

    _fields: ClassVar[tuple[str, ...]] = ()
    _required: ClassVar[int] = 0
    _rest: ClassVar[str | None] = None

    def __init_subclass__(cls) -> None:
        for name, annotation in get_annotations(cls).items():
            origin: object = get_origin(annotation)
            if origin is tuple:
                cls._rest = name
            elif origin is not ClassVar:
                cls._fields += (name,)
        cls._required = len([name for name in cls._fields if not hasattr(cls, name)])
        if "kind" in vars(cls) and _DEFINITIONS.setdefault(cls.kind, cls) is not cls:
            raise TypeError(f"The {cls.kind} mark is already defined, by {_DEFINITIONS[cls.kind].__name__}.")

    def __init__(self, mark: Mark) -> None:
        self.step, self.owner, self.label = mark.step, mark.owner, mark.label
        self.passing, self.found = mark.passing, mark.found
        count = len(mark.on)
        if not (count >= self._required if self._rest else count in (self._required, len(self._fields))):
            raise self._wrong_count(count)
        for name, move in zip(self._fields, mark.on, strict=False):
            setattr(self, name, move)
        if self._rest:
            setattr(self, self._rest, mark.on[len(self._fields) :])

    def _wrong_count(self, count: int) -> ConstructionError:
        required, optional = self._fields[: self._required], self._fields[self._required :]
        fields = listed([*required, f"any number of {self._rest}"] if self._rest else required)
        if optional:
            fields += f", or else on {listed(self._fields)}"
        return ConstructionError(
            f"The mark {quoted(self.kind.value)} is inked on {fields}, "
            f"but in step {self.step} it is given {count} {'move' if count == 1 else 'moves'}."
        )

    def draw(self, canvas: "Canvas") -> None:
        """Add its shapes to a diagram, and ask for its label. A kind that is drawn with all its fellows adds none."""

    def reach(self) -> Reach:
        """The paper that it needs with its label, where the margin that every point has would not do."""
        return []

    def label_count(self) -> int:
        if self.label_weight is not None:
            return self.label_weight
        return 0 if self.label is None else 1

    def legend(self, canvas: "Canvas") -> "list[Item]":
        """A small figure that explains its step, centred on the origin, to be placed wherever there is room."""
        return []

    def drawn_locus(self) -> Move[Any] | None:
        """A line or circle that it draws itself, and which therefore needs no construction line."""
        return None

    def covered_segment(self) -> tuple[Move[Point], Move[Point]] | None:
        """The ends of a laid-off length whose construction line it hides."""
        return None

    def states_length(self) -> bool:
        """Whether its label is a length without a unit, which the diagram's caption must then give."""
        return False


def definition(kind: MarkKind) -> type[SheetMark]:
    if kind not in _DEFINITIONS:
        for subject in SUBJECTS:
            import_module(f"polygon.sheet.marks.{subject}")
            if kind in _DEFINITIONS:
                break
    return _DEFINITIONS[kind]


def bind(mark: Mark) -> SheetMark:
    return definition(mark.kind)(mark)


def around(move: Move[Any], margin: float) -> Reach:
    """A margin round a point, or round a line's origin."""
    return [(move.value if isinstance(move.value, Point) else move.value.origin, margin)]


def around_circle(centre: Point, radius: float, margin: float) -> Reach:
    return [(Point(centre.x + side * radius, centre.y + side * radius), margin) for side in (1, -1)]
