"""The formula in one entry. It is parsed by this grammar, and never run as code.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/" | nothing) signed)*
signed  = ("+" | "-")* atom ("°" | "%")? ("^" exponent)?
atom    = number | name index? | "(" sum ")" | "|" sum "|" | frac argument argument | function operand
"""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal

import sympy as sp
from sympy.core.alphabets import greeks

from gilab.core import limits
from gilab.core.errors import GilabError, warn
from gilab.core.reading.tokenizer import FUNCTIONS, Cursor, Token, is_latex, split, tokenize, typed

PLAIN_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
CONSTANTS = dict(I=sp.I, i=sp.I, j=sp.I, im=sp.I, pi=sp.pi, Pi=sp.pi, Degree=sp.pi / 180) | {"ℯ": sp.E}
CONSTANTS |= {name: getattr(sp, name) for name in ("GoldenRatio", "EulerGamma", "Catalan")}
MISSING = set("nan na n/a #n/a null none missing true false indeterminate".split())
INFINITE = set("inf infty infinity oo zoo complexinfinity".split())
KNOWN = {*FUNCTIONS, *MISSING, *INFINITE, *map(str.lower, CONSTANTS)}
WRAPPER = re.compile(r"S|Integer|(?:float|int|complex)[0-9]+")
BRACKETS = ("(", "[", "{", "$")
FACTORS = ("name", "function", "frac", "|", *BRACKETS)  # these multiply with no sign before them
MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
NOT_FORMULAS = {  # whole entries that would parse as something else, or get a less helpful refusal
    r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d{4}|\d\d/\d\d/\d\d": "{} looks like a date",
    rf"\d\d?-{MONTH}(?:-\d+)?|{MONTH}-\d+": "{} looks like a date",
    r"\([\d.,]+\)": "a spreadsheet means a negative number by {}. Write it with a minus, or with no brackets.",
    r"[+-]?(?:0x[\da-f]+|\d+_\d.*)": "write {} in plain decimal digits",
    "#+": "a spreadsheet shows #### where a column is too narrow. Widen it, and copy it again.",
    "|".join(MISSING): "{} is not a number, and every entry must be finite",
    "": "the entry is empty. Write 0 for zero.",
}


@dataclass
class Notation:
    """What the whole of a text tells about how to read its entries."""

    latex: bool = False
    julia: bool = False  # 2f3 is a number
    symbols: tuple[str, ...] = ()  # those of i and j that are not the imaginary unit
    mixed: bool = False  # 4 1/2 is one number, even where a space could part two
    tuples: bool = False  # (1,2) is two entries, and not an accountant's negative number
    products: bool = False  # x(x-1) is a product, where it is known that no function is meant
    euler: set[sp.Symbol] = field(default_factory=set)  # e or E, once it has been seen in e^x
    notes: list[str] = field(default_factory=list)  # a sentence for each reading that was a guess


def entry(text: str, notation: Notation | None = None) -> sp.Expr:
    """With no `notation` to take the notes, a guess gives a warning."""
    if notation is None:
        notation = Notation()
        value = entry(text, notation)
        warn(" ".join(notation.notes), UserWarning)
        return value
    text = text.strip()
    limits.require(len(text), limits.ENTRY_CHARACTERS, "the length of the entry")
    if PLAIN_NUMBER.fullmatch(text):
        return _rational(text)
    for pattern, fault in NOT_FORMULAS.items():
        if re.fullmatch(pattern, text, re.I):
            raise GilabError(fault.format(text[:40]))
    return formula(text, notation)


def formula(text: str, notation: Notation) -> sp.Expr:
    notation = replace(notation, latex=notation.latex or is_latex(text))
    return EntryParser(tokenize(text, notation.latex, notation.julia, joined=True), notation).whole()


class EntryParser(Cursor):
    def __init__(self, tokens: list[Token], notation: Notation, depth: int = 0) -> None:
        super().__init__(tokens)
        self.notation, self.latex, self.depth = notation, notation.latex, depth

    def whole(self) -> sp.Expr:
        terms = [self.product()]
        while self.sees("+", "-"):
            terms.append(self.product())
        self.finish()
        return _finite(sp.Add(*terms))

    def part(self, tokens: list[Token]) -> sp.Expr:
        return EntryParser(tokens, self.notation, self.depth).whole()

    def note_guess(self, reading: str) -> None:
        self.notation.notes.append(f"In “{typed(self.tokens):.60}”, {reading}. Brackets would settle it.")

    def product(self) -> sp.Expr:
        value, dividing = self.signed(), False
        while self.sees("*", "/") or self.sees_a_factor():
            if self.sees("*", "/"):
                dividing = self.take().kind == "/"
            elif dividing:
                if not self.latex and not self.peek().gap:
                    raise self.peek().refusal("a/bc can mean (a/b)c or a/(bc). Add brackets")
                self.note_guess(f"“{typed([self.peek()]):.20}” is read as outside the denominator")
                dividing = False
            factor = self.signed()
            value = _finite(value / factor if dividing else value * factor)
        return value

    def sees_a_factor(self) -> bool:
        """A number is one only where it cannot be an index, or more digits of the number before it."""
        if self.sees("number"):
            return self.peek(-1).kind in BRACKETS or (bool(self.peek().gap) and self.peek(1).kind == "^")
        return self.sees(*FACTORS)

    def signed(self) -> sp.Expr:
        self.depth += 1
        limits.require(self.depth, limits.NESTING, "the nesting")
        if self.skip("+"):
            value = self.signed()
        elif self.skip("-"):
            value = -self.signed()
        else:
            value = self.power()
        self.depth -= 1
        return value

    def power(self) -> sp.Expr:
        base = self.atom()
        if self.skip("°"):
            base *= sp.pi / 180
        elif self.peek(-1).kind == "number" and self.skip("%"):
            base /= 100
        if not self.sees("^"):
            return base
        caret, first = typed([self.take()]), self.at
        exponent = self.argument() if self.latex else self.signed()
        if base.is_Symbol and self.sees("index"):  # x^2_1
            base = sp.Symbol(self.indexed(base.name))
        # Programs disagree on 2^3^2, and people on e^2x and x^2i.
        tower = any(token.kind == "^" for token in self.tokens[first : self.at])
        runs_on = self.peek(-1).kind == "number" and self.sees("name") and not self.peek().gap
        doubtful = base.is_number or str(base) == "e" or self.peek().value in CONSTANTS
        if caret != "**" and not self.latex and ((tower and str(base) != "e") or (runs_on and doubtful)):
            self.note_guess(f"the exponent is read as {exponent}")
        if str(base) in ("e", "E") and not exponent.is_Rational:
            self.notation.euler.add(base)
            base = sp.E
        return _power(base, exponent)

    def argument(self) -> sp.Expr:
        """What TeX takes after ^, \\frac or \\sqrt: a group, one letter or one digit."""
        if self.skip("-"):
            return -self.part([self.take()])
        if self.sees("frac"):
            return self.atom()
        token = self.take()
        if token.kind == "number" and token.value.isdigit() and len(token.value) > 1:
            self.tokens.insert(self.at, replace(token, value=token.value[1:], start=token.start + 1, gap=""))
            token = replace(token, value=token.value[0])
        return self.part([token])

    def atom(self) -> sp.Expr:
        token = self.take("number", "mixed", *FACTORS)
        if token.kind == "number":
            return _rational(token.value)
        if token.kind == "mixed":
            whole, top, bottom = map(_rational, token.value.split())
            if top >= bottom or ("frac" in typed([token]) and not self.notation.mixed):
                raise token.refusal(
                    "{} can be a mixed number or a product. Put + or \\cdot before the fraction"
                )
            return whole + top / bottom
        if token.kind == "frac":
            return _finite(self.argument() / self.argument())
        if token.kind == "function":
            return self.application(token.value)
        if token.kind == "name":
            return self.name(token)
        if token.kind == "|" and not self.latex and typed([token]).startswith("| "):
            raise token.refusal(
                "the bars in {} can be an absolute value or delimiters. Write abs(x), or use commas"
            )
        inside = self.part(token.inside)
        return sp.Abs(inside) if token.kind == "|" else inside

    def indexed(self, name: str) -> str:
        if not self.sees("index"):
            return name
        if not re.fullmatch(r"[\w,]+", self.peek().value):
            raise self.unexpected()
        return f"{name}_{self.take().value}"

    def name(self, token: Token) -> sp.Expr:
        name = self.indexed(token.value)
        called = self.sees("(", "[") and not self.peek().gap
        if name.lower() in ("re", "im", "real", "imag") and (called or self.latex):
            return self.application(name.lower()[:2])
        if name.lower() in INFINITE or name.lower() == "nan":
            kind = "not a number" if name.lower() == "nan" else "infinite"
            raise GilabError(f"{typed([token])} is {kind}, and every entry must be finite")
        if called and name in ("Rational", "Fraction") and len(split(self.peek().inside, ",")) == 2:
            top, bottom = map(self.part, split(self.take().inside, ","))
            return _finite(top / bottom)
        if called and WRAPPER.fullmatch(name) and not self.latex:
            return self.atom()
        if name in CONSTANTS and name not in self.notation.symbols:
            return CONSTANTS[name]
        if len(name) == 1 and self.notation.products:
            return sp.Symbol(name)
        if called and not self.latex:
            raise GilabError(f"{name} is not a function that gilab knows. For a product, write {name}*(...).")
        if called and (len(self.peek().inside) == 1 or name == "f"):
            self.note_guess(f"{name} is read as a factor, and not as a function")
        if joined := re.fullmatch(r"(sinh?|cosh?|tanh?)([^\W\d_](?:_?\d+)?)", name):
            function, letter = joined.groups()
            if letter.isascii():
                raise GilabError(f"{name} can be a name or {function}({letter}). Add brackets, or rename it.")
            return getattr(sp, function)(sp.Symbol(letter))
        return sp.Symbol(name)

    def application(self, name: str) -> sp.Expr:
        base, root, exponent = sp.E, sp.S(2), sp.S.One
        if name in ("log10", "log2"):
            name, base = "log", int(name.removeprefix("log"))
        elif name == "log" and self.sees("index"):
            base = formula(typed([self.take()]).removeprefix("_"), self.notation)
        elif name == "sqrt" and self.latex and self.sees("["):
            root = self.atom()
        if self.skip("^"):
            exponent = self.argument() if self.latex else self.atom()
        if exponent.is_nonpositive:
            raise GilabError(
                f"{name}^{exponent} is ambiguous. Write 1/{name}(x), or name the inverse function."
            )
        operand = self.operand(name)
        if name in ("exp", "sinh", "cosh", "tanh") or operand.has(sp.I):
            _require_modest(operand)
        if name == "sqrt":
            value = _power(operand, _finite(1 / root))
        elif name == "log":
            value = sp.log(operand, base)
        else:
            value = getattr(sp, name)(operand)
        return _power(_finite(value), exponent)

    def operand(self, function: str) -> sp.Expr:
        """With no brackets, a function takes the letters that follow it, as in sin 2ωt, and no more."""
        looks_bare = self.sees("{") and not typed(self.peek().inside).endswith(")")  # braces are not printed
        if looks_bare and self.peek(1).kind == "^" and function not in ("sqrt", "conjugate"):
            raise self.peek(1).refusal(f"the power can be inside {function} or outside it. Add brackets")
        if self.sees(*BRACKETS):
            return self.atom()
        if function in ("sqrt", "cbrt", "conjugate"):
            return self.argument() if self.latex else self.signed()
        value = self.signed()
        while self.sees("name") and not self.sees_a_factor_apart(value):
            value = _finite(value * self.signed())
        following = self.peek(1) if self.sees("*", "/") else self.peek()
        starts_afresh = following.kind == "function" and following.value != "sqrt"  # as in sin x cos x
        if following.kind in ("number", *FACTORS) and not starts_afresh:
            self.note_guess(f"{function} is read as ending before “{typed([following]):.20}”")
        return value

    def sees_a_factor_apart(self, operand: sp.Expr) -> bool:
        """As in sin θ e^x, sin θ i and sin θ\\,r."""
        name = self.peek()
        spacing = name.source[self.peek(-1).end : name.start].strip()
        return bool(spacing) or (name.value in ("e", "i") and not operand.is_number)


def words_in(cell: str) -> list[str]:
    """The names in a cell that are too long to be symbols."""
    names = re.findall(r"(?<![\d.\\a-zA-Z])[^\W\d_]{3,}", cell)
    return [name for name in names if name.lower() not in KNOWN and name.lower() not in greeks]


def _rational(text: str) -> sp.Rational:
    digits, _, exponent = text.lower().partition("e")
    size = len(digits) - 1 + (abs(float(exponent)) if exponent else 0)
    limits.require(size, limits.DIGITS, "the number of digits")
    return sp.Rational(*Decimal(text).as_integer_ratio())


def _finite(value: sp.Expr) -> sp.Expr:
    if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.AccumBounds):
        raise GilabError("it divides by zero, or is otherwise not finite")
    limits.measure(value)
    return value


def _require_modest(exponent: sp.Expr) -> None:
    """SymPy works out what it can of a power at once, so its size is checked first."""
    for part in sp.preorder_traversal(exponent):
        if part.is_number:
            limits.require(abs(part.evalf(5)), 2 * limits.DIGITS, "the exponent")


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if exponent == 1:
        return base
    _require_modest(exponent)
    if base is sp.E:
        return _finite(sp.exp(exponent))
    largest = max(map(abs, exponent.atoms(sp.Rational)), default=sp.S.One)
    limits.measure_power(base, largest, limits.measure(base))
    return _finite(base**exponent)
