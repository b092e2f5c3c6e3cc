"""Reads a text with the fast path for facts, and without it."""

from unittest import mock

from gasp.errors import Error
from gasp.syntax import reader
from tests.syntax.core_text import rewritten


class NoFastPath:
    def __init__(self, *_):
        pass

    def read(self, offset, _facts):
        return offset


def outcome(text):
    """The core statements in any order, or the error."""
    try:
        return sorted(rewritten(text))
    except Error as error:
        return str(error)


def outcome_by_grammar(text):
    with mock.patch.object(reader, "FactReader", NoFastPath):
        return outcome(text)
