"""What the exercises of several lessons are made from."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from gilab import algorithms, examples
from gilab.api import greville, wang
from gilab.errors import GilabError
from gilab.marking.answers import FLOATS, read, same
from gilab.marking.feedback import Question
from gilab.marking.kinds import Case, Function, Value
from gilab.marking.reasons import ORDINALS
from gilab.marking.working import quantity, worked
from gilab.matrices.reading.arguments import problem
from gilab.matrices.reading.from_text import matrix
from gilab.proof.setting import PENROSE
from gilab.runs import Run
from gilab.theorems import check_identity

Bank = dict[str, Callable[[], Question]]
N_3 = "1 0 1; 0 2 0; 1 0 3"
WANG_ROW = ("1 1 3", None, N_3)
# Any other word might turn a list of equations into its opposite, as in "all but (1)".
AROUND_EQUATIONS = set(
    """the penrose s st nd rd th eq eqs equation equations condition conditions number only just alone both
    it we is are one use uses need needs needed fail fails break breaks broken""".split()
)


def plainly(
    expected: object, hint: str, others: Mapping[str, object], tolerance: float = 0, bound: str = ""
) -> Value:
    """A value that no formula of ours gives, with a reply for each of some wrong ones."""
    return Value(expected, hint, others.items, tolerance=tolerance, bound=bound)


def as_list(value: Value) -> Value:
    """The same question, with its answer taken as a row or as a column."""
    return replace(value, expected=list(read(value.expected)))


def saying(words: str, value: Value) -> Value:
    """The same question, where it also asks something that these words answer."""
    return replace(value, says=words)


def labelled(first: str, second: str, value: Value) -> Value:
    """The same question for two values, which may come in either order if they are named."""
    return replace(value, labels=(first, second))


def inverse_of(A: object, M: object = None, N: object = None, *, hint: str) -> Value:
    """By any route."""
    run = wang(A, M, N)
    return quantity(run, len(run.steps), "X", hint, by_recursion=False)


def closest(
    a: object, y: object, hint: str, M: object = None, others: Mapping[str, object] | None = None
) -> Value:
    """The least-squares solution, for independent columns."""
    A, M_ = "a" if read(a).cols == 1 else "A", " M" if M else ""
    leaning = f"With this x the error is not {'M-' if M else ''}orthogonal to every column."
    properties, given = {f"{A}' M (y - {A} x) = 0": leaning}, {A: a, "y": y, "M": M or 1}
    return as_list(worked(f"x = ({A}'{M_} {A})^-1 {A}'{M_} y", given, hint, properties, others))


def shortest(
    A: object, y: object, hint: str, N: object = None, others: Mapping[str, object] | None = None
) -> Value:
    """The least-norm solution, for independent rows."""
    properties = {"A x = y": "This does not solve the equations."}
    longer = (
        f"This solves them but is not the shortest: it is not {'N-' if N else ''}orthogonal to the null space."
    )
    formula, given = "x = N^-1 A' (A N^-1 A')^-1 y", {"A": A, "y": y, "N": N or 1}
    return as_list(worked(formula, given, hint, properties, others, by_formula=False, otherwise=longer))


def solved(A: sp.Matrix | str, M: object = None, N: sp.Matrix | list[int] | None = None) -> Run:
    """A run on a learner's matrices, with no warnings. If they are in floats, it has a tolerance."""
    in_floats = any(isinstance(x, sp.Matrix) and x.has(sp.Float) and not x.free_symbols for x in (A, N))
    return Run(algorithms.wang, problem(A, M, N, tol=FLOATS if in_floats else None))


def inverse(A: sp.Matrix | str, M: object = None, N: sp.Matrix | list[int] | None = None) -> sp.Matrix:
    return sp.Matrix(solved(A, M, N).X)


def is_zero(x: sp.Matrix) -> bool:
    return same(sp.Matrix(x), sp.zeros(*x.shape))


def weight(found: sp.Matrix, n: int) -> sp.Matrix:
    """A flat list is a diagonal."""
    if 1 in found.shape and len(found) == n:
        return sp.diag(*found)
    if found.shape != (n, n):
        raise GilabError(f"the weight must be {n}×{n}, and yours is {found.rows}×{found.cols}.")
    return found


def broken(A_text: str, X: sp.Matrix) -> list[str]:
    """Those of Penrose's equations that fail, with no weights. Symbols are real."""
    A, X = matrix(A_text), X.xreplace({x: sp.Dummy(real=True) for x in X.free_symbols})
    sides = {"1": (A * X * A, A), "2": (X * A * X, X), "3": ((A * X).H, A * X), "4": ((X * A).H, X * A)}
    return [name for name, (left, right) in sides.items() if not same(left, right)]


def _compact(equation: str) -> frozenset[str]:
    """Its two sides, with no weights and with one way of writing the star."""
    text = re.sub(r"A\^?[†+]", "X", equation)
    text = re.sub(r"\^?[*'HTᵀᴴ]", "*", re.sub(r"[\s{}$MN]", "", text))
    return frozenset(re.split("!=|=|≠", text))


def equations(names: object) -> set[str]:
    """Those of Penrose's that an answer lists, by their numbers or written out."""
    text = ", ".join(map(str, names)) if isinstance(names, list | tuple | set) else str(names)
    numbers, found = {_compact(written): name for name, written in PENROSE.items()}, set()
    for part in re.split(r"[,;:]|\band\b", text):
        if re.search("[=≠]", part):
            written = re.sub(r"^ *\(?\d[MN]?\)? ", "", part).strip(" .")
            if _compact(written) not in numbers:
                raise GilabError(f"gilab does not know “{written:.40}” as one of Penrose’s equations.")
            found.add(numbers[_compact(written)])
            continue
        for word in re.findall(r"\d[mn]?|[a-z]+", part.lower()):
            name = ORDINALS.get(word, word).upper()
            if name[0].isdigit():
                found.add({"3": "3M", "4": "4N"}.get(name, name))
            elif word not in AROUND_EQUATIONS:
                raise GilabError(f"gilab does not understand “{word:.40}”. List the equations alone.")
    if not found <= set(PENROSE):
        raise GilabError('the equations are called "1", "2", "3M" and "4N".')
    return found


def rests_on(identity: str, names: object) -> str | None:
    """Are these exactly the Penrose equations that the identity needs?"""
    given = equations(names)
    withheld, proved = set(PENROSE) - given, partial(check_identity, identity)
    if proved(without=withheld).status != "proved":
        about = "; ".join(f"({name}) rewrites {PENROSE[name].split(' = ')[0]}" for name in sorted(given))
        question = "Which product appears once the definitions are written out?"
        return f"That is not enough: {about or 'some equation is needed'}. {question}".replace("'", "*")
    spare = [name for name in sorted(given) if proved(without=withheld | {name}).status == "proved"]
    return f"That proves it, but so do fewer. Where did you use ({spare[0]})?" if spare else None


def function(names: str, cases: Mapping[str, Sequence[object]], value: Callable[..., Value]) -> Function:
    """A function of these arguments. `value` makes the question for each case, from its matrices."""
    given = {about: dict(zip(names.split(), map(read, case), strict=True)) for about, case in cases.items()}
    tried = [Case(about, arguments, value(**arguments)) for about, arguments in given.items()]
    return Function(tried, "Are you sure that what you invert has an inverse for this matrix?")


def complex_problem() -> tuple[sp.Matrix, sp.Matrix, sp.Matrix]:
    """A, M, N in which nothing is real by chance. Columns 2 and 4 are dependent, and p is not zero after 2."""
    return (
        matrix("1+i 3+i 2 1; 2 4-2i i 3+2i"),
        matrix("2 1+i; 1-i 3"),
        matrix("3 i 1-i 1; -i 2 1 1+i; 1+i 1 4 -i; 1 1-i i 7"),
    )


def step_function(weighted: bool) -> Function:
    """step(A, X, a) or step(A, X, a, M, N), which returns the next X."""
    blackboard = examples.blackboard()
    third = matrix("1 2 1; 0 0 1; 1 2 0"), blackboard[1], blackboard[2][:3, :3]
    complex_, N_2 = complex_problem(), matrix("2 1; 1 2")
    situations = [
        ("an independent column", (matrix("1 1; 1 0"), matrix("2 -1; -1 1"), matrix("1 1; 1 3")), 2),
        ("a row of two entries", (matrix("1 3"), sp.eye(1), N_2), 2),
        ("a dependent column", blackboard, 2),
        ("an independent column that follows a dependent one", third, 3),
        ("a dependent column that follows a dependent one", blackboard, 4),
        ("a column whose residual is zero at both ends", (matrix("1 1; 0 1; 0 -1; 0 0"), sp.eye(4), N_2), 2),
        ("a column that follows a zero column", (matrix("0 1; 0 2"), sp.eye(2), N_2), 2),
        ("a complex column beside a real one", (matrix("1 i"), sp.eye(1), matrix("2 1+i; 1-i 3")), 2),
        (
            "a complex column after two real ones",
            (matrix("1 1 i"), sp.eye(1), matrix("1 0 1+i; 0 1 0; 1-i 0 3")),
            3,
        ),
        ("an independent complex column", complex_, 3),
        ("a dependent complex column", complex_, 4),
        ("a residual whose squares add up to 0", (matrix("1 1; 0 1; 0 i"), sp.eye(3), N_2), 2),
        ("a first dependent complex column", complex_, 2),
    ]
    cases = []
    for about, (A, M, N), k in situations:
        run = wang(A, M, N) if weighted else greville(A)
        arguments = {"A": A[:, : k - 1], "X": run.step(k - 1).X, "a": A[:, k - 1]}
        weights = {"M": M, "N": N[:k, :k]} if weighted else {}
        cases.append(Case(about, arguments | weights, quantity(run, k, "X", "Follow that case by hand.")))
    return Function(cases, "Is this the other branch’s formula? Is the new column’s residual zero?")
