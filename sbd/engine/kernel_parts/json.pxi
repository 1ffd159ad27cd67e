# Sentences and tokens as JSON.
