"""The words that people write around a value, as in "the new mean is 6" or "14/3, so yes"."""

import re

from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import KNOWN, words_in

WORDS = r"[A-Za-z]{2,}(?: +[A-Za-z]{2,})*"  # a single letter is a symbol
REMARK = re.compile(rf"[,;:] *({WORDS})[.!]? *(?=[,;]|$)|^({WORDS}) *[,;:]")  # stands apart from the values
LABEL = re.compile(rf"(?:^|(?<=[,;])) *({WORDS}) +(?=[^ =])|(?<=[\d)\]]) +({WORDS})\.? *(?=[,;]|$)")
BETWEEN = re.compile(rf"(?<=[\d)\]]) +({WORDS}) +(?=[-\d(\[])")  # two values
INTRODUCTION = re.compile(r"(?:^|(?<=, ))[A-Za-z]{2,}\b[^:,]*: +")  # as in "at x = 1: "
REPLY = re.compile(r"(?<=[\d)\]])[,;.] +(?:so +)?(?:yes|no)\b.*", re.I)  # to a question that is asked in words
COMPARISON = re.compile(
    r"^(?:[^\W\d]\w* +)*?(?:(?P<above>exceeds?|above|(?:greater|larger|bigger|more) than)"
    r"|below|(?:less|smaller) than) "
)
PART_OF_THE_VALUE = set(
    """not no never but except or minus negative opposite plus times over divided by of half twice double triple
    square squared cubed root power inverse reciprocal transpose transposed percent hundred thousand million
    less more than least most above below under""".split()
)


def without_remarks(text: str) -> str:
    if "\n" in text.strip():  # then it is a table, whose words are its labels
        return text
    text = INTRODUCTION.sub("", re.sub(r",? +and +", ", ", text.strip()))
    text = REPLY.sub("", text)
    text = BETWEEN.sub(lambda found: f",{found[0]}" if _is_english(found[1]) else found[0], text)
    return LABEL.sub(_without_label, REMARK.sub(_without_remark, text)).strip()


def as_inequality(text: str) -> str:
    """The x > 4 of "n must exceed 4"."""
    found = COMPARISON.match(text)
    if not found or {"no", "not", "never"} & set(found[0].split()):
        return text
    return f"x {'>' if found['above'] else '<'} {text[found.end() :]}"


def _is_english(words: str) -> bool:
    names_a_function = any(word.lower() in KNOWN for word in words.split())
    return words.lower() in ("no", "lm") or (bool(words_in(words)) and not names_a_function)


def _without_remark(found: re.Match[str]) -> str:
    return "" if _is_english(found[1] or found[2]) else found[0]


def _without_label(found: re.Match[str]) -> str:
    words = found[1] or found[2]
    if not _is_english(words):
        return found[0]
    if PART_OF_THE_VALUE & set(words.lower().split()):
        raise GilabError(f"“{words:.40}” may be part of the value. Give the value alone, with no words.")
    return " "
