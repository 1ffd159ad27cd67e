# From the offsets of a plain copy back to those of the raw text. See plain.py.


cdef int move_to_raw(plain, Alphabet alphabet, const Text* raw, Candidate* marks, Offset count) except -1:
    cdef str text = plain.text
    cdef Text copy = alphabet.view(text)
    cdef list gaps = plain.gaps, shifts = plain.shifts
    cdef Offset i, gap = 0
    for i in range(count):
        gap = last_gap(&copy, gaps, gap, marks[i].start)
        marks[i].start += <Offset>shifts[gap]
        gap = last_gap(&copy, gaps, gap, marks[i].end)
        marks[i].end = min(marks[i].end + <Offset>shifts[gap], raw.end)
        marks[i].cut = skip_spaces_back(raw, raw.start, marks[i].end)
    return 0


cdef inline Offset last_gap(const Text* copy, list gaps, Offset gap, Offset offset) except -1:
    """The last that counts as before the offset, from `gap` on."""
    offset -= offset > 0 and at(copy, offset - 1) & SPACE != 0
    while gap + 1 < len(gaps) and <Offset>gaps[gap + 1] <= offset:
        gap += 1
    return gap
