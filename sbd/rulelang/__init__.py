"""The rule language: reading and checking rule files, and compiling their patterns to automata."""
