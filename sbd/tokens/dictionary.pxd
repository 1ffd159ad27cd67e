# C types for dictionary.py, which runs the same without them, only slower.
import cython


cdef class Word:
    cdef public double cost
    cdef public object tag, steps
    cdef public str affix
    cdef public dict longer


cdef class Unit:
    cdef public str text, key
    cdef public Word alone, last
    cdef public double first, inner
    cdef public list hosts
    cdef public bint is_numeral


@cython.locals(
    size=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t, unknown_start=Py_ssize_t,
    cost=double, step=double, before=double, unknown=double,
    costs=list, starts=list, words=list, path=list,
    unit=Unit, word=Word, previous=Word, stem=Word, affix=Word,
)
cpdef list most_probable(list units, opening)

cpdef double fused_cost(Word stem, Word affix)

@cython.locals(offset=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t, unit=Unit, word=Word)
cpdef list cuts_of(list path, list units)
