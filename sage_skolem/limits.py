r"""
Limits on the size of a question

Each is far above what is met in practice. Past one, the refusal is immediate.
"""

#: Number of coefficients of a recurrence.
MAX_ORDER = 1000

#: Decimal digits of one number read from text: a value, an offset or a bound.
MAX_DIGITS = 1_000_000

#: Number of non-degenerate parts into which a sequence is split.
MAX_PERIOD = 1_000_000

#: Bits of exact integers that one step may hold (250 MB).
MAX_BITS = 2_000_000_000
