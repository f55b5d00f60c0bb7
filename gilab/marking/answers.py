"""An answer as the learner gave it. What the question expects settles what is ambiguous by itself."""

import re
from contextlib import suppress
from itertools import product

import sympy as sp

from gilab.errors import GilabError
from gilab.matrices.reading.arguments import convert
from gilab.matrices.reading.from_python import Given, is_row
from gilab.matrices.reading.from_text import read_text
from gilab.matrices.reading.grammar_entry import formula
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.tokenizer import split, tokenize, typed, unified

Shape = tuple[int, int]  # 0 stands for any number
FLOATS = 1e-6  # the relative error allowed to floats, of which NumPy prints eight digits
PRINTED_FLOAT = re.compile(r"\.0*[1-9]\d{6}")  # seven significant decimals or more
LARGEST_DENOMINATOR, NOISE = 10**4, 1e-11  # of a simple fraction, and how near to it a float must be
UNIT = re.compile(r"(?<=\d) *(?:kg|rad/s|m/s|digits|(?:per|a) year)\b|(?<=[\d)])\.$")  # or a full stop
APPROXIMATION = re.compile(r"(?<=[\d)}]) *(?:≈|\\approx)[^,;]*|^(?:about|roughly|≈) *")  # as in 14/3 ≈ 4.67
NUMBERED = re.compile(r"[^\W\d]_?\{?(\d)\}?")  # x2, x_2 or x_{2}
DECIMAL_COMMA = re.compile(r"(?<![\d/.,])(\d+),(\d+)(?![\d/.]|,\d)")
INEQUALITY = re.compile(r"[<>]=?|[≤≥]|\\[lg][te]q?\b")


def read(answer: object, shape: Shape = (0, 1), A: object = None) -> sp.Matrix:
    """The answer as a matrix: exact, unless it has floats that are not simple fractions. Text may name `A`."""
    if isinstance(answer, str):
        found, in_floats = _from_text(answer, shape, A), bool(PRINTED_FLOAT.search(answer))
    else:
        given = Given("your answer", _as_rows(answer, shape), answer=True)
        found, in_floats = sp.Matrix(given.exactly()), given.floats
    return _simplest(found) if in_floats else found


def _as_rows(answer: object, shape: Shape) -> object:
    """A flat list has no direction of its own."""
    if isinstance(answer, set | frozenset | sp.FiniteSet):
        if len(answer) > 1:
            raise GilabError("a set has no order. Give a list.")
        answer = list(answer)
    if isinstance(answer, sp.MatrixBase) or getattr(answer, "ndim", 0) > 1:
        return answer
    flat = list(answer) if is_row(answer) else [answer]
    if any(map(is_row, flat)):
        return flat
    return [flat] if shape[0] == 1 else [[x] for x in flat]


def _from_text(text: str, shape: Shape, A: object) -> sp.Matrix:
    """The first reading that has the shape, or else the first of all."""
    with_points = _without_names(DECIMAL_COMMA.sub(r"\1.\2", text), shape)
    text, readings, refusals = _without_names(text, shape), [], []
    for spelling, mixed in product(
        dict.fromkeys([text, with_points, _written_out(text, shape, A)]), (False, True)
    ):
        try:
            found = read_text(spelling, Reading(typed=True, answer=True, mixed=mixed))
        except GilabError as refusal:
            refusals.append(refusal)
            continue
        is_a_list = found.rows == 1 and "," in text and not re.search(r"\[\s*\[", text)
        readings.append(found.T if is_a_list and shape[0] != 1 else found)
    if shape == (1, 1) and not re.search(r"\S [+-]\S", text):  # one formula, whose spaces multiply
        with suppress(GilabError):
            readings.append(sp.Matrix([formula(text, Reading(answer=True, mixed=True))]))
    if not readings:
        raise refusals[0]
    fitting = [x for x in readings if all(size in (0, its) for size, its in zip(shape, x.shape, strict=True))]
    return (fitting or readings)[0]


def _written_out(text: str, shape: Shape, A: object) -> str:
    """I/5 or A/16, with the matrix in the place of its letter."""
    text = re.sub(r"A\^?[*H](?! *[\d(])", "A'", text).replace(f"I_{shape[0]}", "I")
    for letter, matrix in (("I", sp.eye(shape[0])), ("A", A)):
        if matrix is not None and letter in text and shape != (1, 1):
            text = re.sub(rf"(?<![A-Za-z]){letter}(?![A-Za-z])", str(read(matrix).tolist()), text)
    return text


def _without_names(text: str, shape: Shape) -> str:
    """The values alone, from x = 2 + 2 = 4, from x2 = 8/5 and x1 = 6/5, or from ⟨1, 2⟩."""
    text = re.sub(r"^[<⟨](.*)[>⟩]$", r"(\1)", unified(text).strip())
    text = re.sub(r",? +and +", ", ", UNIT.sub("", text))
    text = APPROXIMATION.sub("", text).replace("≈", "=")
    if INEQUALITY.search(text.replace("<-", "")) and "\n" not in text:
        raise GilabError("a value is asked for, and not an inequality")
    if "=" not in text or "\n" in text:
        return text
    dollar = "$" if re.fullmatch(r"\$[^$]+\$", text) else ""
    statements = [split(piece, "=") for piece in split(tokenize(text.strip(dollar)), ",", ";")]
    if not all(len(sides) > 1 for sides in statements):
        ends_in_a_named_matrix = len(statements[-1]) > 1 and text.endswith("]")  # as in 2, X = [1 2]
        return typed(statements[-1][-1]) if ends_in_a_named_matrix else text
    values, numbered = [], {}
    for *names, last in statements:
        values.append(dollar + typed(last) + dollar)
        for name in names:
            if found := NUMBERED.fullmatch(typed(name)):
                numbered[int(found[1])] = values[-1]
    # As in d = 1/2, c = (1, 2), where d is the working. But x = 2, x = 3 gives two answers.
    names_differ = len({typed(sides[0]) for sides in statements}) == len(statements)
    *others_are_lists, last_is_a_list = ("," in value or value.endswith("]") for value in values)
    last_stands_out = all(others_are_lists) if shape == (1, 1) else last_is_a_list
    last_is_the_answer = names_differ and last_stands_out
    places = range(1, len(numbered) + 1)
    if len(places) >= len(values) and set(numbered) == set(places):
        values = [numbered[place] for place in places]
    elif last_is_the_answer:
        return values[-1]
    return ", ".join(values)


def bound_in(text: str, side: str) -> str:
    """The 9/2 of n > 9/2, if `side` is ">". If it is "<", the 4 of |h| < 4 or of -4 < h < 4."""
    signs = {sign.strip("\\").replace("lt", "<").replace("gt", ">") for sign in INEQUALITY.findall(text)}
    if signs not in ({"<"}, {">"}):
        raise GilabError("the bound itself is not allowed. Which one sign, < or >, says so?")
    terms = INEQUALITY.split(text.replace("$", ""))
    if signs != {side}:
        terms.reverse()
    if side == "<" and len(terms) == 3 and same(read(terms[0]), -read(terms[2])):
        del terms[0]
    unknown, bound, *more = terms
    if more or not read(unknown).free_symbols:
        raise GilabError("the inequality allows other values than it should. On which side is the bound?")
    return bound


def _simplest(found: sp.Matrix) -> sp.Matrix:
    """Each float as the simple fraction that it was rounded from, if all of them have one."""
    numbers = found.atoms(sp.Rational) - {x.exp for x in found.atoms(sp.Pow)}
    noise = min(max(map(abs, numbers), default=0), 100) * NOISE  # a huge entry must not blur the others
    nearest = {x: x.limit_denominator(LARGEST_DENOMINATOR) for x in numbers}
    if all(abs(x - near) <= noise for x, near in nearest.items()):
        return found.xreplace(nearest)
    return found.evalf()


def same(answer: sp.Matrix, expected: sp.Matrix, tolerance: float = 0) -> bool:
    """Equal as formulas. Floats, and any numbers if there is a `tolerance`, need only be near."""
    if answer.shape != expected.shape:
        return False
    inexact = tolerance or answer.has(sp.Float) or expected.has(sp.Float)
    if inexact and not answer.free_symbols and not expected.free_symbols:
        size = max(abs(x.evalf()) for x in expected) or 1
        # Each entry is judged by its own size, so that a huge one does not excuse the others.
        return all(
            abs((x - y).evalf()) <= max(tolerance, FLOATS) * abs(y.evalf()) + FLOATS * min(size, 1)
            for x, y in zip(answer, expected, strict=True)
        )
    if all(x.is_Rational for x in (*answer, *expected)):
        return answer == expected
    found = convert([Given("your answer", answer), Given("the answer", expected)], "exact").matrices
    return (found["your answer"] - found["the answer"]).is_zero()


def common_factor(answer: sp.Matrix, expected: sp.Matrix) -> sp.Expr:
    """What the expected value must be multiplied by to give the answer, or 0 if nothing will do."""
    factor = next((x / y for x, y in zip(answer, expected, strict=False) if y), sp.S.Zero)
    return factor if factor and same(answer / factor, expected) else sp.S.Zero
