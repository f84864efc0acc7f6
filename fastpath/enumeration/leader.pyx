"""Isomorph rejection while a table is being filled: only the least table of each orbit survives.

Tables are compared along the diagonal, then in growing squares. Each symmetry of a group has a comparison of
the table with its image, which runs as far as both are known and then waits on the cell that it needs. Once
the image is greater, the symmetry is dropped for the whole subtree; if it is less, the subtree is cut. So
the work at a node is for the few symmetries that are still tied, and memory is that of the group.

Invariant: each undecided symmetry waits on exactly one open cell. At a complete table none is undecided,
and `automorphisms` is the order of the table's stabiliser.
"""

cimport cython

from fastpath.pulse cimport spend


@cython.final
cdef class Leader:
    def __cinit__(self, Filling table not None):
        self.table = table
        self.ranks.resize(table.values.size())
        self.waiting.resize(table.values.size())

    cdef int begin(self) except -1 nogil:
        """Start with no symmetries. The group must keep the set of completions of the table as it is now."""
        cdef int a, b, cell
        cdef vector[int] cells
        for a in range(self.table.size):
            cells.push_back(self.table.cell(a, a))
        for a in range(self.table.size):
            for b in range(a):
                cells.push_back(self.table.cell(b, a))
                cells.push_back(self.table.cell(a, b))
        self.order.clear()
        for cell in cells:
            self.waiting[cell].clear()
            if self.table.values[cell] < 0:
                self.ranks[cell] = self.order.size()
                self.order.push_back(cell)
        self.symmetries.clear()
        self.watches.clear()
        self.undecided = self.automorphisms = 0
        return 0

    cdef int add(self, const int* images, bint transposes) except -1 nogil:
        """One more member of the group, the identity included. The table has fewer than 255 arrows."""
        cdef int x, n = self.table.size, start = self.symmetries.size()
        self.symmetries.resize(start + 2 * n + 2, n)
        self.symmetries[start] = transposes
        for x in range(n):
            self.symmetries[start + 1 + x] = images[x]
            self.symmetries[start + 1 + n + images[x]] = x
        if not transposes and all_fixed(images, n):
            self.automorphisms += 1
            return 1
        self.undecided += 1
        return self.compare(Comparison(start, 0))

    cdef int compare(self, Comparison comparison) except -1 nogil:
        """Go on with a comparison. 0 if the image is the less."""
        cdef bint transposes = self.symmetries[comparison.symmetry]
        cdef const uint8_t* images = &self.symmetries[comparison.symmetry + 1]
        cdef const uint8_t* inverse = images + self.table.size
        cdef const int* values = self.table.values.data()
        cdef int position, cell, source, a, b
        for position in range(comparison.position, <int>self.order.size()):
            cell = self.order[position]
            a, b = images[self.table.left(cell)], images[self.table.right(cell)]
            source = self.table.cell(b, a) if transposes else self.table.cell(a, b)
            if values[cell] < 0 or values[source] < 0:
                if values[cell] >= 0 or (values[source] < 0 and self.ranks[source] > position):
                    cell = source
                self.waiting[cell].push_back(Comparison(comparison.symmetry, position))
                self.watches.push_back(cell)
                return 1
            if inverse[values[source]] != values[cell]:
                self.undecided -= 1
                return inverse[values[source]] > values[cell]
        self.undecided -= 1
        self.automorphisms += 1
        return 1

    cdef int advance(self, int since) except -1 nogil:
        """Take in the cells filled after the first `since`. 0 if no completion is the least of its orbit."""
        cdef int place, cell
        cdef size_t index
        for place in range(since, self.table.filled):
            if not self.undecided:
                break
            cell = self.table.cells[place]
            if self.waiting[cell].size() > 256:
                spend(self.waiting[cell].size())
            for index in range(self.waiting[cell].size()):
                if not self.compare(self.waiting[cell][index]):
                    return 0
        return 1

    cdef int save(self) except -1 nogil:
        self.marks.push_back(Standing(self.watches.size(), self.undecided, self.automorphisms))
        return 0

    cdef int restore(self) except -1 nogil:
        cdef Standing mark = self.marks.back()
        self.marks.pop_back()
        while self.watches.size() > mark.watches:
            self.waiting[self.watches.back()].pop_back()
            self.watches.pop_back()
        self.undecided, self.automorphisms = mark.undecided, mark.automorphisms
        return 0


cdef bint all_fixed(const int* images, int size) noexcept nogil:
    cdef int x
    for x in range(size):
        if images[x] != x:
            return False
    return True
