"""Puts a board's words into one notation, with lengths on paper at the chosen scales."""

from collections.abc import Mapping, Sequence
from functools import cache
from string import Formatter
from typing import Any

from polygon.errors import ConstructionError
from polygon.kernel import Board, Move, Point
from polygon.kernel.record import Answer, RecordedStep
from polygon.kernel.words import (
    Corner,
    Name,
    OffPaper,
    OnPaper,
    Phrase,
    Pole,
    ScaleIn,
    ScaleOf,
    Span,
    Symbol,
    Word,
    figures,
    joined,
    series,
)
from polygon.sheet.layout.viewport import Viewport
from polygon.sheet.style.notations import Notation, spare_letters
from polygon.sheet.text.rich import Atom, Rich, letters, plain


@cache
def _parsed(template: str) -> list[tuple[Rich, str | None, str]]:
    try:
        return [
            ((Atom(text),) if text else (), name, spec or "") for text, name, spec, _ in Formatter().parse(template)
        ]
    except ValueError:
        raise ConstructionError(f"The text {template!r} has an unmatched brace. Double it to show it.") from None


class Narrator:
    def __init__(self, board: Board, notation: Notation) -> None:
        self.board, self.notation = board, notation
        self.frames: Mapping[str, Viewport] = {}
        self._corners: dict[int, Rich] = {}
        if notation.corner:
            spare = spare_letters({move.name for move in board.moves if isinstance(move.name, str)})
            used: set[tuple[str | None, Rich]] = set()
            for move in board.moves:
                if isinstance(move.name, Corner) and not move.name.trial:
                    name = notation.corner(move.name.tip_of, spare)
                    while (move.diagram, name) in used:
                        name = (name[0]._replace(text=name[0].text + "′"),)
                    used.add((move.diagram, name))
                    self._corners[move.index] = name

    def rich(self, words: Any) -> Rich:
        kind = type(words)
        if kind is str:
            return (Atom(words),) if words else ()
        if kind is Phrase:
            return self._phrase(words)
        if kind is tuple:
            return tuple([atom for part in words for atom in self.rich(part)])
        if kind is Name:
            return letters(words)
        if kind is Symbol:
            return self.notation.symbol(words)
        if kind is Move:
            return self._move(words)
        if kind is Span:
            return self._span(words)
        if kind is OnPaper:
            return (Atom(self.frames[words.diagram].scale.on_paper(words.value)),)
        if kind is ScaleOf:
            return (Atom(str(self.frames[words].scale)),)
        if kind is ScaleIn:
            scale = self.frames[words.diagram].scale
            return (Atom(f"1\u00a0{scale.ruler.symbol} = {scale.in_unit(words.unit)}"),)
        if kind is OffPaper:
            return () if self.frames[words.point.diagram].shows(words.point.value) else self.rich(words.words)
        if kind is Word:
            return (Atom(self.notation.words.get(words, words)),)
        return (Atom(str(words)),) if words is not None else ()

    def plain(self, words: object) -> str:
        return plain(self.rich(words))

    def step(self, step: RecordedStep) -> Rich:
        sentences = [self.rich(sentence) for sentence in step.sentences]
        return tuple([atom for rich in sentences if rich for atom in (Atom(" "), *_capitalised(rich))][1:])

    def data(self) -> Rich:
        return self.rich(("Given: ", joined(self.board.data, "; "), ".")) if self.board.data else ()

    def task(self, wanted: Sequence[Answer]) -> Rich:
        return self.rich(("Find ", series([answer.symbol for answer in wanted]), ".")) if wanted else ()

    def answer(self, answer: Answer) -> tuple[Rich, Rich, Rich]:
        """The measurement, what follows from it, and its sense."""
        symbol = self.rich(answer.symbol)
        in_words = symbol[0].style == "upright"
        statement = (*symbol, Atom(" is " if in_words else " = "))
        if in_words and not answer.measurement:
            statement = (*_capitalised(symbol), Atom(": "))
        lead = self.rich((answer.measurement, ", so")) if answer.measurement else ()
        return lead, statement + self.rich(answer.value), self.rich(answer.sense)

    def label(self, point: Move[Point]) -> Rich:
        """What stands beside a point on the drawing; nothing, for a point with no letter."""
        name, notation, quantity = point.name, self.notation, point.diagram or ""
        # The lever is a velocity polygon, and is lettered as one.
        quantity = "velocity" if quantity == "lever" else quantity
        if isinstance(name, Corner) and name.trial:
            letter = name.tip_of.relative_to or name.tip_of.of
            own = notation.point(letter, quantity) if notation.point else notation.symbol(Symbol(quantity, letter))
            star = "*" if name.tip_of.relative_to else ""
            return (own[0]._replace(sup=f"({name.trial}){star}"),)
        if isinstance(name, Corner):
            return self._corners.get(point.index, ())
        if name is None or quantity not in notation.initials:
            return letters(name) if name else ()
        if notation.point:
            return notation.point(name, quantity)
        if isinstance(name, Pole):
            return (Atom("O", "italic", notation.initials[quantity]),)
        return notation.symbol(Symbol(quantity, name))

    def vector_label(self, label: object) -> Rich:
        """Where points go by their own vectors, those vectors need no second label."""
        absolute = isinstance(label, Symbol) and label.quantity in self.notation.initials and not label.relative_to
        return () if absolute and not self.notation.point else self.rich(label)

    def _unlettered(self, point: Move[Any]) -> bool:
        return not self.notation.point and point.diagram in self.notation.initials

    def _move(self, move: Move[Any]) -> Rich:
        if isinstance(move.value, int | float):
            return (Atom(figures(move.value)),)
        if isinstance(move.name, Corner) and not move.name.trial and self._unlettered(move):
            return Atom("the tip of "), *self.notation.symbol(move.name.tip_of)
        if self._unlettered(move) and not isinstance(move.name, Pole):
            return Atom("the tip of "), *self.label(move)
        return self.label(move) or (Atom(f"the {type(move.value).__name__.lower()}"),)

    def _span(self, span: Span) -> Rich:
        if span.symbol and self._unlettered(span.start):
            return self.notation.symbol(span.symbol)
        return self.label(span.start) + self.label(span.end) or (Atom("length"),)

    def _phrase(self, words: Phrase) -> Rich:
        template = words.template
        atoms: list[Atom] = []
        for text, name, spec in _parsed(
            self.notation.words.get(template, template) if type(template) is Word else template
        ):
            atoms += text
            if name is not None and name not in words.fields:
                raise ConstructionError(f"The text {template!r} needs a value for {{{name}}}.")
            if name is not None:
                field = words.fields[name]
                atoms += self.rich(format(getattr(field, "value", field), spec) if spec else field)
        return tuple(atoms)


def _capitalised(rich: Rich) -> Rich:
    first = rich[0]
    return (
        (first._replace(text=first.text[:1].upper() + first.text[1:]), *rich[1:]) if first.style == "upright" else rich
    )
