# Making and freeing the objects of results.py, which is most of the cost of tokens. The classes stay in
# Python, so that they are the same with the kernel and without.

cdef extern from "Python.h":
    """
    #include <structmember.h>
    #define slot_offset(descriptor) (((PyMemberDescrObject *)(descriptor))->d_member->offset)

    static PyTypeObject *token_type;
    static Py_ssize_t token_slots[5];
    static PyObject *spare_tokens[4096];
    static int spare_count;
    #define TOKEN_SLOT(token, i) (*(PyObject **)((char *)(token) + token_slots[i]))

    /* It takes over the references. A token's fields lead to no cycle, so the collector is not told of it. */
    static PyObject *new_token(PyObject **fields) {
        PyObject *token = NULL;
        if (fields[0] && fields[1] && fields[2])
            token = spare_count ? PyObject_Init(spare_tokens[--spare_count], token_type)
                                : PyObject_GC_New(PyObject, token_type);
        for (int i = 0; i < 5; i++)
            if (token) TOKEN_SLOT(token, i) = fields[i]; else Py_XDECREF(fields[i]);
        return token;
    }

    static void release_token(PyObject *token) {
        PyTypeObject *type = Py_TYPE(token);
        PyObject_GC_UnTrack(token);
        for (int i = 0; i < 5; i++) Py_XDECREF(TOKEN_SLOT(token, i));
        if (type == token_type && spare_count < 4096) spare_tokens[spare_count++] = token;
        else type->tp_free(token);
        Py_DECREF(type);
    }

    static void adopt_token_type(PyObject *type) {
        Py_INCREF(type);
        token_type = (PyTypeObject *)type;
        token_type->tp_dealloc = release_token;
    }
    """
    bint PyGC_Disable()
    bint PyGC_Enable()
    Offset slot_offset(object)
    Offset token_slots[5]
    object new_token(PyObject**)
    void adopt_token_type(object)
    PyObject* new_offset "PyLong_FromSsize_t"(Offset)
    PyObject* new_substring "PyUnicode_Substring"(object, Offset, Offset)
    object PyType_GenericAlloc(PyTypeObject*, Offset)
    object PyUnicode_Substring(object, Offset, Offset)
    PyObject* owned "Py_XNewRef"(PyObject*)
    PyObject* list_item "PyList_GET_ITEM"(object, Offset)

cdef enum:
    KEPT_OFFSETS = 8192

cdef list OFFSETS = list(range(KEPT_OFFSETS))

cdef object SENTENCE = Sentence
cdef Offset sentence_slots[5]


cdef void find_slots(kind, str names, Offset* slots) except *:
    require(sorted(names.split()) == sorted(kind.__slots__), f"slots of {kind.__name__}")
    for number, name in enumerate(names.split()):
        slots[<Offset>number] = slot_offset(getattr(kind, name))


find_slots(Sentence, "start end text score tokens", sentence_slots)
find_slots(Token, "start end text kind _analyser", token_slots)
adopt_token_type(Token)


cdef inline PyObject* boxed(Offset offset) noexcept:
    """Most offsets are small, and need no new object."""
    return owned(list_item(OFFSETS, offset)) if 0 <= offset < KEPT_OFFSETS else new_offset(offset)


cdef inline object make_token(PyObject* text, Offset start, Offset end, PyObject* kind, analyser):
    cdef PyObject* fields[5]
    fields[0], fields[1], fields[2] = boxed(start), boxed(end), text
    fields[3], fields[4] = owned(kind), owned(<PyObject*>analyser)
    return new_token(fields)


cdef inline void fill(sentence, Offset slot, value) noexcept:
    (<PyObject**>(<char*><PyObject*>sentence + sentence_slots[slot]))[0] = owned(<PyObject*>value)


cdef object make_sentence(text, piece, tokens, Offset shift):
    first, last, score = piece
    cdef Offset start = first, end = last
    sentence = PyType_GenericAlloc(<PyTypeObject*>SENTENCE, 0)
    fill(sentence, 0, start + shift if shift else first)
    fill(sentence, 1, end + shift if shift else last)
    fill(sentence, 2, PyUnicode_Substring(text, start, end))
    fill(sentence, 3, score)
    fill(sentence, 4, tokens)
    return sentence


def make_sentences(text, list pieces not None, list tokens not None, Offset shift):
    cdef Offset i
    require(len(pieces) == len(tokens), "tokens")
    # No garbage is made here, and no other thread runs. Collections would take most of a long text's time.
    cdef bint was_collecting = PyGC_Disable()
    try:
        return [make_sentence(text, pieces[i], tokens[i], shift) for i in range(len(pieces))]
    finally:
        if was_collecting:
            PyGC_Enable()
