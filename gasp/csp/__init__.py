"""Finite constraint networks: local consistencies, variable orders and search.

>>> net = Network({"x": range(1, 6), "y": range(1, 6), "z": "abc"})
>>> net.add(("x", "y"), lambda x, y: x < y)
>>> net.add(("y", "z"), [(2, "a"), (5, "c")])
>>> sorted(net.pruned("sac")["y"])
[2, 5]
>>> next(net.solutions(order="ff"))
{'x': 1, 'y': 2, 'z': 'a'}
"""

from typing import TYPE_CHECKING

from gasp.csp.names import CONSISTENCIES, ORDERS

if TYPE_CHECKING:
    from gasp.csp.network import Network

__all__ = ["CONSISTENCIES", "ORDERS", "Network"]


def __getattr__(name: str) -> "type[Network]":
    # The command line imports this package for the names alone, and must not pay for the engine.
    if name == "Network":
        from gasp.csp.network import Network

        return Network
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
