"""The formula in one entry. It is parsed by this grammar, and never run as code.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/" | nothing) signed)*
signed  = ("+" | "-")* atom ("°" | "%")? ("^" exponent)?
atom    = number | name index? | "(" sum ")" | "|" sum "|" | frac argument argument | function operand
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.alphabets import greeks

from gilab.errors import GilabError, brief
from gilab.matrices import limits
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.precision import exact_decimal, not_finite
from gilab.matrices.reading.tokenizer import FUNCTIONS, Cursor, Tokens, is_latex, split, tokenize, typed

PLAIN_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
CONSTANTS = dict.fromkeys(("I", "i", "j", "im"), sp.I) | {"Pi": sp.pi, "Degree": sp.pi / 180, "ℯ": sp.E}
CONSTANTS |= {name: getattr(sp, name) for name in ("pi", "GoldenRatio", "EulerGamma", "Catalan")}
MISSING = set("nan na n/a #n/a null none missing true false indeterminate".split())
INFINITE = set("inf infty infinity oo zoo complexinfinity".split())
KNOWN = {*FUNCTIONS, *MISSING, *INFINITE, *map(str.lower, CONSTANTS)}
SYMBOL = rf"(?:[^\W\d_]|(?i:(?:var)?(?:{'|'.join(greeks)})))\d*(?:_.+)?"  # x, x1 or theta_2
WRAPPER = r"S|Integer|(?:float|int|complex)[0-9]+"
BRACKETS = ("(", "[", "{", "$")
FACTORS = ("name", "function", "frac", "|", *BRACKETS)  # these multiply with no sign before them
DATE = r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d{4}|\d\d/\d\d/\d\d"
NOT_FORMULAS = {  # whole entries that would parse as something else, or get a less helpful refusal
    DATE: "{} looks like a date",
    r"\([\d.,]+\)": "a spreadsheet means a negative number by {}. Write it with a minus, or with no brackets.",
    r"[+-]?(?:0x[\da-f]+|\d+_\d.*)": "write {} in plain decimal digits",
    r".*(?<!\\)log(?:2|10)(?![(\[\d.]).*": "{} can have a base or an argument after log. Add brackets.",
    "#+": "a spreadsheet shows #### where a column is too narrow. Widen it, and copy it again.",
    "|".join(MISSING): "{} is not a number, and every entry must be finite",
    "": "the entry is empty. Write 0 for zero.",
}


def entry(text: str, reading: Reading) -> sp.Expr:
    text = text.strip()
    limits.require(len(text), limits.ENTRY_CHARACTERS, "the length of the entry")
    if PLAIN_NUMBER.fullmatch(text):
        return exact_decimal(text)
    for pattern, fault in NOT_FORMULAS.items():
        if re.fullmatch(pattern, text, re.I):
            raise GilabError(fault.format(text[:40]))
    return formula(text, reading)


def formula(text: str, reading: Reading) -> sp.Expr:
    latex = reading.latex or is_latex(text)
    return EntryParser(tokenize(text, latex, reading.julia, joined=True), reading, latex).whole()


@dataclass
class EntryParser(Cursor):
    reading: Reading
    latex: bool
    depth: int = 0
    doubtful: bool = field(default=False, init=False)  # a rule has taken one of two readings

    def whole(self) -> sp.Expr:
        self.reading.calculated |= any(x.kind in ("/", "frac", "mixed", "^", "function") for x in self.tokens)
        terms = [self.product()]
        while self.sees("+", "-"):
            stands_apart = self.peek().gap and not self.peek(1).gap
            terms.append(self.product())
            if stands_apart and terms[-2].is_real and terms[-1].is_real:  # 1 -2 may be two entries
                self.doubtful = True
        self.finish()
        value = finite(sp.Add(*terms))
        if self.doubtful:
            self.reading.note(f"“{typed(self.tokens):.60}” has two readings, and is read as {brief(value)}.")
        return value

    def part(self, tokens: Tokens) -> sp.Expr:
        return replace(self, tokens=tokens).whole()

    def product(self) -> sp.Expr:
        value = factor = self.signed()
        dividing = False
        while self.sees("*", "/") or self.sees_a_factor():
            if dividing and self.sees_a_factor():
                if not self.latex:
                    self.require_gap()
                self.doubtful = True
            dividing = self.sees("/")
            has_no_sign = self.sees("number", *BRACKETS)
            self.skip("*", "/")
            last, factor = factor, self.signed()
            if has_no_sign and last.is_Rational and factor.is_Rational:  # as in 6.674(15) or 0.(3)
                self.doubtful = True
            value = finite(value / factor if dividing else value * factor)
        return value

    def sees_a_factor(self) -> bool:
        """A number is one only where it cannot be an index, or more digits of the number before it."""
        if self.sees("number"):
            return self.peek(-1).kind in BRACKETS or bool(self.peek().gap and self.peek(1).kind == "^")
        return self.sees(*FACTORS)

    def signed(self) -> sp.Expr:
        if self.skip("-"):
            return -self.nested(self.signed)
        return self.nested(self.signed if self.skip("+") else self.power)

    def nested(self, rule: Callable[[], sp.Expr]) -> sp.Expr:
        """Every recursion of the grammar passes through here, and so has a limit."""
        self.depth += 1
        limits.require(self.depth, limits.NESTING, "the nesting")
        value = finite(rule())
        self.depth -= 1
        return value

    def power(self) -> sp.Expr:
        base = finite(self.atom())
        if self.skip("°"):
            base *= sp.pi / 180
        elif self.peek(-1).kind == "number" and self.skip("%"):
            base /= 100
        if not self.sees("^"):
            return base
        caret, first = self.take(), self.at
        exponent = self.tex_argument() if self.latex else self.signed()
        letter = self.indexed(base.name) if base.is_Symbol else ""  # the index may come late, as in x^2_1
        if letter:
            base = sp.Symbol(letter)
        # Programs disagree on 2^3^2, and people on e^2x and x^2i.
        is_tower = any(token.kind == "^" for token in self.tokens[first : self.at]) and letter != "e"
        runs_on = self.peek(-1).kind == "number" and self.sees("name") and not self.peek().gap
        may_take_it = base.is_number or letter == "e" or self.peek().value in CONSTANTS
        if caret.text != "**" and not self.latex and (is_tower or (runs_on and may_take_it)):
            self.reading.note(f"In “{typed(self.tokens):.60}”, the exponent is read as {exponent}.")
        if letter in ("e", "E") and not exponent.is_Rational:
            self.reading.euler[base] = sp.E
            base = sp.E
        return _power(base, exponent)

    def tex_argument(self) -> sp.Expr:
        """What TeX takes after ^, \\frac or \\sqrt: a group, one letter or one digit."""
        if self.skip("-"):
            return -self.part([self.take()])
        if self.sees("frac"):
            return self.nested(self.atom)
        token = self.take()
        if token.kind == "number" and re.fullmatch(r"\d\d+", token.value):
            self.leave(replace(token, start=token.start + 1), token.value[1:])
            return sp.Integer(token.value[0])
        return self.part([token])

    def atom(self) -> sp.Expr:
        token = self.take("number", "mixed", *FACTORS)
        match token.kind:
            case "number":
                return _number(*token.value.split())
            case "mixed":
                whole, top, bottom = map(exact_decimal, token.value.split())
                if top >= bottom or ("frac" in token.text and not self.reading.mixed):
                    raise token.refusal(
                        "{} can be a mixed number or a product. Put + or \\cdot before the fraction"
                    )
                self.doubtful |= " " in token.text  # 4 1/2 may be two entries
                return whole + top / bottom
            case "frac":
                return self.tex_argument() / self.tex_argument()
            case "function":
                return self.application(token.value)
            case "name":
                if self.latex and re.match("[a-z]{3}", typed(self.tokens[self.at - 1 : self.at + 2])):
                    self.doubtful = True  # a word is a product of its letters there
                return self.name(self.indexed(token.value))
            case "|" if token.text.startswith("| ") and not self.latex:
                raise token.refusal(
                    "the bars in {} can be an absolute value or delimiters. Write abs(x), or use commas"
                )
            case "|":
                return sp.Abs(self.part(token.inside))
        return self.part(token.inside)

    def indexed(self, name: str) -> str:
        """An index that is not a plain one stays behind, and so is refused."""
        if self.sees("index") and re.fullmatch(r"[\w,]+", self.peek().value):
            return f"{name}_{self.take().value}"
        return name

    def name(self, name: str) -> sp.Expr:
        word, following = name.lower(), self.peek()
        called = self.sees("(", "[") and not following.gap
        if word in ("re", "im", "real", "imag") and (called or self.latex):
            return self.application(word[:2])
        if word in INFINITE or word == "nan":
            raise not_finite(word == "nan")
        if name in CONSTANTS and not (self.reading.alphabet and name in "ij"):
            return CONSTANTS[name]
        is_a_product = len(name) == 1 and self.reading.answer
        if called and not self.latex and (re.fullmatch(WRAPPER, name) or not is_a_product):
            return self.constructed(name, self.take().inside)
        if called and not is_a_product and (len(following.inside) == 1 or name == "f"):
            self.doubtful = True  # y(x) may be a function
        if not re.fullmatch(SYMBOL, name):
            self.reading.note(f"{name:.40} is read as one symbol.")
        return sp.Symbol(name)

    def constructed(self, name: str, arguments: Tokens) -> sp.Expr:
        """A number as Python prints it, such as Fraction(1, 2) or np.float64(0.5)."""
        match name, split(arguments, ","):
            case "Rational" | "Fraction", [top, bottom]:
                self.reading.calculated = True
                return self.part(top) / self.part(bottom)
        if re.fullmatch(WRAPPER, name):
            return self.part(arguments)
        raise GilabError(f"{name} is not a function that gilab knows. For a product, write {name}*(...).")

    def application(self, name: str) -> sp.Expr:
        base, root, exponent = sp.E, sp.S(2), sp.S(1)
        if name in ("log10", "log2"):
            name, base = "log", int(name[3:])
        elif name == "log" and self.sees("index"):
            base = formula(self.take().text[1:], self.reading)
        elif name == "sqrt" and self.latex and self.sees("["):
            root = self.atom()
        if self.skip("^"):
            exponent = self.tex_argument() if self.latex else self.atom()
        if exponent.is_nonpositive:
            raise GilabError(
                f"{name}^{exponent} is ambiguous. Write 1/{name}(x), or name the inverse function."
            )
        operand = self.operand(name)
        if name in ("exp", "sinh", "cosh", "tanh") or operand.has(sp.I):
            _require_modest(operand)
        if name == "sqrt":
            value = _power(operand, finite(1 / root))
        elif name == "log":
            finite(sp.log(base))  # SymPy would divide by the infinite log 0, and get 0
            value = sp.log(operand, base)
        else:
            value = getattr(sp, name)(operand)
        return _power(finite(value), exponent)

    def operand(self, function: str) -> sp.Expr:
        """With no brackets, a function takes the letters that follow it, as in sin 2ωt, and no more."""
        has_a_bar = function in ("sqrt", "cbrt", "conjugate")
        looks_bare = self.sees("{") and not typed(self.peek().inside).endswith(")")  # braces are not printed
        if looks_bare and self.peek(1).kind == "^" and not has_a_bar:
            raise self.peek(1).refusal(f"the power can be inside {function} or outside it. Add brackets")
        if self.sees(*BRACKETS):
            return self.atom()
        if has_a_bar and self.latex:
            return self.tex_argument()
        value = self.signed()
        if has_a_bar:  # which may reach over the x of √2x, but hardly over an i
            self.doubtful |= self.sees("name") and self.peek().value not in "ij"
            return value
        self.doubtful |= value.is_Pow and not self.latex  # cosθ² may be cos²θ
        while self.sees("name"):
            name = self.peek()
            is_set_apart = name.source[self.peek(-1).end : name.start].strip()  # as in sin θ\,r
            if is_set_apart or (name.value in ("e", "i") and not value.is_number):  # as in sin θ e^x
                break
            value = finite(value * self.signed())
        following = self.peek(1 if self.sees("*", "/") else 0)
        starts_afresh = following.kind == "function" and following.value != "sqrt"  # as in sin x cos x
        if following.kind in ("number", *FACTORS) and not starts_afresh:
            self.doubtful = True
        return value


def _number(digits: str, *barred: str) -> sp.Rational:
    """The barred digits recur, as in 0.1666… = 0.1 + 0.06 (1 + 1/10 + 1/100 + …)."""
    start, period = exact_decimal("0" + digits), "".join(barred)
    if not period:
        return start
    return start + (exact_decimal(digits + period) - start) / (1 - sp.Rational(1, 10 ** len(period)))


def words_in(cell: str) -> list[str]:
    """The names in a cell that are too long to be symbols."""
    names = re.findall(r"(?<![\d.\\a-zA-Z])[^\W\d_]{3,}", cell)
    return [name for name in names if name.lower() not in KNOWN.union(greeks)]


def finite(value: sp.Expr) -> sp.Expr:
    if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.AccumBounds):
        raise GilabError("it divides by zero, or is otherwise not finite")
    limits.measure(value)
    return value


def _require_modest(exponent: sp.Expr) -> None:
    """SymPy works out what it can of a power at once, so its size is checked first."""
    tower = [power for power in exponent.atoms(sp.Pow, sp.exp) if not power.exp.is_Rational]
    limits.require(len(tower), limits.TOWER, "the number of powers and roots in an exponent")
    for part in sp.preorder_traversal(exponent):
        if part.is_number:
            limits.require(abs(part.evalf(5)), 2 * limits.DIGITS, "the exponent")


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    _require_modest(exponent)
    if base is not sp.E:
        largest = max(map(abs, exponent.atoms(sp.Rational)), default=1)
        limits.measure_power(base, largest, limits.measure(base))
    return finite(base**exponent)
