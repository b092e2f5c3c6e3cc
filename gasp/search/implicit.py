"""The rules and conditions that clingo's semantics adds to what a program says."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from gasp.ground.bodies import NEVER, UNDEFINED, terms_in
from gasp.ground.terms import is_pattern
from gasp.store.terms import Predicate
from gasp.syntax.core import (
    CONSTRAINT,
    POSITIVE,
    Comparison,
    Compound,
    Conditional,
    Literal,
    Rule,
    Variable,
)


def with_undefined_heads(rule: Rule) -> Rule:
    """As in clingo, `l : c` fails where l is undefined for an instance of c: in a body, and as an alternative."""
    added = []
    for part in (*rule.body, *rule.alternatives):
        if isinstance(part, Conditional) and part.condition:
            operations = tuple(term for term in terms_in(part[:1]) if not is_pattern(term))
            if operations:
                test = Comparison(UNDEFINED, operations[0] if len(operations) == 1 else Compound("", operations), 0)
                added.append(Conditional(NEVER, (*part.condition, test), part.shared))
    return rule._replace(body=(*rule.body, *added)) if added else rule


def consistency_constraints(predicates: Iterable[Predicate], position: Any) -> list[Rule]:
    """`:- p(X), -p(X).` for each of the classically negated predicates."""
    rules = []
    for name, arity in predicates:
        arguments = tuple(Variable(f"X{place}") for place in range(arity))
        body = tuple(Literal(POSITIVE, (side, arity), arguments) for side in (name[1:], name))
        rules.append(Rule(CONSTRAINT, None, body, position))
    return rules
