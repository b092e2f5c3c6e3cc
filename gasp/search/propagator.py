"""The one object that the kernel calls: it runs the lazy treatments, and accepts or rejects each candidate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any

from gasp.errors import Position
from gasp.fixpoint.dependencies import Component
from gasp.ground.bodies import literals
from gasp.search.candidate import Assignment, Candidate
from gasp.search.current import Current
from gasp.search.driven import RuleDriven
from gasp.search.elements import Context
from gasp.search.justification import Justifier, Unjustified
from gasp.search.sparse import SparseFunction
from gasp.search.watched import Watcher
from gasp.store.terms import Predicate
from gasp.syntax.core import Rule

_REVIEW = 64  # calls between two looks for hot constraints
_REJECTIONS = 300  # of candidates, or else
_CONFLICTS = 3000  # after which a less lazy grounding is tried
_LESSONS = 20  # violations of one constraint that a candidate is learnt from
_FEW_ATOMS = 20_000  # in a larger candidate, the first violation is enough


class Propagator:
    def __init__(self, context: Context, solver: Any, affordable: float) -> None:
        self.context = context
        self.atoms = context.atoms
        self.solver = solver
        self.affordable = affordable
        self.current = Current(self.atoms)
        self.watchers: list[Watcher] = []
        self.functions: list[SparseFunction] = []
        self.driven: RuleDriven | None = None
        self.checked: list[Rule] = []
        self.assumed: dict[int, tuple[Predicate, tuple[int, ...]]] = {}  # variables for deferred atoms
        self.instances: Counter[Position] = Counter()
        self.rejected = 0  # candidates
        self.evaluated = 0  # atoms of deferred strata in the last candidate that was checked
        self.accepted: Assignment | None = None  # the last candidate, if it was loaded and passed
        self.review: Callable[[], None] = lambda: None  # may raise, to give up this grounding
        self._by_tag: list[Any] = [None]
        self._calls = 0
        self._observed: dict[Predicate, int] = {}  # how many of each predicate's variables

    def watch(self, rule: Rule, size: float) -> Watcher:
        watcher = Watcher(rule, size, self.context, self.current, self.solver, len(self._by_tag))
        self.watchers.append(watcher)
        self._by_tag += [watcher] * watcher.tags
        for function in self.functions:
            if any(literal.predicate == function.predicate for literal in watcher.literals):
                function.excluders.append(watcher.exclude)
        return watcher

    def open(self, components: dict[Predicate, Component], candidate: Candidate) -> None:
        """Get ready to justify the atoms of open predicates."""
        context = self.driven.context if self.driven else self.context
        self.candidate = candidate
        self.components = components
        self.unsupported = Justifier(context, self.solver, components, self.driven, self.current.relation)
        self.violated = Justifier(context, self.solver, components, self.driven, candidate.true, candidate.reading)
        self.unsupported.rests = self.violated.rests = {one.predicate: one.rests for one in self.functions}
        for predicate in context.open_:
            self.current.relation(predicate)

    def observe(self) -> None:
        """Hear of the atoms of the closed predicates that lazy rules read, from the root up."""
        for function in self.functions:
            function.is_observed = function.predicate in self.current.relations
        open_ = self.driven.context.open_ if self.driven else ()
        for predicate, relation in self.current.relations.items():
            if predicate not in open_:
                relation.update(self.atoms.interpretation.true(predicate))
                self._observe(predicate, self._observed.get(predicate, 0), True)

    def _observe(self, predicate: Predicate, start: int, flag: bool) -> None:
        variables = self.atoms.numbering(predicate).variables(start)
        self._observed[predicate] = start + len(variables) if flag else 0
        if variables and variables[-1] - variables[0] == len(variables) - 1:
            self.solver.observe(variables[0], len(variables), flag)
        else:
            for variable in variables:
                self.solver.observe(variable, 1, flag)

    def propagate(self, variables: list[int]) -> None:
        current, driven, atom = self.current, self.driven, self.atoms.directory.atom
        for variable in variables:
            current.stamp = self.solver.position(variable)  # the kernel may take us back to any position
            found = atom(variable)
            if found is None or (driven and found[0].predicate in driven.context.open_):
                self._hear(variable)
            elif not current.add(variable):
                return
            if driven and driven.derived:
                driven.close()
        self._calls += 1
        if self._calls % _REVIEW == 0:
            self._retire_hot_watchers()

    def _hear(self, variable: int) -> None:
        if self.driven:
            self.driven.hear(variable)
        for function in self.functions:
            if variable in function.by_rest:
                function.wanting.append(variable)

    def _retire_hot_watchers(self) -> None:
        for watcher in self.watchers:
            if watcher.is_hot(self.affordable):
                self.instances[watcher.rule.position] += watcher.retire()
                for predicate in dict.fromkeys(literal.predicate for literal in watcher.literals):
                    if not self.current.listeners[predicate] and not self.driven:
                        self._observe(predicate, 0, False)

    def is_struggling(self, patience: float) -> bool:
        return self.rejected > _REJECTIONS * patience or self.solver.conflicts > _CONFLICTS * patience

    @property
    def has_small_candidates(self) -> bool:
        """Whether the deferred strata are small enough to be derived an atom at a time."""
        return self.evaluated < _FEW_ATOMS

    def instance_counts(self) -> Counter[Position]:
        counts = Counter(dict(self.instances))
        counts.update(dict(self.driven.instances) if self.driven else {})
        for watcher in list(self.watchers):
            counts[watcher.rule.position] += watcher.explanations
        return counts

    def undo(self, trail_size: int) -> None:
        self.current.undo(trail_size)
        if self.driven:
            self.driven.derived.clear()

    def explain(self, literal: int, cause: int, tag: int) -> list[int]:
        reasons: list[int] = self._by_tag[tag].explain(literal, cause, tag)
        return reasons

    def restart(self) -> None:
        self.review()
        self._retire_hot_watchers()

    def check(self) -> None:
        """Extend a total assignment, or reject it, until it is an answer set."""
        self.accepted = None
        self.review()
        self.current.stamp = self.solver.trail_size - 1
        count = self.solver.variable_count
        for function in self.functions:
            function.expand()
            if count != self.solver.variable_count:
                return
        if self.driven:
            self.driven.finish()
            if count != self.solver.variable_count:
                return
            variable = self.driven.underived()
            if variable is not None:
                self._learn([variable], self.unsupported, self.unsupported.missing, *self.atoms.atom(variable))
                return
        if self.checked or self.assumed:
            self._check_deferred()

    def _check_deferred(self) -> None:
        assignment, justifier, rejected = Assignment(self.atoms, self.solver), self.violated, self.rejected
        open_rules = [rule for name in self.unsupported.context.open_ for rule in self.components[name].rules]
        read = [literal.predicate for rule in (*self.checked, *open_rules) for literal in literals(rule.body)]
        self.candidate.load(
            assignment, [*read, *self.unsupported.context.open_, *[one for one, _ in self.assumed.values()]]
        )
        self.evaluated = sum(self.candidate.true(predicate).size for predicate in self.candidate.place)
        for rule in self.checked:
            violations = justifier.witnesses(rule, ()).find((), self.evaluated < _FEW_ATOMS)
            for _, parts in islice(violations, _LESSONS):
                self.instances[rule.position] += 1
                self._learn([], justifier, justifier.support, rule, parts)
        for variable, (predicate, atom) in self.assumed.items():
            is_true = atom in self.candidate.true(predicate)
            if is_true != (self.solver.value(variable) > 0):
                task = justifier.present if is_true else justifier.missing
                self._learn([-variable if is_true else variable], justifier, task, predicate, atom)
        self.accepted = assignment if rejected == self.rejected else None
        self.rejected = min(self.rejected, rejected + 1)

    def _learn(self, true: list[int], justifier: Justifier, task: Any, *arguments: Any) -> None:
        """Add the clause that these true literals and the reasons of the task do not all hold."""
        self.rejected += 1
        try:
            reasons = [*true, *justifier.reasons(task, *arguments)]
        except Unjustified:
            reasons = self.solver.decisions()
        self.solver.add_clause([-literal for literal in reasons])
