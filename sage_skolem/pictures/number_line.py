r"""
The picture of a set of zeros
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.all import RR, Integer, line, point, text

from ..numerals import magnitude, numeral

_WIDEST_LINEAR = 10**4


def _label(n: Integer) -> str:
    exact = numeral(n)
    return exact if len(exact) <= 12 else f"{RR(n).str(digits=4)}"


def draw_zeros(
    low: Integer, high: Integer, isolated: list[Integer], periodic: Iterable[Integer], title: str
) -> Any:
    r"""
    Return the number line from ``low`` to ``high``, with the two kinds of zero in two rows.

    EXAMPLES::

        sage: from sage_skolem.pictures.number_line import draw_zeros
        sage: draw_zeros(0, 12, [4], [1, 6, 11], "Zeros")
        Graphics object consisting of ... graphics primitives
    """
    linear = high - low <= _WIDEST_LINEAR and max(abs(low), abs(high)) <= 10**9

    def place(n: Integer) -> float:
        return float(n) if linear else float(n.sign() * RR(abs(n) + 1).log10())

    left, right = place(Integer(low)), place(Integer(high))
    width = max(right - left, 1)
    picture = line([(left, 0), (left + width, 0)], color="lightgray")
    if isolated:
        spots = [(place(n), 0.0) for n in isolated]
        picture += point(spots, size=40, color="crimson", legend_label="isolated", zorder=5)
    free = [left - width] * 3  # where each row of labels has room again
    for n in isolated:
        half = 0.007 * width * (len(_label(n)) + 1)
        row = next((k for k in range(3) if free[k] <= place(n) - half), None)
        if row is not None:
            picture += text(_label(n), (place(n), 0.25 + 0.22 * row), color="black", fontsize=9)
            free[row] = place(n) + half
    spots = [(place(n), -0.4) for n in periodic] if linear else []
    if spots:
        picture += point(spots, size=20, color="steelblue", legend_label="in a progression")
    caption = "n" if linear else "sign(n) log10(1 + |n|)"
    title = title if len(title) <= 70 else f"Zeros up to {magnitude(abs(high))}"
    picture += text(title, (left, 1.3), color="black", horizontal_alignment="left")
    picture.axes_labels([caption, ""])
    picture.axes_labels_size(1)
    picture.set_axes_range(left - 0.05 * width, left + 1.05 * width, -0.8, 1.6)
    picture.set_legend_options(loc="upper right")
    picture._set_extra_kwds(
        {"figsize": (8, 2.4), "frame": True, "axes": False, "ticks": [None, []]}
    )
    return picture
