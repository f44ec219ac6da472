"""The catalogue's four-bar as bare vectors, from the loop equation, and ways to draw them."""

import cmath
import io
import math

import numpy as np
from PIL import Image, ImageDraw

COLOURS = ("#1e5adc", "#d72828", "#0a915f", "#e1780a", "#7d3cd7")


def _cross(first, way, second, other):
    along = np.linalg.solve(
        [[way.real, -other.real], [way.imag, -other.imag]], [(second - first).real, (second - first).imag]
    )
    return first + along[0] * way


def four_bar(crank_part=1.0, rocker_part=1.0):
    """Its velocity and acceleration polygons in mm about their poles. Two radial parts may be multiplied by slips."""
    b, d, omega = cmath.rect(0.04, math.radians(60)), 0.15, -4 * math.pi
    gap = abs(d - b)
    c = b + cmath.rect(0.15, cmath.phase(d - b) + math.acos((0.15**2 + gap**2 - 0.08**2) / (2 * 0.15 * gap)))
    vb = 1j * omega * b
    vc = _cross(vb, 1j * (c - b), 0j, 1j * (c - d))
    ab = -(omega**2) * b * crank_part
    x = ab - abs((vc - vb) / (c - b)) ** 2 * (c - b)
    y = -(abs(vc / (c - d)) ** 2) * (c - d) * rocker_part
    ac = _cross(x, 1j * (c - b), y, 1j * (c - d))
    velocity = [(0j, vb), (vb, vc), (0j, vc)]
    acceleration = [(0j, ab), (ab, x), (x, ac), (0j, y), (y, ac), (0j, ac)]
    return [(180 * tail, 180 * head) for tail, head in velocity], [
        (15 * tail, 15 * head) for tail, head in acceleration
    ]


def moved(vectors, by):
    return [(tail + by, head + by) for tail, head in vectors]


def picture(vectors, per_mm=5.0, width=0.4, colours=("#141414",), dimensions=False, margin=16):
    """Arrows with solid heads, cropped to a margin. Each long one may have a dimension line beside it."""
    ends = np.array(vectors).ravel()
    corner = complex(ends.real.min() - margin, ends.imag.max() + margin)
    size = [round(per_mm * (np.ptp(axis) + 2 * margin)) for axis in (ends.real, ends.imag)]
    image = Image.new("RGB", [3 * side for side in size], "white")
    draw = ImageDraw.Draw(image)

    def places(*points):
        return [(3 * per_mm * (at - corner).real, 3 * per_mm * (corner - at).imag) for at in points]

    def line(start, end, colour, heads=()):
        draw.line(places(start, end), colour, round(3 * per_mm * width))
        for tip, tail in heads:
            back = (tail - tip) / abs(tail - tip) * min(2.5 + 3 * width, abs(tail - tip) / 2)
            draw.polygon(places(tip, tip + back * (1 + 0.3j), tip + back * (1 - 0.3j)), colour)

    for number, (tail, head) in enumerate(vectors):
        line(tail, head, colours[number % len(colours)], [(head, tail)])
        if dimensions and abs(head - tail) > 30:
            near = ends[abs(ends - head) < 120].mean()
            out = max(
                (side * (head - tail) / abs(head - tail) for side in (1j, -1j)), key=lambda way: abs(head + way - near)
            )
            line(
                tail + 8 * out,
                head + 8 * out,
                colours[0],
                [(head + 8 * out, tail + 8 * out), (tail + 8 * out, head + 8 * out)],
            )
            for end in (tail, head):
                line(end + 0.6 * out, end + 9.5 * out, colours[0])
    return image.resize(size, Image.Resampling.LANCZOS)


def both(velocity, acceleration):
    """Side by side."""
    return velocity + moved(acceleration, 190 + 40j)


def png(image, **options):
    data = io.BytesIO()
    image.save(data, "PNG", **options)
    return data.getvalue()
