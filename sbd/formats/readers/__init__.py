"""The kinds of file that hold raw text: JSON, tables, Word and PDF."""
