"""What the steppers share: first, back, slider, next, last; and one output that is live or typeset."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from gilab.display.markup import resource

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
FULL_LABEL = {"description_width": "initial"}


class Navigator:
    """`slider.value` runs from 1. `moved` is called after each change."""

    def __init__(self, count: int, start: int, moved: Callable[[], None]) -> None:
        self.slider = widgets.IntSlider(start, min=1, max=count, readout=False, layout={"width": "150px"})
        self.slider.tooltip = "Click the handle, then use the arrow keys"
        self.slider.observe(lambda change: moved(), "value")
        targets: dict[str, Callable[[], int]] = {
            "First": lambda: 1,
            "Back": lambda: self.slider.value - 1,
            "Next": lambda: self.slider.value + 1,
            "Last": lambda: self.slider.max,
        }
        self.buttons = {
            name: button(name, lambda target=target: self.go(target())) for name, target in targets.items()
        }
        first, back, forward, last = self.buttons.values()
        self.widgets = [first, back, self.slider, forward, last]

    def go(self, position: int) -> None:
        self.slider.value = position  # the slider keeps it in range

    def resize(self, count: int, position: int) -> None:
        with self.slider.hold_trait_notifications():
            self.slider.max, self.slider.value = count, position


def button(label: str, action: Callable[..., Any]) -> widgets.Button:
    made = widgets.Button(description=label, layout={"width": "auto", "flex": "none"})
    made.on_click(lambda _: action())
    return made


def _observed(control: widgets.Widget, action: Callable[[], Any]) -> widgets.Widget:
    control.observe(lambda change: action(), "value")
    return control


def checkbox(label: str, value: bool, action: Callable[[], Any]) -> widgets.Checkbox:
    layout = {"width": "auto", "margin": "2px 6px"}
    return _observed(widgets.Checkbox(value, description=label, indent=False, layout=layout), action)


def dropdown(label: str, options: list[str], action: Callable[[], Any]) -> widgets.Dropdown:
    made = widgets.Dropdown(options=options, description=label, style=FULL_LABEL, layout={"width": "auto"})
    return _observed(made, action)


def magnifier(panel: Callable[[], widgets.Widget], large: bool) -> widgets.Checkbox:
    def resize() -> None:
        (panel().add_class if made.value else panel().remove_class)("gilab-large")

    made = checkbox("Large", large, resize)
    return made


def toolbar(children: list[widgets.Widget]) -> widgets.HBox:
    return widgets.HBox(children).add_class("gilab-controls")


def panel(children: list[widgets.Widget], large: bool = False) -> widgets.VBox:
    style = widgets.HTML(f"<style>{resource('board.css')}</style>", layout={"display": "none"})
    made = widgets.VBox([style, *children]).add_class("gilab")
    return made.add_class("gilab-large") if large else made


def bundle(widget: widgets.Widget, markdown: str, text: str) -> dict[str, Any]:
    """A front end shows the first of these that it can."""
    return {WIDGET_VIEW: widget.get_view_spec(), "text/markdown": markdown, "text/plain": text}
