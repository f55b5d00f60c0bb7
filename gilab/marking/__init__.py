"""Mark what a learner gives, and set problems.

`kinds` and `working` mark values, with the `slips` that the formulas allow. `chains` and `reasons` mark proofs.
`problems` and `classes` make random problems, for one student or for a class.
"""
