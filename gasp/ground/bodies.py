"""From the body of a core rule to the goals of a query."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, Protocol

from gasp.errors import Position
from gasp.ground.local import LocalGrounder
from gasp.ground.network import determined
from gasp.ground.query import FIRST, Goal, Guard, Query, Values
from gasp.ground.terms import occurrences, variables
from gasp.syntax.core import (
    NOT,
    OPPOSITE,
    POSITIVE,
    Aggregate,
    BodyLiteral,
    Call,
    Comparison,
    Conditional,
    Element,
    Literal,
    Rule,
    Simple,
    Term,
    Variable,
)

NEVER = Comparison("!=", 0, 0)
UNDEFINED = "undefined"  # as the relation of a comparison: its left side has no value

Complex = Aggregate | Conditional
Reader = Callable[[Literal], Goal | None]  # None for a literal that asks nothing


class Evaluator(Protocol):
    """Decides an aggregate or a conditional literal. Both methods take the codes of the shared variables first."""

    def holds(self, *codes: int) -> Any:
        """Whether it holds, with the guards' bounds as the remaining codes."""

    def values(self, *codes: int) -> tuple[int, ...]:
        """The values that the aggregate can take."""


def parameters(literal: Complex) -> tuple[Term, ...]:
    """The terms that an instance of an aggregate or a conditional literal depends on."""
    if isinstance(literal, Conditional):
        return literal.shared
    return (*literal.shared, *[bound for _, bound in literal.guards])


def conditions(literal: Complex) -> list[tuple[Simple, ...]]:
    if isinstance(literal, Conditional):
        return [(*literal.condition, literal.literal)]
    return [element.condition for element in literal.elements]


def literals(body: Iterable[BodyLiteral]) -> Iterator[Literal]:
    """Every atom literal of a body, at any depth."""
    for literal in body:
        if isinstance(literal, Literal):
            yield literal
        elif isinstance(literal, (Aggregate, Conditional)):
            for condition in conditions(literal):
                yield from literals(condition)


def all_literals(rule: Rule) -> Iterator[Literal]:
    """The literals that a rule reads: those of its body, and of the conditions in its head."""
    yield from literals(rule.body)
    for alternative in rule.alternatives:
        yield from literals(alternative.condition)


def complex_literals(body: Iterable[BodyLiteral]) -> list[Complex]:
    return [literal for literal in body if isinstance(literal, (Aggregate, Conditional))]


def has_call(rule: Rule) -> bool:
    nested = [part for one in complex_literals(rule.body) for condition in conditions(one) for part in condition]
    return any(type(part) is Call for part in (*rule.body, *nested))


def terms_in(body: Iterable[BodyLiteral]) -> list[Term]:
    """The terms of a body that hold its global variables."""
    found: list[Term] = []
    for literal in body:
        if isinstance(literal, Literal):
            found += literal.arguments
        elif isinstance(literal, Comparison):
            found += literal[1:]
        elif isinstance(literal, (Aggregate, Conditional)):
            found += parameters(literal)
        else:
            found += (literal.variable, *literal.arguments) if isinstance(literal, Call) else literal
    return found


def is_ground(rule: Rule) -> bool:
    """Whether a rule has nothing but ground atoms."""
    for literal in (*rule.body, rule.head) if rule.head else rule.body:
        if type(literal) is not Literal:
            return False
        for argument in literal.arguments:
            if type(argument) is not int:
                return False
    return not rule.alternatives


def complement(literal: Literal | Comparison) -> Literal | Comparison:
    """The literal that is true in exactly those two-valued interpretations where this one is false."""
    if isinstance(literal, Comparison):
        return literal._replace(relation=OPPOSITE[literal.relation])
    return literal._replace(sign=POSITIVE if literal.sign == NOT else NOT)


def as_aggregate(literal: Complex) -> Aggregate:
    """In a two-valued interpretation, a conditional literal says that it has no counter-example."""
    if isinstance(literal, Aggregate):
        return literal
    element = Element((), (*literal.condition, complement(literal.literal)))
    return Aggregate(POSITIVE, "count", (element,), (("<=", 0),), literal.shared)


def simple_goals(
    grounder: LocalGrounder, body: Iterable[BodyLiteral], read: Reader, position: Position | None
) -> list[Goal]:
    """The goals of everything but aggregates and conditional literals."""
    goals: list[Goal] = []
    for literal in body:
        if isinstance(literal, Literal):
            goal = read(literal)
            if goal is not None:
                goals.append(goal)
        elif isinstance(literal, Call):
            goals.append(Values(literal.variable, partial(grounder.call, literal.name, position), literal.arguments))
        elif isinstance(literal, Comparison) and literal.relation == UNDEFINED:
            goals.append(_undefined(grounder, literal.left, position))
        elif not isinstance(literal, (Aggregate, Conditional)):
            goals.append(literal)
    return goals


def _undefined(grounder: LocalGrounder, term: Term, position: Position | None) -> Guard:
    given = variables((term,))
    plan = grounder.plan(Query((), (term,), FIRST, position, given))
    return Guard(lambda *codes: plan.run(None, *codes) is None, given)


def assigning(goals: list[Goal], body: Sequence[BodyLiteral]) -> list[tuple[Aggregate, Term]]:
    """The aggregates that must bind the variables which the goals leave unbound, in order, with their bounds."""
    candidates = [
        (literal, bound)
        for literal in body
        if isinstance(literal, Aggregate) and literal.sign == POSITIVE
        for relation, bound in literal.guards
        if relation == "=" and occurrences((bound,))
    ]
    found: list[tuple[Aggregate, Term]] = []
    while candidates:
        known = determined(goals, [bound for _, bound in found])[1]
        candidates = [(literal, bound) for literal, bound in candidates if not known.issuperset(variables((bound,)))]
        ready = [candidate for candidate in candidates if known.issuperset(candidate[0].shared)]
        if not ready:
            break
        candidates.remove(ready[0])
        found.append(ready[0])
    return found


def assignments(
    goals: list[Goal], body: Sequence[BodyLiteral], evaluator: Callable[[Complex], Evaluator]
) -> list[Goal]:
    """Two goals for each of those aggregates: one offers its values, and one matches them with the bound."""
    added: list[Goal] = []
    for place, (literal, bound) in enumerate(assigning(goals, body)):
        value = Variable(f" value {place}")
        added += [Values(value, evaluator(literal).values, literal.shared), Comparison("=", value, bound)]
    return added


def body_goals(
    grounder: LocalGrounder, rule: Rule, read: Reader, evaluator: Callable[[Complex], Evaluator]
) -> list[Goal]:
    goals = simple_goals(grounder, rule.body, read, rule.position)
    complexes = complex_literals(rule.body)
    if complexes:
        goals += assignments(goals, rule.body, evaluator)
        goals += [Guard(evaluator(literal).holds, parameters(literal)) for literal in complexes]
    return goals
