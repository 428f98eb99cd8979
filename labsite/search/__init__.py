"""Finding records by any part of a word: the index, and the one search box."""
