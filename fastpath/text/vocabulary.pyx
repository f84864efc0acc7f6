"""Splitting lines into cells, each distinct text given one number.

A table of n elements has n² cells but about n distinct ones, so whatever is done to understand a cell is
done once for each word here. The words are found by open addressing, at a constant cost for each byte.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcmp
from libcpp.vector cimport vector

from fastpath.arrays cimport to_array


@cython.final
cdef class Vocabulary:
    """The distinct words met so far, numbered in the order of meeting."""

    cdef list words
    cdef vector[uint64_t] hashes
    cdef vector[int] slots
    cdef uint64_t seed

    def __cinit__(self):
        self.words = []
        self.slots.assign(64, -1)
        self.seed = <uint64_t><long long>hash(b"vocabulary")

    cdef int find(self, const char* word, Py_ssize_t length) except -1:
        cdef uint64_t code = self.seed, mask = self.slots.size() - 1, slot
        cdef Py_ssize_t i
        cdef int index
        for i in range(length):
            code = (code ^ <unsigned char>word[i]) * 0x9E3779B97F4A7C15ULL
        code ^= code >> 32
        slot = code & mask
        while self.slots[slot] >= 0:
            index = self.slots[slot]
            if self.hashes[index] == code and len(<bytes>self.words[index]) == length:
                if memcmp(<const char*><bytes>self.words[index], word, length) == 0:
                    return index
            slot = (slot + 1) & mask
        self.words.append(word[:length])
        self.hashes.push_back(code)
        self.slots[slot] = index = self.hashes.size() - 1
        if 4 * self.hashes.size() > self.slots.size():
            self.grow()
        return index

    cdef int grow(self) except -1:
        cdef uint64_t mask = 4 * self.slots.size() - 1, slot
        cdef size_t index
        self.slots.assign(mask + 1, -1)
        for index in range(self.hashes.size()):
            slot = self.hashes[index] & mask
            while self.slots[slot] >= 0:
                slot = (slot + 1) & mask
            self.slots[slot] = index
        return 0

    def __len__(self):
        return len(self.words)

    def since(self, Py_ssize_t count):
        """The words after the first `count`."""
        return self.words[max(count, 0):]

    def number(self, bytes word not None):
        return self.find(word, len(word))

    def split(self, bytes line not None, char separator):
        """The number of each cell, less the spaces around it. A space as separator means any run of them."""
        cdef const char* p = line
        cdef const char* end = p + len(line)
        cdef const char* first
        cdef const char* last
        cdef char other = c'\t' if separator == c' ' else separator
        cdef vector[int] cells
        while p <= end:
            while p < end and (p[0] == c' ' or p[0] == c'\t') and p[0] != separator:
                p += 1
            first = p
            while p < end and p[0] != separator and p[0] != other:
                p += 1
            last = p
            while last > first and ((last - 1)[0] == c' ' or (last - 1)[0] == c'\t'):
                last -= 1
            if last > first or separator != c' ':
                cells.push_back(self.find(first, last - first))
            p += 1
        return to_array(cells)
