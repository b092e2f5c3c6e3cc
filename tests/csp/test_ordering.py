from itertools import combinations, permutations
from math import inf, log2, prod

import pytest
from hypothesis import given

from gasp.csp import Network
from gasp.csp.ordering import choose, min_width_ordering, width
from tests.csp.networks import randoms, seeded


@seeded
@given(randoms)
def test_no_ordering_is_narrower_than_the_min_width_one(random):
    scopes = [pair for pair in combinations(range(5), 2) if random.random() < 0.5]
    least = min(width(ordering, scopes) for ordering in permutations(range(5)))
    assert width(min_width_ordering(range(5), scopes), scopes) == least


@seeded
@given(randoms)
def test_each_order_branches_into_the_least_constrained_subproblem(random):
    sizes = {variable: random.randint(2, 9) for variable in range(6)}
    constraints = [(pair, random.uniform(0.1, 0.9)) for pair in combinations(sizes, 2) if random.random() < 0.6]

    def states(without):
        return prod(size for variable, size in sizes.items() if variable != without)

    def rho(without):
        return prod(looseness for scope, looseness in constraints if without not in scope)

    measures = {
        "ff": states,
        "brelaz": lambda variable: 100 * states(variable) + sum(variable in scope for scope, _ in constraints),
        "rho": rho,
        "expected": lambda variable: states(variable) * rho(variable),
        "kappa": lambda variable: log2(rho(variable)) / log2(states(variable)),
    }
    for order, measure in measures.items():
        assert measure(choose(order, sizes, constraints)) == pytest.approx(max(map(measure, sizes)), rel=1e-12)


@pytest.mark.parametrize("order", ["rho", "expected", "kappa"])
def test_a_constraint_that_allows_nothing_is_met_first(order):
    assert choose(order, {"a": 2, "b": 2, "c": 9, "d": 9}, [("ab", 0.1), ("cd", 0.0)]) == "c"


def test_the_four_measures():
    net = Network({"x": range(4), "y": range(4), "z": range(2)})
    net.add("xy", lambda x, y: x == y)
    net.add("xyz", [(x, y, 0) for x in range(4) for y in range(4)])
    assert net.constrainedness()._asdict() == {"size": 5, "rho": 1 / 8, "expected": 4, "kappa": 3 / 5}
    net.add("yz", [])
    assert net.constrainedness() == (5, 0, 0, inf)


def test_the_tightness_of_a_large_predicate_is_sampled():
    net = Network({name: range(1000) for name in "xyz"})
    net.add("xyz", lambda x, y, z: (x + y + z) % 4 == 0)
    assert net.constrainedness().rho == pytest.approx(0.25, abs=0.05)
