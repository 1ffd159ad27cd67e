"""Annotated documents: their readers, their views, and the scorer that compares a model with them."""
