"""What is beyond a limit is refused by a real server that has little memory to spare."""

import io
import os
import re
import resource
import sys
import zipfile
from pathlib import Path

import pytest

from tests.processes import running_site
from tests.support import reading

SPARE_BYTES = 400 * 1024**2
pytestmark = [
    pytest.mark.services,
    pytest.mark.skipif(sys.platform != "linux", reason="Only Linux caps the memory of a running process"),
    pytest.mark.skipif(bool(os.environ.get("DATABASE_URL")), reason="Done on SQLite"),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with running_site(tmp_path_factory.mktemp("site"), demo=True) as site:
        assert site.call("technician", "jobs/")[0] == 200
        pid = site.processes["site"].pid
        used_bytes = 1024 * int(re.search(r"VmData:\s+(\d+)", Path(f"/proc/{pid}/status").read_text()).group(1))
        resource.prlimit(pid, resource.RLIMIT_DATA, (used_bytes + SPARE_BYTES,) * 2)
        yield site
        assert site.is_ready()
        assert "MemoryError" not in site.log


def preview(site, content):
    head = b'--part\r\nContent-Disposition: form-data; name="file"; filename="log"\r\n\r\n'
    headers = {"Content-Type": "multipart/form-data; boundary=part"}
    return site.call("technician", "files/preview/", head + content + b"\r\n--part--\r\n", headers)


def workbook_of_a_gigabyte():
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(1024):
            part.write(b" " * 1024**2)
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"7\n" * 30 * 1024**2, "50 MB"),
        (lambda: b"7\n" * 20 * 1024**2, "1,000,000 rows"),
        (workbook_of_a_gigabyte, "unpacks"),
    ],
    ids=["bytes", "rows", "workbook"],
)
def test_a_vast_file_is_refused(site, make, cause):
    status, answer = preview(site, make())
    assert (status, cause in answer["detail"]) == (413, True), answer


@pytest.mark.parametrize(("count", "cause"), [(100_001, r"100,?000"), (400_000, "20 MB")], ids=["batch", "body"])
def test_a_vast_push_is_refused(site, count, cause):
    example = site.call("technician", "jobs/?order_reference=EX-DIGITAL")[1]["results"][0]
    job = site.call("technician", f"jobs/{example['id']}/repeat/", {})[1]
    route = f"jobs/{job['id']}/readings/"
    status, answer = site.call("technician", route, {"readings": [reading()] * count})
    assert (status, bool(re.search(cause, answer["detail"]))) == (413, True), answer
    assert site.call("technician", route)[1]["count"] == 0


def test_too_many_trials_are_refused(site):
    budget = {"inputs": [{"name": "a", "distribution": "normal", "u": 1}], "monte_carlo": True, "trials": 10**10}
    status, answer = site.call("technician", "calculate/budget/", budget)
    assert (status, "trials" in answer["detail"]) == (413, True), answer
