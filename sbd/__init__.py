"""Sentence and token splitting for search indexers."""
