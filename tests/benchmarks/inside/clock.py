"""Elapsed time, less what this process and its PostgreSQL session spent queuing for a core that others were using."""

from contextlib import suppress
from pathlib import Path
from time import perf_counter, thread_time

from django.db import connection


def _queued_s():
    """Only Linux tells, and only of a database on this machine."""
    processes = ["thread-self"]
    if connection.vendor == "postgresql" and connection.settings_dict["HOST"] in ("", "127.0.0.1", "localhost"):
        connection.ensure_connection()
        processes.append(str(connection.connection.info.backend_pid))
    total_ns = 0
    for process in processes:
        with suppress(OSError):
            if process == "thread-self" or Path("/proc", process, "comm").read_text().startswith("postgres"):
                total_ns += int(Path("/proc", process, "schedstat").read_text().split()[1])
    return total_ns / 1e9


def timed(act):
    """Both can queue at once, so the result is never taken as less than this thread's own processor time."""
    start_s, queued_s, own_s = perf_counter(), _queued_s(), thread_time()
    act()
    own_s, queued_s = thread_time() - own_s, _queued_s() - queued_s
    return max(own_s, perf_counter() - start_s - queued_s)
