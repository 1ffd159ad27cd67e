# A string seen through an alphabet.

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)
    Offset PyUnicode_GetLength(object) except -1
    uint32_t PyUnicode_READ(int, const void*, Offset) nogil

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

cdef enum:
    CODE_POINTS = 0x110000
    BMP = 0x10000
    BLOCK = 256
    BLOCKS = 0x1100
    EDGE = 0
    FETCHED_BYTES = 4096

ctypedef fused Unit:
    uint8_t
    uint16_t
    uint32_t

cdef struct Text:
    int kind
    const void* data
    const uint32_t* characters
    Offset start, end

cdef struct Stretch:
    Offset first, stop  # read forwards or backwards, as the caller knows


cdef inline uint32_t entry_of(const uint32_t* characters, uint32_t point) noexcept nogil:
    """A code point's traits, with its class in the low half. See Alphabet.characters."""
    if point < BMP:
        return characters[point]
    return characters[characters[BMP + point // BLOCK] + point % BLOCK]


cdef inline Py_UCS4 character(const Text* text, Offset i) noexcept nogil:
    return PyUnicode_READ(text.kind, text.data, i)


cdef inline uint32_t at(const Text* text, Offset i) noexcept nogil:
    return entry_of(text.characters, character(text, i))


cdef inline void prefetch_text(const Text* text) noexcept nogil:
    cdef Offset i, size = text.end * text.kind
    for i in range(min(size, <Offset>FETCHED_BYTES) // CACHE_LINE):
        prefetch(<const char*>text.data + i * CACHE_LINE)
    prefetch(<const char*>text.data + size)


cdef inline Offset skip_spaces(const Text* text, Offset i, Offset end) noexcept nogil:
    while i < end and at(text, i) & SPACE:
        i += 1
    return i


cdef inline Offset skip_gap(const Text* text, Offset i, Offset end) noexcept nogil:
    """The same where one space is as likely as none, without a branch to mispredict."""
    if i < end:
        i += at(text, i) & SPACE != 0
    return skip_spaces(text, i, end)


cdef inline Offset skip_spaces_back(const Text* text, Offset start, Offset i) noexcept nogil:
    while i > start and at(text, i - 1) & SPACE:
        i -= 1
    return i


cdef inline Text trimmed(Text text) noexcept nogil:
    text.start = skip_spaces(&text, text.start, text.end)
    text.end = skip_spaces_back(&text, text.start, text.end)
    return text


cdef bytes in_blocks(const uint32_t* entries):
    """From an entry for every code point to the layout of Alphabet.characters."""
    cdef uint32_t index[BLOCKS]
    cdef Offset block
    cdef dict places = {}
    memset(index, 0, sizeof(index))
    for block in range(BMP // BLOCK, BLOCKS):
        content = (<const char*>(entries + block * BLOCK))[: BLOCK * sizeof(uint32_t)]
        index[block] = places.setdefault(content, BMP + BLOCKS + len(places) * BLOCK)
    first_plane = (<const char*>entries)[: BMP * sizeof(uint32_t)]
    return b"".join([first_plane, (<const char*>index)[: sizeof(index)], *places])


cdef inline void add_byte(uint8_t* byte_set, uint8_t byte) noexcept:
    """In the layout that events.pxi shuffles: by the top bit and the low half, a bit for the rest."""
    byte_set[byte // 128 * 16 + byte % 16] |= 1 << byte // 16 % 8


@cython.final
cdef class Alphabet:
    """The class and traits of every code point.

    `characters` has an entry for each code point of the Basic Multilingual Plane. Then comes an index of
    blocks, and last the distinct blocks of entries for the other planes.
    """

    cdef const uint32_t* characters
    cdef bytes storage
    cdef uint8_t is_event[BMP]  # whether it is irregular, ends a line, opens, closes or starts a mark
    cdef uint8_t latin_events[32]  # see add_byte
    cdef uint8_t high_bytes_of_events[32]  # of those beyond Latin-1
    cdef const uint16_t[::1] joins_next, joins_previous
    cdef Offset size

    def __cinit__(self, table):
        cdef const uint32_t[::1] starts = table["starts"]
        cdef const uint16_t[::1] classes = table["classes"], traits = table["traits"]
        cdef Offset i, point, end
        self.joins_next, self.joins_previous = table["joins_next"], table["joins_previous"]
        self.size = len(traits)
        require(len(self.joins_next) == len(self.joins_previous) == self.size, "alphabet")
        require(len(starts) == len(classes) > 0 and starts[0] == 0, "alphabet")
        cdef Aligned flat = Aligned(CODE_POINTS * sizeof(uint32_t))
        cdef uint32_t* entries = <uint32_t*>flat.start
        for i in range(len(starts)):
            end = starts[i + 1] if i + 1 < len(starts) else CODE_POINTS
            require(starts[i] < end <= CODE_POINTS and classes[i] < self.size, "alphabet")
            for point in range(starts[i], end):
                entries[point] = classes[i] | <uint32_t>traits[classes[i]] << 16
        entries[0xFFFE] |= IRREGULAR  # stored tables may predate this one
        self.storage = in_blocks(entries)
        self.characters = <const uint32_t*><const char*>self.storage
        for point in range(BMP):
            self.is_event[point] = entries[point] >= IRREGULAR
            if self.is_event[point] and point < BLOCK:
                add_byte(self.latin_events, point)
            elif self.is_event[point]:
                add_byte(self.high_bytes_of_events, point // BLOCK)

    cdef Text view(self, text) except *:
        cdef Offset length = PyUnicode_GetLength(text)
        return Text(PyUnicode_KIND(text), PyUnicode_DATA(text), self.characters, 0, length)

    cdef inline Offset cluster_end(self, const Text* text, Offset end, Offset floor) noexcept nogil:
        cdef uint32_t before, after
        cdef Offset halves
        if text.kind == 1 or end >= text.end or max(character(text, end - 1), character(text, end)) <= "ÿ":
            return end  # no two characters of Latin-1 join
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
