"""Measurement uncertainty after the GUM, free of databases, settings and clocks."""
