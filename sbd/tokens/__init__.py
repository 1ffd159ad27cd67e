"""Tokens: the model's patterns first, then the stages of a style and of a language."""
