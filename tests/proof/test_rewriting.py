"""The checker's rewriting, on algebras small enough to work out by hand."""

from fractions import Fraction

from gilab.proof.words import complete, reduce, reduce_commuting


def rules(**hypotheses):
    return complete(
        [(name, {word: Fraction(x) for word, x in zero.items()}) for name, zero in hypotheses.items()]
    )


def test_a_rule_is_solved_for_its_largest_word():
    found = rules(half={"ab": 2, "c": -1})
    assert reduce({"xaby": Fraction(6)}, found) == ({"xcy": 3}, {"half"})
    assert reduce({"ba": Fraction(1)}, found) == ({"ba": 1}, set())


def test_an_overlap_gives_a_consequence_that_remembers_both_hypotheses():
    """abc is both xc and 3ay."""
    found = rules(left={"ab": 1, "x": -1}, right={"bc": 1, "y": -3}, idle={"zz": 1})
    assert reduce({"xc": Fraction(1), "ay": Fraction(-3)}, found) == ({}, {"left", "right"})
    assert reduce({"xc": Fraction(1), "ay": Fraction(-1)}, found)[0] == {"ay": 2}


def test_a_hypothesis_that_another_has_simplified_remembers_it():
    short, long = {"ab": 1, "c": -1}, {"abd": 1, "e": -1}
    for found in (rules(short=short, long=long), rules(long=long, short=short)):
        assert reduce({"cd": Fraction(1)}, found) == ({"e": 1}, {"short", "long"})


def test_numbers_commute_and_none_is_lost_or_repeated():
    """Small letters are numbers here, and d and i are each other's inverse."""
    found = rules(inverse={"di": 1, "": -1})

    def factors(word):
        return "", list(word), ""

    assert reduce_commuting({"iazd": Fraction(3), "za": Fraction(-3)}, found, factors) == ({}, {"inverse"})
    assert reduce_commuting({"zidda": Fraction(3)}, found, factors) == ({"adz": 3}, {"inverse"})
