"""Checked proofs, and checked identities of the learner's own."""

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from gilab.errors import GilabError, warn
from gilab.formulas.language import parse_identity
from gilab.proof import setting
from gilab.proof.checking import Goal
from gilab.proof.instances import counterexample
from gilab.proof.writing import read_identity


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


def _checked(goal: Goal, without: frozenset[str], text: str, section: str = "", why: str = "") -> Line:
    used = goal.proof(without)
    return Line(
        section,
        goal.branch,
        text,
        why,
        used is not None,
        tuple(sorted(used or ())),
        tuple(goal.algebra.expanded),
    )


class Proof:
    """`lines`, and whether all are `verified` when the equations in `without` are withheld."""

    def __init__(
        self, title: str, sections: dict[str, list[tuple[str, str, str]]], without: Iterable[str]
    ) -> None:
        self.title, self.without = title, _withheld(without)
        self.lines = tuple(
            _checked(Goal(parse_identity(text), branch), self.without, text, section, why)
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
        lines = [self.title]
        for i, line in enumerate(self.lines, 1):
            used = ", ".join(line.used or ["definitions"]) if line.proved else "NOT PROVED"
            lines.append(f"{i:2}. {line.text}   [{used}]".replace("{", "").replace("}", ""))
        return "\n".join([*lines, self.outcome()])


class Claim:
    """`status` is "proved", "false" or "not proved". Only a `counterexample` makes it "false"."""

    advice = ""

    def __init__(self, identity: str, branch: str, without: Iterable[str]) -> None:
        self.sides, *others = read_identity(identity, branch)
        withheld = _withheld(without)
        if others:
            warn(
                f"In {identity!r:.60}, a star can be a product or an adjoint. Write ' for an adjoint.",
                UserWarning,
            )
        self.line = _checked(Goal(self.sides, branch), withheld, identity)
        if not self.line.proved and not branch and Goal(self.sides, "unweighted").proof(withheld) is not None:
            self.advice = 'It is true without weights: for that, add branch="unweighted".'
        self.instance = None if self.line.proved else counterexample(self.sides, branch, withheld)

    @property
    def status(self) -> str:
        if self.line.proved:
            return "proved"
        return "false" if self.instance else "not proved"

    @property
    def counterexample(self) -> dict[str, sp.Matrix] | None:
        return dict(self.instance.given) if self.instance else None

    def __repr__(self) -> str:
        matrices = (f"\n  {name} = {value.tolist()}" for name, value in (self.counterexample or {}).items())
        return f"{self.line.text}: {self.status}{''.join(matrices)}\n{self.advice}".strip()


def _withheld(without: Iterable[str]) -> frozenset[str]:
    names = frozenset(map(str, [without] if isinstance(without, str | int) else without))
    if unknown := names - set(setting.PENROSE):
        raise GilabError(f'without takes any of "1", "2", "3M" and "4N", not {min(unknown)!r}')
    return names
