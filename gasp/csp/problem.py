"""A network on integer codes: the form on which every algorithm works."""

from __future__ import annotations

from collections.abc import Iterable

from gasp.csp.constraint import Constraint, Domains
from gasp.csp.effort import Effort

Arc = tuple[Constraint, int]  # a constraint, and the place of one of its variables


class Problem:
    """`domains` are the declared ones. Algorithms narrow a list of their own, and count their work in `effort`."""

    def __init__(self, domains: Domains, constraints: Iterable[Constraint], effort: Effort) -> None:
        self.domains = domains
        self.constraints = list(constraints)
        self.effort = effort
        self.arcs: list[list[Arc]] = [[] for _ in domains]  # of each variable
        for constraint in self.constraints:
            for place, variable in enumerate(constraint.scope):
                self.arcs[variable].append((constraint, place))

    def scopes(self) -> list[tuple[int, ...]]:
        return [constraint.scope for constraint in self.constraints]
