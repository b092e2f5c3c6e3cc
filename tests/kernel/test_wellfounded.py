"""The well-founded model is the alternating fixpoint."""

from random import Random

from gasp.kernel import TRUE
from gasp.kernel.wellfounded import well_founded
from tests.kernel.ground_programs import random_literals, seeded


def least_model(rules, assumed, choices):
    model = {TRUE}
    while True:
        derived = {
            abs(head)
            for head, *body in rules
            if (choices or head > 0) and all(item in model if item > 0 else -item not in assumed for item in body)
        }
        if derived <= model:
            return model
        model |= derived


@seeded(500)
def test_it_is_the_alternating_fixpoint(seed):
    rng = Random(seed)
    atoms = range(2, rng.randint(3, 25))
    negative = rng.choice((0.1, 0.3, 0.6))
    rules = [
        [head, *random_literals(rng, atoms, rng.choice((0, 1, 1, 1, 1, 1, 2, 2, 2, 3)), negative)]
        for head in random_literals(rng, atoms, rng.randint(0, 3 * len(atoms)), 0.05)
    ]
    true = {TRUE}
    for _ in range(len(atoms) + 1):
        possible = least_model(rules, true, choices=True)
        true = least_model(rules, possible, choices=False)
    values = well_founded(atoms.stop, [item for rule in rules for item in (*rule, 0)])
    assert list(values[2:]) == [1 if atom in true else 2 * (atom in possible) for atom in atoms]
