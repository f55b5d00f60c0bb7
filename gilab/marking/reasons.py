"""A proof as it is laid out on paper, and what its reasons cite."""

import re
from dataclasses import dataclass
from itertools import groupby, pairwise

from gilab.errors import GilabError
from gilab.formulas.language import Identity, named
from gilab.matrices.reading.tokenizer import Token, Tokens, split, tokenize, typed
from gilab.proof import setting
from gilab.proof.checking import Goal, NeedsBranch
from gilab.proof.writing import GAP, LETTERS, fits, read_terms

Fact = str | Identity  # a hypothesis by its name, or an identity
SIGNS = {"number", "index", "frac", "begin", "=", "+", "-", "*", "/", "^", "'", "†"}
LETTER_RUN = re.compile(f"(?:inv|{'|'.join(map(re.escape, LETTERS))})+")
SHORT_WORDS = ("By", "We", "we", "So", "As", "And", "Eq", "Ex")
LAYOUT = re.compile(
    r"\$|\\(?:begin|end)\{align\w*\*?\}|&(?= *(?:=|&|\\text|\\q?quad))|\\\\\s*$"  # LaTeX's
    r"|^ *(?:\d[.)] |=>)|LHS *=|= *RHS|QED|(?<=\d)\.(?![\d.])",  # a line's number, and a full stop after 0
    re.M,
)
DOTS = re.compile(r"\.\.\.|…|\?|__")
BLANK = re.compile(r"^ *(?:= *$|\.\.\.|…|\?+)", re.M)  # a line that is still to be written
LABEL = r"M?P?[1-4] ?[MN]?"
OPENING = re.compile(rf" *(?:I [a-z]{{2}}|\({LABEL}\))")  # words, though they begin like a formula
INTRODUCES = re.compile(r"^ *By |[:,] *$")  # a line of words that belongs to the next link
# A reason that ends in a number, a word, a comma or a bracketed identity is not the left side of an identity.
CLOSED = re.compile(r"(?:[\s(\[][1-9][\w.]*|[a-z]{3}(?<!delta)|[,;])[)\]}]?$|[(\[].*=.*[)\]]$")
# The numbers in "δ ≠ 0" and in "step 16" are not those of equations.
NOT_CITING = re.compile(r"(?:!=|≠|\\neq?) *0|\$|\b(?:step|algorithm|move) \d[\w.]*", re.I)
REFERENCE = re.compile(
    r"(?:\blesson (\w+)\W+s? *)?"
    r"(?:\b(exercise|ex|theorem|thm|lemma|corollary|proposition|definition|rule|lesson)s?\.? *|(?=\d+\.\d))"
    r"(\d+(?:\.\d+|[A-Z])?)"  # 7, 7.5 or 3A
    r"(?: +(?:of|in|from) +lesson +(\w+))?",
    re.I,
)
KINDS = {"ex": "Exercise", "ru": "Rule", "les": "Lesson"}  # the rest share one set of labels with the theorems
# A digit by itself, as in (2), 4N or P3, and not as in 2.5 or 2×2. Or else an ordinal.
EQUATION = re.compile(
    r"(?<![\w.×^-])(?:MP|P)?([1-9])(?: ?[MN])?(?![\w×]|\.\d)|\b(first|second|third|fourth)\b", re.I
)
ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4"}
# The lessons' names for moves, each with the hypotheses that it may use.
MOVES = {r"\bcarr(?:y|ie)\w*|\bacross|move 1": ("3M", "4N"), r"\bshorten\w*|move 3": ("1", "2")}
EARLIER = r"\b(?:worked|example|exercise|earlier|previous|above)\b"
BRANCH = r"\b(?:dependent|branch)\b"
# Words that cite nothing: those that join a reason to its link, and the names of moves in plain algebra.
PLAIN = re.compile(
    "by|and|as|since|because|from|with|for|of|the|to|in|on|is|are|it|we|have|get|so|then|now|hence|thus|therefore"
    "|again|twice|both|see|proof|text|us(e|ing)|appl(y|ying|ied)|plain|algebra|def(inition)?s?|out|weights?"
    "|multipl(y|ying|ied|ication)|expand(ing)?|cancel(ling|s)?|blocks?|brackets?|inverse|revers(e|es|ing)"
    "|conjugate|transpose|its|star(red)?|products?|order|put|writ(e|ing)|substitut(e|ing)|simplify|(re)?group|factors?|hermitian|column",
    re.I,
)
NUMBERED = r"\b(?:penrose|equation|eq|condition)(?:['’]?s)?\b"  # these mean something only with a number


@dataclass(frozen=True)
class Reason:
    """What a link may use, besides plain algebra and the definitions."""

    text: str
    cited: tuple[Fact, ...]
    moves: tuple[str, ...]  # the hypotheses behind the moves that it names
    earlier: bool  # it refers to a result of the lessons, without saying which
    references: dict[str, str]  # from a label such as "Exercise 3 of lesson 4" to what was typed
    understood: bool


def lay_out(text: str) -> tuple[list[Tokens], list[str]]:
    """The terms, and a reason for each link. A reason serves the links on its line that have none yet."""
    terms: list[Tokens] = []
    reasons: list[str] = []
    lines = [line for line in BLANK.sub("= …", LAYOUT.sub(" ", text)).splitlines() if line.strip()]
    lead, linked = "", True  # the words before a link, and whether a term is due
    for line in lines:
        tokens = tokenize(line)
        first, *others = split(tokens, "=")
        start = max((i for i, token in enumerate(first, 1) if _is_prose(token)), default=0)
        left = typed(first[start:]).replace(" ", "")
        repeats = left in [typed(term).replace(" ", "") for term in terms[:1] + terms[-1:]]
        in_words = first and (_is_prose(first[0]) or OPENING.match(line))
        if terms and first and first[0].kind in ("+", "-") and not linked:  # a long term goes on
            tokens = tokenize(f"{typed(terms.pop())} {line}")
        elif in_words and not (others and (repeats or not terms or not left)):
            if reasons and not INTRODUCES.search(line):
                reasons[-1] += " " + line
            else:
                lead += " " + line
            continue
        elif in_words:
            lead, tokens = f"{lead} {typed(first[:start])}", tokens[start:]
        if repeats and others:
            tokens = tokens[len(split(tokens, "=")[0]) :]
        elif terms and left and others and not linked and first[0].kind not in ("+", "-"):
            fault = f"“{line.strip():.60}” starts a second chain"
            raise GilabError(f"{fault}. Write one chain, and cite any other identity as a reason.")
        for new, reason in _stretches(tokens, len(lines) == 1):
            terms += new
            if new_links := max(len(terms) - 1 - len(reasons), 0):
                reasons += [f"{lead} {reason}"] * new_links
                lead = ""
            elif reasons:
                reasons[-1] += " " + reason
            else:
                lead += " " + reason
        linked = tokens[-1].kind == "="
    if linked and terms:
        return [*terms, tokenize(GAP.text)], [*reasons, lead]
    if reasons:
        reasons[-1] += lead
    return terms, reasons


def _stretches(tokens: Tokens, one_line: bool) -> list[tuple[list[Tokens], str]]:
    """A line as runs of terms, each with the reason that ends it."""
    terms: list[Tokens] = []
    found, reason = [], ""
    for piece in filter(None, split(tokens, "=")):
        # On one line, a reason's identity has only one equals sign, and "the definition of p" has none.
        ends = CLOSED.search(reason) or one_line and re.search(r"=|of \w+$", _last_clause(reason))
        if reason and not ends:
            reason += " = " + typed(piece)
            continue
        if reason:
            found.append((terms, reason))
            terms = []
        cut = next((i for i in range(1, len(piece)) if _starts_the_reason(piece, i)), len(piece))
        reason = typed(piece[cut:])
        is_a_gap = DOTS.search(typed(piece[:cut])) or DOTS.match(reason)
        terms.append(tokenize(GAP.text) if is_a_gap else piece[:cut])
    return [*found, (terms, reason)]


def _last_clause(reason: str) -> str:
    return re.split(",| and ", reason)[-1]


def _is_prose(token: Token) -> bool:
    """A word such as "cancel" is made of the checker's letters, so a formula needs a capital or a space."""
    if token.text in SHORT_WORDS:
        return True
    if token.kind == "name" and LETTER_RUN.fullmatch(token.value):
        return len(token.value) > 2 and token.value.islower() and not re.match("delta|inv$", token.value)
    if token.kind == "name":
        return bool(re.search("[a-z]{2}", token.value))
    if token.inside:
        return token.kind != "begin" and any(_is_prose(x) for x in token.inside if x.kind not in ",;…?")
    return token.kind not in SIGNS


def _starts_the_reason(tokens: Tokens, i: int) -> bool:
    """At a word, at a label such as (4N), or after a wide gap if more than a formula follows."""
    token = tokens[i]
    if tokens[i - 1].kind in ("+", "-", "^"):
        return False
    if _is_prose(token):
        return True
    if token.kind in ("+", "-") or not token.gap:
        return False
    is_wide = len(token.gap) > 1 or token.gap == "\t"
    is_last = tokens[-1].source[tokens[-1].end :].strip() == ""
    cites = not is_last or re.match(LABEL, typed(tokens[i:])) or any(map(_is_prose, tokens[i:]))
    is_a_label = re.fullmatch(rf"[(\[](?:{LABEL}(?:, *{LABEL})*|.*=.*)[)\]]", token.text)
    return bool(is_a_label or is_wide and cites)


def read_reason(given: object, branch: str) -> Reason:
    whole = " and ".join(map(str, given)) if isinstance(given, list | tuple | set) else str(given or "")
    text = NOT_CITING.sub(" ", whole)
    references = {_label(*found.groups("")): found[0] for found in REFERENCE.finditer(text)}
    facts: list[Identity] = []
    words = _take_facts(tokenize(REFERENCE.sub(" ", text)), branch, facts)
    numbers = {number or ORDINALS[word.lower()] for number, word in EQUATION.findall(words)}
    known_words = [*MOVES, EARLIER, BRANCH, *([NUMBERED, EQUATION.pattern] if numbers else [])]
    rest = tokenize(" ".join(re.findall(r"[^\W\d]+|=", re.sub("|".join(known_words), " ", words, flags=re.I))))
    understood = not any(x.kind == "=" or _is_prose(x) and not PLAIN.fullmatch(x.text) for x in rest)
    if understood and (unknown := numbers - set("1234")):
        raise GilabError(f"Penrose has no equation ({min(unknown)})")
    cited: list[Fact] = [name for name in setting.PENROSE if name[0] in numbers]
    if branch == "dependent" and re.search(BRANCH, words, re.I):
        cited.append("c = 0")
    for fact in facts:
        if fact == (LETTERS["c"], named("0")) and branch != "dependent":
            raise NeedsBranch("c = 0 holds only for a dependent column")
        name = f"{fact[0].text} = {fact[1].text}"
        cited.append(name if name in setting.CITED else fact)
    moves = [name for move, names in MOVES.items() if re.search(move, whole, re.I) for name in names]
    earlier = bool(re.search(EARLIER, words, re.I))
    return Reason(whole.strip(), tuple(dict.fromkeys(cited)), tuple(moves), earlier, references, understood)


def _label(lesson_before: str, word: str, number: str, lesson_after: str) -> str:
    kind = next((kind for start, kind in KINDS.items() if (word or "ex").lower().startswith(start)), "Theorem")
    lesson = lesson_before or lesson_after
    place = f" of lesson {lesson}" if lesson and kind == "Exercise" else ""
    return f"{kind} {number}{place}".lower()


def _take_facts(tokens: Tokens, branch: str, facts: list[Identity]) -> str:
    """Add the identities among the tokens to `facts`, "MAX is Hermitian" too. Return the other words."""
    words = ""
    for is_prose, group in groupby(tokens, _is_prose):
        run = list(group)
        following = run[-1].source[run[-1].end :]
        for end in (0, -1):  # as in (2) XAX = X
            if len(run) > 1 and re.fullmatch(rf"\({LABEL}\)", run[end].text):
                words += " " + run.pop(end).text
        stated = typed(run)
        if len(stated) > 1 and re.match(r" +is +(?:Hermitian|symmetric|self-adjoint|real)", following, re.I):
            run = tokenize(f"({stated})' = {stated}")
        if not is_prose and any(token.kind == "=" for token in run):
            links = _identities(run, branch)
            facts += links
            words += " " if links else " = "  # a sign that is left over is not understood
        else:
            for token in run:
                words += token.gap + (
                    f" {_take_facts(token.inside, branch, facts)} " if token.inside else token.text
                )
            words += " "
    return words


def _identities(formulas: Tokens, branch: str) -> list[Identity]:
    """None if they cannot be read. Of two readings of a star, the one that is true was meant."""
    try:
        chains = [list(pairwise(terms)) for terms in read_terms(split(formulas, "="), branch)]
        readings = [links for links in chains if all(fits(link, branch) for link in links)]
        return max(
            readings, key=lambda links: all(Goal(x, branch).proof() is not None for x in links), default=[]
        )
    except NeedsBranch:
        raise
    except GilabError:
        return []
