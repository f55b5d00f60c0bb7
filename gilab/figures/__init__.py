"""The lessons' figures. They serve the lessons, and expect input like the lessons' own."""

from gilab.figures.agreement import (
    against_print,
    beside_print,
    both_curves,
    differences,
    hypotheses,
    size_of_p,
    verdicts,
)
from gilab.figures.applications import arriving, regression, shared_coefficient, timings
from gilab.figures.denominators import two_denominators
from gilab.figures.geometry import closest_point, round_trip, shortest_solution
from gilab.figures.recursion import (
    border,
    growth,
    null_plane,
    price_of_a_trade,
    sharing,
    slide_along_q,
    split_column,
    weighted_leftover,
    why_p,
)
from gilab.figures.robot import arm
from gilab.figures.routes import definiteness, stretches
from gilab.figures.sensitivity import blow_up, detour, errors, leftovers, nearly_parallel
from gilab.figures.weights import unit_ellipses, weighted_closest, weighted_shortest
