"""What `gilab.teaching.api.shown` held. Release 1.1 used the shorter names."""

from gilab.proof.stepper import ShownClaim, ShownProof
from gilab.stepper.shown import ShownComparison, ShownPenroseCheck, ShownRun

Run, Comparison, PenroseCheck = ShownRun, ShownComparison, ShownPenroseCheck
Proof, Claim = ShownProof, ShownClaim
