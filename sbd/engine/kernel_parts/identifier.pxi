# Telling languages apart.
