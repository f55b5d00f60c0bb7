"""The functions that a notebook calls, and their results, which show themselves."""
