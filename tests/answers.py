"""The answer sets of a program text, from gasp and from clingo, in one form."""

from collections import Counter

import clingo

import gasp


def _answers(api, text, arguments):
    control = api.Control(["--warn=none", *arguments])
    control.add("base", [], text)
    control.ground([("base", [])])
    found = Counter()
    control.solve(on_model=lambda model: found.update([frozenset(map(str, model.symbols(shown=True)))]))
    return found, control


def clingo_answers(text):
    return _answers(clingo, text, ["0"])[0]


def gasp_answers(text, *arguments):
    return _answers(gasp, text, ["0", *arguments])[0]


def first_answer(text, *arguments):
    """The atoms of the first answer set, or None, and gasp's counters."""
    found, control = _answers(gasp, text, arguments)
    return next(iter(found), None), control.statistics["gasp"]
