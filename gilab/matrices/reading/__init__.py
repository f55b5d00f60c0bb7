"""From what people give to matrices. The files are named after their stages, which come in this order.

from_*      the ways in: a file, a text, or a Python object
format_*    formats in which programs save a matrix, where nothing needs to be guessed
layout_*    guesses at what surrounds the entries: comments, headings, labels, delimiters, decimal marks
tokenizer   every spelling of a number, a name or a sign
grammar_*   the brackets and separators of a matrix, and the formula in each entry
arguments   the checks on a function's matrices, and the choice of their arithmetic

The stages share `options`, the record of one reading, and `rows`. `labels` matches the tables of pandas, and
`precision` says what a float stands for.
"""
