"""The default set-up's worker process. `serve` starts it, and gives it the id of one piece of work on each line.

Rendering on a thread of the serving process would hold Python's lock against every page.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import django
from django.conf import settings
from django.db import close_old_connections

LAST_WORK_S = 10


class WorkerProcess:
    def __init__(self) -> None:
        packages = [str(Path(__file__).parent.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
        env = {"PYTHONPATH": os.pathsep.join(packages), "TRIPLEPOINT_DATA": str(settings.DATA_FOLDER)}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | env,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )

    @property
    def is_alive(self) -> bool:
        return self.process.poll() is None

    def run(self, work_id: int) -> bool:
        """Waits until the work has been tried. False if the process ended, which leaves the work to its lease."""
        assert self.process.stdin
        assert self.process.stdout
        try:
            self.process.stdin.write(b"%d\n" % work_id)
            return bool(self.process.stdout.readline())
        except (OSError, ValueError):
            return False

    def stop(self) -> None:
        assert self.process.stdin
        self.process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(LAST_WORK_S)
        self.process.kill()
        self.process.wait()


def main() -> None:
    """It ends with its input, so it does not outlive a server that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # So that nothing that a handler prints passes for an answer.
    django.setup()
    from labsite import work

    for line in sys.stdin:
        close_old_connections()
        work.run(int(line))
        with suppress(BrokenPipeError):
            os.write(answers, b"\n")


if __name__ == "__main__":
    main()
