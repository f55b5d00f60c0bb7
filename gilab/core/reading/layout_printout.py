"""What programs put around a matrix: comments, prompts, a heading, a scale factor, and frames."""

import re

import sympy as sp

from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import NUMBER, PLAIN_NUMBER, entry
from gilab.core.reading.grammar_matrix import split_at_spaces

BLOCK_COMMENT = re.compile(r"^ *[%#]\{ *$(?:.*?^ *[%#]\} *$|.*)", re.M | re.S)
COMMENT = re.compile(
    r'^[ \t]*"?(?:#(?![A-Z/0]+[!?]|N/A|##+[\t,;])|%|//|```).*'  # but not a spreadsheet's #DIV/0! or ####
    r"|[ \t]#[ \t].*|(?:(?<=[;\[\]])|[ \t](?=% *[^\W\d]))%.*"
    r"|(?<![}\s])[ \t]+//(?=.{0,80}[^\W\d]).*",  # but not Julia's 1 // 2, or Mathematica's {…} // Inverse
    re.M,
)
JULIA_TYPE = re.compile(  # as in Float32[1.0 2.0]
    r"\b(?:Any|Bool|Real|Number|(?:Big|U)?(?:Int|Float|Complex|ComplexF|Rational)\d*(?:\{[\w{}]{1,40}\})?)"
    r"(?=\[[^\[\],]*\][;\s]*\Z)"
)
PROMPT = re.compile(
    r"(?:(?:>+|julia>|octave:\d+>|In \[\d+\]:) *[\w.(), ]+$)|Out\[\d+\][^ ]*[:=]|\(%o\d+\)|>>+|julia>"
)
ASSIGNMENT = re.compile(r"^(?:>> *)?([^\W\d]\w*) *=(?!=)", re.M)
NAME = re.compile(r"[\w\\${}()^+* ]{1,40}(?::?=|<-)")
HEADING = re.compile(  # as in 2×3 Matrix{Float64}:
    r"(?:(\d+) ?[*x] ?(\d+)|(\d+)-element)(?: [A-Za-z]{3}[\w .{},()\[\]:]*)?|(?:Diagonal|Permutation) Matrix"
)
FOOTER = re.compile(r"^(?:\[(\d+) rows x (\d+) columns\]|(?:Name: .*)?dtype: \w+) *\Z", re.M)
SCALE = re.compile(rf"({NUMBER}|10\^\(?-?\d+\)?) \*|Common scale factor is ({NUMBER})")
RULE = re.compile(r"[|+: ]*(?:[-=]{2,}|:-|-:)[-=|+: ]*|[─-╿ ]+")
FRAMED = re.compile(r" *(?:[⎡⎢⎣⎛⎜⎝](.*)[⎤⎥⎦⎞⎟⎠]|[|│]([^|│]*)[|│]|\[([^\[\]]*)\]) *")
ABSOLUTE = re.compile(  # |x|, where the bars cannot be delimiters
    r"(?<![^\W\d]|\|)(?!(?<=[\d)%\]])\|[^|]*\|[^\s,;\]])"
    r"\|(?=[^|]*[^\W\d])([^|\s,;](?:[^|\n,;]{0,200}[^|\s,;])?)\|(?![\w|])"
)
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
    "the dots stand for entries that were left out. Paste the whole matrix.": r"[⋮⋯⋱]|^\.\. | \.\.\.,? +[-\d.]",
}


def with_plain_constants(text: str) -> str:
    """Those that would otherwise be taken for a comment, a product or a letter."""
    text = re.sub(
        r"(?<![\d%])%(pi|i|e)(?=[ \t]*(?:[-+*/^,;)\]\d%]|$))",
        lambda found: found[1].replace("e", "ℯ"),
        text,
        flags=re.M,
    )
    text = re.sub(r"(?<!\S)⋅(?!\S)", "0", text) if re.search(r"^\d+×\d+ \w.*:$", text, re.M) else text  # Julia
    return re.sub("[ℯⅇ]", "exp(1)", JULIA_TYPE.sub("", text))


def variables(text: str) -> dict[str, str]:
    """The text without its comments, by variable. Lines keep their numbers."""
    if all(line.startswith(("## ", "#> ")) for line in text.strip().split("\n")):  # R Markdown's output
        text = re.sub(r"^#. ", "", text.strip(), flags=re.M)
    text = COMMENT.sub("", BLOCK_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text))
    starts = list(ASSIGNMENT.finditer(text))
    if len(starts) < 2:
        return {starts[0][1] if starts else "": text}
    ends = [found.start() for found in starts[1:]] + [len(text)]
    found = {x[1]: text[x.start() : end] for x, end in zip(starts, ends, strict=True)}
    if len(found) < len(starts):
        raise GilabError("one name is given several values. Keep the one that you want.")
    return found


class Page:
    """`text` is what is left when the trimmings are off."""

    def __init__(self, text: str) -> None:
        self.scale: sp.Expr = sp.S.One
        self.size: tuple[int, int] | None = None
        for refusal, sign in UNREAD.items():
            if re.search(sign, text, re.M):
                raise GilabError(refusal)
        if footer := FOOTER.search(text := text.rstrip("\n")):
            text, self.size = text[: footer.start()], (int(footer[1]), int(footer[2])) if footer[1] else None
            if not footer[1]:  # a pandas Series, whose first column is its index
                text = re.sub(r"^\S+ +", "", text, flags=re.M)
        lines = text.split("\n")
        self._take_heading(lines)
        text = _without_r_labels("\n".join(_unframed(lines)))
        plain = ABSOLUTE.sub(r"(abs(\1))", text) if "|" in text and "\\" not in text else text
        self.text = text if "|" in plain else plain

    def _take_heading(self, lines: list[str]) -> None:
        filled = [i for i, line in enumerate(lines) if line.strip()]
        self.named = False
        for i in filled[:5]:
            rest, last = lines[i].strip(), i == filled[-1]
            if prompt := PROMPT.match(rest):
                rest = rest[prompt.end() :].strip()
            if not self.named and not rest.startswith("sep=") and (name := NAME.match(rest)):
                rest, self.named = rest[name.end() :].strip(), True
            if not last and (heading := HEADING.fullmatch(rest)) and (self.named or not rest[-1].isdigit()):
                rest, numbers = "", [int(n) for n in heading.groups() if n and len(n) < 9]
                self.size = (numbers[0], (*numbers, 1)[1]) if numbers else None
            elif not last and (scale := SCALE.fullmatch(rest)):
                rest, self.scale = "", entry(scale[1] or scale[2])
            if rest != lines[i].strip():
                lines[i] = rest
            if rest:
                return

    def finished(self, found: sp.Matrix) -> sp.Matrix:
        if self.size not in (None, found.shape):
            raise GilabError(
                "its heading says {}×{}, but {}×{} entries follow".format(*self.size or (), *found.shape)
            )
        return found if self.scale == 1 else found * self.scale


def _without_r_labels(text: str) -> str:
    """Where R has numbered both the rows and the columns they go. Otherwise [1,] and [,1] become names."""
    rows, columns = re.compile(r"^( *)\[(\d+),\]", re.M), re.compile(r"(?<!\S)\[,(\d+)\]")
    if rows.search(text) and (columns.search(text) or rows.match(text.lstrip("\n"))):
        return columns.sub("", rows.sub("", text))
    text = re.sub(r"\A\s*\[1\](?= +[-\d][^\n]*\Z)", "", text)
    return columns.sub(r"  V\1", rows.sub(r"\1r\2  ", text))


def _unframed(lines: list[str]) -> list[str]:
    """Without a bracket or a bar at each end of every line. Square ones are left unless SymPy drew them."""
    frames = [FRAMED.fullmatch(line) for line in lines if line.strip()]
    rows = [next(part for part in frame.groups() if part is not None) for frame in frames if frame]
    if not rows or len(rows) < len(frames) or frames[0] is None:
        return lines
    spaced, opening = not all(map(str.strip, rows)), frames[0][0].strip()[0]
    cells = list(map(split_at_spaces, rows))
    numeric = all(PLAIN_NUMBER.fullmatch(cell) for row in cells for cell in row)
    if (
        opening == "["
        and not spaced
        or opening == "|"
        and max(map(len, cells)) == 1
        and not (numeric and len(rows) > 1)
    ):
        return lines
    # SymPy leaves an empty line between rows, so two full ones together are a fraction or a power.
    if (
        (spaced or opening in "⎡⎛")
        and not numeric
        and any(all(pair) for pair in zip(cells, cells[1:], strict=False))
    ):
        raise GilabError("SymPy has drawn an entry over several lines. Paste what print(A) gives.")
    return rows
