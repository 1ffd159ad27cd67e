# A text's way from its characters to its candidates' odds.

cdef enum:
    IDLE_WORKSPACES = 8
    FETCHED_BYTES = 1024

cdef enum Outcome:
    SCANNED, NOT_PLAIN, NO_MEMORY

cdef enum Use:
    EVENTS, LINES, CANDIDATES, VALUES, USES


@cython.final
cdef class Workspace:
    """One thread's memory, and what its last scan found."""

    cdef Text text
    cdef Candidate* candidates
    cdef Offset count
    cdef int8_t* values
    cdef Buffer buffers[<int>USES]
    cdef Batch batch
    cdef Cache cache

    def __cinit__(self, Judge judge not None):
        self.batch.keys = <uint64_t*>allocate(BATCH * judge.key_size, sizeof(uint64_t), True)
        self.cache = Cache(judge)

    def __dealloc__(self):
        free(self.batch.keys)
        self.shrink(0)

    cdef void shrink(self, size_t kept) noexcept:
        cdef int use
        for use in range(<int>USES):
            release(&self.buffers[use], kept)


@cython.final
cdef class Scanner:
    cdef Alphabet alphabet
    cdef Automaton marks
    cdef Observer observer
    cdef Judge judge
    cdef const uint32_t[::1] columns
    cdef list idle
    cdef Offset look_back  # from an event to a space that may start a mark
    cdef double threshold  # of the last call
    cdef Odds least_odds  # that pass that threshold

    def __cinit__(self, tables):
        self.alphabet = Alphabet(tables["alphabet"])
        self.marks = Automaton(tables["marks"], self.alphabet)
        self.look_back = <uint8_t>tables["marks"].get("look_back", [0])[0]
        self.observer = Observer(tables, self.alphabet)
        self.judge = Judge(tables, self.observer)
        self.columns = tables["rules"]["columns"]
        self.idle, self.least_odds = [], least_odds_above(self.threshold)

    def spans(self, text, double threshold):
        return self.sentences(text, threshold, False)

    def pieces(self, text, double threshold):
        return self.sentences(text, threshold, True)

    def scan(self, text, Offset resume, bytearray values):
        cdef Workspace work = self.take_workspace()
        cdef Candidate mark
        try:
            self.run(work, text, resume, values is not None)
            if values is not None:
                values += (<char*>work.values)[: work.count * len(self.columns)]
            return [(mark.start, mark.end, probability(mark.odds)) for mark in work.candidates[: work.count]]
        finally:
            self.put_away(work)

    cdef list sentences(self, text, double threshold, bint scored):
        cdef Workspace work = self.take_workspace()
        cdef Offset i, count = 0
        try:
            self.run(work, text, 0, False)
            if threshold != self.threshold:
                self.threshold, self.least_odds = threshold, least_odds_above(threshold)
            work.candidates[work.count] = Candidate(0, work.text.end, work.text.end, FORCED)
            for i in range(work.count + (work.text.start < work.text.end)):
                work.candidates[count] = work.candidates[i]
                count += work.candidates[i].odds >= self.least_odds
            return make_spans(&work.text, work.candidates, count, scored)
        finally:
            self.put_away(work)

    cdef Workspace take_workspace(self):
        return self.idle.pop() if self.idle else Workspace(self.judge)

    cdef void put_away(self, Workspace work):
        work.shrink(KEPT_BYTES)
        if len(self.idle) < IDLE_WORKSPACES:
            self.idle.append(work)

    cdef int run(self, Workspace work, text, Offset resume, bint with_values) except -1:
        if self.run_if_plain(work, text, resume, with_values):
            return 0
        plain = PlainText(text)
        if not self.run_if_plain(work, plain.text, plain.plain_offset(resume), with_values):
            raise ModelError("the model's compiled tables are damaged (no text is plain to them)")
        work.text = trimmed(self.alphabet.view(text))
        return move_to_raw(plain, self.alphabet, &work.text, work.candidates, work.count)

    cdef bint run_if_plain(self, Workspace work, text, Offset resume, bint with_values) except -1:
        work.text = self.alphabet.view(text)
        cdef const char* data = <const char*>work.text.data
        cdef Offset i, size = work.text.end * work.text.kind
        cdef Outcome outcome
        for i in range(min(size, <Offset>FETCHED_BYTES) // CACHE_LINE):
            prefetch(data + i * CACHE_LINE)
        prefetch(data + size)
        with nogil:
            if work.text.kind == 1:
                outcome = scan_units(self, work, <const uint8_t*>data, resume, with_values)
            elif work.text.kind == 2:
                outcome = scan_units(self, work, <const uint16_t*>data, resume, with_values)
            else:
                outcome = scan_units(self, work, <const uint32_t*>data, resume, with_values)
        if outcome == NO_MEMORY:
            raise MemoryError
        return outcome == SCANNED


cdef Outcome scan_units(
    Scanner scanner, Workspace work, const Unit* data, Offset resume, bint with_values
) noexcept nogil:
    cdef Text text = trimmed(work.text)
    cdef Layout layout
    cdef Cursor cursor
    cdef Batch* batch = &work.batch
    cdef Candidate* marks
    cdef Offset width = scanner.columns.shape[0] * with_values
    text.kind = sizeof(Unit)  # as it was, but now the compiler knows
    work.text, work.count = text, 0

    layout.events = <Events*>reserve(&work.buffers[<int>EVENTS], (text.end // 64 + 1) * sizeof(Events))
    if not layout.events:
        return NO_MEMORY
    cdef Offset events = find_events(scanner.alphabet, data, text.end, layout.events)
    layout.lines = <Line*>reserve(&work.buffers[<int>LINES], (events + 2) * sizeof(Line))
    if scanner.look_back:  # the space before an event may be a candidate too
        events *= 2
    work.candidates = <Candidate*>reserve(&work.buffers[<int>CANDIDATES], (events + 1) * sizeof(Candidate))
    work.values = <int8_t*>reserve(&work.buffers[<int>VALUES], events * width + 1)
    if not (layout.lines and work.candidates and work.values):
        return NO_MEMORY
    if not find_lines(&text, &layout):
        return NOT_PLAIN

    cursor.event, cursor.after = next_event(layout.events, text.start), max(resume, text.start)
    cursor.line = cursor.pairs.top = cursor.pairs.depth = 0
    while True:
        marks = work.candidates + work.count
        batch.count = find_marks(
            scanner.alphabet, scanner.marks.dfa, scanner.look_back, data, text, layout, &cursor, marks,
            batch.settings,
        )
        if not batch.count:
            return SCANNED
        observe(scanner.observer, data, text, layout, marks, batch)
        if with_values:
            work.cache.report(batch, marks, &scanner.columns[0], width, work.values + work.count * width)
        else:
            work.cache.recall(batch, marks)
        work.count += batch.count
