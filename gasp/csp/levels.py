"""Enforces a consistency by its name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gasp.csp import singleton
from gasp.csp.arcs import (
    ArcConsistency,
    BoundsConsistency,
    DirectionalArcConsistency,
    ThresholdConsistency,
    node_consistency,
)
from gasp.csp.constraint import Domains
from gasp.csp.directional import directional_consistency
from gasp.csp.effort import OverBudget
from gasp.csp.problem import Problem
from gasp.csp.tables import Table

DIRECTIONAL = ("dac", "dic", "adaptive")
_SINGLETON = {
    "sac": singleton.sac,
    "sac-1": singleton.sac_1,
    "1-ac": singleton.one_ac,
    "spac": singleton.spac,
    "strong-pc": singleton.strong_pc,
}


class Level(NamedTuple):
    """A consistency with its parameters."""

    name: str
    ordering: Sequence[int] | None = None  # of the directional levels; None is the order of the variables' numbers
    i: int = 3  # of dic
    threshold: int | None = None  # None is automatic


class Consistency:
    """A level at work on one problem. Each method narrows the domains, and returns False on a wipe-out."""

    def __init__(self, problem: Problem, level: Level) -> None:
        self.problem = problem
        self.level = level
        self.ordering = range(len(problem.domains)) if level.ordering is None else level.ordering
        self.recorded: list[Table] = []  # the implied constraints that dic and adaptive found
        self._arcs: ArcConsistency | None = None
        if level.name == "ac":
            self._arcs = ArcConsistency(problem)
        elif level.name == "bounds":
            self._arcs = BoundsConsistency(problem)
        elif level.name == "threshold":
            self._arcs = ThresholdConsistency(problem, level.threshold)
        elif level.name == "dac":
            self._arcs = DirectionalArcConsistency(problem, self.ordering)

    def establish(self, domains: Domains) -> bool:
        """Enforce the level, or as much of it as the effort's limit allows, and count the values removed."""
        before = sum(map(len, domains))
        try:
            consistent = all(domains) and self._enforce(domains)
        except OverBudget:
            consistent = all(domains)
        self.problem.effort.removed += before - (sum(map(len, domains)) if consistent else 0)
        return consistent

    def maintain(self, domains: Domains, variable: int) -> bool:
        """Enforce the level again after one variable was narrowed."""
        return self._arcs.restore(domains, [variable]) if self._arcs else self._enforce(domains)

    def _enforce(self, domains: Domains) -> bool:
        name = self.level.name
        if self._arcs:
            return self._arcs.enforce(domains)
        if name == "fc":
            return node_consistency(self.problem, domains)
        if name in _SINGLETON:
            return _SINGLETON[name](self.problem, domains)
        recorded = directional_consistency(
            self.problem, domains, self.ordering, self.level.i if name == "dic" else None
        )
        self.recorded = recorded or []
        return recorded is not None


def pruned(problem: Problem, level: Level) -> Domains | None:
    """The domains at this level, or None on a wipe-out."""
    domains = problem.domains.copy()
    return domains if Consistency(problem, level).establish(domains) else None
