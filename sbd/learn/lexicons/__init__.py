"""Building lexicons from annotated text and word lists, and reading the texts to search in."""
