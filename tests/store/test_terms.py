"""Term codes print and order as clingo's symbols do."""

import clingo
from hypothesis import given, settings
from hypothesis import strategies as st
from pyroaring import BitMap

from gasp.store.order import Order
from gasp.store.rows import RELATIONS, compared
from gasp.store.terms import Terms
from gasp.syntax import parse_term

leaves = st.sampled_from(["0", "3", "-2", "600000000", "a", "b", "-a", '"a"', '"B\\n"', "()", "#inf", "#sup"])
texts = st.recursive(
    leaves,
    lambda inner: st.builds(
        lambda name, parts: f"{name}({','.join(parts)}{',' * (not name and len(parts) == 1)})",
        st.sampled_from(["f", "g", "-f", ""]),
        st.lists(inner, min_size=1, max_size=2),
    ),
    max_leaves=4,
)


@settings(derandomize=True, deadline=None)
@given(st.lists(texts, max_size=8))
def test_terms_sort_and_print_as_in_clingo(written):
    terms = Terms()
    ours = sorted((parse_term(text, terms) for text in written), key=terms.key)
    assert list(map(terms.text, ours)) == list(map(str, sorted(map(clingo.parse_term, written))))


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.lists(st.tuples(st.lists(texts, max_size=25), st.sampled_from(["<", "<=", ">", ">=", "!="]), texts), max_size=4)
)
def test_a_row_compares_as_its_terms_do(questions):
    terms = Terms()
    order = Order(terms)
    for written, relation, bound in questions:
        row, limit = BitMap(parse_term(text, terms) for text in written), parse_term(bound, terms)
        expected = {code for code in row if RELATIONS[relation](terms.key(code), terms.key(limit))}
        assert set(compared(row, relation, limit, order)) == expected
