# Judging a batch, of which many keys have been judged before.

cdef enum:
    CACHE_SLOTS = 16384
    EMPTY = 2  # not 0: a page of zeros would fault once when read, and again when written

cdef struct Remembered:
    uint64_t fingerprint
    Odds odds  # or, for a key that waits to be judged, FORCED + 1 and its place in the queue


@cython.final
cdef class Cache:
    """One thread's odds by the fingerprints of their keys, and its scratch memory for finding more."""

    cdef Judge judge
    cdef Register* values
    cdef uint32_t* rows
    cdef Remembered* slots

    def __cinit__(self, Judge judge not None):
        cdef Offset i
        self.judge = judge
        self.slots = <Remembered*>allocate(CACHE_SLOTS, sizeof(Remembered))
        self.rows = <uint32_t*>allocate(LANES * judge.most_rows, sizeof(uint32_t))
        self.values = <Register*>allocate(judge.registers, sizeof(Register))
        memcpy(self.values, judge.usual, judge.registers * sizeof(Register))
        for i in range(CACHE_SLOTS):
            self.slots[i] = Remembered(EMPTY, 0)

    def __dealloc__(self):
        free(self.slots)
        free(self.rows)
        free(self.values)

    cdef void recall(self, const Batch* batch, Candidate* candidates) noexcept nogil:
        """Gives the candidates their odds. Whether a key is known cannot be guessed, so nothing branches."""
        cdef uint64_t fingerprints[BATCH]
        cdef const uint64_t* queue[BATCH]
        cdef Remembered* waiting[BATCH]
        cdef Odds judged[BATCH]
        cdef Offset i, queued = 0, count = batch.count
        cdef Remembered* slot
        cdef bint is_new
        cdef Odds odds
        for i in range(count):
            fingerprints[i] = fingerprint_of(batch.keys + i, self.judge.key_size)
            prefetch(self.slot_of(fingerprints[i]))
        for i in range(count):
            slot = self.slot_of(fingerprints[i])
            is_new = slot.fingerprint != fingerprints[i]
            candidates[i].odds = odds = chosen(is_new, FORCED + 1 + queued, slot.odds)
            slot[0], queue[queued], waiting[queued] = Remembered(fingerprints[i], odds), batch.keys + i, slot
            queued += is_new
        for i in range((queued + LANES - 1) // LANES):
            self.judge_some(queue + i * LANES, queued - i * LANES, judged + i * LANES)
        for i in range(queued):
            waiting[i].odds = judged[i]
        for i in range(count if queued else 0):
            odds = candidates[i].odds
            candidates[i].odds = chosen(odds > FORCED, judged[max(odds - FORCED - 1, 0)], odds)

    cdef void report(
        self, const Batch* batch, Candidate* candidates, const uint32_t* columns, Offset width, int8_t* table
    ) noexcept nogil:
        """The same with every key judged afresh. Each adds a row of its rules' values to the table."""
        cdef const uint64_t* keys[BATCH]
        cdef Odds judged[LANES]
        cdef Offset i, column
        for i in range(batch.count):
            keys[i] = batch.keys + i
        for i in range(batch.count):
            if i % LANES == 0:
                self.judge_some(keys + i, batch.count - i, judged)
            candidates[i].odds = judged[i % LANES]
            for column in range(width):
                table[i * width + column] = self.values[columns[column]].lanes[i % LANES]

    cdef inline void judge_some(self, const uint64_t** keys, Offset count, Odds* odds) noexcept nogil:
        self.judge.judge(keys, min(count, <Offset>LANES), self.values, self.rows, odds)

    cdef inline Remembered* slot_of(self, uint64_t fingerprint) noexcept nogil:
        return &self.slots[(fingerprint >> 40) % CACHE_SLOTS]


cdef inline uint64_t fingerprint_of(const uint64_t* key, Offset size) noexcept nogil:
    """Odd, unlike that of an empty slot."""
    cdef uint64_t fingerprint = GOLDEN
    cdef Offset word
    for word in range(size):
        fingerprint = (fingerprint ^ key[word * BATCH]) * GOLDEN
        fingerprint = (fingerprint ^ fingerprint >> 32) * GOLDEN
    return fingerprint | 1
