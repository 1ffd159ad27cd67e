"""Comparing sbd with baselines and peers on annotated text."""
