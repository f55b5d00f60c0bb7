"""Marking: reading an answer, deriving the slips that may explain it, and setting problems to work by hand."""
