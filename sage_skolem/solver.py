r"""
The strategy: which method, in which order, within which budget
"""

from __future__ import annotations

import math
import numbers
from typing import Any, NamedTuple

from sage.all import ZZ
from sage.all import proof as global_proof

from .budget import Budget
from .padic.candidates import Candidates
from .recurrence.question import Question
from .recurrence.zero_test import zero_test
from .zero_set import ZeroSet

ALGORITHMS = ("auto", "padic", "reference")


class Options(NamedTuple):
    """The keyword arguments of ``zeros()``."""

    algorithm: str
    proof: bool
    timeout: float | None
    progress: bool | None

    @classmethod
    def checked(cls, algorithm: Any, proof: Any, timeout: Any, progress: Any) -> Options:
        """The options as the user gave them, with the defaults filled in."""
        if algorithm not in ALGORITHMS:
            raise ValueError(f"the algorithm must be one of {ALGORITHMS}, not {algorithm!r}")
        if timeout is not None:
            if not isinstance(timeout, numbers.Real) or isinstance(timeout, bool):
                raise TypeError(f"the timeout must be a number of seconds, not {timeout!r}")
            if math.isnan(timeout := float(timeout)) or timeout <= 0:
                raise ValueError(f"the timeout must be positive, not {timeout:g}")
        proof = global_proof.arithmetic() if proof is None else bool(proof)
        return cls(algorithm, proof, timeout, None if progress is None else bool(progress))


def solve(question: Question, options: Options) -> ZeroSet:
    """The zeros in a bounded range, by Algorithm 1 and the zero test."""
    if question.bound is None:
        raise ValueError("Algorithm 1 needs a bound")
    with Budget(options.timeout, None, options.progress) as budget:
        found = Candidates(question, None, budget)
        u, start = question.form.recurrence, question.form.start
        indices = [n - start for n in found.indices() if question.span.holds(n - start)]
        verdicts = {k: zero_test(u, k, options.proof, budget) for k in indices}
    classes = [ZZ(first - start) for _, first in found.progressions()]
    zeros = [k for k, (zero, _) in verdicts.items() if zero]
    proved = all(certain for _, certain in verdicts.values())
    return question.answer(zeros, found.period(), classes, proved=proved)


def has_zero(question: Question, options: Options) -> bool:
    """Whether the range holds a zero."""
    return bool(solve(question, options))
