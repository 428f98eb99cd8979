"""Recomputing certificates for a recall, on one worker and on two.

With Redis they are Celery's. Without it the site has one worker, so here two plain processes share the queue.
"""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from tests.benchmarks.harness import laboratory

CERTIFICATES, TARGET = 10_000, 1.7
LONGEST_S = 3600


def wait_for(call, recall_id):
    deadline = time.monotonic() + LONGEST_S
    while not call("recalling.is_done", recall_id):
        assert time.monotonic() < deadline, "Gave up waiting for the recall"
        time.sleep(0.25)


def seconds_on(workers, site, call, count):
    with ExitStack() as stack:
        if site.env["REDIS_URL"]:
            site.start_celery("worker", workers)
            stack.callback(site.kill, "worker")
            calls = []
        else:
            calls = [stack.enter_context(site.inside()) for _ in range(workers)]
        pool = stack.enter_context(ThreadPoolExecutor(workers))
        for whole in (False, True):  # A short recall first, in which the workers load their libraries.
            start = time.perf_counter()
            recall_id = call("recalling.start", whole, site.env["REDIS_URL"])
            list(pool.map(lambda each: each("recalling.work_off"), calls))
            wait_for(call, recall_id)
        seconds = time.perf_counter() - start
    assert call("recalling.changed", recall_id) == count
    return seconds


def measure(report, env, divisor):
    count = CERTIFICATES // divisor
    with laboratory(env) as site, site.inside() as call:
        call("recalling.prepare", count)
        one_s, two_s = (seconds_on(workers, site, call, count) for workers in (1, 2))
    report.at_least(
        f"{count:,} certificates", f"{one_s:.1f} s on one worker, {two_s:.1f} s on two", one_s / two_s, TARGET
    )
    report.note("it needs two free cores", f"the load average is now {os.getloadavg()[0]:.1f}")
