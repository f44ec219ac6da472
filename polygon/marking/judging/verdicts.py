"""What a submission was found to be, and its score."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from polygon.kernel.words import Symbol
from polygon.marking.judging.wording import hint, with_answer
from polygon.marking.marker.diagnosis import Fault
from polygon.marking.marker.key import Key
from polygon.problem import asking
from polygon.problem.linkage.asks import as_typed

CORRECT, WRONG, REVIEW = "correct", "wrong", "review"


class Mistake(NamedTuple):
    """The hint says what is wrong without giving an answer away. The message also gives the right one."""

    kind: str
    diagram: str
    about: str
    hint: str
    message: str


class Credit(NamedTuple):
    """One point or answer. It is right, wrong, or unseen; or it follows, and is right but for an earlier slip."""

    name: str
    standing: str
    weight: float


class Marked(NamedTuple):
    """Doubts are why a person should look. A `wrong` verdict may have some, if part of the work was not read."""

    verdict: str
    score: float = 0.0
    mistakes: Sequence[Mistake] = ()
    credits: Sequence[Credit] = ()
    doubts: Sequence[str] = ()
    notes: Sequence[str] = ()

    def as_json(self) -> dict[str, Any]:
        lists = {name: [one._asdict() for one in getattr(self, name)] for name in ("mistakes", "credits")}
        return self._asdict() | lists

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Marked":
        mistakes, credits = [Mistake(**one) for one in data["mistakes"]], [Credit(**one) for one in data["credits"]]
        return cls(data["verdict"], data["score"], mistakes, credits, data["doubts"], data["notes"])


def review(why: str) -> Marked:
    """The reason gains a capital, unless it starts with a symbol or a file's name."""
    is_word = why.split(" ")[0].rstrip(",").isalpha()
    return Marked(REVIEW, doubts=[why[:1].upper() + why[1:] if is_word else why])


def weigh(key: Key, items: Iterable[Symbol]) -> dict[Symbol, float]:
    """Each item has its own weight, times its diagram's."""
    given = key.problem.rubric.weights
    own = {asking(key.problem, name): weight for name, weight in given.items() if name not in key.polygons}
    answered = {key.answered(ask) or ask: weight for ask, weight in own.items()}
    return {
        item: answered.get(item, 1.0)
        * given.get(key.answers[item].diagram if item in key.answers else item.quantity, 1.0)
        for item in items
    }


def tally(
    key: Key,
    weights: Mapping[Symbol, float],
    faults: Sequence[Fault],
    follows: Iterable[Symbol],
    unseen: Iterable[Symbol],
) -> Marked:
    """The verdict on these faults, before any doubts."""
    standings = dict.fromkeys(weights, "right") | dict.fromkeys(follows, "follows") | dict.fromkeys(unseen, "unseen")
    standings |= {fault.item: "follows" for fault in faults if fault.repeated}
    standings |= {fault.item: "wrong" for fault in faults if not fault.repeated}
    credits = [Credit(as_typed(item), standings[item], weight) for item, weight in weights.items()]
    total = sum(weights.values())
    earned = sum(credit.weight for credit in credits if credit.standing in ("right", "follows"))
    mistakes = [
        Mistake(
            fault.kind,
            fault.diagram,
            key.narrator.plain(fault.about),
            hint(key, fault),
            with_answer(key, fault, later=fault is not faults[0]),
        )
        for fault in faults
        if not (fault.repeated and fault.about == fault.item)
    ]
    marked = Marked(WRONG if faults else CORRECT, earned / total if total else float(not faults), mistakes, credits)
    if key.has_open_data and any(fault.item not in key.answers for fault in faults):
        why = "Part of the drawing depends on a value that the problem leaves open, and another may have been chosen."
        return marked._replace(verdict=REVIEW, doubts=[why])
    return marked
