"""Pushing readings through the API, validated and audited, against stock Django REST framework."""

from tests.benchmarks.harness import laboratory

READINGS, TARGET = 10_000, 10


def measure(report, env, divisor):
    count = READINGS // divisor
    with laboratory(env) as site, site.inside() as call:
        ours_s, stock_s, lean_s = call("pushing.best_seconds", count)
    report.note(f"{count:,} readings, best of 3", f"{1000 * ours_s:.0f} ms, {count / ours_s:,.0f} a second")
    report.at_least("against a stock many=True save", f"{stock_s:.2f} s", stock_s / ours_s, TARGET)
    report.note("against one that looks up no key", f"{lean_s:.2f} s, ratio {lean_s / ours_s:.2f}")
