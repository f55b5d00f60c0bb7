"""The formats in which programs save a matrix. Each library is imported only when such a file comes.

Nothing is unpickled and no formula is run. Sizes are checked before anything is expanded.
"""

import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from io import BytesIO
from typing import Any
from zipfile import ZipFile

import sympy as sp

from gilab.errors import GilabError
from gilab.matrices import limits
from gilab.matrices.reading.layout_table import Row, Table
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.precision import exact_value
from gilab.matrices.reading.rows import Stored, each_entry, require_size

EXPANDED = 5 * limits.CHARACTERS  # bytes, of a compressed file
CELLS = 4 * limits.TEXT_ENTRIES  # of a sheet, with the empty ones
COMPRESSED = 15  # the type of such a variable in a MATLAB file
REFUSED = {
    rb"MATLAB 7\.3": "MATLAB’s version 7.3 is not read. Save it with -v7.",
    rb"Octave-1-": "Octave’s binary format is not read. Save it with -text or -v7.",
    rb"\x89HDF": "HDF5 is not read. Save the matrix as CSV.",
    rb"\xd0\xcf\x11\xe0": "an old or a locked workbook is not read. Save it as .xlsx or as CSV.",
    rb"\x1f\x8b": "it is compressed with gzip, as R’s own files are. Unpack it, or save it as CSV.",
    rb"(?s)\x93NUMPY.{4,6}\{'descr': '\|O": "its entries are Python objects. Nothing is unpickled.",
    rb"%PDF": "a PDF is not read. Copy the matrix out of it.",
    rb"\x80[\2-\5]": "a pickle is never loaded. Use numpy.save.",
}


def read_binary(content: bytes, reading: Reading) -> sp.Matrix | None:
    """The matrix, or None if the file begins like no binary format."""
    for start, refusal in REFUSED.items():
        if re.match(start, content):
            raise GilabError(refusal)
    for start, kind, reader in FORMATS:
        if re.match(start, content, re.S):
            try:  # a library has its own errors and warnings for a damaged file
                with warnings.catch_warnings(action="ignore"):
                    return reader(BytesIO(content), reading)
            except GilabError:
                raise
            except ImportError:  # as in a browser
                raise GilabError(
                    f"{kind} needs a library that is not installed here, so save it as CSV."
                ) from None
            except Exception as error:
                raise GilabError(f"it could not be read as {kind}: {error!s:.200}") from None
    return None


def _from_array(array: Any, reading: Reading) -> sp.Matrix:
    require_size(array.shape)
    if array.dtype.kind not in "biufc":
        raise GilabError(f"its entries are of type {array.dtype}, and not numbers")
    if array.dtype == "float16":
        reading.note("Its numbers are rounded to 3 digits, but read as exact. Pass numpy.load(path) instead.")
    if hasattr(array, "check_format"):  # a sparse index out of range would be followed
        array.check_format()
    if hasattr(array, "toarray"):
        array = array.toarray()
    if array.dtype == bool:
        array = array.astype(int)
    return sp.Matrix(each_entry(exact_value, array if array.ndim == 2 else array.reshape(-1, 1)))


def _numpy(file: Any, reading: Reading) -> sp.Matrix:
    import numpy as np

    return _from_array(np.load(file, allow_pickle=False), reading)


def _archive(file: BytesIO, reading: Reading) -> sp.Matrix:
    archive = ZipFile(file)
    limits.require(sum(part.file_size for part in archive.filelist), EXPANDED, "its size when expanded")
    if "xl/workbook.xml" in archive.namelist():
        return _workbook(file, reading)
    arrays = {name.removesuffix(".npy"): name for name in archive.namelist() if name.endswith(".npy")}
    if not arrays:
        raise GilabError("of zipped files, only .xlsx and .npz are read. Save it as one of those, or as CSV.")
    if {"format", "shape", "data"} <= set(arrays) and reading.name is None:
        from scipy.sparse import load_npz

        file.seek(0)
        return _from_array(load_npz(file), reading)
    return _numpy(archive.open(reading.choose(arrays, "array")), reading)


def _workbook(file: BytesIO, reading: Reading) -> sp.Matrix:
    from openpyxl import load_workbook

    formulas, results = (
        load_workbook(file, read_only=True, data_only=saved, keep_links=False) for saved in (False, True)
    )
    filled = {x.title: x for x in formulas.worksheets if any(set(row) - {None} for row in _rows_of(x))}
    sheet = reading.choose(filled, "sheet")
    pairs = map(zip, _rows_of(sheet), _rows_of(results[sheet.title]))
    cells = each_entry(_cell, pairs, "line {}, column {}".format)
    rows = [Row(row, number) for number, row in enumerate(cells, 1) if any(row)]
    width = max(map(len, rows), default=0)
    limits.require(width * len(rows), CELLS, "the number of cells")
    for row in rows:
        row += [""] * (width - len(row))
    return Table(rows, reading).read()


def _rows_of(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a sheet states can be wrong
    count = 0
    for row in sheet.values:
        count += len(row) + 1
        limits.require(count, CELLS, "the number of cells")
        yield row


def _cell(pair: tuple[object, object]) -> str:
    written, value = pair
    if type(value) in (int, float):
        cell = Stored(value)
        cell.value = exact_value(value)
        return cell
    if value is not None:
        return str(value).strip().removesuffix(" 00:00:00")
    if written is not None:
        raise GilabError("a formula has no saved value, and none is run. Open and save it in a spreadsheet.")
    return ""


def _matlab(file: BytesIO, reading: Reading) -> sp.Matrix:
    from scipy.io import loadmat, whosmat

    heading = file.read(128)  # it ends with two letters that show the byte order
    if heading.startswith(b"MATLAB"):
        expanded, tag = 0, struct.Struct("<II" if heading.endswith(b"IM") else ">II")
        while len(start := file.read(tag.size)) == tag.size:
            kind, length = tag.unpack(start)
            data = file.read(length)
            if kind == COMPRESSED:
                expanded += len(zlib.decompressobj().decompress(data, EXPANDED + 1))
                limits.require(expanded, EXPANDED, "its size when expanded")
    else:
        loadmat(file)  # refuses a false size in version 4, which would send whosmat round in a circle
    name, shape, kind = reading.choose({variable[0]: variable for variable in whosmat(file)}, "variable")
    if not re.fullmatch(r"double|single|u?int\d+|logical|sparse", kind):
        raise GilabError(f"{name} is a MATLAB {kind}, and not a matrix of numbers")
    require_size(shape)
    return _from_array(loadmat(file, variable_names=[name])[name], reading)


# Version 4 has no signature. It begins with five integers: type, rows, columns, 0 or 1, length of the name.
MATLAB_4 = rb"[\0-\x34]\0{3}.{8}[\0\1]\0{3}[^\0]\0{3}|\0\0[\3\4].{9}\0{3}[\0\1]\0{3}[^\0]"
FORMATS = [  # by a pattern for how the file begins
    (rb"\x93NUMPY", "a NumPy file", _numpy),
    (rb"PK\x03\x04", "a workbook or a NumPy archive", _archive),
    (rb"MATLAB 5|" + MATLAB_4, "a MATLAB file", _matlab),
]
