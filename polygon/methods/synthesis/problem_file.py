"""The linkage that was found, as a problem file."""

import json
import math
from typing import Any

from polygon.methods.synthesis.report import LinkageReport
from polygon.problem.text.units import DEGREES


def problem_file(report: LinkageReport, title: str) -> str:
    """The linkage in its first position, turning towards the second."""
    design, unit, first = report.design, report.designer.unit, report.poses[0]
    b, c, e = first.b, first.c, first.e

    def number(value: float, size: float = unit.size) -> str:
        return repr(float(f"{round(value / size, 13):.14g}") + 0.0)

    def place(point: Any) -> str:
        return f"[{number(point.value.x)}, {number(point.value.y)}]"

    lines = [
        "format = 1",
        f"title = {json.dumps(title, ensure_ascii=False)}",
        f'unit = "{unit.symbol}"',
        "",
        "[fixed]",
        f"A = {place(design.a)}",
    ]
    lines += [f"D = {place(design.d)}"] if design.d else []
    lines += [
        "",
        "[links]",
        *(f"{name} = {number(report.lengths[name].value)}" for name in ("AB", "BC", "CD") if name in report.lengths),
    ]
    if e and report.carries:
        arm = (complex(*e.value) - complex(*b.value)) / (complex(*c.value) - complex(*b.value))
        angle = number(math.atan2(arm.imag, arm.real), DEGREES.size)
        far = number(report.lengths["BE"].value)
        lines += ["", "[points]", f'E = {{ on = "BC", from = "B", distance = {far}, angle = {angle} }}']
    if report.offset:
        lines += ["", "[sliders]", f"C = {{ through = [0, {number(report.offset.value)}], angle = 0 }}"]
    angles = [report.check.angles[0].value + turn for turn in report.findings.turns]
    lines += [
        "",
        "[drivers]",
        f"# The positions are at {', '.join(f'{math.degrees(one):.3f}' for one in angles)} degrees.",
    ]
    sense = "ccw" if angles[1] > angles[0] else "cw"
    lines.append(f'AB = {{ angle = {number(angles[0], DEGREES.size)}, speed = "10 rpm {sense}" }}')
    return "\n".join([*lines, "", "[assembly]", f"C = {place(c)}", ""])
