r"""
The polynomial coefficients of a sequence, in rational coordinates

For an irreducible factor `f` of `g`, let `e_{f,i}(n)` be the coefficient of `x^i` in
`x^n \bmod f`. Every sequence that obeys `g` is uniquely `\sum Q_{f,i}(n)\, e_{f,i}(n)` with
rational polynomials `Q_{f,i}` of degree below the multiplicity of `f`. The coefficient of
`\lambda^n`, for a root `\lambda` of `f`, is `\sum_i Q_{f,i}(n) \beta_i`, where `\beta` is the basis
of `\QQ(\lambda)` dual to the powers of `\lambda`. So it vanishes at a rational `n` exactly when
all the `Q_{f,i}` do.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from sage.all import QQ, ZZ, Integer, gcd, lcm, matrix, prod, vector

from .polynomials import ZX, Polynomial, factorisation, integer_roots
from .recurrence import Recurrence

_QX = QQ["x"]


def _basis_terms(f: Polynomial, count: int) -> list[list[Integer]]:
    units = matrix.identity(f.degree())
    return [Recurrence.of(f, unit).terms(count) for unit in units]


@lru_cache(maxsize=32)
def _solver(g: Polynomial) -> Any:
    """The matrix that takes initial values to the coefficients of the Q."""
    rows = [
        [n**j * term for n, term in enumerate(terms)]
        for f, multiplicity in factorisation(g)
        for terms in _basis_terms(f, g.degree())
        for j in range(multiplicity)
    ]
    return ~matrix(QQ, rows).transpose()


def coordinates(u: Recurrence) -> dict[Polynomial, list[Polynomial]]:
    r"""
    Return the polynomials `Q_{f,i}` for each factor `f`.

    EXAMPLES:

    The sequence `(n - 5) 2^n + 1`::

        sage: from sage_skolem.recurrence.coordinates import coordinates
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: coordinates(Recurrence([5, -8, 4], [-4, -7, -11]))
        {x - 2: [x - 5], x - 1: [1]}
    """
    flat = iter(_solver(u.polynomial) * vector(QQ, u.initial))
    return {
        f: [_QX([next(flat) for _ in range(multiplicity)]) for _ in range(f.degree())]
        for f, multiplicity in factorisation(u.polynomial)
    }


def _is_simple(u: Recurrence) -> bool:
    return all(e == 1 for _, e in factorisation(u.polynomial))


def coefficient_roots(u: Recurrence) -> list[Integer]:
    r"""
    Return the integers at which the coefficient of some root of the minimal ``u`` vanishes.

    EXAMPLES::

        sage: from sage_skolem.recurrence.coordinates import coefficient_roots
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: coefficient_roots(Recurrence([5, -8, 4], [-4, -7, -11]))
        [5]
    """
    if _is_simple(u):
        return []
    return sorted({n for row in coordinates(u).values() for n in integer_roots(gcd(row))})


def denominator(u: Recurrence) -> Integer:
    r"""
    Return an integer `\Delta > 0` that makes all coefficients of all `\Delta P_i` integral.

    EXAMPLES::

        sage: from sage_skolem.recurrence.coordinates import denominator
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: denominator(Recurrence([1, 1], [0, 1]))
        5

    ALGORITHM:

    For simple roots `P_i = N(\lambda_i)/g'(\lambda_i)`, and `g'(\lambda_i)` divides the
    discriminant. In general `f'(\lambda) \beta_i` is integral.
    """
    if _is_simple(u):
        return abs(u.polynomial.discriminant())
    rows = coordinates(u).items()
    return abs(lcm([f.discriminant() * q.denominator() for f, row in rows for q in row]))


def split_content(u: Recurrence) -> tuple[Polynomial, Recurrence]:
    r"""
    Return the monic `c` of largest degree and the `v` with `u(n)` a multiple of `c(n) v(n)`.

    The sequence ``u`` must not be zero. The result `v` is minimal and primitive, so its terms
    differ from `u(n)/c(n)` by a constant factor and a geometric one.

    EXAMPLES:

    The sequence `(n - 5) F_n`::

        sage: from sage_skolem.recurrence.coordinates import split_content
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: split_content(Recurrence([2, 1, -2, -1], [0, -4, -3, -4]))
        (x - 5, Recurrence([1, 1], [0, 1]))
    """
    if len(factorisation(u.polynomial)) > 1 or _is_simple(u):
        u = u.minimal()
        if any(e == 1 for _, e in factorisation(u.polynomial)):
            return _QX.one(), u.primitive()
    rows = coordinates(u)
    content = gcd([q for row in rows.values() for q in row]).monic()
    rows = {f: [q // content for q in row] for f, row in rows.items()}
    g = prod((f ** (1 + max(q.degree() for q in row)) for f, row in rows.items()), ZX.one())
    if g.degree() == 1:
        return content, Recurrence.of(g, [1]).primitive()
    initial = vector(QQ, g.degree())
    for f, row in rows.items():
        for q, terms in zip(row, _basis_terms(f, g.degree()), strict=True):
            initial += vector(QQ, [q(n) * term for n, term in enumerate(terms)])
    return content, Recurrence.of(g, map(ZZ, initial * initial.denominator())).primitive()
