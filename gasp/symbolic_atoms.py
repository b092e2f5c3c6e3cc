"""`Control.symbolic_atoms`: the atoms that grounding has found possible."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from gasp.codec import Codec
from gasp.symbol import Symbol


class SymbolicAtom:
    """`literal` stands for the atom in assumptions and cores, and its negative for the atom's negation."""

    __slots__ = ("is_external", "is_fact", "literal", "symbol")

    def __init__(self, symbol: Symbol, literal: int, is_fact: bool, is_external: bool) -> None:
        self.symbol = symbol
        self.literal = literal
        self.is_fact = is_fact
        self.is_external = is_external

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        return self.symbol.match(name, arity, positive)


class SymbolicAtoms:
    """The possible atoms of closed predicates. Those of an open predicate are never listed."""

    def __init__(self, codec: Codec, source: Callable[[], Iterable[tuple[int, bool, bool]]]) -> None:
        self._codec = codec
        self._source = source
        self._flags: dict[int, tuple[bool, bool]] | None = None

    def by_signature(self, name: str, arity: int, positive: bool = True) -> Iterator[SymbolicAtom]:
        signed = name if positive else "-" + name
        for code in self._table():
            entry = self._codec.terms.entry(code)
            if entry[0] == signed and len(entry) == arity + 1:
                yield self._atom(code)

    @property
    def signatures(self) -> list[tuple[str, int, bool]]:
        """The name, the arity and the sign of each predicate."""
        predicates = {(entry[0], len(entry) - 1) for entry in map(self._codec.terms.entry, self._table())}
        return sorted((name.removeprefix("-"), arity, not name.startswith("-")) for name, arity in predicates)

    def __iter__(self) -> Iterator[SymbolicAtom]:
        return map(self._atom, self._table())

    def __len__(self) -> int:
        return len(self._table())

    def __contains__(self, symbol: Symbol) -> bool:
        return self._codec.code(symbol) in self._table()

    def __getitem__(self, symbol: Symbol) -> SymbolicAtom | None:
        return self._atom(self._codec.code(symbol)) if symbol in self else None

    def _forget(self) -> None:
        """The program has changed."""
        self._flags = None

    def _atom(self, code: int) -> SymbolicAtom:
        return SymbolicAtom(self._codec.symbol(code), code, *self._table()[code])

    def _table(self) -> dict[int, tuple[bool, bool]]:
        if self._flags is None:
            self._flags = {code: (is_fact, is_external) for code, is_fact, is_external in self._source()}
        return self._flags
