"""The Coriolis part, 2ωv, of a point that slides on a turning guide: its size, its sense, and its answer."""

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Symbol, figures, phrase
from polygon.methods.common.result import Result, Vector
from polygon.methods.common.senses import sense_words, turning
from polygon.methods.polygons.terms import DrawnTerm, Term, reference
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.vector_equations import Slide
from polygon.methods.polygons.velocity import VelocityPolygon


def coriolis_term(polygon: VectorDiagram, velocity: VelocityPolygon, slide: Slide, guide: Move[Line]) -> Term:
    """It is square to the guide, and known in size from the velocity polygon."""
    slider = slide.slider
    sliding, symbol = _sliding_speed(velocity, slide), velocity.symbol_along(slide, "")
    size = polygon.board.calculate(lambda omega, v: 2 * omega * v, velocity.spin_of(slider.guide), sliding)
    spin, slip = velocity.clean_spin(slider.guide), velocity.clean(sliding.value)
    why = "{name} slides on {link}, which can turn, so there is a Coriolis part."
    if spin and slip:
        why = (
            "{name} slides while {link} turns, so there is a Coriolis part. For its sense, turn {v} through 90° "
            "{sense}, as {link} turns."
        )
    words = phrase(why, name=Name(slider.name), link=Name(slider.guide), v=symbol, sense=turning(spin))
    numbers = f"2 × {figures(abs(spin))} × {polygon.number(slip)}"
    working = ("2 ", Symbol("omega", slider.guide), " ", symbol, " = ", numbers)
    line = reference(slide, polygon.mechanism)
    return Term(polygon.symbol(slide.end, slide.start, "coriolis"), slide, guide, line, True, words, size, working)


def show_quarter_turn(velocity: VelocityPolygon, slide: Slide, drawn: DrawnTerm, speed: DrawnTerm | None) -> None:
    """The sliding velocity, turned through 90° as the guide turns. `speed` is that velocity, if it was drawn."""
    slider = slide.slider
    labels = velocity.symbol_along(slide, ""), Symbol("omega", slider.guide), drawn.term.symbol
    tail, head = (speed.tail, speed.head) if speed else _sliding_velocity(velocity, slide)
    velocity.board.ink(MarkKind.QUARTER_TURN, drawn.tail, drawn.head, tail, head, label=labels, owner=slider.rider)


def answer_coriolis(polygon: VectorDiagram, slide: Slide, drawn: DrawnTerm) -> Vector:
    """The answer is the slider's part relative to its guide, whichever way the equation runs."""
    slider, size = slide.slider, polygon.clean(drawn.size.value)
    vector = Vector(drawn.tail, drawn.head) if slide.sign > 0 else Vector(drawn.head, drawn.tail)
    symbol = Symbol(polygon.quantity, slider.name, slider.guide, "coriolis on")
    way = sense_words(*(slide.sign * size * x for x in drawn.locus.value.direction), degrees=True) if size else ""
    if size and slide.sign < 0:
        text = "Seen from the guide, the slider has the opposite: {symbol} points {way}."
        polygon.board.say(text, symbol=symbol, way=way)
    value, result = polygon.unit.measured(abs(size)), Result(vector, polygon.unit)
    polygon.board.answers.append(polygon.answer(symbol, value, way, polygon.paper(drawn), result))
    return vector


def _sliding_speed(velocity: VelocityPolygon, slide: Slide) -> Move[float]:
    """The speed of a slide, which the velocity polygon may have drawn the other way round."""
    if drawn := velocity.drawn.get((slide, "")):
        return drawn.size
    return velocity.board.calculate(lambda rate: slide.sign * rate, velocity.slip[slide.slider])


def _sliding_velocity(velocity: VelocityPolygon, slide: Slide) -> tuple[Move[Point], Move[Point]]:
    """The ends of a sliding velocity that its own polygon does not show."""
    board = velocity.board
    with board.aside():
        line = board.parallel(velocity.space.guides[slide.slider], velocity.pole)
        return velocity.pole, board.lay_off(line, _sliding_speed(velocity, slide))
