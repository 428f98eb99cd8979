"""Curves, fits, drift, checks and the statistics of baths. Pure: no Django, no clock, no other package of ours."""
