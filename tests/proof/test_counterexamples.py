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


@pytest.mark.parametrize("identity", ["p = 0", "delta = 1 + d* d", "N_k = I"])
def test_without_weights_the_whole_of_n_is_the_identity(identity):
    assert check_identity(identity, branch="unweighted").status == "proved"
    claim = check_identity(identity)
    assert (
        claim.status == "false"
        and 'branch="unweighted"' in repr(claim)
        and "unweighted" in claim._repr_markdown_()
    )
    assert "unweighted" not in repr(check_identity("X A = I"))


@pytest.mark.parametrize(
    "identity, branch, needed",
    [
        ("b = (c* M a)^-1 c* M", "independent", "3M"),
        ("b = c* M / (a* M c)", "independent", "3M"),
        ("b = (d* N - l*) X / (n - l* w + (d - XA w)* N (d - XA w))", "dependent", "4N"),
    ],
)
def test_a_denominator_may_be_written_in_any_way_that_can_be_proved(identity, branch, needed):
    claim = check_identity(identity, branch=branch)
    assert claim.status == "proved" and needed in claim.line.used
    assert check_identity(identity, branch=branch, without=[needed]).status != "proved"
    assert check_identity(identity.replace("b =", "2 b ="), branch=branch).status == "false"


def test_another_denominator_is_refused():
    with pytest.raises(gilab.GilabError, match="known to have an inverse"):
        check_identity("b = (a* M a)^-1 c* M", branch="independent")
