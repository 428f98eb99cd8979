"""The software's own validation: every published example, through the installed code."""
