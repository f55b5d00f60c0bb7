"""Questions whose answer comes from formulas: any quantity of any step, or a formula of a lesson."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from gilab.core.arithmetic import Identity, Matrix
from gilab.core.catalogue import BORDERING, Algorithm
from gilab.core.errors import GilabError
from gilab.core.formulas import table
from gilab.core.formulas.language import Tree, difference, named, parse, parse_identity
from gilab.core.formulas.numbers import Numbers, inputs
from gilab.core.reading.arguments import convert
from gilab.core.reading.from_python import Given
from gilab.core.runs import Run
from gilab.teaching.display.notation import letter, spelled
from gilab.teaching.marking import slips
from gilab.teaching.marking.answers import read, same
from gilab.teaching.marking.feedback import RIGHT, Feedback, mark
from gilab.teaching.marking.kinds import Value
from gilab.teaching.marking.slips import Kind, Slip, Spell

Attempt = tuple[Slip, Callable[[], Matrix]]  # a slip, and how to find its value
Properties = Mapping[str, str]  # an identity in the answer x, and what to say if it fails
# Past these sizes, nobody works by hand and the slips would take long. Entries are still compared.
LARGEST, BULKIEST = 12, 120
LARGEST_CARRIED, BULKIEST_CARRIED = 6, 25
EARLIER_COLUMN = 6  # added to the rank of a slip that was made there

PENROSE = {
    "A_k x A_k = A_k": "It breaks (1): A X A is not A.",
    "(M A_k x)' = M A_k x": "It breaks Penrose’s third equation, so X b is not always the closest fit.",
    "x A_k x = x": "It gives the closest fit, but breaks (2): X A X is not X.",
    "(N_k x A_k)' = N_k x A_k": "It gives the closest fit but not the shortest: the fourth equation fails.",
}
COORDINATES = {
    "A' M (a - A x) = 0": "With it, what is left of the new column is not orthogonal to the earlier ones.",
    "X A x = x": "It reaches the right point, but it is not the shortest vector that does.",
}
LEFTOVER = {"A' M x = 0": "A leftover is orthogonal to the earlier columns, by the row weight. Yours is not."}
NEW_ROW = {"x A = 0": "Your row times the earlier columns is not 0.", "x a = 1": "Your row times aₖ is not 1."}
PROPERTIES = {
    **dict.fromkeys(("d", "v"), COORDINATES),
    **dict.fromkeys(("c", "dU"), LEFTOVER),
    **dict.fromkeys(("X_1", "XU_1", "X_k", "XU_k"), PENROSE),
    "w": {"N x = l": "The leading block of the weight times your w is not the border."},
    "p": {"A x = 0": "A p is not 0, and p must lie in the null space."},
    "q": {"e' x = -1": "The last entry of q is not −1.", "A_k x = 0": "A q is not 0, and q is a null vector."},
}
MIXED_UP = {
    ("d", "c"): "That is the leftover c. Which half of the split holds the coordinates?",
    ("c", "d"): "That is d, the coordinates. What is left of the column once they have done their part?",
    ("v", "dU"): "That is the leftover, which the LM algorithm calls d. Which vector holds the coordinates?",
    ("dU", "v"): "The letter d has two meanings: Wang’s coordinates and the LM leftover. Which is wanted here?",
    ("p", "w"): "That is w, where p is asked for. Which part of w lies in the null space?",
}


def mark_step(run: Run, k: int, name: str, answer: object) -> Feedback:
    step = run.step(k)
    if not run.problem.arithmetic.exact:
        raise GilabError('only an exact run can mark an answer. Add arithmetic="exact".')
    if name in ("independent", "branch") and run.method is not BORDERING:
        return mark(Branch(step.independent, "column" if k == 1 else "leftover"), answer)
    if not isinstance(name, str) or name not in step.values:
        raise GilabError(f"step {k} has no quantity {name!r}. It has {', '.join(step.values)}.")
    return mark(quantity(run, k, name), answer)


class Branch:
    def __init__(self, independent: bool, tested: str) -> None:
        self.independent, self.tested = independent, tested

    def mark(self, answer: object) -> Feedback:
        words = {"independent": True, "true": True, "dependent": False, "false": False}
        if (chosen := words.get(str(answer).strip().lower())) is None:
            raise GilabError('the branch is "independent" or "dependent".')
        return (
            RIGHT if chosen == self.independent else Feedback(False, f"Look again: is the {self.tested} zero?")
        )


def quantity(
    run: Run, k: int, key: str, hint: str = "", by_recursion: bool = True, notation: Algorithm | None = None
) -> Value:
    """One quantity of one step. If it is not to be found `by_recursion`, no reply cites the formulas.

    `notation` is the algorithm whose letters the replies use, if it is not the run's own.
    """
    notation = notation or run.method
    step, name = run.step(k), next(f.name for f in table.formulas(run.algorithm, k) if f.key == key)
    spell = partial(spelled, leaf=lambda name: letter(notation, name, k))
    definitions = table.definitions(run.algorithm, k, step.independent)
    given = inputs(run.algorithm, run.problem, k, run.step(k - 1).values["X"] if k > 1 else None)
    hint = hint or f"Can you go through {spell(definitions[name])} one part at a time?"
    if max(run.problem.A.shape) > LARGEST or step.values["X"].bulk() > BULKIEST:
        return Value(step.values[key].export(), hint)
    properties = PROPERTIES.get(name, NEW_ROW if key == "b_star" and step.independent else {})
    if run.method is BORDERING:
        properties = {"N_k x = I": "The block times your inverse is not I."} if key == "X" else {}

    def fault(answer: sp.Matrix) -> str:
        if key in ("delta", "denominator", "g") and answer[0].is_positive is False:
            return "For a true weight it is always a positive number, and yours is not."
        values = {name: x if isinstance(x, int) else x.export() for name, x in given.items()}
        return failing(properties, values, answer, "A p = 0 holds, as it should." if name == "p" else "")

    def attempts() -> Iterator[Attempt]:
        yield from _slipped_steps(run, k, name, spell if by_recursion else None, notation)
        if by_recursion:
            yield from _unfinished(Numbers(run.problem.arithmetic, given, definitions), name, spell)

    expected = step.values[key].export()
    return Value(expected, hint, lambda: _values(attempts(), expected), fault)


def _slipped_steps(run: Run, k: int, name: str, spell: Spell | None, notation: Algorithm) -> Iterator[Attempt]:
    """Each slip, made in step k alone, and then in every step up to it."""
    given, algorithm, step = run.problem, run.algorithm, run.step(k)

    def redo(slip: Slip, first: int) -> Matrix:
        M, N = slip.weights or (given.M, given.N)
        if any(
            not isinstance(W, Identity) and W.shape[0] != n for W, n in zip((M, N), given.A.shape, strict=True)
        ):
            raise GilabError("the weights do not fit")
        other_branch = slip.kind is Kind.OTHER_BRANCH
        X = run.step(first - 1).values["X"] if first > 1 else None
        for j in range(first, k + 1):
            definitions = slip.made_in(table.definitions(algorithm, j, run.step(j).independent != other_branch))
            numbers = Numbers(given.arithmetic, inputs(algorithm, replace(given, M=M, N=N), j, X), definitions)
            X = numbers.of(name if j == k else list(definitions)[-1])
            if j < k and X.bulk() > BULKIEST:
                raise GilabError("the slip has grown too long")
        assert X is not None
        return X

    now = list(table.definitions(algorithm, k, step.independent).items())
    before = [x for j in range(1, k) for x in table.definitions(algorithm, j, run.step(j).independent).items()]
    found = list(slips.of_weights(given.M, given.N, given.arithmetic, notation.weights or "MN"))
    carried = list(found)
    if spell:
        found += slips.of_formulas(now, name, spell)
        earlier = slips.of_formulas(dict.fromkeys(before), "", partial(spelled, leaf=_without_k))
        carried += [slip for slip in earlier if slip.rank < Kind.OTHER_BRANCH.rank]
        found.append(Slip(Kind.OTHER_BRANCH))
        if not step.independent:  # the other branch divides 0 by 0, which people and SymPy take for 0
            zero = {tree: parse(table.ZERO_ROW) for name, tree in now if table.KEYS.get(name) == "b_star"}
            found.append(Slip(Kind.ZERO_ROW, changes=zero))
        key = table.KEYS.get(name, name)
        if k > 1 and key in run.step(k - 1).values:
            yield Slip(Kind.STEP_BEFORE), lambda: run.step(k - 1).values[key]
    yield from ((slip, partial(redo, slip, k)) for slip in found)
    if k > 1 and max(given.A.shape) <= LARGEST_CARRIED and step.values["X"].bulk() <= BULKIEST_CARRIED:
        for slip in carried:
            if slip.changes:
                slip = replace(slip, whole=f"{slip.whole} at an earlier column", distance=EARLIER_COLUMN)
            yield slip, partial(redo, slip, 1)


def _without_k(name: str) -> str:
    return {"X_1": "X_1", "XU_1": "X_1", "b": "b*", "bU": "b*"}.get(name) or table.KEYS.get(name, name)


def _unfinished(numbers: Numbers, name: str, spell: Spell) -> Iterator[Attempt]:
    """Another quantity, or a part of the formula, given as the answer."""
    whole = spell(named(name))
    for other in numbers.definitions:
        kind = Kind.MIXED_UP if (name, other) in MIXED_UP else Kind.ANOTHER
        yield (
            Slip(kind, whole, spell(named(other)), MIXED_UP.get((name, other), "")),
            partial(numbers.of, other),
        )
    parts, kind = list(numbers.definitions[name].parts), Kind.UNFINISHED
    while parts:
        parts = [part.parts[0] if part.kind == "negative" else part for part in parts]
        for part in parts:
            if part.kind != "number" and part.text != "I":
                slip = Slip(Kind.EARLY_PART if part.kind == "name" else kind, whole, spell(part))
                yield slip, partial(numbers.__getitem__, part)
        parts, kind = [below for part in parts for below in part.parts], Kind.EARLY_PART


def _values(attempts: Iterable[Attempt], expected: sp.Matrix) -> Iterator[tuple[str, sp.Matrix]]:
    """The likeliest first. A slip that cannot be carried through explains nothing."""
    for slip, find in sorted(attempts, key=lambda attempt: attempt[0].rank):
        try:
            found = find()
        except (GilabError, ZeroDivisionError, KeyError):
            continue
        if found.bulk() <= 2 * BULKIEST:
            value = found.export()
            yield slip.reply, value
            if slip.kind is Kind.NO_DIVISION and value.shape == expected.shape:
                yield from _by_the_root(value, expected)


def _by_the_root(undivided: sp.Matrix, expected: sp.Matrix) -> Iterator[tuple[str, sp.Matrix]]:
    """A square root is outside the run's arithmetic, so this slip is made on the values."""
    ratios = {x / y for x, y in zip(undivided, expected, strict=True) if y}
    if len(ratios) == 1 and (divisor := ratios.pop()).is_Rational and divisor > 0:
        reply = slips.FITS + "It is divided by a length. Is the denominator the length, or its square?"
        yield reply, expected * sp.sqrt(divisor)


def numbers_of(given: Mapping[str, object], definitions: Mapping[str, Tree]) -> Numbers:
    """An integer stays one, and so stands for that multiple of any identity."""
    whole = {name: x for name, x in given.items() if isinstance(x, int)}
    arithmetic = convert([Given(name, read(x)) for name, x in given.items() if name not in whole], "exact")
    return Numbers(arithmetic, whole | arithmetic.matrices, definitions)


def failing(properties: Properties, given: Mapping[str, object], answer: sp.Matrix, otherwise: str = "") -> str:
    """What to say of the first property that the answer lacks."""
    numbers = numbers_of({**given, "x": answer}, {})
    for identity, reply in properties.items():
        residual = numbers[difference(parse_identity(identity))].export()
        if not same(residual.evalf() if answer.has(sp.Float) else residual, sp.zeros(*residual.shape)):
            return reply
    return otherwise


def worked(
    text: str,
    given: Mapping[str, object],
    hint: str,
    properties: Properties | None = None,
    others: Mapping[str, object] | None = None,
    by_formula: bool = True,
    letters: Mapping[str, str] | None = None,
    otherwise: str = "",
) -> Value:
    """The last of some formulas, as in "d = X a; c = a - A d". M and N are the weights.

    `others` holds replies to further wrong values. If it is not to be found `by_formula`, no reply cites one.
    `letters` says how the lesson writes any name that it writes differently. `otherwise` is for a wrong
    answer that has all the `properties`.
    """
    equations = (line.split("=") for line in text.split("; "))
    numbers = numbers_of(given, {name.strip(): parse(formula) for name, formula in equations})
    name, values, arithmetic = list(numbers.definitions)[-1], dict(numbers.values), numbers.arithmetic
    expected, written = numbers.of(name).export(), letters or {}
    spell = partial(spelled, leaf=lambda name: written.get(name, name))

    def redo(slip: Slip) -> Matrix:
        weights = {
            x: 1 if isinstance(W, Identity) else W for x, W in zip("MN", slip.weights or (), strict=False)
        }
        return Numbers(arithmetic, values | weights, slip.made_in(numbers.definitions)).of(name)

    def attempts() -> Iterator[Attempt]:
        M, N = (W if isinstance(W := values.get(x), Matrix) else Identity() for x in "MN")
        found = list(slips.of_weights(M, N, arithmetic, spell(named("M")) + spell(named("N"))))
        if by_formula:
            found += slips.of_formulas(numbers.definitions.items(), name, spell)
            yield from _unfinished(numbers, name, spell)
        yield from ((slip, partial(redo, slip)) for slip in found)

    def wrong_values() -> Iterator[tuple[str, object]]:
        yield from (others or {}).items()
        yield from _values(attempts(), expected)

    return Value(expected, hint, wrong_values, partial(failing, properties or {}, given, otherwise=otherwise))
