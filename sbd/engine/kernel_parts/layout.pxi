# Where a text's lines and open pairs are. See layout.py.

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
    Offset solid_end  # its end without white space
    short length, indent, first_word
    uint8_t starts_lower

cdef struct Layout:
    Events* events
    Line* lines  # and one more, which starts past the end of the text
    Offset line_count

cdef struct Pairs:  # the latest open marks, in a ring; any older one is out of reach
    Offset open_marks[KEPT_OPEN]
    size_t top, depth


cdef inline bint find_lines(const Text* text, Layout* layout) noexcept nogil:
    """Finds and measures them, and returns whether the text is plain."""
    cdef Line* line = layout.lines
    cdef Offset i = next_event(layout.events, text.start)
    cdef uint32_t traits, seen = 0
    line.start = text.start
    while i < text.end:
        traits = at(text, i)
        seen |= traits
        line[1].start = i + 1
        line += traits & NEWLINE != 0
        i = next_event(layout.events, i + 1)
    line[1].start, layout.line_count = text.end + 1, line + 1 - layout.lines
    for i in range(layout.line_count):
        measure_line(text, layout.lines + i)
    return not seen & IRREGULAR


cdef inline bint opens(const Text* text, Offset i) noexcept nogil:
    cdef uint32_t traits = at(text, i)
    return traits & OPENS and (not traits & CLOSES or i == text.start or at(text, i - 1) & (SPACE | OPENS))


cdef inline Offset innermost(const Pairs* pairs) noexcept nogil:
    return pairs.open_marks[pairs.top % KEPT_OPEN] if pairs.depth else -1


cdef inline void follow_pair(const Text* text, Pairs* pairs, Offset i, uint32_t traits) noexcept nogil:
    if not traits & (OPENS | CLOSES):
        return
    if opens(text, i):
        pairs.top, pairs.depth = pairs.top + 1, min(pairs.depth + 1, <size_t>KEPT_OPEN)
        pairs.open_marks[pairs.top % KEPT_OPEN] = i
    elif pairs.depth:
        pairs.top, pairs.depth = pairs.top - 1, pairs.depth - 1


cdef Offset find_closer(const Text* text, const Layout* layout, Offset start) noexcept nogil:
    cdef Offset i = next_event(layout.events, start), stop = min(start + PAIR_REACH, text.end), depth = 0
    while i < stop:
        if opens(text, i):
            depth += 1
        elif at(text, i) & CLOSES:
            if not depth:
                return i
            depth -= 1
        i = next_event(layout.events, i + 1)
    return -1


cdef inline bint overlong(const Line* line) noexcept nogil:
    return line[1].start - 1 - line.start >= LONGEST_LINE


cdef inline void measure_line(const Text* text, Line* line) noexcept nogil:
    cdef Offset word, word_end, end = skip_spaces_back(text, line.start, line[1].start - 1)
    if overlong(line):
        line[0] = Line(line.start, end, LONGEST_LINE, 0, 0, False)
        return
    word = word_end = skip_spaces(text, line.start, end)
    while word_end < end and not at(text, word_end) & SPACE:
        word_end += 1
    line.solid_end, line.length = end, end - line.start
    line.indent, line.first_word = word - line.start, word_end - word
    line.starts_lower = word < end and at(text, word) & LOWER != 0


cdef void measure_wrapping(const Layout* layout, Offset here, Offset* amounts) noexcept nogil:
    """For a cut at the end of a line that is not the last."""
    cdef Line* lines = layout.lines
    cdef Offset first = here, last = here + 1, line, width = 0, room, blank = 0, wrapped = 0
    if not lines[last].length:
        return
    while first > max(0, here - NEARBY_LINES) and not overlong(lines + first):
        first -= 1
    while last < min(layout.line_count - 1, here + NEARBY_LINES) and not overlong(lines + last):
        last += 1
    for line in range(first, last + 1):
        width = max(width, lines[line].length)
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
