"""Writes single safe rules over a vocabulary of predicates."""

from random import Random
from typing import NamedTuple

RELATIONS = ["=", "!=", "<", "<=", ">", ">="]
FUNCTIONS = ["#count", "#count", "#sum", "#sum", "#sum+", "#min", "#max"]
_LINEAR = ["{}+1", "{}-1", "{}+1", "2*{}", "-{}", "3-{}", "2*{}-1"]
_ARITHMETIC = [*_LINEAR, "{}+{}", "{}-{}", "|{}-{}|", "{}*{}", "{}/2", "{}\\2", "2/({}-1)", "{}\\{}", "|{}|"]
_STRUCTURES = ["f({})", "({},{})", "g({},a)", "({},)", "-f({})"]


class Predicate(NamedTuple):
    name: str
    arity: int

    def __call__(self, *arguments: str) -> str:
        return f"{self.name}({','.join(arguments)})" if arguments else self.name


DOMAIN, EDGE = Predicate("d", 1), Predicate("e", 2)


class Scope:
    """The variables that are bound so far, and the names left for more."""

    def __init__(self, bound: tuple[str, ...] = (), unused: str = "XYZ") -> None:
        self.bound = list(bound)
        self.unused = list(unused)
        self.invents = False  # a variable or a term may have a value that no atom has yet

    def bind(self) -> str:
        self.bound.append(self.unused.pop(0))
        return self.bound[-1]

    def local(self) -> "Scope":
        inner = Scope(tuple(self.bound), "UV")
        inner.invents = self.invents
        return inner


class RuleWriter:
    """Bodies read `defined`, whose rules are complete, and `recursive`, whose rules are being written.

    The grounding stays finite because a recursive rule that invents values keeps its head inside the domain.
    """

    def __init__(self, rng: Random, values: list[str], normal: bool = False) -> None:
        self.rng = rng
        self.values = values
        self.normal = normal  # no aggregates, conditions or double negation
        self.numeric = values[0].lstrip("-").isdigit()
        self.defined: list[Predicate] = []
        self.recursive: list[Predicate] = []

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def predicate(self, least_arity: int = 0, static: float = 0.15) -> Predicate:
        """The latest predicates are likeliest, so that rules build on each other."""
        pool = self.recursive if self.recursive and self.chance(0.45) else self.defined + self.defined[-2:] * 2
        pool = [predicate for predicate in pool if predicate.arity >= least_arity]
        return self.rng.choice([DOMAIN, DOMAIN, EDGE] if not pool or self.chance(static) else pool)

    def plain(self, scope: Scope) -> str:
        return self.rng.choice(scope.bound if scope.bound and self.chance(0.88) else self.values)

    def _fill(self, templates: list[str], scope: Scope) -> str:
        template = self.rng.choice(templates)
        return template.format(*(self.plain(scope) for _ in range(template.count("{}"))))

    def term(self, scope: Scope, computed: float = 0.15) -> str:
        if not scope.bound or not self.chance(computed if self.numeric else computed / 3):
            return self.plain(scope)
        scope.invents = True
        return self._fill(_ARITHMETIC, scope)

    def _pattern(self, scope: Scope) -> str:
        if not scope.unused or (scope.bound and self.chance(0.45)):
            return "_" if self.chance(0.15) else self.plain(scope)
        if self.chance(0.08 if self.numeric else 0.03):
            scope.invents = True
            return self.rng.choice(_LINEAR if self.numeric else ["f({})", "({},_)", "-{}"]).format(scope.bind())
        return scope.bind()

    def binder(self, scope: Scope, static: float = 0.15) -> str:
        predicate = self.predicate(least_arity=int(self.chance(0.8)), static=static)
        return predicate(*(self._pattern(scope) for _ in range(predicate.arity)))

    def sign(self, negative: float = 0.5) -> str:
        if not self.chance(negative):
            return ""
        return "not not " if not self.normal and self.chance(0.15) else "not "

    def literal(self, scope: Scope, negative: float = 0.5, computed: float = 0.15) -> str:
        predicate = self.predicate(static=0.05)
        arguments = [self.term(Scope(tuple(scope.bound)), computed) for _ in range(predicate.arity)]
        return self.sign(negative) + predicate(*arguments)

    def comparison(self, scope: Scope, computed: float = 0.3) -> str:
        left = self.rng.choice(scope.bound or self.values)
        others = Scope(tuple(name for name in scope.bound if name != left))
        relation = self.rng.choice([*RELATIONS, "!=", "<"])
        return f"{self.sign(0.1)}{left} {relation} {self.term(others, computed)}"

    def _equation(self, scope: Scope) -> str:
        scope.invents = True
        if self.numeric and self.chance(0.3):
            value = f"{self.plain(scope)}..{self.plain(scope)}"
        else:
            value = self.term(scope, 1) if self.numeric and self.chance(0.7) else self._fill(_STRUCTURES, scope)
        return f"{scope.bind()} = {value}"

    def _test(self, scope: Scope) -> str:
        if scope.bound and self.chance(0.3):
            return self.comparison(scope)
        predicate = self.predicate(least_arity=1)
        if self.chance(0.1) and not predicate.name.startswith("-"):  # clingo finds `not -p(_)` unsafe
            arguments = ["_", *(self.plain(scope) for _ in range(predicate.arity - 1))]
            return "not " + predicate(*self.rng.sample(arguments, len(arguments)))
        return self.literal(scope, 0.65)

    def condition(self, scope: Scope, static: float = 0.15) -> str:
        literals = [self.binder(scope, static)]
        if self.chance(0.35):
            literals.append(self._test(scope))
        return ", ".join(literals)

    def weighted(self, scope: Scope, template: str = "{}") -> str:
        """A tuple for an aggregate or an objective. The template dresses its weight."""
        weight = self.rng.choice(["1", "2", "-1", "-2", "3"]) if self.chance(0.4) else self.term(scope)
        return ",".join([template.format(weight), *(name for name in scope.bound[-2:] if self.chance(0.6))])

    def _element(self, outer: Scope) -> str:
        scope = outer.local()
        condition = self.condition(scope, static=0.05)
        return f"{self.weighted(scope)} : {condition}"

    def _member(self, outer: Scope) -> str:
        scope = outer.local()
        condition = self.condition(scope, static=0.8)
        return f"{self.literal(scope, 0.2, computed=0)} : {condition}"

    def some(self, write, scope: Scope) -> str:
        return "; ".join(write(scope) for _ in range(self.rng.choice([1, 1, 1, 2, 2, 3])))

    def guarded(self, aggregate: str, scope: Scope) -> str:
        def bound() -> str:
            return self.plain(scope) if self.chance(0.25) else str(self.rng.choice([0, 1, 1, 1, 2, 2, 3]))

        if self.chance(0.15):
            return f"{self.rng.randint(0, 1)} {aggregate} {self.rng.randint(1, 3)}"
        relation = self.rng.choice([*RELATIONS, ">="])
        return f"{aggregate} {relation} {bound()}" if self.chance(0.6) else f"{bound()} {relation} {aggregate}"

    def _function(self, scope: Scope, functions: list[str] = FUNCTIONS) -> str:
        return f"{self.rng.choice(functions)} {{ {self.some(self._element, scope)} }}"

    def _aggregate(self, scope: Scope) -> str:
        braces = f"{{ {self.some(self._member, scope)} }}" if self.chance(0.25) else self._function(scope)
        return self.sign(0.2) + self.guarded(braces, scope)

    def _conditional(self, outer: Scope) -> str:
        scope = outer.local()
        condition = self.condition(scope, static=0.4)
        literal = self.comparison(scope, computed=0) if self.chance(0.2) else self.literal(scope, 0.3, computed=0)
        return f"{literal} : {condition}"

    def body(self, scope: Scope, static: float = 0.15) -> list[str]:
        literals = [self.binder(scope, static) for _ in range(self.rng.choice([0, 1, 1, 1, 1, 2, 2, 3]))]
        if scope.bound and scope.unused and self.chance(0.1):
            literals.append(self._equation(scope))
        if not self.normal and self.chance(0.3 if literals else 0.7):
            if self.chance(0.25):
                # Over a wide domain, a sum has more values than clingo can ground.
                functions = FUNCTIONS if len(self.values) < 5 else ["#count", "#min", "#max"]
                literals.append(f"N = {self._function(scope, functions)}")
                scope.bound += ["N", "N"]
                scope.invents = True
            else:
                literals.append(self._aggregate(scope) if self.chance(0.7) else self._conditional(scope))
        while not literals or self.chance(0.4 if len(literals) < 2 else 0.25):
            literals.append(self._test(scope))
        self.rng.shuffle(literals)
        return literals

    def head_atom(self, predicate: Predicate, scope: Scope, guards: list[str], computed: float = 0.12) -> str:
        """Appends to `guards` what keeps the grounding finite."""
        names = list(dict.fromkeys(scope.bound))[::-1][: predicate.arity]
        self.rng.shuffle(names)
        arguments = [
            name if name and self.chance(0.8) else self.term(scope, computed * 4)
            for name in [*names, *[""] * (predicate.arity - len(names))]
        ]
        if self.recursive and scope.invents:
            guards += map(DOMAIN, arguments)
        return predicate(*arguments)

    def definition(self, predicate: Predicate) -> str:
        scope = Scope()
        body = self.body(scope)
        return rule(self.head_atom(predicate, scope, body), body)

    def _option(self, predicates: list[Predicate], outer: Scope, function: str = "") -> str:
        scope = outer.local()
        predicate = self.rng.choice(predicates)
        condition = [self.condition(scope, static=0.7)] if function or (predicate.arity and self.chance(0.7)) else []
        atom = self.head_atom(predicate, scope, condition, computed=0)
        option = f"{atom} : {', '.join(condition)}" if condition else atom
        weight = "|{}|" if function == "#sum+" else "{}"  # in a head, clingo lets negative weights count
        return f"{self.weighted(scope, weight)} : {option}" if function else option

    def choice(self, predicates: list[Predicate]) -> str:
        scope = Scope()
        body = self.body(scope, static=0.5) if self.defined and self.chance(0.6) else []
        function = self.rng.choice(FUNCTIONS) if self.chance(0.2) else ""
        head = f"{function} {{ {self.some(lambda outer: self._option(predicates, outer, function), scope)} }}".lstrip()
        return rule(self.guarded(head, scope) if function or self.chance(0.5) else head, body)

    def disjunction(self, predicates: list[Predicate]) -> str:
        scope = Scope()
        body = self.body(scope, static=0.5)
        heads = [self.head_atom(predicate, scope, body, computed=0) for predicate in [*predicates, *predicates][:2]]
        if self.chance(0.3):
            recursive, self.recursive = self.recursive, []
            heads[0] = self._option(predicates, scope)
            self.recursive = recursive
            body += map(DOMAIN, dict.fromkeys(scope.bound) if scope.invents else ())
        elif self.chance(0.15):
            heads.append(self.literal(scope, negative=1, computed=0))
        return rule("; ".join(heads), body)

    def constraint(self) -> str:
        scope = Scope()
        body = self.body(scope)
        if self.chance(0.1):
            return rule(self.comparison(scope) if self.chance(0.5) else self.literal(scope, negative=1), body)
        return rule("", body)


def join(body: list[str]) -> str:
    """A comma after a conditional literal would continue its condition."""
    return ("; " if any(" : " in literal for literal in body) else ", ").join(body)


def rule(head: str, body: list[str]) -> str:
    return f"{head} :- {join(body)}.".lstrip() if body else f"{head}."
