import doctest
import subprocess
import sys
from pathlib import Path

import pytest

import gasp.csp
from gasp.csp import CONSISTENCIES, Network

ROOT = Path(__file__).parents[2]


@pytest.fixture
def net():
    net = Network({"x": range(1, 6), "y": range(1, 6), "z": "abc"})
    net.add(("x", "y"), lambda x, y: x < y)
    net.add(("y", "z"), [(2, "a"), (5, "c"), (9, "b")])
    return net


def test_the_examples_in_the_documentation_run():
    assert doctest.testmod(gasp.csp, extraglobs={"Network": Network}) == (0, 5)
    manual = doctest.testfile(str(ROOT / "docs" / "constraints.md"), module_relative=False)
    assert manual.attempted and not manual.failed


def test_pruning_leaves_the_network_unchanged(net):
    assert net.pruned("sac") == {"x": {1, 2, 3, 4}, "y": {2, 5}, "z": {"a", "c"}}
    assert net.statistics.removed == 5
    assert net.pruned("fc") == {"x": {1, 2, 3, 4, 5}, "y": {1, 2, 3, 4, 5}, "z": {"a", "b", "c"}}


def test_searches_run_side_by_side_and_ignore_later_constraints(net):
    first, second = net.solutions("ff"), net.solutions("ff")
    net.add("x", [])
    assert [a == b for a, b in zip(first, second, strict=True)] == [True] * 5


@pytest.mark.parametrize("level", CONSISTENCIES)
def test_an_empty_domain_has_no_solution_and_an_empty_network_has_one(level):
    net = Network({"x": (), "y": (1, 2)})
    net.add("xy", lambda x, y: True)
    assert net.pruned(level) is None
    assert list(net.solutions(consistency=level)) == []
    assert net.constrainedness().expected == 0
    assert Network({}).pruned(level) == {}
    assert list(Network({}).solutions(consistency=level)) == [{}]


@pytest.mark.parametrize("relation", [[(1, 2, 1), (2, 1, 1)], lambda a, b, c: a == c < b])
def test_a_variable_may_be_repeated_in_a_scope(relation):
    net = Network({"x": (1, 2), "y": (1, 2)})
    net.add("xyx", relation)
    assert list(net.solutions()) == [{"x": 1, "y": 2}]


def test_values_need_no_order():
    net = Network({"x": (None, 1, "one", (1,)), "y": iter([1.5, 2**80, -(2**80)])})
    net.add("xy", lambda x, y: x is None and y < 0)
    assert net.pruned("ac") == net.pruned("bounds") == {"x": {None}, "y": {-(2**80)}}


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda net: net.add("xw", []), "unknown variable 'w'"),
        (lambda net: net.add((), []), "at least one variable"),
        (lambda net: net.add("xy", [(1, 2, 3)]), "does not have 2 values"),
        (lambda net: net.add_linear({"z": 1}, "<", 3), "values of 'z' must be integers"),
        (lambda net: net.add_linear({"x": 1}, "=<", 3), "unknown relation '=<'"),
        (lambda net: net.add_linear({"x": 0}, "<", 3), "not zero"),
        (lambda net: net.pruned("pc"), "unknown consistency 'pc'; choose from fc, bounds"),
        (lambda net: net.pruned("dac", ordering="xxy"), "each variable once"),
        (lambda net: net.pruned("dic", i=0), "at least 1"),
        (lambda net: net.pruned("threshold", threshold=-1), "not be negative"),
        (lambda net: net.solutions(order="best"), "unknown order 'best'"),
    ],
)
def test_misuse_is_named_at_once(net, misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse(net)


def test_the_names_load_without_the_engine():
    script = "import sys, gasp.csp; print(*sorted(name for name in sys.modules if name.startswith('gasp.csp.')))"
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert result.stdout.split() == ["gasp.csp.names"]
