"""A phone's photo of a sheet on a desk."""

import math

import cv2
import numpy as np

from tests.support.pupil.paper import field, multiply, tiled

_COARSE = 10
_DESKS = ((60, 105, 160), (110, 160, 200), (35, 50, 80), (40, 40, 42), (130, 130, 128), (205, 208, 210), (120, 80, 50))


def _project(homography, points):
    x, y, w = homography @ np.array([points.real, points.imag, np.ones(len(points))])
    return (x + 1j * y) / w


def _pose(paper, size, rng, zoom, wander, upright):
    """A homography from paper mm to pixels, with its tilt and rotation in degrees."""
    aligned = 90 * ((paper[0] > paper[1]) != (size[0] > size[1])) + rng.choice([0, 180])
    roll = rng.choice([aligned, aligned + 90, rng.uniform(0, 360)], p=[0.75, 0.1, 0.15]) + rng.normal(0, 3)
    tilt, way = rng.triangular(0, 6, 20), rng.uniform(0, math.tau)
    if upright:
        roll, tilt = rng.normal(0, 1.2), tilt / 2
    rotation = cv2.Rodrigues(math.radians(tilt) * np.array([math.cos(way), math.sin(way), 0]))[0]
    rotation = rotation @ cv2.Rodrigues(np.array([0, 0, math.radians(roll)]))[0] @ np.diag([1, -1, -1])
    focal = rng.uniform(24, 28) / 43.27 * math.hypot(*size)
    lens = np.array([[focal, 0, size[0] / 2], [0, focal, size[1] / 2], [0, 0, 1]])
    aim = np.append(np.array(paper) / 2 + rng.uniform(-wander, wander, 2), 0)

    def at(distance):
        return lens @ np.column_stack([rotation[:, :2], [0, 0, distance] - rotation @ aim])

    corners, distance = np.array([0, paper[0], complex(*paper), 1j * paper[1]]), 150
    while not _inside(_project(at(distance), corners), size, 0.012).all():
        distance *= 1.02
    return at(distance / zoom), tilt, roll % 360


def _inside(points, size, margin=0):
    gap = margin * min(size)
    return (points.real > gap) & (points.real < size[0] - gap) & (points.imag > gap) & (points.imag < size[1] - gap)


def _frame(paper, size, rng, keep, upright):
    """A pose, and how many edges it loses. Edges may be lost only if there are points to keep in frame instead."""
    if keep is not None and rng.random() < 0.27:
        corners = np.array([0, paper[0], complex(*paper), 1j * paper[1]])
        edges = np.linspace(corners, np.roll(corners, 1), 12).T.ravel()
        for _ in range(400):
            pose = _pose(paper, size, rng, rng.uniform(1.1, 1.4), 25, upright)
            seen = _inside(_project(pose[0], edges), size).reshape(4, -1).mean(axis=1)
            lost = (seen < 0.2).sum()
            if lost in (1, 2) and (seen > 0.6).sum() == 4 - lost and _inside(_project(pose[0], keep), size, 0.01).all():
                return *pose, lost
    return *_pose(paper, size, rng, rng.uniform(0.85, 1), 6, upright), 0


def _desk(size, rng):
    small = (size[0] // 4, size[1] // 4)
    colour = np.array(_DESKS[rng.integers(len(_DESKS))]) * rng.uniform(0.85, 1.1, 3)
    cells = [(5, 160), (200, 4), (300, 220), (9, 7)][rng.integers(4)]
    texture = 1 + rng.uniform(0.02, 0.1) * field(rng, cells, small) + 0.02 * field(rng, (500, 375), small)
    return cv2.merge([cv2.convertScaleAbs(texture, alpha=channel) for channel in colour])


def _light(coarse, rng):
    """Uneven, tinted light with perhaps the shadow of a hand or a phone, and whether there is one."""
    width, height = coarse
    x, y = np.meshgrid(np.linspace(-1, 1, width), np.linspace(-1, 1, height))
    light = 1 + rng.normal(0, 0.07) * x + rng.normal(0, 0.07) * y - rng.uniform(0.02, 0.1) * (x * x + y * y)
    light += 0.018 * field(rng, (6, 5), coarse)
    shadow, shaded = np.zeros((height, width), np.float32), rng.random() < 0.65
    if shaded:
        way = rng.uniform(0, math.tau)
        centre = (width * (0.5 + 0.42 * math.cos(way)), height * (0.5 + 0.42 * math.sin(way)))
        box = (
            centre,
            (width * rng.uniform(0.3, 0.7), width * rng.uniform(0.15, 0.3)),
            math.degrees(way) + rng.normal(0, 25),
        )
        if rng.random() < 0.5:
            cv2.fillConvexPoly(shadow, cv2.boxPoints(box).astype(np.int32), 1)
        else:
            cv2.ellipse(shadow, box, 1, -1)
        shadow = cv2.GaussianBlur(shadow, (0, 0), width * rng.uniform(0.008, 0.04)) * rng.uniform(0.15, 0.45)
    warmth = rng.uniform(-0.06, 0.14)
    cast = np.array([1 - warmth, 1 + rng.normal(0, 0.015), 1 + warmth / 2])
    light = light[..., None] * cast * (1 - shadow[..., None] * [0.88, 1, 1.06])
    return (light * 255 * rng.uniform(0.72, 0.98) / light.max()).astype(np.uint8), shaded


def _jpeg(photo, quality):
    return cv2.imencode(".jpg", photo, [cv2.IMWRITE_JPEG_QUALITY, int(quality)])[1].tobytes()


def photograph(sheet, paper, size, rng, keep=None, upright=False):
    """The JPEG, the homography from paper mm to its pixels (but for the curl), and a description."""
    homography, tilt, roll, lost = _frame(paper, size, rng, keep, upright)
    coarse, px = (size[0] // _COARSE, size[1] // _COARSE), sheet.shape[1] / paper[0]
    x, y = np.meshgrid(
        *((np.arange(cells) + 0.5) * side / cells - 0.5 for cells, side in zip(coarse, size, strict=True))
    )
    seen = _project(np.linalg.inv(homography), (x + 1j * y).ravel()).reshape(x.shape)
    curl = field(rng, (4, 3), coarse) + 1j * field(rng, (4, 3), coarse)
    seen += curl * rng.uniform(0.1, 0.5) / np.abs(curl).max()
    maps = [cv2.resize((axis * px - 0.5).astype(np.float32), size) for axis in (seen.real, paper[1] - seen.imag)]
    desk = _desk(size, rng)
    under = _inside(seen + complex(*rng.normal(0, 0.7, 2)), paper).astype(np.float32)
    under = cv2.resize(cv2.GaussianBlur(under, (0, 0), 1.2), desk.shape[1::-1])
    photo = cv2.resize(multiply(desk, (255 - 110 * under).astype(np.uint8)), size)
    cv2.remap(sheet, *maps, cv2.INTER_LINEAR, dst=photo, borderMode=cv2.BORDER_TRANSPARENT)
    light, shaded = _light(coarse, rng)
    photo = cv2.multiply(photo, cv2.resize(light, size), scale=1 / 255)
    photo = cv2.GaussianBlur(photo, (7, 7), max(0.55, rng.uniform(0.7, 1.5) * max(size) / 4000))
    noise = rng.uniform(1, 3.5) * (rng.standard_normal((401, 401, 1)) + 0.5 * rng.standard_normal((401, 401, 3)))
    noise = tiled(np.clip(np.round(128 + noise), 0, 255).astype(np.uint8), size[1], size[0])
    photo = cv2.addWeighted(photo, 1, noise, 1, -128)
    about = (
        f"tilt {tilt:.0f} deg, turned {roll:.0f} deg"
        + ", shadow" * shaded
        + f", {lost} edges out of frame" * bool(lost)
    )
    return _jpeg(photo, rng.integers(75, 95)), homography / homography[2, 2], about


def paper_within(quad):
    """The size in mm that a quad stands for: A4 if it is nearly that shape, or else A4's area in its own shape."""
    top, right, bottom, left = np.linalg.norm(np.roll(quad, -1, axis=0) - quad, axis=1)
    ratio = float((top + bottom) / (left + right))
    for paper in ((210, 297), (297, 210)):
        if abs(math.log(ratio * paper[1] / paper[0])) < 0.05:
            return paper
    return round(math.sqrt(210 * 297 * ratio)), round(math.sqrt(210 * 297 / ratio))


def overlay(through, paper, photo, quad):
    """Pencil work multiplied onto a real photo, within a quad that runs clockwise from the page's top left."""
    width, height = paper
    homography = cv2.getPerspectiveTransform(np.float32([[0, height], [width, height], [width, 0], [0, 0]]), quad)
    px = through.shape[1] / width
    to_mm = np.array([[1 / px, 0, 0.5 / px], [0, -1 / px, height - 0.5 / px], [0, 0, 1]])
    # The photo has its own fibres, and the quad's edge must not show.
    through = cv2.GaussianBlur(cv2.add(through, 6), (0, 0), 0.7)
    through = cv2.warpPerspective(through, homography @ to_mm, photo.shape[1::-1], borderValue=255)
    return _jpeg(multiply(photo, through), 92), homography, "real paper"
