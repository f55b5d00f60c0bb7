"""What the search for counterexamples can refute."""

import pytest

import gilab
from gilab import check_identity


@pytest.mark.parametrize(
    "identity, branch",
    [
        ("A_k X_k = I", "independent"),  # needs m − rank ≥ 2
        ("(I - XA) l p* N p = p p* N l", None),  # needs n − rank ≥ 2
    ],
)
def test_a_larger_null_space_is_tried(identity, branch):
    assert check_identity(identity, branch=branch).status == "false"


@pytest.mark.parametrize("without", ["1", "2", "3M", "4N"])
def test_uniqueness_needs_each_equation(without):
    claim = check_identity("X = Y", without=[without])
    A, X, Y, M, N = (claim.counterexample[name] for name in "AXYMN")
    assert X != Y and gilab.penrose(A, Y, M, N).holds
    assert [name for name, holds in gilab.penrose(A, X, M, N).satisfied.items() if not holds] == [without]
    assert "Y=" in claim._repr_markdown_() and check_identity("X = Y").status == "proved"
