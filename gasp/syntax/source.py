"""Everything read so far, by program part."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable, Sequence
from itertools import count

from gasp.errors import InputError, ParseError, Position
from gasp.monitor import Monitor
from gasp.store.terms import Predicate, Terms
from gasp.syntax import files
from gasp.syntax.constants import Constants
from gasp.syntax.core import Program
from gasp.syntax.document import Document
from gasp.syntax.literals import Rewriting
from gasp.syntax.parts import Part
from gasp.syntax.reader import Grammar, Reader, tokens_of
from gasp.syntax.tree import Declaration, Statement
from gasp.syntax.underivable import Underivable

_BASE = "base"


def parse_term(text: str, terms: Terms) -> int:
    """The code of a ground term, with its arithmetic done."""
    monitor = Monitor()
    document = Document.of_text("<string>", text)
    code = Constants(terms, monitor).evaluator({}).code(Grammar(terms, monitor).ground_term(document))
    if code is None:
        raise ParseError("this term has no value", document.position(0))
    return code


class Source:
    def __init__(self, terms: Terms, monitor: Monitor) -> None:
        self.incremental = False  # `#include <incmode>.` was seen
        self._terms = terms
        self._monitor = monitor
        self._grammar = Grammar(terms, monitor)
        self._constants = Constants(terms, monitor)
        self._parts: dict[str, dict[tuple[str, ...], Part]] = {}  # by name, then by the names of the parameters
        self._files: set[str] = set()
        self._fact_constants: set[str] = set()  # the constants in plain facts, with their signs
        self._shown: dict[Predicate, Position] | None = None
        self._underivable = Underivable(self._grammar.builder.derivable, monitor)
        self._serials = count(1)
        self._statements: dict[Position, Statement] = {}  # filled when it is first asked

    def define(self, name: str, text: str) -> None:
        """`-c name=text`, which overrides a `#const`."""
        file = f"<{name}={text}>"
        try:
            entry = self._terms.entry(parse_term(name, self._terms))
        except ParseError:
            entry = None
        if entry != (name.strip(),) or entry[0][0] in "-#":
            raise InputError(f"cannot define {name!r}: the name of a constant starts with a lower-case letter")
        document = Document.of_text(file, text)
        self._constants.define(entry[0], self._grammar.ground_term(document), True, document.position(0))

    def add_facts(self, predicate: Predicate, codes: Iterable[int]) -> None:
        """Add facts to the base part, as argument codes, fact after fact. They are data: `#const` leaves them be."""
        self._part(_BASE, (), Position("<facts>", 1, 1)).data.setdefault(predicate, array("I")).extend(codes)
        self._grammar.builder.derivable.add(predicate)

    def add(self, text: str, part: str = _BASE, parameters: Iterable[str] = (), file: str = "<string>") -> None:
        self._read(Document.of_text(file, text), part, tuple(parameters))

    def load(self, path: str | os.PathLike[str]) -> None:
        """Read a file, or standard input for "-", unless it has been read."""
        document = self._open(os.fspath(path), None)
        if document is not None:
            self._read(document, _BASE, ())

    def constant(self, name: str) -> int | None:
        """The code of a `#const` or `-c` value."""
        return self._constants.code(name)

    def program(self, parts: Iterable[tuple[str, Sequence[int]]]) -> Program:
        """The core rules of these parts, with their parameters as term codes."""
        program = Program()
        program.has_query = self._grammar.builder.has_query
        program.shown = set() if program.has_query else None if self._shown is None else set(self._shown)
        for name, values in dict.fromkeys((name, tuple(values)) for name, values in parts):
            for parameters, part in self._parts.get(name, {}).items():
                if len(parameters) == len(values):
                    self._rewrite(part, dict(zip(parameters, values, strict=True)), program)
        self._monitor.position = None
        if program.rules or program.facts:
            self._underivable.check_shown(self._shown or {})
        return program

    def statement_text(self, position: Position) -> str:
        """The text of the statement that starts at a rule's position."""
        if position not in self._statements:
            parts = [part for named in self._parts.values() for part in named.values()]
            self._statements = {statement.position: statement for part in parts for statement in part.statements}
        statement = self._statements.get(position)
        return (
            position.text if statement is None else statement.document.text(statement.offset, tokens_of(statement).end)
        )

    def _rewrite(self, part: Part, parameters: dict[str, int], program: Program) -> None:
        rewriting = Rewriting(program, self._constants.evaluator(parameters), self._terms, self._monitor, self._serials)
        names = [sign + name for name in (*self._constants.definitions, *parameters) for sign in ("", "-")]
        part.rewrite(rewriting, facts_have_constants=not self._fact_constants.isdisjoint(names))
        self._underivable.check_atoms(part.mentions)

    def _open(self, path: str, included_at: Position | None) -> Document | None:
        identity = files.identity(path)
        if identity in self._files:
            self._monitor.warn("file-included", f"{path} has been read already, and is skipped", included_at)
            return None
        document = files.read(path, self._monitor, included_at)
        self._files.add(identity)
        return document

    def _part(self, name: str, parameters: tuple[str, ...], position: Position) -> Part:
        return self._parts.setdefault(name, {}).setdefault(parameters, Part(position))

    def _read(self, document: Document, name: str, parameters: tuple[str, ...]) -> None:
        """As in clingo, an included file starts in the current part, and what follows it is in the base part."""
        start = Position(document.file, 1, 1)
        part = self._part(name, parameters, start)
        readers = [Reader(document, self._grammar, self._fact_constants)]
        while readers:
            self._monitor.check()
            reader = readers[-1]
            found = reader.next_statement(part.facts)
            if found is None:
                readers.pop()
                part = self._part(_BASE, (), start)
                continue
            value, position = found
            if type(value) is not Declaration:
                self._add_statement(
                    part, Statement(value, self._grammar.builder.has_pool, position, reader.document, reader.start)
                )
            elif value.keyword == "program":
                part = self._part(value.values[0], value.values[1], position)
            elif value.keyword != "include":
                self._declare(value, part, position)
            elif included := self._open(files.find_included(value.values[0], reader.document.file), position):
                readers.append(Reader(included, self._grammar, self._fact_constants))
        for named in self._parts.values():
            for part in named.values():
                self._grammar.builder.derivable.update(part.facts)

    def _add_statement(self, part: Part, statement: Statement) -> None:
        part.statements.append(statement)
        for predicate in self._grammar.builder.predicates:
            part.mentions.setdefault(predicate, statement)

    def _declare(self, declaration: Declaration, part: Part, position: Position) -> None:
        keyword, values = declaration
        if keyword == "const":
            name, term, overrides = values
            self._constants.define(name, term, overrides, position)
        elif keyword == "show":
            self._shown = self._shown or {}
            self._shown.update(dict.fromkeys(values, position))
        elif keyword == "project":
            part.projected.update(values)
        else:
            self.incremental = True
