# Searching and lexing with the automata of dfa.py.

cdef enum:
    INTERLEAVED = 8

cdef object SHARED_STATES = WeakValueDictionary()  # many models have the same automata

cdef struct State:  # its moves follow it: the next state's number, by column
    uint64_t report

cdef struct Dfa:  # the dead state is 0
    const char* states
    size_t state_size
    const uint16_t* columns  # by class
    const uint16_t* byte_columns  # by code point, for Latin-1
    const uint16_t* starts


cdef inline const State* state_of(const Dfa* dfa, size_t number) noexcept nogil:
    return <const State*>(dfa.states + number * dfa.state_size)


cdef inline uint16_t* moves_of(const State* state) noexcept nogil:
    return <uint16_t*>(state + 1)


cdef inline size_t move(
    const Dfa* dfa, const State* state, const uint32_t* characters, Unit point
) noexcept nogil:
    if Unit is uint8_t:
        return moves_of(state)[dfa.byte_columns[point]]
    else:
        return moves_of(state)[dfa.columns[<uint16_t>entry_of(characters, point)]]


cdef inline const State* at_edge(const Dfa* dfa, const State* state) noexcept nogil:
    return state_of(dfa, moves_of(state)[dfa.columns[EDGE]])


cdef inline uint64_t search(
    const Dfa* dfa, const State* state, const Unit* data, const uint32_t* characters, Stretch stretch,
    Offset step,
) noexcept nogil:
    """A bit for each pattern that is found from this state on."""
    cdef uint64_t found = 0
    cdef size_t number, last = 0
    cdef Offset i = stretch.first
    while i != stretch.stop:
        number = move(dfa, state, characters, data[i])
        if not number:
            return found
        state = state_of(dfa, number)
        found |= state.report
        i += step
        # In a state that loops to itself, a step does not depend on the one before, so this is faster.
        while number == last and i != stretch.stop and move(dfa, state, characters, data[i]) == number:
            i += step
        last = number
    return found | at_edge(dfa, state).report


cdef inline void search_interleaved(
    const Dfa* dfa, const State* start, const Unit** firsts, const uint32_t* characters, Offset stop,
    Offset step, uint64_t* found,
) noexcept nogil:
    """Interleaves searches of one length, so that their cache misses overlap and they share one loop exit."""
    cdef const State* states[INTERLEAVED]
    cdef size_t number, alive
    cdef Offset lane, i = 0
    for lane in range(INTERLEAVED):
        states[lane], found[lane] = start, 0
    while i != stop:
        alive = 0
        for lane in range(INTERLEAVED):
            number = move(dfa, states[lane], characters, firsts[lane][i])
            states[lane] = state_of(dfa, number)
            found[lane] |= states[lane].report
            alive |= number
        if not alive:
            return
        i += step
    for lane in range(INTERLEAVED):
        found[lane] |= at_edge(dfa, states[lane]).report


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
    cdef uint16_t previous = <uint16_t>entry_of(characters, data[start - 1]) if start > text.start else EDGE
    cdef size_t number = dfa.starts[previous]
    cdef const State* state = state_of(dfa, number)
    cdef uint64_t report = 0
    cdef Offset i, stop = min(text.end, start + most), end = start
    for i in range(start, stop):
        number = move(dfa, state, characters, data[i])
        if not number:
            break
        state = state_of(dfa, number)
        if state.report:
            report, end = state.report, i
    else:
        if at_edge(dfa, state).report:
            report, end = at_edge(dfa, state).report, stop
    end -= report >> 32
    rule[0] = <uint32_t>report if end > start else 0
    return max(start, end)


@cython.final
cdef class Automaton:
    """Each state starts a cache line, so that its report and its commonest moves are read together."""

    cdef Dfa dfa
    cdef Aligned states
    cdef const uint16_t[::1] columns, starts
    cdef uint16_t byte_columns[256]

    def __cinit__(self, table, Alphabet alphabet not None):
        cdef const uint16_t[::1] moves = table["moves"]
        cdef const uint64_t[::1] reports = table["reports"]
        self.columns, self.starts = table["columns"], table["starts"]
        cdef Offset count = len(reports), width = len(moves) // max(count, 1), i
        cdef uint16_t highest = 0
        for i in range(len(moves)):
            highest = max(highest, moves[i])
        require(highest < count and len(self.columns) == len(self.starts) == alphabet.size, "automaton")
        for i in range(alphabet.size):
            require(self.columns[i] < width and self.starts[i] < count, "automaton")
        for i in range(256):
            self.byte_columns[i] = self.columns[<uint16_t>alphabet.characters[i]]

        self.dfa.state_size = (sizeof(State) + width * sizeof(uint16_t) - 1 | CACHE_LINE - 1) + 1
        self.dfa.columns, self.dfa.byte_columns = &self.columns[0], &self.byte_columns[0]
        self.dfa.starts = &self.starts[0]
        key = sha256(moves.base).digest(), sha256(reports.base).digest()
        self.states = SHARED_STATES.get(key)
        if self.states is None:
            self.states = SHARED_STATES[key] = lay_out_states(moves, reports, width, self.dfa.state_size)
        self.dfa.states = <char*>self.states.start


cdef Aligned lay_out_states(
    const uint16_t[::1] moves, const uint64_t[::1] reports, Offset width, size_t size
):
    cdef Aligned states = Aligned(len(reports) * size)
    cdef State* state
    cdef Offset i
    for i in range(len(reports)):
        state = <State*>(<char*>states.start + i * size)
        state.report = reports[i]
        memcpy(moves_of(state), &moves[i * width], width * sizeof(uint16_t))
    return states
