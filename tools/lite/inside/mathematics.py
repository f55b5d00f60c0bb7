"""Run pytest on the files named as arguments. tests/conftest.py is left out, as it needs Playwright."""

import sys

import pyodide_js

NEEDS_A_PROCESS = "tests/test_algorithms.py::test_an_exact_run_loads_no_heavy_library"


async def main() -> int:
    packages = ["gilab", "numpy", "pytest", "hypothesis", "beautifulsoup4"]
    await pyodide_js.loadPackage(packages, messageCallback=lambda message: None)
    import pytest
    from hypothesis import HealthCheck, settings

    import gilab  # the site's, before pytest puts the checkout on the path

    print(f"gilab {gilab.__version__} on {sys.platform}, with {sys.maxsize.bit_length() + 1} bits")
    seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
    settings.register_profile("seeded", seeded, max_examples=10)
    settings.load_profile("seeded")
    options = ["-q", "--noconftest", "--override-ini=addopts=", "--capture=sys", "--tb=short"]
    options += ["-Wignore::pytest.PytestAssertRewriteWarning"]  # of hypothesis, which is imported above
    options += ["-pno:cacheprovider", "-pno:faulthandler", f"--deselect={NEEDS_A_PROCESS}"]
    return int(pytest.main([*options, *sys.argv[1:]]))
