r"""
The roots of largest absolute value, decided exactly
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from sage.all import QQ

from ..recurrence.polynomials import ZX, Ball, Polynomial, cyclotomic_index, factorisation, radical
from ..recurrence.roots import START_BITS, isolate


class Root(NamedTuple):
    r"""
    A characteristic root, with its minimal polynomial and its multiplicity.

    EXAMPLES::

        sage: from sage_skolem.estimates.dominance import Root
        sage: from sage_skolem.recurrence.polynomials import ZX
        sage: [(r.factor, r.multiplicity) for r in Root.all(ZX((x - 2)^3), 100)]
        [(x - 2, 3)]
    """

    value: Ball
    modulus: Ball
    factor: Polynomial
    multiplicity: int

    @classmethod
    def all(cls, g: Polynomial, bits: int) -> list[Root]:
        """The distinct roots of ``g``; a non-real one stands next to its conjugate."""
        return [cls(z, z.abs(), f, e) for f, e in factorisation(g) for z in isolate(f, bits)]


@lru_cache(maxsize=32)
def _products(f: Polynomial) -> Polynomial:
    """The polynomial whose roots are the products of two roots of f, from its power sums."""
    size = f.degree() * (f.degree() + 1) // 2
    count = 2 * size + 1
    inverse = f.reverse().inverse_series_trunc(count)
    sums = inverse.multiplication_trunc(f.derivative().reverse(f.degree() - 1), count)
    logarithm = [0] + [-(sums[k] ** 2 + sums[2 * k]) / (2 * k) for k in range(1, size + 1)]
    return ZX(QQ["x"](logarithm)._exp_series(size + 1)).reverse(size)


@lru_cache(maxsize=32)
def _separator(f: Polynomial, h: Polynomial) -> Polynomial:
    return radical(_products(f) if f == h else _products(f) * _products(h)).derivative()


def _are_tied(a: Root, b: Root) -> bool:
    """Whether the two moduli are proved equal at this precision."""
    if cyclotomic_index(a.factor) and cyclotomic_index(b.factor):
        return True
    # Both squared moduli are roots of one squarefree polynomial. By Rolle's theorem they are
    # the same root if its derivative has no zero on an interval that holds both.
    hull = (a.modulus**2).union(b.modulus**2)
    return _separator(a.factor, b.factor)(hull).is_nonzero()


def dominant_positions(roots: list[Root], direction: int) -> list[int] | None:
    r"""
    Return the positions of the dominant roots, or ``None`` if more precision is needed.

    These are the roots of largest modulus in direction 1, and of least in direction -1.

    EXAMPLES::

        sage: from sage_skolem.estimates.dominance import Root, dominant_positions
        sage: from sage_skolem.recurrence.polynomials import ZX
        sage: roots = Root.all(ZX((x - 1) * (x - 5) * (x^2 - 6*x + 25)), 100)
        sage: len(dominant_positions(roots, 1)), len(dominant_positions(roots, -1))
        (3, 1)
    """
    upper = [i for i, root in enumerate(roots) if not root.value.imag() < 0]
    top = roots[max(upper, key=lambda i: direction * roots[i].modulus.mid())]
    positions = []
    for i in upper:
        root = roots[i]
        # The midpoints only proposed the top. Any root that is not certainly behind it must tie.
        if not (root.modulus < top.modulus if direction > 0 else root.modulus > top.modulus):
            if root is not top and not _are_tied(root, top):
                return None
            if not (root.value.imag().is_zero() or root.value.imag() > 0):
                return None
            positions += [i] if root.value.imag().is_zero() else [i, i + 1]
    return positions


def dominant_roots(g: Polynomial, direction: int) -> list[Root]:
    r"""
    Return the dominant roots of ``g`` at the real place.

    EXAMPLES:

    Moduli that agree to 200 digits are told apart::

        sage: from sage_skolem.estimates.dominance import dominant_roots
        sage: from sage_skolem.recurrence.polynomials import ZX
        sage: g = ZX((x - 10^100) * ((x - 10^100)^2 + 1))
        sage: [root.factor.degree() for root in dominant_roots(g, 1)]
        [2, 2]
    """
    bits = START_BITS
    while (positions := dominant_positions(roots := Root.all(g, bits), direction)) is None:
        bits *= 2
    return [roots[i] for i in positions]
