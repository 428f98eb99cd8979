"""Readings from a file into a job."""
