r"""
Sums, products and subsequences of rational sequences

Each finds a polynomial that the result obeys, and takes that many terms. The normal form then
reduces it to the least order.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sage.all import QQ, Integer, Rational

from ..errors import UndecidedError
from ..limits import MAX_BITS, MAX_ORDER
from .degeneracy import power_polynomial
from .normal_form import NormalForm
from .polynomials import Polynomial
from .zero_test import exact_bits


def _polynomial(form: NormalForm) -> Polynomial:
    return QQ["x"]([-c for c in reversed(form.coefficients)] + [1])


def _rule(g: Polynomial) -> list[Rational]:
    return [-c for c in g.monic().list()[-2::-1]]


def _window(form: NormalForm, first: Integer, count: int) -> list[Rational]:
    if first - form.offset <= 1000:
        return form.terms(first - form.offset + count)[first - form.offset :]
    if exact_bits(form.recurrence, first - form.offset) > MAX_BITS:
        raise ValueError("the offsets are too far apart: the terms there are too large to hold")
    return [form.term(first + i) for i in range(count)]


def _termwise(
    a: NormalForm, b: NormalForm, g: Polynomial, operation: Callable[[Any, Any], Any]
) -> NormalForm:
    offset = max(a.offset, b.offset)
    count = max(a.start, b.start) - offset + g.degree()
    values = list(map(operation, _window(a, offset, count), _window(b, offset, count)))
    return NormalForm(_rule(g), values, offset)


def add(a: NormalForm, b: NormalForm) -> NormalForm:
    r"""
    Return the termwise sum, from the later offset on.

    EXAMPLES::

        sage: from sage_skolem.recurrence.arithmetic import add
        sage: from sage_skolem.recurrence.normal_form import NormalForm
        sage: add(NormalForm([2], [1], 0), NormalForm([3], [1], 0)).key()
        ((5, -6), (2, 5), 0)
    """
    return _termwise(a, b, _polynomial(a).lcm(_polynomial(b)), operator.add)


def multiply(a: NormalForm, b: NormalForm) -> NormalForm:
    r"""
    Return the termwise product, from the later offset on.

    EXAMPLES::

        sage: from sage_skolem.recurrence.arithmetic import multiply
        sage: from sage_skolem.recurrence.normal_form import NormalForm
        sage: F = NormalForm([1, 1], [0, 1], 0)
        sage: multiply(F, F).key()
        ((2, 2, -1), (0, 1, 1), 0)

    ALGORITHM:

    Roots of multiplicities `i` and `j` give a product of multiplicity at most `i + j - 1`.
    """
    g = QQ["x"].one()
    for f, i in _polynomial(a).squarefree_decomposition():
        for h, j in _polynomial(b).squarefree_decomposition():
            if f.degree() * h.degree() > 4 * MAX_ORDER:
                raise ValueError(f"the order of the product is above the limit of {MAX_ORDER}")
            products = f.composed_op(h, operator.mul, monic=True)
            g = g.lcm((products // products.gcd(products.derivative())) ** (i + j - 1))
    return _termwise(a, b, g, operator.mul)


def subsequence_rule(form: NormalForm, m: Integer) -> list[Rational]:
    r"""
    Return coefficients that every subsequence `u(mn + r)` obeys after its prefix.

    EXAMPLES::

        sage: from sage_skolem.recurrence.arithmetic import subsequence_rule
        sage: from sage_skolem.recurrence.normal_form import NormalForm
        sage: subsequence_rule(NormalForm([1, 1], [0, 1], 0), 3)
        [4, 1]
    """
    try:
        g = power_polynomial(form.recurrence.polynomial, m)
    except UndecidedError as error:
        raise ValueError(str(error)) from None
    if m * (form.scale - 1).nbits() * g.degree() > MAX_BITS:
        raise ValueError("the denominators of this subsequence are too large to hold")
    return [c / form.scale ** (m * i) for i, c in enumerate(_rule(g.change_ring(QQ)), 1)]
