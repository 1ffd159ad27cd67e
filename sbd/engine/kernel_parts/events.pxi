# The one pass that reads every character. It builds a bitmap of the events: the characters that may start a
# mark, end a line, open or close a pair, or be irregular. Later stages visit only those.

cdef extern from * nogil:
    """
    #if defined(__x86_64__) && defined(__GNUC__)
    #include <immintrin.h>
    #define can_shuffle() __builtin_cpu_supports("avx2")
    #define TABLE(address) _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(address)))
    #define LOAD(address) _mm256_loadu_si256((const __m256i *)(address))
    #define PACK(a, b) _mm256_permute4x64_epi64(_mm256_packus_epi16(a, b), 0xD8)

    /* A bit for each of 32 bytes that is in a set. A shuffle looks them up at once, by four bits of each. */
    __attribute__((target("avx2")))
    static inline uint64_t in_set(__m256i bytes, const uint8_t *set) {
        __m256i wanted = _mm256_shuffle_epi8(TABLE(set), bytes)
                       | _mm256_shuffle_epi8(TABLE(set + 16), bytes ^ _mm256_set1_epi8(-128));
        __m256i powers = _mm256_set1_epi64x(0x8040201008040201);
        __m256i own = _mm256_shuffle_epi8(powers, _mm256_srli_epi16(bytes, 4) & _mm256_set1_epi8(7));
        return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(wanted & own, own));
    }

    /* The event bits of 64 characters of one byte. */
    __attribute__((target("avx2")))
    static uint64_t narrow_bits(const uint8_t *data, const uint8_t *events) {
        return in_set(LOAD(data), events) | in_set(LOAD(data + 32), events) << 32;
    }

    /* The same for characters of two bytes. Those beyond Latin-1 are only told by their high byte. */
    __attribute__((target("avx2")))
    static uint64_t wide_bits(
        const uint16_t *data, const uint8_t *events, const uint8_t *high_bytes, uint64_t *doubtful
    ) {
        uint64_t bits = *doubtful = 0;
        for (int first = 0; first < 64; first += 32) {
            __m256i a = LOAD(data + first), b = LOAD(data + first + 16), mask = _mm256_set1_epi16(255);
            __m256i low = PACK(a & mask, b & mask);
            __m256i high = PACK(_mm256_srli_epi16(a, 8), _mm256_srli_epi16(b, 8));
            uint32_t is_latin = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, _mm256_setzero_si256()));
            bits |= (in_set(low, events) & is_latin) << first;
            *doubtful |= in_set(high, high_bytes) << first;
        }
        return bits;
    }
    #else
    #define can_shuffle() 0
    #define narrow_bits(data, events) 0
    #define wide_bits(data, events, high_bytes, doubtful) 0
    #endif
    """
    bint can_shuffle()
    uint64_t narrow_bits(const uint8_t*, const uint8_t*)
    uint64_t wide_bits(const uint16_t*, const uint8_t*, const uint8_t*, uint64_t*)

cdef struct Events:  # of a block of 64 characters
    uint64_t bits  # one for each character of Alphabet.is_event, and one at the end of the text
    Offset later  # the first event after the block


cdef inline bint is_event(Alphabet alphabet, uint32_t point) noexcept nogil:
    return alphabet.is_event[point] if point < BMP else entry_of(alphabet.characters, point) >= IRREGULAR


cdef Offset find_events(Alphabet alphabet, const Unit* data, Offset end, Events* events) noexcept nogil:
    """Returns how many there are."""
    cdef Offset block, i, count = 0, later = end
    cdef uint64_t bits = 1
    for block in range(end // 64):
        if Unit is uint8_t and can_shuffle():
            events[block].bits = narrow_bits(<const uint8_t*>data, alphabet.latin_events)
        elif Unit is uint16_t and can_shuffle():
            events[block].bits = confirmed_bits(alphabet, <const uint16_t*>data)
        else:
            events[block].bits = looked_up_bits(alphabet, data)
        data += 64
    for i in range(end % 64 - 1, -1, -1):
        bits = 2 * bits + is_event(alphabet, data[i])
    events[end // 64].bits = bits
    for block in range(end // 64, -1, -1):
        events[block].later = later
        later = first_event(events, block, events[block].bits)
        count += count_bits(events[block].bits)
    return count


cdef inline uint64_t confirmed_bits(Alphabet alphabet, const uint16_t* data) noexcept nogil:
    cdef uint64_t doubtful = 0
    cdef uint64_t bits = wide_bits(data, alphabet.latin_events, alphabet.high_bytes_of_events, &doubtful)
    while doubtful:
        bits |= <uint64_t>alphabet.is_event[data[lowest_bit(doubtful)]] << lowest_bit(doubtful)
        doubtful &= doubtful - 1
    return bits


cdef inline uint64_t looked_up_bits(Alphabet alphabet, const Unit* data) noexcept nogil:
    cdef uint64_t bits = 0, eight
    cdef Offset i, k
    for i in range(8):
        eight = 0
        for k in range(7, -1, -1):
            eight = 2 * eight + is_event(alphabet, data[8 * i + k])
        bits |= eight << 8 * i
    return bits


cdef inline Offset next_event(const Events* events, size_t start) noexcept nogil:
    """From start on, which must not be past the end of the text."""
    return first_event(events, start // 64, events[start // 64].bits & ~<uint64_t>0 << start % 64)


cdef inline Offset first_event(const Events* events, Offset block, uint64_t bits) noexcept nogil:
    return chosen(bits != 0, 64 * block + lowest_bit(bits | <uint64_t>1 << 63), events[block].later)


cdef inline Offset count_bits(uint64_t bits) noexcept nogil:
    bits -= bits >> 1 & 0x5555555555555555ULL
    bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
    return (bits + (bits >> 4) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56
