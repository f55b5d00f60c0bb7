"""Mark what a learner gives, and set problems.

`kinds` and `working` mark values, with the `slips` that the formulas allow. `chains` and `reasons` mark proofs.
`programs` and `yields` hold a function of the user's own to the algorithms, and `record` reads saved marks.
`problems` and `classes` make random problems, for one student or for a class.
"""
