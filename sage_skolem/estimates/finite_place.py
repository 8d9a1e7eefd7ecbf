r"""
Bounds on the zeros from the dominant roots at a prime
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.all import ZZ

from ..recurrence.coordinates import coefficient_roots
from ..recurrence.degeneracy import degeneracy_period
from ..recurrence.polynomials import Ball, radical
from ..recurrence.recurrence import Recurrence
from .cover import Cover, NotProved
from .expansion import Size
from .theorems import BALLS, least_height, outgrows, yu_constant


class FinitePlace:
    r"""
    The roots of least valuation (greatest, in direction -1) at the primes that divide ``base``.

    ``base`` need not be prime. It is enough that each coefficient of the squarefree part of `g`
    is a power of it times a number prime to it, for then all its primes share one Newton
    polygon, up to scale. There are ``count`` dominant roots, and the valuation of every other
    root is at least ``gap`` away.

    EXAMPLES:

    Four roots of modulus `\sqrt{65}`, of which two dominate at 5::

        sage: from sage_skolem.estimates.finite_place import FinitePlace
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: place = FinitePlace(Recurrence([30, -354, 1950, -4225], [0, 2, 60, 962]), 1, 5)
        sage: place.count, place.gap
        (2, 1)
        sage: place.yu(10^40).span
        Span(low=10000000000000000000000000000000000000000, high=None)
    """

    def __init__(self, u: Recurrence, direction: int, base: Any) -> None:
        self.u, self.direction, self.base = u, direction, ZZ(base)
        if self.base < 2:
            raise NotProved("the base must be at least 2")
        points = []  # (distance from the leading coefficient, valuation)
        for i, c in enumerate(radical(u.polynomial).list()[::-direction]):
            if c:
                valuation, unit = c.val_unit(self.base)
                if unit.gcd(self.base) != 1:
                    raise NotProved("the primes of the base have different Newton polygons")
                points.append((i, valuation))

        def side(corner: tuple[int, Any]) -> tuple[Any, tuple[int, Any]]:
            slopes = [
                ((v - corner[1]) / ZZ(i - corner[0]), (i, v)) for i, v in points if i > corner[0]
            ]
            if not slopes:
                raise NotProved(f"all roots have the same valuation at {base}")
            return min(reversed(slopes), key=lambda pair: pair[0])

        slope, corner = side(points[0])
        self.count: int = corner[0]
        self.gap = side(corner)[0] - slope

    @cached_property
    def _size(self) -> Size:
        return Size.of(self.u)

    @cached_property
    def _valuation(self) -> list[Ball]:
        """A bound, linear in log n, on the valuation of a non-zero Delta P(n): from its norm."""
        is_prime = self.base.nbits() <= 64 and self.base.is_prime(proof=True)
        scale = self.u.order / BALLS(self.base if is_prime else 2).log()
        return [scale * self._size.constant, scale * self._size.degree]

    @cached_property
    def _coefficient_roots(self) -> list[Any]:
        return coefficient_roots(self.u)

    def _beyond(self, n: Any, count: int, polynomial: list[Ball], reason: str) -> Cover:
        if self.count != count:
            raise NotProved(f"{self.count} roots dominate at {self.base}, not {count}")
        if not outgrows(BALLS(self.gap), polynomial, n):
            raise NotProved(f"{reason} does not exclude the indices from there on")
        return Cover(Cover.along(self.direction, n, None).span, self._coefficient_roots)

    def valuation(self, n: Any) -> Cover:
        """One dominant root: at a zero, the valuation of its Delta P(n) is at least gap*n."""
        return self._beyond(n, 1, self._valuation, "the valuation")

    @cached_property
    def _yu_polynomial(self) -> list[Ball]:
        if degeneracy_period(self.u.polynomial) != 1:
            raise NotProved("the sequence is degenerate")
        # At a zero, z^n/gamma - 1 has a valuation of at least gap*n - v(Delta P_2(n)), where
        # z = lambda_1/lambda_2 and gamma = -P_2(n)/P_1(n), of height at most H(n). The two
        # roots are those of a quadratic over Q_p, so e_P and f_P are at most 2.
        D, size = self.u.order**2, self._size
        K = yu_constant(2, D, 2, self.base**2) * (2 * size.house + 1)
        # If z^n = gamma exactly, then n h(z) = h(gamma) bounds n instead.
        exact = self.gap / least_height(D)
        return [
            self._valuation[0] + exact * size.constant,
            self._valuation[1] + exact * size.degree + K * (size.constant + 1),
            K * size.degree,
        ]

    def yu(self, n: Any) -> Cover:
        """Two dominant roots: from n on, a zero needs one of their coefficients to vanish."""
        return self._beyond(n, 2, self._yu_polynomial, "Yu's theorem")
