"""A board with its options settled: scales chosen and words ready, but nothing yet drawn."""

from polygon.kernel import Board
from polygon.kernel.record import Answer
from polygon.sheet.layout import lay_out, too_large
from polygon.sheet.narrator import Narrator
from polygon.sheet.notation import NOTATIONS
from polygon.sheet.options import Options
from polygon.sheet.rich import plain

_HEADINGS = {"space": "Mechanism", "velocity": "Velocities", "acceleration": "Accelerations"}


class Script:
    def __init__(self, board: Board, options: Options) -> None:
        self.board, self.options = board, options
        self.narrator = Narrator(board, NOTATIONS[options.notation])
        self._data_length = len(plain(self.narrator.data()))
        self.layout = lay_out(board, options, self._data_length)
        self.narrator.frames = self.layout.frames

    def check_fit(self) -> None:
        if not self.layout.fits:
            raise too_large(self.board, self.options, self._data_length)

    def answers(self) -> dict[str, list[Answer]]:
        """The answers under their headings."""
        found: dict[str, list[Answer]] = {}
        for answer in self.board.answers:
            topic = answer.topic or answer.diagram
            found.setdefault(_HEADINGS.get(topic, answer.topic or "Answers"), []).append(answer)
        return found
