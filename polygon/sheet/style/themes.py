"""Themes: what a figure is to be seen on."""

from typing import NamedTuple


class Theme(NamedTuple):
    """`lines` and `labels` are weights and sizes, as multiples of those in print."""

    slide: bool = False
    lines: float = 1.0
    labels: float = 1.0
    dark: bool = False


THEMES = {
    "print": Theme(),
    "projector": Theme(slide=True, lines=1.45, labels=1.2),
    "dark": Theme(slide=True, lines=1.45, labels=1.2, dark=True),
}
