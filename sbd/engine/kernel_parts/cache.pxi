# Scoring a batch through a cache, since most candidates have the same features as an earlier one.

cdef enum:
    CACHE_SLOTS = 16384
    EMPTY = 2  # not 0: a page of zeros would fault once when read, and again when written

cdef struct CacheSlot:
    uint64_t fingerprint
    Odds odds  # or, for a key that waits to be scored, FORCED + 1 and its place in the queue


@cython.final
cdef class ScoreCache:
    """A direct-mapped cache from the fingerprint of a key to its odds. Each thread has its own."""

    cdef Scorer scorer
    cdef Register* values
    cdef uint32_t* rows
    cdef CacheSlot* slots

    def __cinit__(self, Scorer scorer not None):
        cdef Offset i
        self.scorer = scorer
        self.slots = <CacheSlot*>allocate(CACHE_SLOTS, sizeof(CacheSlot))
        self.rows = <uint32_t*>allocate(LANES * scorer.most_rows, sizeof(uint32_t))
        self.values = <Register*>allocate(scorer.registers, sizeof(Register))
        memcpy(self.values, scorer.usual, scorer.registers * sizeof(Register))
        for i in range(CACHE_SLOTS):
            self.slots[i] = CacheSlot(EMPTY, 0)

    def __dealloc__(self):
        free(self.slots)
        free(self.rows)
        free(self.values)

    cdef void score(self, const Batch* batch, Candidate* candidates) noexcept nogil:
        """Gives the candidates their odds. Hits and misses are unpredictable, so nothing branches on them."""
        cdef uint64_t fingerprints[BATCH]
        cdef const uint64_t* queue[BATCH]
        cdef CacheSlot* waiting[BATCH]
        cdef Odds scored[BATCH]
        cdef Offset i, queued = 0, count = batch.count
        cdef CacheSlot* slot
        cdef bint is_new
        cdef Odds odds
        for i in range(count):
            fingerprints[i] = fingerprint_of(batch.keys + i, self.scorer.key_size)
            prefetch(self.slot_of(fingerprints[i]))
        for i in range(count):
            slot = self.slot_of(fingerprints[i])
            is_new = slot.fingerprint != fingerprints[i]
            candidates[i].odds = odds = chosen(is_new, FORCED + 1 + queued, slot.odds)
            slot[0], queue[queued], waiting[queued] = CacheSlot(fingerprints[i], odds), batch.keys + i, slot
            queued += is_new
        for i in range((queued + LANES - 1) // LANES):
            self.score_some(queue + i * LANES, queued - i * LANES, scored + i * LANES)
        for i in range(queued):
            waiting[i].odds = scored[i]
        for i in range(count if queued else 0):
            odds = candidates[i].odds
            candidates[i].odds = chosen(odds > FORCED, scored[max(odds - FORCED - 1, 0)], odds)

    cdef void score_with_values(
        self, const Batch* batch, Candidate* candidates, const uint32_t* columns, Offset width, int8_t* table
    ) noexcept nogil:
        """Bypasses the cache, and writes a row of rule values to the table for each candidate."""
        cdef const uint64_t* keys[BATCH]
        cdef Odds scored[LANES]
        cdef Offset i, column
        for i in range(batch.count):
            keys[i] = batch.keys + i
        for i in range(batch.count):
            if i % LANES == 0:
                self.score_some(keys + i, batch.count - i, scored)
            candidates[i].odds = scored[i % LANES]
            for column in range(width):
                table[i * width + column] = self.values[columns[column]].lanes[i % LANES]

    cdef inline void score_some(self, const uint64_t** keys, Offset count, Odds* odds) noexcept nogil:
        self.scorer.score(keys, min(count, <Offset>LANES), self.values, self.rows, odds)

    cdef inline CacheSlot* slot_of(self, uint64_t fingerprint) noexcept nogil:
        return &self.slots[(fingerprint >> 40) % CACHE_SLOTS]


cdef inline uint64_t fingerprint_of(const uint64_t* key, Offset size) noexcept nogil:
    """Odd, unlike that of an empty slot."""
    cdef uint64_t fingerprint = GOLDEN
    cdef Offset word
    for word in range(size):
        fingerprint = (fingerprint ^ key[word * BATCH]) * GOLDEN
        fingerprint = (fingerprint ^ fingerprint >> 32) * GOLDEN
    return fingerprint | 1
