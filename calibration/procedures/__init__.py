"""From a record to its results. Nothing here reads a database, a clock or a setting."""
