"""Guesses at what a program has printed around a matrix: comments, prompts, a heading, a scale and a frame."""

import re

from gilab.errors import GilabError
from gilab.matrices.reading.grammar_entry import PLAIN_NUMBER, words_in
from gilab.matrices.reading.grammar_matrix import split_at_spaces
from gilab.matrices.reading.options import Reading

PERCENT = r"%(?!(?:pi|i|e)[ \t]*(?:[-+*/^,;)\]\d%]|$))"  # but not as in Maxima's %pi
COMMENTS = [
    r"^ *[%#]\{ *$(?s:.*?^ *[%#]\} *$|.*)",  # a block
    rf'^[ \t]*"?(?:#(?![A-Z/0]+[!?]|N/A|##+[\t,;])|{PERCENT}|//|```).*',  # a line, but not #DIV/0! or ####
    r"[ \t]#[ \t].*",
    r"//\s*MatrixForm|,\s*dtype\s*=[\w.'\" ]+(?=\))",  # how to show or store it
    rf"(?:(?<=[;\[\]])|[ \t](?=% *[^\W\d])){PERCENT}.*",  # where it cannot mean per cent
]
SLASHES = re.compile(r"(?<![}\s])[ \t]+//(?= *(?:[^\W\d]|.*[^\W\d]{3}|\d+(?:st|nd|rd|th)))([^\])\n]*)$", re.M)
JULIA_TYPE = (  # as in Float32[1.0 2.0]
    r"\b(?:Any|Bool|Real|Number|(?:Big|U)?(?:Int|Float|Complex|ComplexF|Rational)\d*(?:\{[\w{}]{1,40}\})?)"
    r"(?=\[[^\[\],]*\][;\s]*\Z)"
)
ASSIGNMENT = re.compile(r"^(?=(?:>> *)?([^\W\d]\w*) *=(?!=))", re.M)
# The first lines may hold these, in this order. A size and a scale have a line each, with more to follow.
PROMPT = r"(?:>+|julia>|octave:\d+>|In \[\d+\]:) *[\w.(), ]+$|Out\[\d+\]\S*[:=]|\(%o\d+\)|>>+|julia>"
NAMING = r"(?!sep=)(?P<dollars>\$*|\\\[) *[\w\\{}()^+*†' ]{1,40}(?::?=|<-)"
SIZE = (  # as in 2×3 Matrix{Float64}:
    r"(?P<rows>\d{1,9})(?: ?[*x×] ?(?P<columns>\d{1,9})|-element)(?: [A-Za-z]{3}(?: *+[\w.{},()\[\]:])*+)?"
    r"(?(dollars)|(?<!\d))"  # a bare 2×3 is a size only after a name
    r"|(?:Diagonal|Permutation) Matrix"
)
SCALE = r"(?P<scale>[\d.e+-]+|10\S+) [*×]|Common scale factor is (?P<common>\S+)"
ALONE = r"[ \t]*$(?=\s+\S)"
HEADING = re.compile(
    rf"(?:\s*+(?:{PROMPT}))*(?:\s*+{NAMING})?(?:\s*+(?:{SIZE}){ALONE})?(?:\s*+(?:{SCALE}){ALONE})?", re.M
)
# pandas ends a table with its size, and a Series, whose first column is its index, with its type.
TABLE_FOOTER = re.compile(r"^\[(\d+) rows x (\d+) columns\]\s*\Z", re.M)
SERIES_FOOTER = re.compile(r"^(?:Name: .*)?dtype: \w+\s*\Z", re.M)
FRAMED = r"(?m)^ *(?:[⎡⎢⎣⎛⎜⎝](.*)[⎤⎥⎦⎞⎟⎠]|[|│]([^|│\n]*)[|│]|\[([^\[\]\n]*)\]) *$"
R_ROW, R_COLUMN = r"^( *)\[(\d+),\]", r"(?<!\S)\[,(\d+)\]"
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


def without_trimmings(text: str, reading: Reading) -> str:
    """The lines that are left keep their numbers."""
    text = reading.choose(_variables(_without_comments(text, reading)), "variable")
    for refusal, sign in UNREAD.items():
        if re.search(sign, text, re.M):
            raise GilabError(refusal)
    if footer := TABLE_FOOTER.search(text):
        text, reading.size = text[: footer.start()], "×".join(footer.groups())
    if footer := SERIES_FOOTER.search(text):
        text = re.sub(r"(?m)^\S+ +", "", text[: footer.start()])
    if heading := HEADING.match(text):
        text = _line_ends(heading) + (heading["dollars"] or "") + text[heading.end() :]
        reading.typed |= heading["dollars"] is not None  # a file that names its matrix is code, and not data
        reading.scale = heading["scale"] or heading["common"]
        if heading["rows"]:
            reading.size = f"{heading['rows']}×{heading['columns'] or 1}"
            text = re.sub(r"(?<!\S)⋅(?!\S)", "0", text)  # under such a heading, Julia prints a dot for a zero
    return _without_r_labels(_without_frame(re.sub(JULIA_TYPE, "", text)))


def _line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _without_comments(text: str, reading: Reading) -> str:
    """Two slashes start one if words follow, and no bracket closes. Otherwise they are Julia's fraction."""
    if all(line.startswith(("## ", "#> ")) for line in text.strip().split("\n")):  # R Markdown's output
        text = re.sub(r"(?m)^#. ", "", text.strip())
    for pattern in COMMENTS:
        text = re.sub(pattern, _line_ends, text, flags=re.M)
    for rest in SLASHES.findall(text):
        if not words_in(rest):
            reading.note(f"“//{rest:.30}” is read as a comment.")
    return SLASHES.sub("", text)


def _variables(text: str) -> dict[str, str]:
    """Each line that starts with a name and = starts a variable."""
    pieces = ASSIGNMENT.split(text)
    names, values = pieces[1::2], pieces[2::2]
    if len(names) < 2:
        return {"".join(names): text}
    if len(set(names)) < len(names):
        raise GilabError("one name is given several values. Keep the one that you want.")
    return dict(zip(names, values, strict=True))


def _without_r_labels(text: str) -> str:
    """Where R has numbered both the rows and the columns they go. Otherwise [1,] and [,1] become names."""
    if re.match(rf"(?ms)\n*+(?:(?>.*?{R_COLUMN}).*?)?{R_ROW}", text):
        return re.sub(f"(?m){R_ROW}|{R_COLUMN}", "", text)
    text = re.sub(r"\A\s*\[1\](?= +[-\d].*\s*\Z)", "", text)
    return re.sub(R_COLUMN, r"  V\1", re.sub(f"(?m){R_ROW}", r"\1r\2  ", text))


def _without_frame(text: str) -> str:
    """A frame has a bracket or a bar at both ends of every line. Square ones go only if SymPy drew them."""
    if not text.strip() or re.sub(FRAMED, "", text).strip():
        return text
    rows = [re.sub(FRAMED, r"\1\2\3", line) for line in text.split("\n") if line.strip()]
    inside, opening = "\n".join(rows), text.lstrip()[:1]
    widths = [len(split_at_spaces(row)) for row in rows]
    numeric = all(map(PLAIN_NUMBER.fullmatch, inside.split()))
    drawn_by_sympy = 0 in widths or opening in "⎡⎛"
    is_absolute_value = opening == "|" and max(widths) == 1 and not (numeric and len(widths) > 1)
    if (opening == "[" and not drawn_by_sympy) or is_absolute_value:
        return text
    # SymPy leaves an empty line between rows, so two full ones together are a fraction or a power.
    if drawn_by_sympy and not numeric and re.search(r"\S *\n *\S", inside):
        raise GilabError("SymPy has drawn an entry over several lines. Paste what print(A) gives.")
    return inside
