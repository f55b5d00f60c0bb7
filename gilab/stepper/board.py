"""One description of a step, which the stepper, the stored view and the handouts all render.

Sentences are plain text with TeX between dollar signs.
"""

import re
from functools import cached_property
from typing import NamedTuple

from gilab.catalogue import BORDERING, LM
from gilab.comparison import PAIRS, Verdict, judged
from gilab.formulas import table
from gilab.formulas.language import Tree, parse
from gilab.formulas.table import Formula
from gilab.formulas.values import Numbers, inputs
from gilab.matrices import Matrix
from gilab.matrices.limits import SHOWN
from gilab.runs import Run
from gilab.stepper import notation, tex
from gilab.stepper.notation import ROLES, SCALARS, UNNAMED
from gilab.stepper.story import SMALL, Story
from gilab.stepper.tex import colour

WIDE = 37  # characters; two values any wider do not fit side by side
LONG_COMBINATION = 44  # characters
TALL = 4  # entries; a column any taller is laid down as a row
VISIBLE = 1e-4  # a float this large beside its natural size is never shown as zero
EQUALS = "{}="  # a piece of TeX starts with {}, so that a sign at its start is spaced as if it ran on


class Line(NamedTuple):
    """name = formula = working = value, or else only a remark. It may break between any two pieces."""

    key: str
    paper: str = ""
    label: str = ""  # the name, or the formula of a quantity that has none
    formula: tuple[str, ...] = ()  # with the name
    working: tuple[str, ...] = ()
    value: tex.Value | None = None
    remark: str = ""

    def is_wide(self) -> bool:
        return tex.width(str(self.value)) > WIDE


class Row(NamedTuple):
    """One side for a run, two for a comparison. A value too wide to show twice is `shared`."""

    key: str
    sides: list[list[Line]]
    verdict: Verdict | None = None
    shared: tex.Value | None = None

    @property
    def first(self) -> Line:
        return next(line for side in self.sides for line in side)


class Board:
    def __init__(self, story: Story, k: int) -> None:
        self.story, self.k, self.run = story, k, story.run
        self.step = self.run.step(k)
        self.bordering = self.run.method is BORDERING
        self.rank = sum(step.independent for step in self.run.steps[:k])

    def letter(self, key: str) -> str:
        return notation.letter(self.run.method, key, self.k)

    def heading(self, decided: bool = True) -> str:
        if self.bordering:
            return f"Block {self.k} of {self.story.n}"
        where = f"Column {self.k} of {self.story.n}"
        return f"{where}: {self.step.branch}, rank {self.rank} so far" if decided else where

    def marked_matrix(self, decided: bool = True) -> str:
        """A with column k boxed, the earlier ones labelled and the later ones dimmed; or N and its border."""
        A, k = self.story.problem.A, self.k
        m, n = A.shape
        start = max(0, min(k - SHOWN // 2, n - SHOWN))
        window = range(start, min(n, start + SHOWN))
        shown = tex.matrix(A.take(range(m), window), self.story.decimals)
        if self.bordering:
            for i, row in enumerate(shown.grid, 1):
                row[:] = [self._marked(cell, max(i, j)) for j, cell in enumerate(row, start + 1)]
            return f"N={shown}"
        columns = [
            self._marked_column(j, entries, decided)
            for j, entries in enumerate(zip(*shown.grid, strict=True), start + 1)
        ]
        dots = [tex.CDOTS, *[""] * (len(shown.grid) + 1)]
        if start > 0:
            columns.insert(0, dots)
        if window.stop < n:
            columns.append(dots)
        head, *rows, foot = map(" & ".join, zip(*columns, strict=True))
        body = r"\\ \hline ".join([head, r"\\ ".join(rows), foot])
        return rf"{shown.factor}\begin{{array}}{{{'c' * len(columns)}}}{body}\end{{array}}"

    def _marked_column(self, j: int, entries: tuple[str, ...], decided: bool) -> list[str]:
        """Column j, under its name and above its branch."""
        name, branch = f"a_{{{j}}}", "indep." if self.run.step(j).independent else "dep."
        foot = rf"\scriptstyle\text{{{branch}}}"
        if j < self.k:
            return [name, *entries, foot]
        if j > self.k:
            return [*(colour("dim", cell) for cell in [name, *entries]), ""]
        numerals = (self._marked(cell, j) if re.fullmatch(r"[-\d.]+", cell) else cell for cell in entries)
        return [rf"\boxed{{{name}}}", *numerals, foot if decided else "?"]

    def _marked(self, cell: str, place: int) -> str:
        """Bold if it belongs to this step, and dimmed if to a later one."""
        if place == self.k:
            return rf"\mathbf{{{cell}}}"
        return colour("dim", cell) if place > self.k else cell

    @property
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
        d, c = map(self.letter, ("v", "dU") if self.run.method is LM else ("d", "c"))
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
        shown = tex.matrix(self.step.values[key], self.story.decimals)
        terms = ""
        for j, (x,) in enumerate(shown.grid, 1):
            if re.search(r".[+-]", x):  # a sum
                x = rf"\left({x}\right)"
            if x != "0":
                sign = "" if x.startswith("-") else "+"
                coefficient = {"1": "", "-1": "-"}.get(x, x)
                terms += rf"{sign}{coefficient}\,a_{{{j}}}"
        terms = terms.removeprefix("+")
        incomplete = shown.factor or shown.dots or shown.asterisks
        return "" if incomplete or tex.width(terms) > LONG_COMBINATION else terms

    def _is_zero(self, run: Run, key: str) -> bool:
        step = run.step(self.k)
        if key == run.method.residual:
            return not step.independent
        if run.problem.arithmetic.exact:
            return run.problem.arithmetic.is_zero(step.values[key])
        return step.values[key].relative_to(run.natural_size(step, key)) <= min(run.allowed_error, VISIBLE)

    def _lines(self, run: Run) -> dict[str, Line]:
        if run.program:
            return self._own_lines(run)
        k, step = self.k, run.step(self.k)
        formulas = [f for f in table.formulas(run.algorithm, k, step.independent) if f.key != "w"]
        values = inputs(run.algorithm, run.problem, k, run.step(k - 1).values["X"] if k > 1 else None)
        for formula in formulas:
            if formula.key in step.values:
                values[formula.name] = self._without_noise(run, formula.key)
        numbers = Numbers(run.problem.arithmetic, values, {})
        return {formula.key: self._line(run, numbers, formula) for formula in formulas}

    def _own_lines(self, run: Run) -> dict[str, Line]:
        """Only names and values, since the function's formulas may not be ours."""
        step, true = run.step(self.k), run.reference.step(self.k)
        lines = {"branch": Line("branch", remark=step.branch)}
        for formula in table.formulas(run.algorithm, self.k, true.independent):
            key, label = formula.key, notation.letter(run.method, formula.name, self.k)
            if key in step.values:
                value = self._value(formula, self._without_noise(run, key))
                lines[key] = Line(key, label=label, formula=(label,), value=value)
            elif key in true.values:
                lines[key] = Line(key, remark=f"${label}$: not given, so not compared")
        return lines

    def _without_noise(self, run: Run, key: str) -> Matrix:
        """What is zero but for rounding is shown as zero, in the working too."""
        value, reference = run.step(self.k).values[key], run.reference
        zero = run.problem.arithmetic.filled(*value.shape)
        if not self._is_zero(reference, key):
            return value
        is_wrong = run.program and not judged(reference, self.k, key, value, zero).equal
        return value if is_wrong else zero

    def _line(self, run: Run, numbers: Numbers, formula: Formula) -> Line:
        key, k = formula.key, self.k
        if key == "branch":
            tested = notation.letter(run.method, formula.text, k)
            remark = (
                f"${tested}\\neq 0$: independent" if run.step(k).independent else f"${tested}=0$: dependent"
            )
            return Line(key, formula.paper, remark=remark)
        if not formula.text:
            if key == "delta":
                return Line(key, remark=f"No $\\delta_{{{k}}}$ for an independent column.")
            return Line(key, remark="On this branch the paper writes $q$ and $U$ out in full.")
        value = self._value(formula, numbers.of(formula.name))
        remark = "An asterisk stands for an entry too long to show." if value.asterisks else ""
        if key == "p" and not self.story.comparison and self._is_zero(run, key):
            l, A_ = self.letter("l"), f"$A_{{{k - 1}}}$"
            remark = f"Zero, as ${l}$ is orthogonal to the null space of {A_}."
            if all(earlier.independent for earlier in run.steps[: k - 1]):
                remark = f"Zero, as {A_} has no null space."
        working = self._working(numbers, formula)
        return self.in_letters(run, formula)._replace(working=working, value=value, remark=remark)

    def in_letters(self, run: Run, formula: Formula) -> Line:
        def letter(name: str, starred: bool = False) -> str:
            return notation.letter(run.method, name, self.k, starred)

        label = letter(formula.name)
        first, *rest = notation.pieces(parse(formula.text), letter)
        pieces = [label, "=" + first, *rest]
        if formula.text == table.ZERO_ROW:
            pieces = [label]
        elif formula.key in UNNAMED:
            pieces = [first, *rest]
            label = "".join(pieces)
        return Line(formula.key, formula.paper, label, tuple("{}" + piece for piece in pieces))

    def _working(self, numbers: Numbers, formula: Formula) -> tuple[str, ...]:
        """The formula with its numbers put in."""
        decimals, tree = self.story.decimals, parse(formula.text)
        if not self.story.working or formula.text == table.ZERO_ROW:
            return ()

        def factor(name: str, starred: bool) -> str:
            value = numbers.name(name)
            if isinstance(value, int):
                return "I"
            if name in SCALARS:
                shown = str(tex.scalar(value, decimals))
                shown = shown if shown.isdigit() else rf"\left({shown}\right)"
            else:
                shown = str(tex.matrix(value.H if starred else value, decimals, most=SMALL))
            return colour(ROLES.get(name, ""), "{" + shown + "}")

        def term(part: Tree) -> str:
            shown = str(tex.scalar(numbers[part], decimals))
            return rf"\left({shown}\right)" if re.search("[+-]", shown) else shown

        first, *rest = notation.pieces(tree, factor, tall=True)
        if formula.name == "delta":  # each of its terms is worked out, as one would do by hand
            rest.append("=" + notation.joined(tree, term))
        # The outer braces keep MathJax from breaking a piece, where "= 2" of "= 2 + ..." would mislead.
        return tuple("{{}" + piece + "}" for piece in ["=" + first, *rest])

    def _value(self, formula: Formula, value: Matrix) -> tex.Value:
        story, (m, n) = self.story, value.shape
        if formula.key in SCALARS:
            return tex.scalar(value, story.decimals)
        shown = tex.matrix(value, story.decimals)._replace(role=ROLES.get(formula.name, ""))
        if formula.key in ("X", "U"):
            return shown._replace(new_row=formula.key == "X" and not self.bordering)
        if m > 1 and n == 1 and (story.comparison or m > TALL or not story.working):
            row = [tex.CDOTS if cell == tex.VDOTS else cell for (cell,) in shown.grid]
            return shown._replace(grid=[row], transposed=True)
        return shown

    @cached_property
    def rows(self) -> list[Row]:
        keys, comparison = self.story.keys(self.k), self.story.comparison
        left = self._lines(self.story.runs[0])
        if not comparison:
            return [Row(key, [[left.get(key, Line(key))]]) for key in keys]
        right = self._lines(comparison.lm)
        verdicts = {verdict.quantity: verdict for verdict in comparison.verdicts if verdict.k == self.k}
        # q and U have no partner, and stand above the line that first uses them.
        above = {"delta": right.get("q"), "numerator": right.get("U") if self.story.working else None}
        rows = []
        for key in keys:
            ours, theirs, extra = left.get(key), right.get(PAIRS.get(key, key)), above.get(key)
            verdict, shared = verdicts.get(key), None
            if ours and theirs and verdict and verdict.equal and ours.is_wide():
                shared, ours, theirs = ours.value, ours._replace(value=None), theirs._replace(value=None)
            if extra and extra.is_wide():
                extra = extra._replace(value=None)
            sides = [list(filter(None, side)) for side in ([ours], [extra, theirs])]
            if not any(sides):  # two functions of the user's, at a line that their branch does without
                sides[0].append(Line(key))
            rows.append(Row(key, sides, verdict, shared))
        return rows
