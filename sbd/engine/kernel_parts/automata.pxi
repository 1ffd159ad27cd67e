# Searching and lexing with the automata of dfa.py.

cdef struct Dfa:  # the dead state is 0
    const uint16_t** moves  # by class, then by state
    const uint64_t* reports
    const uint16_t* starts
    uint64_t found_in_nothing


cdef inline uint64_t search(const Dfa* dfa, const Text* text, Stretch stretch) noexcept nogil:
    """A bit for each pattern found in the stretch, which is absent if it has no step."""
    if not stretch.step:
        return dfa.found_in_nothing
    if text.kind == 1:
        return search_units(dfa, <const uint8_t*>text.data, text.characters, stretch)
    if text.kind == 2:
        return search_units(dfa, <const uint16_t*>text.data, text.characters, stretch)
    return search_units(dfa, <const uint32_t*>text.data, text.characters, stretch)


cdef inline uint64_t search_units(
    const Dfa* dfa, const Unit* data, const uint32_t* characters, Stretch stretch
) noexcept nogil:
    cdef size_t state = dfa.starts[EDGE]
    cdef uint64_t found = 0
    cdef Offset i = stretch.first
    while i != stretch.stop:
        state = dfa.moves[<uint16_t>characters[data[i]]][state]
        if not state:
            return found
        found |= dfa.reports[state]
        i += stretch.step
    return found | dfa.reports[dfa.moves[EDGE][state]]


cdef inline Offset match(
    const Dfa* dfa, const Text* text, Offset start, Offset most, uint32_t* rule
) noexcept nogil:
    """The end of the lexer's match at start, with its rule's number from 1; else start, and 0."""
    if text.kind == 1:
        return match_units(dfa, <const uint8_t*>text.data, text, start, most, rule)
    if text.kind == 2:
        return match_units(dfa, <const uint16_t*>text.data, text, start, most, rule)
    return match_units(dfa, <const uint32_t*>text.data, text, start, most, rule)


cdef inline Offset match_units(
    const Dfa* dfa, const Unit* data, const Text* text, Offset start, Offset most, uint32_t* rule
) noexcept nogil:
    cdef const uint32_t* characters = text.characters
    cdef size_t state = dfa.starts[<uint16_t>characters[data[start - 1]] if start > text.start else EDGE]
    cdef size_t reporter = 0
    cdef Offset i, stop = min(text.end, start + most), end = start
    for i in range(start, stop):
        state = dfa.moves[<uint16_t>characters[data[i]]][state]
        if not state:
            break
        if dfa.reports[state]:
            reporter, end = state, i
    else:
        if dfa.reports[dfa.moves[EDGE][state]]:
            reporter, end = dfa.moves[EDGE][state], stop
    end -= dfa.reports[reporter] >> 32
    rule[0] = <uint32_t>dfa.reports[reporter] if end > start else 0
    return max(start, end)


@cython.final
cdef class Automaton:
    cdef Dfa dfa
    cdef const uint16_t[::1] moves, starts
    cdef const uint64_t[::1] reports

    def __cinit__(self, table, Alphabet alphabet not None):
        cdef const uint16_t[::1] columns = table["columns"]
        self.moves, self.starts, self.reports = table["moves"], table["starts"], table["reports"]
        cdef Offset states = len(self.reports), i
        cdef uint16_t highest = 0
        for i in range(len(self.moves)):
            highest = max(highest, self.moves[i])
        require(highest < states and len(columns) == len(self.starts) == alphabet.size, "automaton")
        self.dfa.moves = <const uint16_t**>allocate(alphabet.size, sizeof(void*))
        self.dfa.reports, self.dfa.starts = &self.reports[0], &self.starts[0]
        for i in range(alphabet.size):
            require((columns[i] + 1) * states <= len(self.moves) and self.starts[i] < states, "automaton")
            self.dfa.moves[i] = &self.moves[columns[i] * states]
        self.dfa.found_in_nothing = self.reports[self.dfa.moves[EDGE][self.starts[EDGE]]]

    def __dealloc__(self):
        free(self.dfa.moves)
