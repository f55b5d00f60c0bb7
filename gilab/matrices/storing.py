"""Pickle and copy objects that hold FLINT's polynomials, which by themselves allow neither."""

from dataclasses import dataclass

from flint import fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly


class Storable:
    """Stored without its caches, which are the attributes that its class also has."""

    def __getstate__(self) -> dict:
        return {name: _wrapped(x) for name, x in vars(self).items() if not hasattr(type(self), name)}


def _wrapped(x: object) -> object:
    if isinstance(x, list):
        return list(map(_wrapped, x))
    return _Polynomial(x) if isinstance(x, fmpz_poly | fmpz_mpoly) else x


@dataclass
class _Polynomial:
    """It is loaded as the polynomial itself."""

    x: fmpz_poly | fmpz_mpoly

    def __reduce__(self) -> tuple:
        x = self.x
        if isinstance(x, fmpz_poly):
            return fmpz_poly, (x.coeffs(),)
        return _rebuilt, (x.context().names(), x.context().ordering().value, x.to_dict())


def _rebuilt(names: tuple[str, ...], order: str, terms: dict) -> fmpz_mpoly:
    return fmpz_mpoly_ctx.get(names, order).from_dict(terms)
