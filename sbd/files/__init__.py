"""Bytes to text and back: finding, decoding and atomically writing files. It knows nothing of sentences."""
