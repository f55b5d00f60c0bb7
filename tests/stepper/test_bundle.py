import re
from pathlib import Path

import pytest

from gilab.stepper import browser

CODE = 'const from = "./a.js";\nfunction important() {}\n'


@pytest.mark.parametrize(
    "statement",
    [
        'import { a, b } from "./dom.js";',
        'import {\n  a,\n  b,\n} from "./dom.js";',
        'import { a, b }\n  from "./dom.js";',
        "import {\n  a, // it's a; so is b\n  b\n} from './dom.js'",
        'import "./dom.js";',
    ],
)
def test_an_import_goes_however_it_is_wrapped_and_the_code_stays(statement):
    assert browser.one_scope(f"{statement}\nexport {CODE}{statement}\n{CODE}") == f"\n{CODE}\n{CODE}"


@pytest.mark.parametrize("path", sorted(Path(browser.__file__).parent.glob("*.js")), ids=lambda path: path.name)
def test_a_module_passes_names_only_in_ways_that_survive_in_one_scope(path):
    source = path.read_text("utf-8")
    for start in re.finditer(r"^\s*(?:import|export)\b", source, re.MULTILINE):
        statement = source[start.start() :].lstrip("\n")
        plain_import = r'import\s*\{(\s*\w+\s*(,|(?=\})))+\s*\}\s*from\s*"\./[\w.-]+"'
        assert re.match(rf"{plain_import}|export (const|let|class|function|async) ", statement), statement[:80]
