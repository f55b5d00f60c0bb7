"""What holds for a whole run or comparison on display: its title, weights, notes and verdict."""

import math

import sympy as sp

from gilab.catalogue import LM, WANG
from gilab.comparison import Comparison, Verdict
from gilab.errors import GilabError
from gilab.formulas import table
from gilab.matrices import Identity
from gilab.matrices.limits import SHOWN
from gilab.runs import Run
from gilab.stepper import notation, tex

SMALL = 5  # up to this many rows and columns, the working is shown
LONG_FRACTION, LONG_WORKING = 7, 13  # characters in a numerator, beyond which decimals or no working are best
LONG_CONDITION = 120  # operations
BOTH = "Wang’s algorithm beside the LM algorithm"
Subject = Run | Comparison
PAIRED_ROWS = ("d", "c", "branch", "p", "delta", "numerator", "b_star", "X")


class Story:
    """A run or a comparison, with the choices of how to show it. One that is None is made to suit the values.

    `measured` gives each difference in floating point. Otherwise a bound stands in for that rounding noise,
    which differs between machines.
    """

    def __init__(
        self,
        subject: Subject,
        decimals: bool | None = None,
        working: bool | None = None,
        measured: bool = False,
    ) -> None:
        self.subject, self.problem, self.measured = subject, subject.problem, measured
        self.comparison = subject if isinstance(subject, Comparison) else None
        self.runs: list[Run] = [subject.wang, subject.lm] if isinstance(subject, Comparison) else [subject]
        self.run = self.runs[0].reference  # the one whose steps and letters the sentences follow
        self.title = " beside ".join(run.title for run in self.runs).replace("beside The", "beside the")
        if self.comparison and not self.own:
            self.title = BOTH
        self.n = len(self.run.steps)
        self.small = max(self.problem.A.shape) <= SMALL
        arithmetic = self.problem.arithmetic
        self.can_choose = arithmetic.exact and arithmetic.numeric  # between fractions and decimals
        if decimals and arithmetic.exact and not self.can_choose:
            raise GilabError("a result with symbols cannot be shown in decimals")
        bulk = tex.corners(self.run.steps[-1].values["X"]).bulk()
        if decimals is None:
            decimals = bulk > LONG_FRACTION
        self.decimals = bool(decimals) if self.can_choose else not arithmetic.exact
        if working is None:
            working = self.small and not self.comparison and (self.decimals or bulk <= LONG_WORKING)
        self.working = bool(working)

    @property
    def own(self) -> list[Run]:
        """The runs of the user's own functions. It is not stored, as a release's pickled stepper lacks it."""
        return [run for run in self.runs if run.program]

    def keys(self, k: int) -> list[str]:
        """The rows of step k, found without typesetting them."""
        keys = [
            f.key for run in self.runs for f in table.formulas(run.algorithm, k, self.run.step(k).independent)
        ]
        if self.comparison:
            return [key for key in PAIRED_ROWS if key in keys]
        return [key for key in keys if key not in self.run.method.hidden]

    def pauses(self, k: int) -> list[int]:
        """How many rows of step k are showing each time that a class is asked for the next, and at the end."""
        keys = self.keys(k)
        absent = ("delta", "denominator") if self.run.step(k).independent else ()
        return [i for i, key in enumerate(keys) if key not in absent] + [len(keys)]

    def weights(self) -> dict[str, tex.Value]:
        """Each under what leads up to it, such as "M="."""
        found = {}
        for i, name in enumerate(self.run.method.weights):
            weight = (self.problem.M, self.problem.N)[i]
            lead = rf"{name}\;(\text{{LM: }}{LM.weights[i]})=" if self.comparison else f"{name}="
            found[lead] = (
                tex.Value("I", []) if isinstance(weight, Identity) else tex.matrix(weight, self.decimals)
            )
        return found

    def short_weights(self) -> list[str]:
        """The weights, if they are small enough to repeat at every step."""
        return [f"{lead}{weight}" for lead, weight in self.weights().items()] if self.small else []

    def notes(self) -> list[str]:
        """What a reader must know about the whole run."""
        notes = [self.warning(), *map(self._whose, self.own)]
        for condition in self.subject.conditions:
            shown = dict.fromkeys(map(_in_a_sentence, condition.formulas))
            notes.append(condition.sentence.format(condition.joint.join(shown)))
        m, n = self.problem.A.shape
        if max(m, n) > SHOWN:
            notes.append(f"The matrix is {m}×{n}, so dots stand for rows and columns that are left out.")
        return list(filter(None, notes))

    def warning(self) -> str:
        return self.subject.warning and f"⚠ {self.subject.warning.replace('$', '')}"

    def _whose(self, run: Run) -> str:
        side = ""
        if self.comparison:
            side = " on the left" if run is self.comparison.wang else " on the right"
        return f"The values{side} come from the function {run.program}, so no formulas are shown for them."

    def outcome(self) -> str:
        if self.failure() or not self.comparison:
            return self.failure()
        return f"✓ All {len(self.comparison.verdicts)} pairs are {self.sameness()}."

    def failure(self) -> str:
        """Where things first go wrong, if they do."""
        faults = " ".join(run.fault for run in self.own if run.fault)
        if faults or not self.comparison or self.comparison.agree:
            return faults
        wrong, total = self.comparison.disagreements, len(self.comparison.verdicts)
        k, key = wrong[0].k, wrong[0].quantity
        first = f"the {key}"
        if key not in ("branch", "numerator"):
            name = {"X": "X_k", "b_star": "b"}.get(key, key)
            first = f"${notation.letter(WANG, name, k)}$"
        return f"✗ {len(wrong)} of {total} pairs differ, first {first} at $k={k}$."

    def sameness(self) -> str:
        if self.problem.arithmetic.exact or not self.comparison:
            return "equal, on numerical evidence" if self.problem.arithmetic.doubt() else "exactly equal"
        return f"within 1e{math.ceil(math.log10(self.comparison.tolerance))}"

    def judgement(self, verdict: Verdict | None) -> str:
        if verdict is None:
            return ""
        if len(self.own) == 2 and not verdict.equal:  # the two may be wrong in the same way
            return "✗ not both right"
        if verdict.quantity == "branch":
            return "✓ same branch" if verdict.equal else "✗ branches differ"
        if not verdict.equal:
            return "✗ differ" if verdict.difference is None else f"✗ differ by {verdict.difference:.0e}"
        if self.measured and verdict.difference is not None:
            return f"✓ differ by {verdict.difference:.0e}" if verdict.difference else "✓ differ by 0"
        return f"✓ {self.sameness()}"


def _in_a_sentence(formula: sp.Basic) -> str:
    if sp.count_ops(formula) >= LONG_CONDITION:
        return "a long formula vanishes (see .conditions)"
    return f"${tex.formula(formula)}$"
