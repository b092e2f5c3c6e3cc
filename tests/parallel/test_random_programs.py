import pytest
from hypothesis import given, strategies

from tests.random_programs.comparison import expected_outcome, gasp_outcome
from tests.random_programs.strategies import cases, seeded


@pytest.mark.parametrize("family", ["disjunctive", "infinite", "optimisation", "projection", "externals"])
@seeded(3)
@given(data=strategies.data())
def test_workers_find_the_answers_of_the_definition(family, data):
    case = data.draw(cases(family))
    assert gasp_outcome(case, "--grounding=lazy -t2,split") == expected_outcome(case)
