"""The verdict on typed answers."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto

from polygon.errors import PolygonError, listed, nearest, quoted
from polygon.kernel.words import Symbol, Unit
from polygon.marking.judging.verdicts import REVIEW, Marked, review, tally, weigh
from polygon.marking.marker.diagnosis import Fault
from polygon.marking.marker.key import Key, Standard
from polygon.marking.marker.stated import Stated, is_true, mark_values
from polygon.marking.readers.values import Value
from polygon.problem import Problem, asking
from polygon.problem.linkage.asks import as_typed
from polygon.problem.text import units


class Asked(Enum):
    """Which answers carry marks. If the problem asks for none, they are whichever are typed."""

    # Whichever a person typed in order to check them.
    TYPED = auto()
    # The problem's, in one student's own list, which could be padded with easy ones.
    PROBLEM = auto()
    # The problem's, and any others that a class's table has a column for.
    PROBLEM_AND_COLUMNS = auto()


def judge_values(
    problem: Problem, values: Sequence[Value], columns: Iterable[str], standard: Standard, asked: Asked = Asked.TYPED
) -> Marked:
    """`columns` are the asks that there was a place for, so one that has no value was left blank."""
    doubts, asks = [], {}
    for text in dict.fromkeys([*columns, *(value.ask for value in values)]):
        try:
            asks[text] = asking(problem, text)
        except PolygonError as error:
            if any(value.ask == text for value in values):
                doubts.append(f"{quoted(text)} cannot be marked: {error}")
    first = Key(problem, standard, asks.values())
    keys = [first, *(Key(problem, standard, asks.values(), number) for number in range(1, first.solutions))]
    return max((_judge(key, values, asks, list(doubts), asked) for key in keys), key=lambda marked: marked.score)


def _judge(key: Key, values: Sequence[Value], asks: Mapping[str, Symbol], doubts: list[str], asked: Asked) -> Marked:
    notes = []
    symbols = {text: symbol for text, ask in asks.items() if (symbol := key.answered(ask))}
    given: dict[Symbol, Value] = {}
    listed_ = [one.symbol for one in key.board.answers if isinstance(one.symbol, Symbol) and not key.polygons]
    unmarked = {as_typed(symbol).lower() for symbol in listed_ if symbol not in key.answers}
    for value in values:
        if value.fault:
            doubts.append(f"{value.ask} cannot be read: {value.fault}")
        elif value.ask in symbols and (clash := _clash(value, key.result(symbols[value.ask]).unit)):
            doubts.append(clash)
        elif value.ask not in symbols and value.ask.lower() in unmarked:
            doubts.append(f"{value.ask} has no one right number in this problem, so it cannot be marked.")
        elif value.ask in asks and value.ask not in symbols and not key.polygons:
            known = [as_typed(symbol) for symbol in key.answers]
            doubts.append(f"{value.ask} is not among this problem's answers. {nearest(value.ask, known)}")
        elif value.ask in symbols and not given.setdefault(symbols[value.ask], value).says_the_same(value):
            doubts.append(f"{value.ask} is given twice, with different values.")
        elif value.ask in asks and value.ask not in symbols:
            notes.append(f"{value.ask} is not a number, and is not marked.")
    if not given:
        return review(" ".join(doubts + notes) or "there are no answers.")
    faults = list(mark_values(key, given).faults)
    for fault in [one for one in faults if one.kind == "wrong-value" and one.error <= 1]:
        doubts.append(f"{as_typed(fault.item)} is well out, but a drawing fixes it so poorly that it may be right.")
    wanted = list(dict.fromkeys(symbol for ask in key.asks if (symbol := key.answered(ask))))
    stated = [one for one in given if one not in wanted and key.is_given(one)]
    extra = [one for one in given if wanted and one not in wanted and asked is Asked.PROBLEM]
    unearned = [one for one in dict.fromkeys([*stated, *extra]) if not any(fault.item == one for fault in faults)]
    if idle := [as_typed(one) for one in stated if one in unearned]:
        notes.append(f"The problem gives {listed(idle)}, so that earns no marks.")
    if idle := [as_typed(one) for one in unearned if one not in stated]:
        notes.append(f"The problem does not ask for {listed(idle)}, so that is checked and earns no marks.")
    earning = [one for one in given if one not in unearned]
    if not earning and not wanted:
        return review(" ".join([*doubts, *notes, "There are no other answers."]))
    filled = {symbols.get(value.ask) for value in values}
    blank = [one for one in dict.fromkeys(wanted or symbols.values()) if one not in filled]
    blank = [one for one in blank if one in wanted or not key.is_given(one)]
    if asked is Asked.TYPED and earning and blank:
        count = f"{len(wanted) - len(blank)} of the {len(wanted)}"
        notes.append(f"That is {count} answers wanted. The problem also asks for {listed(map(as_typed, blank))}.")
        blank = []
    spoilt = [symbol for symbol, value in given.items() if faults and not is_true(key, symbol, value)]
    for one in blank:
        due = complex(Stated(key, one).due(key.true)[0])
        faults.append(Fault("missing", key.answers[one].diagram, one, one, one, due=due))
    marked = tally(key, weigh(key, [*earning, *blank]), faults, spoilt, ())
    return marked._replace(verdict=REVIEW if doubts else marked.verdict, doubts=doubts, notes=notes)


def _clash(value: Value, unit: Unit) -> str:
    """Why a typed unit will not do for an answer, if it will not."""
    if value.unit is None or units.kind_of(value.unit) == units.kind_of(unit):
        return ""
    return (
        f"{value.ask} is typed in {value.unit.symbol}, and should be "
        f"{f'in a unit such as {unit.symbol}' if unit.symbol else 'a plain number'}."
    )
