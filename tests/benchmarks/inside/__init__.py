"""The parts of the benchmarks that run inside a laboratory, with Django set up."""
