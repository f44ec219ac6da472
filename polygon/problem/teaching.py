"""A teacher's tables: `[vary]`, the ranges that variants are drawn from, and `[marking]`."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from polygon.errors import quoted
from polygon.problem.text.entry import Entry

_RANGE = '{ from = 35, to = 45, step = 1 } or { choose = ["120 rpm cw", "90 rpm ccw"] }'
_LEADING = re.compile(r"\s*([-+]?\d+(?:\.\d+)?)(?![\d.,/])(.*)", re.DOTALL)
_MOST_CHOICES = 100_000


class Rubric(NamedTuple):
    """A tolerance is a share of each value. Weights go by a diagram's name or by an ask, as typed."""

    tolerance: float | None = None
    weights: Mapping[str, float] = {}
    out_of: float = 10.0


def read_ranges(entry: Entry | None, path: str = "") -> dict[str, Sequence[object]]:
    """The values that each KEY of a change may take."""
    ranges: dict[str, Sequence[object]] = {}
    for key, one in entry.table("AB = " + _RANGE).items() if entry else ():
        # TOML reads a dotted key as tables within tables.
        if (
            isinstance(one.value, Mapping)
            and one.value
            and all(isinstance(x, Mapping | list) and name != "choose" for name, x in one.value.items())
        ):
            ranges |= read_ranges(one, f"{path}{key}.")
        else:
            ranges[path + key] = _choices(one)
    return ranges


def _choices(entry: Entry) -> Sequence[object]:
    if isinstance(entry.value, list) and len(entry.value) == 2:
        entry = entry._replace(value=dict(zip(("from", "to"), entry.value, strict=True)))
    keys = entry.table(_RANGE, ("from", "to", "step", "choose"))
    if "choose" in keys:
        if len(keys) > 1 or not isinstance(values := keys["choose"].value, list) or not values:
            raise entry.error("choose stands alone, and lists the values, as in { choose = [30, 45, 60] }.")
        return values
    (low, words), (high, others) = (_amount(entry.need(keys, end, "40")) for end in ("from", "to"))
    if words.split() != others.split():
        raise entry.error("write both ends in the same unit and sense, or list the values with choose.")
    if high < low:
        raise entry.error(f"the range runs backwards, from {low:g} to {high:g}. Put the smaller end first.")
    step = 10.0 ** math.floor(math.log10((high - low) / 5)) if high > low else 1.0
    if "step" in keys:
        step, unit = _amount(keys["step"])
        if step <= 0 or unit.split() != words.split()[: len(unit.split())]:
            raise keys["step"].error("a step is a positive number, in the unit of the range's ends.")
    if (high - low) / step > _MOST_CHOICES:
        raise entry.error(f"this gives over {_MOST_CHOICES:,} values. Take a larger step.")
    numbers = [float(f"{low + step * count:.10g}") for count in range(int((high - low) / step + 1e-9) + 1)]
    return [f"{number:.10g}{words}" if words else number for number in numbers]


def _amount(entry: Entry) -> tuple[float, str]:
    """A number, and the unit and sense that follow it."""
    match = _LEADING.fullmatch(str(entry.value)[:200]) if isinstance(entry.value, str | int | float) else None
    if match is None:
        raise entry.error(f'{quoted(entry.value)} is not a plain number. Write it like 40 or "120 rpm cw".')
    return float(match[1]), match[2].rstrip()


def read_rubric(entry: Entry | None) -> Rubric:
    keys = entry.table('tolerance = "5%"', ("tolerance", "weights", "out_of")) if entry else {}
    weights = keys["weights"].table("{ velocity = 1, a_C = 2 }") if "weights" in keys else {}
    return Rubric(
        read_tolerance(keys["tolerance"]) if "tolerance" in keys else None,
        {name: _bounded(weight, "a weight", 0.0) for name, weight in weights.items()},
        _bounded(keys["out_of"], "the full mark", 0.01) if "out_of" in keys else Rubric().out_of,
    )


def read_tolerance(entry: Entry) -> float:
    number, words = _amount(entry)
    if words.strip() != "%" or not 0 < number <= 50:
        raise entry.error(f'{quoted(entry.value)} is not a tolerance. Give a percentage up to 50, such as "5%".')
    return number / 100


def _bounded(entry: Entry, what: str, least: float) -> float:
    if isinstance(entry.value, bool) or not isinstance(entry.value, int | float) or not least <= entry.value <= 1e6:
        raise entry.error(f"{what} should be a number from {least:g} to a million.")
    return float(entry.value)
