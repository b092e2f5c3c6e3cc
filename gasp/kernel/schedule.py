# cython: annotation_typing=False, infer_types=True, cdivision=True, binding=False, auto_pickle=False
"""When to restart, and which way of searching has its turn.

DOMAIN branches on groups. FOCUSED and STABLE branch on activity: the first restarts as soon as the glue of learnt
clauses rises (Audemard and Simon, 2012), and the second seldom, by Luby's sequence.
"""

import cython
from cython.cimports.gasp.kernel.records import DOMAIN, FOCUSED, STABLE

FIRST_DOMAIN_TURN = cython.declare(cython.int, 200)
FIRST_ACTIVITY_TURN = cython.declare(cython.int, 500)
LUBY_UNIT = cython.declare(cython.int, 100)
SHORTEST_RUN = cython.declare(cython.int, 10)
GLUE_MARGIN = cython.declare(cython.double, 1.1)


class Schedule:
    def __init__(self) -> None:
        self.mode = DOMAIN
        self.turn_end = FIRST_DOMAIN_TURN
        self.luby_index = 1
        self.luby_value = 1

    def note_conflict(self, glue: int) -> None:
        self.conflicts += 1
        self.fast_glue += (glue - self.fast_glue) / min(self.conflicts, 32)
        self.slow_glue += (glue - self.slow_glue) / min(self.conflicts, 8192)

    def wants_restart(self) -> bool:
        run = self.conflicts - self.last_restart
        if self.conflicts >= self.turn_end:
            return True
        if self.mode == FOCUSED:
            return run >= SHORTEST_RUN and self.fast_glue > GLUE_MARGIN * self.slow_glue
        return self.mode == STABLE and run >= LUBY_UNIT * self.luby_value

    def restart(self) -> bool:
        """Note a restart. Returns whether it begins the turn of another mode."""
        self.restarts += 1
        self.last_restart = self.conflicts
        if self.conflicts < self.turn_end:
            if self.mode == STABLE:  # Knuth's reluctant doubling
                if self.luby_index & -self.luby_index == self.luby_value:
                    self.luby_index += 1
                    self.luby_value = 1
                else:
                    self.luby_value *= 2
            return False
        self.mode = DOMAIN if self.mode == STABLE else self.mode + 1
        if self.mode == DOMAIN:
            self.turns += 1
            self.turn_end = self.conflicts + FIRST_DOMAIN_TURN
        else:
            self.turn_end = self.conflicts + FIRST_ACTIVITY_TURN * cython.cast(cython.longlong, self.turns + 1)
        return True
