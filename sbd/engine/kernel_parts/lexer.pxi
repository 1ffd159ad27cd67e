# Cutting sentences into tokens. lexing.py and reference_lexer.py define the results.

cdef Offset LONGEST_TOKEN = limits.LONGEST_TOKEN

cdef enum:
    TRIGGER_POINTS = 0x10000

cdef struct Lexeme:
    Offset start, end
    uint32_t rule


@cython.final
cdef class Lexemes:
    """The lexemes of some pieces of a text."""

    cdef Lexeme* items
    cdef Stretch* of_piece  # which of the items each piece has
    cdef Offset resume

    def __cinit__(self, Offset pieces, Offset room):
        self.of_piece = <Stretch*>allocate(pieces, sizeof(Stretch))
        self.items = <Lexeme*>allocate(room, sizeof(Lexeme))

    def __dealloc__(self):
        free(self.of_piece)
        free(self.items)


@cython.final
cdef class Lexer:
    cdef Alphabet alphabet
    cdef Automaton automaton
    cdef list kinds
    cdef const uint8_t[::1] kept

    def __cinit__(self, tables, style):
        self.alphabet = Alphabet(tables[f"{style}-alphabet"])
        self.automaton = Automaton(tables[f"{style}-lexer"], self.alphabet)
        kinds = ["symbol", *bytes(tables[style]["kinds"]).decode().split()]
        self.kinds, self.kept = list(map(sys.intern, kinds)), bytes(kind != "skip" for kind in kinds)
        reports = tables[f"{style}-lexer"]["reports"]
        require(all(report & 0xFFFFFFFF < len(kinds) for report in reports), "lexer")

    def lex(self, str sentence not None, Offset start, Offset limit):
        cdef Lexemes found = self.lex_part(sentence, start, limit)
        cdef Offset i
        return [
            (found.items[i].start, found.items[i].end, self.kinds[found.items[i].rule])
            for i in range(found.of_piece[0].stop)
        ], found.resume

    cdef Lexemes lex_part(self, str sentence, Offset start, Offset limit):
        cdef Text view = self.alphabet.view(sentence)
        require(0 <= start <= view.end and limit <= view.end, "span")
        cdef Lexemes found = Lexemes(1, max(limit - start, 0))
        with nogil:
            found.of_piece[0] = Stretch(0, self.find(view, start, limit, found.items, &found.resume))
        return found

    cdef Lexemes lex_pieces(self, str text, list pieces):
        cdef Text view = self.alphabet.view(text)
        cdef Offset size = len(pieces), room = 0, count = 0, i, start, end
        for start, end, _ in pieces:
            require(0 <= start <= end <= view.end, "span")
            room += end - start
        cdef Lexemes found = Lexemes(size, room)
        for i, (start, end, _) in enumerate(pieces):
            found.of_piece[i] = Stretch(start, end)  # in characters, until the piece is lexed
        with nogil:
            for i in range(size):
                view.start, view.end = found.of_piece[i].first, found.of_piece[i].stop
                found.of_piece[i].first = count
                count += self.find(view, view.start, view.end, found.items + count, &found.resume)
                found.of_piece[i].stop = count
        return found

    cdef Offset find(
        self, Text text, Offset start, Offset limit, Lexeme* found, Offset* resume
    ) noexcept nogil:
        """Write the lexemes that start before `limit`, with offsets from the sentence's start; count them."""
        cdef Dfa dfa = self.automaton.dfa  # a local copy, which the compiler may keep in registers
        cdef Offset count = 0, end
        cdef uint32_t rule
        start = skip_spaces(&text, start, limit)
        while start < limit:
            end = max(match(&dfa, &text, start, LONGEST_TOKEN, &rule), start + 1)
            end = self.alphabet.cluster_end(&text, end, start)
            found[count] = Lexeme(start - text.start, end - text.start, rule)
            count += self.kept[rule]
            start = skip_gap(&text, end, limit)
        resume[0] = start
        return count


@cython.final
cdef class TokenMaker:
    cdef Lexer lexer
    cdef object lang, analyser, refine
    cdef bint has_triggers
    cdef uint64_t triggers[TRIGGER_POINTS >> 6]  # a bit for each character

    def __cinit__(self, Lexer lexer, lang, analyser, refine=None, str triggers=None):
        cdef uint32_t point
        self.lexer, self.lang, self.analyser = lexer, lang, analyser
        self.refine, self.has_triggers = refine, triggers is not None
        for point in map(ord, triggers or ""):
            require(point < TRIGGER_POINTS, "trigger")
            self.triggers[point // 64] |= <uint64_t>1 << point % 64

    def sentences(self, text, list pieces not None, Offset shift=0):
        cdef str whole = exact(text), sentence
        cdef Lexemes found = None if self.lexer is None else self.lexer.lex_pieces(whole, pieces)
        cdef Offset i, start, end
        cdef list sentences = []
        for i, (first, last, score) in enumerate(pieces):
            start, end = first, last
            if shift:
                first, last = shift + start, shift + end
            sentence = PyUnicode_Substring(whole, start, end)
            if found is None:
                tokens = []
            else:
                tokens = self.make(sentence, found.items, found.of_piece[i], shift + start)
            sentences.append(make_sentence(first, last, sentence, score, tokens, self.lang))
        return sentences

    def tokens(self, sentence, Offset start, Offset limit, Offset shift):
        if self.lexer is None:
            return [], limit
        sentence = exact(sentence)
        cdef Lexemes found = self.lexer.lex_part(sentence, start, limit)
        return self.make(sentence, found.items, found.of_piece[0], shift), found.resume

    cdef list make(self, str sentence, const Lexeme* lexemes, Stretch which, Offset shift):
        cdef list tokens = PyList_New(which.stop - which.first)
        cdef Offset i
        cdef bint any_is_refined = False
        for i in range(which.first, which.stop):
            token = self.make_one(sentence, &lexemes[i], shift)
            Py_INCREF(token)
            PyList_SET_ITEM(tokens, i - which.first, token)
            any_is_refined = any_is_refined or self.is_refined(sentence, &lexemes[i])
        if not any_is_refined:
            return tokens
        cdef list refined = []
        for i, token in enumerate(tokens):
            if self.is_refined(sentence, &lexemes[which.first + i]):
                refined.extend(self.refine(token))
            else:
                refined.append(token)
        return refined

    cdef inline NativeToken make_one(self, str sentence, const Lexeme* lexeme, Offset shift):
        cdef PyObject* kind = PyList_GET_ITEM(self.lexer.kinds, lexeme.rule)
        return make_token(sentence, lexeme.start, lexeme.end, shift, <object>kind, self.analyser)

    cdef inline bint is_refined(self, str sentence, const Lexeme* lexeme) noexcept:
        cdef int kind = PyUnicode_KIND(sentence)
        cdef const void* data = PyUnicode_DATA(sentence)
        cdef uint32_t point
        cdef Offset i
        if self.refine is None or not self.has_triggers:
            return self.refine is not None
        for i in range(lexeme.start, lexeme.end):
            point = PyUnicode_READ(kind, data, i)
            if point >= TRIGGER_POINTS or self.triggers[point // 64] >> point % 64 & 1:
                return True
        return False
