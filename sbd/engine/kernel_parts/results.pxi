# Tokens and sentences. Making and freeing them is most of the cost of tokenizing.

cdef extern from "Python.h":
    ctypedef int (*descrsetfunc)(object, object, object) except -1
    const int Py_tp_descr_set
    void* PyType_GetSlot(PyTypeObject*, int)
    object PyType_GenericAlloc(PyTypeObject*, Offset)
    str PyUnicode_Substring(object, Offset, Offset)
    str exact "PyUnicode_FromObject"(object)  # the text itself, or a plain copy if it is of a subclass of str

from cpython.object cimport PyObject_GenericGetAttr

from sbd import results

cdef object TEXT = sys.intern("text")


@cython.final
@cython.no_gc  # its fields lead to no cycle
@cython.freelist(4096)
cdef class NativeToken:
    """Behaves as results.Token. It makes the objects for its offsets and its text only when they are read."""

    cdef public Offset start, end
    cdef public object kind, _analyser
    cdef str source  # its text is source[first:last]
    cdef Offset first, last

    def __getattribute__(self, name):
        """Callers read the text of every token, and this spares them the search for its property."""
        return self.own_text() if name is TEXT else PyObject_GenericGetAttr(self, name)

    cdef inline str own_text(self):
        if self.last - self.first < len(self.source):
            self.keep(PyUnicode_Substring(self.source, self.first, self.last))
        return self.source

    @property
    def text(self):
        return self.own_text()

    @text.setter
    def text(self, text):
        self.keep(exact(text))

    cdef inline void keep(self, str text) noexcept:
        self.source, self.first, self.last = text, 0, len(text)

    def __cinit__(self):
        self.source = ""

    def __init__(self, Offset start, Offset end, text, kind, analyser):
        self.start, self.end, self.text, self.kind, self._analyser = start, end, text, kind, analyser

    @property
    def norm(self):
        if type(self._analyser) is NormTable:
            return (<NormTable>self._analyser).norm(self.source, self.first, self.last)
        return self._analyser(self.text).norm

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


def cut_token(NativeToken token not None, list cuts not None):
    """See lexing.py."""
    cdef Offset first = token.first, last, shift = token.start - token.first
    cdef list parts = []
    for cut in cuts:
        last = token.first + <Offset>cut
        require(first <= last <= token.last, "cut")
        parts.append(make_token(token.source, first, last, shift, token.kind, token._analyser))
        first = last
    return parts


# A Sentence is a dataclass. Setting its slots through their descriptors spares a call of its Python __init__.
cdef type SENTENCE = results.Sentence
cdef tuple SENTENCE_SLOTS = (
    *[getattr(SENTENCE, name) for name in ("start", "end", "text", "score", "tokens", "lang", "kind")],
    results.GIVEN_PLAIN,
)
cdef type SLOT_TYPE = type(results.GIVEN_PLAIN)
cdef descrsetfunc set_slot = <descrsetfunc>PyType_GetSlot(<PyTypeObject*>SLOT_TYPE, Py_tp_descr_set)


cdef inline object make_sentence(start, end, text, score, tokens, lang):
    sentence = PyType_GenericAlloc(<PyTypeObject*>SENTENCE, 0)
    set_slot(SENTENCE_SLOTS[0], sentence, start)
    set_slot(SENTENCE_SLOTS[1], sentence, end)
    set_slot(SENTENCE_SLOTS[2], sentence, text)
    set_slot(SENTENCE_SLOTS[3], sentence, score)
    set_slot(SENTENCE_SLOTS[4], sentence, tokens)
    set_slot(SENTENCE_SLOTS[5], sentence, lang)
    set_slot(SENTENCE_SLOTS[6], sentence, "text")
    set_slot(SENTENCE_SLOTS[7], sentence, "")
    return sentence
