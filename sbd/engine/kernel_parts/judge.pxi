# From candidates' keys to their odds: expressions, overrides and trees. See compiler.py and masks.py.

cdef extern from * nogil:
    """
    /* Where the value of the first leaf that stands is kept. It is below 16, whatever the tables say. */
    #define PLACE(standing) ((uint16_t)((uint16_t)(standing & -standing) * 0x09AF) >> 12)
    #define LEAF(tree) (leaves + 16 * (tree))[stored[tree]]

    /* Of 192 trees, the sum of the first leaves that no row strikes out. It is in C to get wide vectors,
       and in thirds, which the compiler keeps in registers and the processor adds side by side. */
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    __attribute__((target_clones("avx2", "default"), optimize("no-loop-unroll-and-jam")))
    #endif
    static int64_t sum_of_leaves(
        const uint16_t *masks, const uint32_t *rows, Py_ssize_t count, const int32_t *leaves
    ) {
        uint16_t a[64], b[64], c[64], places[192];
        volatile uint16_t *stored = places; /* loading is cheaper than picking vectors apart */
        uint32_t first = 0, second = 0, third = 0;
        for (int k = 0; k < 64; k++) a[k] = b[k] = c[k] = 0xFFFF;
        for (Py_ssize_t i = 0; i < count; i++) {
            const uint16_t *row = masks + rows[i];
            for (int k = 0; k < 64; k++) a[k] &= row[k], b[k] &= row[64 + k], c[k] &= row[128 + k];
        }
        for (int k = 0; k < 64; k++)
            places[k] = PLACE(a[k]), places[64 + k] = PLACE(b[k]), places[128 + k] = PLACE(c[k]);
        #pragma GCC unroll 64
        for (int k = 0; k < 64; k++) first += LEAF(k), second += LEAF(64 + k), third += LEAF(128 + k);
        return (int64_t)(int32_t)first + (int32_t)second + (int32_t)third;
    }
    """
    int64_t sum_of_leaves(const uint16_t*, const uint32_t*, Offset, const int32_t*)

cdef enum:
    LEAVES = 16
    TREES_AT_ONCE = 192


@cython.final
cdef class Judge:
    cdef const uint32_t[::1] program, overrides, inputs, rows, rows_of_bits
    cdef const int8_t[::1] initial
    cdef Aligned masks, leaves
    cdef Offset pattern_words, key_size, trees, most_rows

    def __cinit__(self, tables, Observer observer not None):
        rules, forest = tables["rules"], tables["forest"]
        self.pattern_words, self.key_size = observer.pattern_words, observer.key_size
        self.program, self.overrides, self.initial = rules["program"], rules["overrides"], rules["initial"]
        self.inputs, self.rows, self.rows_of_bits = forest["inputs"], forest["rows"], forest["rows_of_bits"]
        self.masks, self.leaves = aligned_copy(forest["masks"]), aligned_copy(forest["leaves"])
        self.trees = self.leaves.size // (LEAVES * sizeof(int32_t))
        self.most_rows = len(self.inputs) + len(self.rows_of_bits)

        operators, results, lefts, rights = (rules["program"][field::4] for field in range(4))
        registers = results + lefts + rights + rules["columns"] + rules["overrides"][::2] + forest["inputs"]
        observed = 64 * self.pattern_words + 8 * (self.key_size - self.pattern_words)
        require(observed <= len(self.initial) > max(registers, default=-1), "registers")
        require(len(self.program) % 4 == 0 == len(self.overrides) % 2, "program")
        require(operators.pop() == STOP > max(operators, default=0), "program")
        last_row = max(forest["rows"] + forest["rows_of_bits"], default=0)
        require(len(self.rows) == 256 * len(self.inputs), "trees")
        require((last_row + self.trees) * sizeof(uint16_t) <= self.masks.size, "trees")
        require(self.trees % TREES_AT_ONCE == 0, "trees")

    cdef void judge(
        self, const uint64_t** keys, Offset count, Register* values, uint32_t* rows, Odds* odds
    ) noexcept nogil:
        """For up to LANES keys, with room for `most_rows` each. Leaves each rule's value in its register."""
        cdef uint32_t* ends[LANES]
        cdef Offset lane, i
        memset(values, 0, 64 * self.pattern_words * sizeof(Register))
        for lane in range(count):
            ends[lane] = self.unpack(keys[lane], values, lane, rows + lane * self.most_rows)
        run_program(<const Step*>&self.program[0], values)
        for i in range((self.inputs.shape[0] + 63) // 64):
            self.list_rows(values, 64 * i, count, ends)
        for lane in range(count):
            odds[lane] = self.verdict(values, lane, rows + lane * self.most_rows, ends[lane])

    cdef inline uint32_t* unpack(
        self, const uint64_t* key, Register* values, Offset lane, uint32_t* rows
    ) noexcept nogil:
        """Fills the observed registers, and lists the rows of masks for the patterns that were found."""
        cdef Offset word, i, pattern_words = self.pattern_words, key_size = self.key_size
        cdef const uint32_t* rows_of_bits = &self.rows_of_bits[0]
        cdef uint64_t bits
        cdef uint32_t row
        for word in range(pattern_words):
            bits = key[word * BATCH]
            while bits:
                rows[0] = row = rows_of_bits[lowest_bit(bits)]
                rows += row != 0
                values[lowest_bit(bits)].lanes[lane] = 1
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
        """Adds the rows for up to 64 of the other inputs. Most are 0, so the rest are first noted as bits."""
        cdef Offset i, k, lane, inputs = self.inputs.shape[0]
        cdef const uint32_t* registers = &self.inputs[first]
        cdef const uint32_t* rows_by_value = &self.rows[128 * inputs + first]
        cdef Register notes[8]
        cdef Register value, note
        cdef uint64_t bits
        cdef uint32_t* rows
        memset(notes, 0, sizeof(notes))
        for i in range(min(inputs - first, 64) - 1, -1, -1):
            value, note = values[registers[i]], notes[i >> 3]
            for k in range(LANES):
                note.lanes[k] = 2 * note.lanes[k] + (value.lanes[k] != 0)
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

    cdef inline Odds verdict(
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
