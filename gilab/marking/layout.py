"""A proof as it is laid out on paper: which parts are the terms of the chain, and which are reasons."""

import re
from itertools import takewhile

from gilab.errors import GilabError
from gilab.matrices.reading.tokenizer import Token, Tokens, split, tokenize, typed
from gilab.proof.writing import LETTERS

SIGNS = {"number", "index", "frac", "begin", "+", "-", "*", "/", "^", "'", "†", "…", "?"}
LETTER_RUN = re.compile(f"(?:inv|{'|'.join(map(re.escape, LETTERS))})+")
WORD_OF_LETTERS = re.compile("we|And|Eq|(?!delta|inv$)[a-z]{3,}")
LABEL = r"M?P?[1-4] ?[MNmn]?"  # of one of Penrose's equations
DOTS = re.compile(r"\.\.\.|…|\?|__")  # in place of something that is still to be written
TIDYING = {  # each pattern, and what is put in its place
    r"\$|\\(begin|end)\{align\w*\*?\}|&(?= *(=|&|\\text|\\q?quad))|\\\\\s*$": " ",  # LaTeX's layout
    r"^ *\d[.)] |=>|QED|(?<=\d)\.(?![\d.])": " ",  # a line's number, an arrow, and the end of a sentence
    "!=": "≠",  # which is no link
    r": *\n": ": ",  # words that introduce the next line
    r"= *\n(?!\s*=)": "\n=",  # an equals sign belongs to the term after it
    r"^ *(?=\.\.\.|…|\?)": "= ",  # a line that is still to be written
}


def lay_out(text: str) -> tuple[list[str], list[str]]:
    """The terms, with "" for one that is missing, and a reason for each link.

    Each line is read as opening words, a left side, and links. Any of the three may be left out.
    """
    for pattern, replacement in TIDYING.items():
        text = re.sub(pattern, replacement, text, flags=re.M)
    lines = text.strip().splitlines()
    terms = [""]
    reasons: list[str] = []
    opening = ""  # words that wait for their link
    for line in lines:
        tokens = tokenize(line)
        start = split(tokens, "=")[0]
        left = _last_formula(start)
        words = typed(start).removesuffix(left)
        links = _links(tokens[len(start) :], len(lines) == 1)
        if terms == [""]:
            terms = [left]
        goes_on = left.replace(" ", "") in [term.replace(" ", "") for term in ("", terms[0], terms[-1])]
        if goes_on and (links or not reasons):
            opening += words + " "
            for term, reason in links:
                terms.append("" if DOTS.search(typed(term)) else typed(term))
                reasons.append(opening + typed(reason))
                opening = ""
        elif reasons and (goes_on or words):  # a reason on a line of its own
            reasons[-1] += " " + line
        else:
            raise GilabError(
                f"“{line.strip():.60}” does not go on from the line above. Write one chain, with each term "
                "on one line after its equals sign, and cite any other identity as a reason."
            )
    return terms, reasons


def _links(tokens: Tokens, is_whole_proof: bool) -> list[tuple[Tokens, Tokens]]:
    """The term and the reason that follow each equals sign of the chain."""
    links = []
    term: Tokens = []
    reason: Tokens = []
    for i, token in enumerate(tokens):
        if token.kind == "=" and not _is_citing(reason, is_whole_proof):
            term, reason = [], []
            links.append((term, reason))
        elif reason or _starts_a_reason(term, tokens[i:]):
            reason.append(token)
        else:
            term.append(token)
    return links


def _starts_a_reason(term: Tokens, rest: Tokens) -> bool:
    """At a word or a label, or after a wide gap if more than a formula follows."""
    if not term or {term[-1].kind, rest[0].kind} & {"+", "-", "^"}:
        return False
    if rest[0].gap in ("", " "):
        return not is_formula(rest[0])
    return not all(map(is_formula, rest)) or bool(re.match(LABEL, typed(rest)))


def _is_citing(reason: Tokens, is_whole_proof: bool) -> bool:
    """Is an equals sign after this reason part of it, as in "by XAX = X", and not as in "by Lemma 4A = 0"?"""
    if is_whole_proof and re.search(r"(=((?!,| and ).)*|of \w+)$", typed(reason)):
        return False  # on one line, a cited identity has only one sign, and "the definition of p" has none
    return not re.fullmatch(r"([1-9][\w.]*)?\?*", _last_formula(reason))


def _last_formula(tokens: Tokens) -> str:
    """What follows the last word or label."""
    return typed(list(takewhile(is_formula, reversed(tokens)))[::-1])


def is_formula(token: Token) -> bool:
    """Can it be part of a term? A word such as "cancel" is made of the checker's letters, but is not."""
    if token.kind == "name":
        if LETTER_RUN.fullmatch(token.value):
            return not WORD_OF_LETTERS.fullmatch(token.value)
        return not re.search(
            "[a-z]{2}|^(By|We|So|As)$", token.value
        )  # a wrong letter is refused later, as that
    if token.inside and token.kind != "begin":
        stands_apart = token.gap or token.start == 0
        is_a_label = stands_apart and re.fullmatch(rf".{LABEL}(, *{LABEL})*.", token.text)
        return not is_a_label and all(is_formula(x) or x.kind in (",", ";") for x in token.inside)
    return token.kind in SIGNS
