# Dictionary segmentation. tokens/morphology/dictionary.py defines it.

include "segmenter_trie.pxi"

cdef enum:
    CACHED_UNITS = 1 << 15
    INDEXED_POINTS = 0x10000

cdef struct Entry:  # a Word of vocabulary.py
    double cost
    PyObject* tag
    PyObject* steps
    uint32_t affix  # its first character, or 0

cdef struct Place:  # how far a walk has come in the lexicon's trie and in the borrowed one
    const Node* listed
    const Node* borrowed

cdef struct Cell:  # the cheapest way found to reach the end of a unit
    double cost
    Offset start
    Entry word


cdef inline double transition(const Entry* before, const Entry* after) except? -1:
    return 0.0 if <object>after.tag is None else (<object>before.steps)[<object>after.tag]


cdef inline void relax(Cell* cell, double cost, Offset start, const Entry* word) noexcept:
    if cost < cell.cost:
        cell[0] = Cell(cost, start, word[0])


@cython.final
cdef class Branch:
    """The lexicon's words that start with one key. A node's value is its word's number, from 1."""

    cdef Trie trie
    cdef Entry* entries

    def __cinit__(self, dict words not None, Dictionary dictionary not None):
        cdef Node* node
        self.entries = <Entry*>allocate(len(words) + 1, sizeof(Entry))
        self.trie = new_trie(sum(map(len, words)))
        for number, (keys, word) in enumerate(words.items(), 1):
            node = self.trie.nodes
            for key in keys:
                node = add_child(self.trie, node, dictionary.number(key))
            node.value, self.entries[<Offset>number] = number, dictionary.entry(word)

    def __dealloc__(self):
        free(self.entries)
        free(self.trie.nodes)


@cython.final
@cython.no_gc
cdef class WordUnit:
    """A Unit of vocabulary.py, with the tries of the words that start with it."""

    cdef uint32_t key
    cdef bint is_numeral
    cdef Offset length, host_count
    cdef double first, inner
    cdef Entry alone, last, affix
    cdef Trie listed, borrowed
    cdef const Entry* entries
    cdef uint32_t* hosts

    def __dealloc__(self):
        free(self.hosts)


@cython.final
cdef class Dictionary:
    cdef object vocabulary
    cdef bint by_cost, letters_are_units
    cdef Entry opening, untagged
    cdef WordCounts borrowed
    cdef double borrowed_weight
    cdef dict numbers, units, branches
    cdef dict owned  # what the entries point to, by id. The words themselves would only burden the collector.
    cdef list letters  # the units of single letters, by code point

    def __cinit__(self, vocabulary, str method):
        self.vocabulary, self.by_cost = vocabulary, method == "probable"
        self.owned = {}
        self.letters_are_units = vocabulary.script.letters_are_units
        self.opening, self.untagged = self.entry(vocabulary.opening), self.entry(vocabulary.untagged)
        self.borrowed, self.borrowed_weight = vocabulary.borrowed, vocabulary.borrowed_weight
        self.numbers = {key: sys.maxunicode + number for number, key in enumerate(vocabulary.keys, 1)}
        self.units, self.branches, self.letters = {}, {}, [None] * INDEXED_POINTS

    def cuts(self, str run not None):
        cdef list units = self.letter_units(run)
        if units is None:
            units = [self.unit(text) for text in self.vocabulary.script.units(run)]
        cdef Cell* cells = <Cell*>allocate(len(units) + 1, sizeof(Cell))
        cdef Offset last = len(units), end = 0, i
        cdef bint has_numeral = False
        cdef list cuts = []
        try:
            if self.by_cost:
                self.most_probable(units, cells)
            else:
                self.max_match(units, cells)
            for i in range(last):
                end += (<WordUnit>units[i]).length
                has_numeral |= (<WordUnit>units[i]).is_numeral
            while last:
                cuts.append(end)
                if cells[last].word.affix:
                    i = end - (<WordUnit>units[last - 1]).length
                    seam = run.rfind(chr(cells[last].word.affix), i + 1, end)
                    cuts += [seam] if seam > 0 else []
                for i in range(cells[last].start, last):
                    end -= (<WordUnit>units[i]).length
                last = cells[last].start
        finally:
            free(cells)
        cuts.reverse()
        return cuts, has_numeral

    cdef Entry entry(self, word) except *:
        cost, tag, steps, affix = word
        self.owned[id(tag)], self.owned[id(steps)] = tag, steps
        return Entry(cost, <PyObject*>tag, <PyObject*>steps, ord(affix[0]) if affix else 0)

    cdef uint32_t number(self, str key) except? 0:
        """A character's code point, or else a number above those. No word has a key that gets 0."""
        return ord(key) if len(key) == 1 else self.numbers.get(key, 0)

    cdef list letter_units(self, str run):
        """The units of a run that has only letters, without a string for each. Otherwise None."""
        cdef list units = []
        cdef Py_UCS4 letter
        if not self.letters_are_units:
            return None
        for letter in run:
            if <uint32_t>letter >= INDEXED_POINTS:
                return None
            if self.letters[<uint32_t>letter] is None:
                if not self.vocabulary.script.is_run(letter):
                    return None
                self.letters[<uint32_t>letter] = self.load(letter)
            units.append(self.letters[<uint32_t>letter])
        return units

    cdef unit(self, text):
        unit = self.units.get(text)
        if unit is None:
            if len(self.units) >= CACHED_UNITS:
                self.units.clear()
            unit = self.units[text] = self.load(text)
        return unit

    cdef WordUnit load(self, str text):
        cdef WordUnit unit = WordUnit()
        original = self.vocabulary.unit(text)
        unit.key, unit.length, unit.is_numeral = self.number(original.key), len(text), original.is_numeral
        unit.first, unit.inner = original.first, original.inner
        unit.alone, unit.last = self.entry(original.alone), self.entry(original.last)
        if original.hosts:
            unit.affix, unit.hosts = self.entry(original.affix), <uint32_t*>allocate(len(original.hosts), 4)
            for host in original.hosts:
                unit.hosts[unit.host_count] = self.number(host)
                unit.host_count += 1
        cdef Branch branch = self.branches.get(original.key)
        if branch is None and (words := self.vocabulary.longer_words(original.key)):
            branch = self.branches.setdefault(original.key, Branch(words, self))  # a thread may be ahead
        if branch is not None:
            unit.listed, unit.entries = branch.trie, branch.entries
        if self.borrowed is not None:
            unit.borrowed = self.borrowed.trie_of(unit.key)
        return unit

    cdef inline Place step(self, WordUnit first, Place place, uint32_t key, Entry* word) noexcept:
        """Go on by a key in the words that start with a unit. Where no word ends, the cost is infinite."""
        place.listed = child_of(first.listed, place.listed, key)
        place.borrowed = child_of(first.borrowed, place.borrowed, key)
        if place.listed and place.listed.value:
            word[0] = first.entries[place.listed.value]
        else:
            word[0] = self.untagged
            if place.borrowed and place.borrowed.value & COUNT:
                word.cost = -log(self.borrowed_weight * self.borrowed.share_at(place.borrowed))
        return place

    cdef int max_match(self, list units, Cell* cells) except -1:
        cdef Offset size = len(units), start = 0, end, longest, i
        cdef WordUnit first, unit
        cdef Place place
        cdef Entry word
        while start < size:
            first = <WordUnit>units[start]
            end = longest = start + 1
            cells[end], place = Cell(0.0, start, first.alone), Place(first.listed.nodes, first.borrowed.nodes)
            while end < size and (place.listed or place.borrowed):
                unit = <WordUnit>units[end]
                end += 1
                for i in range(unit.host_count):
                    self.step(first, place, unit.hosts[i], &word)
                    if word.cost < INFINITY:
                        longest, cells[end] = end, Cell(0.0, start, unit.affix)
                place = self.step(first, place, unit.key, &word)
                if word.cost < INFINITY:
                    longest, cells[end] = end, Cell(0.0, start, word)
            start = longest
        return 0

    cdef int most_probable(self, list units, Cell* cells) except -1:
        cdef Offset size = len(units), start, end, unknown_start = 0, i
        cdef double unknown = INFINITY, cost
        cdef WordUnit first, unit
        cdef const Cell* before
        cdef Place place
        cdef Entry word
        for end in range(size + 1):
            cells[end] = Cell(INFINITY if end else 0.0, 0, self.opening)
        for start in range(size - 1):  # the first step of each walk, so that the waits for memory overlap
            first, unit = <WordUnit>units[start], <WordUnit>units[start + 1]
            prefetch(first.borrowed.nodes)
            prefetch(first.borrowed.nodes + first_probe(first.borrowed, 1, unit.key))
            prefetch(first.listed.nodes + first_probe(first.listed, 1, unit.key))
        for start in range(size):
            first, before, end = <WordUnit>units[start], &cells[start], start + 1

            relax(&cells[end], unknown + first.last.cost, unknown_start, &first.last)
            unknown += first.inner
            cost = before.cost + transition(&before.word, &first.last) + first.first
            if cost < unknown:
                unknown, unknown_start = cost, start

            word, place = first.alone, Place(first.listed.nodes, first.borrowed.nodes)
            while True:
                relax(&cells[end], before.cost + transition(&before.word, &word) + word.cost, start, &word)
                if end == size or not (place.listed or place.borrowed):
                    break
                unit = <WordUnit>units[end]
                end += 1
                for i in range(unit.host_count):
                    self.step(first, place, unit.hosts[i], &word)
                    cost = word.cost + transition(&word, &unit.affix) + unit.affix.cost
                    cost = before.cost + transition(&before.word, &word) + cost
                    relax(&cells[end], cost, start, &unit.affix)
                place = self.step(first, place, unit.key, &word)
        return 0
