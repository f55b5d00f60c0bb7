"""A Jupyter server extension, so that a saved lesson reads well when it is opened again.

A live output holds a widget's view and a still. Once its kernel is gone the view is an error
message, which hides the still. So only the still is saved.
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
MARK = {"gilab": {"live": True}}  # the metadata of each output of ours that holds a widget's view


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop the widgets' views from gilab's outputs, in place, and an output that has no still."""
    cells = [cell for cell in notebook.get("cells", []) if "outputs" in cell]
    uses_gilab = any("gilab" in "".join(cell["source"]) for cell in cells)
    for cell in cells:
        kept = []
        for output in cell["outputs"]:
            data = output.get("data", {})
            if WIDGET_VIEW in data and (
                "gilab" in output.get("metadata", {}) or uses_gilab and _unmarked(data)
            ):
                del data[WIDGET_VIEW]
                if _blank(data):
                    continue
            kept.append(output)
        cell["outputs"] = kept


def _blank(data: dict[str, Any]) -> bool:
    return set(data) <= {WIDGET_VIEW, "text/plain"} and not "".join(data.get("text/plain", ""))


def _unmarked(data: dict[str, Any]) -> bool:
    """Whether this is one of the live outputs of gilab 1.0.0, which had no mark."""
    # A notebook may hold a text as a list of its lines.
    markdown, plain = ("".join(data.get(kind, "")) for kind in ("text/markdown", "text/plain"))
    return (
        '<div class="gilab-steps">' in markdown
        or (plain == "The playground" and markdown.startswith("*Run this cell to get the form."))
        or (plain == "A figure" and "image/png" in data)
        or (
            "lines are proved." in markdown and markdown.replace("**", "") == plain
        )  # a proof with no line to show
        or ("text/plain" in data and _blank(data))  # the progress bar
    )


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    contents = server.contents_manager
    mark_trusted_cells = contents.mark_trusted_cells

    def heal(notebook: dict[str, Any], path: str) -> None:
        try:
            keep_stills(notebook)
        except Exception:  # a malformed notebook must still open, and be saved
            server.log.warning("gilab could not read the outputs of %s", path, exc_info=True)

    def before_saving(model: dict[str, Any], path: str, **others: Any) -> None:
        if model.get("type") == "notebook" and model.get("content"):
            heal(model["content"], path)

    def on_opening(notebook: dict[str, Any], path: str = "") -> None:
        mark_trusted_cells(notebook, path)  # first, as the signature is that of the file
        heal(notebook, path)

    contents.register_pre_save_hook(before_saving)
    # For a lesson that was saved without this extension. Jupyter has no hook for opening,
    # but it calls this method on each notebook that it has read.
    contents.mark_trusted_cells = on_opening
