"""schemathesis sends each route of our own OpenAPI schema a few seeded requests, valid and not. None may give a 500."""

import os
import subprocess
import sys

import pytest

from tests.processes import running_site

pytestmark = pytest.mark.services


def test_no_route_fails_on_generated_input(tmp_path):
    with running_site(tmp_path, demo=True) as site:
        command = [
            *(sys.executable, "-m", "schemathesis.cli", "run", f"{site.url}/api/v1/schema/?format=json"),
            *("--header", f"Authorization: Bearer {site.access['manager']['token']}"),
            *("--checks", "not_a_server_error", "--phases", os.environ.get("FUZZ_PHASES", "fuzzing"), "--seed", "1"),
            *("--max-examples", os.environ.get("FUZZ_EXAMPLES", "3"), "--request-timeout", "60"),
            *("--generation-database", "none", "--suppress-health-check", "all", "--no-shrink", "--no-color"),
        ]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 0, run.stdout[-6000:] + site.log[-6000:]
        assert "Traceback" not in site.log
