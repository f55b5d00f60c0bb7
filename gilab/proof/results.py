"""Checked proofs, and checked identities of the learner's own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from gilab.errors import GilabError
from gilab.proof import setting, theorems
from gilab.proof.checking import prove
from gilab.proof.instances import Instance, counterexample
from gilab.proof.language import parse_identity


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

    def show(self, line: int | None = None) -> Any:
        """The proof stepper, opened at this line. The default is the first that does not close, if any."""
        from gilab.proof.stepper import ProofStepper

        return ProofStepper(self, line)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self.show()._repr_mimebundle_()

    def outcome(self) -> str:
        lacking = (
            f"Without {' and '.join(f'({name})' for name in sorted(self.without))}, " if self.without else ""
        )
        stuck = ", ".join(str(i) for i, line in enumerate(self.lines, 1) if not line.proved)
        found = f"these lines are not proved: {stuck}." if stuck else f"all {len(self.lines)} lines are proved."
        return f"{'✗' if stuck else '✓'} {lacking}{found if lacking else found.capitalize()}"

    def __repr__(self) -> str:
        lines = [
            f"{i:2}. {line.text.replace('{', '').replace('}', '')}   "
            f"[{', '.join(line.used or ['definitions']) if line.proved else 'NOT PROVED'}]"
            for i, line in enumerate(self.lines, 1)
        ]
        return "\n".join([self.title, *lines, self.outcome()])


@dataclass(frozen=True, repr=False)
class Claim:
    """`status` is "proved", "false" or "not proved". Only a `counterexample` makes it "false"."""

    line: Line
    instance: Instance | None

    @property
    def status(self) -> str:
        return "proved" if self.line.proved else "false" if self.instance else "not proved"

    @property
    def counterexample(self) -> dict[str, Any] | None:
        return dict(self.instance.given) if self.instance else None

    def __repr__(self) -> str:
        matrices = (f"\n  {name} = {value.tolist()}" for name, value in (self.counterexample or {}).items())
        return f"{self.line.text}: {self.status}{''.join(matrices)}"

    def _repr_markdown_(self) -> str:
        from gilab.proof.typesetting import claim_markdown

        return claim_markdown(self)


def _withheld(without: Iterable[str]) -> frozenset[str]:
    names = frozenset(map(str, [without] if isinstance(without, str | int) else without))
    if unknown := names - set(setting.PENROSE):
        raise GilabError(f'without takes any of "1", "2", "3M" and "4N", not {min(unknown)!r}')
    return names


def prove_equivalence(without: Iterable[str] = ()) -> Proof:
    """Theorem 3.1: from the same X_{k−1}, Wang's step and the LM step compute the same quantities.

    `without` withholds any of Penrose's equations "1", "2", "3M" and "4N" for X_{k−1}.

    >>> prove_equivalence(without=["1", "3M"]).verified, prove_equivalence(without=["4N"]).verified
    (True, False)
    """
    return Proof("Theorem 3.1: the two algorithms take the same step", theorems.EQUIVALENCE, without)


def prove_induction(without: Iterable[str] = ()) -> Proof:
    """Theorem 2.1: if X_{k−1} satisfies the four weighted Penrose equations, then so does X_k.

    >>> prove_induction().verified
    True
    """
    return Proof("Theorem 2.1: each step keeps Penrose’s four equations", theorems.INDUCTION, without)


def check_identity(identity: str, *, branch: str | None = None, without: Iterable[str] = ()) -> Claim:
    """Prove or refute an identity among A, X, M, N, a, l, n, d, c, p, v, dU, q, U, delta, A_k and N_k.

    A space multiplies, and ' is the conjugate transpose. With `branch` set to "independent" or "dependent" it
    may also use the new rows b and bU, and the new inverses X_k and XU_k.

    >>> check_identity("X A d = d").status, check_identity("X A = I").status
    ('proved', 'false')
    """
    if branch is not None and branch not in setting.DEFINED:
        raise GilabError(f'branch must be "independent" or "dependent", or be left out, not {branch!r}')
    sides, withheld = parse_identity(identity), _withheld(without)
    line = Line("", branch or "", identity, "", *prove(sides, branch or "", withheld))
    return Claim(line, None if line.proved else counterexample(sides, line.branch, withheld))
