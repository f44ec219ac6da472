import random

import pytest
import sympy
from sympy import Rational, sqrt

from polygon.kernel.surds import Tower


@pytest.mark.parametrize(
    ("square", "root"),
    [
        (Rational(18, 25), 3 * sqrt(2) / 5),
        (3 - 2 * sqrt(2), sqrt(2) - 1),
        (5 + 2 * sqrt(6), sqrt(2) + sqrt(3)),
        (2 + sqrt(3), (sqrt(2) + sqrt(6)) / 2),
        (8 + 4 * sqrt(2), 2 * sqrt(2 + sqrt(2))),
        (1000003**2 * 999983 * 7, 1000003 * sqrt(999983 * 7)),
        (1 - sympy.sin(2) ** 2, -sympy.cos(2)),
    ],
)
def test_a_root_is_found_in_the_tower_if_it_is_there(square, root):
    tower = Tower()
    assert not tower.number(root) - tower.root(square)


def test_what_cannot_be_done_gives_nan():
    tower = Tower()
    assert (tower.root(1 - sqrt(2)), 1 / tower.number(0), tower.number(2) * sympy.nan) == (sympy.nan,) * 3


@pytest.mark.parametrize("seed", range(20))
def test_random_arithmetic_agrees_with_floats_and_undoes_itself(seed):
    pick, tower = random.Random(seed), Tower()
    pairs = [(tower.number(n), float(n)) for n in pick.sample(range(2, 30), 3)]
    for _ in range(7):
        (a, x), (b, y) = pick.sample(pairs, 2)
        pairs.append(
            pick.choice(
                [(a + b, x + y), (a * b - 0.5, x * y - 0.5), (a / b, x / y), (tower.root(abs(a)), abs(x) ** 0.5)]
            )
        )
        surd, number = pairs[-1]
        assert float(surd.expression()) == pytest.approx(number, rel=1e-9)
        assert not tower.root(surd * surd) - abs(surd)
        assert not surd / b * b - surd
