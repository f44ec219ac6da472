"""The space diagram: the frame, the drivers, and then each dyad by arcs and lines."""

from polygon.errors import MechanismError
from polygon.kernel.instruments import NoCrossingError
from polygon.mechanism.model import FRAME, Contact, Driver
from polygon.mechanism.stages import (
    ClosingCoupling,
    ClosingPart,
    CoupledMotion,
    KnownTravel,
    PinConstraint,
    PinDyad,
    PinnedPart,
    RPPDyad,
    RPRDyad,
    Stage,
    Trial,
)
from polygon.methods.position import contacts, relative_drivers, trial_closure
from polygon.methods.position.datum import set_driver
from polygon.methods.position.dyads import draw_pin_dyad, draw_pinned_part, draw_rpp_dyad, draw_rpr_dyad
from polygon.methods.position.frame import draw_frame
from polygon.methods.position.state import SpaceDiagram


class UnreachableError(MechanismError):
    """The loci of a stage miss each other."""

    def __init__(self, stage: Stage, miss: NoCrossingError) -> None:
        self.stage, self.miss = stage, miss


def draw_space(space: SpaceDiagram) -> list[int]:
    """Draw the whole diagram, and return how many moves were on the board after each stage."""
    mechanism = space.mechanism
    draw_frame(space, list(mechanism.fixed), mechanism.sliders_of[FRAME])
    space.finish(space.plan.part[FRAME], None)
    for driver in mechanism.drivers:
        if driver.is_crank:
            set_driver(space, driver)
    behind: dict[str, str] = {}
    counts = []
    for stage in space.plan.stages:
        try:
            match stage:
                case PinnedPart():
                    draw_pinned_part(space, stage)
                case PinDyad():
                    draw_pin_dyad(space, stage, behind)
                case RPRDyad():
                    draw_rpr_dyad(space, stage)
                case RPPDyad():
                    draw_rpp_dyad(space, stage)
                case KnownTravel():
                    trial_closure.shift(space, stage)
                case CoupledMotion(Driver() as driver, unknown):
                    relative_drivers.set_link(space, driver, str(unknown))
                case ClosingCoupling(Driver() as driver):
                    relative_drivers.close(space, driver)
                case CoupledMotion(Contact() as contact, unknown):
                    contacts.set_by_rolling(space, contact, unknown)
                case ClosingCoupling(Contact() as contact):
                    contacts.close_by_rolling(space, contact)
                case Trial():
                    trial_closure.open_group(space, stage)
                case ClosingPart():
                    trial_closure.close(space, stage)
        except NoCrossingError as miss:
            raise UnreachableError(stage, miss) from None
        for held in (stage, *stage):
            if isinstance(held, PinnedPart | PinConstraint):
                for point in held.part.points:
                    behind.setdefault(point, held.pivot)
        counts.append(len(space.board.moves))
    for contact in space.mechanism.contacts:
        contacts.draw_surfaces(space, contact)
    return counts
