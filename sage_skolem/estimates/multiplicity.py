r"""
The proof that an integer zero is a multiple zero of the p-adic functions

Near a zero at 0, every such function is a unit times `\sum P_i(s) \exp(s \log \lambda_i)`.
Multiplicative relations among the roots confine the vector of logarithms to a rational subspace.
If the first terms of the series vanish on that whole subspace, they vanish at every prime.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Sequence
from math import comb, factorial
from typing import Any

from sage.all import GF, QQ, ZZ, Integer, matrix, pari, prod

from ..budget import Budget
from ..recurrence.coordinates import coordinates
from ..recurrence.degeneracy import degeneracy_period
from ..recurrence.polynomials import Polynomial, factorisation, radical
from ..recurrence.recurrence import Recurrence
from .cover import NotProved
from .expansion import Size
from .theorems import BALLS
from .twisted import centred, digits_for_proof

_MAX_IDENTITIES = 5000


def padic_roots(g: Polynomial, p: Integer, digits: Any) -> list[tuple[Integer, Polynomial]]:
    r"""
    Return the distinct roots of ``g`` modulo ``p^digits``, each with its minimal polynomial.

    They must all lie in `\ZZ_p` and differ modulo `p`, and are ordered by their residues.

    EXAMPLES::

        sage: from sage_skolem.estimates.multiplicity import padic_roots
        sage: from sage_skolem.recurrence.polynomials import ZX
        sage: padic_roots(ZX((x^2 + 1) * (x - 4)^2), 5, 3)
        [(57, x^2 + 1), (68, x^2 + 1), (4, x - 4)]
    """
    found = []
    for f, _ in factorisation(g):
        for residue in f.change_ring(GF(p)).roots(multiplicities=False):
            found.append((ZZ(residue), f))
    if len({residue for residue, _ in found}) != radical(g).degree():
        raise NotProved(f"the roots are not distinct elements of GF({p})")
    roots = []
    for root, f in sorted(found):
        for k in reversed(range(ZZ(digits).nbits())):
            modulus = p ** -(-digits // 2**k)
            point = pari.Mod(root, modulus)
            root = ZZ((point - pari(f)(point) / pari(f.derivative())(point)).lift())
        roots.append((root, f))
    return roots


def _rearrangements(weights: Sequence[Any], factors: list[Polynomial]) -> int:
    """The most conjugates that a sum or product over the roots, with these weights, can have."""
    total = prod(factorial(n) for n in Counter(factors).values())
    return total // prod(factorial(n) for n in Counter(zip(factors, weights, strict=True)).values())


def _coefficients(u: Recurrence, roots: list[Any], count: int, modulus: Integer) -> list[list[Any]]:
    """Entry [j][i] is the coefficient of n^j in P_i, modulo ``modulus``."""
    rows = coordinates(u)
    table: list[list[Any]] = []
    for j in range(count):
        table.append([])
        for root, f in roots:
            point = pari.Mod(root, modulus)
            numerator = sum(q[j] * (f >> (i + 1)) for i, q in enumerate(rows[f]))
            table[-1].append(pari(numerator)(point) / pari(f.derivative())(point))
    return table


def prove_multiplicity(
    u: Recurrence, zero: Integer, order: int, p: Integer, relations: list[list[Any]], budget: Budget
) -> None:
    r"""
    Prove that ``zero`` has multiplicity at least ``order``, or raise ``NotProved``.

    INPUT:

    - ``p`` -- a prime above the order of ``u``, as :func:`padic_roots` needs it
    - ``relations`` -- vectors `e` with `\prod \lambda_i^{e_i} = 1`, for the roots in that order

    EXAMPLES:

    The sequence `4^n + 9^n - 2 \cdot 6^n`, where `4 \cdot 9 = 6^2`::

        sage: from sage_skolem.budget import Budget
        sage: from sage_skolem.estimates.multiplicity import prove_multiplicity
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: u = Recurrence([19, -114, 216], [0, 1, 25])
        sage: prove_multiplicity(u, 0, 2, 11, [[1, -2, 1]], Budget())
        sage: prove_multiplicity(u, 0, 3, 11, [[1, -2, 1]], Budget())
        Traceback (most recent call last):
        ...
        NotProved: the relations do not make 0 a zero of order 3

    ALGORITHM:

    Write `\log \lambda_i = \sum_k a_{ik} \ell_k`, with `a` a basis of the solutions of the
    relations. The series is `O(s^{order})` if `\sum_i a_i^\alpha [n^j] P_i = 0` whenever
    `|\alpha| + j <` ``order``. Each relation and each such sum is an algebraic number, proved
    to be 0 by its p-adic digits. Its degree is at most the number of ways to rearrange its
    weights. It is also at most the number of images of a set of roots whose logarithms span
    the rest, because in a non-degenerate sequence those images determine a permutation.
    """
    g = u.polynomial
    if p <= u.order or p.nbits() > 62 or not p.is_prime() or g[0] % p == 0:
        raise NotProved(f"{p} is not a suitable prime")
    factors = [f for _, f in padic_roots(g, p, 1)]
    if degeneracy_period(g) != 1 or any(len(e) != len(factors) for e in relations):
        raise NotProved("the sequence is degenerate, or a relation has the wrong length")
    v = centred(u, zero)
    size = Size.of(v)
    for e in relations:
        log_house = sum(map(abs, e)) * size.house + BALLS(2).log()
        digits = digits_for_proof(_rearrangements(e, factors), log_house, p)
        budget.spend(500 + u.order**2 * digits * p.nbits() // 20)
        roots = padic_roots(g, p, digits)
        if prod(pari.Mod(z, p**digits) ** k for (z, _), k in zip(roots, e, strict=True)) != 1:
            raise NotProved(f"{e} is not a relation among the roots")

    basis = matrix(ZZ, len(relations), len(factors), relations).right_kernel_matrix().LLL()
    if not 0 < order <= 4 * u.order or comb(basis.nrows() + order, order) > _MAX_IDENTITIES:
        raise NotProved("the order is out of range")
    spanning = Counter(factors[i] for i in basis.change_ring(QQ).pivots())
    group = prod(factorial(f.degree()) // factorial(f.degree() - k) for f, k in spanning.items())
    monomials = [
        (degree, [prod((row[i] for row in rows), ZZ(1)) for i in range(len(factors))])
        for degree in range(order)
        for rows in itertools.combinations_with_replacement(basis.rows(), degree)
    ]
    digits = max(
        digits_for_proof(
            min(group, _rearrangements(weights, factors)),
            size.constant + BALLS(1 + sum(map(abs, weights))).log(),
            p,
        )
        for _, weights in monomials
    )
    budget.spend(500 + order * u.order**2 * digits * p.nbits() // 10)
    table = _coefficients(v, padic_roots(g, p, digits), order, p**digits)
    for degree, weights in monomials:
        for row in table[: order - degree]:
            if sum(w * c for w, c in zip(weights, row, strict=True)) != 0:
                raise NotProved(f"the relations do not make {zero} a zero of order {order}")
