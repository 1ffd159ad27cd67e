# The norm of a token whose characters can be folded one by one, as most can. tokens/norm.py defines it.

cdef extern from "Python.h":
    str PyUnicode_New(Offset, uint32_t)
    void PyUnicode_WRITE(int, void*, Offset, uint32_t)

cdef enum:
    LONGEST_FOLDED = 64
    FOLDED_POINTS = 0x10000

cdef enum Folding:  # flags above the folded character
    IS_KNOWN = 1 << 16
    NEEDS_CONTEXT = 1 << 17
    IS_CYRILLIC = 1 << 18
    MAY_BE_STRESSED = 1 << 19


@cython.final
cdef class NormTable:
    """An analyser that wraps a Normalizer. It asks about each character once, when it first meets it."""

    cdef object normalizer
    cdef uint32_t* letters

    def __cinit__(self, normalizer):
        self.normalizer = normalizer
        self.letters = <uint32_t*>allocate(FOLDED_POINTS, sizeof(uint32_t), True)

    def __dealloc__(self):
        free(self.letters)

    def __call__(self, text):
        cdef str plain = exact(text)
        cdef uint32_t folded[LONGEST_FOLDED]
        if not self.fold(plain, 0, len(plain), folded):
            return self.normalizer(plain)
        return results.Analysis(self.norm(plain, 0, len(plain)))

    cdef str norm(self, str source, Offset first, Offset last):
        cdef uint32_t folded[LONGEST_FOLDED]
        cdef Offset i, size = last - first
        cdef uint32_t bits = 0
        if not self.fold(source, first, last, folded):
            return self.normalizer(source[first:last]).norm
        for i in range(size):
            bits |= folded[i]
        cdef str norm = PyUnicode_New(size, bits)  # the highest bit chooses the width, as the maximum would
        cdef int kind = PyUnicode_KIND(norm)
        cdef void* data = PyUnicode_DATA(norm)
        for i in range(size):
            PyUnicode_WRITE(kind, data, i, folded[i])
        return norm

    cdef int fold(self, str source, Offset first, Offset last, uint32_t* folded) except -1:
        """Write the norm of source[first:last] to `folded`, or return 0 if it needs the normalizer."""
        cdef int kind = PyUnicode_KIND(source)
        cdef const void* data = PyUnicode_DATA(source)
        cdef uint32_t point, letter, flags = 0
        cdef Offset i
        if last - first > LONGEST_FOLDED:
            return 0
        for i in range(last - first):
            point = PyUnicode_READ(kind, data, first + i)
            if point >= FOLDED_POINTS:
                return 0
            letter = self.letters[point] or self.learn(point)
            folded[i] = <uint16_t>letter
            flags |= letter
        return not (flags & NEEDS_CONTEXT or (flags & IS_CYRILLIC and flags & MAY_BE_STRESSED))

    cdef uint32_t learn(self, uint32_t point) except 0:
        answer = self.normalizer.letter(chr(point))
        if answer is None or ord(answer[0]) >= FOLDED_POINTS:
            self.letters[point] = IS_KNOWN | NEEDS_CONTEXT
        else:
            folded, is_cyrillic, may_be_stressed = answer
            self.letters[point] = (
                ord(folded) | IS_KNOWN | IS_CYRILLIC * is_cyrillic | MAY_BE_STRESSED * may_be_stressed
            )
        return self.letters[point]
