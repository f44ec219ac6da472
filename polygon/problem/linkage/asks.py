"""The `ask` list: the answers that a problem wants highlighted, and those that it must request."""

import re

from polygon.errors import nearest, quoted
from polygon.kernel.words import GREEK, Symbol
from polygon.mechanism.model import FRAME, Mechanism
from polygon.problem.linkage.parts import Linkage
from polygon.problem.text.entry import POINT, Entry, spelling, two_points
from polygon.problem.text.names import latin, plain_name

_OF_POINTS = {"v": "velocity", "a": "acceleration", "f": "acceleration"}
_OF_LINKS = {"omega": "omega", "ω": "omega", "alpha": "alpha", "α": "alpha", "zero": "zero", "w": "omega"}
_OF_PLACES = {"theta": "angle", "θ": "angle", "s": "position", "l": "distance"}
_OF_THE_WHOLE = ("mobility", "grashof")
MOTION = ("velocity", "acceleration", "omega", "alpha", "coriolis", "rubbing", "zero")
_KINDS = ("v", "a", "omega", "alpha", "coriolis", "rubbing", "zero", "theta", "s", "l")
# Any other answer goes by its own symbol, such as F_34 or theta_C.
PLAIN = re.compile(rf"([A-Za-z]|{'|'.join(GREEK)})_([A-Za-z0-9',]{{1,10}})")


def read_asks(entry: Entry | None, linkage: Linkage | None, mechanism: Mechanism) -> tuple[Symbol, ...]:
    """Each as a symbol. One that is relative to a link, not to a point, has the part 'on'."""
    if entry is None:
        return ()
    items = re.findall(r"[^\s,\[\]]+(?:(?<=\d),\d+)?", entry.value) if isinstance(entry.value, str) else entry.value
    if not isinstance(items, list | tuple) or len(items) > 200:
        raise entry.error('this should be a list of at most 200 names, such as ["v_C", "alpha_BC"].')
    return tuple(dict.fromkeys(_ask(Entry(item, entry.path), linkage, mechanism) for item in items))


def as_typed(ask: Symbol) -> str:
    if ask.part == "coriolis on":
        return f"coriolis_{ask.of}"
    if ask.quantity in _OF_THE_WHOLE:
        return ask.quantity
    short = {"velocity": "v", "acceleration": "a", "angle": "theta", "position": "s", "distance": "l"}
    kind = short.get(ask.quantity, ask.quantity)
    return f"{kind}_{ask.of}{'/' if ask.part else ''}{ask.relative_to}"


def read_points(entry: Entry, mechanism: Mechanism) -> tuple[str, ...]:
    """The points of interest: one name, several with commas, or a list."""
    items = re.findall(r"[^\s,]+", entry.value) if isinstance(entry.value, str) else entry.value
    if not isinstance(items, list | tuple):
        raise entry.error('this should be the name of a point, such as "E".')
    items = [plain_name(item) if isinstance(item, str) else item for item in items]
    names = (Entry(item, entry.path).point(mechanism.carriers, "a point of the mechanism") for item in items)
    return tuple(dict.fromkeys(names))


def _ask(entry: Entry, linkage: Linkage | None, mechanism: Mechanism) -> Symbol:
    text = spelling(latin(entry.text('"v_C"')))
    if linkage and text.lower() in _OF_THE_WHOLE:
        return Symbol(text.lower())
    text = _in_full(entry, text, linkage) if linkage else text
    kind, _, subject = text.partition("_")
    of_motion = kind.lower() in (*_KINDS, *_OF_POINTS, *_OF_LINKS, *_OF_PLACES)
    # A capital F is a force where there are forces, and an acceleration elsewhere.
    loaded = linkage is None or linkage.tables.keys() & {"loads", "masses", "engine"}
    if loaded and PLAIN.fullmatch(text) and (linkage is None or kind in ("F", "S", "L") or not of_motion):
        return Symbol(kind, subject)
    kind = kind.lower()
    if not subject or not of_motion or linkage is None:
        raise entry.error(
            f"{quoted(text)} is not something that can be asked. Write it like v_C, a_CB or omega_BC. "
            + nearest(kind, _KINDS)
        )
    if kind in _OF_PLACES:
        return _place(entry, _OF_PLACES[kind], subject, linkage)
    if kind in _OF_LINKS:
        return Symbol(_OF_LINKS[kind], linkage.link(entry, subject).name)
    if kind == "rubbing":
        if subject not in mechanism.pin_diameters:
            raise entry.error(f"{quoted(text)} needs that pin's diameter. Add it under [pins], as in C = 50.")
        return Symbol("rubbing", subject)
    if kind == "coriolis":
        sliders = [slider.name for slider in mechanism.sliders]
        link = linkage.find_link(subject)
        return Symbol("coriolis", entry.point(sliders, "a slider", name=link.name if link else subject))
    points = [*linkage.points, *(slider.coincident for slider in mechanism.sliders if slider.coincident)]
    subject, slash, body = subject.partition("/")
    if slash:
        point = entry.point(linkage.points, "a point of the mechanism", name=subject or "?")
        if body.lower() == FRAME:
            return Symbol(_OF_POINTS[kind], point)
        return Symbol(_OF_POINTS[kind], point, linkage.link(entry, body or "?").name, "on")
    names = (not re.fullmatch(POINT, subject) and two_points(subject)) or (subject,)
    return Symbol(_OF_POINTS[kind], *(entry.point(points, "a point of the mechanism", name=name) for name in names))


def _in_full(entry: Entry, text: str, linkage: Linkage) -> str:
    """Books write Vc for v_C. Letters in the wrong case are read where they can only be one thing."""
    kinds = "|".join(sorted([*_OF_POINTS, *_OF_LINKS, *_OF_PLACES], key=len, reverse=True))
    loaded = linkage.tables.keys() & {"loads", "masses", "engine"}
    match = re.fullmatch(f"({kinds})(_?)(.+)", text[:200], re.IGNORECASE)
    if (
        match is None
        or (loaded and match[1] in ("F", "W", "S", "L"))
        or text.lower().startswith(("coriolis", "rubbing"))
    ):
        return text
    subject, slash, body = match[3].partition("/")
    points = [*linkage.points, *(slider.coincident for slider in linkage.sliders)]
    names = [plain_name(part.upper()) for part in (subject, body)]
    if not all(
        re.fullmatch(f"({POINT})+", names[0]) and name in points for name in re.findall(POINT, names[0]) or [""]
    ):
        return text
    if not match[2] and text.isupper() and linkage.find_link(text):
        raise entry.error(f"{quoted(text)} is a link. Say what is wanted of it, as in omega_{text} or l_{text}.")
    return f"{match[1]}_{names[0]}{slash}{body if body.lower() == FRAME else names[1]}"


def _place(entry: Entry, quantity: str, subject: str, linkage: Linkage) -> Symbol:
    """The direction or the length of any line, or the position of a slider."""
    name, _, body = subject.partition("/")
    link = linkage.find_link(name)
    if quantity == "position":
        guides = [one.guide for one in linkage.sliders if one.name == (link.name if link else name) and not one.free]
        if not guides:
            raise entry.error(f"{quoted(name)} is not a slider. {nearest(name, [one.name for one in linkage.sliders])}")
        guide = (
            linkage.link(entry, body).name
            if body and body.lower() != FRAME
            else FRAME
            if FRAME in guides
            else guides[0]
        )
        if guide not in guides:
            raise entry.error(f"{name} does not slide on {guide}.")
        name = link.name if link else name
        return Symbol(quantity, name) if guide == FRAME else Symbol(quantity, name, guide, "on")
    if link and quantity == "angle" and not two_points(name):
        return Symbol(quantity, link.name)
    if (pair := two_points(subject)) is None or pair[0] == pair[1]:
        raise entry.error(f"{quoted(subject)} is not a line. Name two points, as in l_AB or theta_AB.")
    return Symbol(quantity, "".join(entry.point(linkage.points, "a point of the mechanism", name=end) for end in pair))
