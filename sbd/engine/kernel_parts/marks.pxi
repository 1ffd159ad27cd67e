# Finding a text's candidates, a batch at a time.

cdef Offset LONGEST_MARK = limits.LONGEST_MARK

cdef struct Candidate:
    Offset start, cut, end
    Odds odds

cdef struct Position:  # where a candidate stands among the marks, lines and pairs
    Offset after  # the end of the mark before
    Offset line
    Offset open_before, open_after  # the innermost open mark on each side of this one, or -1

cdef struct Cursor:
    Offset event, after, line
    Pairs pairs


cdef inline Offset gap_before(
    const Dfa* marks, Offset look_back, const Unit* data, const Text* text, Offset after, Offset event
) noexcept nogil:
    """A space shortly before the event at which a mark starts, else the event. See automata.py."""
    cdef Offset gap = event - 1, floor = max(after, event - look_back)
    cdef uint32_t rule
    while gap >= floor and at(text, gap) & WORD:
        gap -= 1
    if gap >= floor and at(text, gap) & (SPACE | NEWLINE) == SPACE:
        if match_units(marks, data, text, gap, LONGEST_MARK, &rule) > gap:
            return gap
    return event


cdef inline Offset find_marks(
    Alphabet alphabet, Dfa marks, Offset look_back, const Unit* data, Text text, Layout layout,
    Cursor* cursor, Candidate* candidates, Position* positions,
) noexcept nogil:
    """The next batch, from the cursor on. Returns its size, which is 0 when the text is over."""
    cdef Offset start, end, cut, opener, count = 0, event = cursor.event, after = cursor.after
    cdef Offset line = cursor.line
    cdef uint32_t rule, traits
    while count < BATCH and event < text.end:
        start = end = gap_before(&marks, look_back, data, &text, after, event)
        traits = at(&text, start) | STARTS_MARK * (start < event)
        event = next_event(layout.events, start + 1)  # from the start, so as not to wait for the match
        if start >= after and traits & STARTS_MARK:
            end = match_units(&marks, data, &text, start, LONGEST_MARK, &rule)
            if end > start:
                end = alphabet.cluster_end(&text, end, after)
        opener = innermost(&cursor.pairs)
        follow_pair(&text, &cursor.pairs, start, traits)
        while event < end:
            follow_pair(&text, &cursor.pairs, event, at(&text, event))
            event = next_event(layout.events, event + 1)
        if end == start:
            continue
        cut = skip_spaces_back(&text, after, end)
        if cut > after and end < text.end:
            while layout.lines[line + 1].start < cut:
                line += 1
            candidates[count].start = skip_spaces_back(&text, after, start) if traits & SPACE else start
            candidates[count].cut, candidates[count].end = cut, end
            positions[count] = Position(after, line, opener, innermost(&cursor.pairs))
            count += 1
        after = end
    cursor.event, cursor.after, cursor.line = event, after, line
    return count
