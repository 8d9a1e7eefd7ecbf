r"""
Complex roots as balls

Approximations from NumPy or PARI are only a starting point. What is returned rests on this
fact: for any `z`, a polynomial `f` of degree `d` has a root within `d\,|f(z)/f'(z)|` of `z`.
So `d` disjoint such regions hold one root each.
"""

from __future__ import annotations

import itertools
from functools import lru_cache

import numpy
from sage.all import ComplexBallField, ComplexField, RealBallField, pari

from .polynomials import Ball, Polynomial, factorisation

#: The relative accuracy, in bits, at which every computation with roots starts.
START_BITS = 192

_GUARD_BITS = 64


def _from_numpy(f: Polynomial, precision: int) -> list[Ball]:
    """Points near the roots in the closed upper half plane, or none if floats do not reach."""
    if max(c.nbits() for c in f.list()) > 500:
        return []
    real, complex_ = RealBallField(precision), ComplexBallField(precision)
    i, derivative = complex_.gen(0), f.derivative()
    points = []
    for guess in numpy.roots([float(c) for c in reversed(f.list())]):
        if guess.imag >= 0:
            z = i * real(float(guess.imag)) + real(float(guess.real))
            for _ in range(int(precision // 24).bit_length() + 2):
                step = f(z) / derivative(z)
                z = (z - step).squash()
                if not step.accuracy() > 0 or (z + step * step).overlaps(z):
                    break
            points.append(z)
    return points


def _from_pari(f: Polynomial, precision: int) -> list[Ball]:
    field, floats = ComplexBallField(precision), ComplexField(precision)
    points = [floats(z) for z in pari(f).polroots(precision=precision)]
    return [field(z).squash() for z in points if z.imag() >= 0]


def _enclose(f: Polynomial, points: list[Ball], bits: int) -> tuple[Ball, ...] | None:
    """The roots, if ``points`` and their conjugates isolate them to ``bits`` bits."""
    d, derivative = f.degree(), f.derivative()
    boxes, roots = [], []
    for z in points:
        radius = (d * f(z) / derivative(z)).above_abs()
        box = z.add_error(radius) if radius.is_finite() else None
        if box is None or box.accuracy() < bits:
            return None
        if z.imag().is_zero():
            # A box that is its own mirror image and holds one root holds a real root.
            boxes.append(box)
            roots.append(box.parent()(box.real()))
        else:
            boxes += [box, box.conjugate()]
            roots += boxes[-2:]
    if len(boxes) != d or any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2)):
        return None
    return tuple(roots)


@lru_cache(maxsize=256)
def isolate(f: Polynomial, bits: int) -> tuple[Ball, ...]:
    r"""
    Return one ball for each root of the monic irreducible ``f``, accurate to ``bits`` bits.

    A real root has an imaginary part that is exactly 0. Any other root with a positive
    imaginary part is followed by its conjugate.

    EXAMPLES::

        sage: from sage_skolem.recurrence.polynomials import ZX
        sage: from sage_skolem.recurrence.roots import isolate
        sage: sorted(str(z.real().mid().n(20)) for z in isolate(ZX(x^3 - x - 1), 100))
        ['-0.66236', '-0.66236', '1.3247']
    """
    precision = bits + _GUARD_BITS
    field = ComplexBallField(precision)
    if f.degree() == 1:
        return (field(-f[0]),)
    roots = _enclose(f, _from_numpy(f, precision), bits)
    while roots is None:
        roots = _enclose(f, _from_pari(f, precision), bits)
        precision *= 2
    return tuple(map(field, roots))


def growth_bits(g: Polynomial) -> float:
    r"""
    Return about `\log_2` of the largest root of ``g``, to estimate the size of terms.

    EXAMPLES::

        sage: from sage_skolem.recurrence.polynomials import ZX
        sage: from sage_skolem.recurrence.roots import growth_bits
        sage: growth_bits(ZX((x - 8) * (x + 1)))
        3.0
    """
    moduli = [z.abs() for f, _ in factorisation(g) for z in isolate(f, START_BITS)]
    return max([0.0] + [float(r.mid().log2()) for r in moduli])
