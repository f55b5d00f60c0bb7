"""What holds for a whole run or comparison on display: its title, weights, notes and verdict."""

import math

import sympy as sp

from gilab.core.arithmetic import Identity
from gilab.core.catalogue import WANG
from gilab.core.comparison import Comparison, Verdict
from gilab.core.errors import GilabError
from gilab.core.formulas import table
from gilab.core.limits import SHOWN
from gilab.core.runs import Run
from gilab.teaching.display import notation, tex

SMALL = 5  # up to this many rows and columns, the working is shown
BOTH = "Wang’s algorithm beside the LM algorithm"
Subject = Run | Comparison
PAIRED_ROWS = ("d", "c", "branch", "p", "delta", "numerator", "b_star", "X")


class Story:
    """A run or a comparison, with the choices of how to show it."""

    def __init__(self, subject: Subject, decimals: bool | None = None, working: bool | None = None) -> None:
        self.subject, self.problem = subject, subject.problem
        self.comparison = subject if isinstance(subject, Comparison) else None
        self.runs: list[Run] = [subject.wang, subject.lm] if isinstance(subject, Comparison) else [subject]
        self.title = BOTH if self.comparison else self.runs[0].method.title
        self.n = len(self.runs[0].steps)
        self.small = max(self.problem.A.shape) <= SMALL
        arithmetic = self.problem.arithmetic
        self.can_choose = arithmetic.exact and arithmetic.numeric  # between fractions and decimals
        X = self.runs[0].steps[-1].values["X"]
        corner = X.take(*(tex.shown(size, SHOWN) for size in X.shape))
        if decimals and arithmetic.exact and not self.can_choose:
            raise GilabError("a result with symbols cannot be shown in decimals")
        if decimals is None:
            decimals = corner.bulk() > 7
        self.decimals = bool(decimals) if self.can_choose else not arithmetic.exact
        if working is None:
            working = self.small and not self.comparison and (self.decimals or corner.bulk() < 14)
        self.working = bool(working)

    def keys(self, k: int) -> list[str]:
        """The rows of step k, found without typesetting them."""
        keys = [f.key for run in self.runs for f in table.formulas(run.algorithm, k, run.step(k).independent)]
        if self.comparison:
            return [key for key in PAIRED_ROWS if key in keys]
        return [key for key in keys if key not in self.runs[0].method.hidden]

    def pauses(self, k: int) -> list[int]:
        """How many rows of step k are showing each time that a class is asked for the next, and at the end."""
        keys, absent = self.keys(k), ("delta", "denominator") if self.runs[0].step(k).independent else ()
        return [i for i, key in enumerate(keys) if key not in absent] + [len(keys)]

    def weights(self) -> list[str]:
        found = []
        for i, weight in enumerate((self.problem.M, self.problem.N)):
            names = [run.method.weights[i : i + 1] for run in self.runs]
            if all(names):
                label = rf"{names[0]}\;(\text{{LM: }}{names[1]})" if self.comparison else names[0]
                shown = "I" if isinstance(weight, Identity) else tex.matrix(weight, self.decimals)
                found.append(f"{label}={shown}")
        return found

    def notes(self) -> list[str]:
        """What a reader must know about the whole run."""
        notes = [f"⚠ {self.subject.warning.replace('$', '')}"] if self.subject.warning else []
        for condition in self.subject.conditions:
            shown = (
                f"${tex.formula(f)}$" if sp.count_ops(f) < 120 else "a long formula vanishes (see .conditions)"
                for f in condition.formulas
            )
            notes.append(condition.sentence.format(condition.joint.join(dict.fromkeys(shown))))
        m, n = self.problem.A.shape
        if max(m, n) > SHOWN:
            notes.append(f"The matrix is {m}×{n}, so dots stand for rows and columns that are left out.")
        return notes

    def outcome(self) -> str:
        if not self.comparison:
            return ""
        wrong, total = self.comparison.disagreements, len(self.comparison.verdicts)
        if not wrong:
            return f"✓ All {total} pairs are {self.sameness()}."
        name = {"X": "X_k", "b_star": "b"}.get(wrong[0].quantity, wrong[0].quantity)
        first = f"${notation.letter(WANG, name, wrong[0].k)}$"
        if wrong[0].quantity in ("branch", "numerator"):
            first = f"the {wrong[0].quantity}"
        return f"✗ {len(wrong)} of {total} pairs differ, first {first} at $k={wrong[0].k}$."

    def sameness(self) -> str:
        if self.problem.arithmetic.exact or not self.comparison:
            return "equal, on numerical evidence" if self.problem.arithmetic.doubt() else "exactly equal"
        return f"within 1e{math.ceil(math.log10(self.comparison.tolerance))}"

    def judgement(self, verdict: Verdict, measured: bool = False) -> str:
        """Unless `measured`, a bound stands in for rounding noise, which differs between machines."""
        if verdict.quantity == "branch":
            return "✓ same branch" if verdict.equal else "✗ branches differ"
        if not verdict.equal:
            return "✗ differ" if verdict.difference is None else f"✗ differ by {verdict.difference:.0e}"
        if measured and verdict.difference is not None:
            return f"✓ differ by {verdict.difference:.0e}" if verdict.difference else "✓ differ by 0"
        return f"✓ {self.sameness()}"
