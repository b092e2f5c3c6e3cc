cimport cython


@cython.final
cdef class Schedule:
    cdef long long conflicts
    cdef long long restarts
    cdef long long last_restart
    cdef double fast_glue  # moving averages over learnt clauses
    cdef double slow_glue
    cdef int mode
    cdef int turns  # how many rounds of all modes are over
    cdef long long turn_end  # in conflicts
    cdef long long luby_index
    cdef long long luby_value

    cdef void note_conflict(self, int glue) noexcept
    cdef bint wants_restart(self) noexcept
    cdef bint restart(self) noexcept
