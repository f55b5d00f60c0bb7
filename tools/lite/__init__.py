"""The lessons in JupyterLite, where Python runs in the browser. See docs/site.md."""
