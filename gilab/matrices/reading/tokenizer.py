"""Cut text into tokens. Only this file knows how plain text, Unicode, LaTeX and other programs spell things.

A token remembers where it was typed. A pair of brackets is one token, with the tokens between them `inside`.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import cache
from unicodedata import normalize

from sympy.core.alphabets import greeks

from gilab.errors import GilabError
from gilab.matrices import limits

FUNCTIONS = (
    "sin cos tan cot sec csc sinh cosh tanh asin acos atan sqrt cbrt exp log log10 log2 conjugate".split()
)
RENAMED = dict(ln="log", abs="Abs", conj="conjugate", arcsin="asin", arccos="acos", arctan="atan")
FUNCTIONS += RENAMED
SPELLINGS = r"""
-     − – ‐ .-
+     .+
*     × · ⋅ ∗ .* @ \cdot \times \ast
/     ÷ ⁄ ./ // \div
^     ** .^
'     ’ ′ .H
.'    .’ .T
=     == :=
°     º ˚ ^\circ ^{\circ} \degree
%     \%
†     \dagger \dag
frac  \frac \dfrac \tfrac
{     \{
}     \}
|     \left| \right| \lvert \rvert \vert
$     $$ \[ \] \( \)
…     ...
\sqrt √
\cbrt ∛
\conj \overline \bar
\pi   π %pi
\ℯ    ⅇ %e
\I    %i
\T    \top
\infty ∞
"""  # each line has a sign or a command, and then its other spellings
PLAIN = {other: plain for plain, *others in map(str.split, SPELLINGS.strip().split("\n")) for other in others}
COMMANDS = {*greeks, "infty", "re", "im", "diag"}  # that are names
CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|", "$": "$", "begin": "end"}
OPERANDS = {"number", "mixed", "name", "index", "°", *CLOSING}  # a formula can end with one of these

RAISED, VULGAR = "⁺⁻⁽⁾⁰¹²³⁴-⁹ⁿⁱʰ-ʸˡ-ˣᴬ-ᵡᶛ-ᶿ", "¼-¾⅐-⅞"
LETTER = rf"[^\W\d_{RAISED}{VULGAR}πℯⅇ]"
KEPT = f"{RAISED}{VULGAR}ℯⅇº˚…\u2009\u202f"  # to unify these would lose their meaning
INVISIBLE = "[\ufeff\u200b\x1a]"  # DOS ended a file with the last
DIGITS = r"[0-9]+(?:(?:[\u2009\u202f]|\\,)[0-9]{3}(?![0-9]))*"  # thin spaces may part the thousands
MANTISSA = rf"(?:{DIGITS}(?:\.(?!\.)[0-9]*|\{{,\}}(?![0-9]{{3}}\b)[0-9]+)?|\.[0-9]+)"
POWER_OF_TEN = r"(?:[eE]|\*\^)[-+−]?[0-9]+"
FORTRAN_OR_JULIA = r"[0-9]+\.[0-9]*(?:[dD][+-][0-9]{2}\b|f-?[0-9]+)"
NUMBER = f"{FORTRAN_OR_JULIA}|{MANTISSA}(?:{POWER_OF_TEN})?"
MIXED = rf"(?<![\^/a-z])[0-9]+(?:[{VULGAR}]|\s*\\[dt]?frac(?:\s*(?:\{{\d+\}}|\d)){{2}})|[{VULGAR}]"
SPACED_MIXED = rf"(?<![\^/a-z])[0-9]+ +(?:[{VULGAR}]|[0-9]+[/⁄][0-9]+(?![.^0-9]))"
RECURRING = r"[0-9]*(?:\.|\{,\})[0-9]*?(?:\\(?:overline|bar) *(?:\{[0-9]+\}|[0-9])|[0-9][\u0304\u0305])+"
# A function ends before a number or a Greek letter, as in sqrt2 and cosθ, but not in log2(8) or atan2(y, x).
RUN_ON = rf"(?i:log(?:2|10)(?![\d.])|(?:{'|'.join(filter(str.isalpha, FUNCTIONS))})(?=[\dα-ω])(?!\w{{,4}}\())"
PLAIN_DIGITS = str.maketrans("dDf^−,", "eeee-.", "*{}\u2009\u202f\u0304\u0305")
FAULTS = {
    "command": "{} is not a LaTeX command that gilab reads",
    "…": "the dots stand for entries that were left out. Paste the whole matrix",
}


@dataclass
class Token:
    kind: str  # "number", "mixed", "name", "function", "index", "command", or a sign as it is in SPELLINGS
    value: str = ""  # a number's digits or a name's letters, in their plain spelling
    source: str = ""
    start: int = 0
    end: int = 0
    gap: str = ""  # the white space before it
    inside: Tokens = field(default_factory=list)

    @property
    def text(self) -> str:
        return self.source[self.start : self.end]

    def holds(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.inside)

    def refusal(self, fault: str) -> GilabError:
        """`fault` may have {} for this token. Its place is given by what was typed up to it."""
        before = self.source[: self.end].split("\n")[-1].lstrip()
        return GilabError(fault.replace("{}", f"“{self.text:.40}”") + f", at the end of “{before[-40:]}”")


Tokens = list[Token]


def typed(tokens: Tokens) -> str:
    return tokens[0].source[tokens[0].start : tokens[-1].end] if tokens else ""


def is_latex(text: str) -> bool:
    return "\\" in text or "$" in text


def unified(text: str) -> str:
    """With one form of each character, so that a wide １ is 1 and an italic 𝑥 is x."""
    text = re.sub(r"(log|[0-9])([₀-₉]+)", r"\1_{\2}", text)  # or log₂8 would be log28
    return re.sub(f"[^{KEPT}]+", lambda run: normalize("NFKC", run[0]), re.sub(INVISIBLE, "", text))


@cache
def _token_pattern(latex: bool, julia: bool, joined: bool) -> re.Pattern[str]:
    spellings = "|".join(map(re.escape, sorted(PLAIN, reverse=True)))
    words = "|".join(sorted([*FUNCTIONS, "pi"], reverse=True))  # so that sinh is tried before sin
    name = f"{words}|{LETTER}" if latex else rf"{RUN_ON}|(?:{LETTER}|_)(?:{LETTER}|\d)*"
    index = r"10|\w|\\[a-zA-Z]+" if latex else rf"(?:{LETTER}|[\d_])+"
    times, mixed = (" *x *", f"{MIXED}|{SPACED_MIXED}") if joined else ("x", MIXED)
    number = f"[0-9]+f-?[0-9]+|{NUMBER}" if julia else NUMBER
    return re.compile(
        rf"(?P<times>(?<=[0-9]){times}(?=10[\^{RAISED}]))"
        r"|(?P<space>\s+|\\ |\.\.\. *\n)"
        f"|(?P<mixed>{mixed})"
        f"|(?P<number>{RECURRING}|{number})"
        r"|(?P<begin>\\begin *\{ *(?:array *\}\s*\{(?:[lcr| *@]|\{\w*\})+\}|\w*matrix\*? *\}(?:\[[lcr]\])?))"
        r"|(?P<end>\\end *\{ *(?:\w*matrix\*?|array) *\})"
        r"|(?P<row>\\\\(?: *\[[-+\d. ]+(?:pt|e[mx]|[cm]m|in) *\])?)"
        rf"|(?P<spelled>(?!\\[a-zA-Z])(?:{spellings})|(?:{spellings})(?:(?<=\|)|(?![a-zA-Z])))"
        r"|(?P<style>\\(?:left|right)\.|\\(?:phantom|color)\{[^{}]*\}|\\[,;:!]|~"
        r"|& *(?:(?:\\[bB]ig\w*)?\||\\mid|\\vert) *(?=&)"  # a column of bars in an augmented matrix
        r"|\\(?:left|right|[bB]igg?[lr]?|(?:display|text)style|hline|q?quad)(?![a-zA-Z]))"
        r"|(?P<command>\\(?:math[a-z]{2}|operatorname|text) ?\{\w+\}|\\[a-zA-Z]+)"
        rf"|(?P<index>(?<=[\w)}}])_(?:\{{(?:[^{{}}]|\{{\w*\}})*\}}|{index}))"
        rf"|(?P<name>ℯ|pi(?=im\b)|(?:(?:np|numpy|sp|sympy|math|torch)\.)?(?:{name}))"
        f"|(?P<raised>[{RAISED}]+)"
        "|(?P<sign>.)"
    )


def _meaning(kind: str, text: str) -> tuple[str, str]:
    """The kind and the value of a token that was typed so."""
    if kind in ("spelled", "times"):
        text = PLAIN.get(text, "*")
        kind = "command" if text.startswith("\\") else "sign"
    match kind:
        case "sign":
            return text, ""
        case "number":  # the digits that recur come last, after spaces
            digits = re.sub(r"\\[a-z]+ *|(?=.[\u0304\u0305])", " ", text.replace("\\,", ""))
            return kind, digits.translate(PLAIN_DIGITS)
        case "mixed":  # as the whole number, the numerator and the denominator
            plain = normalize("NFKC", re.sub(f"(?=[{VULGAR}])", " ", text))
            return kind, " ".join(re.findall(r"(?<=frac)\d|(?<=frac )\d|\d+", f"0 {plain}")[-3:])
        case "index":
            return kind, re.sub(r"\\math..|\\text|[\\{} ]", "", text[1:])
        case "name" | "command":
            word = re.findall(r"\w+", text)[-1]  # sin, of np.sin or \sin
            if word.lower() in FUNCTIONS:
                return "function", RENAMED.get(word.lower(), word.lower())
            is_known = len(word) == 1 or word.lower().removeprefix("var") in COMMANDS
            return ("name" if is_known else kind), word
    return kind, ""


def tokenize(text: str, latex: bool = False, julia: bool = False, joined: bool = False) -> Tokens:
    """In `latex` each letter is a name. In `julia`, 2f3 is 2000. `joined` makes 4 1/2 and 6 x 10^3 numbers."""
    text, gap = unified(text), ""
    opened = [Token("text")]  # the brackets that are not closed yet, outermost first
    for found in _token_pattern(latex, julia, joined).finditer(text):
        kind, value = _meaning(str(found.lastgroup), found[0])
        token, bracket = Token(kind, value, text, *found.span(), gap), opened[-1]
        if kind == "space":
            gap += " " if "." in token.text else token.text  # MATLAB's dots continue a line
        if kind in ("space", "style"):
            continue
        gap = ""
        if kind == "raised":  # x⁻² is x^{-2}
            exponent = tokenize(normalize("NFKC", token.text), latex=True)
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
    can_end = bracket.inside and bracket.inside[-1].kind in OPERANDS
    return token.kind == "|" and (not can_end or token.text.startswith("\\l"))


def split(tokens: Tokens, *separators: str) -> list[Tokens]:
    pieces: list[Tokens] = [[]]
    for token in tokens:
        if token.kind in separators:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


@dataclass
class Cursor:
    """A grammar's place in a list of tokens. Past the end there are tokens of no kind."""

    tokens: Tokens
    at: int = field(default=0, init=False)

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

    def skip(self, *kinds: str) -> Token | None:
        """Take the next token if it is of one of these kinds."""
        return self.take() if self.sees(*kinds) else None

    def require_gap(self) -> None:
        """Before a factor that follows a denominator with no sign."""
        if not self.peek().gap:
            raise self.peek().refusal("a/bc can mean (a/b)c or a/(bc). Add brackets")

    def finish(self) -> None:
        if not self.sees(""):
            raise self.unexpected()

    def leave(self, token: Token, rest: str) -> None:
        """Only the start of this token was wanted, so the rest of it comes next."""
        self.tokens = self.tokens.copy()  # they may be read again
        self.tokens.insert(self.at, replace(token, value=rest, gap=""))

    def unexpected(self) -> GilabError:
        if not self.tokens:
            return GilabError("a formula, or a pair of brackets in it, is empty")
        if self.sees(""):
            return self.peek(-1).refusal("the formula stops short after {}")
        return self.peek().refusal(FAULTS.get(self.peek().kind, "did not expect {}"))
