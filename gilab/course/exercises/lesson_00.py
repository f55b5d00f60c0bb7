"""Start here."""

from gilab import examples
from gilab.api import wang
from gilab.course.exercises.common import Bank, plainly
from gilab.marking.kinds import Value


def _first_entry() -> Value:
    steps = wang(*examples.blackboard()).steps
    others = {
        f"That is the first entry of {name} at column {step.k}. Which line, at which column, is asked for?": x[
            0
        ]
        for step in steps[1:]
        for name, x in (("b*", step.b_star), ("d", step.d), ("X", step.X), ("p", step.p))
    }
    others["That is the row: give its first entry."] = steps[3].b_star
    return plainly(steps[3].b_star[0], "Go to column 4, and find the line that starts with b.", others)


BANK: Bank = {"read-the-stepper": _first_entry}
