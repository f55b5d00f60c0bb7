"""A Jupyter server extension, so that a saved lesson reads well when it is opened again."""

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
MARK = {"gilab": {"live": True}}  # the metadata of each output of ours that holds a widget's view
