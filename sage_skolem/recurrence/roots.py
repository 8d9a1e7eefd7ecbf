r"""
Complex roots as balls

Approximations, from NumPy or by Aberth's iteration, are only a starting point. What is
returned rests on this fact: for any `z`, a polynomial `f` of degree `d` has a root within
`d\,|f(z)/f'(z)|` of `z`. So `d` disjoint such regions hold one root each.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import lru_cache

import numpy
from sage.all import ComplexBallField, RealBallField

from ..budget import poll
from .polynomials import Ball, Polynomial, factorisation

#: The relative accuracy, in bits, at which every computation with roots starts.
START_BITS = 192

_GUARD_BITS = 64


def _from_numpy(f: Polynomial, precision: int) -> list[Ball]:
    """Points near the roots in the closed upper half plane, or none if floats do not reach."""
    if max(c.nbits() for c in f.list()) > 500:
        return []
    real, i = RealBallField(precision), ComplexBallField(precision).gen(0)
    guesses = numpy.roots([float(c) for c in reversed(f.list())])
    return [i * real(float(z.imag)) + real(float(z.real)) for z in guesses if z.imag >= 0]


def _polished(f: Polynomial, points: list[Ball], precision: int) -> list[Ball]:
    """The points after Newton's iteration."""
    field, derivative, polished = ComplexBallField(precision), f.derivative(), []
    for z in points:
        z = field(z).squash()
        for _ in range(int(precision // 24).bit_length() + 2):
            step = f(z) / derivative(z)
            if not step.accuracy() > 0 or step.is_zero():
                break
            z = (z - step).squash()
            if (z + step * step / z).overlaps(z):
                break
        polished.append(z)
    return polished


def _circles(f: Polynomial, precision: int) -> list[Ball]:
    """As many points on each circle as the Newton polygon at the real place has roots there."""
    field = ComplexBallField(precision)
    points: list[Ball] = []
    sizes = {i: int(c.nbits()) for i, c in enumerate(f.list()) if c}
    while (i := len(points)) < f.degree():
        slope, j = max(((size - sizes[i]) / (j - i), j) for j, size in sizes.items() if j > i)
        for k in range(j - i):
            angle = 2 * numpy.pi * k / (j - i) + 0.7 + i  # off every axis of symmetry
            points.append(field(-slope * float(numpy.log(2)), angle).exp().squash())
    return points


def _aberth(f: Polynomial, precision: int) -> Iterator[list[Ball]]:
    """Ever better points in the closed upper half plane, at twice the precision each time."""
    derivative, points = f.derivative(), _circles(f, precision)
    while True:
        field = ComplexBallField(precision)
        points, moving = [field(z) for z in points], set(range(len(points)))
        for _ in range(precision):  # a cluster is approached by about a bit at each sweep
            for i in sorted(moving):
                poll()
                z, value = points[i], f(points[i])
                repulsion = sum(1 / (z - w) for k, w in enumerate(points) if k != i)
                step = value / (derivative(z) - value * repulsion).squash()
                if step.is_nonzero() and step.accuracy() > 1 and not (z - step).overlaps(z):
                    points[i] = (z - step).squash()
                else:
                    moving.remove(i)
        upper = []
        for z in points:
            radius = (f.degree() * f(z) / derivative(z)).above_abs()
            if not z.imag().abs() > radius:
                upper.append(field(z.real()))
            elif z.imag() > 0:
                upper.append(z)
        yield upper
        precision *= 2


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
        elif not box.imag() > 0:
            return None
        else:
            boxes += [box, box.conjugate()]
            roots += boxes[-2:]
    if len(boxes) != d or any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2)):
        return None
    return tuple(roots)


@lru_cache(maxsize=256)
def _isolate(f: Polynomial, bits: int) -> tuple[Ball, ...]:
    """The roots, at whatever precision it took to isolate them."""
    precision = bits + _GUARD_BITS
    if f.degree() == 1:
        return (ComplexBallField(precision)(-f[0]),)
    poll()
    if bits > START_BITS:
        points = [z for z in _isolate(f, max(bits // 2, START_BITS)) if not z.imag() < 0]
        # Clustered roots come with more bits than were asked for, and keep needing them.
        precision = max(precision, points[0].parent().precision() + bits // 2)
    else:
        points = _from_numpy(f, precision)
    roots, fallback = _enclose(f, _polished(f, points, precision), bits), _aberth(f, precision)
    while roots is None:
        roots = _enclose(f, next(fallback), bits)
    return roots


def isolate(f: Polynomial, bits: int) -> tuple[Ball, ...]:
    r"""
    Return one ball for each root of the monic irreducible ``f``, accurate to ``bits`` bits.

    All lie in one field, which depends on ``bits`` alone.
    A real root has an imaginary part that is exactly 0. Any other root with a positive
    imaginary part is followed by its conjugate.

    EXAMPLES::

        sage: from sage_skolem.recurrence.polynomials import ZX
        sage: from sage_skolem.recurrence.roots import isolate
        sage: sorted(str(z.real().mid().n(20)) for z in isolate(ZX(x^3 - x - 1), 100))
        ['-0.66236', '-0.66236', '1.3247']
    """
    return tuple(map(ComplexBallField(bits + _GUARD_BITS), _isolate(f, bits)))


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
