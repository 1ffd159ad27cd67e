# Where a text's marks, lines and open pairs are. See layout.py.

cdef enum Quantity:  # in the order of ruleset.py
    SINCE, COLUMN, OPENED, CLOSES_IN, CLOSED
    PREVIOUS_LINE, NEXT_LINE, WIDTH, ROOM, WRAPPED, BLANK, INDENT, QUANTITIES

cdef enum:
    KEPT_OPEN = 512

cdef Offset LONGEST_LINE = limits.LONGEST_LINE, PAIR_REACH = limits.PAIR_REACH
cdef Offset NEARBY_LINES = limits.NEARBY_LINES
require(max(PAIR_REACH, 2 * NEARBY_LINES + 1) <= LONGEST_LINE <= KEPT_OPEN, "limits")

cdef struct Line:
    Offset start
    short length, indent, first_word  # the length is negative until the line is measured
    uint8_t starts_lower

cdef struct Layout:
    uint64_t* events  # a bit for each character of Alphabet.is_event, and one at the end of the text
    Line* lines  # and one more, which starts past the end of the text
    Offset line_count

cdef struct Pairs:  # the latest open marks, in a ring; any older one is out of reach
    Offset open_marks[KEPT_OPEN]
    size_t top, depth


cdef Offset find_events(
    const Unit* data, const uint8_t* is_event, Offset end, uint64_t* events
) noexcept nogil:
    """The one loop that reads every character. It takes no branch on them, and returns how many it found."""
    cdef Offset word, i, count = 0
    cdef uint64_t low, high
    for word in range(end // 64):
        low = high = 0
        for i in range(31, -1, -1):
            low = 2 * low + is_event[data[i]]
            high = 2 * high + is_event[data[32 + i]]
        events[word] = low | high << 32
        count += count_bits(events[word])
        data += 64
    low = 1
    for i in range(end % 64 - 1, -1, -1):
        low = 2 * low + is_event[data[i]]
    events[end // 64] = low
    return count + count_bits(low)


cdef inline Offset count_bits(uint64_t bits) noexcept nogil:
    bits -= bits >> 1 & 0x5555555555555555ULL
    bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
    return (bits + (bits >> 4) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56


cdef inline Offset next_event(const Layout* layout, size_t start) noexcept nogil:
    """From start on, which must not be past the end of the text."""
    cdef size_t word = start // 64
    cdef uint64_t bits = layout.events[word] & ~<uint64_t>0 << start % 64
    while not bits:
        word += 1
        bits = layout.events[word]
    return 64 * word + lowest_bit(bits)


cdef inline bint opens(const Text* text, Offset i) noexcept nogil:
    cdef uint32_t traits = at(text, i)
    return traits & OPENS and (not traits & CLOSES or i == text.start or at(text, i - 1) & (SPACE | OPENS))


cdef inline Offset innermost(const Pairs* pairs) noexcept nogil:
    return pairs.open_marks[pairs.top % KEPT_OPEN] if pairs.depth else -1


cdef inline void follow_pairs(const Text* text, Pairs* pairs, Offset start, Offset stop) noexcept nogil:
    cdef Offset i
    for i in range(start, stop):
        if not at(text, i) & (OPENS | CLOSES):
            continue
        if opens(text, i):
            pairs.top, pairs.depth = pairs.top + 1, min(pairs.depth + 1, <size_t>KEPT_OPEN)
            pairs.open_marks[pairs.top % KEPT_OPEN] = i
        elif pairs.depth:
            pairs.top, pairs.depth = pairs.top - 1, pairs.depth - 1


cdef Offset find_closer(const Text* text, const Layout* layout, Offset start) noexcept nogil:
    cdef Offset i = next_event(layout, start), stop = min(start + PAIR_REACH, text.end), depth = 0
    while i < stop:
        if opens(text, i):
            depth += 1
        elif at(text, i) & CLOSES:
            if not depth:
                return i
            depth -= 1
        i = next_event(layout, i + 1)
    return -1


cdef inline bint overlong(const Line* line) noexcept nogil:
    return line[1].start - 1 - line.start >= LONGEST_LINE


cdef inline Offset measured(const Text* text, Line* line) noexcept nogil:
    """The line's length."""
    cdef Offset end, word, word_end
    if line.length >= 0:
        return line.length
    if overlong(line):
        line[0] = Line(line.start, LONGEST_LINE, 0, 0, False)
        return LONGEST_LINE
    end = skip_spaces_back(text, line.start, line[1].start - 1)
    word = word_end = skip_spaces(text, line.start, end)
    while word_end < end and not at(text, word_end) & SPACE:
        word_end += 1
    line.length, line.indent, line.first_word = end - line.start, word - line.start, word_end - word
    line.starts_lower = word < end and at(text, word) & LOWER != 0
    return line.length


cdef void measure_wrapping(
    const Text* text, const Layout* layout, Offset here, Offset* amounts
) noexcept nogil:
    """For a cut at the end of a line that is not the last."""
    cdef Line* lines = layout.lines
    cdef Offset first = here, last = here + 1, line, width = 0, room, blank = 0, wrapped = 0
    if not measured(text, lines + last):
        return
    while first > max(0, here - NEARBY_LINES) and not overlong(lines + first):
        first -= 1
    while last < min(layout.line_count - 1, here + NEARBY_LINES) and not overlong(lines + last):
        last += 1
    for line in range(first, last + 1):
        width = max(width, measured(text, lines + line))
        blank += not lines[line].length
    for line in range(first, last):
        room = width - lines[line].length - 1 - lines[line + 1].first_word
        if line == here:
            amounts[<int>ROOM] = max(room, -LONGEST_LINE)
        else:
            wrapped += (room < 0) & lines[line + 1].starts_lower
    amounts[<int>PREVIOUS_LINE] = lines[here - 1].length if first < here else 0
    amounts[<int>NEXT_LINE] = lines[here + 1].length
    amounts[<int>WIDTH], amounts[<int>WRAPPED], amounts[<int>BLANK] = width, wrapped, blank
    amounts[<int>INDENT] = lines[here + 1].indent - lines[here].indent
