import itertools
from dataclasses import replace
from functools import cache

import pytest
import sympy as sp
from screens import frame, screen

import gilab
from gilab import GilabError, check_identity, examples
from gilab.formulas.language import named, node, parse_identity
from gilab.proof import display as typesetting
from gilab.proof import setting, theorems
from gilab.proof.checking import Goal
from gilab.proof.instances import Instance, instances

LINES = list(
    dict.fromkeys(
        line[:2]
        for proof in (theorems.EQUIVALENCE, theorems.INDUCTION)
        for lines in proof.values()
        for line in lines
    )
)


@cache
def complex_instances(branch):
    """Random exact instances that share nothing with the counterexample search."""
    found = []
    for seed in range(2):

        def draw(m, n, salt, seed=seed):
            return sp.randMatrix(m, n, -2, 2, seed=100 * seed + salt) + sp.I * sp.randMatrix(
                m, n, -2, 2, seed=100 * seed + salt + 50
            )

        A = (draw(3, 2, 1) * draw(2, 3, 2)).expand()
        a = {"dependent": (A * draw(3, 1, 3)).expand(), "zero": sp.zeros(3, 1)}.get(branch, draw(3, 1, 3))
        M, N_k = ((B.H * B + sp.eye(B.cols)).expand() for B in (draw(3, 3, 4), draw(4, 4, 5)))
        found.append(Instance(A.row_join(a), M, N_k, gilab.pinv(A, M, N_k[:3, :3]), branch))
    return found


def mutants(tree):
    """The tree with one sign flipped, one term or factor dropped, or two neighbouring factors swapped."""
    for i, part in enumerate(tree.parts):
        yield from (tree.with_part(i, changed) for changed in mutants(part))
        if tree.kind in ("sum", "row"):
            yield tree.with_part(i, node("negative", part))
        if tree.kind in ("sum", "product"):
            yield tree.with_part(i)
        if tree.kind == "product" and i:
            yield tree.with_part(i).with_part(i - 1, part, tree.parts[i - 1])


def test_both_theorems_are_verified():
    assert gilab.prove_equivalence().verified and gilab.prove_induction().verified


def test_the_step_needs_2_and_4N_and_nothing_else():
    used = {name for line in gilab.prove_equivalence().lines for name in line.used}
    assert used & set(setting.PENROSE) == {"2", "4N"}
    assert gilab.prove_equivalence(without=["1", "3M"]).verified


@pytest.mark.parametrize("name", setting.PENROSE)
def test_the_induction_needs_all_four(name):
    assert not gilab.prove_induction(without=[name]).verified


@pytest.mark.parametrize("name", ["2", "4N"])
def test_an_X_that_lacks_one_equation_splits_the_algorithms(name):
    proof = gilab.prove_equivalence(without=name)
    assert not proof.verified and not any(name in line.used for line in proof.lines)
    found = check_identity("b = bU", branch="dependent", without=[name]).counterexample
    satisfied = gilab.penrose(*(found[letter] for letter in "AXMN")).satisfied
    assert [equation for equation, holds in satisfied.items() if not holds] == [name]


@pytest.mark.parametrize("branch, text", LINES)
def test_a_line_holds_in_numbers_and_no_false_variant_is_proved(branch, text):
    left, right = sides = parse_identity(text)
    assert all(instance.satisfies(sides) for instance in complex_instances(branch))
    variants = [(m, right) for m in mutants(left)] + [(left, m) for m in mutants(right)]
    variants += [(left, node("negative", right)), (left, node("sum", right, named("1")))]
    for variant in variants:
        try:
            proved = Goal(variant, branch).proof() is not None
        except GilabError:  # the wrong shape
            continue
        assert not proved or all(instance.satisfies(variant) for instance in complex_instances(branch))
    # With its right side doubled, a line stays true exactly if both sides are zero.
    value = complex_instances(branch)[0].both_sides(sides)[0]
    doubled = (left, node("sum", right, right))
    assert (Goal(doubled, branch).proof() is not None) == (value.is_zero_matrix or branch == "zero")


@pytest.mark.parametrize(
    "wrong",
    [
        "q' N_k q = n + d' N d - (d' l + l' d) + l' p",
        "q' N_k q = n + d' N d - (d' l + l' d)",
        "q' N_k q = n + d' N d - 2 l' d - l' p",
        "q' N_k U = (d' N + l') X",
        "X_k = [X - (d - p) b; b]",
        "p' N X = p' X",
        "N X A = X A N",
    ],
)
def test_the_usual_slips_are_refuted(wrong):
    assert check_identity(wrong, branch="dependent").status == "false"


@pytest.mark.parametrize("branch", ["independent", "dependent"])
def test_the_proofs_formulas_are_what_the_algorithms_compute(branch):
    for instance in complex_instances(branch):
        both = gilab.compare(instance.name("A_k"), instance.name("M"), instance.name("N_k"))
        wang, lm = both.wang.steps[-1], both.lm.steps[-1]
        assert wang.independent == (branch == "independent") and not wang.p.is_zero_matrix
        computed = {
            "d": wang.d,
            "c": wang.c,
            "p": wang.p,
            "b": wang.b_star,
            "X_k": wang.X,
            "v": lm.v,
            "dU": lm.d,
            "bU": lm.b_star,
            "XU_k": lm.X,
        }
        if branch == "dependent":
            computed |= {"delta": sp.Matrix([wang.delta]), "q": lm.q, "U": lm.U}
        assert {name: instance.name(name) for name in computed} == computed


def test_the_first_column_of_the_proof_is_the_algorithms():
    (instance, _) = complex_instances("first")
    both = gilab.compare(instance.name("a"), instance.name("M"))
    assert (instance.name("X_1"), instance.name("XU_1")) == (both.wang.X, both.lm.X)


@pytest.mark.parametrize(
    "identity, status",
    [
        ("A*X*A = A", "proved"),
        ("X* N X A = X^* N", "proved"),
        ("δ' = delta", "proved"),
        ("A X = I", "false"),
        ("l' d = d' l", "false"),
        ("p = 0", "false"),
        ("1 = 2", "false"),
        ("d' d l' l = l' l d' d", "proved"),
        ("d / 2 + d / 2 = d", "proved"),
        ("X = Y", "proved"),
        ("XAX = X", "proved"),
        ("A^TMAX = A^H M", "proved"),
        ("Nk = [N l; l* n]", "proved"),
        ("[A a] [d; -1] = -c", "proved"),
        ("A^* M A X = A^{*} M", "proved"),
        ("A† A A† = A^\\dagger", "proved"),
        ("(I - XA)^2 = I - XA", "proved"),
        ("(I - XA)² = I", "false"),
        ("inv(N) l = N^{-1} l_k", "proved"),
        ("$X_{k-1} a_k = d_k$", "proved"),
        ("d*l = (l*d)*", "proved"),
        ("delta X = X delta", "proved"),
        ("A (l' d) X A = A (l' d)", "proved"),
        ("A (l' d) X A = A (d' l)", "false"),
        ("delta X A = X A", "false"),
        (r"\frac{d}{2} + \frac{1}{2} d = d", "proved"),
    ],
)
def test_a_learners_identity(identity, status):
    claim = check_identity(identity)
    assert claim.status == status and status in claim._repr_markdown_().lower()
    assert (claim.counterexample is not None) == (status == "false")


@pytest.mark.parametrize("branch", ["", "independent", "dependent"])
@pytest.mark.parametrize("name", setting.PENROSE)
def test_the_search_can_break_each_equation(name, branch):
    sides = parse_identity(setting.PENROSE[name])
    assert any(not instance.satisfies(sides) for instance in instances(branch, frozenset([name])))


@pytest.mark.parametrize(
    "identity, message",
    [
        ("A A = A", r"A \(m × n\) cannot be multiplied by A \(m × n\)"),
        ("delta = q* N q", r"q\* \(1 × k\) cannot be multiplied by N \(k−1 × k−1\). Does each .* right index"),
        ("d = a X", "Are the factors in the right order"),
        ("d N d = 1", "Is a star missing"),
        ("A_k = [a, A]", r"the blocks of \[a, A\] do not fit"),
        ("A = X", "cannot be added or equated"),
        ("A = I", "cannot be added or equated"),
        ("AZA = A", "“AZA” is not made of the checker’s letters"),
        ("A x A = A", "is x meant to be X"),
        ("A^5 = X", "powers"),
        ("b = bU", "depends on the branch"),
        ("N X A / N = X A", "ambiguous.*N\\^-1"),
        ("(X A)^-1 = I", "known to have an inverse"),
        ("A X", "one equals sign"),
        ("(A = A", "closing \\) is missing"),
        ("__import__('os') = 0", "not made of"),
    ],
)
def test_a_malformed_identity_is_refused(identity, message):
    with pytest.raises(GilabError, match=message):
        check_identity(identity)


def test_an_unknown_hypothesis_is_refused():
    with pytest.raises(GilabError, match="not '5'"):
        gilab.prove_equivalence(without=["5"])


def test_the_proof_stepper_shows_each_line_in_the_blackboards_numbers():
    proof = gilab.prove_equivalence()
    for number, html in proof.show().view(kernel=True)["frames"].items():
        assert f"Line {number} of" in html and "✓ Proved" in html and "≠" not in html.split("example,")[-1]
    delta = gilab.wang(*examples.blackboard()).step(4).delta
    assert frame(proof.show(16)).select(".gilab-notes .boxed")[0].get_text() == str(delta)
    assert "Line 7 of" in screen(gilab.prove_equivalence(without=["4N"]).show())


def test_the_stepper_repeats_a_cited_line_and_drops_a_reason_that_is_withheld():
    shown = screen(gilab.prove_equivalence(without=["2"]).show(15))
    assert "8. ✓" in shown and "By (2)" not in shown and "Proved from (1) and (4N)." in shown


def test_the_identity_matrix_is_not_shown_as_a_number():
    example = typesetting.example(gilab.prove_induction().lines[22])
    assert r"\boxed{I-" in example


def test_the_names_on_the_page_can_be_typed():
    assert check_identity("d_LM = c").status == check_identity("p = w - X A w").status == "proved"
    assert check_identity("b_LM = b", branch="dependent").status == "proved"


@pytest.mark.parametrize("prove", [gilab.prove_equivalence, gilab.prove_induction])
def test_each_sentence_rests_on_the_equations_that_the_checker_used(prove):
    proof = prove()
    for number, line in enumerate(proof.lines, 1):
        assert typesetting.rests_on(proof, line) == set(line.used) & set(setting.PENROSE), number


def test_nothing_is_cited_that_a_withheld_equation_would_have_given():
    proof = gilab.prove_equivalence(without=["4N"])
    assert not any("δ > 0" in line.used or "delta>0" in line.why for line in proof.lines)
    assert "withheld" not in screen(gilab.prove_induction(without=["1"]).show(1))


def test_the_first_column_has_no_earlier_ones():
    assert check_identity("c = a", branch="first").status == "proved"
    assert check_identity("c = 2 a", branch="first").counterexample["A"].cols == 0


def test_numbers_commute_with_each_other_but_no_false_identity_is_proved():
    numbers = ["l' d", "d' l", "delta", "delta^-1", "d' N d", "l' p", "p' l"]
    instance, proved = complex_instances("dependent")[0], 0
    for x, y, z in itertools.islice(itertools.permutations(numbers, 3), 0, None, 9):
        for other, sure in ((f"{z} {y} {x}", True), (f"{z} {x}", False), (f"({x} {y})' {z}", False)):
            sides = parse_identity(f"d {x} {y} {z} l' = d {other} l'")
            found = Goal(sides, "dependent").follows(setting.CITED) is not None
            assert found >= sure and found <= instance.satisfies(sides)
            proved += found
    assert proved > 24


def test_the_instance_beside_a_false_line_shows_that_it_is_false():
    line = replace(gilab.prove_equivalence().lines[15], text="q' N_k q = delta + l' p")
    assert "≠" in typesetting.example(line)


def test_with_neither_a_proof_nor_a_counterexample_it_says_so(monkeypatch):
    """This holds while the null space is a line, and the search is kept to such instances."""
    monkeypatch.setattr("gilab.proof.instances.SIZES", [(1, 2, 1)])
    stuck = check_identity("(I - X A) l p' N p = p p' N l")
    assert stuck.status == "not proved" and stuck.counterexample is None and "?" in stuck._repr_markdown_()
    N_k = sp.Matrix(4, 4, lambda i, j: 1 + 2 * (i == j) + i * j)
    plane = Instance(sp.Matrix([[1, 2, 4, 1]]), sp.eye(1), N_k, gilab.pinv("1 2 4", N=N_k[:3, :3]), "")
    assert not plane.satisfies(parse_identity(stuck.line.text))
