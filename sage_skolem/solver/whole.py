r"""
The strategy for a whole question: splitting, assembling, and what to return on failure
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from sage.all import ZZ, Integer

from ..bounds.growth import dominant_term
from ..budget import SECOND, Budget, OutOfBudget
from ..certificates.evidence import Evidence
from ..certificates.writer import PartRecord, write
from ..errors import UndecidedError
from ..estimates.real_place import RealPlace
from ..limits import MAX_PERIOD, MAX_SCAN_WORK
from ..padic.candidates import Candidates
from ..padic.hunt import Site
from ..padic.search import Plan
from ..recurrence.degeneracy import degeneracy_period
from ..recurrence.question import Question, Span
from ..recurrence.recurrence import Recurrence
from ..recurrence.residues import scan
from ..recurrence.splitting import Part, avoids_zero_classes, parts, split_polynomial, zero_classes
from ..recurrence.zero_test import zero_test
from ..zero_set import ZeroSet
from .options import Options
from .part import NEAR, PartSolver

_MANY_PARTS = 50
_WORK_PER_PART = 300
_GRACE_SECONDS = 0.5
_AUTO = Options("auto", True, None, False)

_Method = Callable[[PartSolver], None]


def _by_parts(
    question: Question, modulus: Integer, method: _Method, options: Options, budget: Budget
) -> ZeroSet:
    """The answer that ``method`` gives, on each part modulo ``modulus``."""
    zeros, classes, records, proved = [], [], [], True
    if modulus > _MANY_PARTS:
        budget.stage(f"solving {modulus} parts")
    for part in parts(question.form.recurrence, modulus, budget):
        solver = PartSolver(
            part.core, question.span.of_class(modulus, part.residue), options, budget
        )
        method(solver)
        if part.core.order == 0:
            classes.append(part.residue)
        if solver.steps:
            records.append(PartRecord(part.residue, sorted(solver.zeros), solver.steps))
        zeros += [modulus * k + part.residue for k in solver.zeros.union(part.roots)]
        proved &= solver.proved
    claim = question.answer(zeros, modulus, classes)
    evidence = Evidence(partial(write, question, claim, modulus, records))
    return question.answer(zeros, modulus, classes, proved=proved, evidence=evidence)


def _unsplit(question: Question, ceiling: Any, options: Options, budget: Budget) -> ZeroSet | None:
    """The answer without splitting, if one term outweighs the rest or the range is short."""

    def method(solver: PartSolver) -> None:
        for direction, _ in solver.reaches():
            solver.apply(dominant_term(RealPlace(solver.u, direction)))
        rest = solver.rest
        if rest is not None and (not rest.is_finite() or solver.scan_work() > ceiling):
            raise UndecidedError("the sequence must be split")
        solver.scan()

    try:
        answer = _by_parts(question, ZZ(1), method, options, budget)
    except OutOfBudget:
        raise
    except UndecidedError:
        return None
    indices = (n - question.form.start for n in answer.isolated())
    return answer if avoids_zero_classes(question.form.recurrence, indices) else None


def _shortcut(question: Question, options: Options, budget: Budget) -> ZeroSet | None:
    """The answer without splitting, where the parts would be many and no class vanishes."""
    u = question.form.recurrence
    period = degeneracy_period(u.polynomial)
    if period <= _MANY_PARTS:
        return None
    try:
        split_polynomial(u, period)
        if options.algorithm != "auto":
            return None
        ceiling = min(_WORK_PER_PART * period, MAX_SCAN_WORK)
    except UndecidedError:
        ceiling = MAX_SCAN_WORK
    # A class of zeros would flood the scan, so look for one first.
    first = question.span.meet(Span(0, min(period, MAX_PERIOD)))
    if first.size() and not avoids_zero_classes(u, scan(u, first.low, first.high, budget)):
        return None
    return _unsplit(question, ceiling, options, budget)


def _search(question: Question, options: Options, budget: Budget) -> ZeroSet:
    answer = _shortcut(question, options, budget)
    if answer is not None:
        return answer
    period = degeneracy_period(question.form.recurrence.polynomial)
    return _by_parts(question, period, PartSolver.solve, options, budget)


def _reference(question: Question, options: Options, budget: Budget) -> ZeroSet:
    u, start = question.form.recurrence, question.form.start
    found = Candidates(question, None, budget)
    indices = [n - start for n in found.indices() if question.span.holds(n - start)]
    verdicts = {k: zero_test(u, k, options.proof, budget) for k in indices}
    zeros = [k for k, (is_zero, _) in verdicts.items() if is_zero]
    period, classes = zero_classes(u)
    claim = question.answer(zeros, period, classes)

    def lift(solver: PartSolver) -> None:
        if solver.rest is not None:
            solver.lift(Plan(Site.at(solver.u.polynomial, found.prime()), 0, []))

    def certify() -> dict[str, Any]:
        """The discs at the same prime, in the form that the checker reads."""
        again = _by_parts(question, period, lift, options, Budget())
        if again != claim:
            raise RuntimeError(f"Algorithm 1 found {claim}, but lifting found {again}")
        return again.certificate()

    proved = all(certain for _, certain in verdicts.values())
    return question.answer(zeros, period, classes, proved=proved, evidence=Evidence(certify))


def _partial(question: Question, is_patient: bool) -> ZeroSet | None:
    """The answer for the largest of a few ranges that can be settled in a moment."""
    origin = 0 if question.two_sided else max(question.form.offset, 0)
    best = None
    for size in (10**3, 10**6, 10**9, 10**100) if is_patient else (10**3, 10**6):
        bound = origin + ZZ(size)
        if question.bound is not None and bound >= question.bound:
            if best is not None:
                break
            bound = question.bound
        smaller = Question(question.form, bound, question.two_sided)
        try:
            with Budget(limit=5 * SECOND) if is_patient else Budget(_GRACE_SECONDS) as budget:
                best = _search(smaller, _AUTO, budget)
        except UndecidedError:
            with suppress(UndecidedError), Budget(_GRACE_SECONDS) as budget:
                best = _unsplit(smaller, SECOND, _AUTO, budget) if best is None else best
            break
    return best


@contextmanager
def _metered(question: Question, options: Options) -> Iterator[Budget]:
    """A budget for the question, and the partial answer if the work ends undecided."""
    try:
        with Budget(options.timeout, None, options.progress) as budget:
            yield budget
    except UndecidedError as error:
        is_patient = options.timeout is None and options.algorithm == "auto"
        raise UndecidedError(str(error), _partial(question, is_patient)) from None


def solve(question: Question, options: Options) -> ZeroSet:
    r"""
    Return the complete answer, or raise :class:`~sage_skolem.UndecidedError`.

    EXAMPLES::

        sage: from sage_skolem.recurrence.normal_form import NormalForm
        sage: from sage_skolem.recurrence.question import Question
        sage: from sage_skolem.solver.options import Options
        sage: from sage_skolem.solver.whole import solve
        sage: question = Question(NormalForm([2, -3, 1], [-1, 1, 7], 0), 10^50, False)
        sage: solve(question, Options.checked("padic", None, None, None))
        Zeros for 0 <= n <= 10^50: {4}
    """
    if question.bound is None and options.algorithm != "auto":
        raise ValueError(f'algorithm="{options.algorithm}" needs a bound; "auto" does not')
    with _metered(question, options) as budget:
        method = _reference if options.algorithm == "reference" else _search
        return method(question, options, budget)


def _has_near_zero(u: Recurrence, span: Span) -> bool:
    near, budget = span.meet(Span(-NEAR, NEAR)), Budget()
    if u.order == 0:
        return near.size() > 0
    return any(zero_test(u, n, True, budget)[0] for n in scan(u, near.low, near.high, budget))


def has_zero(question: Question, options: Options) -> bool:
    r"""
    Return whether the range holds a zero, stopping at the first that is met.

    EXAMPLES::

        sage: from sage_skolem.recurrence.normal_form import NormalForm
        sage: from sage_skolem.recurrence.question import Question
        sage: from sage_skolem.solver.options import Options
        sage: from sage_skolem.solver.whole import has_zero
        sage: question = Question(NormalForm([1, 1], [2, 1], 0), None, True)
        sage: has_zero(question, Options.checked("auto", None, None, None))
        False
    """
    if options.algorithm == "auto" and (
        question.prefix_zeros() or _has_near_zero(question.form.recurrence, question.span)
    ):
        return True
    try:
        return bool(solve(question, options))
    except UndecidedError as error:
        if error.partial and options.algorithm == "auto":
            return True
        raise


def _extent(part: Part, span: Span, options: Options, budget: Budget) -> list[Integer]:
    """Indices of the part such that each of its isolated zeros lies between two of them."""
    solver = PartSolver(part.core, span, options, budget)
    solver.bound(thorough=True)
    if solver.rest is not None and not solver.rest.is_finite():
        solver.solve()
    return [k for k in (*part.roots, *solver.zeros, *(solver.rest or ())) if span.holds(k)]


def zero_bound(question: Question, options: Options) -> Integer:
    r"""
    Return a bound on the isolated zeros of an unbounded question.

    EXAMPLES::

        sage: from sage_skolem.recurrence.normal_form import NormalForm
        sage: from sage_skolem.recurrence.question import Question
        sage: from sage_skolem.solver.options import Options
        sage: from sage_skolem.solver.whole import zero_bound
        sage: question = Question(NormalForm([1, 1], [0, 1], 0), None, True)
        sage: zero_bound(question, Options.checked("auto", None, None, None))
        63
    """
    form, indices = question.form, question.prefix_zeros()
    with _metered(question, options) as budget:
        period = degeneracy_period(form.recurrence.polynomial)
        if (answer := _shortcut(question, options, budget)) is not None:
            indices += answer.isolated()
        else:
            for part in parts(form.recurrence, period, budget):
                extent = _extent(
                    part, question.span.of_class(period, part.residue), options, budget
                )
                indices += [form.start + period * k + part.residue for k in extent]
    return max([ZZ(0), *(map(abs, indices) if question.two_sided else indices)])
