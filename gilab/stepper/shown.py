"""Results that show themselves. What only marking or a handout needs is imported when it is asked for."""

from typing import TYPE_CHECKING, cast

from gilab import comparison, equations, runs
from gilab.matrices.printing import Printable
from gilab.runs import S
from gilab.stepper import plain, stored
from gilab.stepper.live import Stepper
from gilab.stepper.moving import Bundle
from gilab.stepper.story import Story, Subject
from gilab.steps import LMStep, WangStep

if TYPE_CHECKING:
    from gilab.marking.feedback import Feedback


class Walkthrough(Printable):
    """What a run and a comparison have in common."""

    def show(
        self,
        k: int | None = None,
        *,
        mode: str = "columns",
        decimals: bool | None = None,
        working: bool | None = None,
        large: bool = False,
    ) -> Stepper:
        """The stepper, opened at step k, or else where a function of your own first goes wrong.

        `mode` is "columns", "lines" (one line at a time) or, for a run, "your turn". `working` shows each
        formula with its numbers put in. `large` is for a projector.
        """
        story = Story(cast(Subject, self), decimals, working)
        if k is None and story.comparison and story.own and not story.comparison.agree:
            k = story.comparison.disagreements[0].k
        return Stepper(story, k, mode, large)

    def to_latex(
        self, *, title: str | None = None, worksheet: bool = False, decimals: bool | None = None
    ) -> str:
        """A whole LaTeX document: the worked solution, or a `worksheet` with the values left blank."""
        from gilab.stepper import latex

        return latex.document([(title, cast(Subject, self))], worksheet, decimals)

    def to_html(self, *, title: str | None = None, decimals: bool | None = None) -> str:
        """A whole web page with the stepper in it. It needs no network and no kernel."""
        return self.show(decimals=decimals).document(title)

    def _repr_mimebundle_(self, **options: object) -> tuple[Bundle, Bundle]:
        return self.show()._repr_mimebundle_()

    def __repr__(self) -> str:
        return plain.text(cast(Subject, self))


class ShownRun(Walkthrough, runs.Run[S]):
    """`X`, `rank`, `steps`, `step(k)`, `conditions`, and the `warning` that it gave, if any."""

    def mark(self, k: int, name: str, answer: object) -> "Feedback":
        """Mark an answer for one quantity of step k of an exact run, and name the slip if one explains it.

        `name` is the step's own, such as "p", "delta" or "b_star", or "independent" for the branch. The
        step's earlier lines are taken to be right.

        >>> from gilab import greville
        >>> greville("1 2; 1 2").mark(2, "b_star", [1, 1])
        ✗ This is the result with no division in b₂*. Did you divide by 1 + d₂* d₂?
        """
        from gilab.marking.working import mark_step

        return mark_step(self, k, name, answer)


class ShownComparison(Walkthrough, comparison.Comparison):
    """The runs `wang` and `lm`, their `verdicts`, and whether they `agree` in all of them."""

    wang: ShownRun[WangStep]
    lm: ShownRun[LMStep]


class ShownPenroseCheck(Printable, equations.PenroseCheck):
    __repr__ = plain.penrose_text
    _repr_markdown_ = stored.penrose_markdown
