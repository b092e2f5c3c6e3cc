"""Computes the fixpoints that fit their budgets, and chooses a treatment for every rule."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from gasp.fixpoint.alternating import alternating_fixpoint, is_determined
from gasp.fixpoint.dependencies import Component, components, head_of, positive_cycles
from gasp.ground.bodies import all_literals, complex_literals, conditions, has_call, literals, simple_goals, terms_in
from gasp.ground.network import determined
from gasp.ground.query import ROWS, Query
from gasp.ground.terms import variables
from gasp.search.elements import Context
from gasp.search.instantiation import instance_goals
from gasp.search.rewriting import negation_as_count, pairs_as_count, unfolded
from gasp.search.sizes import Budgets, estimate, exceeds, lists_too_much
from gasp.store.relation import Overrun, Relation
from gasp.store.terms import Predicate
from gasp.syntax.core import (
    CHOICE,
    CONSTRAINT,
    DISJUNCTION,
    EXTERNAL,
    NOT,
    POSITIVE,
    Conditional,
    Literal,
    Rule,
    Variable,
)

_MOST_UNFOLDINGS = 64  # constraints that one constraint may turn into


class Policy:
    """What the division may do."""

    def __init__(self, mode: str, budgets: Budgets, closed: Collection[Predicate]) -> None:
        self.mode = mode  # auto, lazy or eager
        self.budgets = budgets
        self.closed = closed  # predicates whose possible atoms someone needs
        self.is_final = True  # no later step adds rules, so that predicates may be open, sparse or pruned
        self.prefers_driven = False  # for stratified rules under a constraint, since checking them failed


class Division:
    """The rules of one step, by treatment."""

    def __init__(self, context: Context, rules: list[Rule], policy: Policy) -> None:
        self.context = context
        self.interpretation = context.atoms.interpretation
        self.policy = policy
        self.budgets = policy.budgets
        self.rules = rules
        self.components = components(rules)
        self.component_of = {name: component for component in self.components for name in component.predicates}
        self.constraints = [rule for rule in rules if rule.kind == CONSTRAINT]
        self.cycles = positive_cycles(rules) if any(part.is_recursive for part in self.components) else {}
        self.open_: set[Predicate] = set()
        self.driven_predicates: set[Predicate] = set()
        self.deferred: list[Component] = []
        self.instantiated: list[Rule] = []
        self.watched: list[tuple[Rule, float]] = []  # with their sizes
        self.driven: list[Rule] = []
        self.checked: list[Rule] = []
        self.pruned: list[Rule] = []
        self._unary: dict[Predicate, list[Rule]] = {}

    def divide(self) -> None:
        pending = []
        for component in self.components:
            if is_determined(component, self.interpretation) and self.open_.isdisjoint(component.inputs):
                alternating_fixpoint(component, self.context.grounder, self.interpretation)
            else:
                pending.append(component)
                self.open_ |= component.predicates
        opened = self._close_what_fits(pending)
        if opened:
            self._unfold()
            self._treat_open(opened)
        for rule in self.rules:
            if rule.kind == DISJUNCTION or (
                rule.head and rule.kind != EXTERNAL and rule.head.predicate not in self.open_
            ):
                self.instantiated.append(rule)
        pruned = set(map(id, self.pruned))
        for constraint in self.constraints:
            if id(constraint) not in pruned:
                self._treat_constraint(constraint)

    def below(self, predicates: Iterable[Predicate]) -> set[Predicate]:
        """The predicates, and all that they depend on."""
        found: set[Predicate] = set()
        stack = list(predicates)
        while stack:
            predicate = stack.pop()
            if predicate not in found:
                component = self.component_of.get(predicate)
                found |= component.predicates if component else {predicate}
                stack += component.inputs if component else ()
        return found

    def is_free_choice(self, predicate: Predicate) -> bool:
        """Whether each possible atom may be true or false, whatever the others are."""
        component = self.component_of.get(predicate)
        return (
            component is not None
            and not component.is_recursive
            and all(rule.kind == CHOICE for rule in component.rules)
            and self.open_.isdisjoint(component.inputs)
            and all(map(self.interpretation.is_decided, component.inputs))
            and not self.interpretation.true(predicate).size
            and predicate not in self.context.atoms.numberings
            and predicate not in self._disjunctive
        )

    def is_huge(self, predicate: Predicate) -> bool:
        return self.interpretation.possible(predicate).size > self.budgets.huge and self.is_free_choice(predicate)

    # Closed and open predicates

    def _close_what_fits(self, pending: list[Component]) -> list[Component]:
        """Compute U where it fits the budget, and return the other components."""
        alternatives = [part.literal for rule in self.rules for part in rule.alternatives]
        self._disjunctive = {literal.predicate for literal in alternatives if isinstance(literal, Literal)}
        is_eager = self.policy.mode == "eager" or not self.policy.is_final
        self.must_close = set(self.open_) if is_eager else self.below(self._needed_closed(pending))
        self._limits = {} if is_eager else self._base_limits(pending)
        for constraint in () if is_eager else self.constraints:
            undecided = {part.predicate for part in literals(constraint.body) if part.predicate in self.open_}
            if len(undecided) == 1:
                self._unary.setdefault(undecided.pop(), []).append(constraint)
        counted = self.below(self._unbound_predicates(self.rules)) if self.policy.mode == "lazy" else None
        opened = []
        for component in pending:
            has_open_inputs = not self.open_.isdisjoint(component.inputs)
            if not self.must_close.isdisjoint(component.predicates) or (
                not has_open_inputs and is_determined(component, self.interpretation)
            ):
                self._close(component)
            elif (
                has_open_inputs
                or (counted is not None and counted.isdisjoint(component.predicates))
                or not self._try_to_close(component)
            ):
                opened.append(component)
                for predicate in component.predicates:
                    self.interpretation.undecided[predicate] = Relation(predicate[1], self._column(predicate))
        return opened

    def _column(self, predicate: Predicate) -> int:
        return int(self.interpretation.true(predicate).column)

    def _needed_closed(self, pending: list[Component]) -> set[Predicate]:
        """The predicates of constructs that are always instantiated."""
        needed = {*self.policy.closed, *self._disjunctive}
        for rule in (*self.constraints, *[rule for component in pending for rule in component.rules]):
            complexes = complex_literals(rule.body)
            if has_call(rule):
                needed.update(literal.predicate for literal in literals(rule.body))
                needed.update([rule.head.predicate] if rule.head else [])
            if rule.head is None:
                continue
            cycle = self.cycles.get(rule.head.predicate, -1)
            if rule.kind == EXTERNAL or any(self.cycles.get(part.predicate) == cycle for part in literals(complexes)):
                needed.add(rule.head.predicate)
        needed.update(predicate for predicate in self.open_ if not self.interpretation.is_decided(predicate))
        return needed

    def _base_limits(self, pending: list[Component]) -> dict[Predicate, tuple[float, bool]]:
        """How large each component may be, which depends on what it could do instead, and whether search needs it."""
        read: set[Predicate] = set()  # by something that cannot be deferred
        fixed: set[Predicate] = set()  # by something that it cannot be unfolded into
        guessed: set[Predicate] = set()  # by a guess
        for constraint in self.constraints:
            read.update(literal.predicate for literal in literals(constraint.body))
            fixed.update(_not_plainly_read(constraint))
        limits = {}
        for component in reversed(pending):
            predicates = component.predicates
            if not component.is_definite or not guessed.isdisjoint(predicates):
                limit = self.budgets.driven
                guessed |= component.inputs
            elif read.isdisjoint(predicates):
                limits.update(dict.fromkeys(predicates, (self.budgets.deferred, False)))
                continue
            elif _is_unfoldable(component) and fixed.isdisjoint(predicates):
                limit = self.budgets.watched
                fixed.update(predicate for rule in component.rules for predicate in _not_plainly_read(rule))
            else:
                limit = self.budgets.checked
                fixed |= component.inputs
            read |= component.inputs
            limits.update(dict.fromkeys(predicates, (limit, True)))
        return limits

    def _allowance(self, predicates: Iterable[Predicate]) -> float:
        sizes = [self.interpretation.possible(name).size for name in predicates if not self.is_huge(name)]
        return float(self.budgets.per_atom * sum(sizes))

    def _try_to_close(self, component: Component) -> bool:
        first = min(component.predicates)
        if self.is_free_choice(first):
            self._close(component)
            return True
        limit, is_needed = self._limits[first]
        limit += self._allowance(component.inputs) if is_needed else 0
        self.context.reading.limit = limit
        try:
            alternating_fixpoint(component, self.context.grounder, self.interpretation, limit)
            limit += self._allowance(component.predicates) if is_needed else 0
            undecided = [rule for rule in component.rules if self.context.undecided(literals(rule.body))]
            if not all(map(self.interpretation.is_decided, component.predicates)) and any(
                exceeds(self.context, rule, limit) for rule in undecided
            ):
                return False
        except Overrun:
            return False
        finally:
            self.context.reading.limit = float("inf")
        self.open_ -= component.predicates
        return True

    def _close(self, component: Component) -> None:
        alternating_fixpoint(component, self.context.grounder, self.interpretation)
        self.open_ -= component.predicates
        for predicate in component.predicates:
            if self.interpretation.possible(predicate).size > self.budgets.pruned and self.is_free_choice(predicate):
                self._prune(predicate)

    def _prune(self, predicate: Predicate) -> None:
        """Take out of U the atoms that a constraint forbids on their own."""
        for constraint in self._unary.pop(predicate, ()):
            undecided = self.context.undecided(literals(constraint.body))
            if len(undecided) == 1 and undecided[0].sign == POSITIVE and undecided[0] in constraint.body:
                goals, _ = instance_goals(self.context, constraint)
                forbidden = Relation(predicate[1], self._column(predicate))
                query = Query(tuple(goals), undecided[0].arguments, ROWS, constraint.position, (), forbidden.column)
                self.context.grounder.monitor.position = constraint.position
                self.context.grounder.run(query, forbidden)
                self.interpretation.undecided[predicate] = self.interpretation.possible(predicate).without(forbidden)
                self.pruned.append(constraint)

    # Open predicates

    def _unfold(self) -> None:
        """Put the bodies of open helper predicates into the constraints that read them."""
        done = []
        for source in self.constraints:
            stack, found, made = [source], [], 0
            while stack and made <= _MOST_UNFOLDINGS:
                constraint = stack.pop()
                replacements = self._unfolded_once(constraint, str(made))
                stack += replacements or ()
                found += [constraint] if replacements is None else []
                made += len(replacements or ())
            done += [source] if stack else found
        self.constraints = done

    def _unfolded_once(self, constraint: Rule, tag: str) -> list[Rule] | None:
        for literal in constraint.body:
            if not isinstance(literal, Literal) or literal.predicate not in self.open_:
                continue
            component = self.component_of[literal.predicate]
            if not _is_unfoldable(component) or self.interpretation.true(literal.predicate).size:
                continue
            if literal.sign == POSITIVE:
                return [unfolded(constraint, literal, rule, tag) for rule in component.rules]
            inner = self.context.undecided(component.rules[0].body)
            if literal.sign == NOT and len(component.rules) == len(inner) == 1 and self.is_huge(inner[0].predicate):
                counting = negation_as_count(constraint, literal, component.rules[0], inner[0], tag)
                if counting:
                    return [counting]
        return None

    def _treat_open(self, opened: list[Component]) -> None:
        """Defer what can be deferred, and close what can be neither that nor rule-driven."""
        while True:
            driven = self._driven_components(opened)
            stuck = self.below(self._unbound_predicates(rule for component in driven for rule in component.rules))
            if stuck.isdisjoint(self.open_):
                break
            self.must_close |= stuck
            for component in opened:
                if not stuck.isdisjoint(component.predicates):
                    for predicate in component.predicates:
                        del self.interpretation.undecided[predicate]
                    alternating_fixpoint(component, self.context.grounder, self.interpretation)
                    self.open_ -= component.predicates
            opened = [component for component in opened if stuck.isdisjoint(component.predicates)]
        self.driven_predicates = {predicate for component in driven for predicate in component.predicates}
        self.driven = [rule for component in driven for rule in component.rules]
        self.deferred = [part for part in opened if self.driven_predicates.isdisjoint(part.predicates)]

    def _driven_components(self, opened: list[Component]) -> list[Component]:
        constrained = self.below(literal.predicate for rule in self.constraints for literal in literals(rule.body))
        prefers_driven = self.policy.prefers_driven or self.policy.mode == "lazy"
        seeds: set[Predicate] = set()
        for component in opened:
            if not component.is_definite:
                seeds |= component.predicates
            elif not constrained.isdisjoint(component.predicates) and (prefers_driven or _may_be_infinite(component)):
                under = self.below(component.predicates) & self.open_
                rules = [rule for other in opened if not under.isdisjoint(other.predicates) for rule in other.rules]
                if not self._unbound_predicates(rules):
                    seeds |= component.predicates
        seeds = self.below(seeds)
        return [component for component in opened if not seeds.isdisjoint(component.predicates)]

    def _unbound_predicates(self, rules: Iterable[Rule]) -> set[Predicate]:
        """The open predicates that an aggregate would need all the possible atoms of, to find its elements."""
        found: set[Predicate] = set()
        context = self.context._replace(open_=self.open_)
        for rule in rules:
            for literal in complex_literals(rule.body):
                for condition in conditions(literal):
                    wanted = {part.predicate for part in literals(condition)} & self.open_
                    binding = condition[:-1] if isinstance(literal, Conditional) else condition
                    goals = simple_goals(context.grounder, binding, context.read, rule.position) if wanted else []
                    if wanted and not determined(goals, literal.shared)[1].issuperset(variables(terms_in(condition))):
                        found |= wanted
        return found

    # Constraints

    def _treat_constraint(self, constraint: Rule) -> None:
        read = {literal.predicate for literal in all_literals(constraint)} & self.open_
        if read:
            is_driven = read <= self.driven_predicates and not self._unbound_predicates((constraint,))
            (self.driven if is_driven else self.checked).append(constraint)
            return
        undecided = self.context.undecided(constraint.body)
        positive = [literal for literal in undecided if literal.sign == POSITIVE]
        may_wait = self.policy.mode != "eager" and not has_call(constraint)
        if may_wait and self.policy.is_final and lists_too_much(self.context, constraint, self.budgets.checked):
            self.driven.append(constraint)
            return
        if not may_wait or not positive:
            self.instantiated.append(constraint)
            return
        read = {literal.predicate for literal in undecided}
        allowance = 0 if self.policy.mode == "lazy" else self._allowance(read)
        is_plain = len(positive) == len(undecided) > 1 and not complex_literals(constraint.body)
        if is_plain and self.policy.mode == "lazy":
            self.watched.append((constraint, float("inf")))
        elif is_plain:
            self._treat_plain(constraint, positive, allowance)
        elif self.policy.is_final and (
            self.policy.mode == "lazy" or exceeds(self.context, constraint, self.budgets.checked + allowance)
        ):
            self.driven.append(constraint)
        else:
            self.instantiated.append(constraint)

    def _treat_plain(self, constraint: Rule, positive: list[Literal], allowance: float) -> None:
        size = estimate(self.context, constraint, min(self.budgets.pairs, self.budgets.watched))
        counting = pairs_as_count(constraint, positive) if size > self.budgets.pairs else None
        if counting and (not self.is_huge(positive[0].predicate) or self._differ_in_row(*positive)):
            self.instantiated.append(counting)
        elif size > self.budgets.watched + allowance:
            self.watched.append((constraint, size))
        else:
            self.instantiated.append(constraint)

    def _differ_in_row(self, first: Literal, second: Literal) -> bool:
        leading = self.interpretation.true(first.predicate).leading
        return all(first.arguments[column] == second.arguments[column] for column in leading)


def _is_unfoldable(component: Component) -> bool:
    return (
        component.is_definite
        and not component.is_recursive
        and not any(complex_literals(rule.body) for rule in component.rules)
    )


def _not_plainly_read(rule: Rule) -> set[Predicate]:
    others = [part for part in rule.body if not (isinstance(part, Literal) and part.sign == POSITIVE)]
    return {literal.predicate for literal in literals(others)}


def _may_be_infinite(component: Component) -> bool:
    """Whether a recursive rule can put a term in its head that no atom of its body has."""
    for rule in component.rules if component.is_recursive else ():
        atoms = [part for part in rule.body if isinstance(part, Literal) and part.sign == POSITIVE]
        known = {term for atom in atoms for term in atom.arguments if type(term) is Variable}
        if any(atom.predicate in component.predicates for atom in atoms) and not all(
            type(term) is int or term in known for term in head_of(rule).arguments
        ):
            return True
    return False
