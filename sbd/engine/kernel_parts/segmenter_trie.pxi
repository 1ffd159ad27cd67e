# Tries for the segmenter, and a borrowed dictionary in them. tokens/lexicon/counts.py defines the latter.

from libc.math cimport INFINITY, log

cdef enum:
    IS_LISTED = 1 << 30  # a flag above a word's count
    COUNT = IS_LISTED - 1
    VERDICTS = 1021

cdef struct Node:
    uint32_t parent, key, value  # the parent's index plus 1, which is 0 in a free slot

# A hash table with linear probing, from a parent and a key to the child. Slot 0 is the root. The words of each
# initial have a table of their own, so that building and walking it stays within a little memory.
cdef struct Trie:
    Node* nodes
    uint32_t size

cdef struct DictionaryLine:
    Offset start, word_end, tag_start, end
    uint32_t count
    uint64_t kind  # the tag and the word's length


cdef Trie new_trie(Offset most_nodes) except *:
    cdef Offset size = most_nodes + most_nodes // 3 + 2
    cdef Trie trie = Trie(<Node*>allocate(size, sizeof(Node), True), size)
    trie.nodes[0].parent = size + 1  # taken, and no node's child
    return trie


cdef inline Node* slot_for(Trie trie, const Node* parent, uint32_t key) noexcept:
    cdef uint32_t number = parent - trie.nodes + 1
    cdef uint64_t i = ((<uint64_t>number << 32 | key) * GOLDEN >> 32) * trie.size >> 32
    while trie.nodes[i].parent and (trie.nodes[i].parent != number or trie.nodes[i].key != key):
        i = i + 1 if i + 1 < trie.size else 0
    return &trie.nodes[i]


cdef inline Node* add_child(Trie trie, const Node* parent, uint32_t key) noexcept:
    cdef Node* child = slot_for(trie, parent, key)
    child.parent, child.key = parent - trie.nodes + 1, key
    return child


cdef inline Node* child_of(Trie trie, const Node* parent, uint32_t key) noexcept:
    """NULL if there is no such child, or no parent."""
    cdef Node* child = slot_for(trie, parent, key) if parent else NULL
    return child if child and child.parent else NULL


cdef inline bint read_line(str text, DictionaryLine* line) noexcept:
    """Move on to the next `word count tag`, if there is one."""
    cdef Offset i = line.end + 1, size = len(text)
    line.start, line.count = i, 0
    while i < size and text[i] != " ":
        i += 1
    line.word_end, line.kind = i, i - line.start
    i += 1
    while i < size and text[i] != " ":
        line.count = 10 * line.count + <uint32_t>text[i] - c"0" & COUNT
        i += 1
    i = line.tag_start = i + 1
    while i < size and text[i] != "\n":
        line.kind = line.kind << 8 | <uint8_t>text[i]
        i += 1
    line.end = i
    return i <= size


@cython.final
cdef class WordCounts:
    cdef Trie* tries  # by initial
    cdef list initials
    cdef double total

    def __cinit__(self, str text not None, double total, keeps_kind, keeps_word):
        cdef DictionaryLine line
        self.total, self.initials = total, []
        self.tries = <Trie*>allocate(sys.maxunicode + 1, sizeof(Trie), True)
        line.end = -1
        while read_line(text, &line):
            if not self.tries[<uint32_t>text[line.start]].size:
                self.initials.append(<uint32_t>text[line.start])
            self.tries[<uint32_t>text[line.start]].size += max(1, line.word_end - line.start - 1)
        for initial in self.initials:
            self.tries[<uint32_t>initial] = new_trie(self.tries[<uint32_t>initial].size)
        for word, tag, count in self.fill(text, keeps_kind):
            if keeps_word(word, tag, self):
                self.find(word).value = IS_LISTED | <uint32_t>count

    def __dealloc__(self):
        for initial in self.initials or ():
            free(self.tries[<uint32_t>initial].nodes)
        free(self.tries)

    def __contains__(self, str word not None):
        cdef const Node* node = self.find(word)
        return node != NULL and node.value != 0

    def share(self, str word not None):
        cdef const Node* node = self.find(word)
        return self.share_at(node) if node else 0.0

    cdef inline double share_at(self, const Node* node) noexcept:
        return (node.value & COUNT) / self.total

    cdef inline Trie trie_of(self, uint32_t initial) noexcept:
        return self.tries[initial] if initial <= 0x10FFFF else Trie(NULL, 0)

    cdef Node* find(self, str word) noexcept:
        cdef Trie trie = self.trie_of(word[0]) if word else Trie(NULL, 0)
        cdef Node* node = trie.nodes
        cdef Offset i
        for i in range(1, len(word)):
            node = child_of(trie, node, word[i])
        return node

    cdef list fill(self, str text, keeps_kind):
        """Add every word, and return those that `keeps_kind` leaves open. Its answers are cached."""
        cdef uint64_t kinds[VERDICTS]
        cdef list verdicts = [None] * VERDICTS, doubtful = []
        cdef DictionaryLine line
        cdef Trie trie
        cdef Node* node
        cdef Offset i
        memset(kinds, 0, sizeof(kinds))
        line.end = -1
        while read_line(text, &line):
            trie = self.tries[<uint32_t>text[line.start]]
            node = trie.nodes
            for i in range(line.start + 1, line.word_end):
                node = add_child(trie, node, text[i])
            i = line.kind % VERDICTS
            if kinds[i] != line.kind:
                kinds[i] = line.kind
                verdicts[i] = keeps_kind(text[line.tag_start : line.end], line.word_end - line.start)
            node.value = IS_LISTED | (line.count if verdicts[i] is True else node.value)
            if verdicts[i] is None:
                doubtful.append((text[line.start : line.word_end], text[line.tag_start : line.end], line.count))
        return doubtful
