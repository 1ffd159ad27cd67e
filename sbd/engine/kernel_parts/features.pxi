# Extracting the features of a batch of candidates: their patterns, word lists and measures.

cdef enum Context:  # in the order of ruleset.py
    LEFT, RIGHT, MARK, LINE, SINCE_TEXT, OPEN, CLOSE, CONTEXTS

cdef enum:
    ABSENT = BATCH

cdef struct Contexts:  # of one kind. Candidates may share a line or lack a pair, so they refer by number.
    Stretch stretches[BATCH]
    Offset count
    uint8_t numbers[BATCH]

cdef struct Batch:
    Offset count
    Position positions[BATCH]
    Contexts contexts[<int>CONTEXTS]
    uint64_t* keys  # by word, then by candidate

cdef struct Search:
    Dfa dfa
    uint32_t context
    uint32_t place  # the bit of a key at which its patterns start

cdef struct Measure:
    const int8_t* grades  # by amount
    uint32_t quantity
    uint32_t place  # of its byte in the batch, for the first key


@cython.final
cdef class FeatureExtractor:
    """A candidate's key is all its features, packed in the order of the registers of compiler.py.

    It has a bit for each pattern, then a byte for each word list and each measure.
    """

    cdef list automata
    cdef Search* searches
    cdef Words left_words, right_words
    cdef const int8_t[::1] grades
    cdef Measure* measures  # first the common ones, which every candidate has
    cdef uint64_t* blank  # the key where nothing is found and every amount is 0
    cdef uint32_t quantities  # a bit for each that has a measure
    cdef Offset left, right, search_count, measure_count, common_count, pattern_words, key_size

    def __cinit__(self, tables, Alphabet alphabet not None):
        rules = tables["rules"]
        self.left, self.right = <uint16_t>rules["windows"][0], <uint16_t>rules["windows"][1]
        self.search_count = len(rules["contexts"])
        self.pattern_words = len(tables["forest"]["rows_of_bits"]) // 64
        require(max(rules["contexts"], default=0) < CONTEXTS, "contexts")
        require(max(rules["places"], default=-1) < 64 * self.pattern_words, "contexts")
        self.automata = [Automaton(tables[f"search-{i}"], alphabet) for i in range(self.search_count)]
        self.searches = <Search*>allocate(self.search_count, sizeof(Search))
        for i, automaton in enumerate(self.automata):
            self.searches[i] = Search((<Automaton>automaton).dfa, rules["contexts"][i], rules["places"][i])
        self.left_words = Words(tables["words-L"], alphabet)
        self.right_words = Words(tables["words-R"], alphabet)
        self.place_measures(rules, self.pattern_words + self.left_words.width + self.right_words.width)

    def __dealloc__(self):
        free(self.searches)
        free(self.measures)
        free(self.blank)

    cdef void place_measures(self, rules, Offset first_word) except *:
        cdef Offset i, number, amounts = 2 * LONGEST_LINE + 1
        cdef const int8_t* grades
        quantities, self.grades = rules["quantities"], rules["grades"]
        require(max(quantities, default=0) < QUANTITIES, "measures")
        require(len(self.grades) == len(quantities) * amounts, "measures")
        self.measure_count, self.key_size = len(quantities), first_word + (len(quantities) + 7) // 8
        self.measures = <Measure*>allocate(self.measure_count, sizeof(Measure))
        self.blank = <uint64_t*>allocate(self.key_size, sizeof(uint64_t), True)
        for i, number in enumerate(sorted(range(self.measure_count), key=quantities.__getitem__)):
            grades = &self.grades[number * amounts + LONGEST_LINE]
            place = (first_word + number // 8) * 8 * BATCH + number % 8
            self.measures[i] = Measure(grades, quantities[number], place)
            self.quantities |= 1 << quantities[number]
            self.common_count += quantities[number] <= COLUMN
            (<int8_t*>(self.blank + first_word))[number] = grades[0]


cdef void extract_features(
    FeatureExtractor extractor, const Unit* data, Text text, Layout layout, const Candidate* candidates,
    Batch* batch,
) noexcept nogil:
    """Fills the keys."""
    cdef const uint32_t* characters = text.characters
    cdef const Stretch* lefts = batch.contexts[<int>LEFT].stretches
    cdef const Stretch* rights = batch.contexts[<int>RIGHT].stretches
    cdef uint64_t before[BATCH]
    cdef uint64_t after[BATCH]
    cdef Offset i, count = batch.count
    clear_batch(extractor, batch)
    for i in range(count):
        find_contexts(extractor, &text, &layout, candidates + i, batch, i)
    begin_phrases(extractor.left_words, data, characters, lefts, count, -1, before)
    begin_phrases(extractor.right_words, data, characters, rights, count, 1, after)
    for i in range(extractor.search_count):
        search_batch(extractor, extractor.searches[i], data, characters, batch)
    cdef uint64_t* keys = batch.keys + extractor.pattern_words * BATCH
    finish_phrases(extractor.left_words, data, characters, lefts, count, -1, before, keys)
    keys += extractor.left_words.width * BATCH
    finish_phrases(extractor.right_words, data, characters, rights, count, 1, after, keys)


cdef inline void clear_batch(FeatureExtractor extractor, Batch* batch) noexcept nogil:
    cdef Offset word, i, count = batch.count
    cdef uint64_t blank
    for word in range(extractor.key_size):
        blank = extractor.blank[word]
        for i in range(count):
            batch.keys[word * BATCH + i] = blank
    for i in range(<int>CONTEXTS):
        batch.contexts[i].count = 0
        memset(batch.contexts[i].numbers, ABSENT, BATCH)


cdef void search_batch(
    FeatureExtractor extractor, Search task, const Unit* data, const uint32_t* characters, Batch* batch
) noexcept nogil:
    cdef const State* start = state_of(&task.dfa, task.dfa.starts[EDGE])
    cdef Contexts* contexts = &batch.contexts[task.context]
    cdef Stretch* stretches = contexts.stretches
    cdef uint64_t* keys = batch.keys + task.place // 64 * BATCH
    cdef uint64_t found[BATCH + 1]
    cdef Offset i, reach, count = batch.count, step = -1 if task.context in (LEFT, OPEN) else 1
    cdef int shift = task.place % 64
    if task.context in (LEFT, RIGHT):
        reach = -extractor.left if task.context == LEFT else extractor.right
        search_windows(&task.dfa, start, data, characters, stretches, count, reach, step, keys, shift)
    elif task.context in (MARK, SINCE_TEXT):
        for i in range(count):
            keys[i] |= search(&task.dfa, start, data, characters, stretches[i], 1) << shift
    else:
        found[ABSENT] = at_edge(&task.dfa, start).report << shift
        for i in range(contexts.count):
            found[i] = search(&task.dfa, start, data, characters, stretches[i], step) << shift
        for i in range(count if contexts.count or found[ABSENT] else 0):
            keys[i] |= found[contexts.numbers[i]]


cdef inline void search_windows(
    const Dfa* dfa, const State* start, const Unit* data, const uint32_t* characters, const Stretch* windows,
    Offset count, Offset reach, Offset step, uint64_t* keys, int shift,
) noexcept nogil:
    """Searches several windows at a time. Only those at the ends of the batch can be shorter than `reach`."""
    cdef const Unit* firsts[INTERLEAVED]
    cdef uint64_t found[INTERLEAVED]
    cdef Offset lane, i = 0, last = count - 1
    while i <= last and windows[i].stop - windows[i].first != reach:
        keys[i] |= search(dfa, start, data, characters, windows[i], step) << shift
        i += 1
    while i <= last and windows[last].stop - windows[last].first != reach:
        keys[last] |= search(dfa, start, data, characters, windows[last], step) << shift
        last -= 1
    while i <= last:
        for lane in range(INTERLEAVED):
            firsts[lane] = data + windows[min(i + lane, last)].first
        search_interleaved(dfa, start, firsts, characters, reach, step, found)
        for lane in range(INTERLEAVED):
            keys[min(i + lane, last)] |= found[lane] << shift
        i += INTERLEAVED


cdef inline void find_contexts(
    FeatureExtractor extractor, const Text* text, const Layout* layout, const Candidate* mark, Batch* batch,
    Offset i,
) noexcept nogil:
    """Finds a candidate's contexts, and grades its quantities."""
    cdef const Position* position = &batch.positions[i]
    cdef const Line* line = &layout.lines[position.line]
    cdef Offset since = skip_gap(text, position.after, mark.cut), graded = extractor.common_count
    cdef Offset amounts[<int>QUANTITIES]  # all within LONGEST_LINE
    batch.contexts[<int>LEFT].stretches[i] = window_before(extractor, text, mark.start)
    batch.contexts[<int>RIGHT].stretches[i] = window_after(extractor, text, mark.end)
    batch.contexts[<int>MARK].stretches[i] = Stretch(mark.start, mark.end)
    batch.contexts[<int>SINCE_TEXT].stretches[i] = window_after(
        extractor, text, since if mark.cut - since <= LINES_REACH else text.end
    )
    share_line(&batch.contexts[<int>LINE], i, line, mark.cut - line.start <= LONGEST_LINE)
    cdef bint has_next_line, ends_line = mark.cut >= line.solid_end
    cdef Offset items = 0
    if extractor.quantities >> <int>EARLIER_ITEMS & 1:
        items = earlier_items(text, mark.start, mark.end)
    if ends_line or items or max(position.open_before, position.open_after) >= max(0, mark.end - PAIR_REACH):
        graded = extractor.measure_count
        memset(amounts, 0, sizeof(amounts))
        amounts[<int>EARLIER_ITEMS] = items
        measure_pair(extractor, text, layout, mark, batch, i, amounts)
        has_next_line = position.line < layout.line_count - 1
        if ends_line and has_next_line and line[1].start - 1 - mark.cut < LONGEST_LINE:
            measure_wrapping(text, layout, position.line, mark.cut, extractor.quantities, amounts)
    amounts[<int>SINCE] = min(mark.cut - since, LONGEST_LINE)
    amounts[<int>COLUMN] = min(mark.cut - line.start, LONGEST_LINE)

    cdef int8_t* key = <int8_t*>(batch.keys + i)
    cdef Measure measure
    for measure in extractor.measures[:graded]:
        key[measure.place] = measure.grades[amounts[measure.quantity]]


cdef inline void share_line(Contexts* lines, Offset i, const Line* line, bint in_sight) noexcept nogil:
    """A line is searched once for all its candidates in the batch."""
    cdef Offset count = lines.count
    cdef bint is_new = (count == 0) | (lines.stretches[max(count - 1, 0)].first != line.start)
    lines.stretches[count] = Stretch(line.start, min(line[1].start - 1, line.start + LONGEST_LINE))
    lines.count = count + (in_sight & is_new)
    lines.numbers[i] = chosen(in_sight, lines.count - 1, ABSENT)


cdef inline void measure_pair(
    FeatureExtractor extractor, const Text* text, const Layout* layout, const Candidate* mark, Batch* batch,
    Offset i, Offset* amounts,
) noexcept nogil:
    cdef Offset earlier = batch.positions[i].open_before, opener = batch.positions[i].open_after, closer
    if opener < earlier >= mark.end - PAIR_REACH:
        amounts[<int>CLOSED] = mark.end - earlier
    if opener >= max(0, mark.end - PAIR_REACH):
        add_context(&batch.contexts[<int>OPEN], i, window_before(extractor, text, opener + 1))
        amounts[<int>OPENED] = mark.end - opener
        closer = find_closer(text, layout, mark.end)
        if closer >= 0:
            add_context(&batch.contexts[<int>CLOSE], i, window_after(extractor, text, closer))
            amounts[<int>CLOSES_IN] = closer + 1 - mark.end


cdef inline void add_context(Contexts* contexts, Offset i, Stretch stretch) noexcept nogil:
    contexts.stretches[contexts.count], contexts.numbers[i] = stretch, contexts.count
    contexts.count += 1


cdef inline Stretch window_before(FeatureExtractor extractor, const Text* text, Offset end) noexcept nogil:
    return Stretch(end - 1, max(text.start, end - extractor.left) - 1)


cdef inline Stretch window_after(FeatureExtractor extractor, const Text* text, Offset start) noexcept nogil:
    return Stretch(start, min(text.end, start + extractor.right))
