"""Chooses the atoms on which a search is cut into disjoint cubes."""

from __future__ import annotations

from itertools import chain, islice

from gasp.search.answers import is_visible
from gasp.search.run import Run

_MOST = 64


def splitting_atoms(run: Run) -> list[int]:
    """Atoms that are undecided at the root and not assumed: the values of functions first, one function at a time."""
    solver, atoms = run.grounding.solver, run.grounding.atoms
    if not solver.propagate_root():
        return []
    assumed = {abs(literal) for literal in run.literals()}
    true = {literal for literal in run.literals() if literal > 0}
    candidates = run.projection()
    if candidates is None:
        groups = [group for group in solver.groups() if true.isdisjoint(group)]
        candidates = chain(*groups, atoms.variables())  # type: ignore[assignment]
    undecided = (
        atoms.atom(variable)
        for variable in candidates or ()
        if variable > 1
        and variable not in assumed
        and not solver.root_value(variable)
        and atoms.directory.atom(variable)
    )
    unnamed = (
        (predicate, arguments)
        for predicate, named in atoms.named.items()
        for arguments in atoms.interpretation.possible(predicate)
        if arguments not in named
    )
    found = islice((atom for atom in chain(undecided, unnamed) if is_visible(atom[0])), _MOST)
    return list(dict.fromkeys(atoms.spell(*atom) for atom in found))
