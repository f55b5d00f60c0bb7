"""Read one entry of a matrix. The text is parsed by the grammar below, and never evaluated as code.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/" | nothing) signed)*
signed  = ("+" | "-")* atom ("^" signed)?
atom    = number | name | function atom | "(" sum ")"
"""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

import sympy as sp
from sympy.core.alphabets import greeks

from gilab.core import limits
from gilab.core.errors import GilabError

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
PLAIN_NUMBER = re.compile(rf"[+-]?{NUMBER}")
TOKEN = re.compile(rf"{NUMBER}|[^\W\d]\w*|\S")
CLOSING = {"(": ")", "[": "]", "{": "}"}
NAMED = "sqrt cbrt exp log sin cos tan cot sec csc sinh cosh tanh asin acos atan conjugate re im"
FUNCTIONS = {name: getattr(sp, name) for name in NAMED.split()}
FUNCTIONS |= dict(ln=sp.log, abs=sp.Abs, conj=sp.conjugate, arcsin=sp.asin, arccos=sp.acos, arctan=sp.atan)
FUNCTIONS |= dict(log10=lambda x: sp.log(x, 10), log2=lambda x: sp.log(x, 2))
CONSTANTS = dict(I=sp.I, i=sp.I, j=sp.I, im=sp.I, pi=sp.pi, Pi=sp.pi, Degree=sp.pi / 180)
CONSTANTS |= {name: getattr(sp, name) for name in ("GoldenRatio", "EulerGamma", "Catalan")}
QUOTIENTS = ("Rational", "Fraction", "frac")
WRAPPERS = re.compile(r"S|Integer|(?:float|int|complex)[0-9]+")
MISSING = {"nan", "na", "n/a", "#n/a", "null", "none", "missing", "true", "false", "indeterminate"}
INFINITE = {"inf", "infty", "infinity", "oo", "zoo", "∞", "complexinfinity"}
KNOWN = {*FUNCTIONS, *MISSING, *INFINITE, *map(str.lower, CONSTANTS)}
MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
DATE = re.compile(
    r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d{4}|\d\d/\d\d/\d\d|"
    rf"\d\d?-{MONTH}(?:-\d+)?|{MONTH}-\d+"
)
SPELLINGS = str.maketrans("−–‐×·⋅÷⁄", "---***//", "\ufeff\u200b")


def normalise(text: str) -> str:
    """Typographic signs, superscripts and vulgar fractions, in ASCII."""
    if not text.isascii():
        text = re.sub(r"⁻?[⁰¹²³⁴-⁹]+", r"^(\g<0>)", text)
        text = re.sub(r"([0-9]{0,30})([¼-¾⅐-⅞])", r"(0\1+\2)", text)
        text = re.sub(r"(?<=[0-9])[\u202f\u2009](?=[0-9]{3}\b)", "", text)
        text = unicodedata.normalize("NFKC", text).translate(SPELLINGS)
    return text


def words(cell: str) -> list[str]:
    """The names in a cell that are too long to be symbols."""
    names = re.findall(r"(?<![\d.])[^\W\d_]{3,}", cell)
    return [name for name in names if name.lower() not in KNOWN and name.lower() not in greeks]


def from_latex(text: str) -> str:
    """The same entry in plain notation. In LaTeX, xy is a product and x^23 is 3x²."""
    if PLAIN_NUMBER.fullmatch(plain := text.replace("\\,", "").strip()):
        return plain
    if re.search(r"(?<![\w^_])\d+\s*\\[dt]?frac\s*\{?\d+\}?\s*\{?\d", text):
        raise GilabError(
            f"{text.strip():.40} can be a mixed number or a product. Put + or \\cdot before the fraction."
        )
    text = re.sub(r"(?:\\left)?(?:\||\\l?vert)(.*?)(?:\\right)?(?:\||\\r?vert)", r"\\abs{\1}", text)
    text = re.sub(r"\\log_\{?(10|2)\}?", r"\\frac{1}{\\log{\1}}\\log", text)
    text = re.sub(r"\\phantom\{[^{}]*\}", "", text).replace("^\\circ", "°")
    # In print, sin 2θ and cos ωt reach to the end of the product.
    factor = rf"\s*(?:\d+|[a-zA-Z]|\\(?:{'|'.join(greeks)})(?![a-zA-Z]))(?:_\w|_\{{\w+\}})?"
    text = re.sub(rf"(\\(?:sin|cos|tan)h?(?![a-z]))((?:{factor})+)(?![\^_])", r"\1(\2)", text)
    text = re.sub(r"\\(?:left|right|[bB]igg?[lr]?|displaystyle|quad)(?![a-zA-Z])|\\[,;:! ]|~", " ", text)
    text = re.sub(r"\\(?:mathrm|operatorname|text)\{(\w+)\}", r"\\\1 ", text).replace("{,}", ".")
    text = re.sub(r"\\[dt]?frac\s*(\w)\s*(\w)", r"\\frac{\1}{\2}", text)
    text = re.sub(r"\^\s*(\w)", r"^{\1}", text)
    text = re.sub(r"\\sqrt\s*\[(\d+)\]", r"\\root{\1}", text)
    names = {"cdot": "*", "times": "*", "dfrac": "frac", "tfrac": "frac", "overline": "conj", "bar": "conj"}

    def word(match: re.Match[str]) -> str:
        name = match[1].lstrip("\\")
        known = name.lower() in (*FUNCTIONS, *greeks, *INFINITE, *names, "frac", "root") or len(name) == 1
        if not known:
            raise GilabError(f"\\{name} is not a LaTeX command that gilab reads")
        return f" {names.get(name, name)}{re.sub('[{}]', '', match[2] or '')} "

    return re.sub(r"(\\[a-zA-Z]+|[a-zA-Z])(_\{\w+\}|_\w)?", word, text)


def entry(text: str, letters: str = "") -> sp.Expr:
    """`letters` holds whichever of i and j are symbols, and not the imaginary unit."""
    text = normalise(text).strip()
    limits.require(len(text), limits.ENTRY_CHARACTERS, "the length of the entry")
    return _number(text) if PLAIN_NUMBER.fullmatch(text) else _formula(text, letters)


def _number(text: str) -> sp.Rational:
    digits, _, exponent = text.lower().partition("e")
    size = len(digits) - 1 + (abs(int(exponent or 0)) if len(exponent) < 9 else limits.DIGITS + 1)
    limits.require(size, limits.DIGITS, "the number of digits")
    return sp.Rational(*Decimal(text).as_integer_ratio())


@lru_cache(maxsize=1024)
def _formula(text: str, letters: str) -> sp.Expr:
    if not text:
        raise GilabError("the entry is empty. Write 0 for zero.")
    if text.lower() in MISSING:
        raise GilabError(f"{text} is not a number, and every entry must be finite")
    if DATE.fullmatch(text):
        raise GilabError(f"{text} looks like a date")
    if not text.strip("#"):
        raise GilabError("a spreadsheet shows #### where a column is too narrow. Widen it, and copy it again.")
    if re.fullmatch(r"\([\d.,]+\)", text):
        raise GilabError(
            f"a spreadsheet means a negative number by {text}. Write it with a minus, or with no brackets."
        )
    if re.match(r"[+-]?0x[\da-f]+$|[+-]?\d+_\d", text, re.I):
        raise GilabError(f"write {text:.40} in plain decimal digits")
    text = re.sub(r"(\d\.\d*)[dD](?=[+-]\d\d+$)", r"\1e", text)  # Fortran
    text = re.sub(r"(?<=\d) ?x ?(?=10\^)", "*", text)  # 1.5x10^3
    text = re.sub(r"(\d\.\d*)f(?=-?\d)", r"\1e", text).replace("//", "/")  # Julia
    text = re.sub(rf"({NUMBER})°", r"(\1*pi/180)", text)
    if re.search(r"\.\.\.", text):
        raise GilabError("the dots stand for entries that were left out. Paste the whole matrix.")
    text = re.sub(r"\b(?:np|numpy|sp|sympy|math)\.", "", text).replace("**", "^").replace("*^", "e")
    text = re.sub(r"\.(?=[*/^])", "", text)  # MATLAB's entry-by-entry operators
    parser = Parser(text.replace("√", " sqrt ").replace("π", " pi "), letters)
    value = parser.sum()
    if parser.next:
        raise parser.unexpected()
    return value


class Parser:
    def __init__(self, text: str, letters: str) -> None:
        self.tokens = list(TOKEN.finditer(text))[::-1]
        self.letters, self.depth, self.end = letters, 0, 0

    @property
    def next(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def take(self) -> str:
        if not self.tokens:
            raise self.unexpected()
        self.end = self.tokens[-1].end()
        return self.tokens.pop()[0]

    def unexpected(self) -> GilabError:
        return GilabError(f"did not expect {self.next!r:.40} here" if self.next else "the formula stops short")

    def sum(self) -> sp.Expr:
        terms = [self.product()]
        while self.next in ("+", "-"):
            terms.append(self.product())
        return _checked(sp.Add(*terms))

    def product(self) -> sp.Expr:
        value, sign = self.signed(), ""
        while self.next in ("*", "/", "(", "{") or self.next.isidentifier():
            if self.next in ("*", "/"):
                sign = self.take()
            elif sign == "/" and self.tokens[-1].start() == self.end:
                raise GilabError("a/bc can mean (a/b)c or a/(bc). Add brackets.")
            else:
                sign = "*"
            factor = self.signed()
            value = _checked(value / factor if sign == "/" else value * factor)
        return value

    def signed(self) -> sp.Expr:
        self.depth += 1
        limits.require(self.depth, limits.NESTING, "the nesting")
        if self.next in ("+", "-"):
            value = self.signed() if self.take() == "+" else -self.signed()
        else:
            value = self.atom()
            if self.next == "^":
                self.take()
                value = _power(value, self.signed())
        self.depth -= 1
        return value

    def atom(self) -> sp.Expr:
        if self.next in CLOSING:
            return self.bracket(1)[0]
        if self.next.lower() in INFINITE:
            raise GilabError("it is infinite, and every entry must be finite")
        if PLAIN_NUMBER.fullmatch(self.next):
            value = _number(self.take())
            return value / 100 if self.next == "%" and self.take() else value
        if not self.next.isidentifier():
            raise self.unexpected()
        name = self.take()
        called = self.next in ("(", "[") and self.tokens[-1].start() == self.end
        if name in ("frac", "root") and self.next == "{":
            first, second = self.bracket(1)[0], self.bracket(1)[0]
            return _checked(first / second) if name == "frac" else _power(second, _checked(1 / first))
        if called and name in QUOTIENTS:
            top, bottom = self.bracket(2)
            return _checked(top / bottom)
        if called and WRAPPERS.fullmatch(name):
            return self.bracket(1)[0]
        if name.lower() in FUNCTIONS and (len(name) > 2 or self.next.isalnum() or self.next in (*CLOSING, "^")):
            return self.application(name.lower())
        if called:
            raise GilabError(f"{name} is not a function that gilab knows. For a product, write {name}*(...).")
        if joined := re.fullmatch(r"(sinh?|cosh?|tanh?)(([^\W\d_])(?:_?\d+)?)", name):
            if joined[3].isascii():
                raise GilabError(
                    f"{name} can be a name or {joined[1]}({joined[2]}). Add brackets, or rename it."
                )
            return FUNCTIONS[joined[1]](sp.Symbol(joined[2]))
        if name.lower() == "nan":
            raise GilabError("NaN is not a number, and every entry must be finite")
        return CONSTANTS[name] if name in CONSTANTS and name not in tuple(self.letters) else sp.Symbol(name)

    def application(self, name: str) -> sp.Expr:
        exponent = self.atom() if self.next == "^" and self.take() else sp.S.One  # sin^2 x
        if not exponent.is_positive:
            raise GilabError(
                f"{name}^{exponent} is ambiguous. Write 1/{name}(x), or name the inverse function."
            )
        bare = self.next not in CLOSING
        argument = self.signed() if bare else self.atom()
        if bare and name != "sqrt" and self.next.isidentifier() and self.next.lower() not in FUNCTIONS:
            raise GilabError(f"it is not clear how far {name} reaches. Put its argument in brackets.")
        if name in ("exp", "sinh", "cosh", "tanh") or argument.has(sp.I):
            _require_modest(argument)
        return _power(_checked(FUNCTIONS[name](argument)), exponent)

    def bracket(self, count: int) -> list[sp.Expr]:
        if self.next not in CLOSING:
            raise self.unexpected()
        closing, values = CLOSING[self.take()], [self.sum()]
        while len(values) < count and self.next == "," and self.take():
            values.append(self.sum())
        if self.next != closing or len(values) < count:
            raise self.unexpected() if self.next else GilabError(f"a closing {closing} is missing")
        self.take()
        return values


def _checked(value: sp.Expr) -> sp.Expr:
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
    if base in sp.symbols("e E") and not exponent.is_Rational:
        return _checked(sp.exp(exponent))
    largest = max(map(abs, exponent.atoms(sp.Rational)), default=sp.S.One)
    limits.measure_power(base, largest, limits.measure(base))
    return _checked(base**exponent)
