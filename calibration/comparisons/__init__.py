"""Interlaboratory comparisons: rounds, their scores, and what was done about a bad one."""
