r"""
The paper's p-adic analytic functions, in Sage's own p-adic arithmetic

The paper is Bacik, Ouaknine and Worrell, *On the Complexity of the Skolem Problem at Low Orders*
(arXiv:2507.11234). Everything here is reached from
:meth:`~sage_skolem.LinearRecurrenceSequence.interpolation`.
"""

from .family import Interpolation

__all__ = ["Interpolation"]
