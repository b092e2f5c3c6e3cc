"""At small sizes, each rewording means what its encoding means, and the checks tell right from wrong."""

from dataclasses import replace

import clingo
import pytest

import gasp
from benchmarks.race import table
from benchmarks.workloads import WORKLOADS, Workload
from tests.oracles.case import Case
from tests.oracles.driver import drive, new_control

SMALL = {
    "closure": {"n": 6},
    "closure-negation": {"n": 6},
    "two-models": {"n": 6},
    "marriage": {"n": 4},
    "marriage-hate": {"n": 5},
    "queens": {"n": 6},
    "expert-queens": {"n": 6},
    "schur": {"n": 11, "k": 3},
    "explosion": {"n": 4},
    "cut-edge": {"n": 5},
    "shelving": {"n": 12},
    "stable-marriage": {"n": 5},
    "triangle-free": {"n": 9},
    "packing": {"n": 3},
    "colouring": {"n": 4, "k": 4},
    "unbounded": {"n": 19},
}
FACTS = {
    "packing": {"square": [(1, 2), (2, 1), (3, 1)]},
    "triangle-free": {"edge": [(x, y) for x in range(1, 10) for y in range(x + 1, 10) if y - x in (1, 3, 4, 8)]},
}
ORIGINALS = {w.encoding.stem: w for w in WORKLOADS if w.group in ("paper", "grounding", "beyond")}


def solved(api, workload: Workload) -> tuple[dict, list[frozenset[str]]]:
    facts, text = workload.instance(seed=1)
    case = Case(workload.encoding.read_text() + text)
    (answers,) = drive(api, new_control(api, case, ["--budget=100"] if api is gasp else []), case, case)
    return facts, [frozenset(answer.shown) for answer in answers]


@pytest.mark.parametrize("name", ORIGINALS)
def test_two_rewordings_have_the_answers_of_the_encoding(name):
    workload = ORIGINALS[name].resized(**SMALL[name])
    if name in FACTS:
        workload = replace(workload, facts=lambda *_: FACTS[name])
    facts, expected = solved(gasp if name == "unbounded" else clingo, workload)
    assert expected
    assert all(workload.check(workload.size, facts, table(answer)) for answer in expected)
    assert not workload.check(workload.size, facts, table(frozenset(sorted(expected[0])[1:])))
    assert [solved(gasp, other)[1] for other in workload.rewordings()] == [expected, expected]
