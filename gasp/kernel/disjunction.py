"""Disjunctive rules: shifted into normal ones, with a check for minimality where two heads share a positive loop."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING, NamedTuple

from gasp.kernel.protocol import EXHAUSTED, FALSE, MODEL, TRUE
from gasp.kernel.solver import Solver

if TYPE_CHECKING:
    from gasp.kernel.program import GroundProgram

Disjunction = tuple[list[int], list[int]]  # heads and body
MOST_SHIFTED_HEADS = 8  # beyond this, naming all the other heads in each rule costs too much


class LoopRule(NamedTuple):
    """A rule for an atom of a component with a head cycle. In a model, it does not matter if it is a choice."""

    heads: list[int]
    body: list[int]
    weights: list[int] | None = None
    bound: int = 0


def by_component(heads: list[int], components: dict[int, int]) -> dict[int, list[int]]:
    """The heads, grouped. One that is on no loop is alone, under its negation."""
    groups: dict[int, list[int]] = {}
    for head in heads:
        groups.setdefault(components[head] or -head, []).append(head)
    return groups


def head_cycles(disjunctions: list[Disjunction], components: dict[int, int]) -> dict[int, list[LoopRule]]:
    """The components that hold two heads of one rule, each with all the disjunctions that have a head in it."""
    looping = [(heads, body) for heads, body in disjunctions if any(map(components.get, heads))]
    cycles: dict[int, list[LoopRule]] = {
        component: []
        for heads, _ in looping
        for component, group in by_component(heads, components).items()
        if len(group) > 1
    }
    for heads, body in looping:
        for component in by_component(heads, components).keys() & cycles.keys():
            cycles[component].append(LoopRule(heads, body))
    return cycles


def shifted(program: GroundProgram, disjunctions: list[Disjunction], components: dict[int, int]) -> list[int]:
    """Flat rules by which a head is derived when those outside its component are false.

    Heads that share a component become a choice, which admits every answer set and some models that are not minimal.
    """
    flat: list[int] = []
    for heads, body in disjunctions:
        groups = by_component(heads, components)
        several = FALSE
        if len(heads) > MOST_SHIFTED_HEADS:
            several = program.atom()
            program.add_weight_rule(several, heads, None, 2)
        if several != FALSE or len(groups) < len(heads) or len(heads) > 2:
            flat += (FALSE, *body, *[-head for head in heads], 0)
        for group in groups.values():
            if len(group) == 1 and several != FALSE:
                flat += (-group[0], *body, -several, 0)
                continue
            inside = set(group)
            others = [-head for head in heads if head not in inside]
            for head in group:
                flat += (head if len(group) == 1 else -head, *body, *others, 0)
    return flat


def require_support(program: GroundProgram, atoms: list[int], rules: list[LoopRule]) -> None:
    """A true atom is the only true head of a rule with a true body. This gives back what the choices above lose."""
    chosen = {head for rule in rules if len(rule.heads) > 1 for head in rule.heads}
    chosen -= {head for rule in rules if len(rule.heads) > MOST_SHIFTED_HEADS for head in rule.heads}
    supported = {atom: program.atom() for atom in atoms if atom in chosen}
    flat = [item for atom, witness in supported.items() for item in (FALSE, atom, -witness, 0)]
    for rule in rules:
        for head in filter(supported.__contains__, rule.heads):
            if rule.weights is None:
                flat += (supported[head], *rule.body, *[-other for other in rule.heads if other != head], 0)
            else:
                program.add_weight_rule(supported[head], rule.body, rule.weights, rule.bound)
    program.add_rules(flat)


class MinimalityCheck:
    """Rejects a model if a second solver can drop some true atoms of a component, and still satisfy the reduct."""

    def __init__(self, solver: Solver, atoms: list[int], rules: list[LoopRule]) -> None:
        self.solver = solver
        self.rules: dict[int, list[LoopRule]] = {atom: [] for atom in atoms}
        self.tester = Solver()
        self.copies: dict[int, int] = {TRUE: TRUE}  # by variable: the tester's variable that is assumed equal to it
        first = self.tester.new_variables(len(atoms))
        self.dropped = {atom: first + index for index, atom in enumerate(atoms)}
        self.kept = {atom: self._conjunction([self._copy(atom), -self.dropped[atom]]) for atom in atoms}
        for atom, dropped in self.dropped.items():
            self.tester.add_clause([-dropped, self._copy(atom)])
        self.tester.add_clause(self.dropped.values())
        for rule in rules:
            self._add_rule(rule)
        self.variables = array("i", self.copies)

    def _copy(self, literal: int) -> int:
        variable = abs(literal)
        if variable not in self.copies:
            self.copies[variable] = self.tester.new_variables(1)
        return self.copies[variable] if literal > 0 else -self.copies[variable]

    def _remaining(self, literal: int) -> int:
        """The tester's literal for this one holding in the smaller model."""
        return self.kept.get(literal) or self._copy(literal)

    def _conjunction(self, literals: list[int]) -> int:
        variable = self.tester.new_variables(1)
        self.tester.add_weight_constraint(variable, literals, None, len(literals))
        return variable

    def _add_rule(self, rule: LoopRule) -> None:
        """No head is dropped while the body remains, unless another head remains."""
        body = list(map(self._remaining, rule.body))
        if rule.weights is not None:
            holds = self.tester.new_variables(1)
            self.tester.add_weight_constraint(holds, body, rule.weights, rule.bound)
            body = [holds]
        heads = [-self.dropped[rule.heads[0]]] if len(rule.heads) == 1 else map(self._remaining, rule.heads)
        self.tester.add_clause([*heads, *[-literal for literal in body]])
        for head in rule.heads:
            if head in self.rules:
                self.rules[head].append(rule)

    def __call__(self) -> None:
        copies = list(self.copies.values())
        assumptions = [-copy for copy in copies]
        for index in self.solver.true_among(self.variables):
            assumptions[index] = copies[index]
        self.tester.poll = self.solver.poll
        self.tester.assume(assumptions)
        outcome = self.tester.search()
        if outcome == MODEL:
            self._reject({atom for atom, dropped in self.dropped.items() if self.tester.value(dropped) > 0})
        elif outcome != EXHAUSTED:
            self.solver.interrupt()

    def _reject(self, unfounded: set[int]) -> None:
        """Add the loop nogood of an unfounded set, for the atom of it that became true first."""
        clause = [-min(unfounded, key=self.solver.position)]
        for atom in unfounded:
            for rule in self.rules[atom]:
                clause += self._obstacles(rule, unfounded)
        self.solver.add_clause(clause, deletable=True)

    def _obstacles(self, rule: LoopRule, unfounded: set[int]) -> list[int]:
        """False literals that keep the rule from supporting the set from outside."""
        if rule.weights is None and not unfounded.isdisjoint(rule.body):
            return []
        value = self.solver.value
        false = [literal for literal in rule.body if value(literal) < 0]
        if rule.weights is not None:
            return false
        false += [-head for head in rule.heads if head not in unfounded and value(head) > 0]
        return [min(false, key=self.solver.position)]
