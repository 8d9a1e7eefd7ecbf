r"""
Reading a certificate that cannot be trusted
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from sage.all import QQ, ZZ, Integer, Rational

from ..budget import OutOfBudget
from ..errors import CertificateError, UndecidedError
from ..estimates.cover import NotProved
from ..limits import MAX_CERTIFICATE_SIZE, MAX_DIGITS, MAX_ORDER
from ..recurrence.normal_form import NormalForm
from ..recurrence.question import Question, Span
from .writer import FORMAT, VERSION

_NUMBER = re.compile(r"-?[0-9]+(/0*[1-9][0-9]*)?")


class Field:
    r"""
    A value in a certificate, with the path to it for error messages.

    EXAMPLES::

        sage: from sage_skolem.certificates.reader import Field
        sage: step = Field({"cuts": ["64", "1e9"]}, "step")
        sage: [cut.integer() for cut in step["cuts"].entries()]
        Traceback (most recent call last):
        ...
        CertificateError: step.cuts[1]: expected a number written as a string of digits
    """

    def __init__(self, value: Any, path: str = "") -> None:
        self.value, self.path = value, path

    def fail(self, reason: str) -> NoReturn:
        """Reject the certificate at this place."""
        raise CertificateError(f"{self.path or 'certificate'}: {reason}") from None

    def require(self, condition: Any, reason: str) -> None:
        """Reject the certificate at this place unless the condition holds."""
        if not condition:
            self.fail(reason)

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Blame this place for an estimate that fails, or a computation that is too large."""
        try:
            yield
        except (OutOfBudget, CertificateError):
            raise
        except (NotProved, UndecidedError, ValueError) as error:
            self.fail(str(error))

    def has(self, key: str) -> bool:
        """Whether this object has the key."""
        self.require(isinstance(self.value, dict), "expected an object")
        return key in self.value

    def __getitem__(self, key: str) -> Field:
        self.require(self.has(key), f'the key "{key}" is missing')
        return Field(self.value[key], f"{self.path}.{key}".lstrip("."))

    def entries(self, most: int | None = None) -> Iterator[Field]:
        """The entries of this list."""
        self.require(isinstance(self.value, list), "expected a list")
        self.require(most is None or len(self.value) <= most, f"more than {most} entries")
        return (Field(entry, f"{self.path}[{i}]") for i, entry in enumerate(self.value))

    def span(self) -> Span:
        """The indices from the key "low" to the key "high"."""
        low = self["low"].integer()
        return Span(low, self["high"].integer(low))

    def rational(self) -> Rational:
        """The value as a rational number."""
        text = self.value
        self.require(isinstance(text, str), "expected a number written as a string of digits")
        self.require(len(text) <= 2 * MAX_DIGITS + 2, "the number has too many digits")
        self.require(_NUMBER.fullmatch(text), "expected a number written as a string of digits")
        numerator, _, denominator = text.partition("/")
        return QQ((ZZ(numerator, 10), ZZ(denominator or "1", 10)))

    def integer(self, least: Any = None, most: Any = None) -> Integer:
        """The value as an integer between the given ends."""
        value = self.rational()
        self.require(value.denominator() == 1, "expected an integer")
        self.require(least is None or value >= least, "the number is too small")
        self.require(most is None or value <= most, "the number is too large")
        return value.numerator()

    def integers(self, most: int | None = None) -> list[Integer]:
        """The entries of this list of integers."""
        return [entry.integer() for entry in self.entries(most)]


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) != len(pairs):
        raise ValueError("an object has the same key twice")
    return dict(pairs)


def load(certificate: Any) -> Field:
    r"""
    Return the top of a certificate, given as a dictionary or as JSON text.

    EXAMPLES::

        sage: from sage_skolem.certificates.reader import load
        sage: load('{"format": "sage_skolem certificate", "version": 99}')
        Traceback (most recent call last):
        ...
        CertificateError: version: this release of sage_skolem reads version 1 only
    """
    top = Field(certificate)
    top.require(not hasattr(certificate, "certificate"), "pass Z.certificate(), not the set Z")
    try:
        if not isinstance(certificate, (str, bytes)):
            certificate = json.dumps(certificate)  # a private copy, of plain JSON types
        top.require(len(certificate) <= MAX_CERTIFICATE_SIZE, "it is too large")
        if isinstance(certificate, str):
            certificate = certificate.removeprefix("\ufeff")
        top = Field(json.loads(certificate, object_pairs_hook=_unique_keys))
    except CertificateError:
        raise
    except (TypeError, ValueError, RecursionError) as error:
        top.fail(f"it is not valid JSON ({error})")
    is_ours = top.has("format") and top["format"].value == FORMAT
    Field(None, "format").require(is_ours, "this is not a sage_skolem certificate")
    version = top["version"]
    is_known = type(version.value) is int and version.value == VERSION
    version.require(is_known, f"this release of sage_skolem reads version {VERSION} only")
    return top


def read_question(top: Field) -> Question:
    r"""
    Return the sequence and the range of a certificate.

    EXAMPLES::

        sage: from sage_skolem import LinearRecurrenceSequence
        sage: from sage_skolem.certificates.reader import load, read_question
        sage: Z = LinearRecurrenceSequence([1, 1], [0, 1]).zeros(30, two_sided=True)
        sage: read_question(load(Z.certificate())).range
        Span(low=-30, high=30)
    """
    sequence, extent = top["sequence"], top["range"]
    with sequence.checking():
        form = NormalForm(
            [entry.rational() for entry in sequence["coefficients"].entries(MAX_ORDER)],
            [entry.rational() for entry in sequence["initial"].entries()],
            sequence["offset"].integer(),
        )
    two_sided = extent["two_sided"]
    two_sided.require(isinstance(two_sided.value, bool), "expected true or false")
    bound = None if extent["bound"].value is None else extent["bound"].integer()
    with extent.checking():
        return Question(form, bound, two_sided.value)
