# The plain copy of a text with irregular characters, and the way back to its offsets. See plain.py.

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISALPHA(uint32_t)
    bint Py_UNICODE_ISALNUM(uint32_t)

cdef enum:
    LINE_FEED = 10
    FORM_FEED = 12
    RETURN = 13
    FIRST_ACCENT = 0x300
    COMPOSITIONS = 512

cdef struct Omission:  # a stretch of the raw text that the copy leaves out
    Offset offset  # in the copy
    Offset shift  # how much has been left out up to its end

cdef struct PlainCopy:
    Text text
    Omission* omissions  # after one that stands for the start
    Offset count

cdef struct Composition:  # a slot of a direct-mapped cache
    uint64_t key
    uint32_t letter


cdef inline bint is_accent(uint32_t point) noexcept nogil:
    return FIRST_ACCENT <= point < 0x370


cdef inline bint is_soft_hyphen(uint32_t point) noexcept nogil:
    return point == 0xAD or point == 0xFFFE


cdef inline bint is_invisible(uint32_t point) noexcept nogil:
    return is_soft_hyphen(point) or point == 0x200B or point == 0x2060 or point == 0xFEFF


cdef inline bint is_line_end(uint32_t point) noexcept nogil:
    return point == LINE_FEED or point == RETURN


cdef inline bint is_in_word(uint32_t point) noexcept nogil:
    return Py_UNICODE_ISALNUM(point) or point == ord("_")


cdef void copy_plain(
    const Unit* raw, const Text* text, const Events* events, Composition* compositions, PlainCopy* plain
) noexcept nogil:
    """`plain` must have room for the whole text, and for an omission at each event."""
    cdef Unit* copy = <Unit*>plain.text.data
    cdef Offset stop, end = text.end, copied = 0, shift = 0, i = next_event(events, 0)
    plain.omissions[0], plain.count = Omission(-1, 0), 1
    while i < end:
        stop = i + 1
        if at(text, i) & IRREGULAR:
            memcpy(copy + copied - shift, raw + copied, (i - copied) * sizeof(Unit))
            stop = irregular_run_end(raw, i, end)
            if stays_as_line_feeds(raw, i, stop, end):
                for copied in range(i, stop):
                    copy[copied - shift] = LINE_FEED
            else:
                if is_accent(raw[i]) and i > copied and Py_UNICODE_ISALPHA(raw[i - 1]):
                    copy[i - 1 - shift] = <Unit>compose(raw + i - 1, min(stop - i, 3), compositions)
                plain.omissions[plain.count] = Omission(i - shift, shift + stop - i)
                plain.count += 1
                shift += stop - i
            copied = stop
        i = next_event(events, stop)
    memcpy(copy + copied - shift, raw + copied, (end - copied) * sizeof(Unit))
    plain.text.end = end - shift


cdef inline Offset irregular_run_end(const Unit* raw, Offset start, Offset end) noexcept nogil:
    cdef Offset i = start + 1, next_line
    if raw[start] == FORM_FEED:
        while i < end and raw[i] == FORM_FEED:
            i += 1
    elif is_accent(raw[start]):
        while i < end and is_accent(raw[i]):
            i += 1
    elif is_invisible(raw[start]):
        if is_soft_hyphen(raw[start]) and 0 < start < end - 1 and is_line_end(raw[i]):
            next_line = i + 1 + (raw[i] == RETURN and i + 1 < end and raw[i + 1] == LINE_FEED)
            if next_line < end and is_in_word(raw[start - 1]) and is_in_word(raw[next_line]):
                return next_line
        while i < end and is_invisible(raw[i]):
            i += 1
    return i


cdef inline bint stays_as_line_feeds(const Unit* raw, Offset start, Offset stop, Offset end) noexcept nogil:
    """True of a carriage return or form feeds that are not part of another line end."""
    if raw[start] == RETURN:
        return stop == end or raw[stop] != LINE_FEED
    return raw[start] == FORM_FEED and not (
        start > 0 and is_line_end(raw[start - 1]) or stop < end and is_line_end(raw[stop])
    )


cdef uint32_t compose(const Unit* letter, Offset accents, Composition* compositions) noexcept nogil:
    """Python knows Unicode's compositions, so the GIL is taken the first time that one is met."""
    cdef uint64_t key = letter[0]
    cdef Offset i
    for i in range(1, 4):
        key = key << 8 | (letter[i] - FIRST_ACCENT + 1 if i <= accents else 0)
    cdef Composition* slot = compositions + (key * GOLDEN >> 40) % COMPOSITIONS
    if slot.key != key:
        with gil:
            marks = "".join([chr(letter[i]) for i in range(1, accents + 1)])
            slot[0] = Composition(key, ord(composed(chr(letter[0]), marks)))
    return slot.letter


cdef inline Offset raw_offset(const PlainCopy* plain, Offset offset, Offset* passed) noexcept nogil:
    """`passed` is the last omission known to lie before the offset, so rising offsets take linear time."""
    cdef Offset limit = offset - (offset > 0 and at(&plain.text, offset - 1) & SPACE != 0)
    while passed[0] + 1 < plain.count and plain.omissions[passed[0] + 1].offset <= limit:
        passed[0] += 1
    return offset + plain.omissions[passed[0]].shift


cdef Offset plain_offset(const PlainCopy* plain, Offset raw) noexcept nogil:
    """The inverse of raw_offset, by bisection."""
    cdef Offset middle, passed, passed_at_low = 0, low = 0, high = plain.text.end if raw else 0
    while low < high:
        middle, passed = (low + high) // 2, passed_at_low
        if raw_offset(plain, middle, &passed) < raw:
            low, passed_at_low = middle + 1, passed
        else:
            high = middle
    return low


cdef void move_to_raw(const PlainCopy* plain, const Text* raw, Candidate* marks, Offset count) noexcept nogil:
    cdef Offset i, passed = 0
    for i in range(count):
        marks[i].start = raw_offset(plain, marks[i].start, &passed)
        marks[i].end = min(raw_offset(plain, marks[i].end, &passed), raw.end)
        marks[i].cut = skip_spaces_back(raw, raw.start, marks[i].end)
