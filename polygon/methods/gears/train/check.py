"""The check of a train's table of motions against its velocity triangles.

The table's speeds are the only ones that have the given values and also suit every mesh. The triangles pass a velocity
across every mesh, so the two comparisons here leave no wrong speed unseen, even one that a triangle starts from.
"""

import math
from collections.abc import Sequence

from polygon.errors import ConstructionError
from polygon.kernel.words import Unit, figures
from polygon.methods.common.senses import turning
from polygon.methods.gears.train.table_of_motions import TableOfMotions
from polygon.methods.gears.train.velocity_triangles import DrawnSpeed

# Two speeds differ only by rounding if they are within this share of each other,
_ROUNDING = 1e-6
# or within this share of the fastest, since a member at rest is drawn as the difference of two equal velocities.
_AT_REST = 1e-10


def check_table(table: TableOfMotions, constructed: Sequence[DrawnSpeed]) -> None:
    """Refuse a table that disagrees with a given speed, or with a speed that the triangles construct."""
    fastest = max(abs(table.speeds[shaft].value) for shaft in table.shafts)

    def compare(member: str, speed: float, source: str) -> None:
        tabulated = table.speeds[table.arrangement.shaft[member]].value
        if not math.isclose(speed, tabulated, rel_tol=_ROUNDING, abs_tol=_AT_REST * fastest):
            raise ConstructionError(
                f"the table of motions fails its check: it has {member} at {_in_full(tabulated, table.unit)}, but "
                f"{source} {_in_full(speed, table.unit)}. No answer is given. The fault is Polygon's, and not the "
                "problem's."
            )

    for member, speed in table.inputs.items():
        compare(member, speed, "the problem gives")
    for drawn in constructed:
        compare(drawn.member, drawn.speed, "the velocity triangles give")


def _in_full(speed: float, unit: Unit) -> str:
    """With enough figures to show any difference that is refused."""
    return f"{figures(abs(speed) / unit.size, 8, pad=False)} {unit.symbol} {turning(speed)}".rstrip()
