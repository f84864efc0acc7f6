"""The depth-first walk under every search: it hands over batches, resumes, and splits.

A kernel subclasses `TreeSearch`, starts at its root, and defines four methods.

- `branches()` is called once on reaching a node, and returns the number of its children.
- `report()` follows it, and gives the solutions at this node, if any, to `new_row` or `record`.
- `descend(child)` moves to a child and returns 1, or leaves the node as it was and returns 0.
- `ascend()` undoes the last successful `descend`.

Invariant: the tree is a function of the kernel's arguments and of `counting`, never of what was visited
before. So a node has a name, its path of child numbers. Paths compare as tuples, in the order of the walk,
and a part of the search is an interval `[start, stop)` of paths. Parts that tile the whole give every
solution once, in the same order however it was cut.
"""

from fastpath.arrays cimport read_ints, to_array
from fastpath.pulse cimport now, spend

from fastpath.errors import Error, LimitError

cdef int LARGEST = 2**31 - 1


cdef int refuse_count() except -1 with gil:
    raise LimitError("the count does not fit in 64 bits")


cdef class TreeSearch:
    cdef int branches(self) except -1 nogil:
        return 0

    cdef int report(self) except -1 nogil:
        return 0

    cdef int descend(self, int child) except -1 nogil:
        return 0

    cdef int ascend(self) except -1 nogil:
        return 0

    cdef int* new_row(self) except NULL nogil:
        """Room for one more solution."""
        self.row_count += 1
        self.rows.resize(self.row_count * self.width + 1)  # one spare, as a row may be empty
        return self.rows.data() + (self.row_count - 1) * self.width

    cdef int record(self, uint64_t amount) except -1 nogil:
        """Count `amount` more solutions under `key`."""
        if self.last_count == NULL or self.key != self.last_key:
            self.last_key = self.key
            self.last_count = &self.counts[self.key]
        self.last_count[0] += amount
        if self.last_count[0] < amount:
            refuse_count()
        return 0

    cdef int arrive(self) except -1 nogil:
        self.nodes += 1
        self.widths.push_back(self.branches())
        self.cursors.push_back(0)
        return 0

    cdef int enter(self, int child) except -1 nogil:
        cdef int depth = <int>self.cursors.size() - 1
        self.cursors[depth] = child + 1
        if not self.descend(child):
            return 0
        if self.along_stop == depth and <size_t>depth < self.stop.size() and self.stop[depth] == child:
            self.along_stop += 1
        self.arrive()
        return 1

    cdef int begin(self) except -1 nogil:
        """Walk down to `start`, reporting nothing that comes before it."""
        cdef size_t depth
        self.started = True
        if self.bounded and not self.start < self.stop:
            self.done = True
            return 0
        self.arrive()
        if self.start.empty():
            self.report()
        for depth in range(self.start.size()):
            self.cursors[depth] = self.start[depth]
            if depth + 1 == self.start.size() or self.start[depth] >= self.widths[depth]:
                break
            if not self.enter(self.start[depth]):
                break
        return self.settle()

    cdef int settle(self) except -1 nogil:
        """Climb until there is a child left to try, and notice the end of the part."""
        cdef int depth, child
        while True:
            depth = <int>self.cursors.size() - 1
            child = self.cursors[depth]
            if self.bounded and self.along_stop == depth:
                if child > self.stop[depth] or child >= self.widths[depth]:
                    break
                if child == self.stop[depth] and <size_t>depth + 1 == self.stop.size():
                    break
            if child < self.widths[depth]:
                return 0
            if depth == 0:
                break
            self.widths.pop_back()
            self.cursors.pop_back()
            self.ascend()
        self.done = True
        return 0

    cdef int walk(self, Py_ssize_t limit, double seconds) except -1 nogil:
        cdef double moment = now(), deadline = moment + seconds, previous
        cdef int stride = 1, left = 1  # the clock is read about every millisecond, whatever a node costs
        if not self.started:
            self.begin()
        while not self.done and self.row_count < limit:
            if self.enter(self.cursors.back()):
                self.report()
            self.settle()
            left -= 1
            if left == 0:
                spend(256 * stride)
                previous, moment = moment, now()
                if moment >= deadline:
                    break
                stride = min(2 * stride, 1024) if moment - previous < 0.001 else max(stride // 2, 1)
                left = stride
        return 0

    cdef int frontier(self, int depth, vector[vector[int]]& paths) except -1 nogil:
        """The nodes at `depth`, in order. Leaves the walk at the root."""
        cdef size_t level
        self.cursors[0] = 0
        self.done = False
        self.settle()
        while not self.done:
            spend(256)
            if self.enter(self.cursors.back()) and self.cursors.size() == <size_t>depth + 1:
                paths.push_back(self.cursors)
                paths.back().pop_back()
                for level in range(<size_t>depth):
                    paths.back()[level] -= 1
                self.cursors[depth] = self.widths[depth]
            self.settle()
        return 0

    cdef int claim(self) except -1:
        if self.busy:
            raise Error("this search is already running")
        if self.broken:
            raise Error("this search was interrupted; start it again")
        return 0

    cdef tuple path_to(self, size_t depth, int child):
        return (*[self.cursors[level] - 1 for level in range(depth)], child)

    def seek(self, start=(), stop=None, bint counting=False):
        """Before the first step: walk only the paths in `[start, stop)`, and count instead of listing."""
        self.claim()
        if self.started:
            raise Error("this search has already started")
        self.start = read_ints(start, 0, LARGEST, "the steps of a path")
        self.stop = read_ints(() if stop is None else stop, 0, LARGEST, "the steps of a path")
        self.bounded = stop is not None
        self.counting = counting

    def step(self, Py_ssize_t limit, double seconds):
        """Walk on until about `limit` rows are found or `seconds` have passed, and return the rows."""
        self.claim()
        self.rows.clear()
        self.row_count = 0
        self.busy = self.broken = True
        try:
            with nogil:
                self.walk(limit, seconds)
        finally:
            self.busy = False
        self.broken = False
        self.rows.resize(self.row_count * self.width)
        return to_array(self.rows).reshape(self.row_count, self.width)

    def take_tally(self):
        """What was counted since the last call, by key."""
        self.claim()
        tally = {tuple(entry.first): entry.second for entry in self.counts}
        self.counts.clear()
        self.last_count = NULL
        return tally

    @property
    def position(self):
        """The path at which the rest of this part starts, or None when nothing is left."""
        self.claim()
        if self.done:
            return None
        if not self.started:
            return tuple(self.start)
        return self.path_to(self.cursors.size() - 1, self.cursors.back())

    @property
    def share(self):
        """How far the position is through the whole tree, from 0 to 1, taking siblings as equal."""
        cdef double share = 0, weight = 1
        cdef size_t depth
        self.claim()
        if self.done and not self.bounded:
            return 1.0
        for depth in range(self.cursors.size()):
            if self.widths[depth]:
                weight /= self.widths[depth]
                share += weight * min(self.cursors[depth] - (depth + 1 < self.cursors.size()), self.widths[depth])
        return min(share, 1.0)

    def midpoint(self):
        """A path strictly between the position and `stop`, as near the root as there is one, or None."""
        cdef size_t depth
        cdef long long low, high
        self.claim()
        if self.done:
            return None
        for depth in range(self.cursors.size()):
            low = self.cursors[depth] + (depth + 1 == self.cursors.size())
            high = self.widths[depth]
            if self.bounded and depth <= <size_t>self.along_stop:
                high = min(high, self.stop[depth] + (depth + 1 < self.stop.size()))
            if low < high:
                return self.path_to(depth, <int>((low + high - 1) // 2))
        return None

    def cuts(self, Py_ssize_t wanted):
        """Increasing paths that cut the whole tree into about `wanted` parts, the same on every machine.

        They are the nodes of the first level that has enough, or of the widest. This uses up the kernel.
        """
        cdef vector[vector[int]] level, widest
        cdef int depth = 0
        self.claim()
        if self.started:
            raise Error("this search has already started")
        self.started = self.broken = True
        self.bounded = False
        with nogil:
            self.arrive()
            while <Py_ssize_t>widest.size() < wanted and depth < 256:
                depth += 1
                level.clear()
                self.frontier(depth, level)
                if level.empty():
                    break
                if level.size() >= widest.size():
                    widest.swap(level)
        stride = max(1, <Py_ssize_t>widest.size() // max(wanted, 1))
        return [tuple(widest[index]) for index in range(stride, <Py_ssize_t>widest.size(), stride)]
