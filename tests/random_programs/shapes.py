"""Groups of rules on which lazy solvers are known to lose answer sets, or to report too many.

Each shape defines predicates with new names, adds those that others may read to the writer, and returns its lines.
"""

from collections.abc import Callable

from tests.random_programs.rules import Predicate, RuleWriter, Scope

Names = Callable[[int], Predicate]  # makes a new predicate of an arity


def _maybe(writer: RuleWriter, bound: str, probability: float = 0.3) -> str:
    """Sometimes a further literal, which ties the shape to the rest of the program."""
    return ", " + writer.literal(Scope(tuple(bound))) if writer.defined and writer.chance(probability) else ""


def even_loop(writer: RuleWriter, new: Names) -> list[str]:
    arity = writer.rng.choice([0, 1, 1, 1, 2])
    p, q = new(arity), new(arity)
    names = "XY"[:arity]
    domain = ["", ", d(X)", ", e(X,Y)"][arity] + _maybe(writer, names)
    lines = [f"{p(*names)} :- not {q(*names)}{domain}.", f"{q(*names)} :- not {p(*names)}{domain}."]
    writer.defined += [q, p]
    return lines


def _function_choice(writer: RuleWriter, f: Predicate, other: Predicate) -> list[str]:
    body = "d(X)" + _maybe(writer, "X", 0.2)
    values = writer.rng.choice(["d(Y)", "d(Y)", "d(Y)", "e(X,Y)", "d(Y), X != Y", "d(Y)" + _maybe(writer, "XY", 1)])
    braces = f"{{ {f('X', 'Y')} : {values} }}"
    at_most_one = f":- {f('X', 'Y')}, {f('X', 'Z')}, Y {writer.rng.choice(['<', '!='])} Z."
    spellings = [
        [f"1 {braces} 1 :- {body}."],
        [f"{braces} = 1 :- {body}."],
        [f"{braces} 1 :- {body}."],
        [f"{braces} :- {body}.", f":- d(X), not 1 {{ {f('X', 'Y')} }} 1."],
        [f"{braces} :- {body}.", f":- d(X), #count {{ Y : {f('X', 'Y')} }} != 1."],
        [f"1 {braces} :- {body}.", at_most_one],
        [f"{braces} :- {body}.", at_most_one, f":- d(X), not {f('X', '_')}."],
        [f"{f('X', 'Y')} : {values} :- {body}."],
        [
            f"{f('X', 'Y')} :- {body}, {values}, not {other('X', 'Y')}.",
            f"{other('X', 'Y')} :- {f('X', 'Z')}, d(Y), Y != Z.",
        ],
        [
            f"{f('X', 'Y')} :- {body}, {values}, not {other('X', 'Y')}.",
            f"{other('X', 'Y')} :- {body}, {values}, not {f('X', 'Y')}.",
            at_most_one,
            f":- d(X), not {f('X', '_')}.",
        ],
    ]
    return writer.rng.choice(spellings[:2] + spellings)


def function(writer: RuleWriter, new: Names) -> list[str]:
    f, helper = new(2), new(2)
    lines = _function_choice(writer, f, new(2))
    constraints = [
        [f":- {f('X', 'Y')}, {f('Z', 'Y')}, X < Z{_maybe(writer, 'XYZ')}."],
        [f":- {f('X', 'Y')}, {f('Z', 'Y')}, e(X,Z)."],
        [f":- {f('X', 'Y')}, {writer.comparison(Scope(('X', 'Y')))}{_maybe(writer, 'XY')}."],
        [f":- {f('X', 'Y')}, {f('Z', 'W')}, X < Z, Z-X = |W-Y|{_maybe(writer, 'XW')}."],
        [f":- {f('X', 'Y')}, {f('Z', 'W')}, X < Z, Y > W."],
        [f":- {f('X', 'Y')}, {f('Z', 'Y')}, {f('X+Z', 'Y')}."],
        [f":- {f('X', 'Y')}, not {f('Y', 'X')}{_maybe(writer, 'XY')}."],
        [f":- d(Y), 2 {{ {f('X', 'Y')} : d(X) }}."],
        [f"{helper('X', 'Z')} :- {f('X', 'Y')}, {f('Z', 'Y')}, X != Z.", f":- {helper('X', 'Y')}, e(X,Y)."],
        [f"{helper('Y', 'Z')} :- {f('X', 'Y')}, e(X,Z).", f":- {helper('X', 'Y')}, {helper('X', 'Z')}, Y < Z."],
        [f"{helper('X', 'Y')} :- {f('Y', 'X')}.", f":- e(X,_), not {helper('X', '_')}."],
    ]
    if writer.chance(0.1):
        lines.append(writer.definition(f))
    writer.defined.append(f)
    return lines + [line for group in writer.rng.sample(constraints, writer.rng.randint(0, 2)) for line in group]


def pinned_function(writer: RuleWriter, new: Names) -> list[str]:
    """A function over a large domain, of which a table allows only a few."""
    f, allowed = new(2), new(2)
    values = writer.values
    pairs = [*zip(values, writer.rng.sample(values, len(values)), strict=True)]
    pairs += [writer.rng.choices(values, k=2) for _ in range(5)]
    braces = f"{{ {f('X', 'Y')} : d(Y) }}"
    constraints = [
        f":- {f('X', 'Y')}, {f('Z', 'Y')}, X < Z, e(X,Z).",
        f":- {f('X', 'Y')}, {f('Z', 'W')}, e(X,Z), e(W,Y), X+1 = Z, Y < W.",
        f":- {f('X', 'Y')}, {f('Y', 'Z')}, {f('Z', 'X')}, X != Y.",
    ]
    writer.defined.append(f)
    return [
        " ".join(f"{allowed(*pair)}." for pair in pairs),
        writer.rng.choice([f"1 {braces} 1 :- d(X).", f"1 {braces} :- d(X). :- {f('X', 'Y')}, {f('X', 'Z')}, Y < Z."]),
        f":- {f('X', 'Y')}, not {allowed('X', 'Y')}.",
        *writer.rng.sample(constraints, writer.rng.randint(0, 2)),
    ]


def single_pick(writer: RuleWriter, new: Names) -> list[str]:
    """One value is picked, and the edges that avoid it are closed under paths."""
    pick, kept, reach = new(1), new(2), new(2)
    left, right = writer.rng.choice([(kept, reach), (reach, kept), (reach, reach)])
    writer.defined += [pick, kept, reach]
    return [
        writer.rng.choice(["1 {{ {} : d(X) }} 1.", "{{ {} : d(X) }} 1.", "{} : d(X)."]).format(pick("X")),
        f"{kept('X', 'Y')} :- e(X,Y), {pick('Z')}, {writer.comparison(Scope(('X', 'Y', 'Z')))}.",
        f"{reach('X', 'Y')} :- {kept('X', 'Y')}.",
        f"{reach('X', 'Z')} :- {left('X', 'Y')}, {right('Y', 'Z')}.",
    ]


def not_both(writer: RuleWriter, new: Names) -> list[str]:
    p, word = new(1), new(2)
    lines = [
        f"{{ {p('X')} }} :- d(X){_maybe(writer, 'X')}.",
        f":- {p('X')}, {p('Y')}, {writer.rng.choice(['X != Y', 'X < Y', 'e(X,Y)', 'X+1 = Y'])}.",
        f"{word('X', 'Y')} :- {p('X')}, {p('Y')}{_maybe(writer, 'XY')}.",
    ]
    writer.defined += [p, word]
    return lines


def closure(writer: RuleWriter, new: Names) -> list[str]:
    """Stratified rules on top of a guess, and constraints that need or forbid their atoms."""
    link, reach, lost = new(2), new(2), new(1)
    first, second = (writer.rng.choice(writer.values) for _ in range(2))
    guesses = [f"{{ {link('X', 'Y')} }} :- e(X,Y).", f"{link('X', 'Y')} :- e(X,Y){_maybe(writer, 'XY', 1)}."]
    left, right = writer.rng.choice([(link, reach), (reach, link), (reach, reach)])
    lines = [
        writer.rng.choice(guesses) if writer.defined else guesses[0],
        f"{reach('X', 'Y')} :- {link('X', 'Y')}.",
        f"{reach('X', 'Z')} :- {left('X', 'Y')}, {right('Y', 'Z')}{_maybe(writer, 'XYZ', 0.2)}.",
        f"{lost('X')} :- d(X), not {reach(first, 'X')}.",
    ]
    constraints = [
        f":- not {reach(first, second)}.",
        f":- {reach(first, second)}.",
        f":- {reach('X', 'X')}.",
        f":- {lost('X')}, e(_,X).",
        f":- not {lost(second)}.",
        f":- {reach('X', 'Y')}, not {reach('Y', 'X')}.",
        f":- #count {{ X : {lost('X')} }} > 1.",
    ]
    writer.defined += [lost, reach]
    return lines + writer.rng.sample(constraints, writer.rng.choice([0, 1, 1, 2]))


def saturation(writer: RuleWriter, new: Names) -> list[str]:
    """A disjunction with a head cycle."""
    p, q, full = new(1), new(1), new(0)
    lines = [f"{p('X')}; {q('X')} :- d(X).", f"{p('X')} :- {full()}, d(X).", f"{q('X')} :- {full()}, d(X)."]
    writer.recursive = [p, q]
    for _ in range(writer.rng.randint(1, 3)):
        first, second = (writer.rng.choice([p, q]) for _ in range(2))
        test = writer.rng.choice([f"{second('Y')}, e(X,Y)", f"X = {writer.rng.choice(writer.values)}"])
        lines.append(f"{full()} :- {first('X')}, {test}{_maybe(writer, 'X', 0.6)}.")
    writer.recursive = []
    writer.defined += [p, full]
    return lines + [f":- not {full()}."] * writer.chance(0.3)


def counter(writer: RuleWriter, new: Names) -> list[str]:
    """An infinite grounding with finite answer sets. It is one line, so that shrinking keeps its bound."""
    at, go, stop = new(1), new(1), new(1)
    walk = new(2)
    limit = writer.rng.randint(1, 3)
    steps = f"{at('0')}. {at('T+1')} :- {at('T')}, {go('T')}, T < horizon."
    spellings = [
        f"{steps} {{ {go('T')} }} :- {at('T')}{_maybe(writer, 'T')}. :- {at('T')}, T > {limit}.",
        f"{steps} {go('T')} :- {at('T')}, not {stop('T')}. "
        f"{stop('T')} :- {at('T')}, not {go('T')}. :- {go(str(limit))}.",
        f"{steps} 1 {{ {go('T')}; {stop('T')} }} 1 :- {at('T')}. :- {at(str(limit + 1))}.",
        f"{walk('0', '0')}. {at('P')} :- {walk('_', 'P')}. {stop('T')} :- {walk('T', str(limit + 1))}. "
        f"1 {{ {go('(T,1)')}; {go('(T,2)')} }} 1 :- {walk('T', '_')}, not {stop('T')}. "
        f"{walk('T+1', 'P+D')} :- {walk('T', 'P')}, {go('(T,D)')}, P < horizon. :- {walk('_', 'P')}, P > {limit + 1}.",
    ]
    writer.defined.append(at)
    return [writer.rng.choice(spellings)]
