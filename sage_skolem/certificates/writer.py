r"""
Writing a certificate
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.all import QQ, Integer

from ..estimates.cover import Step
from ..recurrence.question import Question
from ..zero_set import ZeroSet

FORMAT = "sage_skolem certificate"
VERSION = 1


class PartRecord(NamedTuple):
    r"""
    The zeros of the core of one part, and the steps that show there are no others in range.

    EXAMPLES::

        sage: from sage_skolem.certificates.writer import PartRecord
        sage: PartRecord(0, [4], [{"method": "scan", "low": 0, "high": 200}]).zeros
        [4]
    """

    residue: int
    zeros: list[Integer]
    steps: list[Step]


def _encoded(value: Any) -> Any:
    """The value with each number as a decimal string, which any JSON reader keeps whole."""
    if isinstance(value, dict):
        return {key: _encoded(entry) for key, entry in value.items()}
    if isinstance(value, (list, tuple)):
        return [_encoded(entry) for entry in value]
    return value if value is None or isinstance(value, (str, bool)) else str(QQ(value))


def write(
    question: Question, claim: ZeroSet, modulus: Integer, records: list[PartRecord]
) -> dict[str, Any]:
    r"""
    Return the certificate that ``claim`` answers ``question``.

    EXAMPLES::

        sage: from sage_skolem.certificates.writer import write
        sage: from sage_skolem.recurrence.normal_form import NormalForm
        sage: from sage_skolem.recurrence.question import Question
        sage: question = Question(NormalForm([1/2], [3], 0), None, False)
        sage: write(question, question.answer([], 1, []), 1, [])["sequence"]
        {'coefficients': ['1/2'], 'initial': ['3'], 'offset': '0'}
    """
    coefficients, initial, offset = question.form.key()
    body = {
        "sequence": {"coefficients": coefficients, "initial": initial, "offset": offset},
        "range": {"bound": question.bound, "two_sided": question.two_sided},
        "isolated": claim.isolated(),
        "progressions": claim.progressions(),
        "modulus": modulus,
        "parts": [record._asdict() for record in records],
    }
    return {"format": FORMAT, "version": VERSION, **_encoded(body)}
