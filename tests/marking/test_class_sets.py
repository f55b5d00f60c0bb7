"""Revealing problems, and the sheets of a class."""

import pickle
import re
import subprocess

import oracle
import pytest
import sympy as sp

from gilab import GilabError, class_set, random_problem


def wang(A, M, N, sign=1, last_term=1):
    X = A[:, 0].T * M / (A[:, 0].T * M * A[:, 0])[0]
    for k in range(1, A.cols):
        N_, l, d = N[:k, :k], N[:k, k], X * A[:, k]
        c, p = A[:, k] - A[:, :k] * d, (sp.eye(k) - X * A[:, :k]) * N_.inv() * l
        delta = N[k, k] + (d.T * N_ * d - 2 * d.T * l - last_term * l.T * p)[0]
        b = (d.T * N_ - l.T) * X / delta if c.is_zero_matrix else c.T * M / (c.T * M * c)[0]
        X = (X - (d + sign * p) * b).col_join(b)
    return X


def reveals(A, M, N):
    true = oracle.factorisation_inverse(A, M, N)
    assert wang(A, M, N) == true
    ignored = [wang(A, sp.eye(A.rows), N), wang(A, M, sp.eye(A.cols))]
    return true not in [wang(A, M, N, sign=-1), wang(A, M, N, last_term=0), *ignored]


@pytest.mark.parametrize("shape", [(2, 3, 1), (3, 4, 2), (5, 6, 4)])
def test_a_revealing_problem_shows_all_four_slips(shape):
    for seed in range(6):
        A, M, N = random_problem(*shape, seed=seed, revealing=True)
        assert (*A.shape, A.rank()) == shape and reveals(A, M, N)


def test_an_ordinary_problem_need_not():
    assert not all(reveals(*random_problem(3, 4, 2, seed=seed)) for seed in range(6))


@pytest.mark.parametrize(
    "shape, least",
    [
        ((2, 4, 2), "3×4 of rank 2"),
        ((3, 3, 2), "3×4 of rank 2"),
        ((1, 1, 0), "2×3 of rank 1"),
        ((6, 6, 5), "6×6 of rank 4"),
    ],
)
def test_a_shape_that_cannot_reveal_is_refused_with_the_least_that_can(shape, least):
    with pytest.raises(GilabError, match=least):
        class_set(2, *shape, revealing=True)


def test_a_class_set_has_each_names_problem_and_still_unpacks_into_two():
    found = class_set(["Variant A", "Variant B", "Variant A"], 3, 4, 2, revealing=True)
    worksheets, key = found
    assert list(found.problems) == ["Variant A", "Variant B", "Variant A (no. 3)"]
    assert all(name in worksheets and name in key and reveals(*given) for name, given in found.problems.items())
    assert pickle.loads(pickle.dumps(found)).problems == found.problems
    _, M, N = class_set(1, 2, 3, 1, algorithm="greville").problems["Variant 1"]
    assert [sp.eye(2), sp.eye(3)] == [M, N]


def pages(document, folder):
    (folder / "set.tex").write_text(document, "utf-8")
    subprocess.run(["pdflatex", "-halt-on-error", "set.tex"], cwd=folder, check=True, capture_output=True)
    assert "Missing character" not in (folder / "set.log").read_text("latin-1")
    text = subprocess.check_output(["pdftotext", "-layout", "set.pdf", "-"], cwd=folder, encoding="utf-8")
    return text.split("\f")[:-1]


@pytest.mark.parametrize("algorithm", ["greville", "wang", "compare"])
def test_each_page_has_a_name_and_each_student_starts_a_sheet(pdflatex, tmp_path, algorithm):
    found = pages(class_set(3, 2, 3, 1, algorithm=algorithm).worksheets, tmp_path)
    owners = [re.search(r"Variant (\d)", page)[1] for page in found]
    assert [owners.index(variant) % 2 for variant in "123"] == [0, 0, 0] and owners == sorted(owners)
    if algorithm == "compare":
        assert re.search(r"Wang’s algorithm \(2.1\) +LM algorithm \(2.3\)", found[0])
        assert sum(len(re.findall(r"independent.*dependent +\S* *independent", page)) for page in found) == 9


def test_latin_names_print_and_others_get_a_warning(pdflatex, tmp_path):
    latin = "Nguyễn Hường Phạm Hải Ștefan Đorđe Wałęsa Þóra Guðrún Çağrı İpek Māori Ñíguez"
    assert "U+" not in "".join(pages(class_set([latin], 1, 2, 1).worksheets, tmp_path))
    with pytest.warns(UserWarning, match="lacks 李.*Latin spelling"):
        assert "U+674E" in pages(class_set(["李"], 1, 2, 1).worksheets, tmp_path)[0].replace(" ", "")
