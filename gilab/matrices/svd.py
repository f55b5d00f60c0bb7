"""The weighted inverse in floating point, by Cholesky factors and the singular value decomposition."""

import numpy as np

Weighting = np.ndarray | None  # a weight or its factor: of one dimension if diagonal, and None if left out
WORST_ERROR = 0.01  # relative; a larger one is never passed in silence
NEAR = 3  # a singular value within this factor of the tolerance does not settle the rank
FAR = 1000  # a factor that rounding does not explain
TINY = 1e-150  # of σ₁; the floor that keeps a singular value's reciprocal finite


class Decomposition:
    """With M = R* R and N = S* S, X = S⁻¹ B† R, where B = R A S⁻¹. `condition` is B's.

    The rank counts the singular values of A itself above tol σ₁, since weights cannot change a rank.
    `doubt` says what is not to be trusted. A tolerance that the caller has `chosen` settles the rank.
    """

    def __init__(
        self, A: np.ndarray, M: Weighting, N: Weighting, tol: float, epsilon: float, chosen: bool
    ) -> None:
        R, S = _cholesky(M), _cholesky(N)
        B = _times(R, A)
        if S is not None:
            B = _divided(S.T, B.T).T
        U, sigma, V_star = np.linalg.svd(B, full_matrices=False)
        del B  # as large as A, and no longer needed
        # Weights move a singular value by at most their spread, so a clear full rank needs no second SVD.
        unweighted = M is None and N is None
        clear = unweighted or sigma[-1] / _spread(R) / _spread(S) > NEAR * tol * sigma[0]
        own = sigma if clear else np.linalg.svd(A, compute_uv=False)
        r = self.rank = int((own > tol * own[0]).sum())
        sigma = np.maximum(sigma, sigma[0] * TINY)
        self.X = _divided(S, V_star[:r].conj().T / sigma[:r]) @ U.conj().T[:r]
        if R is not None:
            self.X = np.multiply(self.X, R, out=self.X) if R.ndim == 1 else self.X @ R
        self.condition = float(sigma[0] / sigma[r - 1]) if r else 1.0
        self.may_be_higher = False
        if 0 < r < len(own) and not chosen:
            nearly_counted = own[r] > tol * own[0] / 2
            raised_by_weights = sigma[r] > 10 * epsilon**0.5 * sigma[0]
            self.may_be_higher = nearly_counted or raised_by_weights or _hides_rank(A, r, tol)
        self.doubt = ""
        if self.condition * epsilon > WORST_ERROR:
            digits = np.log10(self.condition)
            self.doubt = f"the condition number is about 1e{digits:.0f}, so few digits are right"
        elif r and not chosen and own[r - 1] < NEAR * tol * own[0]:
            self.doubt = f"singular value {r} is so near the tolerance that the rank may be {r - 1}"
        elif self.may_be_higher:
            self.doubt = (
                f"the rank is taken as {r}, but it would be higher with other units or a smaller tolerance"
            )


def _cholesky(W: Weighting) -> Weighting:
    if W is None:
        return None
    return np.sqrt(W) if W.ndim == 1 else np.linalg.cholesky(W).conj().T


def _times(R: Weighting, B: np.ndarray) -> np.ndarray:
    if R is None:
        return B
    return np.multiply(R[:, None], B, order="F") if R.ndim == 1 else R @ B


def _divided(S: Weighting, B: np.ndarray) -> np.ndarray:
    if S is None:
        return B
    return B / S[:, None] if S.ndim == 1 else np.linalg.solve(S, B)


def _spread(R: Weighting) -> float:
    """A bound on the condition number, if one is to be had for nothing."""
    if R is None:
        return 1
    return R.max() / R.min() if R.ndim == 1 else np.inf


def _hides_rank(A: np.ndarray, r: int, tol: float) -> bool:
    """Do columns in very different units hide a direction? A negligible column does not count."""
    norms = np.linalg.norm(A, axis=0)
    kept = norms > tol * norms.max()
    if norms.max() < FAR * norms[kept].min():
        return False
    sigma = np.linalg.svd(A[:, kept] / norms[kept], compute_uv=False)
    return bool((sigma > FAR * tol * sigma[0]).sum() > r)
