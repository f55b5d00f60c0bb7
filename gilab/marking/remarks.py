"""The words that people write around a value, as in "the new mean is 6" or "14/3, so yes"."""

import re

from gilab.errors import GilabError
from gilab.matrices.reading.grammar_entry import KNOWN, words_in

WORDS = r"[A-Za-z]{2,}(?: +[A-Za-z]{2,})*"  # a single letter is a symbol
REMARK = re.compile(rf"[,;:] *({WORDS})[.!]? *(?=[,;]|$)|^({WORDS}) *[,;:]")  # stands apart from the values
LABEL = re.compile(rf"(?:^|(?<=[,;])) *({WORDS}) +(?=[^ =])|(?<=[\d)\]]) +({WORDS})\.? *(?=[,;]|$)")
BETWEEN = re.compile(rf"(?<=[\d)\]]) +({WORDS}) +(?=[-\d(\[])")  # two values
INTRODUCTION = re.compile(r"(?:^|(?<=, ))[A-Za-z]{2,}\b[^:,]*: +")  # as in "at x = 1: "
REPLY = re.compile(r"(?<=[\d)\]])[,;.] +(?:so +)?(?:yes|no)\b(?!.*\s-?\d).*", re.I)  # to a question in words
COMPARISON = re.compile(
    r"^(?:[^\W\d]\w* +)*?(?:(?P<above>exceeds?|above|(?:greater|larger|bigger|more) than)"
    r"|below|(?:less|smaller) than) "
)
# Only words that cannot change a value are dropped. Any other might, as in "thrice 6", so it is refused.
HARMLESS = set(
    """a an the it its we my so thus hence then at for with as is are be get gets give gives equal equals both
    exactly about roughly answer result value new old first second mean estimate variance surprise gain index
    rank slope intercept coefficient weight length cost digits row column entry matrix wang lm printed corrected
    dependent independent kg per year yes""".split()
)
REPLIES = HARMLESS | {"no", "never", "zero", "same", "opposite", "sign"}  # these may stand apart from a value


def without_remarks(text: str) -> str:
    if "\n" in text.strip():  # then it is a table, whose words are its labels
        return text
    text = REPLY.sub("", re.sub(r",? +and +", ", ", text.strip()))
    if introductions := INTRODUCTION.findall(text):
        if not set(re.findall("[a-z]{2,}", " ".join(introductions).lower())) <= HARMLESS:
            raise GilabError("what stands before the colon may be part of the value. Give the value alone.")
        text = INTRODUCTION.sub("", text)
    text = BETWEEN.sub(lambda found: f",{found[0]}" if _is_english(found[1]) else found[0], text)
    text = REMARK.sub(lambda found: _dropped(found, REPLIES), text)
    return LABEL.sub(lambda found: _dropped(found, HARMLESS), text).strip()


def as_inequality(text: str) -> str:
    """The x > 4 of "n must exceed 4"."""
    found = COMPARISON.match(text)
    if not found or {"no", "not", "never"} & set(found[0].split()):
        return text
    return f"x {'>' if found['above'] else '<'} {text[found.end() :]}"


def _is_english(words: str) -> bool:
    names_a_function = any(word.lower() in KNOWN for word in words.split())
    return words.lower() in ("no", "lm") or (bool(words_in(words)) and not names_a_function)


def _dropped(found: re.Match[str], allowed: set[str]) -> str:
    words = found[found.lastindex or 0]
    if not _is_english(words):
        return found[0]
    if not set(re.findall("[a-z]{2,}", words.lower())) <= allowed:
        raise GilabError(f"“{words:.40}” may be part of the value. Give the value alone, with no words.")
    return " "
