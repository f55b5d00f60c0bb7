"""Mark what a learner gives, and set problems.

`kinds` and `working` mark values, with the `slips` that the formulas allow. `chains` marks a proof:
`layout` and `reasons` read it, `links` judges each link, and `sheet` shows it.
`programs` and `yields` hold a function of the user's own to the algorithms, and `record` reads saved marks.
`problems` and `classes` make random problems, for one student or for a class.
"""
