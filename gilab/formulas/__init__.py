"""The algorithms' formulas as text (`table`), their `language`, and their values (`numbers`)."""
