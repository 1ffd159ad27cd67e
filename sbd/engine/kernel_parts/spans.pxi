# Making the pairs of offsets that `spans` returns. Allocating and freeing them would be a tenth of its time,
# so as CPython's zip does with its tuple, it fills again those that nobody else holds any more.

cdef extern from *:
    """
    /* From 3.14 a tuple remembers its hash, and CPython has its own spare integers. */
    #define CAN_REFILL (PY_VERSION_HEX < 0x030E0000)
    #if PY_VERSION_HEX < 0x030C0000
    #define DIGIT(number) ((PyLongObject *)(number))->ob_digit[0]
    #else
    #define DIGIT(number) ((PyLongObject *)(number))->long_value.ob_digit[0]
    #endif

    /* An offset that only a kept span holds has one digit: 0, which has none, is shared by all. */
    static inline int put_offset(PyObject *span, int i, Py_ssize_t offset) {
        PyObject *old = PyTuple_GET_ITEM(span, i), *number;
        if (old && Py_REFCNT(old) == 1 && offset > 0) {
            DIGIT(old) = (digit)offset;
            return 1;
        }
        if (!(number = PyLong_FromSsize_t(offset))) return 0;
        PyTuple_SET_ITEM(span, i, number);
        Py_XDECREF(old);
        return 1;
    }

    static inline PyObject *make_span(PyObject **kept, Py_ssize_t start, Py_ssize_t end) {
        PyObject *span;
        if (!CAN_REFILL || end >= (Py_ssize_t)PyLong_BASE) kept = NULL;
        if (kept && *kept && Py_REFCNT(*kept) == 1) {
            span = Py_NewRef(*kept);
        } else {
            if (!(span = PyTuple_New(2))) return NULL;
            PyObject_GC_UnTrack(span);
            if (kept) Py_XSETREF(*kept, Py_NewRef(span));
        }
        if (!put_offset(span, 0, start) || !put_offset(span, 1, end)) Py_CLEAR(span);
        return span;
    }
    """
    object make_span(PyObject** kept, Offset start, Offset end)

cdef enum:
    KEPT_SPANS = 512

# Calls take the two sets in turn, since a loop often holds one text's spans while it asks for the next.
cdef PyObject* kept_spans[2][KEPT_SPANS]
cdef bint turn = False


cdef list make_spans(const Text* text, const Candidate* boundaries, Offset count, bint scored):
    global turn
    turn = not turn
    cdef PyObject** kept = kept_spans[turn]
    cdef list spans = PyList_New(count)
    cdef Offset i, start = text.start
    for i in range(count):
        if scored:
            span = <tuple>(start, boundaries[i].cut, probability(boundaries[i].odds))
        else:
            span = make_span(kept + i if i < KEPT_SPANS else NULL, start, boundaries[i].cut)
        Py_INCREF(span)
        PyList_SET_ITEM(spans, i, span)
        start = skip_gap(text, boundaries[i].end, text.end)
    return spans
