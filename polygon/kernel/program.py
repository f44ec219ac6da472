"""A record as a straight list of sums, for running it at many positions.

The moves are read once on placeholders. Only what the outputs need is kept, sums that are alike are done once, and
those that no varying number reaches are done before any array is touched.
"""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel.arithmetic import FLOATS, PARALLEL, TOUCHING, Arithmetic, Scalar, bearing
from polygon.kernel.reading import Reading, ancestry
from polygon.kernel.record import Move


def _root(square: Any, size: Any, out: Any) -> None:
    np.sqrt(np.multiply(square, np.abs(square, out) > TOUCHING * size, out), out)


def _safe(bottom: Any, size: Any, out: Any) -> None:
    small = np.abs(bottom, out) <= PARALLEL * size
    out[...] = bottom
    out[small] = np.nan


def _angle(y: Any, x: Any, out: Any) -> None:
    """As arctan2, which takes half as long again."""
    np.arctan(np.divide(y, x, out), out)
    out += np.copysign(math.pi, y) * np.signbit(x)


def _bearing(angle: Any, _: Any, out: Any) -> None:
    np.floor(angle * (1 / math.tau) + 1e-13, out)
    np.abs(angle - math.tau * out, out)


def _unary(function: Any) -> Callable[[Any, Any, Any], object]:
    return lambda value, _, out: function(value, out)


# Each sum on floats, and on arrays into a third array.
_SUMS: dict[str, tuple[Callable[[Any, Any], Any], Callable[[Any, Any, Any], object]]] = {
    "+": (operator.add, np.add),
    "-": (operator.sub, np.subtract),
    "*": (operator.mul, np.multiply),
    "/": (lambda a, b: a / b if b else math.nan, np.divide),
    "angle": (math.atan2, _angle),
    "abs": (lambda a, _: abs(a), _unary(np.abs)),
    "sqrt": (lambda a, _: math.sqrt(a), _unary(np.sqrt)),
    "cos": (lambda a, _: math.cos(a) if math.isfinite(a) else math.nan, _unary(np.cos)),
    "sin": (lambda a, _: math.sin(a) if math.isfinite(a) else math.nan, _unary(np.sin)),
    "root": (FLOATS.root, _root),
    "safe": (lambda bottom, size: bottom if abs(bottom) > PARALLEL * size else math.nan, _safe),
    "bearing": (lambda a, _: bearing(a), _bearing),
}


class Placeholder:
    """A placeholder: a register's value, or its negative. Signs are carried along, so that none costs a sum."""

    __slots__ = ("register", "sign", "trace")

    def __init__(self, trace: TracedProgram, register: int, sign: int = 1) -> None:
        self.trace, self.register, self.sign = trace, register, sign

    @property
    def constant(self) -> float | None:
        value = self.trace.constants.get(self.register)
        return None if value is None else self.sign * value

    def __neg__(self) -> Placeholder:
        return Placeholder(self.trace, self.register, -self.sign)

    def __add__(self, other: Any) -> Placeholder:
        first, second = sorted((self, self.trace.term(other)), key=lambda term: term.register)
        if first.constant == 0 or second.constant == 0:
            return second if first.constant == 0 else first
        if first.register == second.register and first.sign != second.sign:
            return self.trace.term(0.0)
        return self.trace.sum("+" if first.sign == second.sign else "-", first.register, second.register, first.sign)

    def __mul__(self, other: Any) -> Placeholder:
        first, second = sorted((self, self.trace.term(other)), key=lambda term: term.register)
        for one, rest in ((first, second), (second, first)):
            if one.constant in (0, 1, -1):
                return one if one.constant == 0 else rest if one.constant == 1 else -rest
        return self.trace.sum("*", first.register, second.register, first.sign * second.sign)

    def __truediv__(self, other: Any) -> Placeholder:
        other = self.trace.term(other)
        if self.constant == 0 or other.constant == 1:
            return self
        return self.trace.sum("/", self.register, other.register, self.sign * other.sign)

    def __rtruediv__(self, other: Any) -> Placeholder:
        return self.trace.term(other) / self

    def __sub__(self, other: Any) -> Placeholder:
        return self + -self.trace.term(other)

    def __rsub__(self, other: Any) -> Placeholder:
        return -self + self.trace.term(other)

    def __pow__(self, power: int) -> Placeholder:
        return math.prod([self] * power, start=self.trace.term(1.0))

    def __abs__(self) -> Placeholder:
        return self.trace.sum("abs", self.register, self.register)

    __radd__, __rmul__ = __add__, __mul__


class _Named(NamedTuple):
    name: str


class TracedProgram(Arithmetic):
    """The cosine and sine of a given angle that is among the phasors are inputs too, since they may be known."""

    def __init__(self, phasors: Collection[str] = ()) -> None:
        self.phasors = phasors
        self.constants: dict[int, float] = {}
        self.inputs: dict[str, int] = {}
        self.sums: dict[int, tuple[str, int, int]] = {}
        self._registers: dict[object, int] = {}
        # While this is set, a root is an input of that name, and what it must satisfy is added to `residuals`.
        self.lifting: str | None = None
        self.residuals: list[Placeholder] = []
        # Lengths that need no measuring, by the register of their square.
        self.lengths: dict[int, Placeholder] = {}

    def term(self, value: Any) -> Placeholder:
        if isinstance(value, Placeholder):
            return value
        register = self._registers.setdefault(
            value if isinstance(value, _Named) else abs(float(value)), len(self._registers)
        )
        if isinstance(value, _Named):
            self.inputs[value.name] = register
            return Placeholder(self, register)
        self.constants[register] = abs(float(value))
        return Placeholder(self, register, -1 if value < 0 else 1)

    def sum(self, kind: str, first: int, second: int, sign: int = 1) -> Placeholder:
        if first in self.constants and second in self.constants:
            return self.term(sign * _SUMS[kind][0](self.constants[first], self.constants[second]))
        register = self._registers.setdefault((kind, first, second), len(self._registers))
        self.sums[register] = kind, first, second
        return Placeholder(self, register, sign)

    def plain(self, value: Any) -> int:
        """A register that holds a value itself, and not its negative."""
        term = self.term(value)
        if term.sign > 0:
            return term.register
        key = "-", self.term(0.0).register, term.register
        self.sums[register := self._registers.setdefault(key, len(self._registers))] = key
        return register

    def apply(self, kind: str, first: Any, second: Any = 0.0) -> Placeholder:
        return self.sum(kind, self.plain(first), self.plain(second))

    def number(self, value: Scalar, recorded: float) -> Scalar:
        return self.term(value)

    def cos_sin(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        for name in self.phasors:
            if self.inputs.get(name) == self.plain(angle):
                return self.term(_Named(f"{name}.cos")), self.term(_Named(f"{name}.sin"))
        return self.apply("cos", angle), self.apply("sin", angle)

    def angle(self, x: Scalar, y: Scalar) -> Scalar:
        return self.apply("angle", y, x)

    def length(self, x: Scalar, y: Scalar) -> Scalar:
        square = x * x + y * y
        return self.lengths.get(square.register) or self.apply("sqrt", square)

    def direction(self, x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
        """A zero vector has no direction here. Only a length of zero is ever laid off along one."""
        length = self.length(x, y) + 1e-300
        return x / length, y / length

    def root(self, square: Scalar, size: Scalar) -> Scalar:
        if self.lifting is None:
            return self.apply("root", square, size)
        root = self.term(_Named(self.lifting))
        self.residuals.append(root * root - square)
        return root

    def over(self, top: Scalar, bottom: Scalar, size: Scalar) -> Scalar:
        return top / self.sum("safe", bottom.register, self.plain(size), bottom.sign)


def traced(
    moves: Iterable[Move[Any]],
    phasors: Collection[str] = (),
    lifted: Mapping[int, str] | None = None,
    rigid: Sequence[tuple[Move[Any], Move[Any], Move[float]]] = (),
) -> tuple[TracedProgram, Reading]:
    """Read some moves on placeholders. The root in each lifted move, by its index, becomes a named input. Each rigid
    pair of points is known to keep a length."""
    needed, trace = ancestry([*moves, *(move for triple in rigid for move in triple)]), TracedProgram(phasors)
    names = [move.name for move in needed if move.kind == "given" and isinstance(move.name, str)]
    reading = Reading(trace, {name: _Named(name) for name in names})
    pairs = defaultdict(list)
    for triple in rigid:
        pairs[max(triple[0].index, triple[1].index)].append(triple)
    for move in needed:
        trace.lifting = (lifted or {}).get(move.index)
        reading.run([move])
        for start, end, length in pairs[move.index]:
            x, y = (b - a for a, b in zip(reading.raw(start), reading.raw(end), strict=True))
            trace.lengths[(x * x + y * y).register] = reading.raw(length)
    trace.lifting = None
    return trace, reading


class Program:
    def __init__(self, trace: TracedProgram, outputs: Sequence[Any], varying: Collection[str]) -> None:
        self.outputs = [trace.plain(value) for value in outputs]
        live = set(self.outputs)
        for register in sorted(trace.sums, reverse=True):
            if register in live:
                live.update(trace.sums[register][1:])
        self.inputs = {name: register for name, register in trace.inputs.items() if register in live}
        self.start: list[Any] = [trace.constants.get(register, 0.0) for register in range(max(live, default=0) + 1)]
        self.varying = {name: register for name, register in self.inputs.items() if name in varying}
        moving = set(self.varying.values())
        self.once, self.each = [], []
        for register in sorted(live & trace.sums.keys()):
            kind, first, second = trace.sums[register]
            if kind == "/" and first in moving and second not in moving:
                self.start += [1.0, 0.0]
                self.once.append((_SUMS["/"][0], len(self.start) - 2, second, len(self.start) - 1))
                kind, second = "*", len(self.start) - 1
            if first in moving or second in moving:
                moving.add(register)
                self.each.append((_SUMS[kind], first, second, register))
            else:
                self.once.append((_SUMS[kind][0], first, second, register))
        self._allot()

    def _allot(self) -> None:
        """An output is written straight into its row. Other arrays share a few spare ones, which so stay in the
        cache."""
        last = {register: index for index, (_, *used, _) in enumerate(self.each) for register in used}
        made = {register for *_, register in self.each}
        self.rows = {register: row for row, register in enumerate(self.outputs) if register in made}
        self.copies = [(row, register) for row, register in enumerate(self.outputs) if self.rows.get(register) != row]
        self.spare: dict[int, int] = {}
        self.spares = 0
        free: list[int] = []
        for index, (_, first, second, register) in enumerate(self.each):
            if register not in self.rows:
                self.spare[register] = free.pop() if free else self.spares
                self.spares = max(self.spares, self.spare[register] + 1)
            free += [self.spare[used] for used in {first, second} if used in self.spare and last[used] == index]

    def bound(self, given: Mapping[str, float]) -> Bound:
        registers = self.start.copy()
        for name, register in self.inputs.items():
            registers[register] = given.get(name, math.nan) if name in self.varying else given[name]
        for function, first, second, register in self.once:
            registers[register] = function(registers[first], registers[second])
        return Bound(self, registers)


class Bound(NamedTuple):
    """A program with its given numbers. A varying one that a run leaves out keeps its value."""

    program: Program
    registers: list[Any]

    def _with(self, varying: Mapping[str, Any]) -> list[Any]:
        registers = self.registers.copy()
        for name, register in self.program.varying.items():
            registers[register] = varying.get(name, registers[register])
        return registers

    def floats(self, varying: Mapping[str, float]) -> list[float]:
        registers = self._with(varying)
        for (function, _), first, second, register in self.program.each:
            registers[register] = function(registers[first], registers[second])
        return [registers[register] for register in self.program.outputs]

    def arrays(self, varying: Mapping[str, Any], out: Any) -> Any:
        """Fill a row for each output."""
        program, registers = self.program, self._with(varying)
        spares = list(np.empty((program.spares, out.shape[1])))
        for register, spare in program.spare.items():
            registers[register] = spares[spare]
        for register, row in program.rows.items():
            registers[register] = out[row]
        with np.errstate(all="ignore"):
            for (_, function), first, second, register in program.each:
                function(registers[first], registers[second], registers[register])
        for row, register in program.copies:
            out[row] = registers[register]
        return out
