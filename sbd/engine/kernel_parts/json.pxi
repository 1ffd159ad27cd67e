# Writing sentences as JSON, straight from the lexemes where it can. formats/encoder.py defines the result.

cdef extern from "Python.h":
    void* PyMem_Realloc(void*, size_t)
    void PyMem_Free(void*)

cdef extern from "string.h":
    size_t strlen(const char*)

cdef enum:
    LONGEST_ESCAPE = 6  # \u001f
    FIELD_ROOM = 128  # for the names, numbers and punctuation between two strings

cdef const char* HEX_DIGITS = b"0123456789abcdef"


cdef inline char* put(char* out, const char* literal) noexcept:
    cdef size_t size = strlen(literal)
    memcpy(out, literal, size)
    return out + size


cdef inline char* put_number(char* out, size_t number) noexcept:
    cdef size_t rest = number
    while True:
        out += 1
        rest //= 10
        if not rest:
            break
    cdef char* digit = out
    while True:
        digit -= 1
        digit[0] = c"0" + number % 10
        number //= 10
        if not number:
            return out


cdef inline char* put_score(char* out, double score) noexcept:
    """Round to four decimals and drop trailing zeros, but keep one decimal."""
    cdef size_t scaled = <size_t>(score * 10000 + 0.5), place = 1000
    out = put(put_number(out, scaled // 10000), ".")
    scaled %= 10000
    while True:
        out = put_number(out, scaled // place)
        scaled %= place
        place //= 10
        if not scaled:
            return out


cdef inline char* put_character(char* out, uint32_t point) noexcept:
    """UTF-8, or an escape for what JSON forbids in a string and for a lone surrogate."""
    if 0x20 <= point < 0x80 and point != c'"' and point != c"\\":
        out[0] = point
        return out + 1
    if point < 0x80 or 0xD800 <= point < 0xE000:
        return put_escape(out, point)
    if point < 0x800:
        out[0], out[1] = 0xC0 | point >> 6, 0x80 | point & 63
        return out + 2
    if point < 0x10000:
        out[0], out[1], out[2] = 0xE0 | point >> 12, 0x80 | point >> 6 & 63, 0x80 | point & 63
        return out + 3
    out[0], out[1] = 0xF0 | point >> 18, 0x80 | point >> 12 & 63
    out[2], out[3] = 0x80 | point >> 6 & 63, 0x80 | point & 63
    return out + 4


cdef char* put_escape(char* out, uint32_t point) noexcept:
    cdef const char* escaped = b'"\\\b\f\n\r\t'
    cdef const char* letters = b'"\\bfnrt'
    cdef int i
    out[0] = c"\\"
    for i in range(7):
        if point == <uint32_t>escaped[i]:
            out[1] = letters[i]
            return out + 2
    out[1] = c"u"
    for i in range(4):
        out[2 + i] = HEX_DIGITS[point >> 12 - 4 * i & 15]
    return out + LONGEST_ESCAPE


@cython.final
cdef class JsonWriter:
    """Writes the sentences of one text, for one thread at a time.

    `extra_units` gives the code points from which a character takes one more unit of offset: none for code
    points, one for UTF-16 and three for UTF-8.
    """

    cdef str text
    cdef object lang
    cdef bint with_text, markup, converts
    cdef uint32_t extra_units[3]
    cdef Offset position, converted  # the last offset that was converted, and the result
    cdef char* buffer
    cdef char* out
    cdef char* buffer_end

    def __cinit__(self, text, lang, tuple extra_units not None, bint with_text, bint markup):
        self.text, self.lang, self.with_text, self.markup = exact(text), lang, with_text, markup
        self.extra_units = (*extra_units, sys.maxunicode + 1, sys.maxunicode + 1, sys.maxunicode + 1)[:3]
        self.converts = extra_units and not self.text.isascii()

    def __dealloc__(self):
        PyMem_Free(self.buffer)

    def encode(self, TokenMaker maker not None, window, list pieces not None, Offset shift):
        """Write the sentences that `maker` would make, without making them."""
        cdef str text = exact(window)
        cdef Lexemes found = None if maker.lexer is None else maker.lexer.lex_pieces(text, pieces)
        cdef Offset i, k, start, end
        cdef Lexeme lexeme
        self.begin(len(pieces) * FIELD_ROOM)
        for i, (start, end, score) in enumerate(pieces):
            require(0 <= start <= end <= len(text), "span")
            self.open_sentence(shift + start, shift + end, text, start, end, score, maker.lang)
            self.out = put(self.out, ',"tokens":[')
            if found is not None:
                for k in range(found.of_piece[i].first, found.of_piece[i].stop):
                    lexeme = found.items[k]
                    lexeme.start, lexeme.end = start + lexeme.start, start + lexeme.end
                    if maker.is_refined(text, &lexeme):
                        self.write_tokens(maker.refine(maker.make_one(text, &lexeme, shift)))
                    else:
                        self.write_token(
                            shift + lexeme.start, shift + lexeme.end, text, lexeme.start, lexeme.end,
                            maker.lexer.kinds[lexeme.rule], maker.analyser,
                        )
            self.close_sentence()
        return self.finish()

    def sentences(self, sentences):
        cdef str text
        self.begin(0)
        for sentence in sentences:
            text = exact(sentence.text)
            self.open_sentence(
                sentence.start, sentence.end, text, 0, len(text), sentence.score, sentence.lang
            )
            if self.markup:
                self.write_field(',"kind":', sentence.kind)
                self.write_field(',"plain":', sentence.plain)
            self.out = put(self.out, ',"tokens":[')
            self.write_tokens(sentence.tokens)
            self.close_sentence()
        return self.finish()

    def tokens(self, tokens):
        self.begin(0)
        self.write_tokens(tokens)
        return self.finish()

    cpdef Offset offset(self, Offset offset) except -1:
        """Convert from code points, by counting from the last offset that was converted."""
        require(0 <= offset and (offset <= len(self.text) or not self.converts), "offset")
        if not self.converts:
            return offset
        cdef int kind = PyUnicode_KIND(self.text)
        cdef const void* data = PyUnicode_DATA(self.text)
        cdef Offset i, units = 0
        cdef uint32_t point
        for i in range(min(self.position, offset), max(self.position, offset)):
            point = PyUnicode_READ(kind, data, i)
            units += 1 + (point >= self.extra_units[0]) + (point >= self.extra_units[1])
            units += point >= self.extra_units[2]
        self.converted += units if offset > self.position else -units
        self.position = offset
        return self.converted

    cdef int open_sentence(
        self, Offset start, Offset end, str source, Offset first, Offset last, double score, lang
    ) except -1:
        require(0 <= score <= 1, "score")
        self.open_span(start, end, source, first, last)
        self.out = put_score(put(self.out, ',"score":'), score)
        if self.lang is not None and lang != self.lang:
            self.write_field(',"lang":', lang)
        return 0

    cdef inline void close_sentence(self) noexcept:
        self.drop_comma()
        self.out = put(self.out, "]},")

    cdef int write_tokens(self, tokens) except -1:
        cdef NativeToken token
        for each in tokens:
            if type(each) is NativeToken:
                token = each
            else:
                token = NativeToken(each.start, each.end, each.text, each.kind, each._analyser)
            self.write_token(
                token.start, token.end, token.source, token.first, token.last, token.kind, token._analyser
            )
        return 0

    cdef int write_token(
        self, Offset start, Offset end, str source, Offset first, Offset last, kind, analyser
    ) except -1:
        cdef uint32_t folded[LONGEST_FOLDED]
        self.open_span(start, end, source, first, last)
        self.write_field(',"kind":', kind)
        if type(analyser) is NormTable and (<NormTable>analyser).fold(source, first, last, folded):
            self.write_string(',"norm":', sizeof(uint32_t), folded, 0, last - first)
        else:
            norm, lemma, tag, stop, _ = analyser(source[first:last])
            self.write_field(',"norm":', norm)
            if lemma is not None:
                self.write_field(',"lemma":', lemma)
            if tag is not None:
                self.write_field(',"tag":', tag)
            if stop is not None:
                self.out = put(self.out, ',"stop":true') if stop else put(self.out, ',"stop":false')
        self.out = put(self.out, "},")
        return 0

    cdef inline int open_span(
        self, Offset start, Offset end, str source, Offset first, Offset last
    ) except -1:
        self.make_room(0)
        self.out = put_number(put(self.out, '{"start":'), self.offset(start))
        self.out = put_number(put(self.out, ',"end":'), self.offset(end))
        if self.with_text:
            self.write_string(',"text":', PyUnicode_KIND(source), PyUnicode_DATA(source), first, last)
        return 0

    cdef inline int write_field(self, const char* name, value) except -1:
        cdef Offset size = PyUnicode_GetLength(value)
        return self.write_string(name, PyUnicode_KIND(value), PyUnicode_DATA(value), 0, size)

    cdef inline int write_string(
        self, const char* name, int kind, const void* data, Offset first, Offset last
    ) except -1:
        self.make_room((last - first) * LONGEST_ESCAPE)
        cdef char* out = put(put(self.out, name), '"')
        cdef Offset i
        for i in range(first, last):
            out = put_character(out, PyUnicode_READ(kind, data, i))
        self.out = put(out, '"')
        return 0

    cdef inline int make_room(self, Offset size) except -1:
        """Make room for this many bytes, and for the fields around them."""
        if self.buffer_end - self.out < size + FIELD_ROOM:
            self.grow(size + FIELD_ROOM)
        return 0

    cdef int grow(self, Offset size) except -1:
        cdef Offset used = self.out - self.buffer, capacity = max(2 * used + size, 1 << 16)
        cdef char* buffer = <char*>PyMem_Realloc(self.buffer, capacity)
        if not buffer:
            raise MemoryError
        self.buffer, self.out, self.buffer_end = buffer, buffer + used, buffer + capacity
        return 0

    cdef int begin(self, Offset size) except -1:
        self.out = self.buffer
        return self.make_room(size)

    cdef inline void drop_comma(self) noexcept:
        """Every object is written with a comma after it, which the last one in an array must lose."""
        if self.out > self.buffer and (self.out - 1)[0] == c",":
            self.out -= 1

    cdef bytes finish(self):
        self.drop_comma()
        return self.buffer[: self.out - self.buffer]
