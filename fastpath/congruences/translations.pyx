"""Unary maps whose invariant partitions are the strict congruences.

A translation fixes all arguments of an operation but one. Those of an associative operation are products of
the translations by its generators, so only these are kept. Duplicates, constants and the identity are
dropped. The cost is one pass over each table for each argument.
"""

cimport cython

from fastpath.pulse cimport spend
from fastpath.tables cimport at

cdef enum:
    SMALL = 12  # up to this size, looking for generators costs more than it saves


@cython.final
cdef class Translations:
    """Reusable for one structure after another."""

    def __cinit__(self):
        self.maps = RowSet(0)
        self.span = Generators()

    cdef int find(self, const Structure* structure, bint by_generators) except -1 nogil:
        cdef const Table* table
        cdef int index, generator, size = structure.size
        self.size = size
        self.maps.clear(size)
        self.scratch.resize(size)
        for index in range(structure.operations):
            table = structure.tables + index
            if by_generators and table.arity == 2 and size > SMALL:
                self.span.find(table, size)
                if 4 * self.span.generators.size() < 3 * <size_t>size and self.span.associative():
                    for generator in self.span.generators:
                        self.add(table, generator, size)
                        self.add(table, <Py_ssize_t>generator * size, 1)
                    continue
            self.add_all(table)
        return self.arrange()

    cdef int add_all(self, const Table* table) except -1 nogil:
        cdef Py_ssize_t stride = 1, high, low
        for _ in range(table.arity):
            for high in range(table.length // (stride * self.size)):
                for low in range(stride):
                    self.add(table, high * stride * self.size + low, stride)
            stride *= self.size
        return 0

    cdef int add(self, const Table* table, Py_ssize_t start, Py_ssize_t stride) except -1 nogil:
        cdef int* images = self.scratch.data()
        cdef int x, varies = 0, moves = 0
        for x in range(self.size):
            images[x] = at(table, start + x * stride)
            varies |= images[x] ^ images[0]
            moves |= images[x] ^ x
        if varies and moves:
            self.maps.add(images)
        return spend(self.size)

    cdef bint is_permutation(self, int number) noexcept nogil:
        """Marks `scratch` with the number of the map."""
        cdef const int* images = self.maps.row(number)
        cdef int x
        for x in range(self.size):
            if images[x] < 0 or self.scratch[images[x]] == number:
                return False
            self.scratch[images[x]] = number
        return True

    cdef int arrange(self) except -1 nogil:
        """Put the images of each element side by side, since a pair is followed along every map at once."""
        cdef int number, place, x, count = self.maps.count
        cdef const int* images
        self.count, self.permutations = count, 0
        self.scratch.assign(self.size, -1)
        self.images.resize(<size_t>count * self.size)
        for number in range(count):
            spend(4 * self.size)
            if self.is_permutation(number):
                self.permutations += 1
                place = count - self.permutations
            else:
                place = number - self.permutations
            images = self.maps.row(number)
            for x in range(self.size):
                self.images[<size_t>x * count + place] = images[x]
        return 0
