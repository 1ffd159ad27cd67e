"""From scored candidates to sentences, and the model file that holds what scores them."""
