"""Check histories and lists of equipment, from files."""
