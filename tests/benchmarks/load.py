"""Twenty clients push and ten browse while certificates render, all through the real servers."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, cycle

from tests.benchmarks.harness import laboratory, p95_ms, timed
from tests.processes import wait_until

PUSHERS, BROWSERS, BATCH = 20, 10, 50
DURATION_S, PAUSE_S = 30, 0.5
CERTIFICATES = 20


class Clients:
    def __init__(self, site, plan):
        self.site, self.plan, self.errors = site, plan, []
        self.waiting, self.approved = list(plan["submitted"]), []

    def api(self, path, body=None, headers=None):
        data = None if body is None else json.dumps(body).encode()
        return json.loads(self.site.fetch(f"/api/v1/{path}", headers or self.plan["manager"], data))

    def repeat(self, act, duration_s, pause_s):
        """The seconds that each successful turn took."""
        seconds, end = [], time.monotonic() + duration_s
        while time.monotonic() < end:
            try:
                seconds.append(timed(act))
            except (OSError, AssertionError) as error:
                self.errors.append(error)
            time.sleep(pause_s)
        return seconds

    def browse(self, duration_s, pause_s):
        paths = cycle(self.plan["pages"])
        return self.repeat(lambda: self.site.fetch(next(paths), self.plan["browser"]), duration_s, pause_s)

    def push(self, job_id, headers, duration_s):
        keys, body = count(), {"readings": self.plan["batch"]}

        def send():
            self.api(f"jobs/{job_id}/readings/", body, headers | {"Idempotency-Key": str(next(keys))})

        return self.repeat(send, duration_s, PAUSE_S)

    def approve(self, how_many):
        for _ in range(how_many):
            job_id, digest = self.waiting.pop()
            self.approved.append(self.api(f"jobs/{job_id}/approve/", {"digest": digest, "acknowledge": "Small"})["id"])

    def unissued(self):
        return sum(row["state"] != "issued" for row in self.api("certificates/")["results"])

    def wait_for_certificates(self):
        wait_until(lambda: time.sleep(1) or not self.unissued(), "the certificates")


def measure(report, env, divisor):
    duration_s, certificates = (DURATION_S, CERTIFICATES) if divisor == 1 else (DURATION_S / 5, CERTIFICATES // 4)
    with laboratory(env) as site:
        with site.inside() as call:
            plan = call("loading.prepare", PUSHERS, BATCH, 2 + certificates * 3 // 2)
        site.serve()
        clients = Clients(site, plan)
        clients.approve(2)  # The workers load their libraries.
        clients.browse(2, 0)
        clients.wait_for_certificates()
        idle_ms = p95_ms(clients.browse(duration_s / 6, 0))
        clients.approve(certificates // 2)
        busy_ms = p95_ms(clients.browse(duration_s / 10, 0))
        figures = f"p95 {idle_ms:.0f} and {busy_ms:.0f} ms, ratio {busy_ms / idle_ms:.2f}"
        report.note("one reader, idle and while rendering", f"{figures}; {clients.unissued()} still to render")
        clients.wait_for_certificates()

        with ThreadPoolExecutor(PUSHERS + BROWSERS) as pool:
            pushing = [pool.submit(clients.push, *pusher, duration_s) for pusher in plan["pushers"]]
            browsing = [pool.submit(clients.browse, duration_s, PAUSE_S) for _ in range(BROWSERS)]
            for _ in range(certificates // 5):
                clients.approve(5)
                time.sleep(duration_s / certificates)
        unissued = clients.unissued()
        clients.wait_for_certificates()
        for name, clients_of_a_kind in ((f"{PUSHERS} pushing", pushing), (f"{BROWSERS} browsing", browsing)):
            seconds = [each for client in clients_of_a_kind for each in client.result()]
            report.note(name, f"{len(seconds)} requests in {duration_s:.0f} s, p95 {p95_ms(seconds):.0f} ms")
        report.note("certificates", f"{certificates} approved, {certificates - unissued} issued under the load")
        stored = sum(clients.api(f"jobs/{job_id}/readings/?page_size=1")["count"] for job_id, _ in plan["pushers"])
        accepted = BATCH * sum(len(client.result()) for client in pushing)
        errors = [*clients.errors, *(line for line in site.log.splitlines() if " ERROR " in line)]
    figures = f"{len(errors)} errors; {accepted:,} readings accepted, {stored:,} stored"
    report.target("errors", figures, "none", not errors and stored == accepted)
    for error in errors[:5]:
        report.note("", error)
