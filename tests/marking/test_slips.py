"""The table of formulas against the algorithms, and replies to slips that are written out here in SymPy."""

import pytest
import sympy as sp

import gilab
from gilab import GilabError, check, examples
from gilab.formulas import table
from gilab.formulas.values import Numbers, inputs
from gilab.marking.kinds import Value

PROBLEMS = [
    examples.blackboard(),
    ("0 1 i 2 i; 0 i -1 1 0", "2 i; -i 1", "2 1 0 i 1; 1 2 0 0 0; 0 0 1 0 0; -i 0 0 3 0; 1 0 0 0 3"),
    ("1 x 1; 1 x 0", "2 1; 1 1", "2 0 1; 0 1 h; 1 h 3"),
]


@pytest.mark.parametrize("A, M, N", PROBLEMS)
def test_the_table_gives_the_algorithms_values_at_every_step(A, M, N):
    for run in (gilab.greville(A), gilab.wang(A, M, N), gilab.lm(A, M, N), gilab.bordered_inverse(N)):
        X = None
        for step in run.steps:
            definitions = table.definitions(run.algorithm, step.k, step.independent)
            numbers = Numbers(
                run.problem.arithmetic, inputs(run.algorithm, run.problem, step.k, X), definitions
            )
            found = {table.KEYS.get(name, name): numbers.of(name) for name in definitions}
            assert found.keys() == step.values.keys()
            assert all((found[key] - value).is_zero() for key, value in step.values.items())
            X = found["X"]


def slipped(A, M, N, k):
    """Wrong answers at step k: the quantity, the answer, and words of which the reply should hold one."""
    run = gilab.wang(A, M, N)
    s, X, A_, a = run.step(k), run.step(k - 1).X, A[:, : k - 1], A[:, k - 1]
    N_, l, n, d, c, p, b = N[: k - 1, : k - 1], N[: k - 1, k - 1], N[k - 1, k - 1], s.d, s.c, s.p, s.b_star
    projector, off = sp.eye(k - 1) - X * A_, s.X.copy()
    off[0, 1] += sp.Rational(1, 7)
    yield "c", A_ * d, "only|missing"
    yield "c", a + A_ * d, "sign"
    yield "p", N_.inv() * l, "w"
    yield "p", projector * l, "left out|weight"
    yield "p", projector * N_ * l, "invert|multiplies|inverse"
    yield "X", (X - d * b).col_join(b), "p is missing"
    yield "X", (X - (d - p) * b).col_join(b), "sign"
    yield "X", (X + (d + p) * b).col_join(b), "sign"
    yield "X", X.col_join(b), "make room|missing"
    yield "X", off, "row 1, column 2"
    if s.independent:
        yield "b_star", c.H * M, "division"
        yield "b_star", c.H / c.dot(c), "weight"
        yield "b_star", c.H * M / c.dot(c), "weight"
        yield "b_star", c.H / c.dot(M * c), "weight"
        D = sp.diag(*M.diagonal())
        yield "b_star", c.H * D / c.dot(D * c), "diagonal|weight"
    else:
        yield "delta", s.delta + l.dot(p), "missing"
        yield "delta", s.delta + 2 * l.dot(p), "sign"
        yield "delta", s.delta + l.dot(d), "missing"
        yield "delta", s.delta - n, "missing"
        yield "delta", n + d.dot(d) - 2 * l.dot(d) - l.dot(p), "weight"
        yield "b_star", (d.H * N_ - l.H) * X, "division"
        yield "b_star", (d.H * N_ + l.H) * X / s.delta, "sign"
        yield "b_star", d.H * N_ * X / s.delta, "missing"


def test_nine_in_ten_slips_in_a_step_are_named():
    """With small numbers two slips can give one value, and then only one of them is named."""
    replies = []
    for seed in range(8):
        given = gilab.random_problem(3, 4, 2, seed=seed)
        run = gilab.wang(*given)
        for k in (3, 4):
            for name, answer, words in slipped(*given, k):
                if not (reply := run.mark(k, name, answer)).correct:
                    replies.append(any(word in reply.message for word in words.split("|")))
                    assert "Not yet" not in reply.message and "?" in reply.message
    assert len(replies) > 150 and sum(replies) >= 0.9 * len(replies)


@pytest.mark.parametrize("A, M, N", PROBLEMS)
def test_every_quantity_of_every_run_can_be_marked(A, M, N):
    for run in (gilab.greville(A), gilab.lm(A, M, N), gilab.bordered_inverse(N)):
        for step in run.steps:
            assert all(run.mark(step.k, name, getattr(step, name)).correct for name in step.values)
        assert run.mark(2, "X", run.step(2).X + sp.ones(*run.step(2).X.shape) / 7).correct is False


def test_the_branch_can_be_marked():
    run = gilab.wang(*examples.blackboard())
    assert run.mark(2, "independent", False).correct and run.mark(3, "branch", "Independent").correct
    assert run.mark(2, "branch", "dependent").correct and not run.mark(3, "branch", "dependent").correct
    assert "is the residual zero?" in run.mark(2, "independent", True).message
    assert "is the column zero?" in run.mark(1, "independent", False).message


@pytest.mark.parametrize(
    "k, name, options, message",
    [
        (3, "delta", {}, "step 3 has no quantity 'delta'. It has d, c"),
        (9, "d", {}, "no step 9"),
        (2, "d", {"arithmetic": "float"}, "only an exact run"),
    ],
)
def test_a_question_that_cannot_be_marked_is_refused(k, name, options, message):
    with pytest.raises(GilabError, match=message):
        gilab.wang(*examples.blackboard(), **options).mark(k, name, 1)


@pytest.mark.parametrize(
    "number, answer, said",
    [
        ("1.1", 12, "no division"),
        ("1.1", "12/sqrt(3)", "not orthogonal"),
        ("1.2", "6/5; 9/5", "Only entry 2 is wrong. This does not solve"),
        ("1.2", "2; 1", "solves them but is not the shortest"),
        ("14.1", "1/9 [2 4; -1 -2; 2 4]", "common factor"),
        ("6.1", "62/9", "column weight ignored"),
        ("12.7", "0; 20", "σ₁ is used without inverting"),
        ("12.4", "0 1; 0 0", "since A² = 0"),
        ("12.4", "i i; i i", "same column space"),
        ("12.10", [2, 1.414], "sqrt"),
        ("12.11", "0 1/6; 0 1/6", "null space is wrong"),
        ("12.11", "1 0; 0 0", "not multiples"),
        ("12.11", "1/25 2/25; 2/25 4/25", "That is A†"),
        ("12.12", "1/3 2/3 0; 1/3 2/3 0; 0 0 1", "How many times"),
        ("12.14", "6 0; 0 0", "2 times C"),
        ("12.13", "0 0 0; 0 0 0; 0 0 0", "The answer is not zero"),
        ("12.13", "1/3 0 0; 0 0 0; 0 0 0", "A X is not X A"),
        ("4.2", "2/3; 1/3", "A p is not 0"),
        ("2.1", "1/2; 0; 1/2", "A₁ d₂, only one part"),
        ("2.2", "1/3 -1/3 1/3; 1/3 2/3 -1/3", "Only the entry in row 1, column 3"),
        ("2.2", "5 5 5; 1/3 2/3 -1/3", "right outside row 1"),
        ("2.3", "0 0 0", "other branch"),
        ("3.1", "19/3", "M is missing from a* M a"),
        ("3.2", "18/5; 12/5", "Only the diagonal"),
        ("3.3", "3/5 3/20; 1/5 1/20", "wrong way round"),
        ("4.2", "7; 5", "A p is not 0"),
        ("4.4", "20/3", "both cross terms"),
        ("4.4", -17, "always a positive number"),
        ("5.2", "2/3; -1/3; 1", "last entry of q"),
        ("5.3", "2/7", "column weight ignored"),
        ("5.3", 5, "reciprocal"),
        ("7.2", "0 1/2", "wrong order"),
        ("7.3", "d - N^-1 l", "term p is missing"),
        ("9.1", 12, "determinant is not 0"),
        ("10.2", [10, 5], "digits that are lost"),
        ("11.1", -85.1, "prices"),
        ("11.4", "3/2; 5/2", "sign"),
    ],
)
def test_a_mistake_on_an_exercise_is_named(number, answer, said):
    reply = check(number, answer)
    assert reply.correct is False and said in reply.message


@pytest.mark.parametrize(
    "number, answer",
    [
        ("1.4", [[1 / 3], [1 / 3]]),
        ("1.4", [2**0.5, (1 - 2**0.5) / 2]),
        ("2.2", "1/3 [1 -1 2; 1 2 -1]"),
        ("2.2", "[1 -1 2; 1 2 -1]/3"),
        ("2.2", r"X_2 = \frac{1}{3}\begin{bmatrix}1&-1&2\\1&2&-1\end{bmatrix}"),
        ("3.3", "1/20 (4 1; 12 3)"),
        ("2.3", "(2, 1, 1)/9"),
        ("4.2", "1/3 (1, -1)"),
        ("4.2", "(1/3)*[1 -1]'"),
        ("4.2", "(1/3, -1/3)^T"),
        ("4.2", "0.333333333333333; -0.333333333333333"),
        ("1.2", "x2 = 8/5, x₁ = 6/5"),
        ("7.3", "y = d + p − N⁻¹ l"),
        ("3.4", [1 / 3, 16 / 3]),
        ("10.1", 5.999999999999062e-06),
    ],
)
def test_a_right_answer_in_a_usual_form(number, answer):
    assert check(number, answer).correct


def test_a_function_that_only_transposes_hears_of_the_conjugate():
    def step(A, X, a):
        d = X * a
        c = (a - A * d).expand()
        b_star = d.T * X / (1 + (d.T * d)[0]) if c.is_zero_matrix else c.T / (c.T * c)[0]
        return (X - d * b_star).col_join(b_star)

    assert "conjugate" in check("2.4", step).message


@pytest.mark.parametrize(
    "expected, answer, said",
    [
        ("1 2 3", "1 2 -3", "Only the sign of entry 3 is wrong."),
        ("1 2 3", "1 -2 3", "Only the sign of entry 2 is wrong."),
        ("1 2 3 4", "1 7 3 9", "Entries 2 and 4 are wrong, and the rest are right."),
        ("1; 2; 3; 4", "1; 7; 3; 9", "Entries 2 and 4 are wrong, and the rest are right."),
        ("1 2 3; 4 5 6", "1 9 9; 4 9 6", "All is right outside columns 2 and 3."),
        ("1 2 3; 4 5 6; 7 8 9", "1 2 0; 0 5 6; 7 0 9", "3 entries are wrong, first in row 1, column 3."),
        ("1 2", "7 9", "Not yet."),
        ("2/7", "7/2", "This is the reciprocal of the answer."),
        (
            "5",
            "7 -2",
            "One number is asked for, and that was read as 2 entries. "
            "If it is a sum, write a - b or a-b, and not a -b.",
        ),
        ("5", "7 2", "One number is asked for, and that was read as 2 entries."),
        ("5 6 7", "7 -2", "The answer is 1×3, and yours is 1×2."),
        (
            "1 2 3; 4 5 6",
            "1 1; 1 1; 1 1",
            "The answer is 2×3, and yours is 3×2. A semicolon starts a new row.",
        ),
    ],
)
def test_with_no_slip_to_name_the_reply_says_where_to_look(expected, answer, said):
    assert Value(gilab.matrix(expected), "").mark(answer).message == said


def test_a_huge_entry_does_not_excuse_the_others():
    run = gilab.greville("1 10^9; 0 1")
    assert run.mark(2, "X", [[1.0, -1e9], [1e-16, 1.0]]).correct
    assert "row 1, column 1" in run.mark(2, "X", [[1.5, -1e9], [0, 1.0]]).message


def test_a_zero_stands_for_a_zero_vector():
    run = gilab.wang("1 2 3; 1 0 1")
    assert run.mark(3, "c", 0).correct and run.mark(3, "p", "0").correct
    assert run.mark(2, "c", 0).correct is False


def test_each_kind_of_change_to_a_formula_is_named():
    """With numbers so awkward that no two slips give one value."""
    A, M = gilab.matrix("1 2 1 -2; 2 4 -1 5; 3 6 2 -3"), gilab.matrix("3 1 0; 1 2 1; 0 1 5")
    N = gilab.matrix("7 2 1 3; 2 5 1 -1; 1 1 4 2; 3 -1 2 9")
    run = gilab.wang(A, M, N)
    s, X, A_, a = run.step(4), run.step(3).X, A[:, :3], A[:, 3]
    N_, l, b = N[:3, :3], N[:3, 3], s.b_star
    third, before = run.step(3), run.step(2).X
    for k, name, answer, said in (
        (4, "X", (X - s.d * b).col_join(b), "the term p is missing"),
        (4, "delta", s.delta + l.dot(s.p), "the one with p in it"),
        (4, "p", N_ * l - X * A_ * N_ * l, "without inverting it"),
        (4, "p", (sp.eye(3) - X * A_) * N.inv()[:3, :3] * l, "a block is cut"),
        (3, "X", (before - third.d * third.b_star).col_join(third.b_star), "p is missing"),
        (4, "d", A_.T * a, "not orthogonal to the earlier ones"),
        (3, "b_star", "1 1 1", "times the earlier columns is not 0"),
    ):
        assert said in run.mark(k, name, answer).message, (k, name)


def test_a_property_is_asked_only_of_the_quantity_that_has_it():
    run, inverse = gilab.wang(*examples.blackboard()), gilab.bordered_inverse("2 1; 1 3")
    assert run.mark(4, "b_star", "11 13 17").message.startswith("Not yet. Can you go through δ₄⁻¹")
    assert run.mark(4, "delta", 1001).message.startswith("Not yet. Can you go through n₄₄")
    assert run.mark(2, "d", -1001).message.startswith("With it, what is left of the new column")
    assert "is not I" in inverse.mark(2, "X", "11 13; 17 19").message
    assert inverse.mark(2, "E", 1001).message.startswith("Not yet. Can you go through N₁⁻¹")
