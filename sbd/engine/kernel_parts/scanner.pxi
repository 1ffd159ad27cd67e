# The stages from a text's characters to its sentences, and the calls that Python makes.

cdef enum:
    IDLE_WORKSPACES = 8
    SHORT_TEXT = 512  # scanned in about the time that it takes to release the GIL and get it back

cdef enum Outcome:
    SCANNED, NOT_PLAIN, NO_MEMORY

cdef enum Use:
    EVENTS, LINES, CANDIDATES, VALUES, PIECES, PLAIN_TEXT, OMISSIONS, USES


@cython.final
cdef class Workspace:
    """One thread's memory, and what its last scan found."""

    cdef Text text
    cdef Candidate* candidates
    cdef Offset events, count, piece_count
    cdef int8_t* values
    cdef Buffer buffers[<int>USES]
    cdef Batch batch
    cdef ScoreCache cache
    cdef Composition compositions[COMPOSITIONS]

    def __cinit__(self, Scorer scorer not None):
        self.batch.keys = <uint64_t*>allocate(BATCH * scorer.key_size, sizeof(uint64_t), True)
        self.cache = ScoreCache(scorer)

    def __dealloc__(self):
        free(self.batch.keys)
        self.shrink(0)

    cdef inline void shrink(self, size_t kept) noexcept:
        cdef int use
        for use in range(<int>USES):
            release(&self.buffers[use], kept)

    cdef inline Piece* pieces(self) noexcept nogil:
        return <Piece*>self.buffers[<int>PIECES].memory


@cython.final
cdef class Scanner:
    cdef Alphabet alphabet
    cdef Automaton marks
    cdef FeatureExtractor extractor
    cdef Scorer scorer
    cdef const uint32_t[::1] columns
    cdef Workspace spare  # quicker to take than one from the list
    cdef list idle
    cdef Offset look_back  # from an event to a space that may start a mark
    cdef double threshold  # of the last call
    cdef Odds least_odds  # that pass that threshold

    def __cinit__(self, tables):
        self.alphabet = Alphabet(tables["alphabet"])
        self.marks = Automaton(tables["marks"], self.alphabet)
        self.look_back = <uint8_t>tables["marks"].get("look_back", [0])[0]
        self.extractor = FeatureExtractor(tables, self.alphabet)
        self.scorer = Scorer(tables, self.extractor)
        self.columns = tables["rules"]["columns"]
        self.idle, self.least_odds = [], least_odds_above(self.threshold)

    def spans(self, text, double threshold):
        return self.sentences(text, threshold, False)

    def pieces(self, text, double threshold):
        return self.sentences(text, threshold, True)

    def scan(self, text, Offset resume, bytearray values):
        cdef Text view = self.alphabet.view(text)
        cdef bint with_values = values is not None
        cdef Workspace work = self.take_workspace()
        cdef Candidate mark
        cdef Outcome outcome
        try:
            with nogil:
                outcome = scan_text(self, work, view, resume, with_values)
            check_outcome(outcome)
            if with_values:
                values += (<char*>work.values)[: work.count * len(self.columns)]
            return [(mark.start, mark.end, probability(mark.odds)) for mark in work.candidates[: work.count]]
        finally:
            self.put_away(work)

    def many(self, texts, double threshold, bint scored):
        """The spans or pieces of each text. All are scanned in one release of the GIL."""
        cdef tuple held = tuple(texts)
        cdef Offset i, count = len(held)
        cdef Odds least_odds = self.odds_above(threshold)
        cdef Outcome outcome = SCANNED
        cdef Aligned scratch = Aligned(count * sizeof(Text) + (count + 1) * sizeof(Offset))
        cdef Text* views = <Text*>scratch.start
        cdef Offset* firsts = <Offset*>(views + count)  # of each text's pieces
        for i in range(count):
            views[i] = self.alphabet.view(held[i])
        cdef Workspace work = self.take_workspace()
        try:
            with nogil:
                for i in range(count):
                    outcome = add_pieces(self, work, views[i], least_odds)
                    if outcome != SCANNED:
                        break
                    firsts[i + 1] = work.piece_count
            check_outcome(outcome)
            return [
                list_of_pieces(work.pieces() + firsts[i], firsts[i + 1] - firsts[i], scored)
                for i in range(count)
            ]
        finally:
            self.put_away(work)

    cdef list sentences(self, text, double threshold, bint scored):
        """A text's spans, or with `scored` its pieces."""
        cdef Text view = self.alphabet.view(text)
        cdef Odds least_odds = self.odds_above(threshold)
        cdef Workspace work = self.take_workspace()
        cdef Outcome outcome
        try:
            if view.end < SHORT_TEXT:
                outcome = add_pieces(self, work, view, least_odds)
            else:
                with nogil:
                    outcome = add_pieces(self, work, view, least_odds)
            check_outcome(outcome)
            return list_of_pieces(work.pieces(), work.piece_count, scored)
        finally:
            self.put_away(work)

    cdef inline Odds odds_above(self, double threshold) noexcept:
        if threshold != self.threshold:
            self.threshold, self.least_odds = threshold, least_odds_above(threshold)
        return self.least_odds

    cdef inline Workspace take_workspace(self):
        cdef Workspace work = self.spare
        if work is None:
            return self.idle.pop() if self.idle else Workspace(self.scorer)
        self.spare = None
        return work

    cdef inline void put_away(self, Workspace work):
        work.shrink(KEPT_BYTES)
        work.piece_count = 0
        if self.spare is None:
            self.spare = work
        elif len(self.idle) < IDLE_WORKSPACES:
            self.idle.append(work)


cdef inline int check_outcome(Outcome outcome) except -1:
    if outcome == NO_MEMORY:
        raise MemoryError
    if outcome == NOT_PLAIN:
        raise ModelError("the model's compiled tables are damaged (no text is plain to them)")
    return 0


cdef Outcome add_pieces(Scanner scanner, Workspace work, Text text, Odds least_odds) noexcept nogil:
    """Appends a text's sentences to those of the workspace."""
    cdef Outcome outcome = scan_text(scanner, work, text, 0, False)
    if outcome != SCANNED:
        return outcome
    if not extend(&work.buffers[<int>PIECES], (work.piece_count + work.count + 1) * sizeof(Piece)):
        return NO_MEMORY
    cdef Piece* free_room = work.pieces() + work.piece_count
    work.piece_count += cut_pieces(&work.text, work.candidates, work.count, least_odds, free_room)
    return SCANNED


cdef Outcome scan_text(
    Scanner scanner, Workspace work, Text text, Offset resume, bint with_values
) noexcept nogil:
    """Leaves the scored candidates and the trimmed text in the workspace."""
    prefetch_text(&text)
    if text.kind == 1:
        return scan_raw(scanner, work, <const uint8_t*>text.data, text, resume, with_values)
    if text.kind == 2:
        return scan_raw(scanner, work, <const uint16_t*>text.data, text, resume, with_values)
    return scan_raw(scanner, work, <const uint32_t*>text.data, text, resume, with_values)


cdef inline Outcome scan_raw(
    Scanner scanner, Workspace work, const Unit* data, Text raw, Offset resume, bint with_values
) noexcept nogil:
    """Scans the text in place if it is plain, and else a plain copy."""
    cdef Outcome outcome = scan_plain(scanner, work, data, raw, resume, with_values)
    if outcome != NOT_PLAIN:
        return outcome
    cdef PlainCopy plain = PlainCopy(raw, NULL, 0)
    plain.text.data = reserve(&work.buffers[<int>PLAIN_TEXT], raw.end * sizeof(Unit))
    plain.omissions = <Omission*>reserve(&work.buffers[<int>OMISSIONS], (work.events + 1) * sizeof(Omission))
    if not (plain.text.data and plain.omissions):
        return NO_MEMORY
    copy_plain(data, &raw, <Events*>work.buffers[<int>EVENTS].memory, work.compositions, &plain)
    data, resume = <const Unit*>plain.text.data, plain_offset(&plain, resume)
    outcome = scan_plain(scanner, work, data, plain.text, resume, with_values)
    work.text = trimmed(raw)
    move_to_raw(&plain, &work.text, work.candidates, work.count)
    return outcome


cdef Outcome scan_plain(
    Scanner scanner, Workspace work, const Unit* data, Text text, Offset resume, bint with_values
) noexcept nogil:
    cdef Layout layout
    cdef Cursor cursor
    cdef Batch* batch = &work.batch
    cdef Candidate* marks
    cdef Offset length = text.end, width = scanner.columns.shape[0] * with_values
    text.kind = sizeof(Unit)  # as it was, but now the compiler knows
    work.text = text = trimmed(text)
    work.count = 0

    layout.events = <Events*>reserve(&work.buffers[<int>EVENTS], (length // 64 + 1) * sizeof(Events))
    if not layout.events:
        return NO_MEMORY
    work.events = find_events(scanner.alphabet, data, length, layout.events)
    cdef Offset most = work.events * (2 if scanner.look_back else 1)  # the space before one may be a mark too
    layout.lines = <Line*>reserve(&work.buffers[<int>LINES], (work.events + 2) * sizeof(Line))
    work.candidates = <Candidate*>reserve(&work.buffers[<int>CANDIDATES], (most + 1) * sizeof(Candidate))
    work.values = <int8_t*>reserve(&work.buffers[<int>VALUES], most * width + 1)
    if not (layout.lines and work.candidates and work.values):
        return NO_MEMORY
    if not find_lines(&text, &layout):
        return NOT_PLAIN

    cursor.event, cursor.after = next_event(layout.events, text.start), max(resume, text.start)
    cursor.line = cursor.pairs.top = cursor.pairs.depth = 0
    while cursor.event < text.end:
        marks = work.candidates + work.count
        batch.count = find_marks(
            scanner.alphabet, scanner.marks.dfa, scanner.look_back, data, text, layout, &cursor, marks,
            batch.positions,
        )
        if not batch.count:
            break
        extract_features(scanner.extractor, data, text, layout, marks, batch)
        if with_values:
            work.cache.score_with_values(
                batch, marks, &scanner.columns[0], width, work.values + work.count * width
            )
        else:
            work.cache.score(batch, marks)
        work.count += batch.count
    return SCANNED
