# From candidates' keys to their odds: expressions, overrides and trees. See compiler.py and masks.py.

cdef extern from * nogil:
    """
    /* A de Bruijn hash of the lowest set bit: where that leaf's value is kept. It is always below 16. */
    #define PLACE(bits) ((uint16_t)((uint16_t)(bits & -bits) * 0x09AF) >> 12)
    #define LEAF(tree, place) (leaves + 16 * (tree))[place]

    /* QuickScorer for 192 trees: AND the rows of masks, and sum the leaves of the lowest bits left.
       It is in C so that the compiler builds it for several widths of vector. */
    #if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12
    __attribute__((target_clones("arch=x86-64-v4", "avx2", "default"), optimize("no-loop-unroll-and-jam")))
    #elif defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 8
    __attribute__((target_clones("avx2", "default"), optimize("no-loop-unroll-and-jam")))
    #endif
    static int64_t sum_of_leaves(
        const uint16_t *masks, const uint32_t *rows, Py_ssize_t count, const int32_t *leaves
    ) {
        uint16_t low[96], high[96], places[96];
        volatile uint16_t *stored = places; /* loading is cheaper than picking vectors apart */
        uint32_t a = 0, b = 0, c = 0, d = 0; /* four sums go on side by side */
        for (int k = 0; k < 96; k++) low[k] = high[k] = 0xFFFF;
        for (Py_ssize_t i = 0; i < count; i++)
            for (int k = 0; k < 96; k++) low[k] &= (masks + rows[i])[k], high[k] &= (masks + rows[i])[96 + k];
        for (int k = 0; k < 96; k++) places[k] = PLACE(low[k]) | PLACE(high[k]) << 8;
        #pragma GCC unroll 48
        for (int k = 0; k < 48; k++) {
            size_t one = stored[k], other = stored[48 + k];
            a += LEAF(k, one & 255), b += LEAF(48 + k, other & 255);
            c += LEAF(96 + k, one >> 8), d += LEAF(144 + k, other >> 8);
        }
        return (int64_t)(int32_t)a + (int32_t)b + (int32_t)c + (int32_t)d;
    }
    """
    int64_t sum_of_leaves(const uint16_t*, const uint32_t*, Offset, const int32_t*)

cdef enum:
    LEAVES = 16
    TREES_AT_ONCE = 192


@cython.final
cdef class Scorer:
    cdef const uint32_t[::1] program, overrides, inputs, rows, rows_of_bits
    cdef Aligned masks, leaves
    cdef Register* usual
    cdef uint64_t* usual_bits
    cdef Offset registers, pattern_words, key_size, trees, most_rows

    def __cinit__(self, tables, FeatureExtractor extractor not None):
        rules, forest = tables["rules"], tables["forest"]
        self.pattern_words, self.key_size = extractor.pattern_words, extractor.key_size
        self.program, self.overrides = rules["program"], rules["overrides"]
        self.registers = len(rules["usual"])
        self.inputs, self.rows, self.rows_of_bits = forest["inputs"], forest["rows"], forest["rows_of_bits"]
        self.masks, self.leaves = aligned_copy(forest["masks"]), aligned_copy(forest["leaves"])
        self.trees = self.leaves.size // (LEAVES * sizeof(int32_t))
        self.most_rows = len(self.inputs) + len(self.rows_of_bits)

        operators, results, lefts, rights = (rules["program"][field::4] for field in range(4))
        registers = results + lefts + rights + rules["columns"] + rules["overrides"][::2] + forest["inputs"]
        extracted = 64 * self.pattern_words + 8 * (self.key_size - self.pattern_words)
        require(extracted <= self.registers > max(registers, default=-1), "registers")
        require(len(self.program) % 4 == 0 == len(self.overrides) % 2, "program")
        require(operators.pop() == STOP > max(operators, default=0), "program")
        last_row = max(forest["rows"] + forest["rows_of_bits"], default=0)
        require(len(self.rows) == 256 * len(self.inputs), "trees")
        require((last_row + self.trees) * sizeof(uint16_t) <= self.masks.size, "trees")
        require(self.trees % TREES_AT_ONCE == 0, "trees")

        self.usual = <Register*>allocate(self.registers, sizeof(Register))
        self.usual_bits = <uint64_t*>allocate(self.pattern_words, sizeof(uint64_t), True)
        cdef Offset i
        for i in range(self.registers):
            memset(self.usual + i, rules["usual"][i], sizeof(Register))
        for i in range(64 * self.pattern_words):
            self.usual_bits[i // 64] |= <uint64_t>(self.usual[i].lanes[0] != 0) << i % 64

    def __dealloc__(self):
        free(self.usual)
        free(self.usual_bits)

    cdef void score(
        self, const uint64_t** keys, Offset count, Register* values, uint32_t* rows, Odds* odds
    ) noexcept nogil:
        """For up to LANES keys, with room for `most_rows` each. Leaves each rule's value in its register."""
        cdef uint32_t* ends[LANES]
        cdef Offset lane, i
        memcpy(values, self.usual, 64 * self.pattern_words * sizeof(Register))
        for lane in range(count):
            ends[lane] = self.unpack(keys[lane], values, lane, rows + lane * self.most_rows)
        run_program(<const Step*>&self.program[0], values)
        for i in range((self.inputs.shape[0] + 63) // 64):
            self.list_rows(values, 64 * i, count, ends)
        for lane in range(count):
            odds[lane] = self.odds_of(values, lane, rows + lane * self.most_rows, ends[lane])

    cdef inline uint32_t* unpack(
        self, const uint64_t* key, Register* values, Offset lane, uint32_t* rows
    ) noexcept nogil:
        """Fills the extracted registers, and lists the rows of masks for the unusual patterns."""
        cdef Offset word, i, pattern_words = self.pattern_words, key_size = self.key_size
        cdef const uint32_t* rows_of_bits = &self.rows_of_bits[0]
        cdef uint64_t bits
        cdef uint32_t row
        for word in range(pattern_words):
            bits = key[word * BATCH] ^ self.usual_bits[word]
            while bits:
                rows[0] = row = rows_of_bits[lowest_bit(bits)]
                rows += row != 0
                values[lowest_bit(bits)].lanes[lane] ^= 1
                bits &= bits - 1
            values += 64
            rows_of_bits += 64
        for word in range(pattern_words, key_size):
            for i in range(8):
                values[i].lanes[lane] = (<const int8_t*>&key[word * BATCH])[i]
            values += 8
        return rows

    cdef inline void list_rows(
        self, const Register* values, Offset first, Offset count, uint32_t** ends
    ) noexcept nogil:
        """Adds the rows for up to 64 of the other inputs. The few unusual ones are first noted as bits."""
        cdef Offset i, k, lane, inputs = self.inputs.shape[0]
        cdef const uint32_t* registers = &self.inputs[first]
        cdef const uint32_t* rows_by_value = &self.rows[128 * inputs + first]
        cdef Register notes[8]
        cdef Register value, usual, note
        cdef uint64_t bits
        cdef uint32_t* rows
        memset(notes, 0, sizeof(notes))
        for i in range(min(inputs - first, 64) - 1, -1, -1):
            value, usual, note = values[registers[i]], self.usual[registers[i]], notes[i >> 3]
            for k in range(LANES):
                note.lanes[k] = 2 * note.lanes[k] + (value.lanes[k] != usual.lanes[k])
            notes[i >> 3] = note
        for lane in range(count):
            bits, rows = 0, ends[lane]
            for k in range(8):
                bits |= <uint64_t><uint8_t>notes[k].lanes[lane] << 8 * k
            while bits:
                i = lowest_bit(bits)
                rows[0] = rows_by_value[values[registers[i]].lanes[lane] * inputs + i]
                rows += 1
                bits &= bits - 1
            ends[lane] = rows

    cdef inline Odds odds_of(
        self, const Register* values, Offset lane, const uint32_t* rows, const uint32_t* end
    ) noexcept nogil:
        cdef const uint16_t* masks = <uint16_t*>self.masks.start
        cdef const int32_t* leaves = <int32_t*>self.leaves.start
        cdef Offset i
        cdef Odds odds = 0
        for i in range(self.overrides.shape[0] // 2):
            if values[self.overrides[2 * i]].lanes[lane]:
                return FORCED if self.overrides[2 * i + 1] else -FORCED
        for i in range(self.trees // TREES_AT_ONCE):
            odds += sum_of_leaves(masks, rows, end - rows, leaves)
            masks += TREES_AT_ONCE
            leaves += TREES_AT_ONCE * LEAVES
        return odds


cdef inline double probability(Odds odds) noexcept nogil:
    return 0 if odds == -FORCED else 1 / (1 + exp(min(-odds / 65536.0, 700.0)))


cdef Odds least_odds_above(double threshold) noexcept nogil:
    cdef Odds low = -FORCED, high = FORCED + 1, middle
    while low < high:
        middle = low + (high - low) // 2
        if probability(middle) > threshold:
            high = middle
        else:
            low = middle + 1
    return low
