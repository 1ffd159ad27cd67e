# Where a text's marks, lines and open pairs are. See layout.py.

cdef enum Quantity:  # in the order of ruleset.py
    SINCE, COLUMN, OPENED, CLOSES_IN, CLOSED
    PREVIOUS_LINE, NEXT_LINE, WIDTH, ROOM, WRAPPED, BLANK, INDENT, QUANTITIES

cdef Offset LONGEST_LINE = limits.LONGEST_LINE, PAIR_REACH = limits.PAIR_REACH
cdef Offset NEARBY_LINES = limits.NEARBY_LINES
require(max(PAIR_REACH, 2 * NEARBY_LINES + 1) <= LONGEST_LINE, "limits: every quantity must fit a line")

cdef struct Line:
    Offset start
    Offset length, indent, first_word  # the length is negative until the line is measured
    bint starts_lower

cdef struct Layout:
    Offset* events  # where the characters of Alphabet.is_event are
    Offset event_count
    Line* lines  # and one more, which starts past the end of the text
    Offset line_count
    Offset* open_marks
    Offset depth


cdef Offset find_events(
    const Unit* data, const uint8_t* is_event, Offset start, Offset end, Offset* events
) noexcept nogil:
    """The one loop that reads every character. It gathers a bit for each, and so takes few branches."""
    cdef Offset i, count = 0
    cdef uint64_t low, high
    while start + 64 <= end:
        low = high = 0
        for i in range(31, -1, -1):
            low = 2 * low + is_event[data[start + i]]
            high = 2 * high + is_event[data[start + 32 + i]]
        low |= high << 32
        while low:
            events[count] = start + lowest_bit(low)
            count += 1
            low &= low - 1
        start += 64
    for i in range(start, end):
        events[count] = i
        count += is_event[data[i]]
    return count


cdef inline bint opens(const Text* text, Offset i) noexcept nogil:
    cdef uint32_t traits = at(text, i)
    return traits & OPENS and (not traits & CLOSES or i == text.start or at(text, i - 1) & (SPACE | OPENS))


cdef inline Offset innermost(const Layout* layout) noexcept nogil:
    return layout.open_marks[layout.depth - 1] if layout.depth else -1


cdef inline Offset follow_pairs(const Text* text, Layout* layout, Offset event, Offset stop) noexcept nogil:
    """Opens and closes pairs up to stop, and returns the first event from there on."""
    cdef Offset place
    while event < layout.event_count and layout.events[event] < stop:
        place = layout.events[event]
        if at(text, place) & (OPENS | CLOSES):
            if opens(text, place):
                layout.open_marks[layout.depth] = place
                layout.depth += 1
            elif layout.depth:
                layout.depth -= 1
        event += 1
    return event


cdef Offset find_closer(const Text* text, const Layout* layout, Offset event, Offset stop) noexcept nogil:
    cdef Offset depth = 0
    while event < layout.event_count and layout.events[event] < stop:
        if opens(text, layout.events[event]):
            depth += 1
        elif at(text, layout.events[event]) & CLOSES:
            if not depth:
                return layout.events[event]
            depth -= 1
        event += 1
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
