"""A train, as the sheet states it."""

from polygon.kernel.words import Name, Unit, joined, series
from polygon.methods.common.senses import turning
from polygon.problem.train import Train


def given_data(train: Train, length: Unit) -> list[object]:
    gears = [
        (Name(name), f" {count or '?'}", " (internal)" if name in train.internal else "")
        for name, count in train.teeth.items()
    ]
    data: list[object] = [("teeth ", joined(gears)), ("meshes ", _groups(train.meshes))]
    if train.shafts:
        data.append(("on one shaft ", _groups(train.shafts)))
    if train.coaxial:
        data.append(("coaxial ", _groups(train.coaxial)))
    data += [("arm ", Name(arm), " carries ", series(map(Name, planets))) for arm, planets in train.arms.items()]
    modules = {size: name for name, size in train.modules.items()}
    for size, name in modules.items():
        data.append((f"module {length.stated(size)}", (" for ", Name(name)) if len(modules) > 1 else ()))
    for name, speed in train.speeds.items():
        data.append((Name(name), f" at {train.speed_unit.stated(abs(speed))} {turning(speed)}" if speed else " fixed"))
    for name, torque in train.torques.items():
        if torque:
            sense = "driving" if name in train.driving else f"{turning(torque)} on"
            data.append((f"{train.torque_unit.stated(abs(torque))} {sense} ", Name(name)))
    data += [(f"{power / 1000:g}\u00a0kW into ", Name(name)) for name, power in train.powers.items()]
    return data


def _groups(groups: tuple[tuple[str, ...], ...]) -> object:
    return joined(Name("–".join(group)) for group in groups)
