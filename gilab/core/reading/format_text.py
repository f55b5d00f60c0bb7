"""Matrix Market files and Octave's text files. Each states a size, and then lists the entries."""

import re
from collections.abc import Callable

import sympy as sp

from gilab.core.errors import GilabError
from gilab.core.reading.format_binary import require_size
from gilab.core.reading.grammar_entry import PLAIN_NUMBER, entry
from gilab.core.reading.options import Options, Reading
from gilab.core.reading.precision import printed_decimal

Place = tuple[int, int]  # a row and a column, counted from 0
Record = tuple[int, list[str]]  # the number of a line, and the words there that make one entry

BANNER = re.compile(r"\s*%%matrixmarket\s+matrix\s+(array|coordinate)\s+(\S+)\s+(\S+)")
PARTS = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
MIRRORS = {"general": None, "symmetric": lambda x: x, "skew-symmetric": lambda x: -x, "hermitian": sp.conjugate}
OCTAVE_TYPES = re.compile(
    r"(?:global |float |u?int\d+ )*(sparse )?(?:complex |bool )?(diagonal )?(matrix|scalar)"
)


def _plain_number(word: str) -> sp.Expr:
    plain = word.lower().replace("d", "e")  # Fortran writes 25 as 2.5D+01
    if not PLAIN_NUMBER.fullmatch(plain):
        raise GilabError(f"{word!r:.40} is not a number, and every entry must be finite")
    return entry(plain)


def _whole_numbers(words: list[str], length: int, what: str) -> list[int]:
    if len(words) != length or not all(re.fullmatch(r"\+?[0-9]{1,9}", word) for word in words):
        raise GilabError(f"{what} must be {length} whole numbers, not {' '.join(words)!r:.40}")
    return [int(word) for word in words]


def _filled_in(
    size: list[int],
    places: list[Place],
    records: list[Record],
    value_of: Callable[[list[str]], sp.Expr],
    mirror: Callable[[sp.Expr], sp.Expr] | None = None,
) -> Reading:
    """The records fill the `places` in turn. If the size also counts the entries, each names its own place.

    `mirror` gives the entry across the diagonal, in a file that holds only one of the two.
    """
    m, n, *stated = size
    count = stated[0] if stated else len(places)
    if len(records) > count:
        line, _ = records[count]
        raise GilabError(f"line {line}: there are more entries than the {count} that the size calls for")
    values: dict[Place, sp.Expr] = {}
    line = 1
    for k, (line, words) in enumerate(records):
        try:
            if stated:
                row, column = _whole_numbers(words[:2], 2, "the row and column")
                i, j, value = row - 1, column - 1, value_of(words[2:])
            else:
                i, j = places[k]
                value = value_of(words)
            if not (0 <= i < m and 0 <= j < n):
                raise GilabError(f"a {m}×{n} matrix has no row {i + 1}, column {j + 1}")
            if mirror and i != j and (j, i) in values:
                raise GilabError("this entry is already given by the one across the diagonal")
            if mirror and i == j and mirror(value) != value:
                raise GilabError(f"with this symmetry, {value} cannot be on the diagonal")
        except GilabError as error:
            raise GilabError(f"line {line}: {error}") from None
        values[i, j] = values.get((i, j), 0) + value
    if len(records) < count:
        raise GilabError(f"line {line}: only {len(records)} of {count} entries came. Is the file cut short?")
    if mirror:
        values |= {(j, i): mirror(value) for (i, j), value in values.items()}
    return sp.Matrix(m, n, [values.get((i, j), 0) for i in range(m) for j in range(n)]), []


def _double(word: str) -> sp.Expr:
    """Matrix Market holds doubles, and programs write the double 0.1 as 1.0000000000000001e-01."""
    value = _plain_number(word)
    double = float(word.lower().replace("d", "e"))
    return printed_decimal(double) if "." in word and 1e-300 < abs(double) < 1e300 else value


def _market_value(words: list[str], field: str) -> sp.Expr:
    if len(words) != PARTS[field]:
        raise GilabError(f"a {field} entry has {PARTS[field]} number(s), not {' '.join(words)!r:.40}")
    if field == "pattern":
        return sp.S.One
    if field == "complex":
        real, imaginary = map(_double, words)
        return real + sp.I * imaginary
    if "integer" in field and not _plain_number(words[0]).is_Integer:
        raise GilabError(f"the file is of integers, but holds {words[0]:.40}")
    return _double(words[0])


def _matrix_market(text: str, options: Options) -> Reading:
    banner = BANNER.match(text.lower())
    lines = [re.sub(r"(^|\s)%.*", "", line).split() for line in text.split("\n")]
    records = [(line, words) for line, words in enumerate(lines, 1) if words]
    layout, field, symmetry = banner.groups() if banner else ("", "", "")
    if field not in PARTS or symmetry not in MIRRORS or not records:
        raise GilabError("Matrix Market needs a line like %%MatrixMarket matrix array real general, and a size")
    line, words = records.pop(0)
    size = _whole_numbers(words, 2 if layout == "array" else 3, f"line {line}: the size")
    m, n = size[:2]
    require_size((m, n))
    places = [(i, j) for j in range(n) for i in range(m)]
    if symmetry != "general":
        if m != n:
            raise GilabError(f"line {line}: a {symmetry} matrix is square, not {m}×{n}")
        places = [(i, j) for i, j in places if i > j or (i == j and symmetry != "skew-symmetric")]
    return _filled_in(size, places, records, lambda words: _market_value(words, field), MIRRORS[symmetry])


def _octave_value(words: list[str]) -> sp.Expr:
    text = " ".join(words)
    if pair := re.fullmatch(r"\((.*),(.*)\)", text):
        real, imaginary = map(_plain_number, pair.groups())
        return real + sp.I * imaginary
    return _plain_number(text)


def _octave(text: str, options: Options) -> Reading:
    """Comments give each variable's name, type and size."""
    nested = re.search(r"^[#%] type: (?:global )?(cell|(?:scalar )?struct)", text, re.M)
    if nested and options.name is None:
        raise GilabError(f"it holds an Octave {nested[1]}, which is not read. Save the matrix alone.")
    variables: dict[str, tuple[dict[str, str], list[Record]]] = {}
    facts: dict[str, str] = {}
    records: list[Record] = []
    for line, written in enumerate(text.split("\n"), 1):
        key, _, value = written[2:].strip().partition(": ")
        if not written.startswith(("#", "%")):
            if written.strip():
                records.append((line, written.split()))
        elif key == "name":
            facts, records = {}, []
            if not (nested and value in variables):  # a struct's field may repeat a variable's name
                variables[value] = facts, records
        else:
            facts[key] = value
    facts, records = options.choose(variables, "variable")
    name = facts.get("type", "")
    kind = OCTAVE_TYPES.fullmatch(name)
    if not kind:
        raise GilabError(f"Octave’s type “{name:.40}” is not read. Save full(double(A)) instead.")
    sparse, diagonal, form = kind.groups()
    keys = ("rows", "columns", "nnz") if sparse else ("rows", "columns")
    words = [facts.get(key, "") for key in keys]
    if form == "scalar":
        words = ["1", "1"]
    elif "ndims" in facts and records:  # then the size comes first, and the entries by columns
        _, words = records.pop(0)
    size = _whole_numbers(words, len(keys), "the size of an Octave matrix")
    m, n = size[:2]
    require_size((m, n))
    places = [(i, j) for j in range(n) for i in range(m) if i == j or not diagonal]
    if "ndims" not in facts:
        places.sort()
    if not sparse:
        records = [(line, [word]) for line, words in records for word in words]
    return _filled_in(size, places, records, _octave_value)


TEXT_FORMATS = [
    (re.compile(r"\A\s*%%MatrixMarket", re.I), _matrix_market),
    (re.compile(r"^[#%] name: .*\n[#%] type: ", re.M), _octave),
]
