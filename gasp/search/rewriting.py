"""Rewrites that keep the answer sets, and bring the many ways to write a guess or a constraint to one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from gasp.fixpoint.dependencies import head_of, positive_cycles, single_heads
from gasp.ground.bodies import NEVER, UNDEFINED, all_literals, complex_literals, terms_in
from gasp.ground.terms import is_pattern, linear, occurrences, substituted, variables
from gasp.store.terms import Predicate
from gasp.syntax.core import (
    CHOICE,
    CONSTRAINT,
    DISJUNCTION,
    NORMAL,
    NOT,
    POSITIVE,
    POSSIBLE,
    Aggregate,
    Call,
    Comparison,
    Compound,
    Conditional,
    Element,
    Interval,
    Literal,
    Rule,
    Term,
    Variable,
)


def renamed(literal: Any, names: Mapping[Variable, Term]) -> Any:
    """A literal that is no aggregate, with variables replaced by variables."""
    if isinstance(literal, Literal):
        return literal._replace(arguments=tuple(substituted(term, names) for term in literal.arguments))
    if isinstance(literal, Comparison):
        return Comparison(literal.relation, substituted(literal.left, names), substituted(literal.right, names))
    if isinstance(literal, Interval):
        return Interval(*[substituted(term, names) for term in literal])  # type: ignore[arg-type]
    arguments = tuple(substituted(term, names) for term in literal.arguments)
    return Call(substituted(literal.variable, names), literal.name, arguments)  # type: ignore[arg-type]


def _fresh_names(rule: Rule, tag: str) -> dict[Variable, Term]:
    terms = [*terms_in(rule.body), *(rule.head.arguments if rule.head else ())]
    return {variable: Variable(f"{variable.name} {tag}") for variable in variables(terms)}


def _pair_up(left: Iterable[Term], right: Iterable[Term], pairs: dict[Variable, Variable]) -> bool:
    """Whether the terms differ in their variables alone. `pairs` gets which stands for which."""
    for one, two in zip(left, right, strict=True):
        if type(one) is Variable and type(two) is Variable:
            if pairs.setdefault(one, two) != two:
                return False
        elif type(one) is Compound and type(two) is Compound and len(one.arguments) == len(two.arguments):
            if one.name != two.name or not _pair_up(one.arguments, two.arguments, pairs):
                return False
        elif one != two or occurrences((one,)):
            return False
    return len(set(pairs.values())) == len(pairs)


def shift_disjunctions(rules: list[Rule]) -> list[Rule]:
    """`a | b :- B` is `a :- B, not b. b :- B, not a.` where no positive cycle joins the predicates of a and b."""
    if not any(rule.kind == DISJUNCTION for rule in rules):
        return rules
    cycles = positive_cycles(rules)
    result = []
    for rule in rules:
        heads: list[Any] = [alternative.literal for alternative in rule.alternatives]
        apart = len({cycles.get(head.predicate, head.predicate) for head in heads}) == len(heads)
        if 0 < len(heads) <= 4 and apart and not any(alternative.condition for alternative in rule.alternatives):
            for head in heads:
                others = [other._replace(sign=NOT) for other in heads if other is not head]
                result.append(Rule(NORMAL, head, (*rule.body, *others), rule.position))
        else:
            result.append(rule)
    return result


def loops_as_choices(rules: list[Rule], with_facts: Collection[Predicate]) -> list[Rule]:
    """`p :- B, not q. q :- B, not p.` is `{p} :- B. q :- B, not p.` where q has no other rule."""
    negating = [rule for rule in rules if rule.kind == NORMAL and any(part[0] == NOT for part in rule.body)]
    if len(negating) < 2:
        return rules
    counts = Counter(head_of(single).predicate for rule in rules for single in single_heads(rule))
    sole = {head_of(rule).predicate: rule for rule in negating if counts[head_of(rule).predicate] == 1}
    uses = Counter(literal.predicate for rule in rules for literal in all_literals(rule) if literal.sign == POSITIVE)
    choices: dict[int, Rule] = {}
    kept: set[int] = set()
    for rule in sorted(negating, key=lambda rule: -uses[head_of(rule).predicate]):
        for literal in rule.body if id(rule) not in kept else ():
            if not isinstance(literal, Literal) or literal.sign != NOT or literal.predicate in with_facts:
                continue
            other = sole.get(literal.predicate)
            if other and other is not rule and id(other) not in choices and _is_mirror(rule, literal, other):
                choices[id(rule)] = rule._replace(
                    kind=CHOICE, body=tuple(part for part in rule.body if part != literal)
                )
                kept.add(id(other))
                break
    return [choices.get(id(rule), rule) for rule in rules] if choices else rules


def _is_mirror(rule: Rule, negative: Literal, other: Rule) -> bool:
    head = head_of(rule)
    if complex_literals((*rule.body, *other.body)) or not all(map(is_pattern, head.arguments)):
        return False
    pairs: dict[Variable, Variable] = {}
    if not _pair_up(head_of(other).arguments, negative.arguments, pairs):
        return False
    if set(variables(head.arguments)) != set(pairs.values()):
        return False
    rests = [
        [v for v in variables(terms_in(one.body)) if v not in own]
        for one, own in ((other, pairs), (rule, pairs.values()))
    ]
    if len(rests[0]) != len(rests[1]):
        return False
    pairs.update(zip(*rests, strict=True))
    return {renamed(part, pairs) for part in other.body} == {*rule.body, head._replace(sign=NOT)} - {negative}


def unfolded(constraint: Rule, literal: Literal, definition: Rule, tag: str) -> Rule:
    """The constraint with a positive literal replaced by the body of one of its rules."""
    names = _fresh_names(definition, tag)
    equations, linked = [], set()
    for own, given in zip(head_of(definition).arguments, literal.arguments, strict=True):
        if type(own) is Variable and type(given) is Variable and own not in linked:
            names[own] = given
            linked.add(own)
        else:
            equations.append((own, given))
    body = [part for part in constraint.body if part != literal] + [renamed(part, names) for part in definition.body]
    body += [Comparison("=", substituted(own, names), given) for own, given in equations]
    return constraint._replace(body=tuple(dict.fromkeys(body)))


def negation_as_count(constraint: Rule, literal: Literal, definition: Rule, counted: Literal, tag: str) -> Rule | None:
    """The constraint with `not p` replaced by a count of the atoms through which p's only rule would derive it."""
    own, given = head_of(definition).arguments, literal.arguments
    if not all(type(term) is Variable for term in (*own, *given)) or len(set(own)) < len(own):
        return None
    names = _fresh_names(definition, tag) | dict(zip(variables(own), given, strict=True))
    element = Element(renamed(counted, names).arguments, tuple(renamed(part, names) for part in definition.body))
    count = Aggregate(NOT, "count", (element,), ((">=", 1),), variables(given))
    return constraint._replace(body=tuple(count if part == literal else part for part in constraint.body))


def pairs_as_count(constraint: Rule, undecided: Sequence[Literal]) -> Rule | None:
    """`:- p(X,K), p(Y,K), X != Y` as `:- 2 <= #count { X : p(X,K) }` for each K, if the constraint is like that.

    Other literals must treat both atoms alike, and an equation `f(X) = f(Y)` is one more part of K.
    """
    if len(undecided) != 2 or complex_literals(constraint.body) or constraint.kind != CONSTRAINT:
        return None
    first, second = undecided
    pairs: dict[Variable, Variable] = {}
    if first[:2] != second[:2] or first.sign != POSITIVE or not _pair_up(first.arguments, second.arguments, pairs):
        return None
    swap = {one: two for one, two in pairs.items() if one != two}
    common = set(pairs) - set(swap)
    if not swap or not set(swap).isdisjoint(swap.values()):
        return None
    mentions: Callable[[Iterable[Term], Collection[Variable]], bool]
    mentions = lambda terms, side: any(variable in side for variable in occurrences(terms))  # noqa: E731
    shared, left, right, apart, keys = [], [], [], [], []
    for part in constraint.body:
        if part in undecided:
            continue
        terms = terms_in((part,))
        sides = mentions(terms, swap), mentions(terms, swap.values())
        if not any(sides):
            shared.append(part)
        elif not set(occurrences(terms)) <= {*pairs, *pairs.values()}:
            return None
        elif not all(sides):
            (left if sides[0] else right).append(part)
        elif not isinstance(part, Comparison):
            return None
        else:
            own, twin = part[1:] if mentions(part[1:2], swap) else part[:0:-1]
            if mentions((own,), swap.values()) or substituted(own, swap) != twin or part.relation in ("<=", ">="):
                return None
            (keys if part.relation == "=" else apart).append(own)
    if len(apart) != 1 or {renamed(part, swap) for part in left} != set(right):
        return None
    key_names = [Variable(f"key {place}") for place in range(len(keys))]
    equations = [Comparison("=", name, key) for name, key in zip(key_names, keys, strict=True)]
    condition = tuple(renamed(part, swap) for part in (first, *left, *equations))
    counted = substituted(apart[0], swap)
    free = variables(renamed(first, swap).arguments)
    implied = {*variables((counted,)), *common} if is_pattern(counted) else set()
    if len(keys) == 1 and len(set(free) - implied) == 1 and _is_injective(keys[0], swap, set(free) - implied):
        implied.update(free)
    terms = tuple(free) if implied.issuperset(free) else (counted,)
    count = Aggregate(POSITIVE, "count", (Element(terms, condition),), ((">=", 2),), (*sorted(common), *key_names))
    return constraint._replace(body=(first._replace(sign=POSSIBLE), *left, *equations, *shared, count))


def _is_injective(key: Term, swap: Mapping[Variable, Variable], unknown: set[Variable]) -> bool:
    return linear(substituted(key, swap), next(iter(unknown))) is not None


def with_undefined_heads(rule: Rule) -> Rule:
    """As in clingo, `l : c` fails where l is undefined for an instance of c: in a body, and as an alternative."""
    added = []
    for part in (*rule.body, *rule.alternatives):
        if isinstance(part, Conditional) and part.condition:
            operations = tuple(term for term in terms_in(part[:1]) if not is_pattern(term))  # type: ignore[arg-type]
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
