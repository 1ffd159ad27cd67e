# The norms of tokens.
