import operator
from itertools import product

from hypothesis import given, settings

from gasp.csp import CONSISTENCIES, Network
from tests.csp import definitions
from tests.csp.networks import as_list, randoms, seeded

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
SPAN = range(-3, 4)
often = settings(seeded, max_examples=4 * seeded.max_examples)


def arithmetic(random, factors):
    """A network, and the same with the tuples listed. They include those in the holes of the domains."""
    domains = [set(random.sample(SPAN, random.randint(1, 7))) for _ in range(3)]
    net, constraints = Network(dict(enumerate(domains))), []
    for _ in range(random.randint(1, 3)):
        terms = {x: random.choice(factors) for x in random.sample(range(3), random.randint(1, 3))}
        relation, constant = random.choice([*RELATIONS, "==", "=="]), random.randint(-3, 3)
        net.add_linear(terms, relation, constant)
        tuples = product(SPAN, repeat=len(terms))
        allowed = {t for t in tuples if RELATIONS[relation](sum(map(operator.mul, terms.values(), t)), constant)}
        constraints.append((tuple(terms), allowed))
    return net, definitions.Case(domains, constraints)


@often
@given(randoms)
def test_ac_on_arithmetic_equals_ac_on_its_tuples(random):
    net, case = arithmetic(random, (-3, -2, -1, -1, 1, 1, 2, 3))
    assert as_list(case, net.pruned("ac")) == definitions.ac(case)


@often
@given(randoms)
def test_bounds_with_unit_coefficients_equal_the_definition(random):
    net, case = arithmetic(random, (-1, 1))
    assert as_list(case, net.pruned("bounds")) == definitions.bounds(case)


@often
@given(randoms)
def test_search_finds_the_solutions_of_arithmetic(random):
    net, case = arithmetic(random, (-3, -2, -1, 1, 2, 3))
    found = net.solutions("expected", random.choice(CONSISTENCIES))
    assert sorted(tuple(solution.values()) for solution in found) == definitions.solutions(case)


def test_bounds_do_not_look_at_each_value():
    net = Network({name: range(50_000) for name in "xyz"})
    net.add_linear({"x": 1, "y": 1, "z": -1}, "==", 99_997)
    assert net.pruned("bounds") == {"x": {49_998, 49_999}, "y": {49_998, 49_999}, "z": {0, 1}}
    assert net.statistics.checks < 20


def test_integers_may_be_huge_and_as_far_apart_as_a_bitmap_allows():
    low, high = 10**30, 10**30 + 2**32 - 1
    net = Network({"x": (low, low + 5, high), "y": (low, low + 1, high)})
    net.add_linear({"x": 1, "y": -1}, "==", 2**32 - 1)
    assert net.pruned("ac") == net.pruned("bounds") == {"x": {high}, "y": {low}}
