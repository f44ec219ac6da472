"""What is made for one variant: its worksheet, its worked solution, and its question for Moodle."""

from collections.abc import Iterator
from typing import NamedTuple

from polygon.kernel.words import Symbol
from polygon.marking.assignments.assignment import ONE_PAGE_FORMAT, Variant, varied
from polygon.marking.assignments.constructions import Construction, construction_of
from polygon.marking.assignments.fields import answer_fields, wanted
from polygon.marking.assignments.quiz import Question, QuizPart
from polygon.marking.assignments.radius_marks import RADIUS_TOLERANCE
from polygon.marking.assignments.variants import worksheet_plan
from polygon.marking.judging.verdicts import weigh
from polygon.marking.marker import drawing_error
from polygon.marking.marker.key import Key, Standard
from polygon.marking.marker.stated import Stated
from polygon.marking.readers import corners
from polygon.methods.common.senses import turning
from polygon.problem import Problem
from polygon.sheet.options import Options
from polygon.sheet.pages.answer_page import answer_page
from polygon.sheet.pages.construction_sheet import ConstructionSheet, plan_construction
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.pages.worksheet import Worksheet, too_large_for
from polygon.sheet.pages.worksheet_margins import WorksheetHeader
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.text.rich import plain
from polygon.writers import pdf, png


class Handout(NamedTuple):
    variant: Variant
    worksheet: bytes
    solution: bytes
    question: Question


def hand_out(problem: Problem, variant: Variant, student: str, code: str, options: Options, version: int) -> Handout:
    """`code` and `version` are the assignment's code and format."""
    key = Key(varied(problem, variant.changes), Standard(options.notation))
    construction = construction_of(key.problem, version)
    board = construction.worked.board if construction else key.board
    layout = plan_construction(board, options) if construction else worksheet_plan(key, options)
    if not layout.fits:
        raise too_large_for(options)
    sheet = (
        ConstructionSheet(board, options, layout, construction.name)
        if construction
        else Worksheet(board, options, layout)
    )
    header = WorksheetHeader(
        student, variant.number, corners.marks(options.paper), corners.code(code, variant.number, version)
    )
    if version == ONE_PAGE_FORMAT:
        pages = [sheet.page(header, sheet.task_with_blanks())]
    else:
        fields = answer_fields(key, construction, options.size)
        variant = variant._replace(fields=list(fields))
        second = header._replace(marks=corners.marks(options.paper, corners.ANSWER_PAGE))
        pages = [
            sheet.page(header, sheet.task(has_fields=bool(fields))),
            answer_page(options.size, board.title, second, fields),
        ]
    frames = {name: frame for name, frame in layout.frames.items() if name in key.polygons}
    variant = variant._replace(
        scales={name: frame.scale.per_mm for name, frame in frames.items()},
        poles={name: frame.origin for name, frame in frames.items()},
        printed=sheet.printed(),
    )
    text = f"{board.title}\n{plain(sheet.narrator.data())}"
    figure = png.write([sheet.cropped()], options)
    question = Question(f"{board.title}, variant {variant.number}", text, figure, list(_parts(key, construction)))
    # The solution is at the worksheet's scales if they fit beside its answers, so that one can be laid on the other.
    board.title += f": solution for {student}"
    scaled = ScaledBoard(
        board, options._replace(scales={name: one.per_division for name, one in layout.scales.items()})
    )
    solution = Pages(scaled if scaled.layout.fits else ScaledBoard(board, options._replace(scales={}))).sheet()
    return Handout(variant, pdf.write(pages, options), pdf.write(solution, options), question)


def _parts(key: Key, construction: Construction | None) -> Iterator[QuizPart]:
    symbols: list[Symbol] = [one for one in key.asks or [goal.symbol for goal in key.needed] if one in key.answers]
    if construction:
        symbols = wanted(key, construction)
        for radius in construction.radii:
            size, share = radius.value / radius.unit.size, key.tolerance or RADIUS_TOLERANCE
            yield QuizPart(key.narrator.plain(radius.symbol), size, share * size, radius.unit.symbol)
    shaky = drawing_error.careful(key)
    for symbol, weight in weigh(key, symbols).items():
        stated = Stated(key, symbol)
        due, unit = stated.due(shaky), stated.result.unit
        size, allowance = float(abs(due[0])), stated.allowance(due)
        senses = (turning(1), turning(-1)) if stated.result.turning and size > allowance else ()
        sense = turning(due[0].real) if senses else ""
        yield QuizPart(
            key.narrator.plain(symbol), size / unit.size, allowance / unit.size, unit.symbol, weight, senses, sense
        )
