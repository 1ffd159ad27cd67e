# From scored candidates to the list of sentences that Python gets.

cdef extern from "Python.h":
    void untrack "PyObject_GC_UnTrack"(object)

cdef struct Piece:  # a sentence, with the odds of the boundary that closes it
    Offset start, end
    Odds odds


cdef inline Offset cut_pieces(
    const Text* text, const Candidate* candidates, Offset count, Odds least_odds, Piece* pieces
) noexcept nogil:
    """For a trimmed text, with room for one piece more than there are candidates. Returns how many."""
    cdef Offset i, found = 0
    for i in range(count):  # every candidate is written, and only a boundary is kept, so nothing branches
        pieces[found] = Piece(0, candidates[i].cut, candidates[i].odds)
        found += candidates[i].odds >= least_odds
    pieces[found] = Piece(0, text.end, FORCED)
    pieces[0].start = text.start
    for i in range(found):
        pieces[i + 1].start = skip_gap(text, pieces[i].end, text.end)
    return found + (pieces[found].start < text.end and FORCED >= least_odds)


cdef list list_of_pieces(const Piece* pieces, Offset count, bint scored):
    cdef list result = PyList_New(count)
    cdef tuple item
    cdef Offset i
    for i in range(count):
        if scored:
            item = <tuple>(pieces[i].start, pieces[i].end, probability(pieces[i].odds))
        else:
            item = <tuple>(pieces[i].start, pieces[i].end)
        untrack(item)  # numbers form no cycle, as the collector would find out for itself
        Py_INCREF(item)
        PyList_SET_ITEM(result, i, item)
    return result
