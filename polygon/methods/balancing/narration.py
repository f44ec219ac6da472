"""What is said of balancing. Each function adds its sentences to the open step."""

from collections.abc import Sequence

from polygon.kernel import Board
from polygon.kernel.record import Diagram
from polygon.kernel.words import Name, OnPaper, ScaleOf, Unit, joined, series
from polygon.methods.balancing.closure import BalancePolygon, SideReading, Unbalance
from polygon.methods.balancing.masses import PolygonSide, RotatingMass, counted_angle
from polygon.problem.balancing import Rotor, Shaft
from polygon.problem.text.units import DEGREES, RAD_S

TOO_FEW_UNKNOWNS = "There are too few unknowns for complete balance, so some unbalance is left."


def given_data(shaft: Shaft, length: Unit) -> list[object]:
    data: list[object] = [(Name(rotor.name), " ", joined(_given(rotor, shaft, length))) for rotor in shaft.rotors]
    if shaft.speed:
        data.append((Name("ω"), f" = {RAD_S.measured(shaft.speed)}"))
    return data


def _given(rotor: Rotor, shaft: Shaft, length: Unit) -> list[str]:
    parts = []
    if rotor.mass:
        parts.append(shaft.mass_unit.stated(rotor.mass))
    if rotor.radius:
        parts.append(f"radius {length.stated(rotor.radius)}")
    if rotor.angle is not None:
        parts.append(f"angle {_as_typed(rotor.angle, rotor.sense)}")
    if rotor.plane is not None:
        parts.append(f"plane {length.stated(rotor.plane)}")
    return parts


def _as_typed(angle: float, sense: str | None) -> str:
    if sense == "cw":
        return f"{DEGREES.stated(-angle)} clockwise"
    return DEGREES.stated(angle) + (" anticlockwise" if sense else "")


def _names(masses: Sequence[RotatingMass]) -> object:
    return series([Name(mass.name) for mass in masses])


def view_begun(board: Board, view: str, diagram: Diagram, masses: Sequence[RotatingMass]) -> None:
    board.say(
        "Draw the shaft from its {view}, to the scale {scale}{names}.",
        view=view,
        scale=ScaleOf(diagram.name),
        names=(", with ", _names(masses)) if masses else "",
    )


def added_to_view(board: Board, view: str, masses: Sequence[RotatingMass]) -> None:
    board.say("Add {names} to the view from the {view}.", names=_names(masses), view=view)


def table(board: Board, reference: RotatingMass | None) -> None:
    board.say("Every mass turns at one speed, so its force goes as {mr}.", mr=Name("mr"))
    if reference:
        board.say(
            "Take the plane of {name} as the reference, and count each distance {l} from it. The couple goes as {mrl}.",
            name=Name(reference.name),
            l=Name("l"),
            mrl=Name("mrl"),
        )
    board.say("Set out the table.")


def known_sides(board: Board, polygon: BalancePolygon) -> None:
    sizes = {side.mass.name: side.size.value for side in polygon.known if side.size}
    sides = [(Name(name), " (", OnPaper(abs(size), polygon.diagram.name), ")") for name, size in sizes.items()]
    each = ", each" if len(sides) > 1 else ""
    board.say(
        "Draw the {what} to the scale {scale}{laid}.{note}",
        what=polygon.name,
        scale=ScaleOf(polygon.diagram.name),
        laid=(". Lay off ", series(sides), each, " along its own radius") if sides else "",
        note=" A negative couple points inwards." if any(size < 0 for size in sizes.values()) else "",
    )


def closing_sides(board: Board, polygon: BalancePolygon, sides: Sequence[PolygonSide]) -> None:
    def locus(side: PolygonSide) -> object:
        if side.size:
            return (
                "swing an arc of ",
                OnPaper(abs(side.size.value), polygon.diagram.name),
                " for ",
                Name(side.mass.name),
            )
        return "draw a line along the radius of ", Name(side.mass.name)

    if len(sides) == 1:
        board.say("Draw the closing side.")
        return
    first, second = sides
    board.say(
        "From the last tip, {first}. From the start, {second}. Where they cross is the last corner.",
        first=locus(first),
        second=locus(second),
    )


def side_read(board: Board, shaft: Shaft, polygon: BalancePolygon, side: PolygonSide, reading: SideReading) -> None:
    if direction := reading.direction:
        angle = DEGREES.measured(counted_angle(shaft, direction.angle))
        board.say(
            "The side of {name} lies at {angle}{turned}.",
            name=Name(side.mass.name),
            angle=f"{angle} clockwise" if shaft.clockwise else angle,
            turned=", and as its couple is negative, the mass is opposite" if direction.opposite else "",
        )
    if size := reading.size:
        board.say(
            "It measures {paper}, so {label} = {value}.",
            paper=OnPaper(abs(size.value), polygon.diagram.name),
            label=polygon.label(side),
            value=polygon.diagram.unit.measured(size.value),
        )
    if reading.reversed:
        board.say("So the mass is opposite, and its plane is on the other side.")


def gap(board: Board, unbalance: Unbalance | None) -> None:
    if unbalance:
        paper = OnPaper(unbalance.size, unbalance.polygon.diagram.name)
        board.say("It does not close. The gap of {paper} is what is out of balance.", paper=paper)
    else:
        board.say("It closes by itself.")


def other_solutions(board: Board, count: int) -> None:
    board.say(
        "The loci also cross at another place, which gives {what} solution.",
        what="a second" if count == 1 else "another",
    )
