"""Tokens: the model's patterns first, then the steps of a style and of a language."""
