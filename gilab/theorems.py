"""The paper's two theorems as a notebook calls for them, and identities of the learner's own."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from gilab.errors import GilabError
from gilab.marking.chains import Derivation
from gilab.marking.feedback import Feedback
from gilab.proof import setting, theorems
from gilab.proof.checking import NeedsBranch
from gilab.proof.stepper import ShownClaim, ShownProof


def prove_equivalence(without: Iterable[str] = ()) -> ShownProof:
    """Theorem 3.1: from the same X_{k−1}, Wang's step and the LM step compute the same quantities.

    `without` withholds any of Penrose's equations "1", "2", "3M" and "4N" for X_{k−1}.

    >>> prove_equivalence(without=["1", "3M"]).verified, prove_equivalence(without=["4N"]).verified
    (True, False)
    """
    return ShownProof("Theorem 3.1: the two algorithms take the same step", theorems.EQUIVALENCE, without)


def prove_induction(without: Iterable[str] = ()) -> ShownProof:
    """Theorem 2.1: if X_{k−1} satisfies the four weighted Penrose equations, then so does X_k.

    >>> prove_induction().verified
    True
    """
    return ShownProof("Theorem 2.1: each step keeps Penrose’s four equations", theorems.INDUCTION, without)


def check_identity(identity: str, *, branch: str | None = None, without: Iterable[str] = ()) -> ShownClaim:
    """Prove or refute an identity in A, X, M, N, a, l, n, d, c, p, w, v, d_LM, q, U, delta, A_k and N_k.

    Write it as the lessons print it: XA, A^*, A†, (I - XA)^2, N^{-1} or inv(N). The conjugate transpose is
    also ', ^H, ^T, or a star with a space after it. With `branch` set to "independent" or "dependent" it
    may also use the new rows b and b_LM, and the new inverses X_k and XU_k. The paper's mark for the LM
    side is a U, so dU and bU are read too. Y is a second matrix that satisfies Penrose's equations, and
    `branch="unweighted"` makes M and the whole of N identities, so that l and p are 0.

    >>> check_identity("X A d = d").status, check_identity("X A = I").status
    ('proved', 'false')
    """
    with _in_branch(branch) as chosen:
        return ShownClaim(identity, chosen, without)


def check_proof(
    chain: str, by: Sequence[str] | None = None, *, branch: str | None = None, goal: str | None = None
) -> Feedback:
    """Mark a chain of equalities, written as for `check_identity`, with a link and its reason on each line.

    A reason may cite Penrose's equations, as "by (2)" or "Penrose 4N"; the dependent branch's c = 0; and
    identities that the checker can prove, but not the chain's own conclusion. One that cites nothing claims
    plain algebra. `goal` is an identity that the chain must prove: then no link may be the whole of it, or use
    more than two facts. The reasons may instead be listed in `by`, one for each equals sign.

    >>> check_proof('''p* N X = l* (I - XA) X   by (4N)
    ...                       = 0               by (2)''', goal="p* N X = 0")
    ✓ Proved. Each of the 2 links follows from its reason.
    """
    with _in_branch(branch) as chosen:
        return Derivation(goal or "", chosen, known=None).mark((chain, by))


@contextmanager
def _in_branch(branch: str | None) -> Iterator[str]:
    if branch is not None and branch not in setting.BRANCHES:
        raise GilabError(
            f'branch must be "independent", "dependent" or "unweighted", or left out, not {branch!r}'
        )
    try:
        yield branch or ""
    except NeedsBranch as error:
        raise GilabError(f'{error}. To choose one, add branch="dependent" or "independent".') from None
