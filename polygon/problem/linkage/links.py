"""The tables that say how a mechanism is built: fixed points, links, sliders and hints."""

import cmath
import math
import re
from collections.abc import Callable, Mapping

from polygon.errors import ProblemError, nearest, quoted
from polygon.kernel.words import Unit
from polygon.mechanism.model import FRAME, Contact, Coordinates, Hint, Link, Slider
from polygon.mechanism.statement import Fact
from polygon.problem.linkage.contacts import read_contacts, read_slot
from polygon.problem.linkage.points import read_carried
from polygon.problem.linkage.pose import Pose
from polygon.problem.text import quantities
from polygon.problem.text.angles import read_angle
from polygon.problem.text.entry import POINT, Entry, spelling, two_points
from polygon.problem.text.units import DEGREES

MOST_LINKS = 200
MOST_ENTRIES = 1000

_HINTS = ("above", "below", "left", "right")


def coordinates(entry: Entry, unit: Unit, *, sought: bool = False) -> Coordinates:
    """If they may be `sought`, a question mark stands for one or both."""
    parts = [entry.value] * 2 if sought and entry.unknown else entry.value
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise entry.error("this should be two coordinates, such as [150, 0].")
    entries = [Entry(part, entry.path) for part in parts]
    x, y = (math.nan if sought and one.unknown else quantities.read(one, "length", unit).value for one in entries)
    return x, y


class Linkage:
    """Reads the tables in the order in which they refer to each other."""

    def __init__(self, tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> None:
        self.tables, self.unit, self.notes = tables, unit, notes
        self.links: dict[str, Link] = {}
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
        listed = tables.get("links")
        by_pose = "pose" in tables or (listed is not None and isinstance(listed.value, list))
        links = {} if by_pose else self.entries("links", "AB = 40")
        fixed = self.entries("fixed", "A = [0, 0]")
        self.fixed = {e.new_point(name): coordinates(e, unit, sought=not by_pose) for name, e in fixed.items()}
        if by_pose:
            self.add_pose()
        for entry in links.values():
            self.add_link(entry)
        read_carried(self)
        self.points = dict.fromkeys([*self.fixed, *(p for link in self.links.values() for p in link.points)])
        self.sliders: list[Slider] = []
        for entry in self.entries("sliders", 'S = { through = "O", angle = 0 }').values():
            self.add_sliders(entry)
        read_contacts(self)
        for name, (link, entry) in self.coincident.items():
            others = [point for point in self.points if point not in self.links[link].points]
            under = entry.point(others, f"a point of another link than {link}")
            self.facts.append(Fact("coincident", name, 0.0, (under,), path=entry.path))
        if not self.links and not self.sliders:
            raise ProblemError("there are no links. Add a [links] table with lines such as AB = 40.")

    def add_pose(self) -> None:
        links = self.tables.get("links", Entry(None, ("links",)))
        if not isinstance(links.value, list) or "pose" not in self.tables or len(links.value) > MOST_LINKS:
            raise links.error(
                f"a mechanism by coordinates has a list of at most {MOST_LINKS} links before any table, as in "
                'links = ["AB", "BCD"], and a [pose] table with lines such as B = [20, 35].'
            )
        for key in sorted(self.tables.keys() & {"points", "assembly"}):
            raise self.tables[key].error(
                "the pose takes the place of this table. Name each point in its link, as in BCD."
            )
        moving = {
            e.new_point(name): coordinates(e, self.unit) for name, e in self.entries("pose", "B = [20, 35]").items()
        }
        for name in sorted(moving.keys() & self.fixed.keys()):
            if moving.pop(name) != self.fixed[name]:
                raise self.tables["pose"].error(f"{name} is fixed, and somewhere else. Remove it from here.")
        self.pose = Pose(self.fixed, moving, self.unit)
        self.links = self.pose.links(links, self.notes)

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

    def add_link(self, entry: Entry) -> None:
        pair = two_points(entry.key)
        if pair is None or pair[0] == pair[1]:
            raise entry.error(
                "a link is named by its two points, each a capital letter with any digits or primes: AB, O2A. "
                "Put a third point under [points]."
            )
        if twin := self.find_link(entry.key):
            raise entry.error(f"this is the same link as {twin.name}. Remove one.")
        if entry.unknown:
            if not self.fixed.keys() >= set(pair):
                self.links[entry.key] = Link(entry.key, *pair, math.nan)
            return
        length = self.length_as_typed(entry)
        self.length_units.append(length.unit)
        if pair[0] not in self.fixed or pair[1] not in self.fixed:
            self.links[entry.key] = Link(entry.key, *pair, length.value)
            return
        # Books list the fixed link with the others.
        apart = math.dist(self.fixed[pair[0]], self.fixed[pair[1]])
        if math.isnan(apart):
            self.facts.append(Fact("distance", entry.key, length.value, pair, slack=length.slack, path=entry.path))
            return
        if not math.isclose(apart, length.value, rel_tol=1e-3):
            raise entry.error(
                f"{pair[0]} and {pair[1]} are fixed {self.unit.stated(apart)} apart, not "
                f"{self.unit.stated(length.value)}. The frame needs no entry in [links]: remove this one."
            )
        self.notes.append(f"{entry.key} joins two fixed points, so it is taken as the frame.")

    def add_sliders(self, entry: Entry) -> None:
        link = self.link(entry, entry.key) if two_points(entry.key) or self.find_link(entry.key) else None
        name = link.name if link else entry.new_point(entry.key)
        guides = [Entry(value, entry.path) for value in entry.value] if isinstance(entry.value, list) else [entry]
        if not 1 <= len(guides) <= 2:
            raise entry.error(f"give {name} one guide, or a list of two.")
        if len(guides) == 1 and not link and name not in self.points and name not in self.driven_names():
            entry.point(self.points, "a point of any link", name=name)
        curved = [
            one
            for one in guides
            if isinstance(one.value, Mapping) and {"centre", "center", "radius"} & one.value.keys()
        ]
        for guide in curved:
            if link:
                raise entry.error("a link cannot lie along a circular slot. Name the pin that runs in it.")
            read_slot(self, guide, name)
            self.points[name] = None
        guides = [guide for guide in guides if guide not in curved]
        sliders = [self.slider(guide, name, link) for guide in guides]
        if self.pose:
            sliders = [self.pose.fitted(one, guide, self.links) for one, guide in zip(sliders, guides, strict=True)]
        for slider, guide in zip(sliders, guides, strict=True):
            if any(other.key == slider.key for other in self.sliders):
                raise entry.error(f"{name} has two guides on {slider.guide}, so it could not move. Remove one.")
            rider = f"{slider.rider} on {slider.guide}" if len(guides) > 1 and not link else slider.rider
            self.sliders.append(slider._replace(rider=rider))
            self.points[slider.point] = None
            if friction := guide.table("").get("friction"):
                self.frictions[self.sliders[-1]] = friction

    def driven_names(self) -> list[str]:
        return [*self.entries("drivers", "AB = { angle = 60 }"), *self.entries("position", "BC = { angle = 0 }")]

    def slider(self, entry: Entry, name: str, link: Link | None) -> Slider:
        keys = entry.table(
            '{ through = "O", angle = 0 }', ("on", "through", "along", "angle", "offset", "coincident", "friction")
        )
        on_frame = "on" not in keys or str(keys["on"].value).strip().lower() == FRAME
        guide = None if on_frame else self.link(keys["on"])
        carrier, points = (guide.name, guide.points) if guide else ("the frame", tuple(self.fixed))
        if name in points or name == carrier:
            raise entry.error(
                f"{name} belongs to {carrier}, so it cannot slide on it. Name the guide's link with 'on'."
            )
        through: str | Coordinates = guide.first if guide else (0.0, 0.0)
        along = self.line_of(keys, guide) if "along" in keys else None
        through = along[0] if along else through
        if "through" in keys and (guide or (isinstance(keys["through"].value, str) and not keys["through"].unknown)):
            through = keys["through"].point(points, f"a point of {carrier}")
        elif "through" in keys:
            through = coordinates(keys["through"], self.unit, sought=not self.pose)
        angle = self.sought(keys.get("angle"), self.angle if guide else lambda one: read_angle(one).value)
        if along:
            start, end = (guide.local(point) if guide else complex(*self.fixed[point]) for point in along)
            if not abs(end - start) > 0:
                raise keys["along"].error(
                    f"{along[0]} and {along[1]} must have known places on {carrier}, and be apart."
                )
            angle = cmath.phase(end - start)
        elif guide:
            self.note_guide(entry, keys, guide)
        coincident = None
        if "coincident" in keys:
            coincident = keys["coincident"].new_point(spelling(keys["coincident"].text('"Q"')))
            taken = [*self.points, *self.entries("sliders", ""), *(slider.coincident for slider in self.sliders)]
            if coincident in taken:
                raise keys["coincident"].error(f"{coincident} already names a point. Use another letter.")
        return Slider(
            name,
            rider=name if link else f"block {name}",
            point=link.first if link else name,
            guide=guide.name if guide else FRAME,
            through=through,
            angle=angle,
            offset=self.sought(keys.get("offset"), self.distance),
            coincident=coincident,
            along=along,
        )

    def line_of(self, keys: Mapping[str, Entry], guide: Link | None) -> tuple[str, str]:
        """The two points that a guide lies along."""
        entry = keys["along"]
        if "angle" in keys:
            raise keys["angle"].error("along already gives the guide its direction. Remove one of the two.")
        if (pair := two_points(entry.text('"DE"'))) is None:
            raise entry.error('this should be two points, such as "DE".')
        points, of = (guide.points, f"a point of {guide.name}") if guide else (tuple(self.fixed), "a fixed point")
        return entry.point(points, of, name=pair[0]), entry.point(points, of, name=pair[1])

    def note_guide(self, entry: Entry, keys: Mapping[str, Entry], guide: Link) -> None:
        """A link that is listed by all its points goes by any two, but a guide on it lies along the first two."""
        written = spelling(str(keys["on"].value))
        pair = two_points(written)
        if pair and set(pair) != {guide.first, guide.second} and "angle" not in keys:
            self.notes.append(
                f"{entry.where}: {written} is part of the link {guide.name}, so the guide is laid parallel to "
                f'{guide.span}. For a guide along {written}, write on = "{guide.name}", along = "{written}".'
            )
        elif keys.keys() & {"angle", "offset"}:
            self.note_reversal(entry, written, guide)

    def hints(self) -> dict[str, Hint]:
        moving = [point for point in self.points if math.isnan(sum(self.fixed.get(point, [math.nan])))]
        if self.pose:
            for name in sorted(self.pose.moving.keys() - set(moving)):
                raise self.tables["pose"].error(
                    f"{name} is in no link. Add it to one in the list of links, or remove it."
                )
            return dict(self.pose.moving)
        return {
            entry.point(moving, "a moving point", name=name): (
                entry.word(_HINTS) if isinstance(entry.value, str) else coordinates(entry, self.unit)
            )
            for name, entry in self.entries("assembly", 'C = "above"').items()
        }

    def pin_diameters(self) -> dict[str, float]:
        diameters = {}
        for name, entry in self.entries("pins", "C = { diameter = 50 }").items():
            entry.point(self.points, "a point of the mechanism", name=name)
            if isinstance(entry.value, Mapping):
                entry = entry.need(entry.table("", ["diameter"]), "diameter", "50")
            diameters[name] = quantities.length(entry, self.unit).value
        return diameters
