"""Which link a point's curvature is found on, and which points of that link have paths of known centre."""

from collections.abc import Iterator
from typing import NamedTuple

from polygon.errors import MechanismError, listed
from polygon.mechanism.model import FRAME, Mechanism, Slider


class KnownPath(NamedTuple):
    """What guides a point of a link: another body that swings about a pivot, or slides on the frame, or whose own
    holds settle the point's path. With no point, the link slides through a body that swings about the pivot."""

    point: str | None
    body: str
    pivot: str | None = None
    slider: Slider | None = None


def pivot_of(mechanism: Mechanism, body: str) -> str | None:
    return next((point for point in mechanism.bodies[body] if point in mechanism.fixed), None)


def fixed_guide(mechanism: Mechanism, body: str) -> Slider | None:
    return next((slider for slider in mechanism.sliders_of[body] if slider.guide == FRAME), None)


def _direct(mechanism: Mechanism, link: str) -> Iterator[KnownPath]:
    for point in mechanism.bodies[link]:
        others = [body for body in mechanism.carriers[point] if body != link]
        found = (KnownPath(point, body, pivot_of(mechanism, body), fixed_guide(mechanism, body)) for body in others)
        yield from [hold for hold in found if hold.pivot or hold.slider][:1]
    for slider in mechanism.sliders_of[link]:
        if pivot := pivot_of(mechanism, slider.across(link)):
            yield KnownPath(None, slider.across(link), pivot, slider)


def couplers(mechanism: Mechanism) -> dict[str, tuple[KnownPath, KnownPath]]:
    """Each floating link that has two holds. One that is settled may be a hold for the next."""
    floating = [link for link in mechanism.links if not pivot_of(mechanism, link) and not fixed_guide(mechanism, link)]
    holds = {link: list(_direct(mechanism, link)) for link in floating}
    settled = [link for link in floating if len(holds[link]) > 1]
    for link in settled:
        for point in mechanism.bodies[link]:
            for other in mechanism.carriers[point]:
                if other in holds and other not in settled and all(hold.point != point for hold in holds[other]):
                    holds[other].append(KnownPath(point, link))
                    if len(holds[other]) == 2:
                        settled.append(other)
    driven = {body for driver in mechanism.drivers for body in (driver.name, driver.slider and driver.slider.rider)}
    ordered = {link: sorted(holds[link][:2], key=lambda hold: hold.body not in driven) for link in settled}
    return {link: (first, second) for link, (first, second) in ordered.items()}


def choose(mechanism: Mechanism, points: tuple[str, ...]) -> tuple[str, tuple[str, ...], list[str]]:
    """The link, the points of it to work on, and a note if those had to be guessed."""
    known = couplers(mechanism)
    free = {
        link: [point for point in mechanism.bodies[link] if point not in (first.point, second.point)]
        for link, (first, second) in known.items()
    }
    if not points:
        if not known:
            raise MechanismError(
                "Path curvature needs a coupler: a link with two points whose paths have known centres, as on a "
                "four-bar, a slider-crank or a trammel. This mechanism has none. --method polygons gives each "
                "point's velocity and acceleration."
            )
        link = max(known, key=lambda link: bool(free[link]))
        note = f"{link} carries no other point, so no path is drawn. Add one under [points], and name it with --point."
        if free[link]:
            note = f"No point is named, so {free[link][0]} is taken. --point chooses another."
        return link, tuple(free[link][:1]), [note]
    for point in points:
        if point in mechanism.fixed:
            raise MechanismError(f"{point} is fixed, so it has no path. Name a moving point.")
    carriers = [body for body in mechanism.bodies if set(points) <= set(mechanism.bodies[body])]
    if not carriers:
        raise MechanismError(f"{listed(points)} are not on one link. Name the points of one link at a time.")
    simple = [body for body in carriers if pivot_of(mechanism, body) or fixed_guide(mechanism, body)]
    for link in [link for link in known if link in carriers] + simple:
        return link, points, []
    raise MechanismError(
        f"The curvature of the path of {listed(points)} needs two points of {listed(carriers, 'or')} whose paths have "
        "known centres, such as a pin on a crank or on a fixed guide, and there are not two. "
        + (f"It can be found for points of {listed(known, 'or')}. " if known else "")
        + "--method polygons gives any point's velocity and acceleration."
    )
