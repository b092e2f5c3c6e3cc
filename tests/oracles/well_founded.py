"""The well-founded model of a normal program, by Van Gelder's alternating fixpoint on its whole grounding."""

from tests.oracles.formulas import union
from tests.oracles.grounding import Grounding, Rule
from tests.oracles.reading import read


def _least_model_of_reduct(rules: list[Rule], assumed: int) -> int:
    model = 0
    while (larger := union(rule.derives for rule in rules if rule.body.holds(model, assumed))) != model:
        model = larger
    return model


def well_founded_model(program: str) -> tuple[set[str], set[str]]:
    """The true atoms and the undefined ones."""
    grounding = Grounding(read(program))
    true = 0
    while True:
        possible = _least_model_of_reduct(grounding.rules, true)
        if (larger := _least_model_of_reduct(grounding.rules, possible)) == true:
            break
        true = larger

    def names(atoms: int) -> set[str]:
        return {str(atom) for atom, bit in grounding.bits.items() if bit & atoms}

    return names(true), names(possible & ~true)
