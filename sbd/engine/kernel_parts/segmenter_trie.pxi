# Tries for the segmenter, and a borrowed dictionary in them. tokens/lexicon/counts.py defines the latter.

from libc.math cimport INFINITY, log

cdef enum:
    IS_LISTED = 1 << 30
    COUNT = IS_LISTED - 1  # the bits of a node's value that hold its word's count
    VERDICTS = 1021

cdef struct Node:
    uint32_t parent  # its index plus 1, or 0 in a free slot
    uint32_t key, value
    bint has_children

# A hash table with linear probing, from a parent and a key to the child. Slot 0 is the root. Each initial
# has a table of its own, which is small enough to be built within the processor's cache.
cdef struct Trie:
    Node* nodes
    uint32_t size

cdef struct DictionaryLine:
    Offset start, word_end, tag_start, end
    uint32_t count
    uint64_t kind  # the tag and the word's length


cdef Trie new_trie(Offset most_nodes) except *:
    cdef Offset size = most_nodes + most_nodes // 4 + 2
    cdef Trie trie = Trie(<Node*>allocate(size, sizeof(Node), True), size)
    trie.nodes[0].parent = size + 1  # taken, and no node's child
    return trie


cdef inline uint64_t first_probe(Trie trie, uint32_t parent, uint32_t key) noexcept:
    """Fibonacci hashing, scaled to the table's size."""
    return ((<uint64_t>parent << 32 | key) * GOLDEN >> 32) * trie.size >> 32


cdef inline Node* slot_for(Trie trie, const Node* parent, uint32_t key) noexcept:
    cdef uint32_t number = parent - trie.nodes + 1
    cdef uint64_t i = first_probe(trie, number, key)
    while trie.nodes[i].parent and (trie.nodes[i].parent != number or trie.nodes[i].key != key):
        i = i + 1 if i + 1 < trie.size else 0
    return &trie.nodes[i]


cdef inline Node* add_child(Trie trie, Node* parent, uint32_t key) noexcept:
    cdef Node* child = slot_for(trie, parent, key)
    child.parent, child.key, parent.has_children = parent - trie.nodes + 1, key, True
    return child


cdef inline Node* child_of(Trie trie, const Node* parent, uint32_t key) noexcept:
    """NULL if there is no such child, or no parent."""
    cdef Node* child = slot_for(trie, parent, key) if parent and parent.has_children else NULL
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
                word, tag = text[line.start : line.word_end], text[line.tag_start : line.end]
                doubtful.append((word, tag, line.count))
        return doubtful
