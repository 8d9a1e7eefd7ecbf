r"""
One sequence from text, in whichever form it is written

Comments and titles are blanked, so that each line keeps its number, and the rest goes to the
reader of its form.
"""

from __future__ import annotations

import re

from .characters import plain
from .description import Description
from .equations import parse_equations
from .lists import LABEL, parse_json, parse_lists

__all__ = ["Description", "parse_sequence"]

_COMMENT_LINE = re.compile(r"[ \t]*(?:#|//|%[ %]|```)")
_COMMENT = re.compile(r"#.*|\(\*(?:(?!\(\*).)*?\*\)")
_OEIS_INDEX = re.compile(r"Index entries for linear recurrences with constant coefficients,?")

# A title states no value or index, is no row of column names, and says nothing on the two lists.
_NOT_IN_TITLE = re.compile(
    r"[0-9=\t]|[,;]\S|\w[(\[_]|[(\[{]$|LinearRecurrence|signature|coeff|initial|offset|oldest",
    re.IGNORECASE,
)


def _is_title(line: str) -> bool:
    words = re.sub(r"\bA[0-9]{6}\b", "A", line)
    return words[0].isalpha() and not _NOT_IN_TITLE.search(words) and not LABEL.fullmatch(words)


def parse_sequence(text: str) -> Description:
    r"""
    Return the coefficients, initial values and offset that ``text`` gives.

    The forms are equations, an OEIS signature with terms, Mathematica's ``LinearRecurrence``,
    SKOLEM's two lines or its tuple, and a JSON object. Where the text names no index, the first
    value has the index 0. Any other text raises a :class:`ValueError` that names the line.

    EXAMPLES::

        sage: from sage_skolem.formats.text import parse_sequence
        sage: parse_sequence("a(n) = a(n-1) + 2a(n-2), a(1) = a(2) = 1")
        Description(coefficients=[1, 2], initial=[1, 1], offset=1)
        sage: parse_sequence("# Berstel\n2 -4 4\n0 0 1")
        Description(coefficients=[2, -4, 4], initial=[0, 0, 1], offset=0)
        sage: parse_sequence("2 -4 4\n0 0 0.1")
        Traceback (most recent call last):
        ...
        ValueError: line 2: '0.1' has a point, so it may be rounded or have grouped thousands: ...
    """
    lines = ["" if _COMMENT_LINE.match(line) else line for line in plain(text).split("\n")]
    for i, line in enumerate(lines):
        if line.strip(" \t,;") and not _is_title(line.strip(" \t,;")):
            break
        lines[i] = ""
    text = "\n".join(lines)
    if re.match(r"""\s*\{\s*["'A-Za-z]""", text):
        return parse_json(text)
    text = _OEIS_INDEX.sub("", _COMMENT.sub(" ", text))
    if not text.strip():
        raise ValueError("line 1: there is no sequence, such as a(n) = 2*a(n-1), a(0) = 1")
    if "=" in LABEL.sub("", text):
        return parse_equations(re.sub(r"\A(\s*)Sequence ", r"\1", text))
    return parse_lists(text)
