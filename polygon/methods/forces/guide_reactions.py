"""The line of a guide's reaction: square to the guide, or leaning from that by the angle of friction."""

import math
import sys
from collections.abc import Mapping, Sequence

from polygon.kernel import Line, Move
from polygon.mechanism.force_order import Joint
from polygon.mechanism.model import Slider
from polygon.methods.common.rates import Rates
from polygon.methods.forces.applied_loads import sliding_way
from polygon.methods.forces.body_loads import BodyLoads, Force
from polygon.methods.forces.force_polygons import UnknownForce
from polygon.problem.text.units import DEGREES


class Guides:
    """`pressing` is the sign that the normal force on each slider with friction is taken to have, within a dyad."""

    def __init__(self, loads: BodyLoads, moving: Rates, pressing: Mapping[Slider, float]) -> None:
        self.loads, self.board, self.space = loads, loads.board, loads.space
        self.moving, self.pressing = moving, pressing

    def normal(self, slider: Slider) -> Move[Line]:
        with self.board.aside():
            return self.board.perpendicular(self.space.guides[slider], self.space.at[slider.point])

    def reaction(self, joint: Joint) -> UnknownForce:
        """The line of the reaction at a sliding joint."""
        assert joint.slider is not None
        slider, line, words = joint.slider, self.normal(joint.slider), "square to the guide"
        if mu := self.loads.loading.friction.get(slider):
            way = sliding_way(self.space, self.moving, slider)
            if slider in self.loads.mechanism.driven:
                sign = self._pressed(joint, line, self.loads.forces[joint.on])
            else:
                sign = self.space.shapes.given(f"{slider.key}.pressing", self.pressing.get(slider, 1.0))
            with self.board.aside():
                line = self.board.turn(line, self.board.calculate(lambda a, b, c: a * b * c, way, sign, math.atan(mu)))
            if way.value:
                words = (
                    f"leaning from the guide's normal by the friction angle of {DEGREES.measured(math.atan(mu))}, "
                    "against the sliding"
                )
        return UnknownForce(self.loads.symbol("F", joint.by, joint.on), line, words)

    def _pressed(self, joint: Joint, normal: Move[Line], forces: Sequence[Force]) -> Move[float]:
        """The sign of the normal force on a driven rider. The effort has no part across the guide, so the other
        forces on the joint's body settle it, and nothing need be tried."""
        assert joint.slider is not None
        board = self.board
        with board.aside():
            parts = [board.measure(one.at, self.loads.vector(one).head, along=normal) for one in forces]
        across = board.calculate(lambda *own: sum(own), *parts, 0.0)
        if joint.on == joint.slider.rider:
            across = self.loads.negative(across)
        # A record that is read through a cycle cannot branch. The least float keeps zero from being divided by zero.
        return board.calculate(lambda force: force / (abs(force) + sys.float_info.min), across)
