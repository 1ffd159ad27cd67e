# Looking phrases up in the hash table of words.py.

cdef extern from "Python.h" nogil:
    uint32_t Py_UNICODE_TOLOWER(uint32_t)

cdef enum:
    GOES_ON = 1 << 16

cdef uint32_t LOWER_CASE[0x1000]
for _point in range(0x1000):
    LOWER_CASE[_point] = Py_UNICODE_TOLOWER(_point)

cdef struct Phrase:
    Stretch rest
    uint64_t key  # of the words read so far


cdef inline uint64_t mixed(uint64_t key, uint32_t point) noexcept nogil:
    point = LOWER_CASE[point] if point < 0x1000 else Py_UNICODE_TOLOWER(point)
    return ((key << 5 | key >> 59) ^ point) * GOLDEN


cdef inline bint read_word(Phrase* phrase, const Text* text) noexcept nogil:
    """Extends the phrase to the end of the next word, if there is one."""
    if text.kind == 1:
        return read_units(phrase, <const uint8_t*>text.data, text.characters)
    if text.kind == 2:
        return read_units(phrase, <const uint16_t*>text.data, text.characters)
    return read_units(phrase, <const uint32_t*>text.data, text.characters)


cdef inline bint read_units(Phrase* phrase, const Unit* data, const uint32_t* characters) noexcept nogil:
    cdef Offset i = phrase.rest.first, stop = phrase.rest.stop, step = phrase.rest.step
    cdef uint64_t key = phrase.key
    while i != stop and not characters[data[i]] & WORD:
        key = mixed(key, 32 if characters[data[i]] & SPACE else data[i])
        i += step
    if i == stop:
        return False
    while i != stop and characters[data[i]] & WORD:
        key = mixed(key, data[i])
        i += step
    phrase.rest.first, phrase.key = i, key
    return True


@cython.final
cdef class Words:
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

    cdef inline bint begin(self, Phrase* phrase, const Text* text) noexcept nogil:
        """Reads the first word. The table is large, so its slot is fetched while other work goes on."""
        if not (self.width and read_word(phrase, text)):
            return False
        prefetch(&self.slots[self.home(phrase.key)])
        return True

    cdef inline uint64_t finish(self, Phrase* phrase, const Text* text) noexcept nogil:
        """The row of the longest listed phrase."""
        cdef uint64_t row = 0
        cdef Offset slot
        while True:
            slot = self.home(phrase.key)
            while (self.slots[slot] ^ (phrase.key | 2 * GOES_ON)) >= 2 * GOES_ON:
                if not self.slots[slot]:
                    return row
                slot = (slot + 1) & (self.size - 1)
            row = self.slots[slot] % GOES_ON
            if not (self.slots[slot] & GOES_ON and read_word(phrase, text)):
                return row

    cdef inline Offset home(self, uint64_t key) noexcept nogil:
        return key * GOLDEN >> 32 & (self.size - 1)
