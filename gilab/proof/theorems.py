"""The lines of the two proofs: the branch, the identity, and a sentence of why.

The sentences are for the reader. The checker sees only the identity, and derives each from `setting` afresh.
A sentence cites a hypothesis as (4N) and an earlier line as line 7, and a test holds it to the checker's proof.
The branches "" and "either" assume nothing, and differ only in which step of the example illustrates them.
"""

from gilab.proof.setting import PENROSE

EQUIVALENCE = {
    "The first column": [
        (
            "first",
            "X_1 = XU_1",
            "One formula, written two ways. We may divide, since $a\\neq 0$ and $M$ is positive definite. "
            "If $a=0$, both start from zeros.",
        ),
    ],
    "The same residual": [
        ("", "d = v", "From here on, suppose that both sides hold the same $X$. Both then form $Xa$."),
        ("", "a - A d = {(I - A X) a}", "Put in $d=Xa$ and take out $a$, as the paper writes the LM residual."),
        ("", "c = dU", "So the residuals are equal, and the two algorithms always take the same branch."),
    ],
    "An independent column": [
        (
            "independent",
            "b = bU",
            "Equal residuals give equal rows. We may divide, since $c\\neq 0$ and $M$ is positive definite.",
        ),
    ],
    "The numerator": [
        (
            "either",
            "q' N_k U = (d' N - l') X + {p' N X}",
            "The blocks give $((d+p)^*N-l^*)X$. This is Wang’s numerator, and one term more.",
        ),
        ("either", "(I - X A)' N = {N (I - X A)}", "As $N$ is Hermitian, (4N) says that $(XA)^*N=NXA$."),
        ("either", "p' N = {l' (I - X A)}", "Write out $p^*$ and use line 7. Then $N^{-1}$ meets $N$."),
        ("either", "(I - X A) X = {0}", "This is (2), with everything on one side."),
        (
            "either",
            "p' N X = {0}",
            "Join lines 8 and 9. So $p$ is $N$-orthogonal to all that $X$ produces.",
        ),
        (
            "either",
            "q' N_k U = {(d' N - l') X}",
            "By line 10 the extra term has gone: the numerators are equal.",
        ),
    ],
    "The denominator": [
        (
            "either",
            "q' N_k q = delta + {p' N d + d' N p + (p' N p - p' l)}",
            "The blocks give $(d+p)^*N(d+p)-(d+p)^*l-l^*(d+p)+n$. Five of these nine terms make up "
            "$\\delta$. The other four are in the box.",
        ),
        ("either", "p' N d = {0}", "Since $d=Xa$, the left side is $(p^*NX)a$, which is zero by line 10."),
        ("either", "d' N p = {0}", "This is the conjugate of $p^*Nd$, which is zero by line 13."),
        (
            "either",
            "p' N p = {p' l}",
            "By line 8, $p^*Np=l^*(I-XA)p$. By (2), $XAp=0$, which leaves $l^*p$. So $l^*p$ is a squared "
            "length. It is real, and equals its conjugate $p^*l$.",
        ),
        ("either", "q' N_k q = {delta}", "By lines 13, 14 and 15 the extra terms have all gone."),
        (
            "either",
            "[0, 1] q = {-1}",
            "So $q\\neq 0$. As $N_k$ is positive definite, $q^*N_kq>0$.",
        ),
        (
            "dependent",
            "b = bU",
            "Equal numerators (line 11) over equal denominators (line 16), which are positive by line 17.",
        ),
    ],
    "The new inverse": [
        (
            "independent",
            "X_k = XU_k",
            "By line 5 the new rows are equal, and both sides subtract them $d+p$ times.",
        ),
        (
            "dependent",
            "X_k = XU_k",
            "By line 18 the new rows are equal here too. So both sides hold the same $X$ for the next step.",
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
    labelled = zip(PENROSE, equations, reasons, strict=True)
    return [(branch, equation, f"Equation {name} for ${X}$. {why}") for name, equation, why in labelled]


INDUCTION = {
    "The first column": [
        *_four_equations(
            "first",
            "It holds because $X_1a=1$.",
            "This too follows from $X_1a=1$.",
            "$MaX_1$ is $(Ma)(Ma)^*$ over the real number $a^*Ma$, and so is Hermitian.",
            "As $X_1a=1$, both sides are the real number $n$.",
        ),
        (
            "zero",
            "a X_1 a = {a}",
            "If the first column is zero, so is $X_1$, and all four equations read $0=0$.",
        ),
    ],
    "Three facts about the pieces": [
        ("", "A p = {0}", "By (1), $A(I-XA)=0$. So $p$ is in the null space."),
        ("", "X c = {0}", "By (2), $X(I-AX)=0$. So the old rows ignore the residual $c=(I-AX)a$."),
        (
            "",
            "c' M A = {0}",
            "By (3M), $c^*MA=a^*M(I-AX)A$, which is zero by (1). So the residual is $M$-orthogonal to the "
            "earlier columns.",
        ),
    ],
    "An independent column": [
        (
            "independent",
            "b A_k = {[0, 1]}",
            "The new row sees only the new direction. By line 8, $b^*A=0$. So $b^*a=b^*(Ad+c)=b^*c=1$.",
        ),
        (
            "independent",
            "A_k X_k = A X + {c b}",
            "The fit gains the projection on $c$. The blocks give $AX+(a-Ad-Ap)b^*$, where $a-Ad=c$ and, by "
            "line 6, $Ap=0$.",
        ),
        (
            "independent",
            "X_k A_k = {[X A, -p; 0, 1]}",
            "By line 9 the bottom row is $b^*A=0$ and $b^*a=1$. So the top row is $XA$ and $Xa-(d+p)=-p$.",
        ),
        *_four_equations(
            "independent",
            "The fit leaves every column alone. By line 11, $A_k(X_kA_k)$ has the blocks $AXA$ and $a-Ap$. "
            "These are $A$ by (1), and $a$ by line 6.",
            "By line 11, the top of $(X_kA_k)X_k$ is "
            "$XAX-XA(d+p)b^*-pb^*$. By (2), $XAX=X$, $XAd=d$ and $XAp=0$, which leaves $X-(d+p)b^*$.",
            "By line 10, $MA_kX_k=MAX+Mcb^*$, from two projections. The first term is Hermitian "
            "by (3M), and the second is $(Mc)(Mc)^*$ over a real number.",
            "By line 11, $N_kX_kA_k$ has $NXA$ and $n-l^*p$ on its diagonal, and (4N) makes both Hermitian. "
            "Its top right block is $l-Np=NXAN^{-1}l=(XA)^*l$, the conjugate transpose of the bottom left "
            "one, $l^*XA$. Without $p$, the top right block would be $l$.",
        ),
    ],
    "A dependent column": [
        (
            "dependent",
            "A_k q = {0}",
            "The null space gains $q$. For $A_kq=Ad+Ap-a$, where $a=Ad$ and, by line 6, $Ap=0$.",
        ),
        ("dependent", "X_k = {U - q b}", "The update, in the LM algorithm’s letters."),
        (
            "dependent",
            "A_k X_k = {A X}",
            "The fit does not change. By lines 16 and 17, $A_kX_k=A_kU-A_kqb^*=A_kU$.",
        ),
        (
            "dependent",
            "q' N_k X_k = {0}",
            "Every solution is $N_k$-orthogonal to $q$. By line 17 the left side is $q^*N_kU-q^*N_kqb^*$, and "
            "$b^*=q^*N_kU/(q^*N_kq)$, as Theorem 3.1 showed from (2) and (4N).",
        ),
        (
            "dependent",
            "U A_k = {I - [I - X A, p; 0, 0] + q [0, 1]}",
            "We are heading for $X_kA_k$, by way of $UA_k$ and $b^*A_k$. Both sides here "
            "have $XA$ and $d$ on top, and zeros below. The matrix with $I-XA$ and $p$ on top will turn out "
            "to project onto the old null space.",
        ),
        (
            "dependent",
            "q' N_k [I - X A, p; 0, 0] = {0}",
            "The top of $N_kq$ is $N(d+p)-l=NX(a-AN^{-1}l)$. By (2) and (4N), all that $X$ produces is "
            "$N$-orthogonal to the old null space, where these columns lie.",
        ),
        (
            "dependent",
            "b A_k = {delta^-1 q' N_k + [0, 1]}",
            "Multiply by $\\delta$, and compare the blocks. By (4N), $p^*N=l^*(I-XA)$ and, as $Ad=a$, "
            "$d^*NXA=d^*N$: so the first blocks agree. So do the last, as (4N) makes $l^*p$ real.",
        ),
        (
            "dependent",
            "X_k A_k = {I - [I - X A, p; 0, 0] - q delta^-1 q' N_k}",
            "By line 17 this is line 20 minus $q$ times line 22. So $X_kA_k$ removes the part in the old "
            "null space, and the part along $q$.",
        ),
        *_four_equations(
            "dependent",
            "By line 18 the fit is still $AX$. By (1), $AX$ leaves $A$ alone, and so $a=Ad$ too.",
            "Every row of $X_k$ ends in the factor $X$, so $X_k=ZX$ for some $Z$. By (2), $XAd=d$ and "
            "$XAp=0$, so $XA_kX_k=XAX=X$. Multiply on the left by $Z$.",
            "The fit is unchanged. By line 18, $MA_kX_k=MAX$, which (3M) makes Hermitian.",
            "Multiply line 23 by $N_k$. The middle term "
            "has the Hermitian $N(I-XA)$ and $l^*p$ on its diagonal, and $Np$ and $p^*N$ off it. The last "
            "is $(N_kq)(N_kq)^*$ over a real number. So all three terms are Hermitian.",
        ),
    ],
}
