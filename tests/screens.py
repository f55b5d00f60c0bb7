"""What a stepper shows, read from the view that it gives the browser."""

from bs4 import BeautifulSoup


def soup(html):
    return BeautifulSoup(html, "html.parser")


def frame(stepper, k=None, stop="whole", **style):
    view = stepper.view(kernel=True)
    name = " ".join(str(int(x)) for x in [k or view["start"], *(view["style"] | style).values()])
    page = soup(view["frames"][name])
    for part in page.select("[data-at]"):
        if str(stop) not in part["data-at"].split():
            part.extract()
    return page


def screen(stepper, k=None, stop="whole", **style):
    return frame(stepper, k, stop, **style).get_text()


def notes(stepper):
    return soup(stepper.view(kernel=True)["notes"]).get_text()


def stored(thing):
    return (thing.show() if hasattr(thing, "show") else thing).still()["text/markdown"]
