"""Cut text into tokens. Only this file knows how plain text, Unicode, LaTeX and other programs spell things.

A token remembers where it was typed. A pair of brackets is one token, with the tokens between them `inside`.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import cache

from sympy.core.alphabets import greeks

from gilab.core import limits
from gilab.core.errors import GilabError

TRIGONOMETRIC = "sin cos tan cot sec csc sinh cosh tanh asin acos atan".split()
FUNCTIONS = {name: name for name in [*TRIGONOMETRIC, *"sqrt cbrt exp log log10 log2 conjugate".split()]}
FUNCTIONS |= dict(ln="log", abs="Abs", conj="conjugate", arcsin="asin", arccos="acos", arctan="atan")
SIGNS = {  # each sign, and its other spellings
    "-": "− – ‐ .-",
    "+": ".+",
    "*": r"× · ⋅ ∗ .* @ \cdot \times \ast",
    "/": r"÷ ⁄ ./ // \div",
    "^": "** .^",
    "'": "’ ′ .H",
    ".'": ".’ .T",
    "=": "== :=",
    "°": r"^\circ ^{\circ} \degree",
    "%": r"\%",
    "†": r"\dagger \dag",
    "frac": r"\frac \dfrac \tfrac",
    "{": r"\{",
    "}": r"\}",
    "|": r"\left| \right| \lvert \rvert \vert",
    "$": r"$$ \[ \] \( \)",
    "…": "...",
}
SIGN_OF = {spelling: sign for sign, spellings in SIGNS.items() for spelling in spellings.split()}
WORD_OF = {"√": "sqrt", "∛": "cbrt", "π": "pi", "ⅇ": "ℯ", "%e": "ℯ", "%pi": "pi", "%i": "I", "∞": "infty"}
WORD_OF |= {r"\overline": "conj", r"\bar": "conj", r"\top": "T"}
COMMANDS = {*FUNCTIONS, *greeks, *(f"var{name}" for name in greeks), "infty", "re", "im", "diag"}
CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|", "$": "$", "begin": "end"}
OPERANDS = {"number", "mixed", "name", "index", "°", *CLOSING}  # a formula can end with one of these

RAISED, VULGAR = "⁺⁻⁰¹²³⁴-⁹ⁿᵀᴴ", "¼-¾⅐-⅞"
LETTER = rf"[^\W\d_{RAISED}{VULGAR}πℯⅇ]"
KEPT = re.compile(f"[{RAISED}{VULGAR}ℯⅇ\u2009\u202f]")  # to unify these would lose their meaning
DIGITS = r"[0-9]+(?:(?:[\u2009\u202f]|\\,)[0-9]{3}(?![0-9]))*"  # thin spaces may part the thousands
MANTISSA = rf"(?:{DIGITS}(?:\.(?!\.)[0-9]*|\{{,\}}(?![0-9]{{3}}\b)[0-9]+)?|\.[0-9]+)"
POWER_OF_TEN = r"(?:[eE]|\*\^)[-+−]?[0-9]+"
FORTRAN_OR_JULIA = r"[0-9]+\.[0-9]*(?:[dD][+-][0-9]{2}\b|f-?[0-9]+)"
NUMBER = f"{FORTRAN_OR_JULIA}|{MANTISSA}(?:{POWER_OF_TEN})?"
MIXED = rf"(?<![\^/a-z])[0-9]+(?:[{VULGAR}]|\s*\\[dt]?frac(?:\s*(?:\{{\d+\}}|\d)){{2}})|[{VULGAR}]"
SPACED_MIXED = rf"(?<![\^/a-z])[0-9]+ +(?:[{VULGAR}]|[0-9]+[/⁄][0-9]+(?![.^0-9]))"
PLAIN_DIGITS = str.maketrans("dDf^−,", "eeee-.", "*{}\u2009\u202f")


@dataclass
class Token:
    kind: str  # "number", "mixed", "name", "function", "index", "command", or a sign as it is in SIGNS
    value: str = ""  # a number's digits or a name's letters, in their plain spelling
    source: str = ""
    start: int = 0
    end: int = 0
    gap: str = ""  # the white space before it
    inside: list[Token] = field(default_factory=list)

    def refusal(self, fault: str) -> GilabError:
        """`fault` may have {} for this token. Its place is given by what was typed up to it."""
        before = self.source[: self.end].split("\n")[-1].lstrip()
        return GilabError(f"{fault.replace('{}', f'“{typed([self]):.40}”')}, at the end of “{before[-40:]}”")


def typed(tokens: list[Token]) -> str:
    return tokens[0].source[tokens[0].start : tokens[-1].end] if tokens else ""


def is_latex(text: str) -> bool:
    return "\\" in text or "$" in text


def unified(text: str) -> str:
    """With one form of each character, so that a wide １ is 1 and an italic 𝑥 is x."""
    table = {ord("\ufeff"): "", ord("\u200b"): ""}
    for character in set(text):
        plain = unicodedata.normalize("NFKC", character)
        if len(plain) == 1 and not KEPT.match(character):
            table.setdefault(ord(character), plain)
    return text.translate(table)


@cache
def _token_pattern(latex: bool, julia: bool, joined: bool) -> re.Pattern[str]:
    spellings = "|".join(map(re.escape, sorted([*SIGN_OF, *WORD_OF], key=len, reverse=True)))
    words = "|".join(sorted([*FUNCTIONS, "pi"], key=len, reverse=True))
    name = f"{words}|{LETTER}" if latex else rf"(?:{LETTER}|_)(?:{LETTER}|\d)*"
    index = r"10|\w|\\[a-zA-Z]+" if latex else rf"(?:{LETTER}|[\d_])+"
    kinds = {
        "times": rf"(?<=[0-9])(?:{' *x *' if joined else 'x'})(?=10[\^{RAISED}])",
        "space": r"\s+|\.\.\. *\n",
        "mixed": f"{MIXED}|{SPACED_MIXED}" if joined else MIXED,
        "number": f"[0-9]+f-?[0-9]+|{NUMBER}" if julia else NUMBER,
        "begin": r"\\begin\{(?:array\}\s*\{[lcr| ]+\}|\w*matrix\*?\}(?:\[[lcr]\])?)",
        "end": r"\\end\{(?:\w*matrix\*?|array)\}",
        "row": r"\\\\(?:\[[\d.]+\w\w\])?",
        "spelled": rf"(?!\\[a-zA-Z])(?:{spellings})|(?:{spellings})(?:(?<=\|)|(?![a-zA-Z]))",
        "style": r"\\(?:left|right)\.|\\(?:phantom|color)\{[^{}]*\}|\\[,;:! ]|~"
        r"|\\(?:left|right|[bB]igg?[lr]?|displaystyle|hline|q?quad)(?![a-zA-Z])",
        "command": r"\\(?:math[a-z]{2}|operatorname|text)\{\w+\}|\\[a-zA-Z]+",
        "index": rf"(?<=[\w)}}])_(?:\{{(?:[^{{}}]|\{{\w*\}})*\}}|{index})",
        "name": rf"ℯ|pi(?=im\b)|(?:(?:np|numpy|sp|sympy|math|torch)\.)?(?:{name})",
        "raised": f"[{RAISED}]+",
        "sign": ".",
    }
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items()))


def _meaning(kind: str, text: str) -> tuple[str, str]:
    """The kind and the value of a token that was typed so."""
    if kind == "number":
        return kind, text.replace("\\,", "").translate(PLAIN_DIGITS)
    if kind == "mixed":  # as the whole number, the numerator and the denominator
        plain = " ".join(unicodedata.normalize("NFKC", part) for part in re.split(f"([{VULGAR}])", text))
        parts = re.findall(r"(?<=frac)\d|(?<=frac )\d|\d+", plain)
        return kind, " ".join(["0", *parts][-3:])
    if kind == "index":
        return kind, re.sub(r"\\math..|\\text|[\\{} ]", "", text[1:])
    if kind in ("name", "command") or text in WORD_OF:
        word = WORD_OF[text] if text in WORD_OF else re.findall(r"\w+", text)[-1]  # sin, of np.sin or \sin
        if word.lower() in FUNCTIONS:
            return "function", FUNCTIONS[word.lower()]
        unknown = kind == "command" and len(word) > 1 and word.lower() not in COMMANDS
        return ("command" if unknown else "name"), word
    if kind == "times":
        return "*", ""
    if kind in ("spelled", "sign"):
        kind = SIGN_OF.get(text, text)
    return kind, ""


def tokenize(text: str, latex: bool = False, julia: bool = False, joined: bool = False) -> list[Token]:
    """In `latex` each letter is a name. In `julia`, 2f3 is 2000. `joined` makes 4 1/2 and 6 x 10^3 numbers."""
    text, gap = unified(text), ""
    opened = [Token("text")]  # the brackets that are not closed yet, outermost first
    for found in _token_pattern(latex, julia, joined).finditer(text):
        kind, value = _meaning(str(found.lastgroup), found[0])
        token, bracket = Token(kind, value, text, found.start(), found.end(), gap), opened[-1]
        if kind == "space":
            gap += " " if found[0].startswith("...") else found[0]  # MATLAB's dots continue a line
        if kind in ("space", "style"):
            continue
        gap = ""
        if kind == "raised":  # x⁻² is x^{-2}
            exponent = tokenize(unicodedata.normalize("NFKC", found[0]))
            bracket.inside += [replace(token, kind="^"), replace(token, kind="{", inside=exponent)]
        elif kind == CLOSING.get(bracket.kind) and not _opens_a_bar(token, bracket):
            opened.pop().end = token.end
        elif kind in (")", "]", "}", "end"):
            raise token.refusal("did not expect {}")
        else:
            bracket.inside.append(token)
            if kind in CLOSING:
                opened.append(token)
                limits.require(len(opened) - 1, limits.NESTING, "the nesting")
    if len(opened) > 1:
        raise opened[-1].refusal(f"a closing {CLOSING[opened[-1].kind]} is missing for {{}}")
    return opened[0].inside


def _opens_a_bar(token: Token, bracket: Token) -> bool:
    """Inside |…|, a bar closes it wherever a formula can end, unless LaTeX says that it is a left one."""
    can_end = Cursor(bracket.inside[-1:]).sees(*OPERANDS)
    return token.kind == "|" and (not can_end or typed([token]).startswith("\\l"))


def split(tokens: list[Token], *separators: str) -> list[list[Token]]:
    pieces: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind in separators:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


class Cursor:
    """A grammar's place in a list of tokens. Past the end there are tokens of no kind."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.at = list(tokens), 0

    def peek(self, ahead: int = 0) -> Token:
        place = self.at + ahead
        return self.tokens[place] if 0 <= place < len(self.tokens) else Token("")

    def sees(self, *kinds: str) -> bool:
        return self.peek().kind in kinds

    def take(self, *kinds: str) -> Token:
        """The next token, which must be of one of these kinds, if any are given."""
        if self.sees("") or (kinds and not self.sees(*kinds)):
            raise self.unexpected()
        self.at += 1
        return self.peek(-1)

    def skip(self, *kinds: str) -> bool:
        """Take the next token if it is of one of these kinds, and say whether it was."""
        seen = self.sees(*kinds)
        if seen:
            self.at += 1
        return seen

    def finish(self) -> None:
        if not self.sees(""):
            raise self.unexpected()

    def unexpected(self) -> GilabError:
        if self.sees("command"):
            return self.peek().refusal("{} is not a LaTeX command that gilab reads")
        if self.sees("…"):
            return GilabError("the dots stand for entries that were left out. Paste the whole matrix.")
        if not self.tokens:
            return GilabError("a formula, or a pair of brackets in it, is empty")
        if self.sees(""):
            return self.peek(-1).refusal("the formula stops short after {}")
        return self.peek().refusal("did not expect {}")
