"""The lessons' figures. They serve the lessons, and expect input like the lessons' own."""

from gilab.course.figures.lesson_00 import growth
from gilab.course.figures.lesson_01 import closest_point, round_trip, shortest_solution
from gilab.course.figures.lesson_02 import sharing, split_column
from gilab.course.figures.lesson_03 import unit_ellipses, weighted_closest, weighted_shortest
from gilab.course.figures.lesson_04 import border, cheapest_trade, price_of_a_trade, weighted_leftover, why_p
from gilab.course.figures.lesson_05 import null_plane, slide_along_q
from gilab.course.figures.lesson_06 import both_curves, differences, two_denominators, verdicts
from gilab.course.figures.lesson_07 import hypotheses
from gilab.course.figures.lesson_07_induction import growing_fit, orthogonal_answers
from gilab.course.figures.lesson_08 import against_print, beside_print, size_of_p, timings
from gilab.course.figures.lesson_09 import blow_up, detour, nearly_parallel
from gilab.course.figures.lesson_10 import errors, leftovers
from gilab.course.figures.lesson_11 import arm, regression, shared_coefficient
from gilab.course.figures.lesson_11b import four_subspaces, reverse_order
from gilab.course.figures.lesson_12 import change_of_variables, stretches
from gilab.course.figures.lesson_12b import oblique_projector
from gilab.course.figures.lesson_13 import arriving, two_readings
from gilab.course.figures.one_sitting import gram_schmidt_twice
from gilab.course.figures.refresher import definiteness
