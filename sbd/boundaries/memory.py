from sbd.boundaries.training_rows import TrainingRows

Memory = TrainingRows
