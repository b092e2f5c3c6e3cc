"""Ground terms as Python values, independent of any control.

>>> edge = Function("edge", [Number(1), String("two")])
>>> print(edge, edge.arguments[0].number, edge.match("edge", 2))
edge(1,"two") 1 True
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum
from operator import index
from typing import Any

from gasp.errors import Error
from gasp.store.terms import decimal, quoted


class SymbolType(Enum):
    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


# Ranks, in the order of terms. A constant is a function without arguments.
INFIMUM, NUMBER, CONSTANT, STRING, FUNCTION, SUPREMUM = range(6)
_TYPES = [SymbolType[name] for name in ("Infimum", "Number", "Function", "String", "Function", "Supremum")]


class Symbol:
    """A ground term. Make one with Function, Number, String, Tuple_ or parse_term.

    No method recurses, so a symbol may be nested to any depth.
    """

    __slots__ = ("_arguments", "_key", "_rank", "_value")

    def __init__(self, rank: int, value: Any, arguments: tuple[Symbol, ...] = ()) -> None:
        self._rank = rank
        self._value = value  # the integer, the string, or the name with "-" in front under classical negation
        self._arguments = arguments
        self._key: tuple[Any, ...] = ()

    @property
    def type(self) -> SymbolType:
        return _TYPES[self._rank]

    @property
    def number(self) -> int:
        if self._rank != NUMBER:
            raise Error(f"{self} is not a number")
        number: int = self._value
        return number

    @property
    def string(self) -> str:
        if self._rank != STRING:
            raise Error(f"{self} is not a string")
        string: str = self._value
        return string

    @property
    def name(self) -> str:
        return self._signed_name().removeprefix("-")

    @property
    def arguments(self) -> list[Symbol]:
        self._signed_name()
        return list(self._arguments)

    @property
    def negative(self) -> bool:
        return self._signed_name().startswith("-")

    @property
    def positive(self) -> bool:
        return not self.negative

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        """Whether this is a function with that signature."""
        signed = name if positive else "-" + name
        return self._rank in (CONSTANT, FUNCTION) and self._value == signed and len(self._arguments) == arity

    def _signed_name(self) -> str:
        if self._rank not in (CONSTANT, FUNCTION):
            raise Error(f"{self} is not a function")
        name: str = self._value
        return name

    def _preorder(self) -> tuple[Any, ...]:
        """Four fields for each node: rank, sign, arity and value. Symbols compare as these tuples do."""
        if not self._key:
            fields: list[Any] = []
            stack = [self]
            while stack:
                node = stack.pop()
                negative = node._rank in (CONSTANT, FUNCTION) and node._value.startswith("-")
                fields += (node._rank, negative, len(node._arguments), node._value)
                stack += node._arguments[::-1]
            self._key = tuple(fields)
        return self._key

    def __hash__(self) -> int:
        return hash(self._preorder())

    def __eq__(self, other: object) -> bool:
        return self._preorder() == other._preorder() if isinstance(other, Symbol) else NotImplemented

    def __lt__(self, other: Symbol) -> bool:
        return self._preorder() < other._preorder() if isinstance(other, Symbol) else NotImplemented

    def __le__(self, other: Symbol) -> bool:
        return self._preorder() <= other._preorder() if isinstance(other, Symbol) else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_preorder, (self._preorder(),)

    def __str__(self) -> str:
        return _render(self, _as_term, ",")

    def __repr__(self) -> str:
        return _render(self, _as_python, ", ")


Infimum = Symbol(INFIMUM, "#inf")
Supremum = Symbol(SUPREMUM, "#sup")


def Number(number: int) -> Symbol:
    """An integer, of any size."""
    return Symbol(NUMBER, index(number))


def String(string: str) -> Symbol:
    if not isinstance(string, str):
        raise TypeError(f"a str is required, not {type(string).__name__}")
    return Symbol(STRING, str(string))


def Function(name: str, arguments: Iterable[Symbol] = (), positive: bool = True) -> Symbol:
    """A constant or a function term. `positive=False` puts it under classical negation."""
    arguments = tuple(arguments)
    if not isinstance(name, str) or not all(isinstance(argument, Symbol) for argument in arguments):
        raise TypeError("a function takes a str for its name, and symbols for its arguments")
    if name.startswith(("-", "#")):
        raise Error(f"a function cannot be named {name!r}")
    return Symbol(FUNCTION if arguments else CONSTANT, name if positive else "-" + name, arguments)


def Tuple_(arguments: Iterable[Symbol]) -> Symbol:
    return Function("", arguments)


def _from_preorder(fields: tuple[Any, ...]) -> Symbol:
    stack: list[Symbol] = []
    for start in range(len(fields) - 4, -1, -4):
        rank, _, arity, value = fields[start : start + 4]
        stack.append(Symbol(rank, value, tuple([stack.pop() for _ in range(arity)])))
    return stack[0]


def _render(symbol: Symbol, brackets: Callable[[Symbol], tuple[str, str]], comma: str) -> str:
    """`brackets` gives the text before and after the arguments of a node."""
    pieces: list[str] = []
    stack: list[Symbol | str] = [symbol]
    while stack:
        node = stack.pop()
        if isinstance(node, str):
            pieces.append(node)
            continue
        before, after = brackets(node)
        pieces.append(before)
        for argument in reversed(node._arguments):
            stack += (after, argument)
            after = comma
        if not node._arguments:
            pieces.append(after)
    return "".join(pieces)


def _as_term(node: Symbol) -> tuple[str, str]:
    if node._rank == NUMBER:
        return decimal(node._value), ""
    if node._rank == STRING:
        return quoted(node._value), ""
    if node._value in ("", "-"):
        return node._value + "(", ",)" if len(node._arguments) == 1 else ")"
    return (node._value + "(", ")") if node._arguments else (node._value, "")


def _as_python(node: Symbol) -> tuple[str, str]:
    if node._rank == NUMBER:
        return f"Number({decimal(node._value)})", ""
    if node._rank == STRING:
        return f"String({node._value!r})", ""
    if node._rank in (INFIMUM, SUPREMUM):
        return node.type.name, ""
    return f"Function({node.name!r}, [", f"], {node.positive})"
