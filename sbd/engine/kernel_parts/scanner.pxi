# Finding a text's candidates, and observing each.

cdef enum Context:  # in the order of ruleset.py
    LEFT, RIGHT, MARK, LINE, SINCE_TEXT, OPEN, CLOSE, CONTEXTS

cdef enum:
    CACHE_SLOTS = 4096
    IDLE_WORKSPACES = 8

cdef Offset LONGEST_MARK = limits.LONGEST_MARK

cdef struct Candidate:
    Offset start, cut, end
    double score

cdef struct Cursor:
    Offset after  # the end of the last mark
    Offset line
    Offset opener  # the mark that was open at the start of this one, or -1
    Offset known_line  # the line whose patterns the key already has
    Pairs pairs

cdef struct Search:
    Dfa dfa
    uint32_t context

cdef struct Remembered:
    uint64_t fingerprint
    double score


@cython.final
cdef class Workspace:
    """One thread's scratch memory, and its cache of scores by all that was observed at a candidate."""

    cdef uint64_t* key
    cdef int8_t* values
    cdef uint32_t* rows
    cdef Remembered cache[CACHE_SLOTS]

    def __cinit__(self, Judge judge not None, Offset key_size):
        self.key = <uint64_t*>allocate(key_size, sizeof(uint64_t), True)
        self.values = <int8_t*>allocate(len(judge.initial), sizeof(int8_t))
        self.rows = <uint32_t*>allocate(len(judge.inputs) + len(judge.rows_of_bits), sizeof(uint32_t))

    def __dealloc__(self):
        free(self.key)
        free(self.values)
        free(self.rows)


@cython.final
cdef class Scan:
    """The memory of one call."""

    cdef Text text
    cdef Layout layout
    cdef Candidate* candidates
    cdef Offset count
    cdef int8_t* values

    def __dealloc__(self):
        free(self.layout.events)
        free(self.layout.lines)
        free(self.candidates)
        free(self.values)


@cython.final
cdef class Scanner:
    cdef Alphabet alphabet
    cdef Automaton marks
    cdef Judge judge
    cdef list automata, idle
    cdef Search* searches
    cdef const uint32_t[::1] quantities, columns
    cdef const uint64_t[::1] shortcuts  # by automaton, the patterns that make the first override apply
    cdef const int8_t[::1] grades
    cdef Offset left, right, key_size

    def __cinit__(self, tables):
        rules = tables["rules"]
        self.left, self.right = <uint16_t>rules["windows"][0], <uint16_t>rules["windows"][1]
        self.quantities, self.grades, self.columns = rules["quantities"], rules["grades"], rules["columns"]
        require(max(rules["contexts"], default=0) < CONTEXTS, "contexts")
        require(max(rules["quantities"], default=0) < QUANTITIES, "measures")
        require(len(self.grades) == len(self.quantities) * (2 * LONGEST_LINE + 1), "measures")
        self.alphabet = Alphabet(tables["alphabet"])
        self.marks = Automaton(tables["marks"], self.alphabet)
        self.judge = Judge(tables)
        self.automata = [Automaton(tables[f"search-{i}"], self.alphabet) for i in range(self.judge.searches)]
        self.searches = <Search*>allocate(len(self.automata), sizeof(Search))
        for i, automaton in enumerate(self.automata):
            self.searches[i] = Search((<Automaton>automaton).dfa, rules["contexts"][i])
        self.key_size = len(self.automata) + 1 + (len(self.quantities) + 7) // 8
        self.shortcuts = rules["shortcuts"]
        require(len(self.shortcuts) <= (len(self.automata) if rules["overrides"] else 0), "shortcuts")
        self.idle = []

    def __dealloc__(self):
        free(self.searches)

    def spans(self, text, double threshold, bint scored):
        """The sentences, with or without their scores, or None if the text is not plain."""
        cdef Scan scan = self.run(text, 0, False)
        if scan is None:
            return None
        cdef Offset i, start = scan.text.start
        cdef Candidate* mark
        cdef list spans = []
        scan.candidates[scan.count] = Candidate(0, scan.text.end, scan.text.end, 1)
        for i in range(scan.count + (start < scan.text.end)):
            mark = &scan.candidates[i]
            if mark.score > threshold:
                spans.append(<tuple>(start, mark.cut, mark.score) if scored else <tuple>(start, mark.cut))
                start = skip_spaces(&scan.text, mark.end, scan.text.end)
        return spans

    def scan(self, text, Offset resume, bytearray values):
        """The candidates, or None if the text is not plain."""
        cdef Scan scan = self.run(text, resume, values is not None)
        cdef Candidate mark
        if scan is None:
            return None
        if values is not None:
            values += (<char*>scan.values)[: scan.count * len(self.columns)]
        return [(mark.start, mark.end, mark.score) for mark in scan.candidates[: scan.count]]

    cdef Scan run(self, text, Offset resume, bint with_values):
        cdef Scan scan = Scan.__new__(Scan)
        cdef Workspace workspace = self.idle.pop() if self.idle else Workspace(self.judge, self.key_size)
        cdef int outcome
        scan.text = self.alphabet.view(text)
        with nogil:
            outcome = self.survey(scan, with_values)
            if outcome > 0:
                self.decide(scan, workspace, max(resume, scan.text.start))
        if len(self.idle) < IDLE_WORKSPACES:
            self.idle.append(workspace)
        if outcome < 0:
            raise MemoryError
        return scan if outcome else None

    cdef int survey(self, Scan scan, bint with_values) noexcept nogil:
        """Finds the events and lines. Returns 1, or 0 if the text is not plain, or -1 if memory ran out."""
        cdef Text* text = &scan.text
        cdef Layout* layout = &scan.layout
        cdef const uint8_t* is_event = self.alphabet.is_event
        cdef Offset i, count, lines = 1
        cdef uint32_t traits, seen = 0
        text.start = skip_spaces(text, 0, text.end)
        text.end = skip_spaces_back(text, text.start, text.end)
        layout.events = <uint64_t*>malloc((text.end // 64 + 1) * sizeof(uint64_t))
        if not layout.events:
            return -1
        if text.kind == 1:
            count = find_events(<const uint8_t*>text.data, is_event, text.end, layout.events)
        elif text.kind == 2:
            count = find_events(<const uint16_t*>text.data, is_event, text.end, layout.events)
        else:
            count = find_events(<const uint32_t*>text.data, is_event, text.end, layout.events)
        layout.lines = <Line*>malloc((count + 2) * sizeof(Line))
        scan.candidates = <Candidate*>malloc((count + 1) * sizeof(Candidate))
        if with_values:
            scan.values = <int8_t*>malloc(count * self.columns.shape[0] + 1)
        if not (layout.lines and scan.candidates and (scan.values or not with_values)):
            return -1
        layout.lines[0].start, layout.lines[0].length = text.start, -1
        i = next_event(layout, text.start)
        while i < text.end:
            traits = at(text, i)
            seen |= traits
            layout.lines[lines].start, layout.lines[lines].length = i + 1, -1
            lines += traits & NEWLINE != 0
            i = next_event(layout, i + 1)
        layout.lines[lines].start, layout.line_count = text.end + 1, lines
        return not seen & IRREGULAR

    cdef void decide(self, Scan scan, Workspace workspace, Offset resume) noexcept nogil:
        # Local copies, which the compiler may keep in registers.
        cdef Text text = scan.text
        cdef Layout layout = scan.layout
        cdef Cursor cursor
        cdef Candidate* mark
        cdef Offset start, end, cut, i, followed = text.start, width = self.columns.shape[0]
        cdef Offset shortcuts = 0 if scan.values else self.shortcuts.shape[0]
        cdef uint32_t rule, traits
        cursor.after, cursor.line, cursor.known_line = resume, 0, -1
        cursor.pairs.top = cursor.pairs.depth = 0
        while True:
            start = end = next_event(&layout, followed)
            if start >= text.end:
                break
            traits = at(&text, start)
            if start >= cursor.after and traits & STARTS_MARK:
                end = match(&self.marks.dfa, &text, start, LONGEST_MARK, &rule)
                if end > start:
                    end = self.alphabet.cluster_end(&text, end, cursor.after)
            cursor.opener, followed = innermost(&cursor.pairs), max(end, start + 1)
            follow_pairs(&text, &cursor.pairs, start, followed)
            if end == start:
                continue
            cut = skip_spaces_back(&text, cursor.after, end)
            if cut > cursor.after and end < text.end:
                mark = &scan.candidates[scan.count]
                mark.start = skip_spaces_back(&text, cursor.after, start) if traits & SPACE else start
                mark.cut, mark.end = cut, end
                while layout.lines[cursor.line + 1].start < cut:
                    cursor.line += 1
                if not self.observe(&text, &layout, mark, &cursor, workspace.key, shortcuts):
                    mark.score = self.judge.overrides[1] != 0
                elif scan.values:
                    mark.score = self.judge.score(workspace.key, workspace.values, workspace.rows)
                    for i in range(width):
                        scan.values[scan.count * width + i] = workspace.values[self.columns[i]]
                else:
                    mark.score = self.recall(workspace)
                scan.count += 1
            cursor.after = end

    cdef inline bint observe(
        self, const Text* text, const Layout* layout, const Candidate* mark, Cursor* cursor,
        uint64_t* key, Offset shortcuts,
    ) noexcept nogil:
        """Fills the key that Judge reads, unless a shortcut settles the candidate first."""
        cdef Stretch stretches[<int>CONTEXTS]
        cdef Offset amounts[<int>QUANTITIES]
        cdef Phrase before, after
        cdef Offset i, searches = self.judge.searches, measures = self.quantities.shape[0]
        self.surround(text, layout, mark, cursor, stretches, amounts)
        for i in range(shortcuts):
            key[i] = search(&self.searches[i].dfa, text, stretches[self.searches[i].context])
            if key[i] & self.shortcuts[i]:
                return False

        before.rest, after.rest = stretches[<int>LEFT], stretches[<int>RIGHT]
        before.key = after.key = 0
        while after.rest.first < after.rest.stop and not at(text, after.rest.first) & WORD:
            after.rest.first += 1
        cdef bint word_before = self.judge.left_words.begin(&before, text)
        cdef bint word_after = self.judge.right_words.begin(&after, text)

        cdef Offset line = cursor.line if stretches[<int>LINE].step else -1
        for i in range(shortcuts, searches):
            if self.searches[i].context != LINE or line < 0 or cursor.known_line != line:
                key[i] = search(&self.searches[i].dfa, text, stretches[self.searches[i].context])
        cursor.known_line = line

        cdef int8_t* grades = <int8_t*>(key + searches + 1)
        cdef const int8_t* grades_by_amount = &self.grades[LONGEST_LINE * measures]
        cdef const uint32_t* quantities = &self.quantities[0]
        for i in range(measures):
            grades[i] = grades_by_amount[amounts[quantities[i]] * measures + i]
        key[searches] = self.judge.left_words.finish(&before, text) if word_before else 0
        key[searches] |= self.judge.right_words.finish(&after, text) << 32 if word_after else 0
        return True

    cdef inline void surround(
        self, const Text* text, const Layout* layout, const Candidate* mark, const Cursor* cursor,
        Stretch* stretches, Offset* amounts,
    ) noexcept nogil:
        """The contexts, of which an absent one has no step, and the quantities, all within LONGEST_LINE."""
        cdef Offset since = skip_spaces(text, cursor.after, mark.cut)
        cdef Offset opener = innermost(&cursor.pairs), closer
        cdef Offset line_start = layout.lines[cursor.line].start
        cdef Offset line_end = layout.lines[cursor.line + 1].start - 1
        memset(amounts, 0, QUANTITIES * sizeof(Offset))
        amounts[<int>SINCE] = min(mark.cut - since, LONGEST_LINE)
        amounts[<int>COLUMN] = min(mark.cut - line_start, LONGEST_LINE)
        stretches[<int>LEFT] = self.window_before(text, mark.start)
        stretches[<int>RIGHT] = self.window_after(text, mark.end)
        stretches[<int>MARK] = Stretch(mark.start, mark.end, 1)
        stretches[<int>SINCE_TEXT] = self.window_after(text, since)
        stretches[<int>LINE] = Stretch(
            line_start, min(line_end, line_start + LONGEST_LINE), mark.cut - line_start <= LONGEST_LINE
        )
        stretches[<int>OPEN].step = stretches[<int>CLOSE].step = 0
        if opener < cursor.opener >= mark.end - PAIR_REACH:
            amounts[<int>CLOSED] = mark.end - cursor.opener
        if opener >= max(0, mark.end - PAIR_REACH):
            stretches[<int>OPEN] = self.window_before(text, opener + 1)
            amounts[<int>OPENED] = mark.end - opener
            closer = find_closer(text, layout, mark.end)
            if closer >= 0:
                stretches[<int>CLOSE] = self.window_after(text, closer)
                amounts[<int>CLOSES_IN] = closer + 1 - mark.end
        if cursor.line < layout.line_count - 1 and line_end - mark.cut < LONGEST_LINE:
            if skip_spaces(text, mark.cut, line_end) >= line_end:
                measure_wrapping(text, layout, cursor.line, amounts)

    cdef inline Stretch window_before(self, const Text* text, Offset end) noexcept nogil:
        return Stretch(end - 1, max(text.start, end - self.left) - 1, -1)

    cdef inline Stretch window_after(self, const Text* text, Offset start) noexcept nogil:
        return Stretch(start, min(text.end, start + self.right), 1)

    cdef inline double recall(self, Workspace workspace) noexcept nogil:
        """The score for the key, which the cache knows by a fingerprint alone."""
        cdef uint64_t fingerprint = GOLDEN
        cdef Offset i
        for i in range(self.key_size):
            fingerprint = (fingerprint ^ workspace.key[i]) * GOLDEN
            fingerprint = (fingerprint ^ fingerprint >> 32) * GOLDEN
        cdef Remembered* slot = &workspace.cache[(fingerprint >> 40) % CACHE_SLOTS]
        if slot.fingerprint != fingerprint | 1:
            slot.fingerprint = fingerprint | 1
            slot.score = self.judge.score(workspace.key, workspace.values, workspace.rows)
        return slot.score
