"""The product as its own processes: `serve` on SQLite, or gunicorn and Celery if DATABASE_URL and REDIS_URL are set."""

import fcntl
import json
import os
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis

ROOT = Path(__file__).parent.parent
PATIENCE_S = 180
DEMO_FOLDER = "TRIPLEPOINT_TEST_DEMO"


def wait_until(condition, what, pause_s=0.1):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(pause_s)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Site:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.name = f"triplepoint_{uuid.uuid4().hex[:12]}"
        self.processes = {}
        self.env = os.environ | {
            "TRIPLEPOINT_DATA": str(self.folder / "data"),
            "TRIPLEPOINT_QUEUE": self.name,
            "DJANGO_SETTINGS_MODULE": "labsite.settings",
            "PYTHONUNBUFFERED": "1",
        }

    @property
    def log(self):
        return (self.folder / "log").read_text()

    @property
    def access(self):
        return json.loads((self.folder / "data" / "demo-access.json").read_text())

    @property
    def setup_link(self):
        return self.url + re.search(r"/setup/\w+/", self.log).group()

    def start(self, name, *arguments):
        with (self.folder / "log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                [sys.executable, *arguments], cwd=ROOT, env=self.env, stdout=log, stderr=log, start_new_session=True
            )
        return self.processes[name]

    def manage(self, *arguments):
        assert self.start("manage", "manage.py", *arguments).wait() == 0, self.log

    def start_site(self, demo=False):
        if self.env.get("REDIS_URL"):
            self.start("site", "-m", "gunicorn", "labsite.wsgi", "--bind", f"127.0.0.1:{self.port}", "--threads", "4")
        else:
            self.start("site", "manage.py", "serve", "--port", str(self.port), *(["--demo"] if demo else []))
        wait_until(self.is_ready, "the site")

    def start_worker(self):
        self.start("worker", "-m", "celery", "-A", "labsite", "worker", "--concurrency", "2", "-n", self.name)

    def connect(self):
        """Straight to its database, to see what is really there."""
        if url := self.env.get("DATABASE_URL"):
            return psycopg.connect(url, autocommit=True)
        return closing(sqlite3.connect(self.folder / "data" / "laboratory.sqlite3", isolation_level=None))

    def kill(self, name):
        process = self.processes.pop(name)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def is_ready(self):
        assert self.processes["site"].poll() is None, self.log
        with suppress(OSError):
            return urllib.request.urlopen(f"{self.url}/healthz", timeout=5).status == 200

    def call(self, role, path, body=None, headers=None):
        """The status and the JSON or bytes of one API request. A body makes it a POST."""
        headers = {"Authorization": f"Bearer {self.access[role]['token']}", "Content-Type": "application/json"} | (
            headers or {}
        )
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        try:
            response = urllib.request.urlopen(urllib.request.Request(f"{self.url}/api/v1/{path}", data, headers))
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            content = response.read()
            return response.status, json.loads(content) if "json" in response.headers["Content-Type"] else content


@contextmanager
def running_site(folder, demo, **environment):
    site = Site(folder)
    site.env |= environment
    with own_database_and_queue(site):
        try:
            if site.env.get("REDIS_URL"):
                site.manage(*(("restore", loaded_demo() / "demo.zip") if demo else ("migrate",)))
                site.manage("setup_link")
                site.start_worker()
                site.start("beat", "-m", "celery", "-A", "labsite", "beat")
            elif demo:
                shutil.copytree(loaded_demo() / "data", site.folder / "data")
            site.start_site(demo)
            yield site
        finally:
            _kill_all(site)


def loaded_demo():
    """Loading it takes long, so the tests of one run share a copy and its backup. test_installing loads its own."""
    site = Site(os.environ[DEMO_FOLDER])
    site.env |= {"DATABASE_URL": "", "REDIS_URL": ""}
    with (site.folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (site.folder / "demo.zip").exists():
            site.manage("load_demo")
            site.manage("backup", site.folder / "demo.zip")
    return site.folder


def _kill_all(site):
    for name in list(site.processes):
        site.kill(name)


@contextmanager
def own_database_and_queue(site):
    server_url = os.environ.get("DATABASE_URL")
    if not server_url:
        yield
        return
    site.env["DATABASE_URL"] = urlsplit(server_url)._replace(path=f"/{site.name}").geturl()
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {site.name}")
        try:
            yield
        finally:
            server.execute(f"DROP DATABASE {site.name} WITH (FORCE)")
            if os.environ.get("REDIS_URL"):
                redis.from_url(os.environ["REDIS_URL"]).delete(site.name, f"_kombu.binding.{site.name}")
