r"""
How the user wants a question solved
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.all import proof as global_proof

from ..numerals import as_seconds

ALGORITHMS = ("auto", "padic", "reference")


class Options(NamedTuple):
    r"""
    The keyword arguments of :meth:`~sage_skolem.LinearRecurrenceSequence.zeros`.

    EXAMPLES::

        sage: from sage_skolem.solver.options import Options
        sage: Options.checked("auto", None, 2, None)
        Options(algorithm='auto', proof=True, timeout=2.0, progress=None)
    """

    algorithm: str
    proof: bool
    timeout: float | None
    progress: bool | None

    @classmethod
    def checked(cls, algorithm: Any, proof: Any, timeout: Any, progress: Any) -> Options:
        """The options as the user gave them, with the defaults filled in."""
        if algorithm not in ALGORITHMS:
            raise ValueError(f"the algorithm must be one of {ALGORITHMS}, not {algorithm!r}")
        timeout = as_seconds(timeout)
        proof = global_proof.arithmetic() if proof is None else bool(proof)
        return cls(algorithm, proof, timeout, None if progress is None else bool(progress))
