"""Least and well-founded models that are too deep or too large for the random programs."""

from random import Random

import pytest

import gasp
from tests.answers import first_answer
from tests.oracles.well_founded import well_founded_model


@pytest.mark.parametrize("seed", range(8))
def test_a_deep_game_with_draws_has_the_naive_well_founded_model(seed):
    rng = Random(seed)
    moves = [(k, k + 1) for k in range(40)] + [(rng.randrange(12), rng.randrange(12)) for _ in range(3)]
    program = " ".join(f"move({x},{y})." for x, y in moves) + " win(X) :- move(X,Y), not win(Y)."
    model = gasp.well_founded(program)
    assert ({*map(str, model.true)}, {*map(str, model.undefined)}) == well_founded_model(program)


def test_a_total_well_founded_model_needs_no_search():
    atoms, counters = first_answer("move(K,K+1) :- K = 1..5000. win(X) :- move(X,Y), not win(Y). #show win/1.")
    assert atoms == {f"win({k})" for k in range(2, 5001, 2)}
    assert counters["instances"] == 0


@pytest.mark.parametrize(
    "rule", ["h(X,Z) :- p(X,Y), h(Y,Z).", "h(X,Z) :- h(X,Y), p(Y,Z).", "h(X,Z) :- h(X,Y), h(Y,Z)."]
)
@pytest.mark.parametrize("link", ["p(K,K+1)", "p(K+1,K)"])
def test_a_chain_is_closed_however_it_is_written(rule, link):
    program = f"{link} :- K = 1..299. h(X,Y) :- p(X,Y). {rule} n(N) :- N = #count {{ X,Y : h(X,Y) }}. #show n/1."
    assert first_answer(program)[0] == {f"n({300 * 299 // 2})"}


def test_ground_rules_of_one_predicate_fire_in_any_order():
    rules = [f"p({k + 1}) :- p({k}), not q({k})." for k in range(3000)]
    Random(1).shuffle(rules)
    assert first_answer(" ".join(["p(0). q(2000).", *rules, "#show p/1."]))[0] == {f"p({k})" for k in range(2001)}
