"""Questions whose answer comes from formulas: any quantity of any step, or a formula of a lesson."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from gilab.catalogue import BORDERING, Algorithm
from gilab.errors import GilabError
from gilab.formulas import table
from gilab.formulas.language import Tree, difference, named, parse, parse_identity
from gilab.formulas.values import Numbers, inputs
from gilab.marking import slips
from gilab.marking.answers import read, same
from gilab.marking.feedback import Feedback, mark
from gilab.marking.kinds import Example, Value
from gilab.marking.slips import Kind, Slip
from gilab.matrices import Identity, Matrix
from gilab.matrices.reading.arguments import convert
from gilab.matrices.reading.from_python import Given
from gilab.runs import Run
from gilab.stepper.notation import letter, spelled
from gilab.steps import Step

Properties = Mapping[str, str]  # an identity in the answer x, and what to say if it fails
# Past these sizes, nobody works by hand and the slips would take long. Entries are still compared.
LARGEST, BULKIEST = 12, 120

PENROSE = {
    "A_k x A_k = A_k": "It breaks (1): A X A is not A.",
    "(M A_k x)' = M A_k x": "It breaks Penrose’s third equation, so X y is not always the closest fit.",
    "x A_k x = x": "It gives the closest fit, but breaks (2): X A X is not X.",
    "(N_k x A_k)' = N_k x A_k": "It gives the closest fit but not the shortest: the fourth equation fails.",
}
COORDINATES = {
    "A' M (a - A x) = 0": "With it, what is left of the new column is not orthogonal to the earlier ones.",
    "X A x = x": "It reaches the right point, but it is not the shortest vector that does.",
}
RESIDUAL = {"A' M x = 0": "A residual is orthogonal to the earlier columns, by the row weight. Yours is not."}
NEW_ROW = {"x A = 0": "Your row times the earlier columns is not 0.", "x a = 1": "Your row times aₖ is not 1."}
PROPERTIES = {
    "d": COORDINATES,
    "v": COORDINATES,
    "c": RESIDUAL,
    "dU": RESIDUAL,
    **dict.fromkeys(("X_1", "XU_1", "X_k", "XU_k"), PENROSE),
    "w": {"N x = l": "The leading block of the weight times your w is not the border."},
    "p": {"A x = 0": "A p is not 0, and p must lie in the null space."},
    "q": {"e' x = -1": "The last entry of q is not −1.", "A_k x = 0": "A q is not 0, and q is a null vector."},
}
BRANCHES = {"independent": True, "true": True, "dependent": False, "false": False}


def mark_step(run: Run, k: int, name: str, answer: object) -> Feedback:
    run = run.reference
    step = run.step(k)
    if not run.problem.arithmetic.exact:
        raise GilabError('only an exact run can mark an answer. Add arithmetic="exact".')
    if name in ("independent", "branch") and run.method is not BORDERING:
        return mark(Example(partial(_wrong_branch, step)), answer)
    if not isinstance(name, str) or name not in step.values:
        raise GilabError(f"step {k} has no quantity {name!r}. It has {', '.join(step.values)}.")
    return mark(quantity(run, k, name, known=step.values), answer)


def _wrong_branch(step: Step, answer: object) -> str:
    chosen = BRANCHES.get(str(answer).strip().lower())
    if chosen is None:
        raise GilabError('the branch is "independent" or "dependent".')
    tested = "column" if step.k == 1 else "residual"
    return "" if chosen == step.independent else f"Look again: is the {tested} zero?"


def quantity(
    run: Run,
    k: int,
    key: str,
    hint: str = "",
    by_recursion: bool = True,
    notation: Algorithm | None = None,
    known: Collection[str] = (),
    whole_run: bool = False,
) -> Value:
    """One quantity of one step. If it is not to be found `by_recursion`, no reply cites the formulas.

    No slip is sought in what the learner was given: the step's `known` quantities, and the earlier steps
    unless the `whole_run` is asked for. `notation` is the algorithm whose letters the replies use, if it is not
    the run's own.
    """
    notation = notation or run.method
    step, problem = run.step(k), run.problem
    name = next(f.name for f in table.formulas(run.algorithm, k) if f.key == key)
    spell = partial(spelled, leaf=lambda name: letter(notation, name, k))
    definitions, expected = _definitions(run, k), sp.Matrix(step.values[key].export())
    hint = hint or f"Can you go through {spell(definitions[name])} one part at a time?"
    value = Value(expected, hint, A=problem.A.export(), says=step.branch)
    if max(problem.A.shape) > LARGEST or step.values["X"].bulk() > BULKIEST:
        return value
    settled = {x: step.values[its] for x in definitions if (its := table.KEYS.get(x, x)) in known and x != name}
    properties = PROPERTIES.get(name, NEW_ROW if key == "b_star" and step.independent else {})
    if run.method is BORDERING:
        properties = {"N_k x = I": "The block times your inverse is not I."} if key == "X" else {}

    def fault(answer: sp.Matrix) -> str:
        if key in ("delta", "denominator", "g") and answer[0].is_positive is False:
            return "For a true weight it is always a positive number, and yours is not."
        given = inputs(run.algorithm, problem, k, _before(run, k))
        values = {name: x if isinstance(x, int) else x.export() for name, x in given.items()}
        return failing(properties, values, answer, "A p = 0 holds, as it should." if name == "p" else "")

    def possible() -> Iterator[Slip]:
        in_weights = list(slips.of_weights(problem.M, problem.N, problem.arithmetic, notation.weights or "MN"))
        yield from in_weights
        if by_recursion:
            to_do = [(name, tree) for name, tree in definitions.items() if name not in settled]
            yield from slips.of_formulas(to_do, name, spell)
            yield Slip(Kind.OTHER_BRANCH)
            if not step.independent:  # the other branch divides 0 by 0, which people and SymPy take for 0
                rows = [tree for name, tree in definitions.items() if name in ("b", "bU")]
                yield Slip(Kind.ZERO_ROW, changes=dict.fromkeys(rows, parse(table.ZERO_ROW)))
        if whole_run or not by_recursion:
            yield from (replace(slip, carried=True) for slip in in_weights)

    return replace(
        value,
        slips=lambda: _tried(possible(), partial(_redone, run, k, name, settled)),
        fault=fault,
        on_the_way=_on_the_way(definitions[name], spell) if by_recursion else "",
    )


def slip_behind(run: Run, k: int, key: str, value: Matrix, known: Collection[str]) -> str:
    """The reply for the likeliest slip that gives this wrong value, if any does."""
    return quantity(run, k, key, known=known).slip(sp.Matrix(value.export()))


def _on_the_way(formula: Tree, spell: slips.Spell) -> str:
    """A question about one product inside the formula."""
    products = (part for part in formula.walk() if part.kind == "product" and part is not formula)
    return next((f"What do you get for {spell(part)}?" for part in products), "")


def _definitions(run: Run, k: int, other_branch: bool = False) -> dict[str, Tree]:
    return table.definitions(run.algorithm, k, run.step(k).independent != other_branch)


def _before(run: Run, k: int) -> Matrix | None:
    return run.step(k - 1).values["X"] if k > 1 else None


def _redone(run: Run, k: int, name: str, settled: Mapping[str, Matrix], slip: Slip) -> Matrix:
    """A quantity of step k, worked out with a slip from the `settled` ones."""
    m, n = run.problem.A.shape
    if slip.kind is Kind.SWAPPED_WEIGHTS and m != n:
        raise GilabError("the weights do not fit")
    M, N = slip.weights or (run.problem.M, run.problem.N)
    problem = replace(run.problem, M=M, N=N)
    first = 1 if slip.carried else k
    X = _before(run, first)
    for j in range(first, k + 1):
        definitions = slip.made_in(_definitions(run, j, slip.kind is Kind.OTHER_BRANCH))
        numbers = Numbers(problem.arithmetic, inputs(run.algorithm, problem, j, X), definitions)
        if j < k:
            X = numbers.of(list(definitions)[-1])
    numbers.values.update(settled)
    return numbers.of(name)


def _tried(possible: Iterable[Slip], redo: Callable[[Slip], Matrix]) -> Iterator[tuple[str, sp.Matrix]]:
    """Each slip's reply and value, the likeliest first. One that cannot be carried through explains nothing."""
    for slip in sorted(possible, key=lambda slip: slip.rank):
        try:
            found = redo(slip)
        except (ValueError, ZeroDivisionError, KeyError):
            continue
        if found.bulk() <= 2 * BULKIEST:
            yield slip.reply, sp.Matrix(found.export())


def _numbers(given: Mapping[str, object], definitions: dict[str, Tree]) -> Numbers:
    """An integer stays one, and so stands for that multiple of any identity."""
    whole = {name: x for name, x in given.items() if isinstance(x, int)}
    arithmetic = convert([Given(name, read(x)) for name, x in given.items() if name not in whole], "exact")
    return Numbers(arithmetic, {**whole, **arithmetic.matrices}, definitions)


def failing(properties: Properties, given: Mapping[str, object], answer: sp.Matrix, otherwise: str = "") -> str:
    """What to say of the first property that the answer lacks."""
    numbers = _numbers({**given, "x": answer}, {})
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
    definitions = {name.strip(): parse(formula) for name, formula in equations}
    numbers, name, written = _numbers(given, definitions), list(definitions)[-1], letters or {}
    spell = partial(spelled, leaf=lambda name: written.get(name, name))

    def redo(slip: Slip) -> Matrix:
        values = {name: numbers.values[name] for name in given}
        for weight, W in zip("MN", slip.weights or (), strict=False):
            values[weight] = 1 if isinstance(W, Identity) else W
        return Numbers(numbers.arithmetic, values, slip.made_in(definitions)).of(name)

    def wrong_values() -> Iterator[tuple[str, object]]:
        yield from (others or {}).items()
        M, N = (numbers.arithmetic.matrices.get(weight, Identity()) for weight in "MN")
        possible = list(slips.of_weights(M, N, numbers.arithmetic, spell(named("M")) + spell(named("N"))))
        if by_formula:
            possible += slips.of_formulas(definitions.items(), name, spell)
        yield from _tried(possible, redo)

    expected = numbers.of(name).export()
    fault = partial(failing, properties or {}, given, otherwise=otherwise)
    on_the_way = _on_the_way(definitions[name], spell) if by_formula else ""
    return Value(expected, hint, wrong_values, fault, on_the_way=on_the_way, A=given.get("A"))
