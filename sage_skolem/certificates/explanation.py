r"""
The argument of a certificate, in prose

Sentences are written once, with their mathematics between dollar signs in a small subset of
LaTeX. The plain text is derived from that.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable
from typing import Any

from sage.all import ZZ
from sage.all import latex as to_latex

from ..budget import Budget
from ..numerals import numeral
from ..recurrence.normal_form import NormalForm
from ..recurrence.notation import initial_text, rule_text
from ..recurrence.question import Question
from ..recurrence.splitting import Part, parts
from .reader import Field, read_question

_PARTS_IN_FULL = 4
_LISTED = 40

_PLAIN = [
    (r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
    (r"_\{([^{}]*)\}", r"(\1)"),
    (r"\^\{([^{}]*)\}", r"^\1"),
    (r"\\le\b", "<="),
    (r"\\ge\b", ">="),
    (r"\\equiv", "="),
    (r"\\pmod\{([^{}]*)\}", r"(mod \1)"),
    (r"\\dots", "..."),
    (r"\$", ""),
]


def _number(value: Any) -> str:
    """An integer, or a fraction as the certificate has it; a long power of two as such."""
    if "/" in str(value):
        return str(value)
    n = ZZ(value)
    if abs(n) > 10**6 and abs(n).popcount() == 1:
        return f"{'-' * int(n < 0)}2^{{{abs(n).nbits() - 1}}}"
    return numeral(n, latex=True)


def _list(values: Iterable[Any]) -> str:
    items = [f"${_number(value)}$" for value in values]
    if len(items) > _LISTED:
        return ", ".join(items[:_LISTED]) + f" and {len(items) - _LISTED} more"
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _definition(form: NormalForm, name: str) -> str:
    values = ", ".join(f"${equation}$" for equation in initial_text(form, True, name))
    where = f" for $n \\ge {form.start + len(form.coefficients)}$" if form.prefix else ""
    return f"${rule_text(form, True, name)}${where}, with {values}"


def _claim(question: Question, certificate: dict[str, Any]) -> str:
    low, high = (None if end is None else _number(end) for end in question.range)
    if question.two_sided:
        where = "Among all integers $n$" if high is None else rf"For $|n| \le {high}$"
    else:
        where = rf"For $n \ge {low}$" if high is None else rf"For ${low} \le n \le {high}$"
    kinds = [f"$n$ is {'one of ' * (len(z) > 1)}{_list(z)}" for z in [certificate["isolated"]] if z]
    if certificate["progressions"]:
        modulus = certificate["progressions"][0][0]
        starts = [start for _, start in certificate["progressions"]]
        k = "an integer $k$" if question.two_sided else r"an integer $k \ge 0$"
        kinds.append(
            f"$n = {modulus}k + r$ for {k} and $r$ {'among' if starts[1:] else 'equal to'} {_list(starts)}"
        )
    verdict = f"$u_{{n}} = 0$ if and only if {', or '.join(kinds)}" if kinds else "no term is zero"
    return f"Let {_definition(question.form, 'u')}. {where}, {verdict}."


def _sieve(step: dict[str, Any], v: str) -> str:
    sentences = []
    for entry in step["multiplicities"]:
        sentences.append(
            f"By multiplicative relations among the roots, ${entry['zero']}$ is a zero of order at "
            f"least ${entry['order']}$ of every $p$-adic interpolation of ${v}$."
        )
    for table in step["tables"]:
        m, since = (
            table["modulus"],
            "" if table["start"] == "0" else rf" and $n \ge {table['start']}$",
        )
        sentences.append(
            f"Whether ${m}$ divides ${v}_{{n}}$ depends only on $n$ modulo ${table['period']}$"
            + (f" once{since[4:]}." if since else ".")
        )
        closed = table.get("closed", [])
        twisted = sorted({t for entry in closed for t in entry["twisted"]})
        if closed:
            sentences.append(
                f"In the class{'es' * (len(closed) > 1)} {_list(entry['class'] for entry in closed)}"
                f", Strassmann's theorem at $p = {m}$ leaves no room for a zero other than the known ones"
                + (
                    f" and twisted zeros at {_list(twisted)}. These are not indices of their classes, "
                    "and are exact because they hold to more digits than Liouville's inequality allows."
                    if twisted
                    else "."
                )
            )
    many = len(step["tables"]) > 1
    ending = (
        "No $n$ lies in a remaining class for all of these moduli" if many else "No class remains"
    )
    return " ".join([*sentences, ending + "."])


def _growth(step: dict[str, Any]) -> str:
    sign, relation = ("", r"\ge") if step["direction"] == "1" else ("-", r"\le")
    size = "largest" if not sign else "least"
    if step["method"] in ("windows", "unit-classes"):
        if step["method"] == "unit-classes":
            return (
                f"Modulo ${step['prime']}^{{{step['digits']}}}$ only the ${step['prime']}$-adically dominant "
                f"terms matter after the first few indices, and their residue classes leave a short list "
                f"of $n$ up to ${sign}{_number(step['to'])}$, each of which is tested."
            )
        near, far = (sign + _number(step["cuts"][i]) for i in (0, -1))
        return (
            f"Between ${near}$ and ${far}$, a zero forces the argument of the dominant pair into short "
            "arcs; Euclid's algorithm lists the $n$ that reach them, and each is tested."
        )
    beyond = f"$n {relation} {sign}{_number(step['from'])}$"
    unless = "unless the polynomial coefficient of a root vanishes at $n$; any such $n$ is tested"
    place = f"each prime factor of ${step.get('base')}$"
    if "base" in step and ZZ(step["base"]).nbits() <= 64 and ZZ(step["base"]).is_prime():
        place = f"the prime ${step['base']}$"
    return {
        "dominant-term": f"For {beyond}, one term of the closed form, from a root of {size} modulus, "
        "exceeds the sum of all others, as ball arithmetic shows.",
        "liouville": f"One root has the {size} modulus, so Liouville's inequality excludes {beyond}, {unless}.",
        "matveev": f"At most three roots have the {size} modulus, so Matveev's theorem on linear forms in "
        f"logarithms excludes {beyond}, {unless}.",
        "valuation": f"One root dominates at {place}, so comparing valuations excludes {beyond}, {unless}.",
        "yu": f"Two roots dominate at {place}, so Yu's theorem on $p$-adic linear forms in logarithms "
        f"excludes {beyond}, {unless}.",
    }[step["method"]]


def _step(step: dict[str, Any], v: str) -> str:
    if step["method"] == "sieve":
        return _sieve(step, v)
    if step["method"] not in ("scan", "lifting"):
        return _growth(step)
    span = rf"${_number(step['low'])} \le n \le {_number(step['high'])}$"
    if step["method"] == "scan":
        return (
            f"The terms with {span} are computed modulo a prime, and those that vanish are tested."
        )
    others = [entry["modulus"] for entry in step["filters"]]
    return (
        f"For {span} we use Skolem's method, as in Bacik, Ouaknine and Worrell (arXiv:2507.11234), at "
        f"$p = {step['prime']}$. On each class modulo ${step['period']}$, ${v}$ is a unit times a "
        f"$p$-adic analytic function. Congruences modulo {_list([step['prime'], *others])} exclude all "
        f"but ${len(step['classes'])}$ of the classes. In those, Weierstrass preparation confines the "
        "zeros to discs that hold at most one index of the range each, and these indices are tested."
    )


def _part(question: Question, modulus: Any, part: Part, record: dict[str, Any] | None) -> str:
    form, sentences = question.form, []
    is_whole = modulus == 1 and form.start == 0 and part.content.degree() == 0
    v = "u" if is_whole and part.core == form.recurrence and form.factor * form.scale == 1 else "v"
    shift = form.start + part.residue
    index = f"{modulus}n" if modulus > 1 else "n"
    term = f"u_{{{index}{f' + {shift}' if shift > 0 else f' - {-shift}' if shift else ''}}}"
    content = str(to_latex((part.content * part.content.denominator()).change_variable_name("n")))
    if part.core.order == 1:
        shape = f"${content}$ times a geometric sequence" if part.content.degree() else "geometric"
        zeros = f"zero only for $n$ = {_list(part.roots)}" if part.roots else "never zero"
        return f"The sequence ${term}$ is {shape}, so it is {zeros}."
    if v == "v":
        core = NormalForm(part.core.coefficients, part.core.initial, 0)
        factor = f"({content})" if part.content.degree() else ""
        sentences.append(
            f"Up to a geometric factor, ${term}$ is ${factor} v_{{n}}$, where {_definition(core, 'v')}."
        )
    if part.content.degree():
        roots = f"the integer roots {_list(part.roots)}" if part.roots else "no integer root"
        sentences.append(f"The polynomial has {roots}.")
    if record is None:
        return " ".join([*sentences, "None of its indices is in the range."])
    sentences += [_step(step, v) for step in record["steps"]]
    found = (
        f"the zeros {_list(record['zeros'])} of ${v}$" if record["zeros"] else f"no zero of ${v}$"
    )
    return " ".join([*sentences, f"This leaves {found}."])


def _proof(question: Question, certificate: dict[str, Any]) -> list[str]:
    modulus = ZZ(certificate["modulus"])
    records = {int(record["residue"]): record for record in certificate["parts"]}
    pieces = list(parts(question.form.recurrence, modulus, Budget()))
    vanishing = [question.form.start + part.residue for part in pieces if part.core.order == 0]
    others = [part for part in pieces if part.core.order]
    opening = ["The values before the recurrence starts are read off."] * bool(question.form.prefix)
    if modulus > 1:
        opening.append(
            "Some ratios of characteristic roots are roots of unity, and their orders have the least "
            f"common multiple ${modulus}$. We split the sequence into its classes modulo ${modulus}$."
        )
    if vanishing and modulus > 1:
        opening.append(
            f"Those that start at {_list(vanishing)} vanish identically, as their first terms do."
        )
    elif vanishing:
        opening.append("The recurrence gives 0 at every index.")
    paragraphs = [" ".join(opening)] * bool(opening)
    for part in others[:_PARTS_IN_FULL]:
        paragraphs.append(_part(question, modulus, part, records.get(part.residue)))
    if len(others) > _PARTS_IN_FULL:
        paragraphs.append(
            f"The other classes, ${len(others) - _PARTS_IN_FULL}$ in number, are treated by the same "
            "methods; the certificate has the parameters."
        )
    if records:
        paragraphs.append(
            "An index is tested by a non-zero residue of its term, or else by exact evaluation."
        )
    return paragraphs


def explain(certificate: dict[str, Any], latex: bool) -> str:
    r"""
    Return the claim and the proof of a valid certificate, as plain text or as LaTeX.

    EXAMPLES::

        sage: from sage_skolem import LinearRecurrenceSequence
        sage: from sage_skolem.certificates.explanation import explain
        sage: u = LinearRecurrenceSequence([4, -4], [-7, -12])
        sage: print(explain(u.zeros().certificate(), False))
        Claim. Let u(n) = 4 u(n-1) - 4 u(n-2), with u(0) = -7, u(1) = -12. For n >= 0, u(n) = 0 if
        and only if n is 7.
        <BLANKLINE>
        Proof. The sequence u(n) is n - 7 times a geometric sequence, so it is zero only for n = 7.
    """
    question = read_question(Field(certificate))
    first, *rest = _proof(question, certificate)
    heading = r"\paragraph{{{}.}} {}" if latex else "{}. {}"
    paragraphs = [
        heading.format("Claim", _claim(question, certificate)),
        heading.format("Proof", first),
        *rest,
    ]
    for pattern, replacement in [] if latex else _PLAIN:
        paragraphs = [re.sub(pattern, replacement, paragraph) for paragraph in paragraphs]
    wrap = textwrap.TextWrapper(92, break_long_words=False, break_on_hyphens=False)
    return "\n\n".join(map(wrap.fill, paragraphs))
