"""From steps to TeX (`tex`, `notation`, `story`, `board`), and from there to HTML, Markdown and LaTeX."""

# One colour for each role, whatever letter an algorithm gives it. They are after Okabe and Ito's palette for
# colour-blind readers, adjusted to stand out against both white and JupyterLab's dark theme.
COLOURS = {"d": "#2a7fc9", "c": "#d55e00", "p": "#009468", "b": "#c2569a", "dim": "#888888"}
CREDIT = "Step numbers are those of Tasić, Stanimirović and Pepić, arXiv:1104.1698."
