"""A Jupyter server extension, so that a saved lesson reads well when it is opened again.

A live output holds a widget's view and a still. Once its kernel is gone the view is an error
message, which hides the still. So only the still is saved.
"""

import re
from typing import Any

from gilab.jupyter import WIDGET_VIEW


def uses_gilab(notebook: dict[str, Any]) -> bool:
    code = "\n".join("".join(cell["source"]) for cell in notebook.get("cells", []) if "outputs" in cell)
    return bool(re.search(r"(import|from) gilab\b|\bgilab\.\w", code))


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop the widgets' views from gilab's outputs, in place, and an output that has no still."""
    may_be_unmarked = uses_gilab(notebook)
    for cell in notebook.get("cells", []):
        for output in list(cell.get("outputs", [])):
            data = output.get("data", {})
            marked = "gilab" in output.get("metadata", {})
            if WIDGET_VIEW in data and (marked or (may_be_unmarked and _from_first_release(data))):
                del data[WIDGET_VIEW]
                if not any(data.values()):  # the progress bar
                    cell["outputs"].remove(output)


def _from_first_release(data: dict[str, Any]) -> bool:
    """gilab 1.0.0 did not mark its outputs, so they are known by the words that it wrote in them."""
    # A notebook may hold a text as a list of its lines.
    markdown, plain = ("".join(data.get(kind, "")) for kind in ("text/markdown", "text/plain"))
    is_stepper = '<div class="gilab-steps">' in markdown
    is_playground = plain == "The playground" and markdown.startswith("*Run this cell to get the form.")
    is_figure = plain == "A figure" and "image/png" in data
    is_proof = "lines are proved." in markdown and markdown.replace("**", "") == plain
    return is_stepper or is_playground or is_figure or is_proof


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    # Wait for the other extensions, as jupytext replaces the contents manager.
    server.io_loop.add_callback(_watch_notebooks, server)

    import nbconvert  # only here, as a plain run imports this module

    from gilab.jupyter.exporting import ForPrint

    # The File menu uses nbconvert's own exporters. Each keeps the preprocessors that it has, and gains one.
    # PDF goes first, or it would inherit that one from LaTeX and have it twice.
    for exporter in (nbconvert.PDFExporter, nbconvert.LatexExporter, nbconvert.HTMLExporter):
        own = exporter(config=server.config).preprocessors
        server.config[exporter.__name__].preprocessors = [*own, ForPrint]


def _watch_notebooks(server: Any) -> None:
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
        # `jupyter trust` signs the file as it is, and Trust Notebook signs what is left after healing.
        file_is_signed = contents.notary.check_signature(notebook)
        heal(notebook, path)
        if file_is_signed:
            contents.notary.mark_cells(notebook, True)
        else:
            mark_trusted_cells(notebook, path)

    contents.register_pre_save_hook(before_saving)
    # For a lesson that was saved without this extension. Jupyter has no hook for opening,
    # but it calls this method on each notebook that it has read.
    contents.mark_trusted_cells = on_opening
