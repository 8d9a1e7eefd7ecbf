r"""
Numbers of p-adic digits: checked, raised and reported
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.all import Integer, PowerSeriesRing
from sage.rings.power_series_poly import PowerSeries_poly

from ...errors import UndecidedError
from ...numerals import as_integer, magnitude

#: Bits of one p-adic number. Past it, work is refused.
MAX_PRECISION_BITS = 2**22

_FIRST_DIGITS = 20


def at_least(value: Any, least: int, name: str) -> Integer:
    r"""
    Return ``value`` as an integer, which must not be below ``least``.

    EXAMPLES::

        sage: from sage_skolem.padic.interpolation.precision import at_least
        sage: at_least(0, 1, "the precision")
        Traceback (most recent call last):
        ...
        ValueError: the precision must be at least 1, not 0
    """
    value = as_integer(value, name)
    if value < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return value


def checked_digits(value: Any, least: int, name: str, p: Integer) -> Integer:
    r"""
    Return ``value`` as a number of digits in base `p` that can be held.

    EXAMPLES::

        sage: from sage_skolem.padic.interpolation.precision import checked_digits
        sage: checked_digits(10^9, 1, "the precision", 5)
        Traceback (most recent call last):
        ...
        ValueError: the precision is too large: 1000000000 is above the limit of 1398101 at p = 5
    """
    value, limit = at_least(value, least, name), MAX_PRECISION_BITS // p.nbits()
    if value > limit:
        raise ValueError(
            f"{name} is too large: {magnitude(value)} is above the limit of {limit} at p = {p}"
        )
    return value


def rising_digits(p: Integer, goal: str, limit: Any = None) -> Iterator[int]:
    r"""
    Yield precisions that double, and past ``limit`` raise :class:`~sage_skolem.UndecidedError`.

    EXAMPLES::

        sage: from sage_skolem.padic.interpolation.precision import rising_digits
        sage: next(n for n in rising_digits(5, "a digit") if Zp(5)(5^50, n) != 0)
        80
    """
    limit = MAX_PRECISION_BITS // p.nbits() if limit is None else limit
    digits = _FIRST_DIGITS
    while True:
        yield digits
        if digits >= limit:
            raise UndecidedError(f"{digits} digits at p = {p} do not determine {goal}")
        digits *= 2


class _Series(PowerSeries_poly):
    """
    A power series whose last coefficients keep their precision when they are inexact zeros.

    Sage's own returns an exact 0 for them. Stored pickles name this class.
    """

    def __getitem__(self, n: Any) -> Any:
        known = self.list()
        if not isinstance(n, slice) and 0 <= n < len(known):
            return known[n]
        return super().__getitem__(n)


def series(ring: Any, coefficients: list[Any]) -> Any:
    r"""
    Return the power series in `x` over ``ring`` of which only ``coefficients`` are known.

    EXAMPLES::

        sage: from sage_skolem.padic.interpolation.precision import series
        sage: f = series(Zp(5), [1 + O(5^3), O(5^3)]); f, f[1]
        (1 + O(5^3) + O(5^3)*x + O(x^2), O(5^3))
    """
    return _Series(PowerSeriesRing(ring, "x"), list(map(ring, coefficients)), len(coefficients))
