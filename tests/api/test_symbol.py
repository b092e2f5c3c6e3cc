import copy
import os
import pickle
import subprocess
import sys

import clingo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasp
from gasp.codec import Codec
from gasp.store.terms import Terms

names = st.sampled_from(["", "a", "b", "ab", "_x"])
leaves = st.one_of(
    st.tuples(st.just("number"), st.integers(-3, 3) | st.integers(-(2**31), 2**31 - 1)),
    st.tuples(st.just("string"), st.text('ab"\\\n é', max_size=3)),
    st.tuples(st.sampled_from(["Infimum", "Supremum"])),
    st.tuples(st.just("function"), names, st.just([]), st.booleans()),
)
recipes = st.recursive(
    leaves,
    lambda inner: st.tuples(st.just("function"), names, st.lists(inner, max_size=3), st.booleans()),
    max_leaves=6,
)
seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)


def build(api, recipe):
    match recipe:
        case ("number", number):
            return api.Number(number)
        case ("string", string):
            return api.String(string)
        case ("function", name, arguments, positive):
            return api.Function(name, [build(api, argument) for argument in arguments], positive)
    return getattr(api, recipe[0])


def nested(depth, end):
    symbol = gasp.Number(end)
    for _ in range(depth):
        symbol = gasp.Function("s", [symbol])
    return symbol


@seeded
@given(recipes)
def test_symbols_print_as_in_clingo(recipe):
    ours, theirs = build(gasp, recipe), build(clingo, recipe)
    assert (str(ours), repr(ours), str(ours.type)) == (str(theirs), repr(theirs), str(theirs.type))


@seeded
@given(recipes, recipes)
def test_symbols_compare_as_in_clingo(left, right):
    def relations(api):
        a, b = build(api, left), build(api, right)
        return a < b, a <= b, a == b, a != b, a > b, a >= b

    assert relations(gasp) == relations(clingo)


@seeded
@given(recipes)
def test_a_symbol_survives_pickling_and_coding(recipe):
    symbol, codec = build(gasp, recipe), Codec(Terms())
    for other in (pickle.loads(pickle.dumps(symbol)), codec.symbol(codec.code(symbol))):
        assert other == symbol
        assert hash(other) == hash(symbol)
    assert codec.terms.text(codec.code(symbol)) == str(symbol)
    assert codec.code(codec.value(codec.code(symbol))) == codec.code(symbol)


def test_a_pickled_symbol_hashes_rightly_in_another_process():
    script = "import pickle, sys, gasp; assert pickle.load(sys.stdin.buffer) in {gasp.Function('a')}"
    symbol = gasp.Function("a")
    hash(symbol)
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    assert subprocess.run([sys.executable, "-c", script], input=pickle.dumps(symbol), env=environment).returncode == 0


def test_deep_symbols_do_not_recurse():
    deep, codec = nested(5000, 0), Codec(Terms())
    assert deep < nested(5000, 1)
    assert {deep} == {copy.deepcopy(deep), pickle.loads(pickle.dumps(deep)), codec.symbol(codec.code(deep))}
    assert str(deep) == "s(" * 5000 + "0" + ")" * 5000
    assert repr(deep).count("Function") == 5000


def test_integers_are_exact_at_any_size():
    assert gasp.Number(10**5000).number == 10**5000
    assert str(gasp.Number(-(10**5000))) == "-1" + "0" * 5000


@pytest.mark.parametrize("field", ["name", "arguments", "string", "positive", "negative"])
def test_reading_a_field_of_another_type_is_an_error(field):
    with pytest.raises(RuntimeError, match="1 is not a"):
        getattr(gasp.Number(1), field)


@pytest.mark.parametrize("make", [lambda: gasp.Number("1"), lambda: gasp.String(1), lambda: gasp.Function("f", [1])])
def test_constructors_refuse_other_types(make):
    with pytest.raises(TypeError):
        make()
