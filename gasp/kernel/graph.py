# cython: annotation_typing=False, infer_types=True, cdivision=True, binding=False, auto_pickle=False
"""Strongly connected components, by Tarjan's algorithm without recursion. An edge from a node to itself is no cycle."""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libcpp.vector import vector


class Graph:
    def __init__(self, count: int) -> None:
        self.count = count

    def add_edge(self, source: int, target: int) -> None:
        if self.newest.empty():
            self.newest.resize(self.count, -1)
        self.older.push_back(self.newest[source])
        self.newest[source] = self.targets.size()
        self.targets.push_back(target)

    def find_components(self) -> None:
        """Fill `components`. This uses up the edges."""
        if self.targets.empty():
            return
        self.components.resize(self.count)
        low = vector[cython.int](self.count)  # 0 before the visit, and INT_MAX once the component is known
        stack = vector[cython.int]()
        path = vector[cython.int]()
        depths = vector[cython.int]()  # the size of the stack when each node of the path had joined it
        for root in range(self.count):
            if not low[root]:
                path.push_back(root)
            while not path.empty():
                node = path.back()
                if not low[node]:
                    stack.push_back(node)
                    depths.push_back(stack.size())
                    low[node] = stack.size()
                edge = self.newest[node]
                if edge >= 0 and not low[self.targets[edge]]:
                    path.push_back(self.targets[edge])
                elif edge >= 0:
                    low[node] = min(low[node], low[self.targets[edge]])
                    self.newest[node] = self.older[edge]
                else:
                    if low[node] == depths.back():
                        size = stack.size() - low[node] + 1
                        self.component_count += size > 1
                        for _ in range(size):
                            self.components[stack.back()] = self.component_count if size > 1 else 0
                            low[stack.back()] = INT_MAX
                            stack.pop_back()
                    path.pop_back()
                    depths.pop_back()
