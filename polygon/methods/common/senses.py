"""Directions and senses in words."""

import math

from polygon.kernel.words import Name, Phrase, phrase
from polygon.mechanism.model import FRAME, Slider
from polygon.mechanism.statement import DIRECTIONS
from polygon.problem.text.units import DEGREES

_SQUARE = ("to the right", "upwards", "to the left", "downwards")
_BETWEEN = ("up and to the right", "up and to the left", "down and to the left", "down and to the right")
_DATUMS = {
    "horizontal": "the horizontal",
    "right": "the horizontal",
    "left": "the leftward horizontal",
    "vertical": "the vertical",
    "up": "the vertical",
    "down": "the downward vertical",
}


def sense_words(x: float, y: float, *, degrees: bool = False) -> str:
    """Which way a vector points on paper; with degrees, also its angle anticlockwise from +x."""
    angle = math.degrees(math.atan2(y, x)) % 360
    quarter = round(angle / 90)
    if abs(angle - 90 * quarter) < 0.05:
        return _SQUARE[quarter % 4]
    words = _BETWEEN[int(angle // 90)]
    precise = angle < 99.95 or round(angle) % 90 == 0
    return f"{words} ({angle:.{precise:d}f}°)" if degrees else words


def turning(value: float) -> str:
    return "anticlockwise" if value > 0 else "clockwise" if value < 0 else ""


def angle_from(angle: float, datum: object) -> Phrase:
    """A given angle, as in '60° clockwise from the vertical'."""
    size = f"{DEGREES.stated(abs(angle))} {turning(angle)}".strip()
    return phrase("{size} from {datum}", size=size, datum=datum)


def direction_words(angle: float, datum: tuple[str, str] | str | None, quoted_from: str = "") -> object:
    """As in 'at 60° clockwise from the vertical', or 'pointing to the right'. A quoted angle is kept from +x."""
    if not quoted_from:
        return "at ", angle_from(angle, Name("".join(datum)) if isinstance(datum, tuple) else datum or "the horizontal")
    if angle == DIRECTIONS[quoted_from]:
        return f"pointing {sense_words(math.cos(angle), math.sin(angle))}"
    return "at ", angle_from(angle - DIRECTIONS[quoted_from], _DATUMS[quoted_from])


def gaining(velocity: float, acceleration: float) -> str:
    """What an acceleration along a straight path does to the speed, to follow its sense."""
    if not velocity or not acceleration:
        return ""
    return ", speeding up" if (velocity > 0) == (acceleration > 0) else ", slowing"


def body_name(body: str) -> object:
    if body == FRAME:
        return "the frame"
    return phrase("the block at {p}", p=Name(body.split()[1])) if " " in body else Name(body)


def guide_name(slider: Slider) -> object:
    """A guide that runs along its link goes by the link's name."""
    if slider.free:
        return phrase("the direction in which {name} moves", name=Name(slider.name))
    if slider.guide == FRAME:
        return phrase("the guide of {name}", name=Name(slider.name))
    if slider.along:
        return Name("".join(slider.along))
    if math.isclose(math.sin(slider.angle), 0, abs_tol=1e-12):
        return Name(slider.guide)
    return phrase("the slot in {link}", link=Name(slider.guide))


def plain(words: object) -> str:
    """Names from this module as text, for an error message."""
    return words.template.format_map(words.fields) if isinstance(words, Phrase) else str(words)
