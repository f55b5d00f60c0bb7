"""MathML from the TeX that gilab writes, so that no typesetter is needed.

Browsers stretch brackets only if they have a mathematics font, so tall ones are drawn by the style sheet.
"""

import re
from html import escape

from gilab.stepper.tex import GREEK

TOKEN = re.compile(
    r"\\text\{[^{}]*\}|\\color\{#\w+\}|\\begin\{array\}\{\w*\}|\\(?:begin|end)\{\w+\}"  # with their arguments
    r"|\\[a-zA-Z]+|\\.|[\d.]+|\S"  # any other command, a number, or a character
)
NEW_ROW = r"\\"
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
        # The next token is the last in the list, and an empty one marks the end.
        self.tokens = ["", *reversed(TOKEN.findall(tex.replace(r"\\[3pt]", NEW_ROW)))]

    def skip(self, token: str) -> bool:
        """Pass over this token, if it is the next."""
        found = self.tokens[-1] == token
        if found:
            self.tokens.pop()
        return found

    def row(self, *ends: str) -> str:
        parts: list[str] = []
        while self.tokens[-1] not in ("", *ends):
            part = self.atom()
            if part == "<mo>−</mo>" and parts and parts[-1] in map(_leaf, "=("):
                part = '<mo form="prefix">−</mo>'
            parts.append(self.with_scripts(part))
        if len(parts) == 1 and not parts[0].startswith("<mo"):
            return parts[0]
        return f"<mrow>{''.join(parts)}</mrow>"

    def with_scripts(self, base: str) -> str:
        below = above = ""
        while self.tokens[-1] in ("_", "^"):
            if self.tokens.pop() == "_":
                below = self.atom()
            else:
                above = self.atom()
        tag = "m" + ("sub" if below else "") + ("sup" if above else "")
        return f"<{tag}>{base}{below}{above}</{tag}>" if below or above else base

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
            index = self.until("]") if self.skip("[") else ""
            return f"<mroot>{self.atom()}{index}</mroot>" if index else f"<msqrt>{self.atom()}</msqrt>"
        if token == r"\tilde":  # a browser leaves no room for one that stretches
            return f'<mover accent="true">{self.atom()}<mo stretchy="false">~</mo></mover>'
        if token == r"\left":
            return self.fenced()
        if token.startswith(r"\begin"):
            return f'<mrow class="square">{self.table()}</mrow>' if "bmatrix" in token else self.table()
        argument = token.partition("{")[2].removesuffix("}")
        if token.startswith(r"\color"):
            return f'<mrow mathcolor="{argument}">{self.atom()}</mrow>'
        if token.startswith(r"\text{"):
            return f"<mtext>{escape(argument).replace(' ', '&nbsp;')}</mtext>"
        return _leaf(token)

    def fenced(self) -> str:
        opening, inside, closing = self.tokens.pop(), self.until(r"\right"), self.tokens.pop()
        if opening in "[(" and ("<mtable" in inside or "<mfrac" in inside):
            return f'<mrow class="{"square" if opening == "[" else "round"}">{inside}</mrow>'
        return f"<mrow>{_leaf(opening)}{inside}{_leaf(closing)}</mrow>"

    def table(self) -> str:
        rows, separator = "", NEW_ROW
        while separator == NEW_ROW:
            rows += '<mtr class="ruled">' if self.skip(r"\hline") else "<mtr>"
            separator = "&"
            while separator == "&":
                cell = self.row("&", NEW_ROW, r"\end{array}", r"\end{bmatrix}", r"\end{cases}")
                rows += f"<mtd>{cell}</mtd>"
                separator = self.tokens.pop()
            rows += "</mtr>"
        return f"<mtable>{rows}</mtable>"


def _leaf(token: str) -> str:
    word = token.lstrip("\\")
    if token not in SIGNS and word.isalpha():
        return f"<mi>{GREEK.get(word, word)}</mi>"
    if token[0].isdigit():
        return f"<mn>{token}</mn>"
    sign = escape(SIGNS.get(token, token))
    return f'<mo stretchy="false">{sign}</mo>' if sign in "()[]{}|" else f"<mo>{sign}</mo>"
