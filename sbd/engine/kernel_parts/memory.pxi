# Memory for tables and for scratch.

cdef extern from * nogil:
    """
    #ifdef __linux__
    #include <sys/mman.h>
    #endif

    /* Large blocks come fresh from the system. In small pages, their faults would slow a long text down. */
    static void *scratch(size_t size) {
        char *memory = malloc(size);
        #ifdef MADV_HUGEPAGE
        size_t page = 1 << 21, skipped = -(size_t)memory % page;
        if (memory && size >= 2 * page) madvise(memory + skipped, size - skipped, MADV_HUGEPAGE);
        #endif
        return memory;
    }
    """
    void* scratch(size_t size)

cdef enum:
    KEPT_BYTES = 1 << 16

cdef struct Buffer:
    void* memory
    size_t size


cdef void* allocate(Offset count, size_t size, bint zeroed=False) except NULL:
    cdef void* memory = calloc(count + 1, size) if zeroed else scratch((count + 1) * size)
    if not memory:
        raise MemoryError
    return memory


cdef inline void* reserve(Buffer* buffer, size_t size) noexcept nogil:
    """NULL if memory ran out. What the buffer held is lost."""
    if size > buffer.size:
        free(buffer.memory)
        size = max(size, <size_t>KEPT_BYTES)
        buffer.memory = scratch(size)
        buffer.size = size if buffer.memory else 0
    return buffer.memory


cdef inline void* extend(Buffer* buffer, size_t size) noexcept nogil:
    """As `reserve`, but what the buffer held is kept."""
    cdef void* memory
    if size > buffer.size:
        memory = realloc(buffer.memory, 2 * size)
        if not memory:
            return NULL
        buffer[0] = Buffer(memory, 2 * size)
    return buffer.memory


cdef inline void release(Buffer* buffer, size_t kept) noexcept nogil:
    """Frees it if it is larger than what may be kept."""
    if buffer.size > kept:
        free(buffer.memory)
        buffer[0] = Buffer(NULL, 0)


@cython.final
cdef class Aligned:
    """Zeroed memory that starts a cache line."""

    cdef void* memory
    cdef void* start
    cdef Offset size
    cdef object __weakref__

    def __cinit__(self, Offset size):
        self.memory, self.size = allocate(size + CACHE_LINE, 1, True), size
        self.start = <void*>((<size_t>self.memory | CACHE_LINE - 1) + 1)

    def __dealloc__(self):
        free(self.memory)


cdef Aligned aligned_copy(numbers):
    cdef bytes data = numbers.tobytes()
    cdef Aligned copy = Aligned(len(data))
    memcpy(copy.start, <const char*>data, copy.size)
    return copy
