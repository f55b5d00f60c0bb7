"""One description of a step, which the stepper, the stored view and the handouts all render.

Sentences are plain text with TeX between dollar signs.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gilab.arithmetic import Identity, Matrix
from gilab.comparison import PAIRS, Verdict
from gilab.display import formulas, tex
from gilab.display.formulas import SCALARS, UNNAMED, Recipe
from gilab.display.story import SMALL, Story
from gilab.display.tex import colour
from gilab.limits import SHOWN
from gilab.runs import Run

WIDE = 37  # characters; two values any wider do not fit side by side
NUMERAL = re.compile(r"[-\d.]+")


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

    @property
    def label(self) -> str:
        return self.name or "".join(self.formula)

    def pieces(self, value: str | None = None) -> list[tuple[str, str]]:
        """The line's TeX, each piece under the name of its part. A `value` given here hides the true one."""
        parts = {"name": (self.name,), "formula": self.formula, "working": self.working, "value": (self.value,)}
        if value is not None:
            parts |= {"working": (), "value": (value,)}
        found: list[tuple[str, str]] = []
        for part, pieces in parts.items():
            for i, piece in enumerate(filter(None, pieces)):
                piece = ("{}=" if found and not i else "{}") + piece
                # Braces keep MathJax from breaking the working, where "= 2" of "= 2 + ..." would mislead.
                found.append((part, f"{{{piece}}}" if part == "working" else piece))
        return found


@dataclass(frozen=True)
class Row:
    """One side for a run, two for a comparison. A value too wide to show twice is `shared`."""

    key: str
    sides: tuple[tuple[Line, ...], ...]
    verdict: Verdict | None = None
    shared: str = ""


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
        where, branch = f"Column {self.k} of {self.story.n}", "in" * self.step.independent + "dependent"
        return f"{where}: {branch}, rank {self.rank} so far" if decided else where

    def marked_matrix(self, decided: bool = True) -> str:
        """A with column k boxed, the earlier ones labelled and the later ones dimmed; or N and its border."""
        A, k = self.story.problem.A, self.k
        m, n = A.shape
        start = max(0, min(k - SHOWN // 2, n - SHOWN))
        columns = range(start, min(n, start + SHOWN))
        factor, grid = tex.cells(A.take(range(m), columns), self.story.decimals)
        if self.bordering:
            for i, row in enumerate(grid, 1):
                row[:] = [_marked(x, max(i, j), k) for j, x in enumerate(row, start + 1)]
            return f"N={factor}{tex.array(grid)}"
        table = []
        for j, entries in enumerate(zip(*grid, strict=True), start + 1):
            label = "?" if j == k else ""
            if j < k or j == k and decided:
                label = rf"\scriptstyle\text{{{'indep.' if self.run.step(j).independent else 'dep.'}}}"
            column = [rf"\boxed{{a_{{{k}}}}}" if j == k else f"a_{{{j}}}", *entries, label]
            table.append([_marked(x, j, k) if x and j > k or NUMERAL.fullmatch(x) else x for x in column])
        dots = [[r"\cdots", *[""] * (len(grid) + 1)]]
        table = dots * (start > 0) + table + dots * (columns.stop < n)
        head, *rows, foot = map(" & ".join, zip(*table, strict=True))
        body = r"\\ \hline ".join([head, r"\\ ".join(rows), foot])
        return rf"{factor}\begin{{array}}{{{'c' * len(table)}}}{body}\end{{array}}"

    @cached_property
    def why(self) -> str:
        """One sentence, made from this step's values."""
        k, a = self.k, self.letter("a")
        if self.bordering and k == 1:
            return "The first block is a single positive number."
        if self.bordering:
            grown = f"$N_{{{k}}}$ is $N_{{{k - 1}}}$ with one more border"
            return f"{grown}, so the last inverse needs only a correction."
        if k == 1 and self.step.independent:
            return f"${a}$ is not zero, so it is inverted on its own."
        if k == 1:
            return f"${a}$ counts as zero, so $X_{{1}}$ is a row of zeros."
        c, d = self.letter(self.run.leftover), self.letter(self.run.coordinates)
        reached = self._combination(self.run.coordinates) or f"A_{{{k - 1}}}{d}"
        if self.step.independent:
            short = f"The earlier columns come no nearer to ${a}$ than ${reached}$"
            return f"{short}, so ${c}\\neq 0$ is left over and the rank rises to {self.rank}."
        nothing = "nothing" if self.story.problem.arithmetic.exact else "nothing but rounding"
        return f"${a}={reached}$, so {nothing} is left over: ${c}=0$, and the rank stays at {self.rank}."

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
        elided = len(grid) < self.k - 1 or "dots" in terms or "ast" in terms
        return "" if factor or elided or tex.width(terms) > 44 else terms

    def _is_zero(self, run: Run, key: str) -> bool:
        step = run.step(self.k)
        if key == run.leftover:
            return not step.independent
        if run.problem.arithmetic.exact:
            return run.problem.arithmetic.is_zero(step.values[key])
        return step.values[key].relative_to(run.natural_size(step, key)) <= min(run.allowed_error, 1e-4)

    def _quantity(self, run: Run, key: str) -> Matrix | Identity:
        k, given, values = self.k, run.problem, run.step(self.k).values
        if key in values:
            return given.arithmetic.filled(*values[key].shape) if self._is_zero(run, key) else values[key]
        if key in ("M", "L"):
            return given.M
        if key == "X_":
            return run.step(k - 1).values["X"]
        if key in ("a", "A_"):
            return given.A.column(k) if key == "a" else given.A.columns(k - 1)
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

    def _terms_of_delta(self, run: Run) -> str:
        """Its four terms, each worked out, as one would do by hand."""
        quantities: Any = (self._quantity(run, key) for key in ("n", "d", "N_", "l", "p"))
        n, d, N_, l, p = quantities
        terms = (tex.scalar(x, self.story.decimals) for x in (n, d.H @ N_ @ d, d.H @ l + l.H @ d, l.H @ p))
        return "={}+{}-{}-{}".format(*(rf"\left({x}\right)" if re.search("[+-]", x) else x for x in terms))

    def _line(self, run: Run, recipe: Recipe) -> Line:
        story, k, key, step = self.story, self.k, recipe.key, run.step(self.k)
        if key == "branch":
            tested = formulas.letter(run.algorithm, "a" if k == 1 else run.leftover, k)
            remark = f"${tested}\\neq 0$: independent" if step.independent else f"${tested}=0$: dependent"
            return Line(key, recipe.paper, remark=remark)
        if not recipe.formula:
            absent = f"$\\delta_{{{k}}}$" if key == "delta" else "$q$ and no $U$"
            return Line(key, remark=f"No {absent} for an independent column.")

        value: Any = self._quantity(run, key)
        if key in SCALARS:
            shown = tex.scalar(value, story.decimals)
        else:
            flat = key not in ("X", "U") and (bool(story.comparison) or value.shape[0] > 4 or not story.working)
            shown = tex.matrix(value, story.decimals, flat=flat, new_row=key == "X" and not self.bordering)
        # Round brackets must grow with the matrices inside them.
        tall = recipe.formula.replace("(", r"\left(").replace(")", r"\right)").replace("!", r"|\cdot ")
        working = _filled(tall, lambda name: self._numbers(run, name)) if story.working and "<" in tall else ()
        if working and key == "delta":
            working += (self._terms_of_delta(run),)
        remark = "An asterisk stands for an entry too long to show." if r"\ast" in shown else ""
        if key == "p" and not story.comparison and self._is_zero(run, key):
            full = all(earlier.independent for earlier in run.steps[: k - 1])
            l, A_ = self.letter("l"), f"$A_{{{k - 1}}}$"
            reason = f"{A_} has no null space" if full else f"${l}$ is orthogonal to the null space of {A_}"
            remark = f"Zero, as {reason}."
        shown = colour(formulas.roles(run.algorithm).get(key, ""), shown)
        return replace(self.in_letters(run, recipe), working=working, value=shown, remark=remark)

    def in_letters(self, run: Run, recipe: Recipe) -> Line:
        def letter(name: str) -> str:
            return formulas.letter(run.algorithm, name, self.k)

        name = "" if recipe.key in UNNAMED else letter(recipe.key)
        return Line(recipe.key, recipe.paper, name, _filled(recipe.formula.replace("!", r"\,"), letter))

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
            ours = [left[key]] if key in left else []
            theirs = [right[name] for name in [PAIRS.get(key, key)] if name in right]
            verdict, shared = verdicts.get(key), ""
            if verdict and verdict.equal and tex.width(ours[0].value) > WIDE:
                shared, ours, theirs = ours[0].value, [_bare(ours[0])], [_bare(theirs[0])]
            # q and U have no partner, and stand above the line that first uses them.
            if extra := right.get({"delta": "q", "numerator": "U" if self.story.working else ""}.get(key, "")):
                theirs.insert(0, _bare(extra) if tex.width(extra.value) > WIDE else extra)
            rows.append(Row(key, (tuple(ours), tuple(theirs)), verdict, shared))
        return rows


def _bare(line: Line) -> Line:
    return replace(line, value="")


def _marked(cell: str, place: int, k: int) -> str:
    """Bold if it belongs to step k, and dimmed if to a later one."""
    return cell if place < k else rf"\mathbf{{{cell}}}" if place == k else colour("dim", cell)


def _filled(formula: str, fill: Callable[[str], str]) -> tuple[str, ...]:
    return tuple(re.sub(r"<([\w*]+)>", lambda found: fill(found[1]), formula).split("|"))
