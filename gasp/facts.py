"""Python rows as facts. No value passes through the parser, so none can be mistaken for program text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from gasp.codec import Codec
from gasp.errors import InputError
from gasp.store.terms import Predicate


def encode_facts(name: str, rows: Iterable[Any], codec: Codec) -> dict[Predicate, list[int]]:
    """The argument codes of the rows, fact after fact. A row is a tuple or a list, or else a single value."""
    if not isinstance(name, str) or not re.fullmatch(r"-?_*[a-z][\w']*", name, re.ASCII):
        raise InputError(f"{name!r} is not the name of a predicate")
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise InputError(f"the facts of {name} must be a collection of rows, not {rows!r}")
    tables: dict[Predicate, list[int]] = {}
    for row in rows:
        values = row if isinstance(row, (tuple, list)) else (row,)
        tables.setdefault((name, len(values)), []).extend(map(codec.code, values))
    return tables
