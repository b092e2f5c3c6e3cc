"""Small random networks, near the point where they stop having solutions."""

import os
from itertools import product
from random import Random

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from gasp.csp import Network
from tests.csp.definitions import Case

seeded = settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("GASP_EXAMPLES", 60)),
    suppress_health_check=list(HealthCheck),
)
randoms = st.integers(0, 2**32).map(Random)


def random_case(random, arities=(1, 2, 2, 2, 2, 2, 3, 3, 4)):
    count = random.randint(3, 5)
    domains = [set(random.sample(range(-2, 4), random.randint(2, 4))) for _ in range(count)]
    looseness = random.uniform(0.5, 0.85)
    constraints = []
    for _ in range(random.randint(2, 9)):
        scope = tuple(random.sample(range(count), min(count, random.choice(arities))))
        tuples = product(*(sorted(domains[x]) for x in scope))
        constraints.append((scope, {values for values in tuples if random.random() < looseness}))
    return Case(domains, constraints)


def network(case, random=None):
    """Given a source of chance, about half of the constraints are predicates instead of tables."""
    net = Network(dict(enumerate(case.domains)))
    for scope, allowed in case.constraints:
        as_predicate = random and random.random() < 0.5
        net.add(scope, (lambda *values, allowed=allowed: values in allowed) if as_predicate else allowed)
    return net


def as_list(case, pruned):
    return list(pruned.values()) if pruned else [set() for _ in case.domains]


def shuffled(random, case):
    return random.sample(range(len(case.domains)), len(case.domains))
