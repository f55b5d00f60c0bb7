"""The algorithms' formulas as text, from which their TeX, their slips and the proofs' definitions are made.

`table` holds them, `language` parses them, and `values` works them out in the arithmetic of a run.
`variants` runs an algorithm with some of them changed.
"""
