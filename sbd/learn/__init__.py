"""Fitting models to annotations: from scratch, on top of another model, or round by round."""
