cimport cython
from libcpp.vector cimport vector

from gasp.kernel.heap cimport Heap
from gasp.kernel.trail cimport Trail

cdef struct Preference:
    unsigned char decidable
    unsigned char ranked  # whether it is in the heap whenever it is unassigned
    signed char initial  # values: 1, -1, or 0 for none
    signed char saved
    signed char forced


@cython.final
cdef class Activity:
    cdef Trail trail
    cdef Heap heap
    cdef vector[Preference] preferences
    cdef vector[double] factors  # by variable; those past its end have 1
    cdef double increment
    cdef double decay
    cdef bint saving  # whether decisions repeat the last value
    cdef int unranked  # every variable before this is assigned, ranked or not decidable
    cdef int unclosed  # every variable before this is assigned
    cdef vector[int] cursors  # those two, as they were when each level began

    cdef void grow(self, int count, bint decidable) except *
    cdef void set_decidable(self, int variable, bint decidable) except *
    cdef void prefer(self, int code) noexcept
    cdef void rank(self, int variable) except *
    cdef void raise_score(self, int variable, double amount) except *
    cdef int bump(self, int variable) except -1
    cdef void age(self) noexcept
    cdef int open_level(self) except -1
    cdef int undo(self, int level) except -1
    cdef int pick(self) noexcept
    cdef int signed_code(self, int variable) noexcept
    cdef int pick_closing(self) noexcept
