"""Programs that run under Pyodide, and not in the Python that builds the site."""
