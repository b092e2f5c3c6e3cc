"""Each consistency as a brute-force fixpoint of its definition, on sets. An empty domain empties them all."""

from itertools import combinations, permutations, product
from typing import NamedTuple


class Case(NamedTuple):
    domains: list[set[int]]
    constraints: list[tuple[tuple[int, ...], set[tuple[int, ...]]]]  # a scope and its allowed tuples


def solutions(case):
    return [
        values
        for values in product(*map(sorted, case.domains))
        if all(tuple(values[x] for x in scope) in allowed for scope, allowed in case.constraints)
    ]


def fixpoint(domains, keeps):
    """Remove the values that `keeps(domains, variable, value)` rejects, until it rejects none."""
    while all(domains):
        kept = [{a for a in domain if keeps(domains, x, a)} for x, domain in enumerate(domains)]
        if kept == domains:
            return domains
        domains = kept
    return [set() for _ in domains]


def has_support(domains, scope, allowed, x, a):
    return any(
        values[scope.index(x)] == a and all(b in domains[y] for y, b in zip(scope, values, strict=True))
        for values in allowed
    )


def supported(case, excused=lambda domains, scope, allowed, x, a: False):
    return lambda domains, x, a: all(
        excused(domains, scope, allowed, x, a) or has_support(domains, scope, allowed, x, a)
        for scope, allowed in case.constraints
        if x in scope
    )


def fc(case):
    return fixpoint(case.domains, supported(case, lambda domains, scope, *_: len(scope) > 1))


def ac(case, domains=None):
    return fixpoint(domains or case.domains, supported(case))


def dac(case, ordering):
    def comes_last(domains, scope, allowed, x, a):
        return len(scope) > 1 and x == max(scope, key=ordering.index)

    return fixpoint(case.domains, supported(case, comes_last))


def threshold(case, most):
    def delayed(domains, scope, allowed, x, a):
        long = sum(values[scope.index(x)] == a for values in allowed) > most
        return long and any(len(domains[y]) > 1 for y in scope)

    return fixpoint(case.domains, supported(case, delayed))


def bounds(case):
    def keeps(domains, x, a):
        intervals = [range(min(domain), max(domain) + 1) for domain in domains]
        return min(domains[x]) < a < max(domains[x]) or supported(case)(intervals, x, a)

    return fixpoint(case.domains, keeps)


def singleton_tests(case):
    """A function from domains, x and a to AC(P|x=a)."""
    known = {}

    def assigned(domains, x, a):
        key = (*map(frozenset, domains), x, a)
        if key not in known:
            known[key] = ac(case, [{a} if y == x else domain for y, domain in enumerate(domains)])
        return known[key]

    return assigned


def sac(case):
    assigned = singleton_tests(case)
    return fixpoint(case.domains, lambda domains, x, a: all(assigned(domains, x, a)))


def one_ac(case):
    assigned = singleton_tests(case)

    def keeps(domains, x, a):
        return all(any(a in assigned(domains, y, b)[x] for b in domain) for y, domain in enumerate(domains))

    return fixpoint(case.domains, keeps)


def spac(case):
    assigned = singleton_tests(case)

    def keeps(domains, x, a):
        trial = [{b for b in domain if a in assigned(domains, y, b)[x]} for y, domain in enumerate(domains)]
        return all(ac(case, trial))

    return fixpoint(case.domains, keeps)


def strong_pc(case):
    """For constraints of arity 1 and 2. The relation of a variable with itself is its domain."""
    variables = range(len(case.domains))
    literals = [(x, a) for x in variables for a in case.domains[x]]
    nogoods = _nogoods(case)
    pairs = {
        (p, q) for p, q in product(literals, repeat=2) if (p == q or p[0] != q[0]) and _consistent({p, q}, nogoods)
    }
    while True:
        kept = {
            (p, q)
            for p, q in pairs
            if all(any((p, (z, c)) in pairs and (q, (z, c)) in pairs for c in case.domains[z]) for z in variables)
        }
        if kept == pairs:
            break
        pairs = kept
    return fixpoint(case.domains, lambda _, x, a: ((x, a), (x, a)) in pairs)


def dic(case, ordering, i):
    nogoods = _nogoods(case)
    for rank, x in reversed(list(enumerate(ordering))):
        for size in range(1, i):
            for earlier in combinations(ordering[:rank], size):
                nogoods |= _unextendable(case, nogoods, earlier, x)
    return fixpoint(case.domains, lambda _, x, a: _consistent({(x, a)}, nogoods))


def adaptive(case, ordering):
    nogoods = _nogoods(case)
    edges = {edge for scope, _ in case.constraints for edge in permutations(scope, 2)}
    for rank, x in reversed(list(enumerate(ordering))):
        parents = [y for y in ordering[:rank] if (x, y) in edges]
        for earlier in [[y] for y in parents] + [parents] * (len(parents) > 1):
            nogoods |= _unextendable(case, nogoods, earlier, x)
        edges |= set(permutations(parents, 2))
    domains = [{a for a in domain if frozenset({(x, a)}) not in nogoods} for x, domain in enumerate(case.domains)]
    return fixpoint(domains, lambda *_: True)


def _assignments(case, variables):
    return [frozenset(zip(variables, t, strict=True)) for t in product(*(case.domains[x] for x in variables))]


def _nogoods(case):
    return {
        assignment
        for scope, allowed in case.constraints
        for assignment in _assignments(case, scope)
        if tuple(dict(assignment)[x] for x in scope) not in allowed
    }


def _consistent(assignment, nogoods):
    return not any(nogood <= assignment for nogood in nogoods)


def _unextendable(case, nogoods, earlier, x):
    return {
        assignment
        for assignment in _assignments(case, earlier)
        if not any(_consistent(assignment | {(x, a)}, nogoods) for a in case.domains[x])
    }
