"""Whether a stroke of bold ink ends in an arrowhead. Lengths are in widths of the usual stroke."""

import numpy as np

from polygon.marking.readers.skeleton import InkMask, is_inked, longest_run

# The half angles and the lengths of the arrowheads that are looked for.
_BARB_ANGLES = np.radians([8, 11, 15, 20, 26, 33])


_BARB_LENGTHS = np.array([3.5, 4.5, 6, 8, 10.5, 14])


def has_head(ink: InkMask, start: complex, tip: complex) -> bool:
    """Whether two barbs, or the edges of a solid head, run back alike on both sides of an end, and then stop."""
    width, back = ink.width, (start - tip) / abs(start - tip)
    tips = (tip + back * width * np.arange(-2.0, 3.1, 0.7))[:, None, None, None, None]
    sides = np.exp(1j * _BARB_ANGLES[:, None] * np.array([1, -1]))[None, :, None, :, None]
    lengths = (width * _BARB_LENGTHS)[None, None, :, None, None]
    barbs = is_inked(ink, tips + back * sides * lengths * np.array([0.3, 0.5, 0.7, 0.85, 1.0])).all(axis=(3, 4))
    beyond = is_inked(ink, tips + back * sides * lengths * np.array([1.9, 2.3])).all(axis=4).all(axis=3)
    clear_of_shaft = np.sin(_BARB_ANGLES)[:, None] * _BARB_LENGTHS > 0.95
    fits = barbs & ~beyond & clear_of_shaft & (width * _BARB_LENGTHS < abs(start - tip) / 2)
    return bool(fits.any()) or _has_narrow_head(ink, start, tip)


def _has_narrow_head(ink: InkMask, start: complex, tip: complex) -> bool:
    """A draughtsman's head is hardly wider than its line. It swells on both sides, for longer than a crossing would."""
    reach = min(_BARB_LENGTHS[-1] * ink.width, abs(start - tip) / 2)
    back, aside = (start - tip) / abs(start - tip), np.arange(0.5, 3 * ink.width)
    along = tip + back * np.arange(abs(start - tip))
    sides = [is_inked(ink, along[:, None] + side * back * aside).cumprod(axis=1).sum(axis=1) for side in (1j, -1j)]
    usual = [np.median(side) for side in sides]
    swollen = np.all([side > own + 0.25 * sum(usual) for side, own in zip(sides, usual, strict=True)], axis=0)
    swollen &= sides[0] + sides[1] < 5 * ink.width
    return bool(longest_run(swollen[: int(reach)]) > 1.6 * sum(usual))
