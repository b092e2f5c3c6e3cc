# cython: language_level=3
"""Which variables a core node has, and which of them its literals bind."""

from __future__ import annotations

from collections.abc import Iterable

import cython

from gasp.syntax.core import (
    POSITIVE,
    POSSIBLE,
    Aggregate,
    BodyLiteral,
    Call,
    Comparison,
    Compound,
    Conditional,
    Interval,
    Literal,
    Operation,
    Variable,
)
from gasp.syntax.tree import Node

Variables = dict[str, Variable]  # by name, in the order of their first occurrence


def variables_of(node: Node) -> Variables:
    """The variables of a node, or of a tuple or list of nodes. Those local to an element are left out."""
    found: dict[str, Variable] = {}
    _collect(node, found)
    return found


@cython.cfunc
def _collect(node: Node, found: dict[str, Variable]) -> cython.void:
    kind = type(node)
    if kind is Variable:
        found[node.name] = node
    elif kind is Literal or kind is Compound:
        for argument in node.arguments:
            _collect(argument, found)
    elif kind is Aggregate:
        _collect(node.guards, found)
        _collect(node.shared, found)
    elif kind is Conditional:
        _collect(node.shared, found)
    elif isinstance(node, (tuple, list)):
        for child in node:
            _collect(child, found)


def matched_by(term: Node) -> list[str]:
    """The variables that get a value when the term is matched with a ground term."""
    names: list[str] = []
    _match(term, names)
    return names


@cython.cfunc
def _match(term: Node, names: list[str]) -> cython.void:
    kind = type(term)
    if kind is Variable:
        names.append(term.name)
    elif kind is Compound or kind is Literal:
        for argument in term.arguments:
            _match(argument, names)
    elif kind is Operation and term.operator in ("+", "-", "*"):
        unknown, known = (term.right, term.left) if type(term.left) is int else (term.left, term.right)
        if known is None or (type(known) is int and (known != 0 or term.operator != "*")):
            _match(unknown, names)


def bound_by(literals: Iterable[BodyLiteral], known: Iterable[str]) -> set[str]:
    """The variables that are known or that the literals bind, by clingo's rules. It takes linear time."""
    ready: list[str] = list(known)
    steps: list[tuple[Node, Node]] = []  # once the variables of the first are bound, the second can be matched
    literal: Node
    for literal in literals:
        kind = type(literal)
        if kind is Literal:
            if literal.sign == POSITIVE or literal.sign == POSSIBLE:
                _match(literal, ready)
        elif kind is Comparison:
            if literal.relation == "=":
                steps += ((literal.left, literal.right), (literal.right, literal.left))
        elif kind is Interval or kind is Call:
            steps.append((literal[1:], literal.variable))
        elif kind is Aggregate and literal.sign == POSITIVE:
            steps += [(literal.shared, bound) for relation, bound in literal.guards if relation == "="]
    return _closure(ready, steps) if steps else set(ready)


def _closure(ready: list[str], steps: list[tuple[Node, Node]]) -> set[str]:
    waiting: dict[str, list[int]] = {}
    missing: list[int] = []
    for number, (inputs, pattern) in enumerate(steps):
        needed = variables_of(inputs)
        missing.append(len(needed))
        for name in needed:
            waiting.setdefault(name, []).append(number)
        if not needed:
            _match(pattern, ready)
    for name in ready:  # it grows on the way
        for number in waiting.pop(name, ()):
            missing[number] -= 1
            if missing[number] == 0:
                _match(steps[number][1], ready)
    return set(ready)


def renamed(node: Node, names: Variables) -> Node:
    """The node with each variable that `names` has replaced, local ones too."""
    kind = type(node)
    if kind is Variable:
        return names.get(node.name, node)
    if not isinstance(node, tuple):
        return node
    children = [renamed(child, names) for child in node]
    return tuple(children) if kind is tuple else kind(*children)
