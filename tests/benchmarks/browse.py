"""Lists, search, a job's page and the portal, from a small laboratory and from a large one in turn."""

from statistics import median

from tests.benchmarks.harness import laboratory, p95_ms

SMALL, LARGE, READINGS_EACH = 100, 100_000, 50
ROUNDS, TARGET = 20, 1.5


def measure(report, env, divisor):
    count, rounds = LARGE // divisor, ROUNDS if divisor == 1 else 5
    with laboratory(env) as small, laboratory(env) as large, small.inside() as in_small, large.inside() as in_large:
        sides = [
            (call, call("browsing.prepare", n, READINGS_EACH)) for call, n in ((in_small, SMALL), (in_large, count))
        ]
        report.note("certificates", f"{SMALL} and {count:,}, with {READINGS_EACH} readings each; p95 of {rounds}")
        for name in sides[0][1]:
            compare(report, name, sides, rounds)


def compare(report, name, sides, rounds):
    turns = [[call("browsing.visit", *pages[name]) for call, pages in sides] for _ in range(rounds + 1)]
    small_s, large_s = ([turn[side][0] for turn in turns[1:]] for side in (0, 1))
    (_, few), (_, many) = turns[-1]
    ratio = p95_ms(large_s) / p95_ms(small_s)
    figures = f"{few} and {many} queries, {p95_ms(small_s):.0f} and {p95_ms(large_s):.0f} ms, ratio {ratio:.2f}"
    figures += f" (medians {median(large_s) / median(small_s):.2f})"
    report.target(name, figures, f"at most {TARGET}", many <= few and ratio <= TARGET)
