"""The mathematics: matrices, the algorithms, their formulas, and the proof checker."""
