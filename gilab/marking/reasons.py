"""What the reason for a link cites."""

import re
from dataclasses import dataclass
from itertools import groupby, pairwise

from gilab.errors import GilabError
from gilab.formulas.language import Identity
from gilab.marking.layout import is_formula
from gilab.matrices.reading.tokenizer import split, tokenize, typed
from gilab.proof import setting
from gilab.proof.checking import NeedsBranch
from gilab.proof.diagnosis import Fact
from gilab.proof.writing import read_identity

REFERENCE = re.compile(
    r"(?:\blesson (\w+)\W+s? *)?"  # "lesson 7, "
    r"\b(exercise|ex|theorem|thm|lemma|corollary|proposition|definition|rule|lesson)s?\.? *"
    r"(\d+(?:\.\d+|[A-Z])?)"  # 7, 7.5 or 3A
    r"(?: +(?:of|in|from) +lesson +(\w+))?",
    re.I,
)
KINDS = {"ex": "exercise", "exe": "exercise", "rul": "rule", "les": "lesson"}  # the rest count as theorems
EARLIER = "lessons"  # the label of a reference that has no number
HERMITIAN = re.compile(r"(^ *|[a-z]{2} +|[,(] *)([A-Z][A-Z ]*) is (?:[Hh]ermitian|symmetric)")
ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4"}
# The lessons' names for moves, each with the hypotheses that it may use.
MOVES = {r"\bcarr|\bacross": ["3M", "4N"], r"\bshorten": ["1", "2"], r"\bdependent": ["c = 0"]}
POINTING_BACK = {"worked", "example", "exercise", "earlier", "previous", "above"}
WITH_A_NUMBER = {"penrose", "equation", "equations", "eq", "condition", *ORDINALS}
# The words of the moves and of plain algebra, and those that join a reason to its link.
OTHER_WORDS = """
carry carrying across weight shorten shortening dependent column multiply multiplying multiplication out
plain algebra def definition definitions expand expanding cancel cancelling block blocks brackets inverse
reverse reverses reversing conjugate transpose star product order substitute substituting simplify factor
by and as since because from with for of the to in on is are it its we have get so then now hence thus
therefore again twice both see proof text use using apply applying
"""


@dataclass
class Reason:
    """What a link may use, besides plain algebra and the definitions."""

    text: str
    equations: list[str]  # the hypotheses that it cites by name
    identities: list[Identity]  # those that it writes out
    implied: list[Fact]  # those behind its moves and references
    references: dict[str, str]  # from a label such as "exercise 3 of lesson 4" to what was typed
    understood: bool = True
    fault: str = ""  # something that it may not cite, and why


def read_reason(given: object, branch: str) -> Reason:
    """Take out the references, and then the identities. Words and numbers are left."""
    text = " and ".join(map(str, given)) if isinstance(given, list | tuple | set) else str(given or "")
    references = {_label(*found.groups("")): found[0] for found in REFERENCE.finditer(text)}
    moves: list[Fact] = [name for move in MOVES if re.search(move, text, re.I) for name in MOVES[move]]
    reason = Reason(text.strip(), [], [], moves, references)
    tokens = tokenize(HERMITIAN.sub(r"\1(\2)' = \2", REFERENCE.sub(",", text.replace("$", ""))))
    # The brackets of "(since c = 0)" are opened.
    tokens = [part for token in tokens for part in (token.inside if token.holds("=") else [token])]
    rest = ""
    for is_algebra, run in groupby(tokens, lambda token: is_formula(token) or token.kind == "="):
        sides = [typed(side) for side in split(list(run), "=")]
        for identity in map(" = ".join, pairwise(sides)):
            _add_identity(reason, identity, branch)
        if not is_algebra:
            rest += " " + sides[0].lower()
        elif len(sides) == 1:  # of a formula that is only mentioned, as in "Penrose 4N", the digits count
            rest += " " + re.sub("[A-Za-z]", " ", sides[0])
    _add_words(reason, rest)
    return reason


def _label(lesson_before: str, word: str, number: str, lesson_after: str) -> str:
    kind = KINDS.get(word.lower()[:3], "theorem")
    lesson = lesson_before or lesson_after
    place = f" of lesson {lesson}" if lesson and kind == "exercise" else ""
    return f"{kind} {number}{place}".lower()


def _add_identity(reason: Reason, text: str, branch: str) -> None:
    if text == "c = 0" and branch != "dependent":
        raise NeedsBranch("c = 0 holds only for a dependent column")
    if text in setting.CITED:
        reason.equations.append(text)
        return
    try:
        reason.identities.append(read_identity(text, branch)[0])
    except GilabError:
        reason.understood = False


def _add_words(reason: Reason, text: str) -> None:
    # A decimal or an equals sign counts as a word, so that it is not passed over.
    words = set(re.findall(r"[^\W\d]{2,}|\d\.\d|=", text)) - set(OTHER_WORDS.split())
    numbers = set(re.findall(r"(?<![\d.^])[1-9]\d*(?!\.\d)", text))
    numbers |= {ORDINALS[word] for word in words if word in ORDINALS}
    reason.equations += [name for name in setting.PENROSE if name[0] in numbers]
    if words & POINTING_BACK:
        reason.references[EARLIER] = reason.text
    if words - POINTING_BACK - (WITH_A_NUMBER if numbers else set()):
        reason.understood = False
    elif unknown := numbers - set("1234"):
        reason.fault = f"({min(unknown)}), but Penrose has no such equation."
