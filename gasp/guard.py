"""Turns the interpreter's own limits into errors that name the rule at work."""

from __future__ import annotations

from types import TracebackType

from gasp.errors import Interrupted, LimitError
from gasp.monitor import Monitor

_RESERVE_SIZE = 1 << 23
_reserve: list[bytes] = []  # never touched, and given up so that running out of memory can be reported


class OutOfMemory(LimitError, MemoryError):
    """The process can allocate no more."""


def _is_exhaustion(error: BaseException | None) -> bool:
    if isinstance(error, SystemError):  # what CPython 3.11 raises when it has no room for a frame
        return "without exception set" in str(error)
    return isinstance(error, MemoryError) and not isinstance(error, OutOfMemory)


class Guard:
    """A context for any work of a control. An interrupt that stops the work is used up by it."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        if not _reserve:
            _reserve.append(bytes(_RESERVE_SIZE))

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        monitor = self._monitor
        if isinstance(error, Interrupted):
            monitor.resume()
        elif _is_exhaustion(error):
            _reserve.clear()
            place = " this rule" if monitor.position else ""
            raise OutOfMemory(f"out of memory while {monitor.phase}{place}", monitor.position) from None
        elif isinstance(error, RecursionError):
            raise LimitError("the program is nested too deeply", monitor.position) from error
