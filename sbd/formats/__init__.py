"""Documents in and results out: the texts that a file holds, and the formats that results are written in."""
