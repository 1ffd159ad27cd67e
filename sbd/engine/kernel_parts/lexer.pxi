# Cutting sentences into tokens.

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
            return [self.wrap(text, lexemes, stretches[i], analyser, shift) for i in range(sentences)]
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
        cdef Offset i
        return [
            make_token(text, lexemes[i].start, lexemes[i].end, shift, self.kinds[lexemes[i].rule], analyser)
            for i in range(which.first, which.stop)
        ]
