"""Makes a failing case small, by dropping lines and then literals for as long as it still fails."""

import re
from collections.abc import Callable, Iterator

from tests.oracles.case import Case

_SEPARATOR = re.compile(r" :- | : |[,;] |\{ | \}|\.(?= |$)|^:[-~] ")


def _without_a_piece(line: str) -> Iterator[str]:
    """The line less the text between two separators, and less one of them. Many results are not programs."""
    marks = list(_SEPARATOR.finditer(line))
    for index, first in enumerate(marks):
        yield line[first.end() :].lstrip()
        for second in reversed(marks[index + 1 :]):
            yield line[: first.start()] + line[second.start() :]
            yield line[: first.end()] + line[second.end() :]


def _smaller(lines: list[str], index: int) -> Iterator[list[str]]:
    line = lines[index]
    if "horizon" not in line and not line.startswith(("%!", "#program")):
        for shorter in _without_a_piece(line):
            if shorter.count("{") == shorter.count("}") and shorter.endswith((".", "]")):
                yield [*lines[:index], shorter, *lines[index + 1 :]]


def shrink(case: Case, fails: Callable[[Case], bool]) -> Case:
    def as_case(lines: list[str]) -> Case:
        return Case("\n".join(lines) + "\n")

    lines, before = case.splitlines(), None
    while lines != before:
        before = lines
        for index in reversed(range(len(lines))):
            if not lines[index].startswith("#program") and fails(as_case(fewer := lines[:index] + lines[index + 1 :])):
                lines = fewer
        for index in range(len(lines)):
            while simpler := next((found for found in _smaller(lines, index) if fails(as_case(found))), None):
                lines = simpler
    return as_case(lines)
