r"""
The inequalities behind an answer

Each function here is told where to look (an index, a prime, a relation), and either proves a
statement about the zeros or raises :class:`~sage_skolem.estimates.cover.NotProved`. None of
them searches. The solver finds the parameters, and the checker reads them from a certificate.
"""
