"""A proof that shows itself one line at a time, and a claim that shows its verdict."""

from gilab.errors import GilabError
from gilab.matrices.printing import Printable
from gilab.proof.display import cited, claim_markdown, example, proof_markdown, reason, statement, verdict
from gilab.proof.results import Claim, Proof
from gilab.stepper.markup import as_html, tag
from gilab.stepper.mathml import mathml
from gilab.stepper.moving import Bundle, Moving, View

RECENT = 3  # lines of the same section that stay in view


class ProofStepper(Moving):
    def __init__(self, proof: Proof, line: int | None) -> None:
        stuck = next((i for i, each in enumerate(proof.lines, 1) if not each.proved), 1)
        self.proof, self.start = proof, stuck if line is None else line
        if self.start not in range(1, len(proof.lines) + 1):
            raise GilabError(f"the lines run from 1 to {len(proof.lines)}, so there is no line {line!r}")

    def frame(self, number: int) -> str:
        lines, line = self.proof.lines, self.proof.lines[number - 1]
        earlier = "".join(
            tag("div", "wide", f"{i}. {'✓' if other.proved else '✗'} &ensp;{mathml(statement(other))}")
            for i, other in enumerate(lines[: number - 1], 1)
            if i in cited(line) or (other.section == line.section and i >= number - RECENT)
        )
        current = (
            tag("div", "claim wide", mathml(statement(line)))
            + f"<p>{as_html(reason(self.proof, line))}</p>"
            + tag("p", "rule" if line.proved else "alert", verdict(line, as_html))
        )
        return (
            tag("div", "where", f"<b>Line {number} of {len(lines)}. {line.section}</b>")
            + tag("div", "earlier", earlier)
            + tag("div", "row", current + tag("div", "notes wide", as_html(example(line))))
        )

    def view(self, kernel: bool) -> View:
        numbers = range(1, len(self.proof.lines) + 1)
        return {
            "kind": "steps",
            "notes": tag("div", "notes", as_html(repr(self))),
            "start": int(self.start),
            "stops": [1] * len(numbers),
            "style": {},
            "frames": {str(number): self.frame(number) for number in numbers},
            "modes": [],
            "large": False,
        }

    def still(self) -> Bundle:
        return {"text/markdown": proof_markdown(self.proof), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"{self.proof.title}. {self.proof.outcome()}"


class ShownProof(Printable, Proof):
    def show(self, line: int | None = None) -> ProofStepper:
        """The proof stepper, opened at this line. The default is the first that does not close, if any."""
        return ProofStepper(self, line)

    def _repr_mimebundle_(self, **options: object) -> tuple[Bundle, Bundle]:
        return self.show()._repr_mimebundle_()


class ShownClaim(Printable, Claim):
    _repr_markdown_ = claim_markdown
