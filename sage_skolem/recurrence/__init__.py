r"""
Integer recurrences: terms, least form, splitting and the zero test

Nothing here makes a choice, so both the search and the checker build on it.
"""
