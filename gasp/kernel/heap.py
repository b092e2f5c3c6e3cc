# cython: annotation_typing=False, infer_types=True, cdivision=True, binding=False, auto_pickle=False
"""A binary heap of small integers, highest first, whose keys may change."""

import cython


class Heap:
    def cover(self, count: int) -> None:
        """Make room for the items below `count`."""
        if cython.cast(cython.size_t, count) > self.places.size():
            self.scores.resize(count)
            self.places.resize(count, -1)
            if self.tiered:
                self.tiers.resize(count)

    def use_tiers(self) -> None:
        self.tiers.resize(self.scores.size())
        self.tiered = True

    def insert(self, item: int) -> None:
        self.places[item] = self.order.size()
        self.order.push_back(item)
        self.lift(item)

    def update(self, item: int) -> None:
        """Restore the order after a change to the key of this item."""
        if self.holds(item):
            self.lift(item)
            self.sink(item)

    def pop(self) -> None:
        last = self.order.back()
        self.places[last] = 0
        self.places[self.order[0]] = -1
        self.order.pop_back()
        if not self.order.empty():
            self.sink(last)

    def lift(self, item: int) -> None:
        place = self.places[item]
        while place > 0:
            above = (place - 1) >> 1
            parent = self.order[above]
            if not self.precedes(item, parent):
                break
            self.order[place] = parent
            self.places[parent] = place
            place = above
        self.order[place] = item
        self.places[item] = place

    def sink(self, item: int) -> None:
        place = self.places[item]
        size = cython.cast(cython.int, self.order.size())
        while 2 * place + 1 < size:
            below = 2 * place + 1
            if below + 1 < size:
                below += self.precedes(self.order[below + 1], self.order[below])
            child = self.order[below]
            if not self.precedes(child, item):
                break
            self.order[place] = child
            self.places[child] = place
            place = below
        self.order[place] = item
        self.places[item] = place
