# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
# cython: auto_pickle=False
"""Runs compiled tables over a string in place. It knows no language; reference.py defines what it computes.

A text's candidates pass each stage in batches, so that loops are tight and their waits for memory overlap.
Constructors check every index in their tables, so that the loops need not. Scanning holds no GIL.
"""

cimport cython
from cpython.list cimport PyList_GET_ITEM, PyList_New, PyList_SET_ITEM
from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from libc.math cimport exp
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

import sys
from hashlib import sha256
from weakref import WeakValueDictionary

from sbd.engine import limits
from sbd.engine.plain import composed
from sbd.errors import ModelError
from sbd.results import Sentence, Token

ctypedef Py_ssize_t Offset
ctypedef int64_t Odds  # log-odds, in the UNIT of forest.py

cdef enum:
    BATCH = 128
    CACHE_LINE = 64

cdef extern from * nogil:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int lowest_bit(unsigned __int64 x) { unsigned long i; _BitScanForward64(&i, x); return i; }
    #define prefetch(address) ((void)0)
    #else
    #define lowest_bit __builtin_ctzll
    #define prefetch __builtin_prefetch
    #endif
    """
    int lowest_bit(uint64_t)
    void prefetch(const void*)
    const uint64_t GOLDEN "0x9E3779B97F4A7C15ULL"
    const Odds FORCED "(1LL << 60)"


cdef void require(bint sound, str what) except *:
    if not sound:
        raise ValueError(f"bad {what}")


cdef inline int64_t chosen(bint condition, int64_t if_so, int64_t if_not) noexcept nogil:
    """A conditional without a branch, for a condition that the processor cannot predict."""
    return if_not ^ (if_so ^ if_not) & -<int64_t>condition


include "kernel_parts/memory.pxi"
include "kernel_parts/text.pxi"
include "kernel_parts/events.pxi"
include "kernel_parts/automata.pxi"
include "kernel_parts/words.pxi"
include "kernel_parts/layout.pxi"
include "kernel_parts/marks.pxi"
include "kernel_parts/plain.pxi"
include "kernel_parts/features.pxi"
include "kernel_parts/program.pxi"
include "kernel_parts/trees.pxi"
include "kernel_parts/cache.pxi"
include "kernel_parts/norms.pxi"
include "kernel_parts/results.pxi"
include "kernel_parts/spans.pxi"
include "kernel_parts/scanner.pxi"
include "kernel_parts/lexer.pxi"
include "kernel_parts/json.pxi"
include "kernel_parts/segmenter.pxi"
include "kernel_parts/identifier.pxi"
