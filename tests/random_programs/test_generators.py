"""The random programs are worth running, and failures shrink."""

from random import Random

import pytest

from tests.oracles.case import Case
from tests.oracles.driver import clingo_outcome
from tests.random_programs.programs import FAMILIES
from tests.random_programs.shrinking import shrink


@pytest.mark.parametrize("family", ["mixed", "disjunctive", "lazy_traps"])
def test_most_programs_have_several_answer_sets_and_most_rules_matter(family):
    cases = [FAMILIES[family](Random(seed)) for seed in range(20)]
    several, matters = [], []
    for case in cases:
        outcome, lines = clingo_outcome(case), case.splitlines()
        several.append(len(outcome[0]) > 1)
        others = (Case("\n".join(lines[:index] + lines[index + 1 :])) for index in range(2, len(lines)))
        matters += [clingo_outcome(other) != outcome for other in others]
    assert sum(several) > 0.7 * len(several)
    assert sum(matters) > 0.5 * len(matters)


def test_shrinking_drops_rules_and_literals_that_play_no_part():
    def fails(case):
        try:
            return any("b" in answer.shown for answer in clingo_outcome(case)[0]) and "not z" in case
        except RuntimeError:
            return False

    assert shrink(Case("a. c.\nd :- a.\nb :- a, not z, not y.\n"), fails) == "b :- not z.\n"
