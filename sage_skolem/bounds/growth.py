r"""
The search for a small bound on the zeros in one direction
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from sage.all import ZZ

from ..budget import Budget
from ..estimates.cover import Cover, NotProved, Step
from ..estimates.finite_place import FinitePlace
from ..estimates.intervals import intervals, nearest_modulus
from ..estimates.real_place import RealPlace
from ..estimates.unit_classes import is_within_reach, normalised, unit_classes
from ..estimates.windows import accurate_place, window
from ..padic.primes import order_of_x
from ..recurrence.polynomials import unit_factor
from ..recurrence.recurrence import Recurrence
from .places import finite_places

#: Steps that together cover the indices from some n on, the nearest last.
Chain = list[tuple[Step, Cover]]

#: A bound that is cheaper to scan than to reduce, and one that is cheap enough to keep.
_SHORT = 2**13
_GOOD = 2**20

_SUSPECTS = 40
_WINDOWS = 1500
_INTERVALS = 5000


def _first_index(chain: Chain) -> Any:
    span = chain[-1][1].span
    return span.low if chain[-1][0]["direction"] > 0 else -span.high


def _threshold(method: str, direction: int, estimate: Callable[[Any], Cover], **rest: Any) -> Chain:
    """The least power of two, from 64 on, at which an estimate that holds in the end does."""

    def attempt(exponent: int) -> Cover | None:
        with suppress(NotProved):
            return estimate(ZZ(2) ** exponent)
        return None

    low, high = 5, 128 if method in ("matveev", "yu") else 6
    while (cover := attempt(high)) is None:
        low, high = high, 2 * high
    while high - low > max(1, high // 16):
        middle = (low + high) // 2
        if (better := attempt(middle)) is None:
            low = middle
        else:
            high, cover = middle, better
    return [({"method": method, "direction": direction, "from": ZZ(2) ** high, **rest}, cover)]


def _cuts_below(place: RealPlace, b: Any, thorough: bool, narrowness: int) -> list[tuple[Any, int]]:
    """Lower ends worth trying for a window up to b, the boldest first."""
    _, P, R = place.oscillation()
    cuts = []
    if len(P) == 1 or len(R) > len(P):
        # Floats steer: where has the tail fallen to about 1/b of the dominant terms?
        excess = place.tail(1, 0) / P[-1].abs() * b * 64
        a = ZZ(((excess + 1).log() / place.rate).mid().ceil()) + 64
        cuts = [(k * a, 0) for k in (1, 2, 4, 16) if 2 * k * a < b]
    if thorough and max(len(P), len(R)) > 1:
        # The arcs move with n, so the windows must be narrow.
        cuts += [(b - (b >> k) if k else b >> 2, k) for k in range(max(narrowness - 1, 0), 7)]
    return cuts


def _windows(place: RealPlace, thorough: bool, budget: Budget, ceiling: Any) -> Chain:
    place = accurate_place(place, ceiling)
    cuts, narrowness = [ceiling], 0
    suspects: list[Any] = []
    while cuts[-1] > _SHORT and len(cuts) < _WINDOWS:
        for a, level in _cuts_below(place, cuts[-1], thorough, narrowness):
            with suppress(NotProved):
                suspects += window(place, a, cuts[-1], _SUSPECTS, budget).suspects
                cuts.append(a)
                narrowness = level
                break
        else:
            break
    if len(cuts) == 1:
        return []
    span = Cover.along(place.direction, cuts[-1], ceiling).span
    step = {"method": "windows", "direction": place.direction, "cuts": cuts[::-1]}
    return [(step, Cover(span, suspects))]


def _unit_classes(place: FinitePlace, budget: Budget, ceiling: Any) -> Chain:
    u, direction, p = place.u, place.direction, place.base
    if not is_within_reach(p, ZZ(1)):
        return []
    h = unit_factor(normalised(u, direction, p)[0].polynomial, p, 1)
    period = order_of_x(h, p, projective=True)
    digits = 2 * ceiling.ndigits(p) + 10
    for _ in range(4):
        with suppress(NotProved):
            cover = unit_classes(u, direction, p, digits, period, ceiling, budget)
            step = {"prime": p, "digits": digits, "period": period, "to": ceiling}
            return [({"method": "unit-classes", "direction": direction, **step}, cover)]
        digits *= 4
    return []


def _intervals(u: Recurrence, direction: int, budget: Budget, ceiling: Any) -> Chain:
    modulus = nearest_modulus(u, direction)
    with suppress(NotProved):
        cover = intervals(u, direction, modulus, _SHORT, ceiling, _INTERVALS, budget)
        step = {"modulus": modulus, "from": _SHORT, "to": ceiling}
        return [({"method": "intervals", "direction": direction, **step}, cover)]
    return []


def _reduced(chain: Chain, reach: Any, reduce: Callable[[Any], Chain]) -> Chain:
    """The chain with a reduction added, which starts from the user's bound if that is lower."""
    if reach is not None and reach < _first_index(chain):
        return reduce(reach)
    return chain + reduce(_first_index(chain))


def dominant_term(place: RealPlace) -> Chain:
    r"""
    Return the step for a monomial of the closed form that outweighs the rest, if there is one.

    EXAMPLES::

        sage: from sage_skolem.bounds.growth import dominant_term
        sage: from sage_skolem.estimates.real_place import RealPlace
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: dominant_term(RealPlace(Recurrence([1, 1], [0, 1]), -1))[0][0]
        {'direction': -1, 'from': 64, 'method': 'dominant-term'}
    """
    limit = place.margin(None)
    # A margin that is barely certain would never absorb the rounding errors of the rest.
    if not (limit > 0 and limit.accuracy() >= 8):
        return []
    return _threshold("dominant-term", place.direction, place.dominant_term)


def growth_chain(
    u: Recurrence, direction: int, reach: Any, thorough: bool, budget: Budget
) -> Chain:
    r"""
    Return the steps that leave the fewest indices open in one direction; none if no bound applies.

    INPUT:

    - ``u`` -- a minimal non-degenerate recurrence
    - ``reach`` -- how far the question goes in this direction, or ``None``
    - ``thorough`` -- whether to use the reductions that cost more than a p-adic search does at
      a low order

    EXAMPLES::

        sage: from sage_skolem.bounds.growth import growth_chain
        sage: from sage_skolem.budget import Budget
        sage: from sage_skolem.recurrence.recurrence import Recurrence
        sage: chain = growth_chain(Recurrence([2, -4, 4], [0, 0, 1]), 1, None, False, Budget())
        sage: [step["method"] for step, _ in chain], chain[-1][1].span.low < 1000
        (['matveev', 'windows'], True)
    """
    budget.spend(300 + 10 * u.order**2)
    real = RealPlace(u, direction)
    chains = [dominant_term(real)]

    def is_good() -> bool:
        return any(chain and _first_index(chain) <= _GOOD for chain in chains)

    if not is_good() and len(real.terms) == 1:
        chains.append(_threshold("liouville", direction, real.liouville))
    pair = []
    if not is_good() and len(real.terms) in (2, 3):
        pair = _threshold("matveev", direction, real.matveev)
        chains.append(_reduced(pair, reach, partial(_windows, real, False, budget)))
    for place in [] if is_good() else finite_places(u, direction)[:4]:
        if is_good():
            break
        if place.count == 1:
            chains.append(_threshold("valuation", direction, place.valuation, base=place.base))
        else:
            chains.append(chain := _threshold("yu", direction, place.yu, base=place.base))
            if thorough:
                chains.append(_reduced(chain, reach, partial(_unit_classes, place, budget)))
    if thorough and pair and not is_good():
        chains.append(_reduced(pair, reach, partial(_windows, real, True, budget)))
    is_slow = len(real.terms) == 1 or 1000 * real.rate < 1  # else the terms oscillate
    if thorough and is_slow and any(chains) and not is_good():
        best = min(filter(None, chains), key=_first_index)
        chains.append(_reduced(best, reach, partial(_intervals, u, direction, budget)))
    return min(filter(None, chains), key=_first_index, default=[])
