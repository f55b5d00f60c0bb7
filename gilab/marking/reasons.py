"""A proof as it is laid out on paper, and what its reasons cite."""

import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, pairwise

from gilab.errors import GilabError
from gilab.formulas.language import Identity, Parser, named, node
from gilab.matrices.reading.tokenizer import Token, split, tokenize, typed
from gilab.proof import setting
from gilab.proof.checking import NeedsBranch
from gilab.proof.writing import LETTERS, read_terms

Term = list[Token]
SIGNS = {"number", "index", "frac", "begin", "=", "+", "-", "*", "/", "^", "'", "†"}
LETTER_RUN = re.compile(f"(?:inv|{'|'.join(map(re.escape, LETTERS))})+")
# Dollars, the two ends of an align, the & before a sign or a reason, and the \\ that ends a line.
LATEX_LAYOUT = re.compile(r"\$|\\(?:begin|end)\{align\w*\*?\}|&(?= *(?:=|&|\\text|\\q?quad))|\\\\\s*$", re.M)
LABEL = r"[1-4] ?[MN]?"
# The numbers in "δ ≠ 0" and in "Definition 3" are not those of equations.
NOT_CITING = re.compile(r"(?:!=|≠|\\neq?) *0|\$|\b(?:definition|step|algorithm) \d[\w.]*", re.I)
REFERENCE = re.compile(
    r"(?:\b(exercise|ex|theorem|thm|lemma|line|lesson|corollary)s?\.? *|(?=\d+\.\d))"  # a word, or none
    r"(\d+(?:\.\d+|[A-Z])?)"  # 7, 7.5 or 3A
    r"( +(?:of|in|from) +lesson +\w+)?",
    re.I,
)
EARLIER = re.compile(r"\b(?:exercise|theorem|lemma|example|earlier|previous|above)", re.I)
# A digit by itself, as in (2), 4N or P3, and not as in 2.5 or 2×2. Or else an ordinal.
EQUATION = re.compile(
    r"(?<![\w.×])(?:MP|P)?([1-9])(?: ?[MN])?(?![\w×]|\.\d)|\b(first|second|third|fourth) ", re.I
)
ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4"}


@dataclass(frozen=True)
class Reason:
    """What a link may use, besides plain algebra and the definitions."""

    hypotheses: tuple[str, ...] = ()
    facts: tuple[Identity, ...] = ()
    earlier: bool = False  # it refers to a result of the lessons
    references: tuple[str, ...] = ()  # those that it gives by number, as in "Exercise 7.5"


def lay_out(text: str) -> tuple[list[Term], list[str]]:
    """The terms, and a reason for each link. A line's reason serves all the links that end on that line."""
    terms: list[Term] = []
    reasons: list[str] = []
    for line in LATEX_LAYOUT.sub(" ", text).splitlines():
        tokens = tokenize(line)
        cut = next((i for i in range(len(tokens)) if _starts_the_reason(tokens, i)), len(tokens))
        first, *others = split(tokens[:cut], "=")
        if terms and first and first[0].kind in ("+", "-") and not any(others):  # a long term goes on
            terms[-1] = tokenize(f"{typed(terms[-1])} {typed(first)}")
        elif not terms or typed(first).split() != typed(terms[-1]).split():  # unless the last is repeated
            others.insert(0, first)
        terms += filter(None, others)
        reason, new_links = " " + typed(tokens[cut:]), len(terms) - 1 - len(reasons)
        if new_links > 0:
            reasons += [reason] * new_links
        elif reasons:
            reasons[-1] += reason
    return terms, reasons


def _is_algebra(token: Token) -> bool:
    """Is it made of the checker's letters? A word such as "cancel" is, and so needs a capital or a space."""
    if token.kind == "name":
        is_a_word = len(token.value) > 2 and token.value.islower() and not re.match("delta|inv$", token.value)
        return bool(LETTER_RUN.fullmatch(token.value)) and not is_a_word
    if token.inside:
        return token.kind == "begin" or all(x.kind in (",", ";") or _is_algebra(x) for x in token.inside)
    return token.kind in SIGNS


def _starts_the_reason(tokens: list[Token], i: int) -> bool:
    """At a word, at a label such as (4N), or after a wide gap if more than a formula follows."""
    token, rest = tokens[i], typed(tokens[i:])
    all_algebra = all(map(_is_algebra, tokens[i + 1 :]))
    if not _is_algebra(token):
        is_a_letter = token.kind == "name" and len(token.value) == 1
        return not (is_a_letter and all_algebra)  # a lone wrong letter is refused as that
    if not i or {tokens[i - 1].kind, token.kind} & {"=", "+", "-"} or not token.gap:
        return False
    is_wide = len(token.gap) > 1 or token.gap == "\t"
    cites = "=" in rest or re.match(LABEL, rest) or not all_algebra
    is_a_label = re.fullmatch(rf"[(\[](?:{LABEL}(?:, *{LABEL})*|.*=.*)[)\]]", typed([token]))
    return bool(is_a_label or is_wide and cites)


def read_reason(given: object, branch: str) -> Reason:
    text = " and ".join(map(str, given)) if isinstance(given, list | tuple | set) else str(given or "")
    text = NOT_CITING.sub(" ", text)
    earlier = bool(REFERENCE.search(text) or EARLIER.search(text))
    references = tuple(
        f"{'Exercise' if word[:1] in 'eE' else 'Theorem'} {number.upper()}"
        for word, number, elsewhere in REFERENCE.findall(text)
        if word.lower() not in ("line", "lesson") and not elsewhere
    )
    facts: list[Identity] = []
    words = _take_facts(tokenize(REFERENCE.sub(" ", text)), branch, facts)
    numbers = {number or ORDINALS[word.lower()] for number, word in EQUATION.findall(words)}
    if unknown := numbers - set("1234"):
        raise GilabError(f"Penrose has no equation ({min(unknown)})")
    hypotheses = [name for name in setting.PENROSE if name[0] in numbers]
    if re.search(r"\b(?:dependent|branch)\b", words, re.I) and not re.search("independent", words, re.I):
        facts.append((LETTERS["c"], named("0")))
    for name in ("c", "a"):
        is_zero = LETTERS[name], named("0")
        if is_zero in facts:
            if name == "c" and branch != "dependent":
                raise NeedsBranch("c = 0 holds only for a dependent column")
            hypotheses.append(f"{name} = 0")
            facts = [fact for fact in facts if fact != is_zero]
    return Reason(tuple(hypotheses), tuple(facts), earlier, references)


def _take_facts(tokens: list[Token], branch: str, facts: list[Identity]) -> str:
    """Add the identities among the tokens to `facts`, "MAX is Hermitian" too. Return the other words."""
    words = ""
    for is_algebra, group in groupby(tokens, _is_algebra):
        run = list(group)
        following = run[-1].source[run[-1].end :]
        if len(run) > 1 and re.fullmatch(rf"\({LABEL}\)", typed(run[-1:])):
            words += " " + typed([run.pop()])
        if is_algebra and any(token.kind == "=" for token in run):
            facts += pairwise(read_terms(split(run, "="), branch)[0])
        elif is_algebra and re.match(r" +is +(?:Hermitian|symmetric|self-adjoint|real)", following, re.I):
            with suppress(GilabError):
                tree = Parser(run, LETTERS).whole()
                if tree.parts:  # that M is Hermitian is plain algebra
                    facts.append((node("adjoint", node("group", tree)), tree))
        elif any(token.inside for token in run):
            for token in run:
                words += (_take_facts(token.inside, branch, facts) if token.inside else typed([token])) + " "
        else:
            words += f" {typed(run)} "
    return words
