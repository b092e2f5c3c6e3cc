cimport cython
from libcpp.vector cimport vector


@cython.final
cdef class Graph:
    cdef int count  # nodes are numbered below this
    cdef vector[int] newest  # by node: the last edge out of it, or -1
    cdef vector[int] older  # by edge: the edge before it out of the same node, or -1
    cdef vector[int] targets  # by edge
    cdef vector[int] components  # by node: its component, counted from 1, or 0 if it is on no cycle
    cdef int component_count

    cdef int add_edge(self, int source, int target) except -1
    cdef void find_components(self) except *

    cdef inline int component(self, int node) noexcept:
        return self.components[node] if 0 <= node < <int>self.components.size() else 0
