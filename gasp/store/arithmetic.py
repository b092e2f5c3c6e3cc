"""clingo's integer operators, exact at any size up to MAX_BITS. None stands for an undefined result."""

from __future__ import annotations

import operator
from collections.abc import Callable

from gasp.errors import LimitError

MAX_BITS = 1 << 20
_TOO_LARGE = f"this integer would have more than {MAX_BITS} bits, which is the limit"


def multiply(left: int, right: int) -> int:
    if left.bit_length() + right.bit_length() > MAX_BITS + 1:
        raise LimitError(_TOO_LARGE)
    return left * right


def divide(left: int, right: int) -> int | None:
    """The quotient, rounded towards zero."""
    if right == 0:
        return None
    return left // right if (left < 0) == (right < 0) else -(-left // right)


def remainder(left: int, right: int) -> int | None:
    """The remainder, with the sign of the dividend."""
    if right == 0:
        return None
    return left % abs(right) if left >= 0 else -(-left % abs(right))


def power(base: int, exponent: int) -> int | None:
    if exponent < 0:
        return None if base == 0 else 0
    if (abs(base).bit_length() - 1) * exponent > MAX_BITS:
        raise LimitError(_TOO_LARGE)
    result: int = base**exponent
    return result


BINARY: dict[str, Callable[[int, int], int | None]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": multiply,
    "/": divide,
    "\\": remainder,
    "**": power,
    "&": operator.and_,
    "?": operator.or_,
    "^": operator.xor,
}
UNARY: dict[str, Callable[[int], int]] = {"-": operator.neg, "~": operator.invert, "|": abs}
