# Dictionary segmentation. tokens/morphology/dictionary.py defines it.

from libc.math cimport INFINITY

cdef enum:
    CACHED_UNITS = 1 << 15


@cython.final
@cython.no_gc
cdef class Word:
    """A node of the trie."""

    cdef double cost
    cdef object tag, steps
    cdef str affix
    cdef dict longer

    cdef inline double step_to(self, Word word) except? -1:
        return 0.0 if word.tag is None else self.steps[word.tag]

    cdef inline Word next(self, key):
        return <Word>self.longer.get(key)

    cdef int add(self, str keys, double cost, steps) except -1:
        """List an untagged word, whose first key leads to this node."""
        cdef Word node = self, child
        cdef Offset i
        for i in range(1, len(keys)):
            key = keys[i : i + 1]
            if node.longer is None:
                node.longer = {}
            child = node.next(key)
            if child is None:
                child = node.longer[key] = new_word(INFINITY, None, steps, "")
            node = child
        node.cost, node.tag, node.steps = cost, None, steps
        return 0


cdef inline Word new_word(double cost, tag, steps, str affix):
    cdef Word word = Word.__new__(Word)
    word.cost, word.tag, word.steps, word.affix = cost, tag, steps, affix
    return word


cdef Word copy_of(word):
    """A Word of dictionary.py, with all that go on from it."""
    cdef Word copy = new_word(word.cost, word.tag, word.steps, word.affix)
    if word.longer is not None:
        copy.longer = {key: copy_of(longer) for key, longer in word.longer.items()}
    return copy


@cython.final
@cython.no_gc
cdef class WordUnit:
    """A Unit of dictionary.py: a character or a syllable."""

    cdef object key
    cdef Word alone, last
    cdef double first, inner
    cdef list hosts
    cdef bint is_numeral


cdef struct Cell:  # the cheapest way found to reach the end of a unit
    double cost
    Offset start
    PyObject* word  # the units of the run keep it alive


cdef inline void relax(Cell* cell, double cost, Offset start, Word word) noexcept:
    if cost < cell.cost:
        cell[0] = Cell(cost, start, <PyObject*>word)


@cython.final
cdef class Dictionary:
    cdef object vocabulary
    cdef Word opening
    cdef bint by_cost
    cdef dict units, branches

    def __cinit__(self, vocabulary, str method):
        self.vocabulary, self.by_cost = vocabulary, method == "probable"
        self.opening = new_word(0.0, None, vocabulary.opening, "")
        self.units, self.branches = {}, {}

    def cuts(self, list written not None):
        cdef list units = [self.units.get(text) or self.load(text) for text in written]
        cdef Offset size = len(units), end, offset = 0, seam
        cdef Cell* cells = <Cell*>allocate(size + 1, sizeof(Cell))
        cdef list cuts = []
        cdef bint has_numeral = False
        cdef str affix
        try:
            if self.by_cost:
                most_probable(units, self.opening, cells)
            else:
                max_match(units, cells)
            for end in range(size):
                offset += len(<str?>written[end])
                has_numeral |= (<WordUnit>units[end]).is_numeral
            while size:
                cuts.append(offset)
                affix = (<Word>cells[size].word).affix
                if affix and (seam := written[size - 1].rfind(affix[0])) > 0:
                    cuts.append(offset - len(written[size - 1]) + seam)
                for end in range(cells[size].start, size):
                    offset -= len(<str>written[end])
                size = cells[size].start
        finally:
            free(cells)
        cuts.reverse()
        return cuts, has_numeral

    cdef WordUnit load(self, text):
        unit = self.vocabulary.unit(text)
        cdef WordUnit copy = WordUnit.__new__(WordUnit)
        cdef Word branch = self.branch(unit.key)
        copy.key, copy.first, copy.inner, copy.is_numeral = unit.key, unit.first, unit.inner, unit.is_numeral
        copy.alone, copy.last = copy_of(unit.alone), copy_of(unit.last)
        copy.alone.longer = branch.longer
        copy.hosts = [(host, copy_of(affix)) for host, affix in unit.hosts]
        if len(self.units) >= CACHED_UNITS:
            self.units = {}
        self.units[text] = copy
        return copy

    cdef Word branch(self, key):
        cdef Word branch = self.branches.get(key)
        if branch is None:
            listed, borrowed = self.vocabulary.words(key)
            branch, steps = copy_of(listed), self.vocabulary.steps(None)
            for form, cost in (<dict?>borrowed).items():
                branch.add(form, cost, steps)
            if branch.longer is not None:
                self.branches[key] = branch
        return branch


cdef int max_match(list units, Cell* cells) except -1:
    cdef Offset size = len(units), start = 0, end, longest_end
    cdef Word word, longest, stem
    cdef WordUnit unit
    while start < size:
        word = longest = (<WordUnit>units[start]).alone
        end = longest_end = start + 1
        while word is not None and word.longer is not None and end < size:
            unit = <WordUnit>units[end]
            end += 1
            for host, affix in unit.hosts:
                stem = word.next(host)
                if stem is not None and stem.cost < INFINITY:
                    longest_end, longest = end, <Word>affix
            word = word.next(unit.key)
            if word is not None and word.cost < INFINITY:
                longest_end, longest = end, word
        cells[longest_end] = Cell(0.0, start, <PyObject*>longest)
        start = longest_end
    return 0


cdef int most_probable(list units, Word opening, Cell* cells) except -1:
    cdef Offset size = len(units), start, end, unknown_start = 0
    cdef double unknown = INFINITY, before, cost
    cdef Word previous, word, stem, affix
    cdef WordUnit unit
    for end in range(size + 1):
        cells[end] = Cell(INFINITY if end else 0.0, 0, <PyObject*>opening)
    for start in range(size):
        unit, previous = <WordUnit>units[start], <Word>cells[start].word
        before, end = cells[start].cost, start + 1

        relax(&cells[end], unknown + unit.last.cost, unknown_start, unit.last)
        unknown += unit.inner
        cost = before + previous.step_to(unit.last) + unit.first
        if cost < unknown:
            unknown, unknown_start = cost, start

        word = unit.alone
        while word is not None:
            relax(&cells[end], before + previous.step_to(word) + word.cost, start, word)
            if end == size or word.longer is None:
                break
            unit = <WordUnit>units[end]
            end += 1
            for host, affix in unit.hosts:
                stem = word.next(host)
                if stem is not None:
                    cost = stem.cost + stem.step_to(affix) + affix.cost
                    relax(&cells[end], before + previous.step_to(stem) + cost, start, affix)
            word = word.next(unit.key)
    return 0
