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
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sympy as sp

from gilab.core import limits
from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import Notation
from gilab.core.reading.layout_table import Table
from gilab.core.reading.options import Options, Reading, Stored
from gilab.core.reading.precision import exact_value

EXPANDED = 5 * limits.CHARACTERS  # bytes, of a compressed file
CELLS = 4 * limits.TEXT_ENTRIES  # of a sheet, with the empty ones
HALF_PRECISION = (
    "Its numbers are rounded to 3 digits, but read as exact. Pass numpy.load(path) to allow for that."
)
COMPRESSED = 15  # the type of such a variable in a MATLAB file
NUMERIC_CLASSES = re.compile(r"double|single|u?int\d+|logical|sparse")


@contextmanager
def _library(kind: str) -> Iterator[None]:
    """A library has its own errors and warnings for a damaged file. In a browser it may be missing."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except GilabError:
        raise
    except ImportError:
        raise GilabError(f"{kind} needs a library that is not installed here, so save it as CSV.") from None
    except Exception as error:
        raise GilabError(f"it could not be read as {kind}: {error!s:.200}") from None


def require_size(shape: Sequence[int]) -> None:
    if len(shape) > 2:
        raise GilabError(f"a matrix has two dimensions, and this array has {len(shape)}")
    if 0 in shape:
        raise GilabError("the matrix is empty")
    limits.require(math.prod(map(int, shape)), limits.TEXT_ENTRIES, "the number of entries")


def _exact_at(x: object, row: str, column: int) -> sp.Expr:
    try:
        return exact_value(x)
    except GilabError as error:
        raise GilabError(f"{row}, column {column}: {error}") from None


def _read_array(array: Any) -> Reading:
    require_size(array.shape)
    if hasattr(array, "check_format"):  # a sparse index out of range would be followed
        array.check_format(full_check=True)
    array = array.toarray() if hasattr(array, "toarray") else array
    array = array.astype(int) if array.dtype.kind == "b" else array
    rows = array if array.ndim == 2 else array.reshape(-1, 1)
    values = [[_exact_at(x, f"row {i}", j) for j, x in enumerate(row, 1)] for i, row in enumerate(rows, 1)]
    return sp.Matrix(values), [HALF_PRECISION] if array.dtype == "float16" else []


@_library("a NumPy file")
def _numpy(content: bytes, options: Options) -> Reading:
    from numpy.lib import format as npy

    file = io.BytesIO(content)
    header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = header(file)
    require_size(shape)
    if dtype.kind not in "biufc":
        raise GilabError(f"its entries are of type {dtype}, and not numbers. Nothing is unpickled.")
    return _read_array(npy.read_array(io.BytesIO(content), allow_pickle=False))


@_library("a workbook or a NumPy archive")
def _archive(content: bytes, options: Options) -> Reading:
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.require(sum(part.file_size for part in archive.infolist()), EXPANDED, "its size when expanded")
    if "xl/workbook.xml" in archive.namelist():
        return _workbook(content, options)
    arrays = {name.removesuffix(".npy"): name for name in archive.namelist() if name.endswith(".npy")}
    if not arrays:
        raise GilabError("of zipped files, only .xlsx and .npz are read. Save it as one of those, or as CSV.")
    if {"format", "shape", "data"} <= set(arrays) and options.name is None:
        from scipy.sparse import load_npz

        return _read_array(load_npz(io.BytesIO(content)))
    with archive.open(options.choose(arrays, "array")) as file:
        return _numpy(file.read(EXPANDED), options)


def _sheet_rows(sheet: Any) -> Iterator[tuple[object, ...]]:
    sheet.reset_dimensions()  # the size that a sheet states can be wrong
    count = 0
    for row in sheet.iter_rows(values_only=True):
        count += len(row) + 1
        limits.require(count, CELLS, "the number of cells")
        yield row


def _sheet_cell(written: object, value: object, line: int, column: int) -> str:
    if value is None and written is not None:
        fault = "a formula has no saved value, and none is run. Open and save it in a spreadsheet."
        raise GilabError(f"line {line}, column {column}: {fault}")
    if type(value) in (int, float):
        cell = Stored(value)
        cell.value = _exact_at(value, f"line {line}", column)
        return cell
    return "" if value is None else str(value).strip().removesuffix(" 00:00:00")


def _workbook(content: bytes, options: Options) -> Reading:
    import openpyxl

    formulas, results = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=saved, keep_links=False)
        for saved in (False, True)
    )
    filled = {
        sheet.title: sheet
        for sheet in formulas.worksheets
        if any(x is not None for row in _sheet_rows(sheet) for x in row)
    }
    sheet, rows = options.choose(filled, "sheet"), {}
    pairs = zip(_sheet_rows(sheet), _sheet_rows(results[sheet.title]), strict=True)
    for line, (written, values) in enumerate(pairs, 1):
        row = [_sheet_cell(written[j], value, line, j + 1) for j, value in enumerate(values)]
        if any(row):
            rows[line] = row
    width = max(map(len, rows.values()), default=0)
    limits.require(width * len(rows), CELLS, "the number of cells")
    padded, notation = {line: row + [""] * (width - len(row)) for line, row in rows.items()}, Notation()
    return Table(padded, options).read(notation), notation.notes


def _matlab_variable(content: bytes, options: Options) -> Reading:
    from scipy.io import loadmat, whosmat

    listed = {name: (name, shape, kind) for name, shape, kind in whosmat(io.BytesIO(content))}
    name, shape, kind = options.choose(listed, "variable")
    if not NUMERIC_CLASSES.fullmatch(kind):
        raise GilabError(f"{name} is a MATLAB {kind}, and not a matrix of numbers")
    require_size(shape)
    return _read_array(loadmat(io.BytesIO(content), variable_names=[name])[name])


@_library("a MATLAB file")
def _matlab_4(content: bytes, options: Options) -> Reading:
    at, header = 0, struct.Struct(">5I" if content[2] else "<5I")
    while at < len(content):  # SciPy trusts the sizes, and a negative one would send it round in a circle
        kind, m, n, imaginary, name_length = header.unpack_from(content, at)
        width = (8, 4, 4, 2, 2, 1)[kind // 10 % 10]  # the tens digit gives the type of the numbers
        at += header.size + name_length + m * n * width * (2 if imaginary == 1 else 1)
    if at > len(content):
        raise GilabError("it holds fewer entries than its sizes call for. Is the file cut short?")
    return _matlab_variable(content, options)


@_library("a MATLAB file")
def _matlab_5(content: bytes, options: Options) -> Reading:
    at, expanded = 128, 0  # the file's heading ends there, with two letters that show the byte order
    tag = struct.Struct("<II" if content[126:at] == b"IM" else ">II")
    while at + tag.size <= len(content):
        kind, length = tag.unpack_from(content, at)
        at += tag.size + length
        if kind == COMPRESSED:
            expanded += len(zlib.decompressobj().decompress(content[at - length : at], EXPANDED + 1))
            limits.require(expanded, EXPANDED, "its size when expanded")
    return _matlab_variable(content, options)


BINARY_FORMATS = {  # by a pattern for how the file begins
    rb"\x93NUMPY": _numpy,
    rb"PK\x03\x04": _archive,
    rb"MATLAB 5": _matlab_5,
    # Version 4 has no signature. It begins with five integers: type, rows, columns, 0 or 1, length of the name.
    rb"[\0-\x34]\0{3}.{8}[\0\1]\0{3}[^\0]\0{3}": _matlab_4,
    rb"\0\0[\3\4].{9}\0{3}[\0\1]\0{3}[^\0]": _matlab_4,  # the other byte order
}
REFUSED_FORMATS = {
    rb"MATLAB 7\.3": "MATLAB’s version 7.3 is not read. Save it with -v7.",
    rb"Octave-1-": "Octave’s binary format is not read. Save it with -text or -v7.",
    rb"\x89HDF": "HDF5 is not read. Save the matrix as CSV.",
    rb"\xd0\xcf\x11\xe0": "an old or a locked workbook is not read. Save it as .xlsx or as CSV.",
    rb"\x1f\x8b": "it is compressed with gzip, as R’s own files are. Unpack it, or save it as CSV.",
    rb"%PDF": "a PDF is not read. Copy the matrix out of it.",
    rb"\x80[\2-\5]": "a pickle is never loaded. Use numpy.save.",
}
