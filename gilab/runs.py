"""Run an algorithm on what the user gave, and keep every step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from gilab import algorithms, limits
from gilab.arithmetic import Identity, Matrix
from gilab.conditions import Condition, conditions
from gilab.errors import GilabError, warn
from gilab.progress import with_progress
from gilab.reading.arguments import Given, Problem, convert, problem
from gilab.steps import Step


class Walkthrough:
    """What a run and a comparison have in common. Display code is imported only when something is shown."""

    def show(
        self,
        k: int | None = None,
        *,
        mode: str = "columns",
        decimals: bool | None = None,
        working: bool | None = None,
        large: bool = False,
    ) -> Any:
        """The stepper, opened at step k.

        `mode` is "columns", "lines" (one line at a time) or, for a run, "your turn". `working` shows each
        formula with its numbers put in. `large` is for a projector.
        """
        from gilab.display.stepper import Stepper

        return Stepper(self, k, mode, decimals, working, large)

    def to_latex(
        self, *, title: str | None = None, worksheet: bool = False, decimals: bool | None = None
    ) -> str:
        """A whole LaTeX document: the worked solution, or a `worksheet` with the values left blank."""
        from gilab.display.latex import document

        return document([(title, self)], worksheet, decimals)

    def to_html(self, *, title: str | None = None, decimals: bool | None = None) -> str:
        """A whole web page with step buttons. It needs no network and no kernel."""
        from gilab.display.page import page

        return page(self, title, decimals)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self.show()._repr_mimebundle_()

    def __repr__(self) -> str:
        from gilab.display.plain import text

        return text(self)


class Run(Walkthrough):
    """The steps of one algorithm.

    `warning` repeats the `AccuracyWarning` that it gave, and is empty otherwise.
    """

    def __init__(self, algorithm: str, given: Problem, steps: Iterator[Step], quiet: bool = False) -> None:
        m, n = given.A.shape
        arithmetic: Any = given.arithmetic
        way_out = "pinv keeps no steps, and takes larger matrices."
        limits.require(n, limits.COLUMNS, "the number of columns", way_out)
        most = limits.EXACT_STEP_ENTRIES if arithmetic.exact else limits.FLOAT_STEP_ENTRIES
        limits.require(m * n * (n + 1) // 2, most, "the number of entries in all the steps", way_out)
        self.algorithm, self.problem = algorithm, given
        self.steps: tuple[Any, ...] = tuple(with_progress(steps, n, "Column"))
        self.rank = sum(step.independent for step in self.steps)
        if arithmetic.exact:
            self.warning, self.allowed_error = numerical_zero(arithmetic), 0.0
        else:
            self.steps[-1].values["X"].export()  # refuses a result that overflows
            self.warning, self.allowed_error = arithmetic.audit(given.M, given.N, self.steps)
        if self.warning and not quiet:
            warn(self.warning)

    @property
    def X(self) -> Any:
        """The inverse: a SymPy matrix, or a NumPy array in floating point."""
        return self.steps[-1].X

    def step(self, k: int) -> Any:
        """Step k, counted from 1 as in the paper."""
        if not hasattr(k, "__index__") or not 1 <= k <= len(self.steps):
            raise GilabError(f"k runs from 1 to {len(self.steps)}, so there is no step {k!r}")
        return self.steps[k - 1]

    def natural_size(self, step: Step, name: str) -> Matrix:
        """What to measure a floating-point quantity against.

        One that should be zero is nothing but rounding.
        """
        if name == ("d" if self.algorithm == "lm" else "c"):
            return self.problem.A
        if name in ("d", "v", "p"):
            return self.problem.arithmetic.one()
        X = step.values["X"]
        if name == "numerator":
            return X / (
                self.problem.arithmetic.one() / (step.values.get("delta") or step.values["denominator"])
            )
        return X if name == "b_star" else step.values[name]

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        """Where a symbolic result holds: what is taken as real, what the weights need, where the rank drops."""
        return conditions(self.problem.arithmetic, self.steps)


def numerical_zero(arithmetic: Any) -> str:
    return "".join(
        f"{str(formula):.200} is zero to 200 digits wherever it was tried, and was taken as zero without "
        "proof. "
        "If it is not, the rank is higher."
        for formula in arithmetic.vanishes.unproved[:1]
    )


def weighted_run(
    name: str, algorithm: Callable[..., Iterator[Step]], given: Problem, quiet: bool = False
) -> Run:
    def steps() -> Iterator[Step]:  # so that no identity is built before the limits are checked
        yield from algorithm(given.A, given.M, given.column_weight(), given.arithmetic)

    return Run(name, given, steps(), quiet)


def greville(
    A: Any, *, arithmetic: str | None = None, tol: float | None = None, as_printed: bool = False
) -> Run:
    """The Moore-Penrose inverse by Greville's recursion. The options are those of `wang`.

    >>> greville("1 2; 1 2").X
    Matrix([
    [1/10, 1/10],
    [ 1/5,  1/5]])
    """
    given = problem(A, arithmetic=arithmetic, tol=tol, as_printed=as_printed)
    return Run("greville", given, algorithms.greville(given.A, given.arithmetic))


def wang(
    A: Any,
    M: Any = None,
    N: Any = None,
    *,
    arithmetic: str | None = None,
    tol: float | None = None,
    as_printed: bool = False,
) -> Run:
    """The weighted Moore-Penrose inverse by Wang's algorithm (2.1), with row weight M and column weight N.

    Integers, fractions, text and symbols compute exactly, and floats in floating point, unless `arithmetic` is
    "exact" or "float". In floating point, c counts as zero when ‖c‖ ≤ tol (maxⱼ ‖aⱼ‖ + ‖abs(A) abs(d)‖), and
    `tol` is 4 max(m, n) ε for doubles. `as_printed` leaves out the repeated projection and tests ‖c‖ ≤ tol ‖a‖,
    with tol = 1e-10, to show what goes wrong.

    >>> run = wang("1 2; 1 2", N="1 0; 0 4")
    >>> run.rank, run.step(2).delta
    (1, 8)
    """
    return weighted_run(
        "wang", algorithms.wang, problem(A, M, N, arithmetic=arithmetic, tol=tol, as_printed=as_printed)
    )


def lm(
    A: Any,
    L: Any = None,
    M: Any = None,
    *,
    arithmetic: str | None = None,
    tol: float | None = None,
    as_printed: bool = False,
) -> Run:
    """The LM-inverse by Algorithm 2.3, with row weight L and column weight M. The options are those of `wang`.

    >>> lm("1 2; 1 2", M="1 0; 0 4").step(2).q.T
    Matrix([[2, -1]])
    """
    return weighted_run(
        "lm", algorithms.lm, problem(A, L, M, "LM", arithmetic=arithmetic, tol=tol, as_printed=as_printed)
    )


def bordered_inverse(N: Any, *, arithmetic: str | None = None) -> Run:
    """The inverse of a Hermitian positive definite N, one border at a time (Algorithm 2.2).

    >>> bordered_inverse("1 1; 1 3").step(2).g
    1/2
    """
    given = Given("N", N)
    if given.shape[0] != given.shape[1]:
        raise GilabError("N must be square, not {}×{}".format(*given.shape))
    field = convert([given], arithmetic)
    weight = field.matrices["N"]
    field.check_weight("N", weight)
    return Run("bordering", Problem(weight, Identity(), Identity(), field), algorithms.bordering(weight, field))


def pinv(
    A: Any, M: Any = None, N: Any = None, *, arithmetic: str | None = None, tol: float | None = None
) -> Any:
    """The weighted inverse alone, by the best route for its arithmetic.

    Floats go by Cholesky factors and the SVD, where a singular value of A counts as zero up to tol σ₁.
    Rationals go by a full-rank factorisation, and everything else by Wang's algorithm.

    >>> from gilab import matrix
    >>> A = matrix("1 2; 2 4; 0 0")
    >>> X = pinv(A)
    >>> A * X * A == A and X * A * X == X
    True
    """
    given = problem(A, M, N, arithmetic=arithmetic, tol=tol)
    X = given.arithmetic.pinv(given.A, given.M, given.N)
    if X is None:
        for step in with_progress(
            algorithms.wang(given.A, given.M, given.column_weight(), given.arithmetic),
            given.A.shape[1],
            "Column",
        ):
            X = step.values["X"]
        if doubt := numerical_zero(given.arithmetic):
            warn(doubt)
    assert X is not None
    return X.export()
