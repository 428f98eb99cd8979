"""Studies of baths and dry blocks, from their logs to an approved report."""
