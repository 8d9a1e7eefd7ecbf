r"""
The p-adic methods: primes and periods, interpolation, Algorithm 1, lifting and the sieve
"""
