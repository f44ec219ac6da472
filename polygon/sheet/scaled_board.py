"""A board with its options settled: scales chosen and words ready, but nothing yet drawn."""

from polygon.errors import OutputError, listed, quoted
from polygon.kernel import Board
from polygon.kernel.record import Answer
from polygon.sheet.layout import slides
from polygon.sheet.layout.packing import Layout, lay_out, too_large
from polygon.sheet.options import Options
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.text.narration import Narrator
from polygon.sheet.text.rich import plain

_HEADINGS = {"space": "Mechanism", "velocity": "Velocities", "acceleration": "Accelerations"}


class ScaledBoard:
    def __init__(self, board: Board, options: Options, layout: Layout | None = None) -> None:
        self.board, self.options = board, options
        self.narrator = Narrator(board, NOTATIONS[options.notation])
        if layout is None and options.look.slide:
            layout = slides.on_slide(board, options)
        self.layout = layout or lay_out(board, options, self._data_length())
        self.narrator.frames = self.layout.frames
        self.until = _until(board, options)

    def _data_length(self) -> int:
        return len(plain(self.narrator.data()))

    def full_size(self) -> "ScaledBoard":
        """The same, with real parts at their true size unless their scale is set, on as much paper as that takes."""
        return ScaledBoard(self.board, self.options, slides.at_full_size(self.board, self.options, self.layout))

    def check_fit(self) -> None:
        if not self.layout.fits:
            raise too_large(self.board, self.options._replace(theme=None), self._data_length())

    def answers(self) -> dict[str, list[Answer]]:
        """The answers under their headings."""
        found: dict[str, list[Answer]] = {}
        for answer in self.board.answers:
            topic = answer.topic or answer.diagram
            found.setdefault(_HEADINGS.get(topic, answer.topic or "Answers"), []).append(answer)
        return found

    def asked(self) -> list[Answer]:
        return [answer for answer in self.board.answers if answer.asked]


def question_steps(board: Board) -> int:
    """How many steps only set the question. Unless the board says, they are its first diagram or its first step."""
    others = (step.number - 1 for step in board.steps if step.diagram != board.steps[0].diagram)
    return board.stated or next(others, 1)


def _until(board: Board, options: Options) -> int | None:
    """The last step to draw, if the construction is to be left unfinished."""
    if options.question:
        return question_steps(board)
    if options.until is None:
        return None
    ends = {step.diagram: step.number for step in board.steps}
    wanted = str(options.until).strip().lower()
    if wanted in ends:
        return ends[wanted]
    if not (wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(board.steps)):
        raise OutputError(
            f"{quoted(options.until)} is not a place to stop. Give a step from 1 to {len(board.steps)}, or a diagram "
            f"to finish: {listed(ends, 'or')}."
        )
    return int(wanted)
