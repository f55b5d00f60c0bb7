"""MathML from the TeX that gilab writes, so that no typesetter is needed.

Browsers stretch brackets only if they have a mathematics font, so tall ones are drawn by the style sheet.
"""

import re
import unicodedata
from html import escape

from gilab.teaching.display.tex import GREEK

TOKEN = re.compile(
    r"\\text\{[^{}]*\}|\\color\{#\w+\}|\\begin\{array\}\{\w*\}|\\begin\{\w+\}"
    r"|\\end\{\w+\}|\\\\(?:\[3pt\])?|\\[a-zA-Z]+|\\.|[\d.]+|\S"
)
OPERATORS = dict(neq="≠", geq="≥", leq="≤", cdot="·", cdots="⋯", vdots="⋮", ast="∗", dagger="†")
ESCAPED = dict(vert="|", backslash="\\", wedge="^", sim="~") | {c: c for c in "&%_#{}"}
SIGNS = {"-": "−", "*": "∗"} | {f"\\{name}": sign for name, sign in (OPERATORS | ESCAPED).items()}
SPACES = {r"\,": 0.17, r"\;": 0.28, r"\!": 0, r"\ ": 0.25, r"\quad": 1, r"\scriptstyle": 0}
STYLES = {r"\boxed": "boxed", r"\mathbf": "bold", r"\mathit": "italic", r"\overline": "bar"}
STYLES |= dict.fromkeys((r"\mathrm", r"\mathsf", r"\operatorname"), "upright")


def mathml(tex: str) -> str:
    return f"<math>{Reader(tex).row()}</math>"


class Reader:
    def __init__(self, tex: str) -> None:
        self.tokens = ["", *reversed(TOKEN.findall(tex))]

    def row(self, *ends: str) -> str:
        parts: list[str] = []
        while self.tokens[-1] and self.tokens[-1].removesuffix("[3pt]") not in ends:
            part, scripts = self.atom(), {}
            if part == "<mo>−</mo>" and parts and parts[-1] in ("<mo>=</mo>", '<mo stretchy="false">(</mo>'):
                part = '<mo form="prefix">−</mo>'
            while self.tokens[-1] in ("_", "^"):
                mark = self.tokens.pop()
                scripts[mark] = self.atom()
            tag = "msubsup" if len(scripts) == 2 else "msub" if "_" in scripts else "msup"
            part += scripts.get("_", "") + scripts.get("^", "")
            parts.append(f"<{tag}>{part}</{tag}>" if scripts else part)
        return parts[0] if len(parts) == 1 and "<mo" not in parts[0][:3] else f"<mrow>{''.join(parts)}</mrow>"

    def until(self, end: str) -> str:
        inside = self.row(end)
        self.tokens.pop()
        return inside

    def atom(self) -> str:
        token = self.tokens.pop()
        if token == "{":
            return self.until("}")
        if token in SPACES:
            return f'<mspace width="{SPACES[token]}em"/>'
        if token in STYLES:
            return f'<mrow class="{STYLES[token]}">{self.atom()}</mrow>'
        if token in (r"\frac", r"\dfrac"):
            style = ' displaystyle="true"' if token == r"\dfrac" else ""
            return f"<mfrac{style}>{self.atom()}{self.atom()}</mfrac>"
        if token == r"\sqrt":
            index = self.tokens[-1] == "[" and self.tokens.pop() and self.until("]")
            return f"<mroot>{self.atom()}{index}</mroot>" if index else f"<msqrt>{self.atom()}</msqrt>"
        if token == r"\tilde":
            return f'<mover accent="true">{self.atom()}<mo>˜</mo></mover>'
        if token == r"\left":
            return self.fenced()
        if token.startswith(r"\begin"):
            return f'<mrow class="square">{self.table()}</mrow>' if "bmatrix" in token else self.table()
        if token.startswith(r"\color"):
            return f'<mrow mathcolor="{token[7:-1]}">{self.atom()}</mrow>'
        if token.startswith(r"\text{"):
            return f"<mtext>{escape(token[6:-1]).replace(' ', '&nbsp;')}</mtext>"
        return _leaf(token)

    def fenced(self) -> str:
        opening, inside, closing = self.tokens.pop(), self.until(r"\right"), self.tokens.pop()
        if opening in "[(" and ("<mtable" in inside or "<mfrac" in inside):
            return f'<mrow class="{"square" if opening == "[" else "round"}">{inside}</mrow>'
        return f"<mrow>{_leaf(opening)}{inside}{_leaf(closing)}</mrow>"

    def table(self) -> str:
        rows, separator = "", "\\\\"
        while separator.startswith("\\\\"):
            rows += '<mtr class="ruled">' if self.tokens[-1] == r"\hline" and self.tokens.pop() else "<mtr>"
            separator = "&"
            while separator == "&":
                cell = self.row("&", "\\\\", r"\end{array}", r"\end{bmatrix}", r"\end{cases}")
                rows, separator = rows + f"<mtd>{cell}</mtd>", self.tokens.pop()
            rows += "</mtr>"
        return f"<mtable>{rows}</mtable>"


def _leaf(token: str) -> str:
    word = token.lstrip("\\")
    if token[0] == "\\" and word in GREEK:
        case = "CAPITAL" if word[0].isupper() else "SMALL"
        word = unicodedata.lookup(f"GREEK {case} LETTER {word.upper().replace('LAMBDA', 'LAMDA')}")
    if token not in SIGNS and word.isalpha():
        return f"<mi>{word}</mi>"
    if token[0].isdigit():
        return f"<mn>{token}</mn>"
    sign = escape(SIGNS.get(token, token))
    return f'<mo stretchy="false">{sign}</mo>' if sign in "()[]{}|" else f"<mo>{sign}</mo>"
