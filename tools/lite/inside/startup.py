"""Run by the kernel as it starts, so that a package is downloaded when something first imports it.

Pyodide does that only for the imports that it sees in a cell, and gilab imports NumPy and openpyxl inside
the functions that need them. Nor does it try again for python-flint, once its download has failed.
"""


def _import_on_demand() -> None:  # a function, to keep these names out of the learner's notebook
    import importlib
    import io
    import site
    import sys
    from importlib.machinery import ModuleSpec, PathFinder
    from zipfile import ZipFile

    import js
    import pyodide_js

    packages = pyodide_js.lockfile.packages.to_py()

    def download(address: str) -> bytes:
        request = js.XMLHttpRequest.new()
        request.open("GET", address, False)  # an import cannot await, so this request blocks
        request.responseType = "arraybuffer"
        request.send()
        if request.status != 200:
            raise OSError(f"the site answered {request.status}")
        return request.response.to_bytes()

    class Downloader:
        """Python asks this finder last, so only for what is not installed."""

        def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
            package = packages.get(name.replace("_", "-"))
            if name == "flint" and "gilab" in sys.modules:  # SymPy asks for it too, but can do without
                package = packages["python-flint"]
            if not package:
                return None
            try:
                wheel = download(pyodide_js.lockfileBaseUrl + package["file_name"])
            except Exception:
                advice = "Check your connection, and run the cell again."
                raise ImportError(f"{name} could not be downloaded. {advice}") from None
            ZipFile(io.BytesIO(wheel)).extractall(site.getsitepackages()[0])
            importlib.invalidate_caches()
            return PathFinder.find_spec(name)

    sys.meta_path.append(Downloader())


_import_on_demand()
