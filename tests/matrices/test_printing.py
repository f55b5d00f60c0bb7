"""print() of a result works on a stream that lacks some signs, as a pipe or a file on Windows does."""

import io
from contextlib import redirect_stdout

import pytest

from gilab import check, check_identity, compare, greville, penrose, prove_equivalence, wang

RESULTS = {
    "a right answer": lambda: greville("1 2").mark(2, "b_star", "2/5"),
    "a slip": lambda: greville("1 2; 1 2").mark(2, "b_star", [1, 1]),
    "no answer": lambda: check("hide-p", ...),
    "a run": lambda: wang("θ 1"),
    "a step": lambda: wang("θ 1").step(2),
    "a condition": lambda: wang("θ 1").conditions[0],
    "a comparison": lambda: compare("θ 1"),
    "a Penrose check": lambda: penrose("3", "0.333"),
    "a proof": lambda: prove_equivalence(without=["4N"]),
    "an identity": lambda: check_identity("N⁻¹ N = I"),
}


def printed(result, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    with redirect_stdout(stream):
        print(result, end="")
    assert (stream.encoding, stream.errors) == (encoding, "strict")
    stream.seek(0)
    return stream.read()


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_prints_in_any_encoding_and_unchanged_in_utf_8(name):
    result = RESULTS[name]()
    assert printed(result, "utf-8") == repr(result)
    for encoding in ("cp1252", "cp437", "ascii"):
        assert printed(result, encoding).count("\n") == repr(result).count("\n")


@pytest.mark.parametrize(
    "name, text",
    [
        ("a right answer", "[ok] Right."),
        ("a slip", "[x] This is the result with no division in b2*."),
        ("an identity", "N^-¹ N = I: proved"),
        ("a condition", "Taken as real: <theta>."),
        ("a comparison", "Wang’s and the LM algorithm agree on a 1×2 matrix"),
    ],
)
def test_only_the_signs_that_cp1252_lacks_are_spelled_out(name, text):
    assert printed(RESULTS[name](), "cp1252").startswith(text)


@pytest.mark.parametrize("stream", [io.StringIO(), None])
def test_a_stream_with_no_encoding_takes_every_sign(stream):
    with redirect_stdout(stream):
        assert str(RESULTS["a right answer"]()) == "✓ Right."
