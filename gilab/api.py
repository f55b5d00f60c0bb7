"""What a notebook calls: the algorithms and the checks on them, for matrices as the user gave them."""

from typing import TYPE_CHECKING, TypeVar

from gilab import algorithms
from gilab.errors import GilabError, warn
from gilab.matrices.reading.arguments import problem, weight_alone
from gilab.matrices.reading.from_python import MatrixLike
from gilab.runs import steps_of
from gilab.stepper.shown import ShownComparison, ShownPenroseCheck, ShownRun
from gilab.steps import BorderingStep, Exported, GrevilleStep, LMStep, WangStep

if TYPE_CHECKING:
    from gilab.marking.yields import Program

Result = TypeVar("Result", ShownRun, ShownComparison, ShownPenroseCheck)


def _warned(result: Result) -> Result:
    warn(result.warning)
    return result


def greville(
    A: MatrixLike, *, arithmetic: str | None = None, tol: float | None = None, as_printed: bool = False
) -> ShownRun[GrevilleStep]:
    """The Moore-Penrose inverse by Greville's recursion. The options are those of `wang`.

    >>> greville("1 2; 1 2").X
    Matrix([
    [1/10, 1/10],
    [ 1/5,  1/5]])
    """
    return _warned(
        ShownRun(algorithms.greville, problem(A, arithmetic=arithmetic, tol=tol, as_printed=as_printed))
    )


def wang(
    A: MatrixLike,
    M: MatrixLike = None,
    N: MatrixLike = None,
    *,
    arithmetic: str | None = None,
    tol: float | None = None,
    as_printed: bool = False,
) -> ShownRun[WangStep]:
    """The weighted Moore-Penrose inverse by Wang's algorithm (2.1), with row weight M and column weight N.

    Integers, fractions, text and symbols compute exactly, and floats in floating point, unless `arithmetic` is
    "exact" or "float". In floating point, c counts as zero when ‖c‖ ≤ tol (maxⱼ ‖aⱼ‖ + ‖abs(A) abs(d)‖), and
    `tol` is 4 max(m, n) ε for doubles. `as_printed` leaves out the repeated projection and tests ‖c‖ ≤ tol ‖a‖,
    with tol = 1e-10, to show what goes wrong.

    >>> run = wang("1 2; 1 2", N="1 0; 0 4")
    >>> run.rank, run.step(2).delta
    (1, 8)
    """
    return _warned(
        ShownRun(algorithms.wang, problem(A, M, N, arithmetic=arithmetic, tol=tol, as_printed=as_printed))
    )


def lm(
    A: MatrixLike,
    L: MatrixLike = None,
    M: MatrixLike = None,
    *,
    arithmetic: str | None = None,
    tol: float | None = None,
    as_printed: bool = False,
) -> ShownRun[LMStep]:
    """The LM-inverse by Algorithm 2.3, with row weight L and column weight M. The options are those of `wang`.

    >>> lm("1 2; 1 2", M="1 0; 0 4").step(2).q.T
    Matrix([[2, -1]])
    """
    return _warned(
        ShownRun(algorithms.lm, problem(A, L, M, "LM", arithmetic=arithmetic, tol=tol, as_printed=as_printed))
    )


def bordered_inverse(N: MatrixLike, *, arithmetic: str | None = None) -> ShownRun[BorderingStep]:
    """The inverse of a Hermitian positive definite N, one border at a time (Algorithm 2.2).

    >>> bordered_inverse("1 1; 1 3").step(2).g
    1/2
    """
    return _warned(ShownRun(algorithms.bordering, weight_alone(N, arithmetic)))


def compare(
    A: MatrixLike,
    M: MatrixLike = None,
    N: MatrixLike = None,
    *,
    wang: "Program | None" = None,
    lm: "Program | None" = None,
    arithmetic: str | None = None,
    tol: float | None = None,
    as_printed: bool = False,
) -> ShownComparison:
    """Run Wang's algorithm and the LM algorithm on one problem, and compare them quantity by quantity.

    In floating point, equal means within 1000 κ ε, where κ is the weighted condition number.

    `wang` or `lm` puts a function of your own on that side. It is called as f(A, M, N), with SymPy matrices or,
    in floating point, NumPy arrays. It yields a dict for each column, under the names of that side's steps, of
    which only X is needed. If it goes wrong, the result says where, and `disagreements[0]` is that place.

    >>> both = compare("1 2 0; 1 2 1", N="2 1 0; 1 2 1; 0 1 2")
    >>> both.agree, both.wang.step(3).c == both.lm.step(3).d
    (True, True)
    """
    given = problem(A, M, N, arithmetic=arithmetic, tol=tol, as_printed=as_printed)
    if wang is None and lm is None:
        return _warned(ShownComparison(ShownRun(algorithms.wang, given), ShownRun(algorithms.lm, given)))
    from gilab.marking.programs import compare_programs

    return _warned(compare_programs(given, wang, lm))


def compare_with_appendix(A: MatrixLike, M: MatrixLike = None, N: MatrixLike = None) -> ShownComparison:
    """Wang's algorithm beside the program in the paper's appendix, whose last line has v − p for v + p.

    >>> compare_with_appendix("1 2 0; 1 2 1", N="2 1 0; 1 2 1; 0 1 2").agree
    False
    """
    from gilab.appendix import appendix

    return compare(A, M, N, lm=appendix, arithmetic="exact")


def pinv(
    A: MatrixLike,
    M: MatrixLike = None,
    N: MatrixLike = None,
    *,
    arithmetic: str | None = None,
    tol: float | None = None,
) -> Exported:
    """The weighted inverse alone, by the best route for its arithmetic.

    Floats go by Cholesky factors and the SVD, where a singular value of A counts as zero up to tol σ₁.
    Rationals go by a full-rank factorisation, an invertible matrix by elimination, and the rest by Wang's
    algorithm.

    >>> from gilab import matrix
    >>> A = matrix("1 2; 2 4; 0 0")
    >>> X = pinv(A)
    >>> A * X * A == A and X * A * X == X
    True
    """
    given = problem(A, M, N, arithmetic=arithmetic, tol=tol)
    X, rank = given.arithmetic.pinv(given.A, given.M, given.N)
    if X is None:
        for step in steps_of(algorithms.wang, given):
            X, rank = step.values["X"], rank + step.independent
    assert X is not None
    warn(given.arithmetic.doubt() or given.doubt(X, rank))
    return X.export()


def penrose(
    A: MatrixLike, X: MatrixLike, M: MatrixLike = None, N: MatrixLike = None, *, arithmetic: str | None = None
) -> ShownPenroseCheck:
    """Check (1) A X A = A, (2) X A X = X, (3M) (M A X)* = M A X and (4N) (N X A)* = N X A.

    In floating point an equation holds when its relative residual is within 1000 κ ε. That asks more than an
    accurate X: a recursion's result can fail it when κ is large, where that of `pinv` passes. An X of
    lower rank than A fails (1), however small its residual.

    An inverse that was copied to a few digits does not hold, but the result says that it fails only by that
    rounding, and by how much. Labels of pandas are aligned with those of A.

    >>> penrose("1 1", "1; 0").satisfied
    {'1': True, '2': True, '3M': True, '4N': False}
    """
    if X is None:
        raise GilabError("X: expected a matrix, not None")
    return _warned(ShownPenroseCheck(problem(A, M, N, X=X, arithmetic=arithmetic)))
