"""The tools that a simulated student draws with. Each turns figures and working into marks."""

import itertools

import numpy as np

from tests.support.pupil.hand import turn, unit
from tests.support.pupil.ink import FACES, Mark, bounds, moved, typed
from tests.support.pupil.writing import write

_BRIGHT = ((30, 90, 220), (215, 40, 40), (10, 145, 95), (225, 120, 10), (125, 60, 215), (10, 140, 170), (95, 100, 110))
_INKS = ((25, 25, 30), (25, 40, 140), (20, 60, 175), (55, 55, 65))
_UNITS = {"v": "m/s", "a": "m/s²"}


def _dots(marks):
    """Points all over the marks, to keep clear of."""
    paths = [np.append(mark.path, mark.path[::2]) if mark.type else mark.path for mark in marks]
    return np.concatenate(
        [np.linspace(path[:-1], path[1:], 40 if len(path) < 7 else 1).ravel() for path in paths if len(path) > 1]
    )


def _centred(marks):
    low, high = bounds(marks)
    return moved(marks, -(low + high) / 2), (high - low) / 2


class Pen:
    """A ruler and a pencil or pen, with open heads and handwriting."""

    steadiness = "ruled"

    def __init__(self, dice):
        self.dice, self.hand = dice, None
        self.colour = dice.choice([*_INKS, (95, 95, 100)])
        self.colours = [self.colour]
        self.width, self.head, self.barb = dice.uniform(0.3, 0.55), dice.uniform(2.4, 4), dice.uniform(16, 28)
        self.filled, self.dot, self.named = False, 0, False
        self.constructs = dice.random() < 0.5
        self.face, self.size = None, dice.uniform(0.9, 1.15)

    def line(self, path, colour, width):
        return Mark(np.asarray(path, complex), colour, width)

    def text(self, text, colour=None, size=1):
        colour, size = colour or self.colour, size * self.size
        if self.face:
            return [typed(text, self.face, 4.2 * size, colour)]
        return [Mark(path, colour, min(self.width, 0.55) * 0.9) for path in write(text, self.hand, self.dice, size)]

    def _head(self, tip, back, colour):
        if self.filled:
            return Mark(tip + back * np.array([turn(self.barb), 0, turn(-self.barb)]), colour, None)
        barbs = [turn(side * self.barb + self.dice.gauss(0, 3)) * self.dice.uniform(0.8, 1.2) for side in (1, -1)]
        return Mark(tip + back * np.array([barbs[0], 0, barbs[1]]), colour, self.width)

    def arrow(self, start, end, colour):
        back = unit(start - end) * min(self.head, 0.6 * abs(end - start))
        shaft = self.line([start, end + 0.7 * back * self.filled], colour, self.width)
        return [shaft] + [self._head(end, back, colour)] * (abs(end - start) > 2.5)

    def _beside(self, words, point, marks, ways):
        """The words, in the clearest of those ways from the point."""
        (words, half), ink = _centred(words), _dots(marks)
        gap, ink = 1.6 + self.width + self.dot, ink[np.abs(ink - point) < 30]
        places = [point + gap * way + complex(way.real * half.real, way.imag * half.imag) for way in ways]

        def clearance(place):
            return np.maximum(abs((ink - place).real) - half.real, abs((ink - place).imag) - half.imag).min(initial=9)

        return moved(words, max(places, key=clearance))

    def notes(self, figure):
        return []

    def draw(self, figure):
        marks, colours = [], itertools.cycle(self.colours)
        for stroke in figure.strokes:
            link = stroke.ruled and abs(stroke.path[1] - stroke.path[0]) > 21
            if stroke.weight != "light":
                colour, width = (next(colours), self.width) if link else (self.colour, min(self.width, 0.45))
                marks.append(self.line(stroke.path, colour, width))
            elif self.constructs:
                marks.insert(
                    0, self.line(stroke.path, tuple(130 + part // 2 for part in self.colour), self.width * 0.6)
                )
        vectors = list(zip(figure.vectors, colours, strict=False))
        for (start, end), colour in vectors:
            marks += self.arrow(start, end, colour)
        marks += self.notes(figure)
        for text, point in figure.labels:
            if self.dot:
                marks.append(Mark(point + self.dot * np.exp(1j * np.linspace(0, 6.3, 16)), self.colour, None))
            first = self.dice.uniform(0, 45)
            marks += self._beside(self.text(text), point, marks, [turn(first + 45 * step) for step in range(8)])
        for (start, end), colour in vectors * self.named:
            ends = ["".join(text[0].upper() for text, at in figure.labels if at == place)[:1] for place in (end, start)]
            if abs(end - start) > 25 and ends[0]:
                name = f"{figure.name[0]}_{ends[0]}{ends[1] * bool(start)}"
                across = 1j * unit(end - start)
                marks += self._beside(self.text(name, colour, 0.85), (start + end) / 2, marks, [across, -across])
        return marks

    def block(self, lines, size=1):
        pitch = size * self.size * (4.2 if self.face else self.hand.letter) * self.dice.uniform(1.7, 2.1)
        rows = [moved(self.text(line, size=size), -1j * pitch * row) for row, line in enumerate(lines)]
        return list(itertools.chain(*rows))

    def captioned(self, figure):
        marks = self.draw(figure)
        if self.hand.dice("captions").random() < 0.6:
            (words, half), (low, high) = _centred(self.text(f"{figure.name} diagram")), bounds(marks)
            marks += moved(words, complex((low + high).real / 2, low.imag - half.imag - 3))
        return marks


class Freehand(Pen):
    """A pen with no ruler. Each line keeps its ends, and bows by a share of its length."""

    steadiness, bow, wobble = "unaided", (0.01, 0.02), 0.07

    def __init__(self, dice):
        super().__init__(dice)
        self.colour = dice.choice(_INKS)
        self.colours, self.constructs, self.dot = [self.colour], dice.random() < 0.15, dice.choice([0, 0, 0.6])

    def line(self, path, colour, width):
        if len(path) > 2:
            return super().line(path, colour, width)
        dice, (start, end) = self.dice, path
        along = np.linspace(0, 1, int(abs(end - start) / 1.5) + 3)
        knots = np.linspace(0, 1, int(abs(end - start) / 9) + 3)
        bow = dice.choice([-1, 1]) * dice.uniform(*self.bow) * np.sin(np.pi * along ** dice.uniform(0.75, 1.35))
        shake = np.interp(along, knots, [dice.gauss(0, self.wobble) for _ in knots])
        path = start + (end - start) * (along + 1j * bow) + 1j * unit(end - start) * shake
        return Mark(path, colour, width * dice.uniform(0.9, 1.2))


class Stylus(Freehand):
    """Tablet ink, which swells with pressure and tapers at its ends."""

    steadiness, bow, wobble = "ruled", (0, 0.007), 0.13

    def __init__(self, dice):
        super().__init__(dice)
        self.width = dice.uniform(0.45, 0.85)
        self.colours = dice.sample(_BRIGHT, dice.randint(1, 3)) if dice.random() < 0.6 else [self.colour]

    def line(self, path, colour, width):
        mark = super().line(path, colour, width)
        along = np.linspace(0, 1, len(mark.path))
        return mark._replace(width=mark.width * (0.6 + 0.55 * np.sin(np.pi * along ** self.dice.uniform(0.5, 1.5))))


class Bold(Pen):
    """A drawing program's thick coloured arrows."""

    steadiness = "exact"

    def __init__(self, dice):
        super().__init__(dice)
        self.colour, self.colours = (30, 35, 45), dice.sample(_BRIGHT, dice.choice([1, 3, 4, 7, 7]))
        self.width, self.barb = dice.uniform(0.7, 1.5), dice.uniform(18, 27)
        self.head, self.dot = self.width * dice.uniform(4, 6) + 1, self.width * dice.uniform(0.8, 1.2)
        self.filled, self.constructs, self.named, self.face = True, False, dice.random() < 0.7, dice.choice(FACES)


class Cad(Pen):
    """Thin exact lines with slender heads, and a dimension beside most vectors."""

    steadiness = "exact"

    def __init__(self, dice, dimensioned=True):
        super().__init__(dice)
        self.colour = dice.choice([(0, 0, 0), (0, 0, 0), (45, 45, 45)])
        self.colours, self.width, self.barb = [self.colour], dice.uniform(0.2, 0.4), dice.uniform(9, 14)
        self.filled, self.constructs, self.face = True, False, dice.choice(FACES[:3])
        self.share, self.offset = dice.choice([1, 1, 0.7]) * dimensioned, dice.uniform(5, 10)
        self.thin = self.width * dice.choice([1, 1, 0.65])
        self.second = dice.choice([self.colour] * 4 + [(20, 130, 40), (30, 50, 200)])

    def _dimension(self, start, end, out):
        along, colour = unit(end - start), self.second
        near, far = start + out, end + out
        marks = [self.line([near, far], colour, self.thin)]
        for point, tip, inwards in ((start, near, along), (end, far, -along)):
            marks.append(self.line([point + 0.6 * unit(out), tip + 1.5 * unit(out)], colour, self.thin))
            marks.append(self._head(tip, inwards * self.head, colour))
        number, half = _centred(self.text(f"{round(abs(end - start), 1):g}", colour))
        reading = along if along.real > 0 else -along
        return marks + moved(number, (near + far) / 2 + 1j * reading * (half.imag + 0.6), reading)

    def notes(self, figure):
        ruled = [stroke.path for stroke in figure.strokes if stroke.ruled and stroke.weight == "bold"]
        lines = figure.vectors or [path for path in ruled if abs(path[1] - path[0]) > 21]
        marks, ink = [], np.concatenate([np.linspace(*line, 30) for line in lines] or [[0]])
        for start, end in lines:
            if abs(end - start) < 3 * self.head or self.dice.random() > self.share:
                continue
            middle = np.linspace(start, end, 15)[3:-3, None]
            outs = [1j * unit(end - start) * self.offset * by for by in (1, -1, 1.7, -1.7)]
            # Nobody puts a number where it cannot be read.
            out = next((out for out in outs if np.abs(middle + out - ink).min() > 4), None)
            if out is not None:
                marks += self._dimension(start, end, out)
                ink = np.append(ink, np.linspace(start, end, 30) + out)
        return marks


def working(work, names):
    """Lines of working for the named diagrams, with the student's own numbers and never a scale."""
    crank = work.problem.steps[0]
    lines = [f"ω = {abs(crank.omega):.3g} rad/s", f"{crank.base}{crank.point} = {crank.length} mm"]
    for name in (name for name in names if name != "space"):
        sketch, rate = work.sketches[name], name[0]
        lines += [f"a_{link[::-1]} = v²/{link} = {size:.4g} m/s²" for link, size in sketch.sums]
        for step in work.problem.steps:
            if step is not crank:
                lines.append(f"{rate}_{step.point} = {rate}_{step.base} + {rate}_{step.point}{step.base}")
            lines.append(f"{rate}_{step.point} = {abs(sketch.points[step.point]) * sketch.scale:.4g} {_UNITS[rate]}")
    return lines
