"""From steps to TeX (`tex`, `formulas`, `board`), and from there to a stepper, a stored cell, a page or a
handout.
"""

# One colour for each role, whatever letter an algorithm gives it. They are after Okabe and Ito's palette for
# colour-blind readers, adjusted to stand out against both white and JupyterLab's dark theme.
COLOURS = {"d": "#2a7fc9", "c": "#d55e00", "p": "#009468", "b": "#c2569a", "dim": "#888888"}
