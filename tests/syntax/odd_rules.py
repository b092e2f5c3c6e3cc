"""Random rules that use every form of term, literal and head, safe or not. Their heads never feed their bodies."""

BASE = "{p(1..2)}. {q(1,2); q(2,x)}. d(1;2;x;f(1)). #const n=2.\n"
RELATIONS = ["=", "=", "!=", "<", "<", "<=", ">", ">="]


class OddRules:
    def __init__(self, random):
        self.random = random

    def pick(self, *makers):
        return self.random.choice(makers)()

    def several(self, maker, separator, counts):
        return separator.join(maker() for _ in range(self.random.choice(counts)))

    def term(self, depth=2):
        if depth == 0 or self.random.random() < 0.7:
            return self.random.choice(["X", "X", "X", "Y", "Y", "0", "1", "1", "2", "2", "3", "n", "x"])
        form = self.random.choice(
            [
                "{}+{}",
                "{}+1",
                "{}-{}",
                "{}*{}",
                "2*{}",
                "{}/{}",
                "-{}",
                "|{}|",
                "f({})",
                "({},{})",
                "({};{})",
                "({}..{})",
            ]
        )
        return form.format(self.term(depth - 1), self.term(depth - 1))

    def atom(self):
        return self.random.choice(["p({})", "p({})", "d({})", "q({},{})", "q({},_)"]).format(self.term(), self.term())

    def head_atom(self):
        return self.random.choice(["a", "b({})", "b({})", "c({})"]).format(self.term())

    def sign(self):
        return self.random.choice(["", "", "", "", "not ", "not ", "not not "])

    def comparison(self):
        return self.term() + self.several(lambda: f" {self.random.choice(RELATIONS)} {self.term()}", "", [1, 1, 2])

    def literal(self):
        return self.sign() + self.pick(self.atom, self.atom, self.comparison)

    def binder(self):
        return self.random.choice(["p(X)", "d(X)", "p(Y)", "d(Y)", "q(X,Y)"])

    def condition(self):
        return " : " + self.several(lambda: self.pick(self.binder, self.literal), ", ", [1, 1, 2])

    def optional_condition(self):
        return self.pick(str, self.condition)

    def guarded(self, braces):
        left = self.pick(str, lambda: f"{self.term()} {self.random.choice(RELATIONS)} ")
        return left + braces + self.pick(str, lambda: f" {self.random.choice(RELATIONS)} {self.term()}")

    def aggregate(self, item):
        function = self.random.choice(["#count", "#sum", "#sum+", "#min", "#max"])
        items = self.several(lambda: self.several(self.term, ",", [1, 1, 2]) + item(), "; ", [0, 1, 1, 2])
        return self.guarded(f"{function} {{ {items} }}")

    def literal_set(self, literal):
        return self.guarded("{ " + self.several(lambda: literal() + self.optional_condition(), "; ", [1, 1, 2]) + " }")

    def body_literal(self):
        return self.pick(
            *[self.binder, self.literal] * 3,
            lambda: self.literal() + self.condition(),
            lambda: self.sign() + self.aggregate(self.condition),
            lambda: self.sign() + self.literal_set(self.literal),
        )

    def head_literal(self):
        return self.pick(
            *[self.head_atom] * 4, lambda: self.sign() + self.comparison(), lambda: f"not p({self.term()})"
        )

    def head(self):
        return self.pick(
            self.head_atom,
            self.head_literal,
            lambda: self.several(lambda: self.head_literal() + self.optional_condition(), "; ", [1, 2]),
            lambda: self.literal_set(self.head_literal),
            lambda: self.aggregate(lambda: " : " + self.head_literal() + self.optional_condition()),
        )

    def rule(self):
        return f"{self.head()} :- {self.several(self.body_literal, '; ', [0, 1, 2, 2, 3])}."
