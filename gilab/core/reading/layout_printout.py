"""Guesses at what a program has printed around a matrix: comments, prompts, a heading, a scale and a frame."""

import re
from itertools import pairwise

import sympy as sp

from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import PLAIN_NUMBER, entry, words_in
from gilab.core.reading.grammar_matrix import split_at_spaces
from gilab.core.reading.options import Options

PERCENT = r"%(?!(?:pi|i|e)[ \t]*(?:[-+*/^,;)\]\d%]|$))"  # but not as in Maxima's %pi
COMMENTS = [
    r"^ *[%#]\{ *$(?s:.*?^ *[%#]\} *$|.*)",  # a block
    rf'^[ \t]*"?(?:#(?![A-Z/0]+[!?]|N/A|##+[\t,;])|{PERCENT}|//|```).*',  # a line, but not #DIV/0! or ####
    r"[ \t]#[ \t].*",
    r"//\s*MatrixForm|,\s*dtype\s*=[\w.'\" ]+(?=\))",  # how to show or store it
    rf"(?:(?<=[;\[\]])|[ \t](?=% *[^\W\d])){PERCENT}.*",  # where it cannot mean per cent
]
SLASHES = re.compile(r"(?<![}\s])[ \t]+//(?= *(?:[^\W\d]|.*[^\W\d]{3}|\d+(?:st|nd|rd|th)))([^\])\n]*)$", re.M)
JULIA_TYPE = re.compile(  # as in Float32[1.0 2.0]
    r"\b(?:Any|Bool|Real|Number|(?:Big|U)?(?:Int|Float|Complex|ComplexF|Rational)\d*(?:\{[\w{}]{1,40}\})?)"
    r"(?=\[[^\[\],]*\][;\s]*\Z)"
)
PROMPT = re.compile(
    r"(?:(?:>+|julia>|octave:\d+>|In \[\d+\]:) *[\w.(), ]+$)|Out\[\d+\][^ ]*[:=]|\(%o\d+\)|>>+|julia>"
)
ASSIGNMENT = re.compile(r"^(?:>> *)?([^\W\d]\w*) *=(?!=)", re.M)
NAMING = re.compile(r"(?P<dollars>\$*|\\\[) *[\w\\{}()^+*†' ]{1,40}(?::?=|<-)")
HEADING = re.compile(  # as in 2×3 Matrix{Float64}:
    r"(?P<rows>\d{1,9})(?: ?[*x×] ?(?P<columns>\d{1,9})|-element)(?: [A-Za-z]{3}[\w .{},()\[\]:]*)?"
    r"|(?:Diagonal|Permutation) Matrix"
)
FOOTER = re.compile(
    r"^(?:\[(?P<rows>\d+) rows x (?P<columns>\d+) columns\]|(?:Name: .*)?dtype: \w+)\s*\Z", re.M
)
SCALE = re.compile(r"([\d.e+-]+|10\S+) [*×]|Common scale factor is (\S+)")
FRAMED = re.compile(r" *(?:[⎡⎢⎣⎛⎜⎝](.*)[⎤⎥⎦⎞⎟⎠]|[|│]([^|│]*)[|│]|\[([^\[\]]*)\]) *")
UNREAD = {  # what to say of a layout that is refused, and how to tell it
    "MATLAB has printed this matrix in pieces. Paste the result of mat2str(A).": r"^ *Columns? \d+[ \da-u:]*$",
    "it was printed in pieces, a few columns at a time. Save it as CSV.": r"^\[\d+,\].*\n +\[,\d+\]|\w +\\$",
    "this lists the entries of a sparse matrix. Print it in full, or save it.": (
        r"^ *\( *\d+, *\d+\)(?:[ \t]+| *-> *)[-\d.]+ *$"
    ),
    "Maple’s notation is not read. Paste the result of convert(A, listlist).": (
        r"^ *(?:\w+ *:= *)?(?:<[^\n,|]*[,|].*>|Matrix\(\d+, *\d+, *[\[{].*)[;:]? *$"
    ),
    "R’s code is not run. Paste what R prints, or use write.csv.": (
        r"\b(?:matrix|structure|[rc]bind)\(c\(|(?:^|<-) *c\(.*,"
    ),
    "R’s tibbles and sparse matrices are not read. Paste what as.matrix(A) prints.": (
        r"^ *<(?:dbl|int|chr|fct)>|sparse Matrix of class"
    ),
    "this is a page of an array of three dimensions. Print the page by itself.": r"^\w+\(:,:,\d+\) *=",
    "Julia’s ;; is not read. Paste what display(A) prints.": r"\[(?:[^\[\];\s]+; *)+; *[^\s;\]]",
    "a constant of Maxima’s or Scilab’s is not read. Write its value.": r"%(?:phi|gamma|eps|inf) *[-+*/,;\]]",
    "the dots stand for entries that were left out. Paste the whole matrix.": (
        r"[⋮⋯⋱…]|^\.\. | \.\.\.,? +[-\d.]"
    ),
}


class Page:
    """`text` is what is left when the trimmings are off. Its lines keep their numbers."""

    def __init__(self, text: str, options: Options, notes: list[str]) -> None:
        self.scale: sp.Expr = sp.S.One
        self.size: tuple[int, int] | None = None
        self.named = False
        self.text = options.choose(_variables(_without_comments(text, notes)), "variable")
        for refusal, sign in UNREAD.items():
            if re.search(sign, self.text, re.M):
                raise GilabError(refusal)
        self._take_footer()
        self._take_heading()
        self.text = _without_r_labels(_without_frame(JULIA_TYPE.sub("", self.text)))

    def _take_footer(self) -> None:
        """pandas ends a table with its size, and a Series, whose first column is its index, with its type."""
        if footer := FOOTER.search(self.text):
            self.text = self.text[: footer.start()]
            if footer["rows"]:
                self._take_size(footer)
            else:
                self.text = re.sub(r"^\S+ +", "", self.text, flags=re.M)

    def _take_heading(self) -> None:
        """The first lines may hold a prompt, a name before =, a size, or MATLAB's common factor."""
        lines = self.text.split("\n")
        filled = [i for i, line in enumerate(lines) if line.strip()]
        for i in filled[:5]:
            rest = lines[i].strip()
            if prompt := PROMPT.match(rest):
                rest = rest[prompt.end() :].strip()
            name = NAMING.match(rest)
            if name and not self.named and not rest.startswith("sep="):
                rest, self.named = name["dollars"] + rest[name.end() :].strip(), True
            if i != filled[-1] and self._is_size_or_scale(rest):
                rest = ""
            if rest != lines[i].strip():
                lines[i] = rest
            if rest:
                break
        self.text = "\n".join(lines)
        if self.size:  # under such a heading, Julia prints a dot for a zero
            self.text = re.sub(r"(?<!\S)⋅(?!\S)", "0", self.text)

    def _is_size_or_scale(self, line: str) -> bool:
        """A bare 2×3 is a size only after a name."""
        heading, scale = HEADING.fullmatch(line), SCALE.fullmatch(line)
        if heading and (self.named or not line[-1].isdigit()):
            if heading["rows"]:
                self._take_size(heading)
            return True
        if scale:
            self.scale = entry("".join(scale.groups("")))
        return bool(scale)

    def _take_size(self, stated: re.Match[str]) -> None:
        rows, columns = stated.groups("1")  # a vector has one column
        self.size = int(rows), int(columns)

    def finished(self, found: sp.Matrix) -> sp.Matrix:
        if self.size and self.size != found.shape:
            raise GilabError(
                "its heading says {}×{}, but {}×{} entries follow".format(*self.size, *found.shape)
            )
        return found if self.scale == 1 else found * self.scale


def _without_comments(text: str, notes: list[str]) -> str:
    """Two slashes start one if words follow, and no bracket closes. Otherwise they are Julia's fraction."""
    if all(line.startswith(("## ", "#> ")) for line in text.strip().split("\n")):  # R Markdown's output
        text = re.sub(r"^#. ", "", text.strip(), flags=re.M)
    for pattern in COMMENTS:
        text = re.sub(pattern, lambda found: "\n" * found[0].count("\n"), text, flags=re.M)
    notes += [f"“//{rest:.30}” is read as a comment." for rest in SLASHES.findall(text) if not words_in(rest)]
    return SLASHES.sub("", text)


def _variables(text: str) -> dict[str, str]:
    """Each line that starts with a name and = starts a variable."""
    starts = list(ASSIGNMENT.finditer(text))
    if len(starts) < 2:
        return {starts[0][1] if starts else "": text}
    ends = [found.start() for found in starts[1:]] + [len(text)]
    found = {x[1]: text[x.start() : end] for x, end in zip(starts, ends, strict=True)}
    if len(found) < len(starts):
        raise GilabError("one name is given several values. Keep the one that you want.")
    return found


def _without_r_labels(text: str) -> str:
    """Where R has numbered both the rows and the columns they go. Otherwise [1,] and [,1] become names."""
    rows, columns = re.compile(r"^( *)\[(\d+),\]", re.M), re.compile(r"(?<!\S)\[,(\d+)\]")
    if rows.search(text) and (columns.search(text) or rows.match(text.lstrip("\n"))):
        return columns.sub("", rows.sub("", text))
    text = re.sub(r"\A\s*\[1\](?= +[-\d][^\n]*\s*\Z)", "", text)
    return columns.sub(r"  V\1", rows.sub(r"\1r\2  ", text))


def _without_frame(text: str) -> str:
    """A frame has a bracket or a bar at both ends of every line. Square ones go only if SymPy drew them."""
    frames = [FRAMED.fullmatch(line) for line in text.split("\n") if line.strip()]
    rows = ["".join(frame.groups("")) for frame in frames if frame]
    if not rows or len(rows) < len(frames):
        return text
    cells, opening = list(map(split_at_spaces, rows)), text.lstrip()[0]
    numeric = all(PLAIN_NUMBER.fullmatch(cell) for row in cells for cell in row)
    drawn_by_sympy = not all(cells) or opening in "⎡⎛"
    is_absolute_value = opening == "|" and max(map(len, cells)) == 1 and not (numeric and len(rows) > 1)
    if (opening == "[" and not drawn_by_sympy) or is_absolute_value:
        return text
    # SymPy leaves an empty line between rows, so two full ones together are a fraction or a power.
    if drawn_by_sympy and not numeric and any(map(all, pairwise(cells))):
        raise GilabError("SymPy has drawn an entry over several lines. Paste what print(A) gives.")
    return "\n".join(rows)
