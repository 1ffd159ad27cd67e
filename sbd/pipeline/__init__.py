"""What runs behind a `Splitter`: its checked options, the stages of each language, and their order."""
