cimport cython
from libcpp.vector cimport vector


@cython.final
cdef class Heap:
    cdef vector[double] scores  # by item
    cdef vector[double] tiers  # by item, if `tiered`; a tier counts before a score
    cdef bint tiered
    cdef vector[int] order
    cdef vector[int] places  # by item: its index in `order`, or -1

    cdef void cover(self, int count) except *
    cdef void use_tiers(self) except *
    cdef int insert(self, int item) except -1
    cdef void update(self, int item) noexcept
    cdef void pop(self) noexcept
    cdef void lift(self, int item) noexcept
    cdef void sink(self, int item) noexcept

    cdef inline bint holds(self, int item) noexcept:
        return self.places[item] >= 0

    cdef inline bint precedes(self, int first, int second) noexcept:
        if self.tiered and self.tiers[first] != self.tiers[second]:
            return self.tiers[first] > self.tiers[second]
        return self.scores[first] > self.scores[second]
