"""What one step's page shows: the figure so far, with the new marks standing out, and the step's words."""

from collections.abc import Iterator, Sequence
from functools import partial

from polygon.kernel.record import RecordedStep
from polygon.sheet.display import BLOCK, GLOW, GROUND, INK, LABEL, PENCIL, SLOT, Item, Pen, Stroke, Text, bounds
from polygon.sheet.figure import Figure
from polygon.sheet.layout.viewport import Box
from polygon.sheet.style import palette
from polygon.sheet.text import panels
from polygon.sheet.text.panels import Block

# How much of its colour an earlier mark keeps. Thin lines and type need more to stay legible.
_RECEDED = {PENCIL: 0.6, LABEL: 0.65}
_RECEDED_INK = 0.42


def growing(figure: Figure, steps: Sequence[RecordedStep]) -> Iterator[list[Item]]:
    """The marks at each step. The bodies that a step is about light up in the space diagram."""
    items = figure.items
    fades = [partial(palette.tint, strength=_RECEDED.get(item.layer, _RECEDED_INK)) for item in items]
    receded = [
        item._replace(shape=palette.recoloured(item.shape, fade)) for item, fade in zip(items, fades, strict=True)
    ]
    for step in steps:
        shown = []
        focused = {(i.group, i.owner) for i in items if i.step == step.number and i.layer == GLOW and i.owner}
        for item, faint in zip(items, receded, strict=True):
            if item.step == step.number:
                shown += [item, *_glow(item)] if item.layer == PENCIL else [item]
            elif item.step > step.number or item.passing:
                continue
            elif item.group == "space" and item.owner in step.about:
                shown += [item, *_glow(item)]
            else:
                shown.append(item if item.group.endswith("caption") or (item.group, item.owner) in focused else faint)
        yield shown


def _glow(item: Item) -> list[Item]:
    """A highlighter's stroke under a link, or under a plain construction line."""
    shape = item.shape
    if isinstance(shape, Text) or shape.pen is None:
        return []
    if item.layer == PENCIL and shape.pen == palette.PENCIL_PEN:
        width = 1.3
    elif item.layer in (GROUND, SLOT, BLOCK, INK) and shape.pen.width > 0.4:
        width = 2.8
    else:
        return []
    return [item._replace(shape=Stroke(shape.outline(), Pen(palette.HIGHLIGHT, width)), layer=GLOW)]


def narration(figure: Figure, step: RecordedStep, panel: Box, zoom: float = 1.0, *, keyed: bool = True) -> list[Item]:
    """The words of a step, with its table or Coriolis key beside them, or under them in a narrow panel."""
    narrator, extra = figure.narrator, Block([], 0.0)
    if keyed and (key := figure.keys.get(step.number)):
        box = bounds(key)
        extra = Block([item.moved(complex(4 - box.left, -box.top - 1)) for item in key], box.height + 1)
    elif step.table and not step.table.drawn:
        extra = panels.working_table(narrator, step.table, min(panel.width, 175.0), panel.height)
    if extra.height > panel.height + 3:
        extra = Block([], 0.0)
    wide = bounds(extra.items).right if extra.items else 0.0
    beside = panel.width - wide > 95
    width = min(panel.width - (wide + 8 if beside and wide else 0), 245.0 * zoom)
    title = panels.heading(f"Step {step.number} of {len(narrator.board.steps)}", 3.6 * zoom, 1.5)
    for size in (4.3 * zoom, 3.9 * zoom, 3.5 * zoom, 3.1 * zoom, 3.1):
        words = panels.stacked([title, panels.paragraph(narrator.step(step), width, size)])
        if words.height + (0 if beside else extra.height + 2) <= panel.height:
            break
    else:
        most = int((panel.height - title.height) / words.height * len(words.items))
        words = panels.stacked([title, panels.paragraph(narrator.step(step), width, size, most=most)])
    corner, shift = complex(panel.left, panel.top), complex(width + 6, -1) if beside else -1j * (words.height + 2)
    items = words.at(corner)
    # Words or a table too long for the panel are still printed in full after the sheet.
    if extra.height - shift.imag <= panel.height + 3:
        items += extra.at(corner + shift)
    return [item._replace(step=step.number) for item in items]
