"""Show a run or a comparison, one step at a time.

`story` holds what is true of the whole run, and `board` describes one step, in the TeX of `tex` and
`notation`. `markup` makes HTML of a board, `stored` Markdown and `latex` a handout. `live` sends the steps to
the module in `browser` through a `widget`, and `shown` gives all this to the results that a notebook gets.
"""

# One colour for each role, whatever letter an algorithm gives it. They are after Okabe and Ito's palette for
# colour-blind readers, adjusted to stand out against both white and JupyterLab's dark theme.
COLOURS = {"d": "#2a7fc9", "c": "#d55e00", "p": "#009468", "b": "#c2569a", "dim": "#888888"}
CREDIT = "Step numbers are those of Tasić, Stanimirović and Pepić, arXiv:1104.1698."
