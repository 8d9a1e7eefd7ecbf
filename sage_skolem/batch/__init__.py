r"""
Many sequences, solved on an executor, with results that can be taken up after an interruption
"""

from .run import solve_batch

__all__ = ["solve_batch"]
