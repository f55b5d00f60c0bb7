"""The lessons' figures, a module for each lesson. `gilab/figures.py` lists them, and `strokes.py` is shared.

A figure is a function that builds a `Scene`, and ends in `return Diagram(scene, caption)`. The second argument
is the caption which a notebook shows under the figure: to change one, edit it there and run the lesson again.
"""
