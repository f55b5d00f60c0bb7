"""One description of a step, which the stepper, the stored view and the handouts all render.

Sentences are plain text with TeX between dollar signs.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property, partial

from gilab.core.arithmetic import Matrix
from gilab.core.catalogue import BORDERING, LM
from gilab.core.comparison import PAIRS, Verdict
from gilab.core.formulas import table
from gilab.core.formulas.language import parse
from gilab.core.formulas.numbers import Numbers, inputs
from gilab.core.formulas.table import Formula
from gilab.core.limits import SHOWN
from gilab.core.runs import Run
from gilab.teaching.display import notation, tex
from gilab.teaching.display.notation import ROLES, SCALARS, UNNAMED
from gilab.teaching.display.story import SMALL, Story
from gilab.teaching.display.tex import colour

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
        self.bordering = self.run.method is BORDERING
        self.rank = sum(step.independent for step in self.run.steps[:k])

    def letter(self, key: str) -> str:
        return notation.letter(self.run.method, key, self.k)

    def heading(self, decided: bool = True) -> str:
        if self.bordering:
            return f"Block {self.k} of {self.story.n}"
        where, branch = f"Column {self.k} of {self.story.n}", self.step.branch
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
        shown = []
        for j, entries in enumerate(zip(*grid, strict=True), start + 1):
            label = "?" if j == k else ""
            if j < k or j == k and decided:
                label = rf"\scriptstyle\text{{{'indep.' if self.run.step(j).independent else 'dep.'}}}"
            column = [rf"\boxed{{a_{{{k}}}}}" if j == k else f"a_{{{j}}}", *entries, label]
            shown.append([_marked(x, j, k) if x and j > k or NUMERAL.fullmatch(x) else x for x in column])
        dots = [r"\cdots", *[""] * (len(grid) + 1)]
        if start > 0:
            shown.insert(0, dots)
        if columns.stop < n:
            shown.append(dots)
        head, *rows, foot = map(" & ".join, zip(*shown, strict=True))
        body = r"\\ \hline ".join([head, r"\\ ".join(rows), foot])
        return rf"{factor}\begin{{array}}{{{'c' * len(shown)}}}{body}\end{{array}}"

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
        d, c = map(self.letter, ("v", "dU") if self.run.method is LM else "dc")
        reached = self._combination(self.run.method.coordinates) or f"A_{{{k - 1}}}{d}"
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
                plus = "+" if terms and not x.startswith("-") else ""
                terms += rf"{plus}{x}\,a_{{{j}}}"
        elided = len(grid) < self.k - 1 or "dots" in terms or "ast" in terms
        return "" if factor or elided or tex.width(terms) > 44 else terms

    def _is_zero(self, run: Run, key: str) -> bool:
        step = run.step(self.k)
        if key == run.method.leftover:
            return not step.independent
        if run.problem.arithmetic.exact:
            return run.problem.arithmetic.is_zero(step.values[key])
        return step.values[key].relative_to(run.natural_size(step, key)) <= min(run.allowed_error, 1e-4)

    def _numbers(self, run: Run) -> Numbers:
        """The run's own values, under the table's names. What is zero but for rounding is shown as zero."""
        k, step, arithmetic = self.k, run.step(self.k), run.problem.arithmetic
        found = inputs(run.algorithm, run.problem, k, run.step(k - 1).values["X"] if k > 1 else None)
        for formula in table.formulas(run.algorithm, k, step.independent):
            if (value := step.values.get(formula.key)) and formula.key != "w":
                found[formula.name] = (
                    arithmetic.filled(*value.shape) if self._is_zero(run, formula.key) else value
                )
        return Numbers(arithmetic, found, {})

    def _in_numbers(self, numbers: Numbers, name: str, starred: bool) -> str:
        value, decimals = numbers.name(name), self.story.decimals
        if isinstance(value, int):
            return "I"
        if name in SCALARS:
            shown = tex.scalar(value, decimals)
            shown = shown if shown.isdigit() else rf"\left({shown}\right)"
        else:
            shown = tex.matrix(value.H if starred else value, decimals, most=SMALL)
        return colour(ROLES.get(name, ""), "{" + shown + "}")

    def _working(self, numbers: Numbers, formula: Formula) -> tuple[str, ...]:
        tree = parse(formula.text)
        working = notation.pieces(tree, partial(self._in_numbers, numbers), tall=True)
        if formula.name != "delta":
            return working
        # Each of its terms is worked out, as one would do by hand.
        return *working, "=" + notation.joined(tree, lambda term: self._number(numbers[term]))

    def _number(self, value: Matrix) -> str:
        shown = tex.scalar(value, self.story.decimals)
        return rf"\left({shown}\right)" if re.search("[+-]", shown) else shown

    def _line(self, run: Run, numbers: Numbers, formula: Formula) -> Line:
        story, k, key, step = self.story, self.k, formula.key, run.step(self.k)
        if key == "branch":
            tested = notation.letter(run.method, formula.text, k)
            remark = f"${tested}\\neq 0$: independent" if step.independent else f"${tested}=0$: dependent"
            return Line(key, formula.paper, remark=remark)
        if not formula.text:
            absent = f"$\\delta_{{{k}}}$" if key == "delta" else "$q$ and no $U$"
            return Line(key, remark=f"No {absent} for an independent column.")

        value, line = numbers.of(formula.name), self.in_letters(run, formula)
        if key in SCALARS:
            shown = tex.scalar(value, story.decimals)
        else:
            flat = key not in ("X", "U") and (bool(story.comparison) or value.shape[0] > 4 or not story.working)
            shown = tex.matrix(value, story.decimals, flat=flat, new_row=key == "X" and not self.bordering)
        working = self._working(numbers, formula) if story.working and line.formula else ()
        remark = "An asterisk stands for an entry too long to show." if r"\ast" in shown else ""
        if key == "p" and not story.comparison and self._is_zero(run, key):
            full = all(earlier.independent for earlier in run.steps[: k - 1])
            l, A_ = self.letter("l"), f"$A_{{{k - 1}}}$"
            reason = f"{A_} has no null space" if full else f"${l}$ is orthogonal to the null space of {A_}"
            remark = f"Zero, as {reason}."
        return replace(line, working=working, value=colour(ROLES.get(formula.name, ""), shown), remark=remark)

    def in_letters(self, run: Run, formula: Formula) -> Line:
        def letter(name: str, starred: bool) -> str:
            return notation.letter(run.method, name, self.k, starred)

        name = "" if formula.key in UNNAMED else letter(formula.name, False)
        pieces = () if formula.text == table.ZERO_ROW else notation.pieces(parse(formula.text), letter)
        return Line(formula.key, formula.paper, name, pieces)

    def _lines(self, run: Run) -> dict[str, Line]:
        numbers, found = self._numbers(run), table.formulas(run.algorithm, self.k, run.step(self.k).independent)
        return {formula.key: self._line(run, numbers, formula) for formula in found if formula.key != "w"}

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
