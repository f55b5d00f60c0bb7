"""One description of a step, which the stepper, the stored view and the handouts all render.

Sentences are plain text with TeX between dollar signs.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy as sp

from gilab.arithmetic import Identity, Matrix
from gilab.comparison import PAIRS, Comparison, Verdict
from gilab.display import formulas, tex
from gilab.display.formulas import SCALARS, TITLES, UNNAMED, WEIGHTS, Recipe
from gilab.display.tex import colour
from gilab.errors import GilabError
from gilab.runs import Run

SMALL = 5  # up to this many rows and columns, the working is shown
WIDE = 34  # characters; two values any wider do not fit side by side


@dataclass(frozen=True)
class Line:
    """name = formula = working = value, or else only a remark. Formula and working come in breakable pieces."""

    key: str
    paper: str = ""
    name: str = ""
    formula: tuple[str, ...] = ()
    working: tuple[str, ...] = ()
    value: str = ""
    remark: str = ""

    def pieces(self, value: str | None = None) -> list[tuple[str, str]]:
        """The line's TeX, each piece under the name of its part. A `value` given here hides the true one."""
        parts = {"name": (self.name,), "formula": self.formula, "working": self.working, "value": (self.value,)}
        if value is not None:
            parts |= {"working": (), "value": (value,)}
        found: list[tuple[str, str]] = []
        for part, pieces in parts.items():
            found += [
                (part, ("{}=" if found and not i else "{}") + piece) for i, piece in enumerate(pieces) if piece
            ]
        return found


@dataclass(frozen=True)
class Row:
    """One side for a run, two for a comparison. A value too wide to show twice is `shared`."""

    key: str
    sides: tuple[tuple[Line, ...], ...]
    verdict: Verdict | None = None
    shared: str = ""


class Story:
    """A run or a comparison, with the choices of how to show it."""

    def __init__(self, subject: Any, decimals: bool | None = None, working: bool | None = None) -> None:
        self.subject, self.problem = subject, subject.problem
        self.comparison = subject if isinstance(subject, Comparison) else None
        self.runs: list[Run] = [subject.wang, subject.lm] if self.comparison else [subject]
        self.title = (
            "Wang’s algorithm beside the LM algorithm" if self.comparison else TITLES[subject.algorithm]
        )
        self.n = len(self.runs[0].steps)
        self.small = max(self.problem.A.shape) <= SMALL
        arithmetic = self.problem.arithmetic
        self.can_choose = arithmetic.exact and not arithmetic.ring.symbols  # between fractions and decimals
        X: Any = self.runs[0].steps[-1].values["X"]
        corner = X.take(*(tex.shown(size, tex.MOST) for size in X.shape))
        if decimals and arithmetic.exact and not self.can_choose:
            raise GilabError("a result with symbols cannot be shown in decimals")
        self.decimals = (
            (corner.bulk() > 7 if decimals is None else decimals) if self.can_choose else not arithmetic.exact
        )
        self.working = (
            self.small and not self.comparison and (self.decimals or corner.bulk() < 14)
            if working is None
            else working
        )

    def board(self, k: int) -> Board:
        return Board(self, k)

    def keys(self, k: int) -> list[str]:
        """The rows of step k, found without typesetting them."""
        keys = [r.key for run in self.runs for r in formulas.recipes(run.algorithm, k, run.step(k).independent)]
        if self.comparison:
            return [
                key for key in ("d", "c", "branch", "p", "delta", "numerator", "b_star", "X") if key in keys
            ]
        return [key for key in keys if key != "numerator" or self.subject.algorithm == "lm"]

    def pauses(self, k: int) -> list[int]:
        """How many rows of step k are showing each time that a class is asked for the next, and at the end."""
        keys, absent = self.keys(k), ("delta", "denominator") if self.runs[0].step(k).independent else ()
        return [i for i, key in enumerate(keys) if key not in absent] + [len(keys)]

    def weights(self) -> list[str]:
        found = []
        for i, weight in enumerate((self.problem.M, self.problem.N)):
            names = [WEIGHTS[run.algorithm][i : i + 1] for run in self.runs]
            if all(names):
                label = rf"{names[0]}\;(\text{{LM: }}{names[1]})" if self.comparison else names[0]
                found.append(
                    f"{label}={'I' if isinstance(weight, Identity) else tex.matrix(weight, self.decimals)}"
                )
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
        if max(m, n) > tex.MOST:
            notes.append(f"The matrix is {m}×{n}, so dots stand for rows and columns that are left out.")
        return notes

    def outcome(self) -> str:
        if not self.comparison:
            return ""
        wrong, total = self.comparison.disagreements, len(self.comparison.verdicts)
        if not wrong:
            return f"✓ All {total} pairs are {self.sameness()}."
        first = (
            "the branch"
            if wrong[0].quantity == "branch"
            else f"${formulas.letter('wang', wrong[0].quantity, wrong[0].k)}$"
        )
        first = "the numerator" if wrong[0].quantity == "numerator" else first
        return f"✗ {len(wrong)} of {total} pairs differ, first {first} at $k={wrong[0].k}$."

    def sameness(self) -> str:
        if self.problem.arithmetic.exact:
            return "equal, on numerical evidence" if self.subject.warning else "exactly equal"
        return f"within 1e{math.ceil(math.log10(self.subject.tolerance))}"

    def judgement(self, verdict: Verdict, measured: bool = False) -> str:
        """Unless `measured`, a bound stands in for rounding noise, which differs between machines."""
        if verdict.quantity == "branch":
            return "✓ same branch" if verdict.equal else "✗ branches differ"
        if not verdict.equal:
            return "✗ differ" if verdict.difference is None else f"✗ differ by {verdict.difference:.0e}"
        if measured and verdict.difference is not None:
            return f"✓ differ by {verdict.difference:.0e}" if verdict.difference else "✓ differ by 0"
        return f"✓ {self.sameness()}"


class Board:
    def __init__(self, story: Story, k: int) -> None:
        self.story, self.k, self.run = story, k, story.runs[0]
        self.step = self.run.step(k)
        self.bordering = self.run.algorithm == "bordering"
        self.rank = sum(step.independent for step in self.run.steps[:k])

    def letter(self, key: str) -> str:
        return formulas.letter(self.run.algorithm, key, self.k)

    def heading(self, decided: bool = True) -> str:
        if self.bordering:
            return f"Block {self.k} of {self.story.n}"
        branch = "independent" if self.step.independent else "dependent"
        return f"Column {self.k} of {self.story.n}" + (
            f": {branch}, rank {self.rank} so far" if decided else ""
        )

    def marked_matrix(self, decided: bool = True, most: int = tex.MOST) -> str:
        """A with column k boxed, the earlier ones labelled and the later ones dimmed; or N with its block marked."""
        A, k = self.story.problem.A, self.k
        m, n = A.shape
        start = max(0, min(k - most // 2, n - most))
        columns = range(start, min(n, start + most))
        factor, grid = tex.cells(A.take(range(m), columns), self.story.decimals, most)
        if self.bordering:
            return (
                "N="
                + factor
                + tex.array(
                    [
                        [
                            rf"\mathbf{{{x}}}" if max(i, j) == k else colour("dim", x) if max(i, j) > k else x
                            for j, x in enumerate(row, start + 1)
                        ]
                        for i, row in enumerate(grid, 1)
                    ]
                )
            )
        table = []
        for j, entries in zip(columns, zip(*grid, strict=True), strict=True):
            known = j + 1 < k or (j + 1 == k and decided)
            label = (
                rf"\scriptstyle\text{{{'indep.' if self.run.steps[j].independent else 'dep.'}}}"
                if known
                else "?" * (j + 1 == k)
            )
            column = [rf"\boxed{{a_{{{k}}}}}" if j + 1 == k else f"a_{{{j + 1}}}", *entries, label]
            table.append(
                [
                    colour("dim", x)
                    if j >= k and x
                    else rf"\mathbf{{{x}}}"
                    if j + 1 == k and re.fullmatch(r"[-\d.]+", x)
                    else x
                    for x in column
                ]
            )
        dots = [[r"\cdots", *[""] * (len(grid) + 1)]]
        rows = [
            " & ".join(row) for row in zip(*dots * (start > 0), *table, *dots * (columns.stop < n), strict=True)
        ]
        body = rows[0] + r"\\ \hline " + r"\\ ".join(rows[1:-1]) + r"\\ \hline " + rows[-1]
        return rf"{factor}\begin{{array}}{{{'c' * (rows[0].count('&') + 1)}}}{body}\end{{array}}"

    @cached_property
    def why(self) -> str:
        """One sentence, made from this step's values."""
        k, algorithm = self.k, self.run.algorithm
        if self.bordering:
            return (
                f"$N_{{{k}}}$ is $N_{{{k - 1}}}$ with one more border, so the last inverse needs only a correction."
                if k > 1
                else "The first block is a single positive number."
            )
        a = f"a_{{{k}}}"
        if k == 1:
            return (
                f"${a}$ is not zero, so it is inverted on its own."
                if self.step.independent
                else f"${a}$ counts as zero, so $X_{{1}}$ is a row of zeros."
            )
        coordinates, leftover = ("v", "d") if algorithm == "lm" else ("d", "c")
        c = self.letter(leftover)
        reached = self._combination(coordinates) or f"A_{{{k - 1}}}{self.letter(coordinates)}"
        if self.step.independent:
            return f"The earlier columns come no nearer to ${a}$ than ${reached}$, so ${c}\\neq 0$ is left over and the rank rises to {self.rank}."
        rounding = "" if self.story.problem.arithmetic.exact else " but rounding"
        return (
            f"${a}={reached}$, so nothing{rounding} is left over: ${c}=0$, and the rank stays at {self.rank}."
        )

    def _combination(self, key: str) -> str:
        """2a₁ − a₃, if it is short enough to read."""
        if self._is_zero(self.run, key):
            return "0"
        factor, grid = tex.cells(self.step.values[key], self.story.decimals)
        terms = ""
        for j, (x,) in enumerate(grid, 1):
            if x != "0":
                x = {"1": "", "-1": "-"}.get(x, rf"\left({x}\right)" if re.search(r".[+-]", x) else x)
                terms += f"{'+' * (bool(terms) and not x.startswith('-'))}{x}\\,a_{{{j}}}"
        return (
            ""
            if factor or len(grid) < self.k - 1 or "dots" in terms or "ast" in terms or tex.width(terms) > 44
            else terms
        )

    def _is_zero(self, run: Run, key: str) -> bool:
        step = run.step(self.k)
        value = step.values[key]
        if run.problem.arithmetic.exact:
            return value.is_zero()
        if key == ("d" if run.algorithm == "lm" else "c"):
            return not step.independent
        return value.relative_to(run.natural_size(step, key)) <= min(run.allowed_error, 1e-4)

    def _quantity(self, run: Run, key: str) -> Matrix | Identity:
        k, given, step = self.k, run.problem, run.step(self.k)
        if key in step.values:
            return (
                step.values[key]
                if not self._is_zero(run, key)
                else given.arithmetic.filled(*step.values[key].shape)
            )
        if key in ("M", "L"):
            return given.M
        if key in ("a", "A_", "X_"):
            return (
                run.step(k - 1).values["X"]
                if key == "X_"
                else given.A.column(k)
                if key == "a"
                else given.A.columns(k - 1)
            )
        N = given.A if self.bordering else given.column_weight()
        return N.leading(k) if key == "N_k" or k == 1 else N.partition(k)[("N_", "l", "n").index(key)]

    def _numbers(self, run: Run, key: str) -> str:
        stem = key.removesuffix("*")
        value, decimals = self._quantity(run, stem), self.story.decimals
        if isinstance(value, Identity):
            return "I"
        if stem in SCALARS:
            shown = tex.scalar(value, decimals)
            shown = shown if shown.isdigit() else rf"\left({shown}\right)"
        else:
            shown = tex.matrix(value if stem == key else value.H, decimals, most=SMALL)
        return colour(formulas.roles(run.algorithm).get(stem, ""), "{" + shown + "}")

    def _line(self, run: Run, recipe: Recipe) -> Line:
        story, k, key, step = self.story, self.k, recipe.key, run.step(self.k)
        if key == "branch":
            tested = formulas.letter(run.algorithm, "a" if k == 1 else "d" if run.algorithm == "lm" else "c", k)
            remark = f"${tested}\\neq 0$: independent" if step.independent else f"${tested}=0$: dependent"
            return Line(key, recipe.paper, remark=remark)
        if not recipe.formula:
            absent = f"$\\delta_{{{k}}}$" if key == "delta" else "$q$ and no $U$"
            return Line(key, remark=f"No {absent} for an independent column.")

        def filled(fill: Any) -> tuple[str, ...]:
            return tuple(re.sub(r"<([\w*]+)>", lambda found: fill(found[1]), recipe.formula).split("|"))

        value: Any = self._quantity(run, key)
        if key in SCALARS:
            shown = tex.scalar(value, story.decimals)
        else:
            flat = key not in ("X", "U") and (bool(story.comparison) or value.shape[0] > 4 or not story.working)
            shown = tex.matrix(value, story.decimals, flat=flat, new_row=key == "X" and not self.bordering)
        working = (
            filled(lambda name: self._numbers(run, name)) if story.working and "<" in recipe.formula else ()
        )
        if working:  # round brackets must grow with the matrices inside them
            working = tuple(
                re.sub(r"(?<!left)\(", r"\\left(", re.sub(r"(?<!right)\)", r"\\right)", piece))
                for piece in working
            )
        remark = "An asterisk stands for an entry too long to show." if r"\ast" in shown else ""
        if key == "p" and not story.comparison and self._is_zero(run, key):
            full = all(earlier.independent for earlier in run.steps[: k - 1])
            border = formulas.letter(run.algorithm, "l", k)
            remark = (
                f"Zero, as $A_{{{k - 1}}}$ has no null space."
                if full
                else f"Zero, as ${border}$ is orthogonal to the null space of $A_{{{k - 1}}}$."
            )
        name = "" if key in UNNAMED else formulas.letter(run.algorithm, key, k)
        formula = filled(lambda name: formulas.letter(run.algorithm, name, k))
        return Line(
            key,
            recipe.paper,
            name,
            formula,
            working,
            colour(formulas.roles(run.algorithm).get(key, ""), shown),
            remark,
        )

    def _lines(self, run: Run) -> dict[str, Line]:
        recipes = formulas.recipes(run.algorithm, self.k, run.step(self.k).independent)
        return {recipe.key: self._line(run, recipe) for recipe in recipes}

    @cached_property
    def rows(self) -> list[Row]:
        comparison = self.story.comparison
        if not comparison:
            lines = self._lines(self.run)
            return [Row(key, ((lines[key],),)) for key in self.story.keys(self.k)]
        left, right = map(self._lines, self.story.runs)
        verdicts = {v.quantity: v for v in comparison.verdicts if v.k == self.k}
        rows = []
        for key in self.story.keys(self.k):
            keys = (
                ["q"] * (key == "delta")
                + ["U"] * (key == "numerator" and self.story.working)
                + [PAIRS.get(key, key)]
            )
            ours, theirs = [left[key]] if key in left else [], [right[name] for name in keys if name in right]
            theirs[:-1] = [
                replace(line, value="") if tex.width(line.value) > WIDE else line for line in theirs[:-1]
            ]
            verdict, shared = verdicts.get(key), ""
            if verdict and verdict.equal and tex.width(ours[0].value) > WIDE:
                shared, ours[0], theirs[-1] = (
                    ours[0].value,
                    replace(ours[0], value=""),
                    replace(theirs[-1], value=""),
                )
            rows.append(Row(key, (tuple(ours), tuple(theirs)), verdict, shared))
        return rows
