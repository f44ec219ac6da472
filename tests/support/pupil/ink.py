"""Marks in ink or type, and their pixels. Places are complex mm with y up, and colours are RGB."""

import functools
import importlib.util
import re
from collections import namedtuple
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

# A width of None fills the path, and an array of widths varies along it. Type has its box as its path.
Mark = namedtuple("Mark", "path colour width type", defaults=[None])
Type = namedtuple("Type", "text face size")
FACES = ("DejaVuSans", "DejaVuSerif", "STIXGeneral", "STIXGeneralItalic", "DejaVuSans-Bold", "DejaVuSansMono")


@functools.cache
def _font(face, pixels):
    folder = Path(importlib.util.find_spec("matplotlib").origin).parent / "mpl-data" / "fonts" / "ttf"
    return ImageFont.truetype(folder / f"{face}.ttf", max(pixels, 4), layout_engine=ImageFont.Layout.BASIC)


def _runs(text, face, pixels):
    """Each run of the text with its font, and how far it drops. Capitals after an underscore are a subscript."""
    for index, run in enumerate(re.split(r"_([A-Z]+)", text)):
        yield run, _font(face, round(pixels * (0.7 if index % 2 else 1))), 0.18 * pixels * (index % 2)


def typed(text, face, size, colour):
    width = sum(font.getlength(run) for run, font, _ in _runs(text, face, 40)) * size / 40
    return Mark(np.array([0, width, width + 1j * size, 1j * size]), colour, None, Type(text, face, size))


def moved(marks, shift, turned=1):
    return [mark._replace(path=mark.path * turned + shift) for mark in marks]


def outline(marks):
    return np.concatenate([mark.path for mark in marks])


def bounds(marks):
    """The lower left and upper right corners."""
    points = outline(marks)
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def _set(image, mark, path, px):
    pixels = mark.type.size * px
    runs = list(_runs(mark.type.text, mark.type.face, pixels))
    mask, x = Image.new("L", (int(sum(font.getlength(run) for run, font, _ in runs)) + 4, int(1.6 * pixels) + 2)), 2
    for run, font, drop in runs:
        ImageDraw.Draw(mask).text((x, 1.1 * pixels + drop), run, 255, font, anchor="ls")
        x += font.getlength(run)
    mask = mask.rotate(np.angle(mark.path[1] - mark.path[0], deg=True), Image.Resampling.BICUBIC, expand=True)
    centre = path.mean()
    image.paste(mark.colour, (round(centre.real - mask.width / 2), round(centre.imag - mask.height / 2)), mask)


def render(marks, paper, px):
    """The marks on white paper of that size in mm, at that many pixels to a mm."""
    size = tuple(round(side * px) for side in paper)
    # OpenCV's lines come only in whole pixels, so all but photographed sheets are drawn larger and then shrunk.
    finer = 1 if px >= 7 else max(2, round(11 / px))
    canvas = np.full((size[1] * finer, size[0] * finer, 3), 255, np.uint8)
    places = [(mark, (mark.path.conjugate() + 1j * paper[1]) * px) for mark in marks]
    for mark, path in places:
        if mark.type:
            continue
        points = np.round(16 * (finer * np.column_stack([path.real, path.imag]) - 0.5)).astype(np.int32)
        if mark.width is None:
            cv2.fillPoly(canvas, [points], mark.colour, cv2.LINE_AA, 4)
            continue
        pieces = [(points, mark.width)]
        if np.ndim(mark.width):
            pieces = [(points[index : index + 2], width) for index, width in enumerate(mark.width[:-1])]
        for piece, width in pieces:
            cv2.polylines(canvas, [piece], False, mark.colour, max(1, round(width * px * finer - 1)), cv2.LINE_AA, 4)
    image = Image.fromarray(cv2.resize(canvas, size, interpolation=cv2.INTER_AREA))
    for mark, path in places:
        if mark.type:
            _set(image, mark, path, px)
    return image
