# Telling languages apart. identifier.py defines the results, and profiles.py the tables.

from sbd.engine import profiles

cdef extern from "Python.h" nogil:
    bint is_space "Py_UNICODE_ISSPACE"(uint32_t)
    bint is_lower "Py_UNICODE_ISLOWER"(uint32_t)
    bint is_alphanumeric "Py_UNICODE_ISALNUM"(uint32_t)

cdef enum:  # as in profiles.py
    LETTER_POINTS = 0x40000
    IGNORED_LETTER = 1
    SCRIPT_SHIFT = 12
    PROFILE_LANES = 16
    WINDOW = 32
    MOST_WINDOWS = 24
    WORD_SLACK = 8
    EXCLUDED = 1 << 20
    WORD_BITS = 16
    SET_BITS = 12
    GLANCE_REACH = 128
    LATIN_VOTE = 3
    MAIN_TELLTALES = 2
    PARAGRAPH_TELLTALES = 1

cdef enum:
    MOST_SCRIPTS = 16
    MOST_PROFILES = 128
    LINE_BLOCK = 32
    NO_LANGUAGE = -1
    AT_SIGN = 64

cdef Offset SAMPLE_REACH = profiles.SAMPLE_REACH, PARAGRAPH_REACH = profiles.PARAGRAPH_REACH
cdef Offset SHORTEST_PARAGRAPH = profiles.SHORTEST_PARAGRAPH
cdef int SURE_LEAD = profiles.SURE_LEAD, PLAIN_LEAD = profiles.PLAIN_LEAD
cdef int PLAIN_LETTERS = profiles.PLAIN_LETTERS
cdef int[6] GLANCE_PLACES = profiles.GLANCE_PLACES

cdef struct ScriptProfiles:
    const uint8_t* costs
    int weight, bits, width
    int first, count  # its places among the profiles of all scripts
    uint64_t possible  # the languages of a text with a word in this script

cdef struct SlotGroup:  # 64 slots of the table of common words
    uint64_t used  # a bit for each
    Offset first  # the place of the first that is used

cdef struct ProfileTables:
    const uint16_t* letters
    const uint32_t* common_words  # an empty entry, then those of the used slots: packed, they stay in the cache
    SlotGroup slot_groups[(1 << WORD_BITS) >> 6]
    uint64_t word_sets[1 << SET_BITS]  # a bit for each language
    ScriptProfiles scripts[MOST_SCRIPTS]  # from 1
    int handicaps[MOST_PROFILES]
    int languages[MOST_PROFILES]  # the number of each profile's language
    uint64_t for_short_texts
    int fallback

cdef struct Evidence:  # about one stretch of text
    Offset start, end, windows, step, turn
    int script, total_letters  # the script that leads, and the weight of the letters of all
    int latin_vote
    int letters[MOST_SCRIPTS]
    uint16_t costs[MOST_PROFILES]  # cannot overflow, as the windows are few

cdef struct Glance:
    uint64_t possible  # a bit for each language
    int listed_words, language

cdef struct Ranking:  # within the script that leads
    int best, best_cost, next_cost


cdef inline uint32_t letter_of(const ProfileTables* tables, uint32_t point) noexcept nogil:
    return tables.letters[point] if point < LETTER_POINTS else 0


cdef inline bint is_single(uint64_t languages) noexcept nogil:
    return languages & languages - 1 == 0


cdef inline void begin_evidence(Evidence* evidence, Offset start, Offset end) noexcept nogil:
    cdef int a, b = 0
    memset(evidence, 0, sizeof(Evidence))
    evidence.start, evidence.end, evidence.script, evidence.latin_vote = start, end, 1, 1
    evidence.windows = (end - start + WINDOW - 1) // WINDOW
    evidence.step = evidence.windows * 3 // 8
    while b != 1 and evidence.windows:  # Euclid's algorithm, until the step visits every window
        evidence.step += 1
        a, b = evidence.step, evidence.windows
        while a:
            a, b = b % a, a


cdef inline Offset word_end(
    const ProfileTables* tables, const Unit* data, Offset i, Offset end
) noexcept nogil:
    end = min(i + WORD_SLACK, end)
    while i < end and letter_of(tables, data[i]):
        i += 1
    return i


cdef inline int word_set_number(const ProfileTables* tables, uint32_t hashed) noexcept nogil:
    """0 for a word that is not listed."""
    cdef uint32_t slot = (hashed ^ hashed >> 32 - WORD_BITS) & (1 << WORD_BITS) - 1
    cdef SlotGroup group = tables.slot_groups[slot // 64]
    cdef Offset place = group.first + count_bits(group.used & (<uint64_t>1 << slot % 64) - 1)
    cdef uint32_t entry = tables.common_words[chosen(group.used >> slot % 64 & 1, place, 0)]
    return chosen((entry ^ hashed) >> SET_BITS == 0, entry & (1 << SET_BITS) - 1, 0)


cdef Glance glance_at_words(
    const ProfileTables* tables, const Unit* data, Offset i, Offset stop, int wanted_telltales
) noexcept nogil:
    cdef uint64_t usual, possible = ~<uint64_t>0
    cdef uint32_t letter, script, hashed
    cdef int number, listed = 0, telltales = 0
    while i < stop and possible:
        script, hashed = letter_of(tables, data[i]) >> SCRIPT_SHIFT, 0
        if not script:
            i += 1
            continue
        while i < stop:
            letter = letter_of(tables, data[i])
            if letter >> SCRIPT_SHIFT == script:
                hashed = (hashed + letter) * 0x01000193U
            elif letter != IGNORED_LETTER:
                break
            i += 1
        number = word_set_number(tables, hashed * 0x9E3779B1U)
        usual = tables.word_sets[number]
        possible &= usual & tables.scripts[script].possible
        listed += number != 0
        telltales += is_single(usual)
        if (listed > 1) & (telltales >= wanted_telltales) & (possible != 0):
            return Glance(possible, listed, lowest_bit(possible))
    return Glance(possible, listed, NO_LANGUAGE)


cdef inline int glance_around(const ProfileTables* tables, const Unit* data, Offset end) noexcept nogil:
    cdef int place, language, first = NO_LANGUAGE
    cdef Offset start, stop
    cdef Glance whole
    if end <= GLANCE_REACH:
        whole = glance_at_words(tables, data, 0, end, end)
        if whole.listed_words > 1 and whole.possible & tables.for_short_texts and is_single(whole.possible):
            return lowest_bit(whole.possible)
        return NO_LANGUAGE
    for place in range(2 if end <= 8 * WINDOW else 6):
        start = end * GLANCE_PLACES[place] // 8
        stop = min(start + GLANCE_REACH, end)
        start = word_end(tables, data, start, end) if start else 0
        language = glance_at_words(tables, data, start, stop, MAIN_TELLTALES).language
        if language != NO_LANGUAGE:
            if first != NO_LANGUAGE:
                return language if language == first else NO_LANGUAGE
            first = language
    return NO_LANGUAGE


cdef inline void add_costs(
    const ScriptProfiles* script, const uint32_t* keys, Offset count, uint16_t* costs
) noexcept nogil:
    """A vector of profiles at a time, so that the sums stay in registers."""
    cdef uint16_t sums[PROFILE_LANES]
    cdef const uint8_t* row
    cdef Offset vector, i, lane
    for vector in range(script.width // PROFILE_LANES):
        memcpy(sums, costs + vector * PROFILE_LANES, sizeof(sums))
        for i in range(count):
            row = script.costs + (keys[i] * 0x9E3779B1U >> 32 - script.bits) * script.width
            for lane in range(PROFILE_LANES):
                sums[lane] += row[vector * PROFILE_LANES + lane]
        memcpy(costs + vector * PROFILE_LANES, sums, sizeof(sums))


cdef bint read_window(const ProfileTables* tables, const Unit* data, Evidence* evidence) noexcept nogil:
    """Adds the next window. False if none is left."""
    if evidence.turn >= min(evidence.windows, <Offset>MOST_WINDOWS):
        return False
    cdef Offset i = evidence.start + <int>(evidence.turn * evidence.step) % <int>evidence.windows * WINDOW
    cdef Offset end = word_end(tables, data, min(i + WINDOW, evidence.end), evidence.end)
    if evidence.turn:
        i = word_end(tables, data, i, evidence.end)
    evidence.turn += 1
    while i < end:
        i = read_script_run(tables, data, i, end, evidence)
    cdef int script
    evidence.script = 1
    for script in range(2, MOST_SCRIPTS if evidence.letters[1] != evidence.total_letters else 0):
        if evidence.letters[script] > evidence.letters[evidence.script]:
            evidence.script = script
    return True


cdef inline Offset next_space(const Unit* data, Offset i, Offset end) noexcept nogil:
    while i < end and not is_space(data[i]):
        i += 1
    return i


cdef inline Offset read_script_run(
    const ProfileTables* tables, const Unit* data, Offset i, Offset end, Evidence* evidence
) noexcept nogil:
    """Adds the words up to the first in another script or an `@`, and returns where that starts."""
    cdef uint32_t keys[3 * (WINDOW + WORD_SLACK) + 2]
    cdef uint32_t letter, script, trigram = 0, whole = 0, inside
    cdef Offset count = 0, letters = 0
    cdef bint in_word = False
    while i < end and letter_of(tables, data[i]) <= IGNORED_LETTER:
        i = next_space(data, i, end) if data[i] == AT_SIGN else i + 1
    if i == end:
        return end
    script = letter_of(tables, data[i]) >> SCRIPT_SHIFT
    while i < end:
        letter = letter_of(tables, data[i])
        if (letter != 0) & (letter >> SCRIPT_SHIFT != script) | (data[i] == AT_SIGN):
            if letter != IGNORED_LETTER:
                break
        else:
            # A branch on a word's end would often be mispredicted, so both keys are always written.
            trigram = trigram << 11 ^ letter
            keys[count], keys[count + 1] = trigram, whole
            count += (letter != 0) + 2 * (in_word & (letter == 0))
            in_word = letter != 0
            letters += in_word
            inside = -<uint32_t>in_word
            trigram, whole = trigram & inside, (whole + letter) * 0x01000193U & inside
        i += 1
    keys[count], keys[count + 1] = trigram << 11, whole
    cdef const ScriptProfiles* own = &tables.scripts[script]
    add_costs(own, keys, count + 2 * in_word, evidence.costs + own.first)
    letters *= own.weight * (evidence.latin_vote if script == 1 else 1)
    evidence.letters[script] += letters
    evidence.total_letters += letters
    return i


cdef inline Ranking rank(const ProfileTables* tables, const Evidence* evidence) noexcept nogil:
    cdef const ScriptProfiles* script = &tables.scripts[evidence.script]
    # A cost and its profile in one number, so that the two lowest are found without a branch.
    cdef int profile, entry, lowest = EXCLUDED * MOST_PROFILES, second = lowest
    cdef int caution = 1 + (evidence.end - evidence.start < SHORTEST_PARAGRAPH)
    for profile in range(script.first, script.first + script.count):
        entry = (evidence.costs[profile] + caution * tables.handicaps[profile]) * MOST_PROFILES + profile
        lowest, second = min(lowest, entry), min(second, max(lowest, entry))
    return Ranking(tables.languages[lowest % MOST_PROFILES], lowest // MOST_PROFILES, second // MOST_PROFILES)


cdef inline bint is_dominant(const Evidence* evidence) noexcept nogil:
    return 4 * evidence.letters[evidence.script] >= 3 * evidence.total_letters


cdef int main_language(const ProfileTables* tables, const Unit* data, Offset end) noexcept nogil:
    cdef Evidence evidence
    cdef Ranking ranking = Ranking(tables.fallback, 0, 0)
    end = min(end, SAMPLE_REACH)
    cdef int glanced = glance_around(tables, data, end)
    if glanced != NO_LANGUAGE:
        return glanced
    begin_evidence(&evidence, 0, end)
    if next_paragraph(data, 0, min(end, PARAGRAPH_REACH + 1)) < min(end, PARAGRAPH_REACH + 1):
        evidence.latin_vote = LATIN_VOTE
    cdef Offset fewest_windows = 1 + (end > 4 * WINDOW) + (end > 8 * WINDOW)
    while read_window(tables, data, &evidence):
        if evidence.turn >= fewest_windows and evidence.total_letters:
            ranking = rank(tables, &evidence)
            if is_dominant(&evidence) and ranking.next_cost - ranking.best_cost >= SURE_LEAD:
                break
    return ranking.best


cdef int paragraph_language(
    const ProfileTables* tables, const Unit* data, Offset start, Offset end, int main, int current
) noexcept nogil:
    cdef Evidence evidence
    cdef Ranking ranking
    cdef const ScriptProfiles* script
    cdef int profile, cost, language = current
    if end - start < SHORTEST_PARAGRAPH:
        return current
    cdef Offset stop = min(start + GLANCE_REACH, end)
    cdef Glance seen = glance_at_words(tables, data, start, stop, PARAGRAPH_TELLTALES)
    if seen.possible >> current & 1 and (seen.listed_words or end - start < 2 * WINDOW):
        return current
    cdef Offset middle = (start + end) // 2
    stop = min(middle + GLANCE_REACH, end)
    seen = glance_at_words(tables, data, word_end(tables, data, middle, end), stop, PARAGRAPH_TELLTALES)
    if seen.language == current:
        return current
    begin_evidence(&evidence, start, end)
    while read_window(tables, data, &evidence):
        if not evidence.total_letters:
            continue
        ranking = rank(tables, &evidence)
        script = &tables.scripts[evidence.script]
        if (ranking.best == main or ranking.best == current) and is_dominant(&evidence):
            return ranking.best
        cost, language = EXCLUDED, current
        for profile in range(script.first, script.first + script.count):
            if tables.languages[profile] == main or tables.languages[profile] == current:
                if evidence.costs[profile] + tables.handicaps[profile] < cost:
                    cost = evidence.costs[profile] + tables.handicaps[profile]
                    language = tables.languages[profile]
        if evidence.letters[evidence.script] >= PLAIN_LETTERS and cost - ranking.best_cost >= PLAIN_LEAD:
            language = ranking.best
    return language


cdef inline bint ends_line(Unit point) noexcept nogil:
    return (point == 10) | (point == 13) | (<uint32_t>point == 0x2029)


cdef inline Offset next_line_end(const Unit* data, Offset i, Offset end) noexcept nogil:
    """The compiler turns each loop over a block into a few vector instructions."""
    cdef Unit found
    cdef uint8_t k, first = LINE_BLOCK
    while i + LINE_BLOCK <= end:
        found = 0
        for k in range(LINE_BLOCK):
            found |= ends_line(data[i + k])
        if found:
            for k in range(LINE_BLOCK):
                first = min(first, <uint8_t>(k | ends_line(data[i + k]) - 1))
            return i + first
        i += LINE_BLOCK
    while i < end and not ends_line(data[i]):
        i += 1
    return i


cdef Offset next_paragraph(const Unit* data, Offset i, Offset end) noexcept nogil:
    """The first that starts after i, or else the end."""
    cdef Offset last, feeds, returns
    while True:
        last = i = next_line_end(data, i, end)
        feeds = returns = 0
        while i < end and is_space(data[i]):
            feeds += (data[i] == 10) + 2 * (<uint32_t>data[i] == 0x2029)
            returns += data[i] == 13
            i += 1
        if i == end:
            return end
        while last and is_space(data[last - 1]):
            last -= 1
        if last and not is_lower(data[i]):
            if max(feeds, returns) > 1 or not (is_alphanumeric(data[last - 1]) or data[last - 1] in (44, 45)):
                return i


cdef Offset next_switch(
    const ProfileTables* tables, const Unit* data, Offset after, Offset end, int main, int* current
) noexcept nogil:
    """The first paragraph after an offset (-1 at the text's start) that changes `current`, or the end."""
    cdef Offset start = 0, following = next_paragraph(data, max(after, 0), end)
    cdef int language
    if after >= 0 or following == end or following > PARAGRAPH_REACH:
        start, following = following, next_paragraph(data, following, end)
    while start < end:
        language = paragraph_language(
            tables, data, start, min(following, start + PARAGRAPH_REACH), main, current[0]
        )
        if language != current[0]:
            current[0] = language
            return start
        start, following = following, next_paragraph(data, following, end)
    return end


cdef inline Offset find_switch(
    const ProfileTables* tables, const Text* text, Offset after, int main, int* current
) noexcept nogil:
    if text.kind == 1:
        return next_switch(tables, <const uint8_t*>text.data, after, text.end, main, current)
    if text.kind == 2:
        return next_switch(tables, <const uint16_t*>text.data, after, text.end, main, current)
    return next_switch(tables, <const uint32_t*>text.data, after, text.end, main, current)


cdef inline int find_main(const ProfileTables* tables, const Text* text) noexcept nogil:
    if text.kind == 1:
        return main_language(tables, <const uint8_t*>text.data, text.end)
    if text.kind == 2:
        return main_language(tables, <const uint16_t*>text.data, text.end)
    return main_language(tables, <const uint32_t*>text.data, text.end)


cdef inline int find_sole(const ProfileTables* tables, const Text* text) noexcept nogil:
    prefetch_text(text)
    cdef int main = find_main(tables, text), current = main
    return main if find_switch(tables, text, -1, main, &current) == text.end else NO_LANGUAGE


cdef inline Text bare_view(text) except *:
    if not isinstance(text, str):
        raise TypeError(f"text must be str, not {type(text).__name__}")
    cdef Offset length = PyUnicode_GetLength(text)
    return Text(PyUnicode_KIND(text), PyUnicode_DATA(text), NULL, 0, length)


@cython.final
cdef class Identifier:
    cdef ProfileTables tables
    cdef object source  # owns the memory that the tables point into
    cdef Aligned packed_words
    cdef list names

    def __cinit__(self, source, str fallback not None):
        cdef const uint16_t[::1] letters = source.letters
        cdef const uint32_t[::1] common_words = source.common_words
        cdef int first = 0, count
        cdef bytes costs
        require(len(letters) == LETTER_POINTS and len(source.scripts) < MOST_SCRIPTS, "profiles")
        self.source, self.tables.letters = source, &letters[0]
        self.names = list({fallback: 0} | {name: 0 for script in source.scripts for name in script.languages})
        require(len(common_words) == 1 << WORD_BITS and len(source.word_sets) <= 1 << SET_BITS, "profiles")
        self.pack_common_words(common_words)
        bits = {name: 1 << number for number, name in enumerate(self.names)}
        self.tables.for_short_texts = sum(map(bits.get, source.languages_for_short_texts()))
        for number, usual in enumerate(source.word_sets):
            self.tables.word_sets[number] = sum(map(bits.get, usual))
        self.tables.word_sets[0] = ~<uint64_t>0  # an unlisted word rules no language out
        for number, script in enumerate(source.scripts, 1):
            costs, count, width = script.costs, len(script.languages), script.width
            require(first + max(count, width) <= MOST_PROFILES and 0 < script.bits < 32, "profiles")
            possible = sum(map(bits.get, set(script.languages) if number > 1 else bits))
            self.tables.scripts[number] = ScriptProfiles(
                costs, script.weight, script.bits, width, first, count, possible
            )
            for i in range(count):
                self.tables.languages[first + i] = self.names.index(script.languages[i])
                self.tables.handicaps[first + i] = script.handicaps[i]
            first += max(count, width)

    cdef void pack_common_words(self, const uint32_t[::1] slots) except *:
        self.packed_words = Aligned((1 + len(slots)) * sizeof(uint32_t))
        cdef uint32_t* packed = <uint32_t*>self.packed_words.start
        cdef Offset slot, count = 1
        for slot in range(len(slots)):
            if slot % 64 == 0:
                self.tables.slot_groups[slot // 64].first = count
            if slots[slot]:
                self.tables.slot_groups[slot // 64].used |= <uint64_t>1 << slot % 64
                packed[count] = slots[slot]
                count += 1
        self.tables.common_words = packed

    def detect(self, text):
        cdef Text view = bare_view(text)
        return self.names[find_main(&self.tables, &view)]

    def sole_language(self, text):
        cdef Text view = bare_view(text)
        return self.name(find_sole(&self.tables, &view))

    def sole_languages(self, texts):
        cdef tuple held = tuple(texts)
        cdef Offset i, count = len(held)
        cdef Text* views = <Text*>allocate(count, sizeof(Text) + sizeof(int))
        cdef int* found = <int*>(views + count)
        try:
            for i in range(count):
                views[i] = bare_view(held[i])
            with nogil:
                for i in range(count):
                    found[i] = find_sole(&self.tables, views + i)
            return [self.name(found[i]) for i in range(count)]
        finally:
            free(views)

    def switches(self, text, main, current, bint opens_text):
        cdef Text view = bare_view(text)
        cdef int first = self.names.index(main), language = self.names.index(current)
        cdef Offset offset = -opens_text
        found = []
        while (offset := find_switch(&self.tables, &view, offset, first, &language)) < view.end:
            found.append((offset, self.names[language]))
        return found

    def paragraph(self, text, main, current):
        cdef Text view = bare_view(text)
        cdef int first = self.names.index(main), language = self.names.index(current)
        cdef const ProfileTables* tables = &self.tables
        if view.kind == 1:
            language = paragraph_language(tables, <const uint8_t*>view.data, 0, view.end, first, language)
        elif view.kind == 2:
            language = paragraph_language(tables, <const uint16_t*>view.data, 0, view.end, first, language)
        else:
            language = paragraph_language(tables, <const uint32_t*>view.data, 0, view.end, first, language)
        return self.names[language]

    cdef inline object name(self, int language):
        return None if language == NO_LANGUAGE else self.names[language]
