"""The formats in which programs save a matrix. Each library is imported only when such a file comes.

Nothing is unpickled and no formula is run. Sizes are checked before anything is expanded.
"""

import io
import math
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

import sympy as sp

from gilab.core import limits
from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import normalise
from gilab.core.reading.grammar_matrix import from_cells
from gilab.core.reading.layout_table import Table
from gilab.core.reading.options import Options, Reading

EXPANDED = 5 * limits.CHARACTERS  # bytes, of a compressed file
OCTAVE_TYPES = re.compile(
    r"(?:global |float |u?int\d+ )*(sparse )?(?:complex |bool )?(diagonal )?(matrix|scalar)"
)
HALF_PRECISION = (
    "Its numbers are rounded to 3 digits, but read as exact. Pass numpy.load(path) to allow for that."
)
NUMERIC_CLASSES = re.compile(r"double|single|u?int\d+|logical|sparse")


@contextmanager
def _library(kind: str) -> Iterator[None]:
    """A library has its own errors and warnings for a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except GilabError:
        raise
    except Exception as error:
        raise GilabError(f"it could not be read as {kind}: {error!s:.200}") from None


def _require_size(shape: Sequence[int]) -> None:
    if len(shape) > 2:
        raise GilabError(f"a matrix has two dimensions, and this array has {len(shape)}")
    limits.require(math.prod(max(int(n), 1) for n in shape), limits.TEXT_ENTRIES, "the number of entries")


def _from_array(array: Any) -> Reading:
    """Each float is the decimal that it prints as, in its own precision."""
    array = array.toarray() if hasattr(array, "toarray") else array
    if array.dtype.kind not in "biufc":
        raise GilabError(f"its entries are of type {array.dtype}, and not numbers")
    array = array.astype(int) if array.dtype.kind == "b" else array
    rows = array if array.ndim == 2 else array.reshape(-1, 1)
    notes = [HALF_PRECISION] if array.dtype == "float16" else []
    return from_cells([[str(x).strip("()") for x in row] for row in rows], plain=True), notes


def _npy(file: IO[bytes]) -> Reading:
    from numpy.lib import format as npy

    header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = header(file)
    _require_size(shape)
    if dtype.kind not in "biufc":
        raise GilabError(f"its entries are of type {dtype}, and not numbers. Nothing is unpickled.")
    file.seek(0)
    return _from_array(npy.read_array(file, allow_pickle=False))


def _numpy(content: bytes, options: Options) -> Reading:
    with _library("a NumPy file"):
        return _npy(io.BytesIO(content))


def _archive(content: bytes, options: Options) -> Reading:
    with _library("a workbook or a NumPy archive"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.require(sum(part.file_size for part in archive.infolist()), EXPANDED, "its size when expanded")
        if "xl/workbook.xml" in archive.namelist():
            return _workbook(content, options)
        if not (arrays := {name[:-4]: name for name in archive.namelist() if name.endswith(".npy")}):
            raise GilabError(
                "of zipped files, only .xlsx and .npz are read. Save it as one of those, or as CSV."
            )
        if {"format", "shape", "data"} <= set(arrays) and options.name is None:
            return _sparse(content)
        return _npy(archive.open(options.choose(arrays, "array")))


def _sparse(content: bytes) -> Reading:
    from scipy.sparse import load_npz

    found = load_npz(io.BytesIO(content))
    _require_size(found.shape)
    if hasattr(found, "check_format"):  # an index out of range would be followed
        found.check_format(full_check=True)
    return _from_array(found)


def _sheets(content: bytes, values: bool) -> dict[str, Any]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)
    return {sheet.title: sheet for sheet in book.worksheets}


def _sheet_rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a sheet states can be wrong
    count = 0
    for row in sheet.iter_rows(values_only=True):
        count += len(row) + 1
        limits.require(count, 4 * limits.TEXT_ENTRIES, "the number of cells")
        yield row


def _workbook(content: bytes, options: Options) -> Reading:
    filled = {
        name: sheet
        for name, sheet in _sheets(content, values=False).items()
        if any(x is not None for row in _sheet_rows(sheet) for x in row)
    }
    written, rows = options.choose(filled, "sheet"), {}
    pairs = zip(_sheet_rows(written), _sheet_rows(_sheets(content, values=True)[written.title]), strict=True)
    for number, (cells, values) in enumerate(pairs, 1):
        for j, (cell, value) in enumerate(zip(cells, values, strict=True), 1):
            if value is None and cell is not None:
                fault = "a formula has no saved value, and none is run. Open and save it in a spreadsheet."
                raise GilabError(f"line {number}, column {j}: {fault}")
        rows[number] = [
            normalise(str("" if x is None else x)).strip().removesuffix(" 00:00:00") for x in values
        ]
    width = max(map(len, rows.values()))
    limits.require(width * sum(map(any, rows.values())), 4 * limits.TEXT_ENTRIES, "the number of cells")
    return Table(
        {number: row + [""] * (width - len(row)) for number, row in rows.items() if any(row)}, options
    ).read()


def _matlab(content: bytes, options: Options) -> Reading:
    import scipy.io

    with _library("a MATLAB file"):
        at, room, order = 128, EXPANDED, "<" if content[126:128] == b"IM" else ">"
        while at + 8 <= len(content):  # each variable has a type and a length, and type 15 is compressed
            kind, length = struct.unpack_from(f"{order}II", content, at)
            room -= (
                len(zlib.decompressobj().decompress(content[at + 8 : at + 8 + length], room + 1))
                if kind == 15
                else 0
            )
            limits.require(EXPANDED - room, EXPANDED, "its size when expanded")
            at += 8 + length
        listed = {name: (name, shape, kind) for name, shape, kind in scipy.io.whosmat(io.BytesIO(content))}
        name, shape, kind = options.choose(listed, "variable")
        if not NUMERIC_CLASSES.fullmatch(kind):
            raise GilabError(f"{name} is a MATLAB {kind}, and not a matrix of numbers")
        _require_size(shape)
        return _from_array(scipy.io.loadmat(io.BytesIO(content), variable_names=[name])[name])


def _matrix_market(text: str, options: Options) -> Reading:
    import scipy.io

    content = re.sub(r"\n\s*", "\n", text.strip()).encode() + b"\n"
    with _library("a Matrix Market file"):
        m, n, entries, *_ = scipy.io.mminfo(io.BytesIO(content))
        _require_size((m, n))
        _require_size((entries,))
        return _from_array(scipy.io.mmread(io.BytesIO(content)))


def _octave(text: str, options: Options) -> Reading:
    """Comments give each variable's name, type and size."""
    _, *parts = re.split(r"^[#%] name: (.*)\n", text, flags=re.M)
    names = [name.strip() for name in parts[::2]]
    nested = re.search(r"^[#%] type: (?:global )?(cell|(?:scalar )?struct)", text, re.M)
    if nested and options.name is None:
        raise GilabError(f"it holds an Octave {nested[1]}, which is not read. Save the matrix alone.")
    body = options.choose(
        dict(zip(names[::-1], parts[::-2], strict=True))
        if nested
        else dict(zip(names, parts[1::2], strict=True)),
        "variable",
    )
    facts = {key: value.strip() for key, value in re.findall(r"^[#%] (\w+): (.*)", body, re.M)}
    if not (kind := OCTAVE_TYPES.fullmatch(facts.get("type", ""))):
        raise GilabError(
            f"Octave’s type “{facts.get('type', ''):.40}” is not read. Save full(double(A)) instead."
        )
    cells = re.sub(r"\(([^(),]*),([^(),]*)\)", r"\1+\2*i", re.sub(r"^[#%].*", "", body, flags=re.M)).split()
    size = ["1", "1"] if kind[3] == "scalar" else [facts.get("rows", ""), facts.get("columns", "")]
    if "ndims" in facts:  # then the size comes first, and the entries by columns
        size, cells = cells[:2] if facts["ndims"] == "2" else [""], cells[2:]
    if len(size) != 2 or not all(re.fullmatch(r"[0-9]{1,9}", n) for n in size):
        raise GilabError("the Octave variable is not a matrix with a number of rows and of columns")
    m, n = map(int, size)
    _require_size((m, n))
    places = [(i, j) for i in range(m) for j in range(n) if i == j or not kind[2]]
    if "ndims" in facts:
        places.sort(key=lambda place: place[::-1])
    if kind[1]:
        named, count = {f"{i + 1} {j + 1}": (i, j) for i, j in places}, facts.get("nnz")
        places = [
            named[key] for i, j in zip(cells[::3], cells[1::3], strict=False) if (key := f"{i} {j}") in named
        ]
        if len(cells) % 3 or str(len(cells) // 3) != count:
            raise GilabError("the sparse Octave matrix does not hold as many entries as its nnz says")
        cells = cells[2::3]
    if len(cells) != len(places):
        raise GilabError(
            f"the Octave variable is {m}×{n}, but its entries do not fit that. Is the file cut short?"
        )
    found = dict(zip(places, cells, strict=True))
    return from_cells([[found.get((i, j), "0") for j in range(n)] for i in range(m)], plain=True), []


def _refused(what: str) -> Callable[[bytes, Options], Reading]:
    def refuse(content: bytes, options: Options) -> tuple[sp.Matrix, list[str]]:
        raise GilabError(what)

    return refuse


BINARY_FORMATS = {  # by how the file begins
    b"\x93NUMPY": _numpy,
    b"PK\x03\x04": _archive,
    b"MATLAB 5": _matlab,
    b"MATLAB 7.3": _refused("MATLAB’s version 7.3 is not read. Save it with -v7."),
    b"Octave-1-": _refused("Octave’s binary format is not read. Save it with -text or -v7."),
    b"\x89HDF": _refused("HDF5 is not read. Save the matrix as CSV."),
    b"\xd0\xcf\x11\xe0": _refused("an old or a locked workbook is not read. Save it as .xlsx or as CSV."),
    b"\x1f\x8b": _refused("it is compressed with gzip, as R’s own files are. Unpack it, or save it as CSV."),
    b"%PDF": _refused("a PDF is not read. Copy the matrix out of it."),
    **{
        bytes([0x80, version]): _refused("a pickle is never loaded. Use numpy.save.") for version in range(2, 6)
    },
}
TEXT_FORMATS = [
    (re.compile(r"\A\s*%%MatrixMarket", re.I), _matrix_market),
    (re.compile(r"^[#%] name: .*\n[#%] type: ", re.M), _octave),
]
