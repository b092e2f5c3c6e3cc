from itertools import combinations, product

import pytest
from hypothesis import given

from gasp.csp import CONSISTENCIES, ORDERS, Network
from tests.csp import definitions
from tests.csp.networks import network, random_case, randoms, seeded


def found(solutions):
    return sorted(tuple(solution.values()) for solution in solutions)


@pytest.mark.parametrize("consistency", CONSISTENCIES)
@seeded
@given(randoms)
def test_search_finds_each_solution_once(consistency, random):
    case = random_case(random)
    solutions = network(case, random).solutions(random.choice((None, *ORDERS)), consistency)
    assert found(solutions) == definitions.solutions(case)


@seeded
@given(randoms)
def test_backjumping_skips_no_solution_of_a_deep_sparse_network(random):
    size = 12
    net = Network(dict.fromkeys(range(size), range(3)))
    for _ in range(18):
        scope = random.sample(range(size), random.choice((2, 2, 3)))
        net.add(scope, [values for values in product(range(3), repeat=len(scope)) if random.random() < 0.6])
    assert found(net.solutions(consistency="fc", ordering=range(size))) == found(net.solutions("ff", "ac"))


def test_backjumping_passes_over_choices_that_had_no_part_in_the_conflict():
    net = Network(dict.fromkeys(range(23), (0, 1)))
    for scope in combinations((0, 21, 22), 2):
        net.add(scope, lambda a, b: a != b)
    assert list(net.solutions(consistency="fc", ordering=range(23))) == []
    assert net.statistics.nodes == 2 * 22


@seeded
@given(randoms)
def test_a_tree_is_solved_with_no_dead_end(random):
    names = random.sample(range(8), 8)
    net = Network(dict.fromkeys(range(8), range(3)))
    for child in range(1, 8):
        pairs = [pair for pair in product(range(3), repeat=2) if random.random() < 0.45]
        net.add((names[child], names[random.randrange(child)]), pairs)
    expected = found(net.solutions(consistency="fc"))
    assert found(net.solutions("min-width", "dac")) == expected
    assert net.statistics.dead_ends == 0


@seeded
@given(randoms)
def test_adaptive_consistency_leaves_no_dead_end(random):
    case = random_case(random)
    net = network(case, random)
    assert found(net.solutions(consistency="adaptive")) == definitions.solutions(case)
    assert net.statistics.dead_ends == 0


@pytest.mark.parametrize("order", ORDERS)
def test_six_queens_have_four_solutions(order):
    net = Network(dict.fromkeys(range(6), range(6)))
    for x, y in combinations(range(6), 2):
        net.add((x, y), lambda a, b, distance=y - x: abs(a - b) not in (0, distance))
    assert len(list(net.solutions(order, "fc"))) == 4


def test_a_chain_may_be_deeper_than_pythons_stack():
    size = 3000
    net = Network(dict.fromkeys(range(size), (0, 1)))
    for variable in range(1, size):
        net.add((variable - 1, variable), [(0, 1), (1, 0)])
    assert len(list(net.solutions(consistency="dac"))) == 2


def test_forward_checking_counts_a_check_for_each_value_that_it_filters():
    net = Network({"x": range(3), "y": range(4)})
    net.add("xy", lambda x, y: x > y + 1)
    assert list(net.solutions("ff", "fc")) == [{"x": 2, "y": 0}]
    assert net.statistics == (12, 4, 2, 0)
