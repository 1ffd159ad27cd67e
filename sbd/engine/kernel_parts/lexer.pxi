# Cutting sentences into tokens.

cdef extern from "Python.h":
    void PyObject_GC_Track(object)
    void PyObject_GC_UnTrack(object)

cdef Offset LONGEST_TOKEN = limits.LONGEST_TOKEN

cdef struct Lexeme:
    Offset start, end
    uint32_t rule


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

    def tokens(self, text, list pieces not None, analyser, Offset shift):
        cdef Text view = self.alphabet.view(text)
        cdef Offset sentences = len(pieces), room = 0, count = 0, i, start, end
        cdef Stretch* stretches = <Stretch*>allocate(sentences, sizeof(Stretch))
        cdef Lexeme* lexemes = NULL
        try:
            for i in range(sentences):
                start, end, _ = pieces[i]
                require(0 <= start <= end <= view.end, "span")
                stretches[i] = Stretch(start, end)
                room += end - start
            lexemes = <Lexeme*>allocate(room, sizeof(Lexeme))
            with nogil:
                for i in range(sentences):
                    view.start, view.end = stretches[i].first, stretches[i].stop
                    stretches[i].first = count
                    count += self.lex(&view, lexemes + count)
                    stretches[i].stop = count
            lists = [self.wrap(text, lexemes, stretches[i], analyser, shift) for i in range(sentences)]
            for tokens in lists:
                PyObject_GC_Track(tokens)
            return lists
        finally:
            free(stretches)
            free(lexemes)

    cdef Offset lex(self, const Text* view, Lexeme* lexemes) noexcept nogil:
        # Local copies, which the compiler may keep in registers.
        cdef Text text = view[0]
        cdef Dfa dfa = self.automaton.dfa
        cdef Offset count = 0, start = skip_spaces(&text, text.start, text.end), end
        cdef uint32_t rule
        while start < text.end:
            end = max(match(&dfa, &text, start, LONGEST_TOKEN, &rule), start + 1)
            end = self.alphabet.cluster_end(&text, end, start)
            lexemes[count] = Lexeme(start, end, rule)
            count += self.kept[rule]
            start = skip_gap(&text, end, text.end)
        return count

    cdef list wrap(self, text, const Lexeme* lexemes, Stretch which, analyser, Offset shift):
        """The list is hidden from the collector, which would go through it again and again as more are made.

        So other threads cannot find it half filled, either.
        """
        cdef list tokens = PyList_New(which.stop - which.first)
        cdef Offset i
        PyObject_GC_UnTrack(tokens)
        for i in range(which.stop - which.first):
            if i % 8192 == 8191:
                with nogil:  # an endless sentence must not stall them
                    pass
            lexeme = &lexemes[which.first + i]
            token = make_token(
                new_substring(text, lexeme.start, lexeme.end),
                lexeme.start + shift, lexeme.end + shift, list_item(self.kinds, lexeme.rule), analyser,
            )
            Py_INCREF(token)
            PyList_SET_ITEM(tokens, i, token)
        return tokens
