"""The numbers that ruler and compass make: ratios of polynomials, with square roots adjoined.

SymPy's expressions grow without bound over a few hundred moves, and its simplifier cannot always tell a zero. Here
each number has one form: a polynomial for each product of roots, over one polynomial. Every symbol also has a value,
which settles the sign of each root and modulus.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import mpmath
import sympy
from sympy.polys.rings import PolyRing

from polygon.errors import ConstructionError

Poly: TypeAlias = Any
# By a bit mask of the roots that each multiplies.
Terms: TypeAlias = dict[int, Poly]

_PRECISE = mpmath.mp.clone()
_PRECISE.dps = 120
_TRIAL_DIVISORS = 2**14


def _bits(mask: int) -> list[int]:
    return [index for index in range(mask.bit_length()) if mask >> index & 1]


def _factored(poly: Poly) -> Any:
    """Factors make a short polynomial easier to read. A long one seldom has any, and they are slow to rule out."""
    return (sympy.factor if len(poly) < 40 else sympy.factor_terms)(poly.as_expr())


class Surd:
    __slots__ = ("_below", "_terms", "tower")
    # SymPy leaves mixed arithmetic to whichever side has the higher priority.
    _op_priority = 100.0

    def __init__(self, tower: Tower, terms: Terms, below: Poly) -> None:
        terms = {mask: poly for mask, poly in terms.items() if poly}
        common = below
        for poly in terms.values():
            common = common if common == 1 else common.gcd(poly)
        common = -common if (below.LC < 0) != (common.LC < 0) else common
        if common != 1:
            terms, below = {mask: poly.quo(common) for mask, poly in terms.items()}, below.quo(common)
        self.tower, self._terms, self._below = tower, terms, below

    @property
    def parts(self) -> tuple[Terms, Poly]:
        if self._below.ring is not (ring := self.tower.ring):
            self._terms = {mask: poly.set_ring(ring) for mask, poly in self._terms.items()}
            self._below = self._below.set_ring(ring)
        return self._terms, self._below

    @property
    def height(self) -> int:
        """One more than the index of its last root."""
        return max(self._terms, default=0).bit_length()

    @property
    def value(self) -> Any:
        (terms, below), tower = self.parts, self.tower
        above = (tower.value(poly) * math.prod(tower.roots[i] for i in _bits(mask)) for mask, poly in terms.items())
        return sum(above) / tower.value(below)

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other := self.tower.number(other), Surd):
            return other
        (mine, below), (theirs, under) = self.parts, other.parts
        common, below, under = (below, 1, 1) if below == under else below.cofactors(under)
        terms = {mask: poly * under for mask, poly in mine.items()}
        for mask, poly in theirs.items():
            terms[mask] = terms.get(mask, 0) + poly * below
        return Surd(self.tower, terms, common * below * under)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other := self.tower.number(other), Surd):
            return other
        (mine, below), (theirs, under) = self.parts, other.parts
        return Surd(self.tower, self.tower.times(mine, theirs), below * under)

    def inverse(self) -> Any:
        if not self:
            return sympy.nan
        terms, below = self.parts
        if not self.height:
            return Surd(self.tower, {0: below}, terms[0])
        last = 1 << self.height - 1
        conjugate = Surd(self.tower, {mask: -poly if mask & last else poly for mask, poly in terms.items()}, below)
        if not (norm := self * conjugate):
            raise ConstructionError("Two of the roots in this construction are related in a way that was not found.")
        return conjugate * norm.inverse()

    def __truediv__(self, other: Any) -> Any:
        return self * other.inverse() if isinstance(other := self.tower.number(other), Surd) else other

    def __rtruediv__(self, other: Any) -> Any:
        return self.inverse() * other

    def __pow__(self, power: Any) -> Any:
        if power != int(power):
            return self.tower.number(self.expression() ** sympy.nsimplify(power))
        return math.prod([self if power > 0 else self.inverse()] * abs(int(power)), start=self.tower.number(1))

    def __neg__(self) -> Surd:
        terms, below = self.parts
        return Surd(self.tower, {mask: -poly for mask, poly in terms.items()}, below)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __abs__(self) -> Surd:
        return -self if self.value < 0 else self

    __radd__, __rmul__ = __add__, __mul__

    def expression(self) -> Any:
        terms, below = self.parts
        return sympy.factor_terms(sympy.Add(*(self.tower.term(mask, poly, below) for mask, poly in terms.items())))


class Tower:
    """The roots adjoined so far. Of an angle's sine and cosine, one is a variable and the other a root."""

    def __init__(self, variable: Any = sympy.sin) -> None:
        self.variable = variable
        self.ring = PolyRing([sympy.pi], sympy.ZZ)
        self.values: dict[Any, Any] = {sympy.pi: +_PRECISE.pi}
        self.squares: list[Surd] = []
        self.roots: list[Any] = []
        self._written: dict[int, Any] = {}
        self._known: dict[Any, Surd] = {}
        # The root of each prime, and of each polynomial that has no factors.
        self._primes: list[tuple[Surd, Surd]] = []
        self._products: dict[tuple[int, int], Terms] = {}

    def value(self, poly: Poly) -> Any:
        values = [self.values[symbol] for symbol in self.ring.symbols]
        return sum((math.prod(map(pow, values, powers)) * int(size) for powers, size in poly.items()), _PRECISE.zero)

    def times(self, first: Terms, second: Terms) -> Terms:
        terms: Terms = {}
        for one, p in first.items():
            for other, q in second.items():
                if (one, other) not in self._products:
                    squares = (self.squares[index].parts[0] for index in _bits(one & other))
                    self._products[one, other] = reduce(self.times, squares, {one ^ other: self.ring.one})
                product = p * q
                for mask, r in self._products[one, other].items():
                    terms[mask] = terms.get(mask, 0) + (product if r == 1 else product * r)
        return terms

    def whole(self, poly: Poly) -> Surd:
        return Surd(self, {0: self.ring(poly)}, self.ring.one)

    def number(self, value: Any) -> Any:
        """A number or a SymPy expression as a surd. NaN stays as it is."""
        if isinstance(value, Surd) or value is sympy.nan:
            return value
        if isinstance(value, int):
            return self.whole(value)
        value = typed(value)
        if value.is_Rational:
            return Surd(self, {0: self.ring(value.p)}, self.ring(value.q))
        if value.is_Add or value.is_Mul:
            parts = [self.number(part) for part in value.args]
            return sum(parts[1:], parts[0]) if value.is_Add else math.prod(parts[1:], start=parts[0])
        if value.is_Pow and value.exp.is_Rational and value.exp.q in (1, 2):
            base = self.number(value.base)
            return (base if value.exp.q == 1 else self.root(base)) ** value.exp.p
        if value not in self._known:
            self._learn(value)
        return self._known[value]

    def _evaluate(self, value: Any) -> Any:
        known = {symbol: sympy.Float(str(self.values[symbol]), _PRECISE.dps) for symbol in value.free_symbols}
        return _PRECISE.mpf(str(value.evalf(_PRECISE.dps, subs=known)))

    def _learn(self, value: Any) -> None:
        if value.func not in (sympy.sin, sympy.cos):
            self._variable(value)
            return
        pair = sympy.sin(*value.args), sympy.cos(*value.args)
        variable, other = pair if self.variable is sympy.sin else pair[::-1]
        x = self._variable(variable)
        half = self._prime(1 - x)
        self._written[len(self.roots)] = other
        self._known[other] = self._adjoin(1 - x * x, self._evaluate(other))
        self._primes.append((1 + x, self._known[other] / half))

    def _variable(self, value: Any) -> Surd:
        if value not in self.ring.symbols:
            self.values[value] = _PRECISE.mpf(self.values[value]) if value.is_Symbol else self._evaluate(value)
            self.ring = PolyRing([*self.ring.symbols, value], sympy.ZZ)
            self._products.clear()
        self._known[value] = self.whole(self.ring.gens[self.ring.symbols.index(value)])
        return self._known[value]

    def _adjoin(self, square: Surd, value: Any = None) -> Surd:
        self.squares.append(square)
        self.roots.append(_PRECISE.sqrt(square.value) if value is None else value)
        return Surd(self, {1 << len(self.roots) - 1: self.ring.one}, self.ring.one)

    def _prime(self, square: Surd) -> Surd:
        self._primes.append((square, self._adjoin(square)))
        return self._primes[-1][1]

    def root(self, square: Any) -> Any:
        """The root that is not negative, or NaN. A new root is adjoined only if those so far do not give it."""
        if not isinstance(square := self.number(square), Surd) or not square:
            return square
        if square.value < 0:
            return sympy.nan
        if (found := self._find(square, len(self.roots), freely=True)) is None:
            terms, below = square.parts
            common = reduce(lambda one, other: one.gcd(other), terms.values())
            nested = abs(Surd(self, terms, common))
            found = self._adjoin(nested) * self.root(abs(Surd(self, {0: common}, below)))
        return abs(found)

    def _find(self, square: Surd, height: int, *, freely: bool) -> Surd | None:
        """A root that uses only the first roots of the tower, and if freely, any roots of polynomials."""
        if not square or square.value < 0:
            return None
        if not square.height:
            found = self._of_polynomials(square, freely=freely)
            return found if freely or (found and found.height <= height) else None
        if found := self._denested(square, freely=freely):
            return found
        nested = [index for index in range(square.height, height) if self.squares[index].height]
        for index in nested:
            # Trying every product of nested roots would take too long where there are many.
            if found := self._find(square * self.squares[index], index if len(nested) < 6 else 0, freely=freely):
                return Surd(self, {1 << index: self.ring.one}, self.ring.one).inverse() * found  # type: ignore[no-any-return]
        return None

    def _denested(self, square: Surd, *, freely: bool) -> Surd | None:
        """The root of a + b, where b holds the last root, is x + b / 2x if 2x² = a ± √(a² − b²)."""
        (terms, below), height = square.parts, square.height - 1
        plain = Surd(self, {mask: poly for mask, poly in terms.items() if not mask >> height}, below)
        rest = square - plain
        if norm := self._find(plain * plain - rest * rest, height, freely=False):
            for half in ((plain + norm) / 2, (plain - norm) / 2):
                if found := self._find(half, height, freely=freely):
                    return found + rest / (2 * found)  # type: ignore[no-any-return]
        return None

    def _of_polynomials(self, square: Surd, *, freely: bool) -> Surd | None:
        (terms, below), odd = square.parts, self.ring.one
        root = Surd(self, {0: self.ring.one}, below)
        for poly in (terms[0], below):
            size, factors = poly.sqf_list() if not poly.is_ground else (poly.LC, [])
            root *= self.whole(math.prod((factor ** (power // 2) for factor, power in factors), start=self.ring.one))
            odd *= math.prod((factor for factor, power in factors if power % 2), start=self.ring(size))
        for prime, own in self._primes:
            while not (division := odd.div(prime.parts[0][0]))[1]:
                odd, root = division[0], root * own
        size, odd = odd.primitive()
        if odd.is_ground and (whole := math.isqrt(abs(int(size)))) ** 2 == abs(size):
            return root * whole  # type: ignore[no-any-return]
        if not freely:
            return None
        factors = [*sympy.factorint(abs(int(size)), limit=_TRIAL_DIVISORS).items(), *odd.factor_list()[1]]
        for factor, power in factors:
            prime = abs(self.whole(factor))
            root *= prime ** (power // 2) * (self._prime(prime) if power % 2 else 1)
        return root

    def term(self, mask: int, above: Poly, below: Poly) -> Any:
        """One term for SymPy. The roots of polynomials go under one sign, which takes in like factors from below."""
        plain = [i for i in _bits(mask) if not self.squares[i].height and i not in self._written]
        others = [
            self._written.get(i) or sympy.sqrt(self.squares[i].expression()) for i in _bits(mask) if i not in plain
        ]
        size, square = math.prod((self.squares[i].parts[0][0] for i in plain), start=self.ring.one).primitive()
        (above, below), power = above.cancel(below), sympy.S.Half
        while not square.is_ground and not (division := below.div(square))[1]:
            below, power = division[0], power - 1
        ratio = _factored(above) / _factored(below)
        return sympy.Mul(ratio, sympy.sqrt(int(size)), square.as_expr() ** power, *others)


def typed(value: Any) -> Any:
    """Recover the fraction, or the fraction of π, that a float was typed as."""
    if not isinstance(value, int | float | sympy.Float):
        return value
    found = _fraction(value, value)
    return sympy.Rational(*Fraction(f"{float(value):.15g}").as_integer_ratio()) if found is None else found


def _fraction(value: float, size: float) -> Any:
    """The fraction, or fraction of π, that is within the rounding of a number of this size. There may be none."""
    for factor, exact in ((1.0, 1), (math.pi, sympy.pi)):
        ratio = Fraction(float(value) / factor).limit_denominator(100_000)
        if math.isclose(ratio * factor, value, rel_tol=1e-15, abs_tol=1e-15 * abs(size)):
            return sympy.Rational(ratio.numerator, ratio.denominator) * exact
    return None


def recovered(value: Any, known: Mapping[float, Any]) -> Any:
    """As `typed`, where some floats are known to stand for exact numbers.

    A reader may have halved such a number, or added another to it, as it does with the radii of two wheels.
    """
    if not known or not isinstance(value, float):
        return typed(value)
    signed = {**{-number: -exact for number, exact in known.items()}, **known}
    if value in signed:
        return signed[value]
    if (found := _fraction(value, value)) is not None:
        return found
    surds = {number: exact for number, exact in signed.items() if number and not exact.is_Rational}
    for number, exact in surds.items():
        ratio = Fraction(value / number).limit_denominator(1000)
        if math.isclose(ratio * number, value, rel_tol=1e-15):
            return sympy.Rational(ratio.numerator, ratio.denominator) * exact
        for other, also in surds.items():
            if math.isclose(number + other, value, rel_tol=1e-15):
                return exact + also
    for number, exact in surds.items():
        if (rest := _fraction(value - number, max(abs(value), abs(number)))) is not None:
            return exact + rest
    return typed(value)
