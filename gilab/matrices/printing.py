"""Print results where the output lacks some signs, as a pipe on Windows does."""

import sys
import unicodedata

SPELLED = dict(zip("✓✗✎−×’†²⁻‖≠", "[ok] [x] [?] - x ' ^+ ^2 ^- || !=".split(), strict=True))


class Printable:
    """Its `str` is its `repr`, with any sign that the standard output cannot take spelled in ASCII."""

    def __str__(self) -> str:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        return "".join(sign if sign.encode(encoding, "ignore") else _spelled(sign) for sign in repr(self))


def _spelled(sign: str) -> str:
    plain = SPELLED.get(sign) or unicodedata.normalize("NFKC", sign)  # which turns ₂ into 2
    if plain.isascii():
        return plain
    return f"<{unicodedata.name(sign, '?').removeprefix('GREEK SMALL LETTER ').lower()}>"
