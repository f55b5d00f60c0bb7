"""What runs in Jupyter's server or in a shell, and not in a kernel.

`cli` and `copying` are the `gilab` command, `saving` is the server extension, and `exporting` serves nbconvert.
"""

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
MARK = {"gilab": {"live": True}}  # the metadata of each of gilab's outputs that holds a widget's view
