"""Congruences of an action on states: the least one that identifies some pairs, and a balanced one.

Identifying a pair merges its blocks and queues its images, so it costs O(k log n) for each merge, with k
generators. Merges are kept on a trail and can be undone at the same cost, which makes trying a pair cheap.

A congruence cuts each object into blocks. The *top* degree is the most blocks in one object and the *bottom*
degree is the largest block. Balance is a small maximum of the two, and then a small sum. It is sought by
bisection between a finer and a coarser congruence, and then, on few states, by branch and bound.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fastpath.arrays cimport read_ints, to_array
from fastpath.hashing cimport mix
from fastpath.pulse cimport spend

from fastpath.errors import InputError

cdef int EXHAUSTIVE_STATES = 256
cdef long long EXHAUSTIVE_WORK = 3_000_000


cdef struct Merge:
    int child
    int least  # the values before the merge
    int top
    int bottom


@cython.final
cdef class Blocks:
    cdef int degree, letters, top, bottom
    cdef long long work, best_cost
    cdef vector[int] images  # state by state
    cdef vector[int] parent  # minus the size at a root
    cdef vector[int] sizes  # of a block when it was merged into another
    cdef vector[int] least, object_of, blocks_in, objects_with, queue, best
    cdef vector[Merge] trail

    def __cinit__(self, maps, objects):
        cdef vector[int] first
        cdef int x, y, s
        self.object_of = read_ints(objects, 0, len(objects), "the objects of the states")
        self.degree, self.letters = self.object_of.size(), len(maps)
        cdef vector[int] cells = read_ints(maps, 0, self.degree, "the images of the states")
        if self.degree == 0 or cells.size() != <size_t>self.letters * self.degree:
            raise InputError("each generator needs an image for each state, and there must be a state")
        self.parent.resize(self.degree, -1)
        self.sizes.resize(self.degree, 1)
        self.blocks_in.resize(self.degree, 0)
        self.objects_with.resize(self.degree + 1, 0)
        first.resize(self.degree, -1)
        for x in range(self.degree):
            if first[self.object_of[x]] < 0:
                first[self.object_of[x]] = x
            y = first[self.object_of[x]]
            self.least.push_back(x)
            self.blocks_in[self.object_of[x]] += 1
            for s in range(self.letters):
                self.images.push_back(cells[<size_t>s * self.degree + x])
                if self.object_of[self.images.back()] != self.object_of[cells[<size_t>s * self.degree + y]]:
                    raise InputError(f"generator {s} sends states {y} and {x} to different objects")
        for x in self.blocks_in:
            self.objects_with[x] += 1
            self.top = max(self.top, x)
        self.bottom = 1

    cdef inline int root(self, int x) noexcept nogil:
        while self.parent[x] >= 0:
            x = self.parent[x]
        return x

    cdef inline void recount(self, int x, int change) noexcept nogil:
        cdef int* count = &self.blocks_in[self.object_of[x]]
        self.objects_with[count[0]] -= 1
        count[0] += change
        self.objects_with[count[0]] += 1

    cdef int identify(self, int x, int y, int settled, int largest) except -1 nogil:
        """Close under the generators. Returns 0, part way, rather than merge two blocks that both have a
        state below `settled`, or make one of more than `largest` states."""
        cdef size_t head = 0
        cdef int a, b
        self.queue.clear()
        self.queue.push_back(x)
        self.queue.push_back(y)
        self.work += 1
        while head < self.queue.size():
            x, y = self.queue[head], self.queue[head + 1]
            head += 2
            a, b = self.root(x), self.root(y)
            if a == b:
                continue
            if max(self.least[a], self.least[b]) < settled or -self.parent[a] - self.parent[b] > largest:
                return 0
            if self.parent[a] > self.parent[b]:
                a, b = b, a
            self.trail.push_back(Merge(b, self.least[a], self.top, self.bottom))
            self.queue_images(x, y)
            self.merge(a, b)
        return 1

    cdef inline int queue_images(self, size_t x, size_t y) except -1 nogil:
        cdef int s
        for s in range(self.letters):
            self.queue.push_back(self.images[x * self.letters + s])
            self.queue.push_back(self.images[y * self.letters + s])
        self.work += self.letters + 1
        return spend(8 * self.letters + 8)

    cdef inline void merge(self, int a, int b) noexcept nogil:
        self.sizes[b] = -self.parent[b]
        self.parent[a] += self.parent[b]
        self.parent[b] = a
        self.least[a] = min(self.least[a], self.least[b])
        self.bottom = max(self.bottom, -self.parent[a])
        self.recount(a, -1)
        self.top -= self.objects_with[self.top] == 0

    cdef void undo(self, size_t mark) noexcept nogil:
        cdef Merge last
        cdef int a
        while self.trail.size() > mark:
            last = self.trail.back()
            self.trail.pop_back()
            a = self.parent[last.child]
            self.parent[last.child] = -self.sizes[last.child]
            self.parent[a] += self.sizes[last.child]
            self.least[a], self.top, self.bottom = last.least, last.top, last.bottom
            self.recount(a, 1)

    cdef int write(self, vector[int]& labels) except -1 nogil:
        cdef int x
        labels.resize(self.degree)
        for x in range(self.degree):
            labels[x] = self.least[self.root(x)]
        self.work += self.degree
        return spend(self.degree)

    cdef int consider(self) except -1 nogil:
        cdef long long cost = (<long long>max(self.top, self.bottom) << 32) + self.top + self.bottom
        if self.best.empty() or cost < self.best_cost:
            self.best_cost = cost
            self.write(self.best)
        return 0

    cdef int bisect(self, long long effort) except -1 nogil:
        """Pair off the blocks at random inside the coarser congruence. A pair that leaves the top the larger
        is kept. One that does not gives a new coarser congruence, if its largest block is smaller."""
        cdef vector[int] coarser = self.object_of
        cdef vector[pair[uint64_t, int]] order
        cdef int x, y, idle = 0, coarser_bottom = self.top
        cdef uint64_t draw = 0
        cdef size_t i, mark
        while self.work < effort and idle < 32:
            idle += 1
            order.clear()
            for x in range(self.degree):
                if self.parent[x] < 0:
                    draw += 1
                    order.push_back(pair[uint64_t, int]((<uint64_t>coarser[x] << 32) | (mix(draw) >> 32), x))
            sort(order.begin(), order.end())
            self.work += 4 * self.degree
            spend(16 * self.degree)
            i = 0
            while i + 1 < order.size() and self.work < effort:
                x, y, mark = order[i].second, order[i + 1].second, self.trail.size()
                i += 1
                if coarser[x] != coarser[y]:
                    continue
                i += 1
                if not self.identify(x, y, 0, coarser_bottom - 1):
                    self.undo(mark)
                elif self.bottom > self.top:
                    self.consider()
                    self.write(coarser)
                    coarser_bottom, idle = self.bottom, 0
                    self.undo(mark)
                    break
                elif self.trail.size() > mark:
                    idle = 0
            self.consider()
        return 0

    cdef int branch(self, int x) except -1 nogil:
        """Every congruence that agrees with this one on the states below x, unless it cannot be better."""
        cdef size_t mark = self.trail.size()
        cdef int y
        while x < self.degree and self.least[self.root(x)] < x:
            x += 1
        if x == self.degree:
            return self.consider()
        for y in range(x):
            self.work += 1
            if self.object_of[y] == self.object_of[x] and self.least[self.root(y)] == y:
                if self.work < EXHAUSTIVE_WORK and self.identify(y, x, x, self.best_cost >> 32):
                    self.branch(x + 1)
                self.undo(mark)
        if self.blocks_up_to(x) <= self.best_cost >> 32:
            self.branch(x + 1)
        return 0

    cdef int blocks_up_to(self, int x) noexcept nogil:
        cdef int y, count = 0
        for y in range(x + 1):
            count += self.object_of[y] == self.object_of[x] and self.least[self.root(y)] == y
        return count


def least_congruence(maps, degree, pairs):
    """For each state, the least state that the congruence generated by the pairs identifies it with."""
    cdef Blocks blocks = Blocks(maps, [0] * degree)
    cdef vector[int] ends = read_ints(pairs, 0, degree, "the states to identify")
    cdef size_t i
    with nogil:
        for i in range(ends.size() // 2):
            blocks.identify(ends[2 * i], ends[2 * i + 1], 0, blocks.degree)
        blocks.write(blocks.best)
    return to_array(blocks.best)


def balanced_congruence(maps, objects, long long effort=40_000_000):
    """Likewise for the best balanced congruence found inside the objects. `effort` counts steps."""
    cdef Blocks blocks = Blocks(maps, objects)
    with nogil:
        blocks.consider()
        blocks.bisect(effort)
        if blocks.degree <= EXHAUSTIVE_STATES:
            blocks.undo(0)
            blocks.work = 0
            blocks.branch(0)
    return to_array(blocks.best)
