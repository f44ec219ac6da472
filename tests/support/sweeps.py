"""What `make test` leaves to `make test-all`.

`@sweep` leaves a whole test. `@quick("four-bar", "ladder")` leaves all of a parametrised test but the cases with those
ids, and `@quick(3)` all but three cases, which differ in as many arguments as they can.
"""

import pytest

sweep, quick = pytest.mark.sweep, pytest.mark.quick


def _spread(cases, count):
    left, seen = {case: {(name, repr(one)) for name, one in case.callspec.params.items()} for case in cases}, set()
    for _ in range(min(count, len(cases))):
        case = max(left, key=lambda one: len(left[one] - seen))
        seen |= left.pop(case)
        yield case.callspec.id


def mark_sweeps(cases):
    """Given all the cases of one test."""
    if not (mark := cases[0].get_closest_marker("quick")):
        return
    kept = set(_spread(cases, *mark.args) if isinstance(mark.args[0], int) else mark.args)
    if unknown := kept - {case.callspec.id for case in cases}:
        raise LookupError(f"{cases[0].originalname} has no case {', '.join(sorted(unknown))}")
    for case in cases:
        if case.callspec.id not in kept:
            case.add_marker(sweep)
