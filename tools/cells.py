"""Run a notebook's cells in this process, with no kernel."""

import ast
from typing import Any


def run(source: str, namespace: dict[str, Any]) -> Any:
    """Run a cell as Jupyter would, and return the value of its last line."""
    *body, last = ast.parse(source).body
    if not isinstance(last, ast.Expr):
        body.append(last)
    exec(compile(ast.Module(body, []), "cell", "exec"), namespace)
    return eval(ast.unparse(last), namespace) if isinstance(last, ast.Expr) else None
