"""The wheel, and an install from the git repository, each serve the demo from an empty folder."""

import os
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from tests.processes import ROOT, Site, wait_until

UV = shutil.which("uv", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
pytestmark = [pytest.mark.services, pytest.mark.skipif(bool(os.environ.get("DATABASE_URL")), reason="Done on SQLite")]


def uv(*arguments):
    finished = subprocess.run([UV, *map(str, arguments)], capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_serves_the_demo(source, tmp_path):
    if source == "wheel":
        uv("build", "--wheel", "--out-dir", tmp_path, ROOT)
    elif not (ROOT / ".git").exists():
        pytest.skip("This copy is not a git repository")
    package = next(tmp_path.glob("*.whl")) if source == "wheel" else f"git+{ROOT.resolve().as_uri()}"
    uv("venv", "--python", sys.executable, tmp_path / "env")
    uv("pip", "install", "--python", tmp_path / "env", "--constraint", ROOT / "requirements.txt", package)

    site = Site(tmp_path)
    (empty := tmp_path / "empty").mkdir()
    command, environment = (
        tmp_path / "env" / "bin" / "triplepoint",
        {**site.env, "PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""},
    )
    with (tmp_path / "log").open("w") as log:
        serving = [command, "serve", "--demo", "--port", str(site.port)]
        site.processes["site"] = subprocess.Popen(
            serving, cwd=empty, env=environment, stdout=log, stderr=log, start_new_session=True
        )
    try:
        wait_until(site.is_ready, "the site")
        page = urllib.request.urlopen(urllib.request.Request(f"{site.url}/sign-in/", headers={"Accept-Language": "es"}))
        assert "Iniciar sesión" in page.read().decode()
        for path in ("labsite/site.css", "fonts/SourceSansPro-Regular.otf", "calibration/readings.js"):
            assert urllib.request.urlopen(f"{site.url}/static/{path}").status == 200
        certificate = site.call("customer", "certificates/")[1]["results"][0]
        (empty / "a.pdf").write_bytes(site.call("customer", f"certificates/{certificate['id']}/pdf/")[1])
    finally:
        site.kill("site")
    verified = subprocess.run([command, "verify", "a.pdf"], cwd=empty, env=environment, capture_output=True, text=True)
    assert verified.returncode == 0, verified.stdout
