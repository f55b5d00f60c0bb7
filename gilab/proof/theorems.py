"""The lines of the two proofs: the branch, the identity, and a sentence of why.

The sentences are for the reader. The checker sees only the identity, and derives each from `setting` afresh.
The branches "" and "either" assume nothing, and differ only in which step of the example illustrates them.
"""

EQUIVALENCE = {
    "The first column": [
        (
            "first",
            "X_1 = XU_1",
            "One formula, written two ways. We may divide, since $a\\neq 0$ and $M$ is positive definite. "
            "If $a=0$, both start from zeros.",
        ),
    ],
    "The same leftover": [
        ("", "d = v", "From here on, suppose that both sides hold the same $X$. Both then form $Xa$."),
        ("", "a - A d = {(I - A X) a}", "Put in $d=Xa$, and take out $a$."),
        ("", "c = dU", "So the leftovers are equal, and the two algorithms always take the same branch."),
    ],
    "An independent column": [
        (
            "independent",
            "b = bU",
            "Equal leftovers give equal rows. We may divide, since $c\\neq 0$ and $M$ is positive definite.",
        ),
    ],
    "The numerator": [
        (
            "either",
            "q' N_k U = (d' N - l') X + {p' N X}",
            "The blocks give $((d+p)^*N-l^*)X$. This is Wang’s numerator, and one term more.",
        ),
        ("either", "(I - X A)' N = {N (I - X A)}", "As $N$ is Hermitian, (4N) says that $(XA)^*N=NXA$."),
        ("either", "p' N = {l' (I - X A)}", "Write out $p^*$ and use the last line. Then $N^{-1}$ meets $N$."),
        ("either", "(I - X A) X = {0}", "This is (2), with everything on one side."),
        (
            "either",
            "p' N X = {0}",
            "Join the last two lines. So $p$ is $N$-orthogonal to all that $X$ produces.",
        ),
        ("either", "q' N_k U = {(d' N - l') X}", "The extra term has gone, and the numerators are equal."),
    ],
    "The denominator": [
        (
            "either",
            "q' N_k q = delta + {p' N d + d' N p + (p' N p - p' l)}",
            "The blocks give $(d+p)^*N(d+p)-(d+p)^*l-l^*(d+p)+n$. Five of these nine terms make up "
            "$\\delta$. The other four are in the box.",
        ),
        ("either", "p' N d = {0}", "Since $d=Xa$, this is line 10 again."),
        ("either", "d' N p = {0}", "It is the conjugate of the last line."),
        (
            "either",
            "p' N p = {p' l}",
            "By line 8 this is $l^*(I-XA)p$. By (2), $XAp=0$, which leaves $l^*p$. As a squared length it is "
            "real, so it equals its conjugate $p^*l$.",
        ),
        ("either", "q' N_k q = {delta}", "The extra terms have all gone, and the denominators are equal."),
        (
            "either",
            "[0, 1] q = {-1}",
            "So $q\\neq 0$. As $N_k$ is positive definite, $q^*N_kq>0$, and with it $\\delta>0$: both sides "
            "may divide.",
        ),
        ("dependent", "b = bU", "Equal numerators over equal denominators."),
    ],
    "The new inverse": [
        (
            "independent",
            "X_k = XU_k",
            "For an independent column the new rows are equal, and both sides subtract them $d+p$ times.",
        ),
        (
            "dependent",
            "X_k = XU_k",
            "For a dependent column it is the same. So both sides hold the same $X$ for the next step.",
        ),
    ],
}


def _four_equations(branch: str, *reasons: str) -> list[tuple[str, str, str]]:
    A, X, N = ("a", "X_1", "n") if branch == "first" else ("A_k", "X_k", "N_k")
    equations = [
        f"{A} {X} {A} = {{{A}}}",
        f"{X} {A} {X} = {{{X}}}",
        f"(M {A} {X})' = {{M {A} {X}}}",
        f"({N} {X} {A})' = {{{N} {X} {A}}}",
    ]
    return [(branch, equation, reason) for equation, reason in zip(equations, reasons, strict=True)]


INDUCTION = {
    "The first column": [
        *_four_equations(
            "first",
            "(1) holds because $X_1a=1$.",
            "So does (2).",
            "(3M): this is $Maa^*M$ over a real number.",
            "(4N): this is the real number $n$.",
        ),
        (
            "zero",
            "a X_1 a = {a}",
            "If the first column is zero, so is $X_1$, and all four equations read $0=0$.",
        ),
    ],
    "Three facts about the pieces": [
        ("", "A p = {0}", "By (1), $A(I-XA)=0$. So $p$ is in the null space."),
        ("", "X c = {0}", "By (2), $X(I-AX)=0$."),
        ("", "c' M A = {0}", "By (3M) and (1), the leftover is $M$-orthogonal to the earlier columns."),
    ],
    "An independent column": [
        (
            "independent",
            "b A_k = {[0, 1]}",
            "The new row ignores the earlier columns, and gives 1 on the new one.",
        ),
        ("independent", "A_k X_k = A X + {c b}", "Multiply out the blocks, and use $Ap=0$ and $a-Ad=c$."),
        (
            "independent",
            "X_k A_k = {[X A, -p; 0, 1]}",
            "Multiply out the blocks, and use $b^*A=0$ and $b^*a=1$.",
        ),
        *_four_equations(
            "independent",
            "(1): multiply line 11 by $A_k$.",
            "(2): multiply line 11 by $X_k$, and use $Xc=0$.",
            "(3M): both $MAX$ and $Mcb^*$ are Hermitian.",
            "(4N): by line 11, the top right block is $l-Np=NXAN^{-1}l=(XA)^*l$. That is the conjugate "
            "transpose of the bottom left one, $l^*XA$. Without $p$ it would not be.",
        ),
    ],
    "A dependent column": [
        ("dependent", "A_k q = {0}", "Now $a=Ad$, and $Ap=0$."),
        ("dependent", "X_k = {U - q b}", "The update, in the LM algorithm’s letters."),
        ("dependent", "A_k X_k = {A X}", "So the fit does not change."),
        ("dependent", "q' N_k X_k = {0}", "The new row was chosen to remove the part along $q$."),
        (
            "dependent",
            "U A_k = {I - [I - X A, p; 0, 0] + q [0, 1]}",
            "Multiply out the blocks. Both sides have $XA$ and $d$ on top, and zeros below.",
        ),
        (
            "dependent",
            "q' N_k [I - X A, p; 0, 0] = {0}",
            "The top of $N_kq$ is $N(d+p)-l=NX(a-AN^{-1}l)$. All that $X$ produces is $N$-orthogonal to the "
            "old null space, where these columns lie.",
        ),
        (
            "dependent",
            "b A_k = {delta^-1 q' N_k + [0, 1]}",
            "The new row is $\\delta^{-1}q^*N_kU$. Put in line 20, and use line 21 and $q^*N_kq=\\delta$.",
        ),
        (
            "dependent",
            "X_k A_k = {I - [I - X A, p; 0, 0] - q delta^-1 q' N_k}",
            "By line 17 this is line 20 minus $q$ times line 22. So the round trip removes the part in the old "
            "null space, and the part along $q$.",
        ),
        *_four_equations(
            "dependent",
            "(1): use line 18. $AX$ leaves $A$ alone, and $a=Ad$ too.",
            "(2): the update makes $X_k=YX$ for some $Y$. So by line 18 this is $YXAX=YX$.",
            "(3M): by line 18 this is the old $MAX$.",
            "(4N): multiply line 23 by $N_k$. The middle term has $Np$ and $p^*N$ off its diagonal, and "
            "the last is $N_kqq^*N_k$ over a real number. All three are Hermitian.",
        ),
    ],
}
