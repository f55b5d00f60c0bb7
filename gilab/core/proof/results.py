"""Checked proofs, and checked identities of the learner's own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from gilab.core.errors import GilabError, warn
from gilab.core.formulas.language import Identity, parse_identity
from gilab.core.proof import setting
from gilab.core.proof.checking import prove
from gilab.core.proof.instances import counterexample
from gilab.core.proof.writing import read_identity


@dataclass(frozen=True)
class Line:
    """An identity. If it is `proved`, `used` names its hypotheses, and `definitions` what was written out."""

    section: str
    branch: str
    text: str
    why: str
    proved: bool
    used: tuple[str, ...]
    definitions: tuple[str, ...]


class Proof:
    """`lines`, and whether all are `verified` when the equations in `without` are withheld."""

    def __init__(
        self, title: str, sections: dict[str, list[tuple[str, str, str]]], without: Iterable[str]
    ) -> None:
        self.title, self.without = title, _withheld(without)
        self.lines = tuple(
            Line(section, branch, text, why, *prove(parse_identity(text), branch, self.without))
            for section, lines in sections.items()
            for branch, text, why in lines
        )
        self.verified = all(line.proved for line in self.lines)

    def outcome(self) -> str:
        stuck = ", ".join(str(i) for i, line in enumerate(self.lines, 1) if not line.proved)
        found = f"these lines are not proved: {stuck}." if stuck else f"all {len(self.lines)} lines are proved."
        lacking = " and ".join(f"({name})" for name in sorted(self.without))
        return ("✗ " if stuck else "✓ ") + (f"Without {lacking}, {found}" if lacking else found.capitalize())

    def __repr__(self) -> str:
        lines = [
            f"{i:2}. {line.text.replace('{', '').replace('}', '')}   "
            f"[{', '.join(line.used or ['definitions']) if line.proved else 'NOT PROVED'}]"
            for i, line in enumerate(self.lines, 1)
        ]
        return "\n".join([self.title, *lines, self.outcome()])


class Claim:
    """`status` is "proved", "false" or "not proved". Only a `counterexample` makes it "false"."""

    def __init__(self, identity: str, branch: str, without: Iterable[str]) -> None:
        (sides, *others), withheld = read_identity(identity, branch), _withheld(without)
        if others:
            warn(
                f"In {identity!r:.60}, a star can be a product or an adjoint. Write ' for an adjoint.",
                UserWarning,
            )
        self.sides: Identity = sides
        self.line = Line("", branch, identity, "", *prove(sides, branch, withheld))
        self.instance = None if self.line.proved else counterexample(sides, branch, withheld)

    @property
    def status(self) -> str:
        return "proved" if self.line.proved else "false" if self.instance else "not proved"

    @property
    def counterexample(self) -> dict[str, Any] | None:
        return dict(self.instance.given) if self.instance else None

    def __repr__(self) -> str:
        matrices = (f"\n  {name} = {value.tolist()}" for name, value in (self.counterexample or {}).items())
        return f"{self.line.text}: {self.status}{''.join(matrices)}"


def _withheld(without: Iterable[str]) -> frozenset[str]:
    names = frozenset(map(str, [without] if isinstance(without, str | int) else without))
    if unknown := names - set(setting.PENROSE):
        raise GilabError(f'without takes any of "1", "2", "3M" and "4N", not {min(unknown)!r}')
    return names
