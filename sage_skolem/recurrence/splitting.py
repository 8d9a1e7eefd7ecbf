r"""
The splitting of a sequence into non-degenerate parts
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage.all import ZZ, Integer

from ..budget import Budget
from ..errors import UndecidedError
from ..limits import MAX_BITS, MAX_PERIOD
from ..numerals import magnitude
from .coordinates import split_content
from .degeneracy import degeneracy_period, power_polynomial
from .polynomials import Polynomial, integer_roots
from .recurrence import Recurrence
from .roots import growth_bits


class Part(NamedTuple):
    r"""
    The subsequence `u(Lk + r)`, which is `c(k)` times ``core`` up to non-zero factors.

    Its zeros are ``roots``, the integer roots of the polynomial `c`, and those of ``core``.
    The core has order 0 if the subsequence vanishes identically; one of order 1 has no zero.

    EXAMPLES::

        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: from sage_skolem.recurrence.splitting import Part
        sage: Part.of(0, Recurrence([4, -4], [-7, -12]))
        Part(residue=0, content=x - 7, roots=(7,), core=Recurrence([1], [1]))
    """

    residue: int
    content: Polynomial
    roots: tuple[Integer, ...]
    core: Recurrence

    @classmethod
    def of(cls, residue: int, subsequence: Recurrence) -> Part:
        """The part whose terms are those of ``subsequence``."""
        if not any(subsequence.initial):
            return cls(residue, ZZ["x"].one(), (), Recurrence([], []))
        content, core = split_content(subsequence)
        return cls(residue, content, integer_roots(content), core)


def subsequences(u: Recurrence, modulus: Integer) -> Iterator[Recurrence]:
    r"""
    Yield `k \mapsto u(Lk + r)` for `r = 0, \dots, L - 1`, where `L` is ``modulus``.

    EXAMPLES::

        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: from sage_skolem.recurrence.splitting import subsequences
        sage: list(subsequences(Recurrence([1, 1], [0, 1]), 2))
        [Recurrence([3, -1], [0, 1]), Recurrence([3, -1], [1, 2])]
    """
    if modulus == 1:
        yield u
        return
    if modulus > MAX_PERIOD:
        raise UndecidedError(
            f"the sequence splits into {magnitude(modulus)} parts; the limit is {MAX_PERIOD}"
        )
    g = power_polynomial(u.polynomial, modulus)
    count = modulus * g.degree()
    if count**2 * growth_bits(u.polynomial) > MAX_BITS:
        raise UndecidedError(f"the terms of the {modulus} parts are too large to hold")
    terms = u.terms(count)
    for r in range(modulus):
        yield Recurrence.of(g, terms[r::modulus])


def parts(u: Recurrence, modulus: Integer, budget: Budget) -> Iterator[Part]:
    r"""
    Yield the parts of ``u`` modulo ``modulus``, in the order of their residues.

    They are non-degenerate if ``modulus`` is the degeneracy period.

    EXAMPLES::

        sage: from sage_skolem.budget import Budget
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: from sage_skolem.recurrence.splitting import parts
        sage: [part.core for part in parts(Recurrence([0, 1, 0, 1], [0, 0, 1, 0]), 2, Budget())]
        [Recurrence([1, 1], [0, 1]), Recurrence([], [])]
    """
    for r, subsequence in enumerate(subsequences(u, modulus)):
        budget.spend(20 + 5 * subsequence.order)
        yield Part.of(r, subsequence)


def zero_classes(u: Recurrence) -> tuple[Integer, list[int]]:
    r"""
    Return the degeneracy period, and the classes modulo it on which ``u`` vanishes identically.

    By the Skolem-Mahler-Lech theorem, all other classes hold finitely many zeros.

    EXAMPLES::

        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: from sage_skolem.recurrence.splitting import zero_classes
        sage: zero_classes(Recurrence([2, -2], [0, 1]))
        (4, [0])
    """
    period = degeneracy_period(u.polynomial)
    return period, [r for r, part in enumerate(subsequences(u, period)) if not any(part.initial)]
