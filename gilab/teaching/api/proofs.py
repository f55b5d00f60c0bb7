"""The two proofs, and identities of the learner's own."""

from collections.abc import Iterable, Sequence

from gilab.core.errors import GilabError
from gilab.core.proof import setting, theorems
from gilab.teaching.api.shown import Claim, Proof
from gilab.teaching.marking.answers import Feedback
from gilab.teaching.marking.chains import Chain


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
    """Prove or refute an identity in A, X, M, N, a, l, n, d, c, p, w, v, d_LM, q, U, delta, A_k and N_k.

    A space multiplies, and ' is the conjugate transpose. With `branch` set to "independent" or "dependent" it
    may also use the new rows b and b_LM, and the new inverses X_k and XU_k. The paper's mark for the LM
    side is a U, so dU and bU are read too. Y is a second matrix that satisfies Penrose's equations, and
    `branch="unweighted"` makes M and N identities.

    >>> check_identity("X A d = d").status, check_identity("X A = I").status
    ('proved', 'false')
    """
    return Claim(identity, _branch(branch), without)


def check_proof(chain: str, by: Sequence[str], *, branch: str | None = None) -> Feedback:
    """Mark a chain of equalities, written as for `check_identity`. `by` has one reason for each equals sign.

    A link must follow from its own reason alone: "1", "2", "3M" or "4N"; the dependent branch's "c = 0"; or an
    identity that the checker can prove. Definitions, block multiplication and cancelling an inverse are free,
    and "" cites nothing. The reply points at the first bad link.

    >>> check_proof("p' N X = l' (I - X A) X = 0", by=["4N", "2"])
    ✓ Proved. Each of the 2 links follows from its reason.
    """
    return Chain(chain, by, _branch(branch)).mark()


def _branch(branch: str | None) -> str:
    if branch is not None and branch not in setting.BRANCHES:
        raise GilabError(
            f'branch must be "independent", "dependent" or "unweighted", or left out, not {branch!r}'
        )
    return branch or ""
