"""The velocity or acceleration image of a link: a figure similar to the link, which gives its further points."""

import math

from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Corner, Name, OnPaper, Pole, Span
from polygon.methods.polygons.terms import PointConstruction
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.vector_equations import Image


def draw_image(polygon: VectorDiagram, image: Image) -> None:
    board, (name, body, base) = polygon.board, image
    with board.step_in(polygon.diagram, [body]):
        polygon.letter_coincident(name)
        first, second, apex = (polygon.space.at[point] for point in (*base, name))
        start, end = polygon.at[base[0]], polygon.at[base[1]]
        point = polygon.at[name] = board.similar((first, second, apex), (start, end), name)
        polygon.fixes[name] = PointConstruction(point, base=(start, end))
        from_pole = isinstance(start.name, Pole)
        if isinstance(point.name, Corner):
            # A sketch has no ink, so its triangle is in pencil.
            board.rule(start, point)
            board.rule(end, point)
        board.ink(MarkKind.IMAGE, start, end, point, owner=body)
        board.ink(MarkKind.ABSOLUTE, polygon.pole, point, label=polygon.symbol(name), owner=body if from_pole else None)

        part, whole = Span(start, point, polygon.symbol(name, base[0])), Span(start, end, polygon.symbol(*base[::-1]))
        text = "{name} is on {body}, so {point} is on the link's {quantity} image."
        board.say(text, name=Name(name), body=Name(body), point=point, quantity=polygon.quantity)
        shape = (complex(*apex.value) - complex(*first.value)) / (complex(*second.value) - complex(*first.value))
        if not polygon.clean(math.dist(start.value, end.value)):
            board.say("The image has shrunk to a point, so {point} lies on {start}.", point=point, start=start)
        elif abs(shape.imag) < 1e-9:
            text = "Mark it in line with {whole}, {where}, so that {part} : {whole} = {arm} : {base}."
            where = ("behind ", start) if shape.real < 0 else ("beyond ", end) if shape.real > 1 else "between its ends"
            board.say(text, whole=whole, where=where, part=part, arm=Name(base[0] + name), base=Name("".join(base)))
        else:
            text = "On {whole}, draw a triangle similar to {triangle}, with its corners in the same order."
            board.say(text, whole=whole, triangle=Name("".join(base) + name))
        if not from_pole and (length := polygon.clean(math.dist(start.value, point.value))):
            board.say("Then {part} is {paper} long.", part=part, paper=OnPaper(length, polygon.quantity))
        polygon.announce(polygon.of_point(name))
