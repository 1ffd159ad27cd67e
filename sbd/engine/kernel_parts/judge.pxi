# From what was observed at a candidate to its score: expressions, overrides and trees. See compiler.py.

cdef extern from * nogil:
    """
    /* Of 64 trees, the sum of the first leaves that no row strikes out. It is in C to get wide vectors. */
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    __attribute__((target_clones("avx2", "default"), optimize("no-loop-unroll-and-jam")))
    #endif
    static int32_t sum_of_leaves(
        const uint16_t *masks, const uint32_t *rows, Py_ssize_t count, const int32_t *leaves
    ) {
        uint16_t standing[64];
        uint32_t reached[64], total = 0;
        volatile uint32_t *stored = reached; /* loading is cheaper than picking vectors apart */
        for (int k = 0; k < 64; k++) standing[k] = 0xFFFF;
        for (Py_ssize_t i = 0; i < count; i++)
            for (int k = 0; k < 64; k++) standing[k] &= (masks + rows[i])[k];
        for (int k = 0; k < 64; k++) {
            /* The lowest bit is its float's exponent. Whatever the tables say, the last leaf stands. */
            uint32_t bits = standing[k] | 0x8000;
            float lowest = (float)(int32_t)(bits & -bits);
            memcpy(&bits, &lowest, sizeof bits);
            reached[k] = (bits >> 23) - 127;
        }
        #pragma GCC unroll 64
        for (int k = 0; k < 64; k++) total += (leaves + 16 * k)[stored[k]];
        return total;
    }
    """
    int32_t sum_of_leaves(const uint16_t*, const uint32_t*, Offset, const int32_t*)

cdef enum:
    OPERATORS = 8
    LEAVES = 16
    TREES_AT_ONCE = 64

cdef struct Step:
    uint32_t operator, result, left, right
    uint32_t leap  # how many steps further to go on if the result is 0

cdef int8_t RESULTS[256][256][OPERATORS]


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


@cython.final
cdef class Judge:
    """A key has a word of bits for each automaton, one for both word lists, then a byte for each measure."""

    cdef Words left_words, right_words
    cdef const uint32_t[::1] program, overrides, inputs, rows, rows_of_bits
    cdef const uint16_t[::1] masks
    cdef const int32_t[::1] leaves
    cdef const int8_t[::1] initial
    cdef Offset searches, measures, trees

    def __cinit__(self, tables):
        rules, forest = tables["rules"], tables["forest"]
        self.searches, self.measures = len(rules["contexts"]), len(rules["quantities"])
        self.left_words, self.right_words = Words(tables["words-L"]), Words(tables["words-R"])
        self.program, self.overrides, self.initial = rules["program"], rules["overrides"], rules["initial"]
        self.inputs, self.rows, self.rows_of_bits = forest["inputs"], forest["rows"], forest["rows_of_bits"]
        self.masks, self.leaves = forest["masks"], forest["leaves"]
        self.trees = len(self.leaves) // LEAVES

        operators, results, lefts, rights, _ = (rules["program"][field::5] for field in range(5))
        registers = results + lefts + rights + rules["columns"] + rules["overrides"][::2] + forest["inputs"]
        observed = 64 * self.searches + self.left_words.width + self.right_words.width + self.measures
        require(observed <= len(self.initial) > max(registers, default=-1), "registers")
        require(len(self.program) % 5 == 0 == len(self.overrides) % 2, "program")
        require(max(operators, default=0) < OPERATORS, "program")
        last_row = max(forest["rows"] + forest["rows_of_bits"], default=0)
        require(len(self.rows) == 256 * len(self.inputs), "trees")
        require(len(self.rows_of_bits) == 64 * self.searches, "trees")
        require(last_row + self.trees <= len(self.masks), "trees")
        require(self.trees % TREES_AT_ONCE == 0, "trees")

    cdef double score(self, const uint64_t* key, int8_t* values, uint32_t* rows) noexcept nogil:
        """Leaves each rule's value in its register. `rows` needs room for the trees' inputs and every bit."""
        cdef Offset i, count = self.unpack(key, values, rows), inputs = self.inputs.shape[0]
        cdef const uint32_t* registers = &self.inputs[0]
        cdef const uint32_t* rows_by_value = &self.rows[128 * inputs]
        cdef int64_t total = 0
        self.compute(values)
        for i in range(self.overrides.shape[0] // 2):
            if values[self.overrides[2 * i]]:
                return self.overrides[2 * i + 1] != 0
        for i in range(inputs):
            rows[count] = rows_by_value[values[registers[i]] * inputs + i]
            count += rows[count] != 0
        for i in range(self.trees // TREES_AT_ONCE):
            total += sum_of_leaves(
                &self.masks[i * TREES_AT_ONCE], rows, count, &self.leaves[i * TREES_AT_ONCE * LEAVES]
            )
        return 1 / (1 + exp(min(-total / 65536.0, 700.0)))

    cdef inline Offset unpack(self, const uint64_t* key, int8_t* values, uint32_t* rows) noexcept nogil:
        """Fills the observed registers, and lists the rows of masks for the patterns that were found."""
        cdef Offset i, register, count = 0, left = self.left_words.width, right = self.right_words.width
        cdef const uint32_t* rows_of_bits = &self.rows_of_bits[0]
        cdef uint64_t bits, words = key[self.searches]
        memcpy(values, &self.initial[0], self.initial.shape[0])
        for i in range(self.searches):
            bits = key[i]
            while bits:
                register = 64 * i + lowest_bit(bits)
                values[register], rows[count] = 1, rows_of_bits[register]
                count += rows[count] != 0
                bits &= bits - 1
        values += 64 * self.searches
        memcpy(values, &self.left_words.rows[<uint32_t>words * left], left)
        memcpy(values + left, &self.right_words.rows[(words >> 32) * right], right)
        memcpy(values + left + right, key + self.searches + 1, self.measures)
        return count

    cdef inline void compute(self, int8_t* values) noexcept nogil:
        cdef const Step* step = <const Step*>&self.program[0]
        cdef const Step* end = step + self.program.shape[0] // 5
        cdef int8_t result
        while step < end:
            result = RESULTS[<uint8_t>values[step.left]][<uint8_t>values[step.right]][step.operator]
            values[step.result] = result
            if step.leap and not result:
                step += step.leap
            step += 1
