# Tokens and sentences. Making and freeing them is most of the cost of tokenizing.

cdef extern from "Python.h":
    ctypedef int (*descrsetfunc)(object, object, object) except -1
    const int Py_tp_descr_set
    void* PyType_GetSlot(PyTypeObject*, int)
    object PyType_GenericAlloc(PyTypeObject*, Offset)
    str PyUnicode_Substring(object, Offset, Offset)

from sbd import results


@cython.final
@cython.no_gc  # its fields lead to no cycle
@cython.freelist(4096)
cdef class NativeToken:
    """Behaves as results.Token. It makes the objects for its offsets and its text only when they are read."""

    cdef public Offset start, end
    cdef public object kind, _analyser
    cdef str source  # its text is source[first:last]
    cdef Offset first, last

    @property
    def text(self):
        if self.last - self.first < len(self.source):
            self.keep(PyUnicode_Substring(self.source, self.first, self.last))
        return self.source

    @text.setter
    def text(self, str text not None):
        self.keep(text)

    cdef inline void keep(self, str text) noexcept:
        self.source, self.first, self.last = text, 0, len(text)

    def __init__(self, Offset start, Offset end, str text not None, kind, analyser):
        self.start, self.end, self.kind, self._analyser = start, end, kind, analyser
        self.keep(text)

    norm = results.Token.norm
    analysis = results.Token.analysis
    lemma = results.Token.lemma
    tag = results.Token.tag
    stop = results.Token.stop
    readings = results.Token.readings
    _fields = results.Token._fields

    def __eq__(self, other):
        return results.Token.__eq__(self, other)

    def __hash__(self):
        return results.Token.__hash__(self)

    def __reduce__(self):
        return results.Token.__reduce__(self)

    def __repr__(self):
        return results.Token.__repr__(self)


results.Token.register(NativeToken)


cdef inline NativeToken make_token(str source, Offset first, Offset last, Offset shift, kind, analyser):
    cdef NativeToken token = NativeToken.__new__(NativeToken)
    token.source, token.first, token.last = source, first, last
    token.start, token.end = shift + first, shift + last
    token.kind, token._analyser = kind, analyser
    return token


def make_sentences(text, list pieces not None, list tokens not None, Offset shift):
    return [
        results.Sentence(shift + start, shift + end, text[start:end], score, own)
        for (start, end, score), own in zip(pieces, tokens, strict=True)
    ]
