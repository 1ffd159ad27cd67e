# Where a text's lines, lists and open pairs are. See layout.py.

cdef enum Quantity:  # in the order of ruleset.py
    SINCE, COLUMN, OPENED, CLOSES_IN, CLOSED
    PREVIOUS_LINE, NEXT_LINE, WIDTH, ROOM, WRAPPED, BLANK, INDENT
    LINE_BREAKS, EXTRA_BREAKS, LINE_ABOVE, LINE_BELOW, TEXT_WIDTH, TEXT_ROOM, FILL
    FULL_LINES, RUN_ON_LINES, TEXT_INDENT, QUOTE_CHANGE, EARLIER_ITEMS, QUANTITIES

cdef enum:
    KEPT_OPEN = 512
    MOST_NEARBY = 8
    FULL_PERCENT = 85
    RUN_ON_PERCENT = 60
    MOST_ITEMS = 3
    # Sets of quantities, a bit for each. A set is computed only for a model that measures one of them.
    AMONG_ALL_LINES = (1 << <int>LINE_BREAKS) - (1 << <int>PREVIOUS_LINE)
    AMONG_TEXT_LINES = (1 << <int>EARLIER_ITEMS) - (1 << <int>LINE_BREAKS)

cdef Offset LONGEST_LINE = limits.LONGEST_LINE, PAIR_REACH = limits.PAIR_REACH
cdef Offset NEARBY_LINES = limits.NEARBY_LINES, LINES_REACH = limits.LINES_REACH, LIST_REACH = limits.LIST_REACH
require(NEARBY_LINES <= MOST_NEARBY, "limits")
require(max(PAIR_REACH, 2 * NEARBY_LINES + 1) <= LONGEST_LINE <= KEPT_OPEN, "limits")

cdef struct Line:
    Offset start
    Offset solid_end  # its end without white space
    short length, margin, quotes  # the margin is the indent together with the `>` signs of quoted mail
    short first_word  # the length of the word after the margin
    uint8_t starts_lower, ends_in_word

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
    if seen & IRREGULAR:
        return False
    line[1].start, layout.line_count = text.end + 1, line + 1 - layout.lines
    for i in range(layout.line_count):
        measure_line(text, layout.lines + i)
    return True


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


cdef inline Offset word_length(const Text* text, Offset start, Offset end) noexcept nogil:
    cdef Offset i = start
    while i < end and not at(text, i) & SPACE:
        i += 1
    return i - start


cdef inline void measure_line(const Text* text, Line* line) noexcept nogil:
    cdef Offset quotes = 0, word = line.start, end = skip_spaces_back(text, line.start, line[1].start - 1)
    if overlong(line):
        line[0] = Line(line.start, end, LONGEST_LINE, 0, 0, 0, False, False)
        return
    word = skip_spaces(text, word, end)
    while word < end and character(text, word) == ">":
        word, quotes = skip_spaces(text, word + 1, end), quotes + 1
    line.solid_end, line.length = end, end - line.start
    line.margin, line.quotes, line.first_word = word - line.start, quotes, word_length(text, word, end)
    line.starts_lower = word < end and at(text, word) & LOWER != 0
    line.ends_in_word = word < end and at(text, end - 1) & WORD != 0


cdef inline void measure_wrapping(
    const Text* text, const Layout* layout, Offset here, Offset cut, uint32_t wanted, Offset* amounts
) noexcept nogil:
    """For a cut at the end of a line that is not the last."""
    if wanted & AMONG_ALL_LINES:
        measure_among_all_lines(text, layout, here, amounts)
    if wanted & AMONG_TEXT_LINES:
        measure_among_text_lines(layout, here, cut, amounts)


cdef inline Offset indent(const Text* text, const Line* line) noexcept nogil:
    return skip_spaces(text, line.start, line.solid_end) - line.start if line.quotes else line.margin


cdef void measure_among_all_lines(
    const Text* text, const Layout* layout, Offset here, Offset* amounts
) noexcept nogil:
    cdef const Line* lines = layout.lines
    cdef const Line* following
    cdef Offset first = here, last = here + 1, line, word, width = 0, room, blank = 0, wrapped = 0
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
        following = lines + line + 1
        word = following.first_word
        if following.quotes:  # these measures take a `>` for text
            word = word_length(text, following.start + indent(text, following), following.solid_end)
        room = width - lines[line].length - 1 - word
        if line == here:
            amounts[<int>ROOM] = max(room, -LONGEST_LINE)
        else:
            wrapped += (room < 0) & following.starts_lower & (following.quotes == 0)
    amounts[<int>PREVIOUS_LINE] = lines[here - 1].length if first < here else 0
    amounts[<int>NEXT_LINE] = lines[here + 1].length
    amounts[<int>WIDTH], amounts[<int>WRAPPED], amounts[<int>BLANK] = width, wrapped, blank
    amounts[<int>INDENT] = indent(text, lines + here + 1) - indent(text, lines + here)


cdef inline Offset find_text_lines(
    const Layout* layout, Offset here, Offset cut, Offset step, const Line** found
) noexcept nogil:
    """Stores the nearby lines with text at found[step], found[2 * step] and so on. Returns how many."""
    cdef Offset count = 0, number = here + step
    cdef const Line* line
    while count < NEARBY_LINES and 0 <= number < layout.line_count:
        line = layout.lines + number
        if (line.start - cut if step > 0 else cut - line[1].start) > LINES_REACH:
            break
        if line.length > line.margin:
            count += 1
            found[count * step] = line
        if overlong(line):
            break
        number += step
    return count


cdef inline Offset with_next_word(const Line* line, const Line* following) noexcept nogil:
    return min(line.length + 1 + following.first_word, LONGEST_LINE + 1)


cdef void measure_among_text_lines(
    const Layout* layout, Offset here, Offset cut, Offset* amounts
) noexcept nogil:
    cdef const Line* nearby[2 * MOST_NEARBY + 1]
    cdef const Line** lines = &nearby[<int>MOST_NEARBY]  # this line is at 0, and those above it are negative
    cdef const Line* line = layout.lines + here
    cdef bint is_full
    cdef Offset i, above = 0, below = find_text_lines(layout, here, cut, 1, lines)
    if not below:
        return
    if not overlong(line):
        above = find_text_lines(layout, here, cut, -1, lines)
    lines[0] = line
    cdef Offset breaks = lines[1] - line, fewest_breaks = breaks, width = 0, full = 0, run_on = 0
    cdef Offset line_above = (lines - 1)[0].length if above else 0, longer = with_next_word(line, lines[1])
    for i in range(-above, below + 1):
        width = max(width, lines[i].length)
    for i in range(-above, below):
        fewest_breaks = min(fewest_breaks, lines[i + 1] - lines[i])
        if i:
            is_full = 100 * with_next_word(lines[i], lines[i + 1]) >= FULL_PERCENT * width
            full += lines[i].ends_in_word & is_full
            run_on += lines[i + 1].starts_lower & (100 * lines[i].length >= RUN_ON_PERCENT * width)
    amounts[<int>LINE_BREAKS] = min(breaks, LONGEST_LINE)
    amounts[<int>EXTRA_BREAKS] = min(breaks - fewest_breaks, LONGEST_LINE)
    amounts[<int>LINE_ABOVE], amounts[<int>LINE_BELOW] = line_above, lines[1].length
    amounts[<int>TEXT_WIDTH], amounts[<int>TEXT_ROOM] = width, width - longer
    amounts[<int>FILL] = min(<int>(100 * longer) // <int>max(line_above, lines[1].length), LONGEST_LINE)
    amounts[<int>FULL_LINES], amounts[<int>RUN_ON_LINES] = full, run_on
    amounts[<int>TEXT_INDENT] = lines[1].margin - line.margin
    amounts[<int>QUOTE_CHANGE] = lines[1].quotes - line.quotes


cdef struct Marker:  # of a list item, such as `12.` or `b)`
    Offset start
    Offset rank  # numbers and letters rise by one, and never meet; -1 if there is no marker


cdef inline bint is_digit(const Text* text, Offset i) noexcept nogil:
    return i >= text.start and "0" <= character(text, i) <= "9"


cdef inline bint is_sign(const Text* text, Offset i) noexcept nogil:
    return character(text, i) == "." or character(text, i) == ")"


cdef inline Marker marker_ending_at(const Text* text, Offset sign) noexcept nogil:
    cdef Marker marker = Marker(sign - 1, -1), none = marker
    if not (text.start < sign < text.end - 1):
        return none
    if is_digit(text, sign - 1):
        marker.rank = <Offset>character(text, sign - 1) - 48
        if is_digit(text, sign - 2):
            marker.start, marker.rank = sign - 2, marker.rank + 10 * (<Offset>character(text, sign - 2) - 48)
    elif at(text, sign - 1) & LOWER:
        marker.rank = 100 + <Offset>character(text, sign - 1)
    cdef Offset before = marker.start - 1
    if marker.rank < 0 or before >= text.start and (at(text, before) & WORD or character(text, before) in ".,"):
        return none
    if is_sign(text, sign) and (at(text, sign + 1) & SPACE or character(text, sign + 1) == ")"):
        return marker
    return none


cdef inline Offset earlier_items(const Text* text, Offset start, Offset end) noexcept nogil:
    cdef Offset sign = start
    if at(text, start) & SPACE:
        sign = end + 1 + (end + 1 < text.end and is_digit(text, end + 1))
    cdef Marker marker = marker_ending_at(text, sign)
    if marker.rank < 0 or sign != start and marker.start != end:
        return 0
    return count_items(text, marker, character(text, sign))


cdef Offset count_items(const Text* text, Marker marker, Py_UCS4 sign) noexcept nogil:
    cdef Offset i, count = 0, floor = max(text.start, marker.start - LIST_REACH)
    cdef Marker earlier
    for i in range(marker.start - 1, floor, -1):
        if character(text, i) == sign:
            earlier = marker_ending_at(text, i)
            if earlier.start >= floor and 0 <= earlier.rank == marker.rank - 1:
                marker, count = earlier, count + 1
    i = marker.start
    while i > floor and at(text, i - 1) & (SPACE | NEWLINE) == SPACE:
        i -= 1
    return 0 if count == 1 and i > floor and at(text, i - 1) & WORD else min(count, <Offset>MOST_ITEMS)
