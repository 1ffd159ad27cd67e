# Looking phrases up in the hash table of words.py.

cdef extern from "Python.h" nogil:
    uint32_t Py_UNICODE_TOLOWER(uint32_t)

cdef enum:
    GOES_ON = 1 << 16
    UNLISTED = 2 * GOES_ON  # its row bits are 0, and row 0 is all zeros
    BUCKET = 4
    SHORT_WORD = 10

cdef struct Buckets:
    const uint64_t* slots
    size_t last

cdef uint32_t LOWER_CASE[0x1000]
for _point in range(0x1000):
    LOWER_CASE[_point] = Py_UNICODE_TOLOWER(_point)

cdef uint64_t WEIGHTS[256]  # of a character in a phrase's fingerprint, by its place
for _place in range(256):
    WEIGHTS[_place] = pow(GOLDEN, _place + 1, 2**64)


cdef inline int64_t folded(uint32_t point) noexcept nogil:
    """Always negative."""
    return ~<int64_t>(LOWER_CASE[point] if point < 0x1000 else Py_UNICODE_TOLOWER(point))


cdef inline const uint64_t* bucket(Buckets buckets, uint64_t fingerprint, size_t further) noexcept nogil:
    return buckets.slots + ((fingerprint * GOLDEN >> 32) + further & buckets.last) * BUCKET


cdef inline uint64_t link_of(Buckets buckets, uint64_t fingerprint) noexcept nogil:
    """A phrase's row and its GOES_ON, or UNLISTED. A bucket is read without branches, and is seldom full."""
    cdef const uint64_t* slots
    cdef uint64_t link
    cdef Offset i, further = 0
    while True:
        slots, link = bucket(buckets, fingerprint, further), UNLISTED
        for i in range(BUCKET):
            link = min(link, slots[i] ^ (fingerprint & -UNLISTED | UNLISTED))
        if not link & slots[BUCKET - 1] & UNLISTED:
            return link
        further += 1


@cython.final
cdef class Words:
    cdef Aligned slots, rows
    cdef Buckets buckets
    cdef Offset width  # of a row, in 64-bit words
    cdef int64_t letters[256]  # Latin-1, folded; 0 for what is not in a word

    def __cinit__(self, table, Alphabet alphabet not None):
        self.slots, self.rows = aligned_copy(table["slots"]), aligned_copy(table["rows"])
        self.width = <uint16_t>table["width"][0]
        cdef const uint64_t* slots = <uint64_t*>self.slots.start
        cdef Offset i, with_room = 0, count = self.slots.size // (BUCKET * sizeof(uint64_t))
        for i in range(BUCKET * count):
            require(<Offset>(slots[i] % GOES_ON + 1) * self.width * 8 <= self.rows.size, "word list")
            with_room += i % BUCKET == BUCKET - 1 and not slots[i]
        require(count & (count - 1) == 0 and with_room > 0, "word list")
        self.buckets = Buckets(slots, count - 1)
        for i in range(256):
            self.letters[i] = folded(i) if alphabet.characters[i] & WORD else 0


cdef inline void begin_phrases(
    Words words, const Unit* data, const uint32_t* characters, const Stretch* windows, Offset count,
    Offset step, uint64_t* fingerprints,
) noexcept nogil:
    """Reads the first words. The table is large, so their buckets are fetched while other work goes on."""
    cdef Buckets buckets = words.buckets
    cdef Stretch window
    cdef uint64_t fingerprint
    cdef Offset i
    for i in range(count if words.width else 0):
        window, fingerprint = phrase_window(data, characters, windows[i], step), 0
        if Unit is uint8_t and (window.stop - window.first) * step >= SHORT_WORD:
            fingerprint = short_word_fingerprint(words.letters, <const uint8_t*>data + window.first, step)
        if not fingerprint:
            read_word(data, characters, window, step, window.first, &fingerprint)
        fingerprints[i] = fingerprint
        prefetch(bucket(buckets, fingerprint, 0))


cdef inline void finish_phrases(
    Words words, const Unit* data, const uint32_t* characters, const Stretch* windows, Offset count,
    Offset step, const uint64_t* fingerprints, uint64_t* keys,
) noexcept nogil:
    """Writes the row of each window's longest listed phrase to its key."""
    cdef const uint64_t* rows = <uint64_t*>words.rows.start
    cdef Buckets buckets = words.buckets
    cdef Offset i, word, width = words.width
    cdef uint64_t link
    cdef uint64_t links[BATCH]
    for i in range(count if width else 0):
        link = link_of(buckets, fingerprints[i])
        if link & GOES_ON:
            link = longest_link(buckets, data, characters, windows[i], step, link)
        links[i] = link
    for word in range(width):
        for i in range(count):
            keys[word * BATCH + i] = rows[links[i] % GOES_ON * width + word]


cdef uint64_t longest_link(
    Buckets buckets, const Unit* data, const uint32_t* characters, Stretch window, Offset step, uint64_t link
) noexcept nogil:
    cdef uint64_t longer, fingerprint = 0
    window = phrase_window(data, characters, window, step)
    cdef Offset i = read_word(data, characters, window, step, window.first, &fingerprint)
    while link & GOES_ON:
        i = read_word(data, characters, window, step, i, &fingerprint)
        longer = link_of(buckets, fingerprint)
        if i == window.first or longer == UNLISTED:
            break
        link = longer
    return link


cdef inline Stretch phrase_window(
    const Unit* data, const uint32_t* characters, Stretch window, Offset step
) noexcept nogil:
    """A phrase on the left reaches the mark, and one on the right starts with its first word."""
    if step > 0 and window.first < window.stop:
        window.first += not entry_of(characters, data[window.first]) & WORD  # the first without a branch
        while window.first < window.stop and not entry_of(characters, data[window.first]) & WORD:
            window.first += 1
    return window


cdef inline uint64_t short_word_fingerprint(
    const int64_t* letters, const uint8_t* first, Offset step
) noexcept nogil:
    """The fingerprint of a short word that starts here, or else 0. It takes no branch on the length."""
    cdef uint64_t fingerprint = 0
    cdef int64_t letter, within = -1
    cdef Offset place
    for place in range(SHORT_WORD):
        letter = letters[first[place * step]] & within
        fingerprint += letter * WEIGHTS[place]
        within = letter >> 63
    return fingerprint & ~within


cdef inline Offset read_word(
    const Unit* data, const uint32_t* characters, Stretch window, Offset step, Offset i, uint64_t* fingerprint
) noexcept nogil:
    """Extends a fingerprint from i to the next word's end, which it returns; or else the window's first."""
    cdef size_t place = (i - window.first) * step
    cdef uint64_t extended = fingerprint[0]
    while i != window.stop and not entry_of(characters, data[i]) & WORD:
        extended += folded(32 if entry_of(characters, data[i]) & SPACE else data[i]) * WEIGHTS[place % 256]
        i, place = i + step, place + 1
    if i == window.stop:
        return window.first
    while i != window.stop and entry_of(characters, data[i]) & WORD:
        extended += folded(data[i]) * WEIGHTS[place % 256]
        i, place = i + step, place + 1
    fingerprint[0] = extended
    return i
