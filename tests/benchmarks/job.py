"""A job with 100,000 readings against one with a tenth of them, from the push to the signed PDF."""

from tests.benchmarks.harness import laboratory

READINGS, TARGET = 100_000, 12


def measure(report, env, divisor):
    count = READINGS // divisor
    with laboratory(env) as site, site.inside() as call:
        tenth, whole = call("long_job.costs", count)
    report.note("readings", f"{count // 10:,} and {count:,}; time is the best of 2, memory is Python's peak")
    for step in whole:
        (small_ms, small_mb), (large_ms, large_mb) = tenth[step], whole[step]
        times, memory = large_ms / small_ms, large_mb / small_mb
        figures = (
            f"{small_ms:.0f} and {large_ms:.0f} ms ({times:.1f}), {small_mb:.1f} and {large_mb:.1f} MB ({memory:.1f})"
        )
        report.target(step, figures, f"at most {TARGET}", max(times, memory) <= TARGET)
