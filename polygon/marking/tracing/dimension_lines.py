"""Dimension lines, which run beside the vectors that they measure and would pass for them."""

from collections.abc import Sequence

from polygon.marking.drawing import Segment

# In millimetres: how near an arrow's tip must come to its extension line, and how far that may run on past it.
_TOUCH, _LEAST_RUN_ON, _RUN_ON = 2.5, 0.6, 6.0
_MOST_ARROWS = 150
# How far a dimension may stand from what it measures, in millimetres, and the sine of the angle that counts as none.
_FARTHEST, _ASKEW = 30.0, 0.07
# Most dimensions stand closer than this.
_CLOSE = 16.0
# The share of a dimension that runs beside what it measures, and in millimetres how far out a short line's end may be.
_BESIDE, _ROUGH = 0.8, 0.5


def without_dimensions(segments: Sequence[Segment]) -> list[Segment]:
    """A dimension has a head at each end, on an extension line that is square to it and stops just past it.

    One head or one extension line may be missed. Extension lines are cut back to what they extend, since one may carry
    on from a vector that lies in line with it.
    """
    kept = dict(enumerate(segments))
    arrows = [index for index, one in kept.items() if any(one.heads) and one.start != one.end][:_MOST_ARROWS]
    # Of a dimension and the vector beside it, the one with more signs goes first, and then the other measures nothing.
    for signs, corners in ((4, 0), (3, 0), (3, 1)):
        for index in arrows:
            if index in kept:
                _remove_if_dimension(kept, index, signs, corners)
    for index in (
        [index for index, one in kept.items() if abs(one.end - one.start) > _RUN_ON][:_MOST_ARROWS] if arrows else ()
    ):
        if index in kept:
            _remove_if_dimension(kept, index, 2, 0, exactly=True)
    return list(kept.values())


def count_dimensions(segments: Sequence[Segment]) -> int:
    return sum(
        any(one.heads) and abs(one.end - one.start) > _CLOSE
        for one in set(segments) - set(without_dimensions(segments))
    )


def _remove_if_dimension(
    kept: dict[int, Segment], index: int, signs: int, corners: int, *, exactly: bool = False
) -> None:
    """It needs so many heads and extension lines, and may have so many places at which slanting lines end."""
    dimension = kept[index]
    length = abs(dimension.end - dimension.start)
    way = (dimension.end - dimension.start) / length
    own = {number: _seen_from(one, dimension.start, way) for number, one in kept.items() if number != index}
    if (measured := _measured(own, length)) is None:
        return
    is_spanned = any(_spans(ends, length, measured) for ends in own.values())
    # No vector has a head at each end, nor stands off another by two short lines.
    may_meet = is_spanned and (all(dimension.heads) or (exactly and abs(measured) < _CLOSE))
    extensions = [
        number for at in (0.0, length) if (number := _extension(kept, own, at, measured, may_meet=may_meet)) is not None
    ]
    if sum(dimension.heads) + len(extensions) < signs:
        return
    if exactly and (len(extensions) < 2 or not is_spanned):
        return
    if len({round(2 * at / length) for ends in own.values() for at in _corners(ends, length)}) > corners:
        return
    del kept[index]
    for number in set(extensions):
        near, far = sorted(own[number], key=lambda end: end.imag * measured)
        if abs(near.imag) >= _RUN_ON:
            continue
        if abs(far.imag) < abs(measured) + _TOUCH:
            del kept[number]
        else:
            cut = near + (far - near) * (measured - near.imag) / (far.imag - near.imag)
            ends = dimension.start + way * cut, dimension.start + way * far
            kept[number] = Segment(*ends, kept[number].weight, (False, kept[number].heads[own[number].index(far)]))


def _spans(line: tuple[complex, complex], length: float, aside: float) -> bool:
    """Whether a line has just the ends of the dimension beside it."""
    first, last = sorted(line, key=lambda end: end.real)
    return max(abs(first - 1j * aside), abs(last - length - 1j * aside)) < _TOUCH


def _seen_from(segment: Segment, origin: complex, way: complex) -> tuple[complex, complex]:
    """Along the dimension, and to its left."""
    return (segment.start - origin) / way, (segment.end - origin) / way


def _extension(
    segments: dict[int, Segment],
    lines: dict[int, tuple[complex, complex]],
    at: float,
    measured: float,
    *,
    may_meet: bool,
) -> int | None:
    """One that only meets a line's end, and does not run on past it, may be the next vector of a polygon."""
    for number, (start, end) in lines.items():
        is_square = abs((end - start).real) < _ASKEW * abs(end - start) + _ROUGH
        near, far = sorted((start, end), key=lambda one: one.imag * measured)
        crosses = near.imag * far.imag < 0 and abs(near.imag) > _LEAST_RUN_ON
        crosses |= may_meet and abs(near.imag) < _LEAST_RUN_ON and far.imag * measured > 0
        is_own = abs(near.imag) < _RUN_ON and not segments[number].heads[(start, end).index(near)]
        # The next vector of the polygon serves as one, if it is square to what is measured.
        is_vector = abs(near.imag) >= _RUN_ON and abs(far.imag - measured) < _TOUCH / 2
        if is_square and crosses and (is_own or is_vector) and abs(near.real - at) < _TOUCH:
            return number
    return None


def _measured(lines: dict[int, tuple[complex, complex]], length: float) -> float | None:
    """How far to its left is the nearest line that runs beside the whole of a dimension."""
    found = []
    for start, end in lines.values():
        is_parallel = abs((end - start).imag) < _ASKEW * abs(end - start)
        shared = min(max(start.real, end.real), length) - max(min(start.real, end.real), 0.0)
        aside = (start.imag + end.imag) / 2
        if is_parallel and shared > _BESIDE * length and _TOUCH / 2 < abs(aside) < _FARTHEST:
            found.append(aside)
    return min(found, key=abs, default=None)


def _corners(line: tuple[complex, complex], length: float) -> list[float]:
    """Where a long slanting line ends on it, as the other vectors of a polygon end on each of its own."""
    run = line[1] - line[0]
    if abs(run) < 2 * _RUN_ON or min(abs(run.real), abs(run.imag)) < 2 * _ASKEW * abs(run):
        return []
    return [end.real for end in line if abs(end.imag) < _TOUCH / 2 and -_TOUCH < end.real < length + _TOUCH]
