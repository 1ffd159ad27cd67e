# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
# cython: auto_pickle=False
"""Runs compiled tables over a string in place. It knows no language; reference.py defines what it computes.

Constructors check every index in their tables, so that the loops need not. Scanning holds no GIL.
"""

cimport cython
from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from libc.math cimport exp
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy, memset

import sys

from sbd.engine import limits
from sbd.results import Token

ctypedef Py_ssize_t Offset

cdef extern from "Python.h" nogil:
    """
    #include <structmember.h>
    #define slot_offset(descriptor) (((PyMemberDescrObject *)(descriptor))->d_member->offset)
    #define new_untracked(type) PyObject_GC_New(PyObject, type)
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int lowest_bit(unsigned __int64 x) { unsigned long i; _BitScanForward64(&i, x); return i; }
    #else
    #define lowest_bit __builtin_ctzll
    #endif
    """
    int lowest_bit(uint64_t)
    uint32_t PyUnicode_READ(int, const void*, Offset)
    uint32_t Py_UNICODE_TOLOWER(uint32_t)

cdef extern from "Python.h":
    Offset slot_offset(object)
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)
    Offset PyUnicode_GetLength(object) except -1
    object PyUnicode_Substring(object, Offset, Offset)
    object new_untracked(PyTypeObject*)

cdef enum Trait:  # above a character's class, in the order of automata.py
    SPACE = 1 << 16
    WORD = 1 << 17
    LOWER = 1 << 18
    FLAG_HALF = 1 << 19
    IRREGULAR = 1 << 20
    NEWLINE = 1 << 21
    OPENS = 1 << 22
    CLOSES = 1 << 23
    STARTS_MARK = 1 << 24

cdef enum Context:  # in the order of ruleset.py
    LEFT, RIGHT, MARK, LINE, SINCE_TEXT, OPEN, CLOSE, CONTEXTS

cdef enum Quantity:
    SINCE, COLUMN, OPENED, CLOSES_IN, CLOSED
    PREVIOUS_LINE, NEXT_LINE, WIDTH, ROOM, WRAPPED, BLANK, INDENT, QUANTITIES

cdef enum:
    CODE_POINTS = 0x110000
    EDGE = 0
    OPERATORS = 8
    LEAVES = 16
    MOST_NEARBY_LINES = 16
    TREES_AT_ONCE = 64
    WORDS_AT_ONCE = 16
    GOES_ON = 1 << 16
    CACHE_SLOTS = 8192
    KEPT_OFFSETS = 8192
    IDLE_WORKSPACES = 8

cdef Offset LONGEST_MARK = limits.LONGEST_MARK, LONGEST_TOKEN = limits.LONGEST_TOKEN
cdef Offset LONGEST_LINE = limits.LONGEST_LINE, PAIR_REACH = limits.PAIR_REACH
cdef Offset NEARBY_LINES = min(limits.NEARBY_LINES, MOST_NEARBY_LINES)
cdef uint64_t LAST_LEAVES = 0x8000800080008000ULL  # never struck out, whatever the tables say
cdef uint64_t GOLDEN = 0x9E3779B97F4A7C15ULL

cdef uint32_t LOWER_CASE[0x1000]
for _point in range(0x1000):
    LOWER_CASE[_point] = Py_UNICODE_TOLOWER(_point)

cdef int8_t RESULTS[256][256][OPERATORS]
cdef list OFFSETS = list(range(KEPT_OFFSETS))


cdef void tabulate_operators() noexcept:
    """In the order of expression.py. Looking a result up takes no branch."""
    cdef int a, b, operator
    cdef int results[OPERATORS]
    for a in range(-128, 128):
        for b in range(-128, 128):
            results = [a != 0 or b != 0, a != 0 and b != 0, a < b, a > b, a == b, a + b, a - b, a * b]
            for operator in range(OPERATORS):
                RESULTS[<uint8_t>a][<uint8_t>b][operator] = max(-128, min(results[operator], 127))


tabulate_operators()


cdef inline object boxed(Offset offset):
    """Most offsets are small, and need no new object."""
    return OFFSETS[offset] if 0 <= offset < KEPT_OFFSETS else offset


cdef void require(bint sound, str what) except *:
    if not sound:
        raise ValueError(f"bad {what}")


cdef void* allocate(Offset count, size_t size, bint zeroed=False) except NULL:
    cdef void* memory = calloc(count + 1, size) if zeroed else malloc((count + 1) * size)
    if not memory:
        raise MemoryError
    return memory


# Characters

cdef struct Text:
    int kind
    const void* data
    const uint32_t* characters
    Offset start, end


cdef inline uint32_t at(const Text* text, Offset i) noexcept nogil:
    """A character's traits, with its class in the low half."""
    return text.characters[PyUnicode_READ(text.kind, text.data, i)]


cdef inline Offset skip_spaces(const Text* text, Offset i, Offset end) noexcept nogil:
    while i < end and at(text, i) & SPACE:
        i += 1
    return i


cdef inline Offset skip_spaces_back(const Text* text, Offset start, Offset i) noexcept nogil:
    while i > start and at(text, i - 1) & SPACE:
        i -= 1
    return i


@cython.final
cdef class Alphabet:
    cdef uint32_t* characters
    cdef const uint16_t[::1] joins_next, joins_previous
    cdef Offset size

    def __cinit__(self, table):
        cdef const uint32_t[::1] starts = table["starts"]
        cdef const uint16_t[::1] classes = table["classes"], traits = table["traits"]
        cdef Offset i, point, end
        cdef uint32_t entry
        self.joins_next, self.joins_previous, self.size = table["joins_next"], table["joins_previous"], len(traits)
        require(len(self.joins_next) == len(self.joins_previous) == self.size, "alphabet")
        require(len(starts) == len(classes) > 0 and starts[0] == 0, "alphabet")
        self.characters = <uint32_t*>allocate(CODE_POINTS, sizeof(uint32_t))
        for i in range(len(starts)):
            end = starts[i + 1] if i + 1 < len(starts) else CODE_POINTS
            require(starts[i] < end <= CODE_POINTS and classes[i] < self.size, "alphabet")
            entry = classes[i] | <uint32_t>traits[classes[i]] << 16
            for point in range(starts[i], end):
                self.characters[point] = entry

    def __dealloc__(self):
        free(self.characters)

    cdef Text view(self, text) except *:
        cdef Offset length = PyUnicode_GetLength(text)
        return Text(PyUnicode_KIND(text), PyUnicode_DATA(text), self.characters, 0, length)

    cdef inline Offset cluster_end(self, const Text* text, Offset end, Offset floor) noexcept nogil:
        cdef uint32_t before, after
        cdef Offset halves
        while end < text.end:
            before, after = at(text, end - 1), at(text, end)
            if not self.joins_next[<uint16_t>before] & self.joins_previous[<uint16_t>after]:
                halves = 0
                while after & FLAG_HALF and end - halves > floor and at(text, end - halves - 1) & FLAG_HALF:
                    halves += 1
                if halves % 2 == 0:
                    break
            end += 1
        return end


# Automata

cdef struct Dfa:  # the dead state is 0
    const uint16_t** moves  # by class, then by state
    const uint64_t* reports
    const uint16_t* starts


cdef inline uint64_t report(const Dfa* dfa, size_t state) noexcept nogil:
    return dfa.reports[state]


cdef inline size_t move(const Dfa* dfa, size_t state, uint32_t character) noexcept nogil:
    return dfa.moves[<uint16_t>character][state]


cdef inline uint64_t search(const Dfa* dfa, const Text* text, Offset i, Offset stop, Offset step) noexcept nogil:
    """A bit for each pattern found between i and stop."""
    cdef size_t state = dfa.starts[EDGE]
    cdef uint64_t found = 0
    while i != stop:
        state = move(dfa, state, at(text, i))
        if not state:
            return found
        found |= report(dfa, state)
        i += step
    return found | report(dfa, move(dfa, state, EDGE))


cdef inline Offset match(const Dfa* dfa, const Text* text, Offset start, Offset most, uint32_t* rule) noexcept nogil:
    """The end of the lexer's match at start, with its rule's number from 1; else start, and 0."""
    cdef size_t state = dfa.starts[<uint16_t>at(text, start - 1) if start > text.start else EDGE]
    cdef Offset i = start, stop = min(text.end, start + most), end = start
    cdef uint64_t best = 0, latest
    while state and i <= stop:
        state = move(dfa, state, at(text, i) if i < stop else EDGE)
        latest = report(dfa, state)
        if latest:
            best, end = latest, i
        i += 1
    end -= best >> 32
    rule[0] = <uint32_t>best if end > start else 0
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
        self.dfa = Dfa(<const uint16_t**>allocate(alphabet.size, sizeof(void*)), &self.reports[0], &self.starts[0])
        for i in range(alphabet.size):
            require((columns[i] + 1) * states <= len(self.moves) and self.starts[i] < states, "automaton")
            self.dfa.moves[i] = &self.moves[columns[i] * states]

    def __dealloc__(self):
        free(self.dfa.moves)


# Word lists

@cython.final
cdef class Words:
    """See words.py."""

    cdef const uint64_t[::1] slots
    cdef const int8_t[::1] rows
    cdef Offset width, size

    def __cinit__(self, table):
        cdef Offset i, empty = 0
        self.slots, self.rows = table["slots"], table["rows"]
        self.width, self.size = <uint16_t>table["width"][0], len(self.slots)
        require(self.size & (self.size - 1) == 0, "word list")
        for i in range(self.size):
            require(<Offset>(self.slots[i] % GOES_ON + 1) * self.width <= len(self.rows), "word list")
            empty += not self.slots[i]
        require(empty > 0, "word list")

    cdef inline uint32_t find(self, const Text* text, Offset i, Offset stop, Offset step) noexcept nogil:
        """The row of the longest listed phrase that runs from i towards stop."""
        cdef uint64_t key = 0, entry
        cdef uint32_t row = 0, point, traits, in_word = 0
        cdef Offset slot
        while self.width:
            point = PyUnicode_READ(text.kind, text.data, i) if i != stop else 32
            traits = text.characters[point]
            if in_word and not traits & WORD:
                slot = key * GOLDEN >> 32 & (self.size - 1)
                while (self.slots[slot] ^ (key | 2 * GOES_ON)) >= 2 * GOES_ON:
                    if not self.slots[slot]:
                        return row
                    slot = (slot + 1) & (self.size - 1)
                entry = self.slots[slot]
                row = entry % GOES_ON
                if not entry & GOES_ON:
                    break
            if i == stop:
                break
            point = 32 if traits & SPACE else LOWER_CASE[point] if point < 0x1000 else Py_UNICODE_TOLOWER(point)
            key = ((key << 5 | key >> 59) ^ point) * GOLDEN
            in_word = traits & WORD
            i += step
        return row


# Trees

@cython.final
cdef class Forest:
    """See compiler.py."""

    cdef const uint32_t[::1] inputs, rows
    cdef const uint16_t[::1] masks
    cdef const int32_t[::1] leaves
    cdef Offset trees

    def __cinit__(self, table, Offset registers):
        self.inputs, self.rows = table["inputs"], table["rows"]
        self.masks, self.leaves = table["masks"], table["leaves"]
        self.trees = len(self.leaves) // LEAVES
        require(max(table["inputs"], default=-1) < registers and len(self.rows) == 256 * len(self.inputs), "trees")
        require((max(table["rows"], default=0) + 1) * self.trees <= len(self.masks), "trees")
        require(self.trees % TREES_AT_ONCE == 0, "trees")

    cdef double score(self, const int8_t* values, const uint64_t** rows) noexcept nogil:
        cdef uint64_t standing[WORDS_AT_ONCE]  # few enough to stay in vector registers
        cdef uint16_t by_tree[TREES_AT_ONCE]
        cdef Offset i, block, k, row, count = 0, inputs = self.inputs.shape[0], words = self.trees // 4
        cdef const uint64_t* masks = <const uint64_t*>&self.masks[0]
        cdef const int32_t* leaves = &self.leaves[0]
        cdef const uint32_t* registers = &self.inputs[0]
        cdef const uint32_t* rows_by_value = &self.rows[128 * inputs]
        cdef int64_t total = 0
        for i in range(inputs):
            row = rows_by_value[values[registers[i]] * inputs + i]
            rows[count] = masks + row * words
            count += row != 0
        for block in range(words // WORDS_AT_ONCE):
            memset(standing, 0xFF, sizeof(standing))
            for i in range(count):
                masks = rows[i] + block * WORDS_AT_ONCE
                for k in range(WORDS_AT_ONCE):
                    standing[k] &= masks[k]
            for k in range(WORDS_AT_ONCE):
                standing[k] |= LAST_LEAVES
            memcpy(by_tree, standing, sizeof(standing))
            for k in range(TREES_AT_ONCE):
                total += leaves[lowest_bit(by_tree[k])]
                leaves += LEAVES
        return 1 / (1 + exp(min(-total / 65536.0, 700.0)))


# Layout: see layout.py

cdef struct Layout:
    Offset* events  # the characters that start a mark, end a line, open or close
    Offset event_count
    Offset* lines  # where each starts, and one past the end of the text
    Offset line_count
    Offset* open_marks
    Offset depth


cdef struct Line:
    Offset length, indent, first_word
    bint starts_lower


ctypedef fused Unit:
    uint8_t
    uint16_t
    uint32_t


cdef Offset find_events(const Unit* data, const Text* text, Offset* events) noexcept nogil:
    """The one loop that reads every character."""
    cdef const uint32_t* characters = text.characters
    cdef Offset i, count = 0
    for i in range(text.start, text.end):
        events[count] = i
        count += characters[data[i]] >= <uint32_t>IRREGULAR
    return count


cdef inline bint opens(const Text* text, Offset i) noexcept nogil:
    cdef uint32_t traits = at(text, i)
    return traits & OPENS and (not traits & CLOSES or i == text.start or at(text, i - 1) & (SPACE | OPENS))


cdef inline Offset innermost(const Layout* layout) noexcept nogil:
    return layout.open_marks[layout.depth - 1] if layout.depth else -1


cdef Offset find_closer(const Text* text, const Layout* layout, Offset event, Offset stop) noexcept nogil:
    cdef Offset depth = 0
    while event < layout.event_count and layout.events[event] < stop:
        if opens(text, layout.events[event]):
            depth += 1
        elif at(text, layout.events[event]) & CLOSES:
            if not depth:
                return layout.events[event]
            depth -= 1
        event += 1
    return -1


cdef inline bint overlong(const Layout* layout, Offset line) noexcept nogil:
    return layout.lines[line + 1] - 1 - layout.lines[line] >= LONGEST_LINE


cdef inline Line measure_line(const Text* text, const Layout* layout, Offset line) noexcept nogil:
    if overlong(layout, line):
        return Line(LONGEST_LINE, 0, 0, False)
    cdef Offset start = layout.lines[line], end = skip_spaces_back(text, start, layout.lines[line + 1] - 1)
    cdef Offset word = skip_spaces(text, start, end), word_end = word
    while word_end < end and not at(text, word_end) & SPACE:
        word_end += 1
    return Line(end - start, word - start, word_end - word, word < end and at(text, word) & LOWER)


cdef void measure_wrapping(
    const Text* text, const Layout* layout, Offset here, Offset cut, Offset* amounts
) noexcept nogil:
    cdef Line nearby[2 * MOST_NEARBY_LINES + 1]
    cdef Offset end = layout.lines[here + 1] - 1, first = here, last = here + 1, line, width = 0, room
    if here == layout.line_count - 1 or end - cut >= LONGEST_LINE or skip_spaces(text, cut, end) < end:
        return
    if not measure_line(text, layout, last).length:
        return
    while first > max(0, here - NEARBY_LINES) and not overlong(layout, first):
        first -= 1
    while last < min(layout.line_count - 1, here + NEARBY_LINES) and not overlong(layout, last):
        last += 1
    for line in range(last + 1 - first):
        nearby[line] = measure_line(text, layout, first + line)
        width = max(width, nearby[line].length)
        amounts[<int>BLANK] += not nearby[line].length
    here -= first
    for line in range(last - first):
        room = width - nearby[line].length - 1 - nearby[line + 1].first_word
        if line == here:
            amounts[<int>ROOM] = room
        else:
            amounts[<int>WRAPPED] += room < 0 and nearby[line + 1].starts_lower
    amounts[<int>PREVIOUS_LINE] = nearby[here - 1].length if here else 0
    amounts[<int>NEXT_LINE] = nearby[here + 1].length
    amounts[<int>WIDTH] = width
    amounts[<int>INDENT] = nearby[here + 1].indent - nearby[here].indent


# Sentences

cdef struct Candidate:
    Offset start, cut, end
    Offset opener  # the mark that was open at its start, or -1
    double score


cdef struct Stretch:
    Offset first, stop, step


cdef struct Remembered:
    uint64_t fingerprint
    double score


@cython.final
cdef class Workspace:
    """One thread's scratch memory, and its cache of scores by all that was observed at a candidate."""

    cdef uint64_t* key
    cdef int8_t* values
    cdef const uint64_t** rows
    cdef Remembered cache[CACHE_SLOTS]

    def __cinit__(self, Scanner scanner not None):
        self.key = <uint64_t*>allocate(scanner.key_size, sizeof(uint64_t), True)
        self.values = <int8_t*>allocate(len(scanner.initial), sizeof(int8_t))
        self.rows = <const uint64_t**>allocate(len(scanner.forest.inputs), sizeof(void*))

    def __dealloc__(self):
        free(self.key)
        free(self.values)
        free(self.rows)


@cython.final
cdef class Scan:
    """The memory of one call."""

    cdef Text text
    cdef Layout layout
    cdef Candidate* candidates
    cdef Offset count
    cdef int8_t* values

    def __dealloc__(self):
        free(self.layout.events)
        free(self.layout.lines)
        free(self.layout.open_marks)
        free(self.candidates)
        free(self.values)


@cython.final
cdef class Scanner:
    cdef Alphabet alphabet
    cdef Automaton marks
    cdef Words left_words, right_words
    cdef Forest forest
    cdef list automata, idle
    cdef Dfa* searches
    cdef const uint32_t[::1] contexts, quantities, columns, overrides, program
    cdef const int8_t[::1] grades, initial
    cdef Offset left, right, key_size

    def __cinit__(self, tables):
        rules = tables["rules"]
        self.left, self.right = <uint16_t>rules["windows"][0], <uint16_t>rules["windows"][1]
        self.contexts, self.quantities, self.grades = rules["contexts"], rules["quantities"], rules["grades"]
        self.columns, self.overrides = rules["columns"], rules["overrides"]
        self.program, self.initial = rules["program"], rules["initial"]
        self.alphabet = Alphabet(tables["alphabet"])
        self.marks = Automaton(tables["marks"], self.alphabet)
        self.left_words, self.right_words = Words(tables["words-L"]), Words(tables["words-R"])
        self.forest = Forest(tables["forest"], len(self.initial))
        self.automata = [Automaton(tables[f"search-{i}"], self.alphabet) for i in range(len(self.contexts))]
        self.searches = <Dfa*>allocate(len(self.automata), sizeof(Dfa))
        for i, automaton in enumerate(self.automata):
            self.searches[i] = (<Automaton>automaton).dfa
        self.key_size = len(self.contexts) + 1 + (len(self.quantities) + 7) // 8
        self.idle = []

        observed = 64 * len(self.contexts) + self.left_words.width + self.right_words.width + len(self.quantities)
        registers = [*rules["columns"], *rules["overrides"][::2], *(r for i, r in enumerate(rules["program"]) if i % 4)]
        require(observed <= len(self.initial) > max(registers, default=-1), "registers")
        require(len(self.program) % 4 == 0 == len(self.overrides) % 2, "program")
        require(max(rules["program"][::4], default=0) < OPERATORS, "program")
        require(max(rules["contexts"], default=0) < CONTEXTS, "contexts")
        require(max(rules["quantities"], default=0) < QUANTITIES, "measures")
        require(len(self.grades) == len(self.quantities) * (2 * LONGEST_LINE + 1), "measures")
        require(not self.alphabet.characters[32] & WORD, "alphabet")

    def __dealloc__(self):
        free(self.searches)

    def spans(self, text, double threshold, bint scored):
        """The sentences, with or without their scores, or None if the text is not plain."""
        cdef Scan scan = self.run(text, 0, False)
        if scan is None:
            return None
        cdef Offset i, start = scan.text.start
        cdef Candidate* mark
        cdef list spans = []
        scan.candidates[scan.count] = Candidate(0, scan.text.end, scan.text.end, 0, 1)
        for i in range(scan.count + (start < scan.text.end)):
            mark = &scan.candidates[i]
            if mark.score > threshold:
                spans.append(<tuple>(start, mark.cut, mark.score) if scored else <tuple>(start, mark.cut))
                start = skip_spaces(&scan.text, mark.end, scan.text.end)
        return spans

    def scan(self, text, Offset resume, bytearray values):
        """The candidates, or None if the text is not plain."""
        cdef Scan scan = self.run(text, resume, values is not None)
        cdef Offset i
        if scan is None:
            return None
        if values is not None:
            values += (<char*>scan.values)[: scan.count * len(self.columns)]
        return [(scan.candidates[i].start, scan.candidates[i].end, scan.candidates[i].score) for i in range(scan.count)]

    cdef Scan run(self, text, Offset resume, bint with_values):
        cdef Scan scan = Scan.__new__(Scan)
        cdef Workspace workspace = self.idle.pop() if self.idle else Workspace(self)
        cdef int outcome
        scan.text = self.alphabet.view(text)
        with nogil:
            outcome = self.survey(scan, with_values)
            if outcome > 0:
                self.decide(scan, workspace, max(resume, scan.text.start))
        if len(self.idle) < IDLE_WORKSPACES:
            self.idle.append(workspace)
        if outcome < 0:
            raise MemoryError
        return scan if outcome else None

    cdef int survey(self, Scan scan, bint with_values) noexcept nogil:
        """Finds the events and lines. Returns 1, or 0 if the text is not plain, or -1 if memory ran out."""
        cdef Text* text = &scan.text
        cdef Layout* layout = &scan.layout
        cdef Offset i, count
        cdef uint32_t traits, seen = 0
        text.start = skip_spaces(text, 0, text.end)
        text.end = skip_spaces_back(text, text.start, text.end)
        layout.events = <Offset*>malloc((text.end + 1) * sizeof(Offset))
        if not layout.events:
            return -1
        if text.kind == 1:
            count = find_events(<const uint8_t*>text.data, text, layout.events)
        elif text.kind == 2:
            count = find_events(<const uint16_t*>text.data, text, layout.events)
        else:
            count = find_events(<const uint32_t*>text.data, text, layout.events)
        layout.event_count = count
        layout.lines = <Offset*>malloc((count + 2) * sizeof(Offset))
        layout.open_marks = <Offset*>malloc((count + 1) * sizeof(Offset))
        scan.candidates = <Candidate*>malloc((count + 1) * sizeof(Candidate))
        if with_values:
            scan.values = <int8_t*>malloc(count * self.columns.shape[0] + 1)
        if not (layout.lines and layout.open_marks and scan.candidates and (scan.values or not with_values)):
            return -1
        layout.lines[0], layout.line_count = text.start, 1
        for i in range(count):
            traits = at(text, layout.events[i])
            seen |= traits
            layout.lines[layout.line_count] = layout.events[i] + 1
            layout.line_count += traits & NEWLINE != 0
        layout.lines[layout.line_count] = text.end + 1
        return not seen & IRREGULAR

    cdef void decide(self, Scan scan, Workspace workspace, Offset after) noexcept nogil:
        cdef const Text* text = &scan.text
        cdef Layout* layout = &scan.layout
        cdef Candidate* candidate
        cdef Offset event = 0, line = 0, known_line = -1, start, end, cut, opener, i
        cdef uint32_t rule
        while event < layout.event_count:
            start = end = layout.events[event]
            if start >= after and at(text, start) & STARTS_MARK:
                end = match(&self.marks.dfa, text, start, LONGEST_MARK, &rule)
                if end > start:
                    end = self.alphabet.cluster_end(text, end, after)
            opener = innermost(layout)
            while event < layout.event_count and layout.events[event] < max(end, start + 1):
                if opens(text, layout.events[event]):
                    layout.open_marks[layout.depth] = layout.events[event]
                    layout.depth += 1
                elif at(text, layout.events[event]) & CLOSES and layout.depth:
                    layout.depth -= 1
                event += 1
            if end == start:
                continue
            cut = skip_spaces_back(text, after, end)
            if cut > after and end < text.end:
                candidate = &scan.candidates[scan.count]
                candidate.start = skip_spaces_back(text, after, start) if at(text, start) & SPACE else start
                candidate.cut, candidate.end, candidate.opener = cut, end, opener
                while layout.lines[line + 1] < cut:
                    line += 1
                self.observe(scan, workspace.key, candidate, after, event, line, &known_line)
                if scan.values:
                    candidate.score = self.evaluate(workspace)
                    for i in range(self.columns.shape[0]):
                        scan.values[scan.count * self.columns.shape[0] + i] = workspace.values[self.columns[i]]
                else:
                    candidate.score = self.recall(workspace)
                scan.count += 1
            after = end

    cdef inline void observe(
        self, Scan scan, uint64_t* key, const Candidate* mark, Offset after, Offset event, Offset line, Offset* known_line
    ) noexcept nogil:
        """Fills the key: a word for each automaton, one for both word lists, then a byte for each measure."""
        cdef const Text* text = &scan.text
        cdef const Layout* layout = &scan.layout
        cdef Stretch stretches[<int>CONTEXTS]
        cdef Offset amounts[<int>QUANTITIES]
        cdef Offset i, opener, closer, searches = self.contexts.shape[0]
        cdef Offset since = skip_spaces(text, after, mark.cut), line_start = layout.lines[line]
        cdef Stretch* stretch
        memset(stretches, 0, sizeof(stretches))
        memset(amounts, 0, sizeof(amounts))

        stretches[<int>LEFT] = self.window_before(text, mark.start)
        stretches[<int>RIGHT] = self.window_after(text, mark.end)
        stretches[<int>MARK] = Stretch(mark.start, mark.end, 1)
        stretches[<int>SINCE_TEXT] = self.window_after(text, since)
        amounts[<int>SINCE], amounts[<int>COLUMN] = mark.cut - since, mark.cut - line_start
        if mark.cut - line_start <= LONGEST_LINE:
            stretches[<int>LINE] = Stretch(line_start, min(layout.lines[line + 1] - 1, line_start + LONGEST_LINE), 1)
        else:
            known_line[0] = -1
        opener = innermost(layout)
        if opener < mark.opener >= mark.end - PAIR_REACH:
            amounts[<int>CLOSED] = mark.end - mark.opener
        if opener >= max(0, mark.end - PAIR_REACH):
            stretches[<int>OPEN], amounts[<int>OPENED] = self.window_before(text, opener + 1), mark.end - opener
            closer = find_closer(text, layout, event, mark.end + PAIR_REACH)
            if closer >= 0:
                stretches[<int>CLOSE], amounts[<int>CLOSES_IN] = self.window_after(text, closer), closer + 1 - mark.end
        measure_wrapping(text, layout, line, mark.cut, amounts)

        # The word lists go first: their tables are large, and the automata can run while they load.
        i, stretch = mark.end, &stretches[<int>RIGHT]
        while i < stretch.stop and not at(text, i) & WORD:
            i += 1
        key[searches] = <uint64_t>self.right_words.find(text, i, stretch.stop, 1) << 32
        key[searches] |= self.left_words.find(text, mark.start - 1, stretches[<int>LEFT].stop, -1)
        for i in range(searches):
            if self.contexts[i] != LINE or known_line[0] != line:
                stretch = &stretches[self.contexts[i]]
                key[i] = search(&self.searches[i], text, stretch.first, stretch.stop, stretch.step)
        known_line[0] = line

        for i in range(self.quantities.shape[0]):
            (<int8_t*>(key + searches + 1))[i] = self.grades[
                i * (2 * LONGEST_LINE + 1) + LONGEST_LINE + max(-LONGEST_LINE, min(amounts[self.quantities[i]], LONGEST_LINE))
            ]

    cdef inline Stretch window_before(self, const Text* text, Offset end) noexcept nogil:
        return Stretch(end - 1, max(text.start, end - self.left) - 1, -1)

    cdef inline Stretch window_after(self, const Text* text, Offset start) noexcept nogil:
        return Stretch(start, min(text.end, start + self.right), 1)

    cdef inline double recall(self, Workspace workspace) noexcept nogil:
        """The score for the key, which the cache knows by a fingerprint alone."""
        cdef uint64_t fingerprint = GOLDEN
        cdef Offset i
        for i in range(self.key_size):
            fingerprint = (fingerprint ^ workspace.key[i]) * GOLDEN
            fingerprint = (fingerprint ^ fingerprint >> 32) * GOLDEN
        cdef Remembered* slot = &workspace.cache[(fingerprint >> 40) % CACHE_SLOTS]
        if slot.fingerprint != fingerprint | 1:
            slot[0] = Remembered(fingerprint | 1, self.evaluate(workspace))
        return slot.score

    cdef double evaluate(self, Workspace workspace) noexcept nogil:
        """Unpacks the key into the registers, runs the expressions, and asks the overrides, then the trees."""
        cdef int8_t* values = workspace.values
        cdef Offset i, searches = self.contexts.shape[0], register = 64 * searches
        cdef uint64_t bits, rows = workspace.key[searches]
        cdef const uint32_t* program = &self.program[0]
        cdef const uint32_t* step
        memcpy(values, &self.initial[0], self.initial.shape[0])
        for i in range(searches):
            bits = workspace.key[i]
            while bits:
                values[64 * i + lowest_bit(bits)] = 1
                bits &= bits - 1
        memcpy(values + register, &self.left_words.rows[<uint32_t>rows * self.left_words.width], self.left_words.width)
        register += self.left_words.width
        rows >>= 32
        memcpy(values + register, &self.right_words.rows[rows * self.right_words.width], self.right_words.width)
        register += self.right_words.width
        memcpy(values + register, workspace.key + searches + 1, self.quantities.shape[0])

        for i in range(self.program.shape[0] // 4):
            step = program + 4 * i
            values[step[1]] = RESULTS[<uint8_t>values[step[2]]][<uint8_t>values[step[3]]][step[0]]

        for i in range(0, self.overrides.shape[0], 2):
            if values[self.overrides[i]]:
                return self.overrides[i + 1] != 0
        return self.forest.score(values, workspace.rows)


# Tokens

cdef struct Lexeme:
    Offset start, end
    uint32_t rule


cdef Offset START_SLOT = slot_offset(Token.start), END_SLOT = slot_offset(Token.end)
cdef Offset TEXT_SLOT = slot_offset(Token.text), KIND_SLOT = slot_offset(Token.kind)
cdef Offset ANALYSER_SLOT = slot_offset(Token._analyser)
cdef object TOKEN = Token
require(len(Token.__slots__) == 5, "Token: the kernel must fill every slot")


cdef inline void fill(token, Offset slot, value) noexcept:
    Py_INCREF(value)
    (<PyObject**>(<char*><PyObject*>token + slot))[0] = <PyObject*>value


@cython.final
cdef class Lexer:
    cdef Alphabet alphabet
    cdef Automaton automaton
    cdef list kinds

    def __cinit__(self, tables, style):
        self.alphabet = Alphabet(tables[f"{style}-alphabet"])
        self.automaton = Automaton(tables[f"{style}-lexer"], self.alphabet)
        kinds = ["symbol", *bytes(tables[style]["kinds"]).decode().split()]
        self.kinds = [None if kind == "skip" else sys.intern(kind) for kind in kinds]
        require(all(report & 0xFFFFFFFF < len(kinds) for report in tables[f"{style}-lexer"]["reports"]), "lexer")

    def tokens(self, text, list spans not None, analyser, Offset shift):
        cdef Text view = self.alphabet.view(text)
        cdef Offset sentences = len(spans), room = 0, count = 0, i, start, end
        cdef Stretch* stretches = <Stretch*>allocate(sentences, sizeof(Stretch))
        cdef Lexeme* lexemes = NULL
        try:
            for i in range(sentences):
                start, end = spans[i]
                require(0 <= start <= end <= view.end, "span")
                stretches[i] = Stretch(start, end, 0)
                room += end - start
            lexemes = <Lexeme*>allocate(room, sizeof(Lexeme))
            with nogil:
                for i in range(sentences):
                    view.start, view.end = stretches[i].first, stretches[i].stop
                    stretches[i].first = count
                    count += self.lex(&view, lexemes + count)
                    stretches[i].stop = count
            return [self.wrap(text, lexemes, stretches[i], analyser, shift) for i in range(sentences)]
        finally:
            free(stretches)
            free(lexemes)

    cdef Offset lex(self, const Text* text, Lexeme* lexemes) noexcept nogil:
        cdef Offset count = 0, start = skip_spaces(text, text.start, text.end), end
        while start < text.end:
            end = match(&self.automaton.dfa, text, start, LONGEST_TOKEN, &lexemes[count].rule)
            end = self.alphabet.cluster_end(text, max(end, start + 1), start)
            lexemes[count].start, lexemes[count].end = start, end
            count += 1
            start = skip_spaces(text, end, text.end)
        return count

    cdef list wrap(self, text, const Lexeme* lexemes, Stretch which, analyser, Offset shift):
        cdef list tokens = []
        cdef Offset i
        for i in range(which.first, which.stop):
            if i % 8192 == 8191:
                with nogil:  # an endless sentence must not stall other threads
                    pass
            kind = self.kinds[lexemes[i].rule]
            if kind is not None:
                start, end = boxed(lexemes[i].start + shift), boxed(lexemes[i].end + shift)
                piece = PyUnicode_Substring(text, lexemes[i].start, lexemes[i].end)
                token = new_untracked(<PyTypeObject*>TOKEN)  # its fields lead to no cycle
                fill(token, START_SLOT, start)
                fill(token, END_SLOT, end)
                fill(token, TEXT_SLOT, piece)
                fill(token, KIND_SLOT, kind)
                fill(token, ANALYSER_SLOT, analyser)
                tokens.append(token)
        return tokens
