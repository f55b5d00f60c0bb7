"""A figure as formulas in its handles (`scene`, `panel`), drawn live (`view`) or by matplotlib (`still`)."""
