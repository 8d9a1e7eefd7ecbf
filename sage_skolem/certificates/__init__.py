r"""
Certificates: their format, their checker and their account in prose

Nothing here imports the search (:mod:`sage_skolem.solver`, :mod:`sage_skolem.padic`,
:mod:`sage_skolem.bounds`).
"""
