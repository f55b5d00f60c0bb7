"""Guesses at what a program has printed around a matrix. Each function takes off one kind of trimming."""

import re

from gilab.errors import GilabError
from gilab.matrices.reading.grammar_entry import PLAIN_NUMBER
from gilab.matrices.reading.grammar_matrix import split_at_spaces
from gilab.matrices.reading.layout_decimals import SPACES_SEPARATE
from gilab.matrices.reading.options import Reading

PROMPT = r"(?:K?>+|julia>|octave:\d+>|In \[\d+\]:)"
# What may be taken off in silence: no letter or digit at all, or a prompt and one name, as in >> J(q) =
NAME = r"(?:\\\w+ ?)?\{?[^\W\d][\w.]*\}?(?:[_^⁻][^\s=]+|[†*+⁺']|\([^=]*\))?"
NO_ENTRIES = rf"\W*|```\w*|{PROMPT}|{PROMPT}?[\s$]*(?:\\\[)? *{NAME} *(?::?=|<-)?"
WORD = r"(?<![\\\w])(?!(?:pi|sqrt|sin|cos|exp|log)\b)[^\W\d_]{2}"  # two letters, seldom seen in entries
ENDS_IN_NUMBERS = r"(?<![\w.])[\d.]++[\s,;]++-?[\d.]++\W*+$"


def without_trimmings(text: str, reading: Reading) -> str:
    """The lines that are left keep their numbers."""
    text = re.sub(r"(?s)\A[\s$]*\{\\(?:display|text)style(.*)\}[\s$.]*\Z", r"$\1$", text)  # as on Wikipedia
    text = _without_comments(text, reading)
    text = reading.choose(_variables(text), "variable")
    for refusal, sign in UNREAD.items():
        if re.search(sign, text, re.M):
            raise GilabError(refusal)
    text = _without_footer(text, reading)
    text = _without_heading(text, reading)
    text = _without_padding(_without_julia_type(text))
    return _without_r_labels(_without_frame(_without_bar(text)))


def _without(pattern: str, text: str, reading: Reading) -> str:
    """Whatever a person may have typed is taken off here, with a note unless it is plainly a name or prose."""
    for found in re.finditer(pattern, text, re.M):
        piece = " ".join(found[0].split())
        is_prose = re.search(WORD, piece) and not re.search(ENDS_IN_NUMBERS, piece)
        if not is_prose and not re.fullmatch(NO_ENTRIES, piece[:200]):
            reading.note(f"“{piece:.40}” is read as a comment or a heading, and left out.")
    return re.sub(pattern, _line_ends, text, flags=re.M)


def _line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _without_comments(text: str, reading: Reading) -> str:
    is_all_output = all(line.startswith("## ") for line in text.strip().split("\n"))
    if is_all_output or re.search(r"(?m)^#> |^## +\[,?1,?\]", text):  # R Markdown's, below its commands
        text = re.sub(r"(?m)^#[#>] ", "", _without(r"^(?!#[#>] ).+", text.strip(), reading))
    percent = r"%(?!(?:pi|i|e)[ \t]*(?:[-+*/^,;)\]\d%]|$))"  # a % that does not start Maxima's %pi, %i or %e
    for comment in (
        r"^ *[%#]\{ *$(?s:.*?^ *[%#]\} *$|.*)",  # a block, from %{ to %} or to the end
        r'^[ \t]*"?#(?![A-Z/0]+[!?]|N/A|##+[\t,;]).*',  # a line after #, but not #DIV/0!, #N/A or ####
        rf'^[ \t]*"?(?:{percent}|//|```).*',  # a line after %, // or ```
        r"[ \t]#[ \t].*",  # 1 2 # first row
        r"//\s*MatrixForm",
        # Two slashes before words, where no bracket closes. Otherwise they are Julia's fraction.
        r"(?<![}\s])[ \t]+//(?= *(?:[^\W\d]|.*[^\W\d]{3}|\d+(?:st|nd|rd|th)))[^\])\n]*$",
        r",\s*dtype\s*=[\w.'\" ]+(?=\))",  # array([1, 2], dtype=int8)
        rf"(?:(?<=[;\[\]])|[ \t](?=% *[^\W\d])){percent}.*",  # after ; [ ] or before a word, % is not per cent
        rf"^{PROMPT}(?: *[^\W\d][^=\[\n]*+)? *$",  # a prompt, alone or with a command such as inv(A)
        rf"^{PROMPT}.*+(?=\s++\w+ = *$)",  # any command, if MATLAB's answer follows
    ):
        text = _without(comment, text, reading)
    return text


def _variables(text: str) -> dict[str, str]:
    """Each line that starts with a name and = starts a variable."""
    pieces = re.split(r"(?m)^(?=(?:>> *)?([^\W\d]\w*) *=(?!=))", text)
    names, values = pieces[1::2], pieces[2::2]
    if len(names) < 2:
        return {"".join(names): text}
    if len(set(names)) < len(names):
        raise GilabError("one name is given several values. Keep the one that you want.")
    return dict(zip(names, values, strict=True))


def _without_footer(text: str, reading: Reading) -> str:
    """pandas ends a table with its size, and a Series, whose first column is its index, with its type."""
    if footer := re.search(r"(?m)^\[(\d+) rows x (\d+) columns\]\s*\Z", text):
        text, reading.size = text[: footer.start()], "×".join(footer.groups())
    if footer := re.search(r"(?m)^(?:Name: .*)?dtype: \w+\s*\Z", text):
        text = re.sub(r"(?m)^\S+ +", "", text[: footer.start()])
    return text


def _without_heading(text: str, reading: Reading) -> str:
    """Prompts, a name, a size and a scale come in this order, and any of them may be missing."""
    _, text = _cut(r"Out\[\d+\]\S*[:=]|\(%o\d+\)|>>+|julia>", text)
    # A =, or A <-, or $A^+ =, whose dollars stay. Excel's sep=; is no name.
    name = re.match(r"(\s*+(?:\$*|\\\[))(?!sep=)( *[-\w\\{}()^+*†⁺⁻' ]{1,40}(?::?=|<-))", text)
    if name:
        reading.typed = True  # a file that names its matrix is code, and not data
        text = name[1] + _without(".+", name[2], reading) + text[name.end() :]

    alone = r"[ \t]*$(?=\s+\S)"  # the line ends here, and more follows
    shape = r"(?P<rows>\d{1,9})(?: ?[*x×] ?(?P<columns>\d{1,9})|-element)"  # 2×3, or 2-element
    kind = r"(?: [A-Za-z]{3}(?: *+[\w.{},()\[\]:])*+)?"  # Matrix{Float64}:
    not_bare = "" if name else r"(?<!\d)"  # with neither a name nor a kind, 2×3 is a product
    size, text = _cut(f"(?:{shape}{kind}{not_bare}|(?:Diagonal|Permutation) Matrix){alone}", text)
    if size and size["rows"]:
        reading.size = f"{size['rows']}×{size['columns'] or 1}"
        text = re.sub(r"(?<!\S)⋅(?!\S)", "0", text)  # under a size, Julia prints a dot for a zero

    # MATLAB's 1.0e+03 *, or Octave's sentence.
    scale, text = _cut(rf"(?:([\d.e+-]+|10\S+) [*×]|Common scale factor is (\S+)){alone}", text)
    if scale:
        reading.scale = scale[1] or scale[2]
    return text


def _cut(pattern: str, text: str) -> tuple[re.Match[str] | None, str]:
    """The match at the start of the text, if there is one, and the text without it."""
    found = re.match(rf"\s*+(?:{pattern})", text, re.M)
    return found, _line_ends(found) + text[found.end() :] if found else text


def _without_julia_type(text: str) -> str:
    """As in Float32[1.0 2.0]."""
    number = r"Any|Bool|Real|Number|(?:Big|U)?(?:Int|Float|Complex|ComplexF|Rational)\d*(?:\{[\w{}]{1,40}\})?"
    return re.sub(rf"\b(?:{number})(?=\[[^\[\],]*\][;\s]*\Z)", "", text)


def _without_padding(text: str) -> str:
    """NumPy pads complex numbers in the middle, as in 1.5 +2.j, but never the widest of them."""
    imaginary = r"[-+]\d+\.[\de+-]*j"
    if not re.search(rf"(?:\d|\. *){imaginary}", text):
        return text
    return re.sub(rf"(\.\d*)( +)({imaginary})", r"\1\3\2", text)  # the lines keep their lengths


def _without_bar(text: str) -> str:
    """An augmented matrix has one in each row, among spaces that separate. It is one more separator."""
    rows = [row for row in re.split(r"[;\n]|\],", text) if re.search(r"\w", row)]
    if not all(len(re.findall("[|│]", row)) == 1 and re.search(SPACES_SEPARATE, row) for row in rows):
        return text
    separator = next((mark for mark in ("\t", ", ") if mark in text), " ")
    return re.sub(r"(?<![ \t,])[ \t,]*[|│][ \t,]*", separator, text)


def _without_frame(text: str) -> str:
    """A frame has a bracket or a bar at both ends of every line. Square ones go only if SymPy drew them."""
    framed = r"(?m)^ *(?:[⎡⎢⎣⎛⎜⎝](.*)[⎤⎥⎦⎞⎟⎠]|[|│]([^|│\n]*)[|│]|\[([^\[\]\n]*)\]) *$"  # ⎡…⎤, |…| or […]
    if not text.strip() or re.sub(framed, "", text).strip():
        return text
    rows = [re.sub(framed, r"\1\2\3", line) for line in text.split("\n") if line.strip()]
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


def _without_r_labels(text: str) -> str:
    """Where R has numbered both the rows and the columns they go. Otherwise [1,] and [,1] become names."""
    row, column = r"^( *)\[(\d+),\]", r"(?<!\S)\[,(\d+)\]"
    if re.match(rf"(?ms)\n*+(?:(?>.*?{column}).*?)?{row}", text):
        return re.sub(f"(?m){row}|{column}", "", text)
    if re.match(r"\s*\[1\] +[-\d]", text):  # a vector is printed as [1] 4 5, and may run on as [3] 6
        return re.sub(r"(?m)\n?^ *\[\d+\]", "", text)
    return re.sub(column, r"  V\1", re.sub(f"(?m){row}", r"\1r\2  ", text))


UNREAD = {  # what to say of a layout that is refused, and how to tell it
    "MATLAB has printed this matrix in pieces. Paste the result of mat2str(A).": r"^ *Columns? \d+[ \da-u:]*$",
    "copying has lowered the exponent of MATLAB’s factor. Write 10^3 for 103.": r"^ *10-?\d+ ×\s",
    "it was printed in pieces, a few columns at a time. Save it as CSV.": r"^\[\d+,\].*\n +\[,\d+\]|\w +\\$",
    "this lists the entries of a sparse matrix. Print it in full, or save it.": (
        r"^ *\( *\d+, *\d+\)(?:[ \t]+| *-> *)[-\d.]+ *$"
    ),
    "Maple’s notation is not read. Paste the result of convert(A, listlist).": (
        r"^ *(?:\w+ *:= *)?<[^\n,|]*[,|].*>[;:]? *$"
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
