"""A matrix as text for a terminal."""

from gilab.matrices import Matrix, limits


def as_text(name: str, value: Matrix) -> str:
    m, n = value.shape
    if max(m, n) > limits.SHOWN or value.bulk() * n > limits.SHOWN_CHARACTERS:
        return f"  {name} = ({m}×{n}, too large to print here)"
    entries = value.export().tolist()
    rows = [[f"{x:.6g}" if isinstance(x, float | complex) else str(x) for x in row] for row in entries]
    lead = f"  {name} = "
    if n == 1:
        column = ", ".join(entry for (entry,) in rows)
        return lead + (column if m == 1 else f"column({column})")
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("[" + "  ".join(map(str.rjust, row, widths)) + "]" for row in rows)
    return lead + ("\n" + " " * len(lead)).join(lines)
