r"""
The strategy: which method, in which order, within which budget
"""
