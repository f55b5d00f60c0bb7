"""Matrix Market files and Octave's text files. Each states a size, and then lists the entries."""

import re
from collections import defaultdict
from operator import neg, pos

import sympy as sp

from gilab.errors import GilabError, located
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.precision import exact_decimal
from gilab.matrices.reading.rows import require_size

Cell = tuple[int, int]  # a row and a column, counted from 0
Record = tuple[int, list[str]]  # the number of a line, and the words there that make one entry

NUMBER = r"([+-]?(?:\d++\.?\d*|\.\d+)(?:e[+-]?\d+)?)"
FORMS = {  # of an entry, with a group for each part
    "pattern": "",
    "integer": r"([+-]?\d+(?:\.0*)?(?:e\+?\d+)?)",
    "real": NUMBER,
    "double": NUMBER,
    "complex": f"{NUMBER} {NUMBER}",
    "Octave": rf"(?=\(.*\)$|[^()]*$)\(?{NUMBER}(?:,{NUMBER}\))?",  # 1 + 2i is (1,2)
}
MIRRORS = {"symmetric": pos, "skew-symmetric": neg, "hermitian": sp.conjugate}
BANNER = re.compile(
    r"\s*%%matrixmarket\s+matrix\s+(array|coordinate)\s+(?:unsigned-)?(pattern|integer|real|double|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)\s"
)
OCTAVE_VARIABLE = re.compile(r"^[#%] name: (.*\S)(?:\n(?![#%] name: ).*|.)*", re.M)
OCTAVE_TYPE = re.compile(
    r"(?:global |float |u?int\d+ )*(sparse )?(?:complex |bool )?(diagonal )?(matrix|scalar)"
)


def _records(text: str, first_line: int = 1) -> list[Record]:
    lines = re.sub(r"(?<!\S)[%#].*", "", text).split("\n")
    return [(number, line.split()) for number, line in enumerate(lines, first_line) if line.strip()]


def _whole_numbers(words: list[str], length: int, what: str) -> list[int]:
    if len(words) != length or not all(re.fullmatch(r"\+?[0-9]{1,9}", word) for word in words):
        raise GilabError(f"{what} must be {length} whole numbers, not {' '.join(words)!r:.40}")
    return list(map(int, words))


def _value(written: str, form: str) -> sp.Expr:
    found = re.fullmatch(FORMS[form], written.lower().replace("d", "e"))  # Fortran writes 25 as 2.5D+01
    if not found:
        raise GilabError(f"{written!r:.40} is not a number, or not one finite {form} entry")
    value = 0
    for part, unit in zip(found.groups("0") or ["1"], (1, sp.I), strict=False):
        # Matrix Market holds doubles, and programs write the double 0.1 as 1.0000000000000001e-01.
        is_double = form != "Octave" and "." in part and 1e-300 < abs(float(part)) < 1e300
        value += unit * exact_decimal(float(part) if is_double else part)
    return value


def _listed(size: list[int], cells: list[Cell], records: list[Record], form: str) -> dict[Cell, sp.Expr]:
    """The records fill the `cells` in turn. If the size also counts the entries, each names its own cell."""
    m, n, *sparse = size
    (count,) = sparse or [len(cells)]
    if len(records) != count:
        hint = (
            "Is the file cut short?" if len(records) < count else f"Line {records[count][0]} is one too many."
        )
        raise GilabError(f"its size calls for {count} entries, but it has {len(records)}. {hint}")
    values: dict[Cell, sp.Expr] = defaultdict(int)
    for k, (line, words) in enumerate(records):
        with located(f"line {line}"):
            if sparse:
                row, column = _whole_numbers(words[:2], 2, "the row and column")
                if not (0 < row <= m and 0 < column <= n):
                    raise GilabError(f"a {m}×{n} matrix has no row {row}, column {column}")
                values[row - 1, column - 1] += _value(" ".join(words[2:]), form)
            else:
                values[cells[k]] = _value(" ".join(words), form)
    return values


def matrix_market(text: str) -> sp.Matrix:
    banner, records = BANNER.match(text.lower()), _records(text)
    if not banner or not records:
        raise GilabError("Matrix Market needs a line like %%MatrixMarket matrix array real general, and a size")
    layout, form, symmetry = banner.groups()
    line, words = records.pop(0)
    size = _whole_numbers(words, 2 if layout == "array" else 3, f"line {line}: the size")
    m, n = size[:2]
    require_size((m, n))
    mirror = MIRRORS.get(symmetry)
    if mirror and m != n:
        raise GilabError(f"line {line}: a {symmetry} matrix is square, not {m}×{n}")
    below = 1 if mirror is neg else 0  # how far under the diagonal a mirrored column starts
    cells = [(i, j) for j in range(n) for i in range(j + below if mirror else 0, m)]
    values = _listed(size, cells, records, form)
    for (i, j), x in list(values.items()):  # an entry on the diagonal, or given twice, must agree with itself
        if mirror and values.setdefault((j, i), mirror(x)) != mirror(x):
            raise GilabError(f"row {i + 1}, column {j + 1}: the file says {symmetry}, but this entry is not")
    return sp.Matrix.from_dok(m, n, values)


def octave(text: str, reading: Reading) -> sp.Matrix:
    """Comments give each variable's name, type and size."""
    variables = list(OCTAVE_VARIABLE.finditer(text))
    if nested := re.search(r"^[#%] type: (?:global )?(cell|(?:scalar )?struct)", text, re.M):
        if reading.name is None:
            raise GilabError(f"it holds an Octave {nested[1]}, which is not read. Save the matrix alone.")
        variables.reverse()  # a struct's field may repeat the name of an earlier variable
    variable = reading.choose({found[1]: found for found in variables}, "variable")
    facts = defaultdict(str, re.findall(r"^[#%] (\w+): (.*\S)", variable[0], re.M))
    records = _records(variable[0], text.count("\n", 0, variable.start()) + 1)
    kind = OCTAVE_TYPE.fullmatch(facts["type"])
    if not kind:
        raise GilabError(f"Octave’s type “{facts['type']:.40}” is not read. Save full(double(A)) instead.")
    sparse, diagonal, form = kind.groups()
    words = "{rows} {columns} {nnz}".format_map(facts).split()
    if form == "scalar":
        words = ["1", "1"]
    elif facts["ndims"] and records:  # then the size comes first, and the entries by columns
        _, words = records.pop(0)
    size = _whole_numbers(words, 3 if sparse else 2, "the size of an Octave matrix")
    m, n = size[:2]
    require_size((m, n))
    cells = [(i, j) for j in range(n) for i in range(m) if i == j or not diagonal]
    if not sparse:
        records = [(line, [word]) for line, words in records for word in words]
    if not facts["ndims"]:
        cells.sort()
    return sp.Matrix.from_dok(m, n, _listed(size, cells, records, "Octave"))
