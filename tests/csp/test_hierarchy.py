"""Strong PC, SPAC, 1-AC, SAC and AC prune in that order, and strictly so."""

from collections import defaultdict
from itertools import pairwise, product
from random import Random

import pytest
from hypothesis import given

from tests.csp import definitions
from tests.csp.networks import as_list, network, random_case, randoms, seeded

DEFINITIONS = {
    "ac": definitions.ac,
    "sac": definitions.sac,
    "1-ac": definitions.one_ac,
    "spac": definitions.spac,
    "strong-pc": definitions.strong_pc,
}


class Conflicts:
    """A binary network given by its forbidden pairs, built from parts that only a certain level sees through."""

    def __init__(self):
        self.domains = []
        self.forbidden = defaultdict(set)

    def variable(self, size):
        self.domains.append(set(range(size)))
        return [(len(self.domains) - 1, value) for value in range(size)]

    def forbid(self, first, second):
        self.forbidden[first[0], second[0]].add((first[1], second[1]))

    def forbid_through(self, first, second):
        """Forbid the pair through a variable between them, which hides it from a look at both together."""
        left, right = self.variable(2)
        self.forbid(first, left)
        self.forbid(right, second)

    def forbid_one_way(self, cause, effect):
        """Assigning the cause removes the effect under AC. Assigning the effect does not remove the cause."""
        *exits, last = self.variable(3)
        self.forbid(last, effect)
        for value in exits:
            self.forbid_through(cause, value)

    def doom_unless(self, value, escapes, forbid):
        """Return spare values, one of which the given value needs. Its SPAC test shows that, and no weaker test."""
        exits = self.variable(3 + escapes)
        for blocked in exits[:3]:
            low, high = self.variable(2)
            self.forbid_one_way(low, value)
            forbid(high, blocked)
        return exits[3:]

    def case(self):
        constraints = [
            ((x, y), set(product(self.domains[x], self.domains[y])) - pairs) for (x, y), pairs in self.forbidden.items()
        ]
        return definitions.Case(self.domains, constraints)


def separating(level):
    """A network on which the value 0 of variable 0 is removed by this level, and by no weaker one."""
    conflicts = Conflicts()
    doomed, _ = conflicts.variable(2)
    if level == "spac":
        conflicts.doom_unless(doomed, escapes=0, forbid=conflicts.forbid_one_way)
        return conflicts
    for value in conflicts.variable(2):
        if level == "sac":
            conflicts.forbid_through(doomed, value)
        elif level == "1-ac":
            conflicts.forbid_one_way(value, doomed)
        else:
            conflicts.forbid(*conflicts.doom_unless(value, escapes=1, forbid=conflicts.forbid), doomed)
    return conflicts


@pytest.mark.parametrize(("weaker", "stronger"), list(pairwise(DEFINITIONS)))
def test_a_network_separates_each_pair_of_neighbours(weaker, stronger):
    case = separating(stronger).case()
    net = network(case)
    assert as_list(case, net.pruned(weaker)) == case.domains == DEFINITIONS[weaker](case)
    assert as_list(case, net.pruned(stronger)) == [{1}, *case.domains[1:]] == DEFINITIONS[stronger](case)


@pytest.mark.parametrize("level", ["1-ac", "spac", "strong-pc"])
@pytest.mark.parametrize("seed", range(4))
def test_levels_follow_their_definitions_near_the_separating_networks(level, seed):
    """Plain random networks of a size that brute force can take hardly ever tell these levels apart."""
    random, conflicts = Random(seed), separating(level)
    for _ in range(seed + 1):
        conflicts.forbid(*((x, random.randrange(2)) for x in random.sample(range(len(conflicts.domains)), 2)))
    case = conflicts.case()
    assert as_list(case, network(case, random).pruned(level)) == DEFINITIONS[level](case)


@seeded
@given(randoms)
def test_each_level_prunes_at_least_as_much_as_the_one_below(random):
    case = random_case(random)
    net = network(case, random)
    for weaker, stronger in pairwise(as_list(case, net.pruned(level)) for level in ("bounds", *DEFINITIONS)):
        assert all(map(set.issubset, stronger, weaker))
