"""The four recursions, each written once for every arithmetic, in the paper's letters.

A trailing underscore marks step k − 1: A_ is the first k − 1 columns of A, and N_ the leading block of N.
Two departures from the paper: the test in its step 2 is turned the right way round, and a product such as
(I − X A) w is formed as w − X (A w), so that no square matrix is built.
Wang's algorithm and the LM algorithm share no code, or their agreement would show nothing.
"""

from collections.abc import Iterator

from gilab.matrices import Arithmetic, Matrix, Weight
from gilab.steps import BorderingStep, GrevilleStep, LMStep, WangStep


def greville(A: Matrix, arithmetic: Arithmetic) -> Iterator[GrevilleStep]:
    """Greville's recursion for the Moore-Penrose inverse."""
    m, n = A.shape
    a = A.column(1)
    independent = not arithmetic.is_zero(a)
    X = a.H / (a.H @ a) if independent else arithmetic.filled(1, m)
    yield GrevilleStep(1, independent, X=X)
    for k in range(2, n + 1):
        A_, a = A.columns(k - 1), A.column(k)
        d = X @ a
        c = a - A_ @ d
        d, c, _ = arithmetic.refine(A_, X, d, c, d)  # floats only: project again
        independent = not arithmetic.is_zero(c, A_, d)
        b_star = c.H / (c.H @ c) if independent else d.H @ X / (arithmetic.one() + d.H @ d)
        X = (X - d @ b_star).above(b_star)
        yield GrevilleStep(k, independent, d=d, c=c, b_star=b_star, X=X)


def wang(A: Matrix, M: Weight, N: Matrix, arithmetic: Arithmetic) -> Iterator[WangStep]:
    """Algorithm 2.1. The numbers on the right are the paper's steps."""
    m, n = A.shape
    a = A.column(1)
    independent = not arithmetic.is_zero(a)
    X = a.H @ M / (a.H @ M @ a) if independent else arithmetic.filled(1, m)  # 2-5
    yield WangStep(1, independent, X=X)
    inverses = bordering(N, arithmetic)
    for k in range(2, n + 1):
        A_, a = A.columns(k - 1), A.column(k)
        N_, l, n_kk = N.partition(k)
        d = X @ a  # 8
        c = a - A_ @ d  # 9
        w = next(inverses).values["X"] @ l  # the inverse of N_, from Algorithm 2.2
        p = w - X @ (A_ @ w)
        d, c, p = arithmetic.refine(A_, X, d, c, p)  # floats only: project again
        independent = not arithmetic.is_zero(c, A_, d)  # 10
        if independent:
            branch = {}
            b_star = c.H @ M / (c.H @ M @ c)  # 11
        else:
            delta = n_kk + d.H @ N_ @ d - (d.H @ l + l.H @ d) - l.H @ p  # 13
            numerator = (d.H @ N_ - l.H) @ X
            b_star = numerator / delta  # 14
            branch = dict(delta=delta, numerator=numerator)
        X = (X - (d + p) @ b_star).above(b_star)  # 16
        yield WangStep(k, independent, d=d, c=c, w=w, p=p, **branch, b_star=b_star, X=X)


def bordering(N: Matrix, arithmetic: Arithmetic) -> Iterator[BorderingStep]:
    """Algorithm 2.2: the inverses of the leading blocks of N, each from the one before."""
    N_inv = arithmetic.one() / N.leading(1)  # 1
    yield BorderingStep(1, True, X=N_inv)
    for k in range(2, N.shape[0] + 1):
        _, l, n_kk = N.partition(k)
        w = N_inv @ l
        g = arithmetic.one() / (n_kk - l.H @ w)  # 3
        f = -w @ g  # 4
        E = N_inv + f / g @ f.H  # 5
        N_inv = E.beside(f).above(f.H.beside(g))  # 6
        yield BorderingStep(k, True, g=g, f=f, E=E, X=N_inv)


def lm(A: Matrix, L: Weight, M: Matrix, arithmetic: Arithmetic) -> Iterator[LMStep]:
    """Algorithm 2.3. Here L weighs the rows and M the columns."""
    m, n = A.shape
    a = A.column(1)
    independent = not arithmetic.is_zero(a)
    X = a.H @ L / (a.H @ L @ a) if independent else arithmetic.filled(1, m)  # 2-5
    yield LMStep(1, independent, X=X)
    for k in range(2, n + 1):
        A_, a = A.columns(k - 1), A.column(k)
        M_, m_tilde, _ = M.partition(k)
        v = X @ a
        d = a - A_ @ v  # 8
        w = M_.solve(m_tilde)
        p = w - X @ (A_ @ w)  # 9
        v, d, p = arithmetic.refine(A_, X, v, d, p)  # floats only: project again
        independent = not arithmetic.is_zero(d, A_, v)  # 10
        if independent:
            branch = {}
            b_star = d.H @ L / (d.H @ L @ d)  # 11
        else:
            q = (v + p).above(-arithmetic.one())  # 13
            U = X.above(arithmetic.filled(1, m))  # 14
            numerator, denominator = q.H @ M.leading(k) @ U, q.H @ M.leading(k) @ q
            b_star = numerator / denominator  # 15
            branch = dict(q=q, U=U, numerator=numerator, denominator=denominator)
        X = (X - (v + p) @ b_star).above(b_star)  # 17
        yield LMStep(k, independent, v=v, d=d, w=w, p=p, **branch, b_star=b_star, X=X)
