"""The words that people write around a value, as in "the new mean is 6" or "14/3, so yes"."""

import re

from gilab.errors import GilabError
from gilab.matrices.reading.grammar_entry import KNOWN, words_in

# A single letter is a symbol, and a word after a star, or before a bracket or an equals sign, is algebra.
WORDS = re.compile(r"(?<![\\\w^{*])[A-Za-z]{2,}(?: +[A-Za-z]{2,})*(?![\w({\[]| *=)")
DROPPED = "\0"  # stands in for harmless words, until the punctuation round them is gone too
GAP = re.compile(rf"[ ,;:]*{DROPPED}[{DROPPED} ,;:.!]*")
PLACE = re.compile(r"^(?:at|for) \w = \S+: ")  # as in "at x = 1: "
REPLY = re.compile(r"(?<=[\d)\]])[,;.] +(?:so +)?(?:yes|no)\b(?!.*\s-?\d).*", re.I)  # to a question in words
COMPARISON = re.compile(
    r"^(?:[^\W\d]\w* +)*?(?:(?P<above>exceeds?|above|(?:greater|larger|bigger|more) than)"
    r"|below|(?:less|smaller) than) "
)
# A word that may be true or false of the answer. The question knows which.
CLAIM = re.compile(r"\b(?:(?:in)?dependent|yes|no|never|same|opposite)\b(?: zero| sign)?", re.I)
# Only words that cannot change a value are dropped. Any other might, as in "thrice 6", so it is refused.
HARMLESS = set(
    """an and the it its we my so thus hence then when at for with as is are be get gets give gives equal equals
    both exactly about roughly answer result value new old first second mean estimate variance surprise
    innovation gain index rank slope intercept coefficient weight length cost digits row column entry matrix
    wang lm svd printed corrected branch
    kg per year""".split()
)


def without_remarks(text: str) -> str:
    if "\n" in text.strip():  # then it is a table, whose words are its labels
        return text
    text = REPLY.sub("", PLACE.sub("", text.strip()))
    text = WORDS.sub(_dropped, CLAIM.sub(DROPPED, text))
    text = GAP.sub(lambda gap: "; " if ";" in gap[0] else ", ", text)
    return text.replace("=,", "=").strip(" ,;")


def false_claim(text: str, says: str) -> str:
    """The first word that makes a claim, and is not among those that the question `says` are true."""
    return next((claim for claim in CLAIM.findall(text) if claim.lower().split()[0] not in says.split()), "")


def as_inequality(text: str) -> str:
    """The x > 4 of "n must exceed 4"."""
    found = COMPARISON.match(text)
    if not found or {"no", "not", "never"} & set(found[0].split()):
        return text
    return f"x {'>' if found['above'] else '<'} {text[found.end() :]}"


def _dropped(found: re.Match[str]) -> str:
    words = set(found[0].lower().split())
    if words <= HARMLESS:
        return DROPPED
    if words & KNOWN or not words_in(found[0]):  # a function, or the name of a letter
        return found[0]
    raise GilabError(f"gilab does not understand “{found[0]:.40}”. Give the value alone, with no words.")
