"""The stepper for one run or a comparison. Python writes the steps, and the browser moves through them."""

from itertools import product
from typing import Any

from gilab.catalogue import BORDERING
from gilab.errors import GilabError
from gilab.matrices.limits import SHOWN
from gilab.matrices.reading.arguments import problem
from gilab.runs import Run
from gilab.stepper import CREDIT, markup, page, plain, stored
from gilab.stepper.board import Board
from gilab.stepper.markup import Frame, tag
from gilab.stepper.moving import Bundle, Moving, View
from gilab.stepper.story import Story

MODES = {"Whole columns": "columns", "Line by line": "lines", "Your turn": "your turn"}


class Stepper(Moving):
    def __init__(self, story: Story, k: int | None = None, mode: str = "columns", large: bool = False) -> None:
        self.story, self.k, self.mode, self.large = story, k, mode, bool(large)
        self.problems = [story]  # and those that "New problem" sets, which each view of the widget may do
        self.start = story.run.step(1 if k is None else k).k
        if mode not in self.modes(kernel=True).values():
            allowed = ", ".join(map(repr, self.modes(kernel=True).values()))
            raise GilabError(f"here the mode must be one of {allowed}, not {mode!r}")

    def modes(self, kernel: bool) -> dict[str, str]:
        story = self.story
        one_run = not story.comparison and not story.own and story.run.method is not BORDERING
        marked = kernel and one_run and story.problem.arithmetic.exact
        return {label: mode for label, mode in MODES.items() if marked or mode != "your turn"}

    def view(self, kernel: bool) -> View:
        modes = self.modes(kernel)
        return _steps(self.story, self.start, kernel) | {
            "problem": 0,
            "modes": list(modes.items()),
            "mode": self.mode if self.mode in modes.values() else "lines",
            "large": self.large,
        }

    def answer(self, want: str, **details: Any) -> dict[str, Any]:
        if want == "keep":
            self.mode, self.large = details["mode"], details["large"]
            return {}
        story, k = self.problems[details["problem"]], details["k"]
        if want == "frame":
            return {"frame": _frame(story, k, details["decimals"], details["working"], measured=True)}
        if want == "mark":
            from gilab.marking.working import mark_step  # only Your turn needs the marking

            feedback = mark_step(story.run, k, details["name"], details["answer"])
            return {"correct": feedback.correct, "message": repr(feedback)}
        self.problems.append(_another(story))
        return _steps(self.problems[-1], 1, kernel=True) | {"problem": len(self.problems) - 1}

    def still(self) -> Bundle:
        return {
            "text/markdown": stored.markdown(self.story, self.k, self.mode != "columns"),
            "text/plain": repr(self),
        }

    def document(self, title: str | None) -> str:
        story = self.story
        frames = (Frame(Board(story, k), by_line=False).html() for k in range(1, story.n + 1))
        printed = markup.notes(story) + "".join(f"<section>{frame}</section>" for frame in frames)
        credit = tag("p", "remark", ("Decimals are rounded. " if story.decimals else "") + CREDIT)
        body = f'{self.embedded()}<div class="gilab gilab-printed">{printed}</div>{credit}'
        return page.document(story.title if title is None else str(title), body)

    def __repr__(self) -> str:
        return plain.summary(self.story.subject)


def _steps(story: Story, start: int, kernel: bool) -> View:
    """A short run goes to the browser whole. Of a long one, the kernel supplies the rest on request."""
    style = {"decimals": story.decimals, "working": story.working}
    choices = ["decimals", "working"] if story.can_choose else ["working"]
    long, columns = story.n > stored.LONG, range(1, story.n + 1)
    if long and not kernel:  # a page must hold all that it offers, so it offers less
        choices = ["decimals"] if story.can_choose and story.n <= SHOWN else []
    sent = [] if long and kernel else choices
    styles = product(*([False, True] if name in sent else [style[name]] for name in style))
    frames = {
        f"{k} {decimals:d} {working:d}": _frame(story, k, decimals, working, measured=kernel)
        for decimals, working in styles
        for k in ([start] if kernel and story.n > SHOWN else columns)
    }
    return {
        "kind": "steps",
        "notes": markup.notes(story),
        "start": start,
        "stops": [len(story.pauses(k)) for k in columns],
        "style": style,
        "choices": choices,
        "frames": frames,
    }


def _frame(story: Story, k: int, decimals: bool, working: bool, measured: bool) -> str:
    return Frame(Board(Story(story.subject, decimals, working, measured), k)).html()


def _another(story: Story) -> Story:
    """A problem of the same shape and rank, if that suits hand work."""
    from gilab.marking.problems import for_algorithm, random_problem, revealing_shape

    run = story.run
    shape = (*run.problem.A.shape, run.rank) if story.small and run.rank else (3, 4, 2)
    matrices = random_problem(*shape, revealing=revealing_shape(*shape) == shape)
    given = problem(*for_algorithm(run.algorithm, matrices))
    return Story(Run(run.method.recursion, given), None, story.working)
