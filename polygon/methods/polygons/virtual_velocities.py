"""Virtual velocities: those that a mechanism would have if one driver moved alone."""

from copy import copy
from dataclasses import replace

from polygon.mechanism.model import Driver, Mechanism
from polygon.mechanism.stages import Plan
from polygon.methods.polygons.steps import draw_polygon
from polygon.methods.polygons.vector_equations import VectorEquations
from polygon.methods.polygons.velocity import VelocityPolygon
from polygon.methods.position.state import SpaceDiagram


def virtual_velocities(
    space: SpaceDiagram, driver: Driver, speed: float, mechanism: Mechanism, plan: Plan
) -> VelocityPolygon:
    """The space diagram is left as it was, with its own speeds and letters."""
    imagined = copy(space)
    drivers = tuple(one._replace(speed=speed if one is driver else 0.0, by_point=None) for one in mechanism.drivers)
    imagined.mechanism, imagined.at = replace(mechanism, drivers=drivers), dict(space.at)
    imagined.shapes = copy(space.shapes)
    imagined.shapes.forget(lambda name: name.endswith(".speed") or ".guess" in name)
    polygon = VelocityPolygon(imagined, VectorEquations(imagined.mechanism, plan))
    draw_polygon(polygon)
    return polygon
