"""The models of a problem, as a tree in which each node fills one cell.

An element is *named* once it is a numeral, a value that was decided, or a generator. A cell is chosen among
those whose arguments are named, and of the other elements only the first is tried as its value. When no such
cell is open the named elements are a substructure, and the next element becomes a generator. `dominance` leaves
one path to each isomorphism class, so subtrees share nothing and memory does not grow with the output.

Listing up to equality names every element from the start. Counting up to equality goes by classes instead, and
files each under factors of the number of its automorphisms.
"""

cimport cython
from libc.math cimport log
from libcpp.vector cimport vector

from fastpath.bitsets cimport bit, lowest, popcount
from fastpath.models.dominance cimport Dominance, Symbol
from fastpath.models.evaluator cimport HOLDS, Evaluator
from fastpath.models.propagator cimport Mark, Propagator, Set
from fastpath.pulse cimport spend
from fastpath.tree cimport TreeSearch

from fastpath.models.layout import layout_of
import os


cdef struct Slot:
    int cell, symbol, top
    Set arguments


cdef struct Node:
    int slot  # the one that its children fill
    int first  # no earlier slot is open
    Set named, choices
    size_t steps
    Mark mark


@cython.final
cdef class ModelSearch(TreeSearch):
    cdef Propagator state
    cdef Evaluator evaluator
    cdef Dominance dominance
    cdef vector[Symbol] symbols
    cdef vector[Slot] slots  # the witnesses, then the cells by their greatest argument
    cdef vector[int] shown  # the cells of a row
    cdef vector[int] inexact
    cdef vector[Node] path
    cdef Set elements, numerals, rigid, named
    cdef int undefined, witnesses
    cdef bint is_labelled, is_possible, is_plain
    cdef int dw, order
    cdef double alpha, diag, shell, rel, cw, ar

    def __init__(self, problem):
        layout = layout_of(problem)
        cdef int top
        self.dw, self.cw, self.alpha, self.diag, self.shell, self.rel, self.ar = eval(os.environ.get("STYLE", "0,1,.01,0,0,0,9"))
        self.order = int(os.environ.get("ORDER", 1))
        self.state = Propagator(layout)
        self.evaluator = Evaluator(layout.program)
        self.evaluator.cells = self.state.values.data()
        self.dominance = Dominance(layout, self.state, self.evaluator)
        self.inexact = layout.inexact
        self.is_possible, self.is_labelled = layout.is_possible, problem.up_to == "equality"
        self.elements = self.dominance.elements
        self.numerals = sum([1 << numeral for numeral in layout.program.numerals])
        self.undefined = layout.size - 1 if problem.partial else -1
        self.symbols = self.dominance.symbols
        for cell in layout.witnesses:
            self.slots.push_back(Slot(cell, self.symbols.size(), 0, 0))
            self.symbols.push_back(Symbol(cell, 0, 1, False))
        self.witnesses = self.slots.size()
        self.add_slots()
        self.width = self.shown.size()

    cdef int add_slots(self) except -1:
        cdef vector[vector[Slot]] shells = vector[vector[Slot]](self.state.size + 1)
        cdef int index, number, count, rest, weight, top, argument, _, n = self.state.size
        cdef Symbol symbol
        cdef Slot slot
        for index in range(<int>self.dominance.symbols.size()):
            symbol, count = self.symbols[index], 1
            for _ in range(symbol.arity):
                count *= n
            for number in range(count):
                slot, rest, weight, top = Slot(symbol.start, index, 0, 0), number, 1, 0
                for _ in range(symbol.arity):
                    argument, rest = rest % n, rest // n
                    slot.cell += argument * weight
                    slot.arguments |= bit(argument)
                    weight *= symbol.stride
                    top = max(top, argument + 1)
                slot.top = top
                shells[top].push_back(slot)
                if self.undefined < 0 or top < n:
                    self.shown.push_back(-1 - slot.cell if symbol.is_relation else slot.cell)
        for top in range(n + 1):
            for slot in shells[top]:
                self.slots.push_back(slot)
        return 0

    cdef int examine(self) except -1 nogil:
        """Whether the node may have a model below it that was not found before; if it is full, whether it is one."""
        cdef int root
        if not self.state.propagate():
            return 0
        if self.state.unfilled and not self.is_plain:
            if not self.dominance.is_least(self.rigid, self.named) or not self.state.propagate():
                return 0
        if self.state.unfilled:
            return 1
        for root in self.inexact:
            if self.evaluator.truth(root) != HOLDS:
                return 0
        return self.is_plain or self.dominance.is_least(self.rigid, self.named)

    cdef inline Set choices(self, const Slot* slot, Set named) noexcept nogil:
        cdef Set domain = self.state.domains[slot.cell], unnamed = self.elements & ~named
        if self.symbols[slot.symbol].is_relation:
            return domain
        return domain & (named | (unnamed & -unnamed))

    cdef int select(self, Node* node) noexcept nogil:
        """The open slot with named arguments that has the fewest choices, or -1."""
        cdef int index, best = -1
        cdef double score, least = 1e300
        cdef const Slot* slot
        while self.state.values[self.slots[node.first].cell] != self.state.open:
            node.first += 1
        if node.first < self.witnesses:
            return node.first
        for index in range(node.first, <int>self.slots.size()):
            slot = &self.slots[index]
            if self.state.values[slot.cell] == self.state.open and not slot.arguments & ~node.named:
                score = popcount(self.choices(slot, node.named) if self.dw == 0 else self.state.domains[slot.cell])
                score = log(score) * self.cw - self.alpha * log(1.0 + self.state.lists[slot.cell].size())
                score += self.diag * (popcount(slot.arguments) > 1) + self.shell * slot.top + self.rel * self.symbols[slot.symbol].is_relation + self.ar * self.symbols[slot.symbol].arity
                if score < least:
                    best, least = index, score
        return best

    cdef int branches(self) except -1 nogil:
        cdef Node node
        if self.path.empty():
            self.named = self.elements if self.is_labelled and not self.counting else self.numerals
            self.rigid = self.named if self.is_labelled else 0
            self.is_plain = self.is_labelled and not self.counting and not self.witnesses
            self.is_possible = self.is_possible and self.state.ground() and self.examine()
        node.first = 0 if self.path.empty() else self.path.back().first
        node.named, node.choices = self.named, 0
        if self.is_possible and self.state.unfilled:
            spend(self.slots.size())
            node.slot = self.select(&node)
            while node.slot < 0:
                self.dominance.add_generator(lowest(~node.named))
                node.named |= node.named + 1
                node.slot = self.select(&node)
            node.choices = self.choices(&self.slots[node.slot], node.named)
        node.steps, node.mark = self.dominance.steps.size(), self.state.mark()
        self.path.push_back(node)
        return popcount(node.choices)

    cdef int descend(self, int child) except -1 nogil:
        cdef Node node = self.path.back()
        cdef Slot slot = self.slots[node.slot]
        cdef Symbol symbol = self.symbols[slot.symbol]
        cdef Set later = node.choices, front
        cdef int value = 0, _
        for _ in range(child + 1):
            front = later if symbol.is_relation else later & node.named
            if self.order == 1 and later & ~node.named and not symbol.is_relation:
                front = 0
            value = lowest(front if front else later & ~node.named)
            if self.order == 2 and front:
                while front:
                    value = lowest(front)
                    front &= front - 1
            later &= ~bit(value)
        self.named = node.named if symbol.is_relation else node.named | bit(value)
        self.dominance.add_decision(symbol, slot.cell, value, node.named, later)
        if self.state.restrict(slot.cell, bit(value)) and self.examine():
            return 1
        self.restore()
        return 0

    cdef int ascend(self) except -1 nogil:
        self.path.pop_back()
        return self.restore()

    cdef int restore(self) except -1 nogil:
        self.state.undo(self.path.back().mark)
        self.dominance.steps.resize(self.path.back().steps)
        return 0

    cdef int report(self) except -1 nogil:
        cdef int* row
        cdef int index, cell, value
        if not self.is_possible or self.state.unfilled:
            return 0
        if self.counting:
            self.key.clear()
            if self.is_labelled:
                for value in self.dominance.factors:
                    if value > 1:
                        self.key.push_back(value)
            return self.record(1)
        row = self.new_row()
        for index in range(self.width):
            cell = self.shown[index]
            value = self.state.values[cell if cell >= 0 else -1 - cell]
            row[index] = -1 if value == self.undefined and cell >= 0 else value
        return 0
