"""Whether an answer solves its problem, from the problem's own definition. Each takes size, facts and answer."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import combinations

from benchmarks.instances import Size, Table


def function(pairs: list[tuple], n: int, k: int) -> bool:
    """Whether the pairs map each of 1..n to exactly one of 1..k."""
    return sorted(x for x, _ in pairs) == list(range(1, n + 1)) and all(1 <= y <= k for _, y in pairs)


def distinct(values: list) -> bool:
    return len(set(values)) == len(values)


def far(gap: int) -> Callable[[Size, Table, Table], bool]:
    return lambda s, _, a: sorted(a["far"]) == [(x,) for x in range(1, s["n"] - gap + 1)]


def two_models(s: Size, _: Table, a: Table) -> bool:
    first = 1 if a["up"] else 2
    expected = [(x,) for x in range(first, s["n"] - 1 + first)]
    return len(a["up"]) + len(a["down"]) == 1 and sorted(a["far"]) == expected


def marriage(s: Size, _: Table, a: Table) -> bool:
    return function(a["assignment"], s["n"], s["n"]) and all(x >= y for x, y in a["assignment"])


def marriage_hate(s: Size, _: Table, a: Table) -> bool:
    pairs = a["assignment"]
    allowed = all((x + y) % 3 for x, y in pairs)
    return function(pairs, s["n"], s["n"]) and distinct([y for _, y in pairs]) and allowed


def queens(s: Size, _: Table, a: Table) -> bool:
    lines = ([c + slope * r for r, c in a["queen"]] for slope in (-1, 0, 1))
    return function(a["queen"], s["n"], s["n"]) and all(map(distinct, lines))


def schur(s: Size, _: Table, a: Table) -> bool:
    parts: dict[int, int] = defaultdict(int)
    for x, part in a["in"]:
        parts[part] |= 1 << x
    return function(a["in"], s["n"], s["k"]) and not any(parts[p] << x & parts[p] for x, p in a["in"])


def explosion(s: Size, _: Table, a: Table) -> bool:
    return len(a["word"]) == 1 and len(set(a["word"][0])) == 1 and s["n"] < 2 * a["word"][0][0] <= 2 * s["n"]


def unbounded(s: Size, _: Table, a: Table) -> bool:
    times, strides = zip(*sorted(a["stride"]), strict=True)
    return times == tuple(range(len(times))) and set(strides) <= {3, 5} and sum(strides) == s["n"]


def cut_edge(_: Size, facts: Table, a: Table) -> bool:
    after = defaultdict(list)
    for x, y in set(facts["edge"]) - set(a["cut"]):
        after[x].append(y)
    seen, todo = set(), [1]
    while todo:
        fresh = set(after[todo.pop()]) - seen
        seen |= fresh
        todo += fresh
    return len(a["cut"]) == 1 and a["cut"][0] in facts["edge"] and seen == {y for (y,) in a["from"]}


def shelving(s: Size, _: Table, a: Table) -> bool:
    shelves = [shelf for _, shelf in sorted(a["on"])]
    owners = {(shelf, (thing - 1) // 10) for thing, shelf in a["on"]}
    return (
        function(a["on"], s["n"], s["n"] // 4)
        and shelves == sorted(shelves)
        and max(Counter(shelves).values()) <= 5
        and len(owners) == len(set(shelves))
    )


def stable_marriage(s: Size, facts: Table, a: Table) -> bool:
    his, hers = ({(x, y): rank for x, y, rank in facts[side]} for side in ("his", "hers"))
    pairs = a["match"]
    tempted = (his[m, w] < his[m, w1] and hers[w, m] < hers[w, m1] for m, w1 in pairs for m1, w in pairs)
    return function(pairs, s["n"], s["n"]) and distinct([w for _, w in pairs]) and not any(tempted)


def triangle_free(s: Size, facts: Table, a: Table) -> bool:
    near = defaultdict(set)
    for x, y in a["keep"]:
        near[x].add(y)
        near[y].add(x)
    return (
        set(a["keep"]) <= set(facts["edge"])
        and all(len(near[x]) >= 3 for x in range(1, s["n"] + 1))
        and all(near[x].isdisjoint(near[y]) for x, y in a["keep"])
    )


def packing(s: Size, facts: Table, a: Table) -> bool:
    side, axes = dict(facts["square"]), (dict(a["x"]), dict(a["y"]))
    placed = all(sorted(i for i, _ in a[axis]) == sorted(side) for axis in "xy")
    return (
        placed
        and all(0 <= at[i] <= s["n"] - side[i] for at in axes for i in side)
        and not any(
            all(at[i] < at[j] + side[j] and at[j] < at[i] + side[i] for at in axes) for i, j in combinations(side, 2)
        )
    )


def colouring(s: Size, facts: Table, a: Table) -> bool:
    colour = dict(a["colour"])
    return function(a["colour"], s["n"], s["k"]) and all(colour[x] != colour[y] for x, y in facts["edge"])


def marriage_table(s: Size, _: Table, a: Table) -> bool:
    return function(a["assignment"], s["n"], s["n"]) and all((x + y) % 3 for x, y in a["assignment"])


def schedule(s: Size, facts: Table, a: Table) -> bool:
    """An optimal schedule grants the weightiest wish for each slot."""
    slot, weightiest = dict(a["at"]), Counter()
    for _, wanted, weight in facts["wish"]:
        weightiest[wanted] = max(weightiest[wanted], weight)
    return (
        function(a["at"], s["n"], 2 * s["n"])
        and distinct(list(slot.values()))
        and all(slot[first] < slot[second] for first, second in facts["before"])
        and sum(weight for job, wanted, weight in facts["wish"] if slot[job] == wanted) == weightiest.total()
    )
