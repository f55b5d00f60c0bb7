"""The weighted inverse in floating point, by Cholesky factors and the singular value decomposition."""

import numpy as np

Array = np.ndarray | None  # of one dimension for a diagonal weight, and None for one that was left out


class Decomposition:
    """With M = R* R and N = S* S, X = S⁻¹ B† R, where B = R A S⁻¹. `condition` is B's.

    The rank counts the singular values of A itself above tol σ₁, since weights cannot change a rank.
    `doubt` says what is not to be trusted. A tolerance that the caller has `chosen` settles the rank.
    """

    def __init__(self, A: np.ndarray, M: Array, N: Array, tol: float, epsilon: float, chosen: bool) -> None:
        R, S = (
            W if W is None else np.sqrt(W) if W.ndim == 1 else np.linalg.cholesky(W).conj().T for W in (M, N)
        )
        B = _divided(S if S is None else S.T, _times(R, A).T).T
        U, sigma, V_star = np.linalg.svd(B, full_matrices=False)
        del B
        # Weights move a singular value by at most their spread, so a clear full rank needs no second SVD.
        clear = M is None and N is None or sigma[-1] / _spread(R) / _spread(S) > 3 * tol * sigma[0]
        own = sigma if clear else np.linalg.svd(A, compute_uv=False)
        r = self.rank = int((own > tol * own[0]).sum())
        sigma = np.maximum(sigma, sigma[0] * 1e-150)
        self.X = (
            _divided(S, V_star[:r].conj().T / sigma[:r]) @ (U.conj() if U.dtype.kind == "c" else U)[:, :r].T
        )
        if R is not None:
            self.X = np.multiply(self.X, R, out=self.X) if R.ndim == 1 else self.X @ R
        self.condition = float(sigma[0] / sigma[r - 1]) if r else 1.0
        self.may_be_higher = (0 < r < len(own) and not chosen) and (
            own[r] > tol * own[0] / 2 or sigma[r] > 10 * epsilon**0.5 * sigma[0] or _hides_rank(A, r, tol)
        )
        self.doubt = ""
        if self.condition * epsilon > 0.01:
            digits = np.log10(self.condition)
            self.doubt = f"the condition number is about 1e{digits:.0f}, so few digits are right"
        elif r and not chosen and own[r - 1] < 3 * tol * own[0]:
            self.doubt = f"singular value {r} is so near the tolerance that the rank may be {r - 1}"
        elif self.may_be_higher:
            self.doubt = (
                f"the rank is taken as {r}, but it would be higher with other units or a smaller tolerance"
            )


def _times(R: Array, B: np.ndarray) -> np.ndarray:
    return B if R is None else np.multiply(R[:, None], B, order="F") if R.ndim == 1 else R @ B


def _divided(S: Array, B: np.ndarray) -> np.ndarray:
    return B if S is None else B / S[:, None] if S.ndim == 1 else np.linalg.solve(S, B)


def _spread(R: Array) -> float:
    """A bound on the condition number, if one is to be had for nothing."""
    return 1 if R is None else float(R.max() / R.min()) if R.ndim == 1 else 1e300


def _hides_rank(A: np.ndarray, r: int, tol: float) -> bool:
    """Do columns in very different units hide a direction? A negligible column does not count."""
    norms = np.linalg.norm(A, axis=0)
    kept = norms > tol * norms.max()
    if norms.max() < 1000 * norms[kept].min():
        return False
    sigma = np.linalg.svd(A[:, kept] / norms[kept], compute_uv=False)
    return bool((sigma > 1000 * tol * sigma[0]).sum() > r)
