"""Turns the interpreter's own limits into errors that name the rule at work."""

from __future__ import annotations

from types import TracebackType

from gasp.errors import Interrupted, LimitError
from gasp.monitor import Monitor

_RESERVE = 1 << 23


class OutOfMemory(LimitError, MemoryError):
    """The process can allocate no more."""


class Guard:
    """A context for any work of a control. An interrupt that stops the work is used up by it."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._reserve = bytes(_RESERVE)  # never touched, and given up so that the error can be reported

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        monitor = self._monitor
        if isinstance(error, Interrupted):
            monitor.resume()
        elif isinstance(error, MemoryError) and not isinstance(error, OutOfMemory):
            self._reserve = b""
            place = " this rule" if monitor.position else ""
            raise OutOfMemory(f"out of memory while {monitor.phase}{place}", monitor.position) from None
        elif isinstance(error, RecursionError):
            raise LimitError("the program is nested too deeply", monitor.position) from error
