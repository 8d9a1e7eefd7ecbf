r"""
Growth bounds: the choice of a place, of a bound and of its reduction
"""
