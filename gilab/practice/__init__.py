"""Marking, the slips that it recognises, and problems for working by hand."""
