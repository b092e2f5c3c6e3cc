"""The worked examples of the lecture notes on directional and bounds consistency."""

import pytest

from gasp.csp import Network


def test_dac_leaves_the_printed_colours_and_is_not_ac():
    net = Network(
        {
            1: ("red", "white", "black"),
            2: ("green", "white", "black"),
            3: ("red", "white", "blue"),
            4: ("white", "blue", "black"),
        }
    )
    for scope in ((1, 2), (1, 3), (3, 4)):
        net.add(scope, lambda a, b: a == b)
    printed = {1: {"white"}, 2: {"green", "white", "black"}, 3: {"white", "blue"}, 4: {"white", "blue", "black"}}
    assert net.pruned("dac") == printed != net.pruned("ac")
    assert list(net.solutions(consistency="dac", ordering=(1, 2, 3, 4))) == [dict.fromkeys(printed, "white")]
    assert net.statistics.dead_ends == 0


def test_the_tree_exercise_needs_no_backtrack():
    net = Network({name: range(1, 6) for name in (1, 2, 3, 4)})
    net.add_linear({1: 1, 2: -1}, "==", 1)
    net.add_linear({1: 1, 3: -1}, "<", 0)
    net.add_linear({3: 1, 4: -1}, "<", 0)
    assert net.width() == 1
    assert net.pruned("dac") == {1: {2, 3}, 2: {1, 2, 3, 4, 5}, 3: {1, 2, 3, 4}, 4: {1, 2, 3, 4, 5}}
    assert len(list(net.solutions(consistency="dac"))) == 4
    assert net.statistics.dead_ends == 0


@pytest.fixture(params=["linear", "predicate"])
def equation(request):
    """Builds a network with `sum(coefficient * variable) == constant`, in each of the two ways to write it."""

    def build(domains, coefficients, constant):
        net = Network(domains)
        if request.param == "linear":
            net.add_linear(dict(zip(domains, coefficients, strict=True)), "==", constant)
        else:
            net.add(domains, lambda *values: sum(map(int.__mul__, coefficients, values)) == constant)
        return net

    return build


def test_a_sum_that_is_arc_consistent_keeps_its_domains(equation):
    domains = {"A": {1, 2, 3}, "B": {2, 3, 4}, "C": {3, 4, 5, 6, 7}}
    assert equation(domains, (1, 1, -1), 0).pruned("ac") == domains


def test_gac_solves_the_small_sum(equation):
    net = equation({"A": (0, 1), "B": (0, 1), "C": (1, 2)}, (1, -1, -1), 0)
    assert net.pruned("ac") == {"A": {1}, "B": {0}, "C": {1}}


def test_bounds_keep_inner_values_that_ac_removes(equation):
    net = equation({"A": (1, 2, 3, 4, 5, 6, 9, 10), "B": range(1, 11)}, (1, -1), 2)
    assert net.pruned("bounds") == {"A": {3, 4, 5, 6, 9, 10}, "B": set(range(1, 9))}
    assert net.pruned("ac")["B"] == {1, 2, 3, 4, 7, 8}


def test_bounds_of_an_inequality():
    net = Network({"A": range(4, 11), "B": range(6, 19)})
    net.add_linear({"A": 1, "B": -1}, ">", 0)
    assert net.pruned("bounds") == {"A": {7, 8, 9, 10}, "B": {6, 7, 8, 9}}
