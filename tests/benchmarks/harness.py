"""What the site's benchmarks share: a laboratory of their own, its processes, and the report."""

import os
import tempfile
import urllib.request
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pkgutil import resolve_name
from time import perf_counter
from unittest.mock import patch

import django
import numpy as np

from tests.processes import PATIENCE_S, Site, own_database_and_queue, wait_until

SERVICES = ("DATABASE_URL", "REDIS_URL")


def setups():
    found = {"SQLite": dict.fromkeys(SERVICES, "")}
    if all(os.environ.get(name) for name in SERVICES):
        found["PostgreSQL"] = {name: os.environ[name] for name in SERVICES}
    return found


class Report:
    missed = 0

    def heading(self, title):
        print(f"\n{title} (load average {os.getloadavg()[0]:.1f})", flush=True)

    def note(self, what, figures):
        print(f"  {what:<38} {figures}", flush=True)

    def target(self, what, figures, target, is_met):
        self.missed += not is_met
        self.note(what, f"{figures:<58} {target}: {'met' if is_met else 'MISSED'}")

    def at_most(self, what, figures, ratio, most):
        self.target(what, f"{figures}, ratio {ratio:.2f}", f"at most {most}", ratio <= most)

    def at_least(self, what, figures, ratio, least):
        self.target(what, f"{figures}, ratio {ratio:.2f}", f"at least {least}", ratio >= least)


def p95_ms(seconds):
    return 1000 * float(np.percentile(seconds, 95))


def timed(act, *arguments):
    start = perf_counter()
    act(*arguments)
    return perf_counter() - start


class Laboratory(Site):
    @contextmanager
    def inside(self):
        """Gives a way to call a function of tests.benchmarks.inside in a process that is set up for this laboratory."""
        env = self.env | {"REDIS_URL": ""}  # It runs the work that it queues.
        with ProcessPoolExecutor(1, get_context("spawn"), _set_up, (env,)) as process:
            yield lambda name, *arguments: process.submit(_call, name, arguments).result()

    def start_celery(self, name, concurrency):
        node = f"{name}-{self.name}"
        self.start(name, "-m", "celery", "-A", "labsite", "worker", "--concurrency", str(concurrency), "-n", node)

    def serve(self):
        if self.env["REDIS_URL"]:
            where = f"127.0.0.1:{self.port}"
            self.start("site", "-m", "gunicorn", "labsite.wsgi", "--bind", where, "--workers", "2", "--threads", "4")
            self.start_celery("worker", 2)
            self.start("beat", "-m", "celery", "-A", "labsite", "beat")
        else:
            self.start("site", "manage.py", "serve", "--port", str(self.port))
        wait_until(self.is_ready, "the site")

    def fetch(self, path, headers, body=None):
        """Anything but a success at this very address is an error."""
        request = urllib.request.Request(self.url + path, body, headers)
        with urllib.request.urlopen(request, timeout=PATIENCE_S) as response:
            assert response.url == request.full_url, f"{path} led to {response.url}"
            return response.read()


@contextmanager
def laboratory(env):
    """An empty one. Its processes, its database and its queue go when it is left."""
    with (
        tempfile.TemporaryDirectory(prefix="triplepoint-benchmark-") as folder,
        patch.dict(os.environ, env, EMAIL_URL=""),
    ):
        site = Laboratory(folder)
        with own_database_and_queue(site):
            try:
                yield site
            finally:
                for name in list(site.processes):
                    site.kill(name)


def _set_up(env):
    os.environ.update(env)
    django.setup()


def _call(name, arguments):
    return resolve_name(f"tests.benchmarks.inside.{name}")(*arguments)
