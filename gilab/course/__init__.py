"""The course's own content: `exercises` and `figures` for each lesson, the `scenes` that draw the figures,
the `playground`, and the `data` of the examples.
"""
