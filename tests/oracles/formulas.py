"""Propositional formulas in the logic of here-and-there. A set of atoms is an integer with a bit for each.

`holds(here, there)` says that `here` satisfies the reduct of the formula relative to `there`, as Ferraris
defines it in "Answer sets for propositional theories" (2005). `holds(there, there)` is classical truth.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from operator import or_
from typing import NamedTuple


class Formula(NamedTuple):
    atoms: int
    holds: Callable[[int, int], bool]


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def atom(bit: int) -> Formula:
    """With no bit, an atom that is never true."""
    return Formula(bit, lambda here, _: here & bit != 0)


def conjunction(parts: Iterable[Formula]) -> Formula:
    parts = list(parts)
    if len(parts) == 1:
        return parts[0]
    return Formula(union(p.atoms for p in parts), lambda here, there: all(p.holds(here, there) for p in parts))


def disjunction(parts: Iterable[Formula]) -> Formula:
    parts = list(parts)
    if len(parts) == 1:
        return parts[0]
    return Formula(union(p.atoms for p in parts), lambda here, there: any(p.holds(here, there) for p in parts))


def implication(premise: Formula, conclusion: Formula) -> Formula:
    def holds(here: int, there: int) -> bool:
        return all(conclusion.holds(world, there) for world in {here, there} if premise.holds(world, there))

    return Formula(premise.atoms | conclusion.atoms, holds)


def negation(formula: Formula, times: int = 1) -> Formula:
    if times == 0:
        return formula
    return negation(Formula(formula.atoms, lambda _, there: not formula.holds(there, there)), times - 1)


def aggregate(conditions: dict[tuple, Formula], accepts: Callable[[list[tuple]], bool]) -> Formula:
    """True where the tuples whose conditions hold are accepted, in both worlds."""

    def holds(here: int, there: int) -> bool:
        return all(
            accepts([terms for terms, condition in conditions.items() if condition.holds(world, there)])
            for world in {here, there}
        )

    return Formula(union(condition.atoms for condition in conditions.values()), holds)


TRUE, FALSE = conjunction([]), disjunction([])
