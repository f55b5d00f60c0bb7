"""Exercises that check themselves, the slips that they recognise, and problems for working by hand."""
