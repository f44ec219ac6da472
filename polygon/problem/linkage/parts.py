"""The parts of a linkage that have been read so far, and the readers of values that all its tables share."""

import math
import re
from collections.abc import Callable, Mapping

from polygon.errors import nearest, quoted
from polygon.kernel.words import Unit
from polygon.mechanism.model import Contact, Coordinates, Link, Slider
from polygon.mechanism.statement import Fact
from polygon.problem.linkage.pose import Pose
from polygon.problem.text import quantities
from polygon.problem.text.entry import POINT, Entry, spelling
from polygon.problem.text.units import DEGREES

MOST_LINKS = 200
MOST_ENTRIES = 1000


def coordinates(entry: Entry, unit: Unit, *, sought: bool = False) -> Coordinates:
    """If they may be `sought`, a question mark stands for one or both."""
    parts = [entry.value] * 2 if sought and entry.unknown else entry.value
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise entry.error("this should be two coordinates, such as [150, 0].")
    entries = [Entry(part, entry.path) for part in parts]
    x, y = (math.nan if sought and one.unknown else quantities.read(one, "length", unit).value for one in entries)
    return x, y


class Linkage:
    """Each table's reader adds its parts, and looks up those of the tables before it."""

    def __init__(self, tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> None:
        self.tables, self.unit, self.notes = tables, unit, notes
        self.fixed: dict[str, Coordinates] = {}
        self.links: dict[str, Link] = {}
        self.points: dict[str, None] = {}
        self.sliders: list[Slider] = []
        self.length_units: list[Unit] = []
        self.contacts: list[Contact] = []
        self.frictions: dict[Slider, Entry] = {}
        self.pose: Pose | None = None
        # The rolling pairs that are given no phase, the points that lie under others, and facts that these tables give.
        self.unphased: list[Contact] = []
        self.coincident: dict[str, tuple[str, Entry]] = {}
        self.facts: list[Fact] = []
        # Lengths that were typed with roots, as the sheet will write them.
        self.surds: dict[float, tuple[str, Unit]] = {}

    def entries(self, name: str, example: str) -> dict[str, Entry]:
        table = self.tables.get(name, Entry({}))
        most = MOST_LINKS if name == "links" else MOST_ENTRIES
        if isinstance(table.value, dict | list) and len(table.value) > most:
            raise table.error(f"there are {len(table.value)}, and a problem may have at most {most}.")
        return table.table(f"[{name}] followed by {example}")

    def find_link(self, name: str) -> Link | None:
        points = re.findall(POINT, name := spelling(name)[:400])
        if "".join(points) != name or len(set(points)) < 2:
            return None
        # A link that is listed by all its points also goes by any two of them.
        by_points = (link for link in self.links.values() if self.pose and set(points) <= set(link.points))
        return self.links.get(name) or self.links.get("".join(points[::-1])) or next(by_points, None)

    def link(self, entry: Entry, name: str | None = None) -> Link:
        name = name or spelling(entry.text('"BC"'))
        if (link := self.find_link(name)) is None:
            raise entry.error(f"there is no link {quoted(name)}. {nearest(name, self.links)}")
        return link

    def note_reversal(self, entry: Entry, written: str, link: Link) -> None:
        if spelling(written) not in (link.name, link.span):
            self.notes.append(
                f"{entry.where}: {written} is the link {link.name}, so its angles and sides are taken "
                f"looking from {link.first} to {link.second}."
            )

    def distance(self, entry: Entry) -> float:
        return quantities.read(entry, "length", self.unit).value

    def length(self, entry: Entry) -> float:
        return self.length_as_typed(entry).value

    def length_as_typed(self, entry: Entry) -> quantities.Quantity:
        length = quantities.length(entry, self.unit)
        typed = re.sub(r"\*?sqrt\((\d+)\)|\*√(?=\d)", r"√\1", spelling(str(entry.value))[:200].replace(" ", ""))
        surd = re.fullmatch(r"([\d.]*√(\d+)(?:/\d+)?)[a-z]*", typed)
        if surd and math.isqrt(int(surd[2])) ** 2 != int(surd[2]):
            self.surds[length.value] = surd[1], length.unit
        return length

    def sought(self, entry: Entry | None, read: Callable[[Entry], float]) -> float:
        """A dimension that may be a question mark, which is NaN until it is found. One that is left out is zero."""
        if entry is not None and entry.unknown and self.pose:
            raise entry.error("the pose gives every dimension, so none is left to be found. Remove this.")
        return 0.0 if entry is None else math.nan if entry.unknown else read(entry)

    def angle(self, entry: Entry | None) -> float:
        if entry is None:
            return 0.0
        angle = quantities.read(entry, "angle", DEGREES, ("cw", "ccw"))
        return -angle.value if angle.sense == "cw" else angle.value
