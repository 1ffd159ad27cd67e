# Running the steps of program.py for several candidates at once.

cdef enum Operator:  # in the order of expression.py
    OR, AND, LESS, GREATER, EQUAL, PLUS, MINUS, TIMES
    CLAMPED  # added to an operator whose result may not fit a byte
    STOP = 2 * CLAMPED

cdef enum:
    LANES = 16

cdef struct Step:
    uint32_t operator, result, left, right

cdef struct Register:  # one rule's value for each of the candidates
    int8_t lanes[LANES]


cdef inline int applied(uint32_t operator, int8_t a, int8_t b) noexcept nogil:
    if operator == OR:
        return (a | b) != 0
    if operator == AND:
        return min(<uint8_t>a, <uint8_t>b) != 0
    if operator == LESS:
        return a < b
    if operator == GREATER:
        return a > b
    if operator == EQUAL:
        return a == b
    return a + b if operator == PLUS else a - b if operator == MINUS else a * b


cdef inline const Step* run_steps(Operator operator, const Step* step, Register* values) noexcept nogil:
    """Runs consecutive steps with this operator. It is a constant, so each is a few vector instructions."""
    cdef Register a, b, result
    cdef int k
    while step.operator == operator:
        a, b = values[step.left], values[step.right]
        for k in range(LANES):
            result.lanes[k] = applied(operator, a.lanes[k], b.lanes[k])
        values[step.result] = result
        step += 1
    return step


cdef const Step* run_clamped_steps(const Step* step, Register* values) noexcept nogil:
    cdef int k, wide
    while CLAMPED <= step.operator < STOP:
        for k in range(LANES):
            wide = applied(step.operator - CLAMPED, values[step.left].lanes[k], values[step.right].lanes[k])
            values[step.result].lanes[k] = max(-128, min(wide, 127))
        step += 1
    return step


cdef void run_program(const Step* step, Register* values) noexcept nogil:
    """program.py sorts the steps into this order of operators."""
    while step.operator < STOP:
        step = run_steps(EQUAL, step, values)
        step = run_steps(LESS, step, values)
        step = run_steps(GREATER, step, values)
        step = run_steps(OR, step, values)
        step = run_steps(AND, step, values)
        step = run_steps(TIMES, step, values)
        step = run_steps(PLUS, step, values)
        step = run_steps(MINUS, step, values)
        step = run_clamped_steps(step, values)
