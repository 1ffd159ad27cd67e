"""Files in and out: decoding, raw texts, annotations and results."""
