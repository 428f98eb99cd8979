import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labsite.imports import uploads
from labsite.models import StoredFile
from tests.support import EXAMPLES

EXPECTED = json.loads((EXAMPLES / "files/expected.json").read_text())["every_file"]
SAMPLES = sorted(path for path in (EXAMPLES / "files").iterdir() if path.name != "expected.json")


def preview(client, content, **answers):
    return client.post("/api/v1/files/preview/", {"file": SimpleUploadedFile("log", content), **answers}, "multipart")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_every_sample_gives_its_readings_and_stores_nothing(lab, sample):
    columns = preview(lab.api(lab.technician, "read"), sample.read_bytes()).json()["columns"]
    means = [column["mean"] for column in columns if column["count"] == EXPECTED["a_column_of"]]
    celsius = [(column["mean"] - 32) / 1.8 for column in columns if column["unit"] == "degF"]
    assert pytest.approx(EXPECTED["mean_degC"], abs=1e-9) in means + celsius
    assert not StoredFile.objects.exists()


def test_an_ambiguous_date_is_asked_until_it_is_answered(lab):
    client, content = lab.api(lab.technician), (EXAMPLES / "files/date-ambiguous.csv").read_bytes()
    assert [question["key"] for question in preview(client, content).json()["questions"]] == ["date_order"]
    assert preview(client, content, date_order="day_first").json()["questions"] == []


@pytest.mark.parametrize(
    ("content", "status"), [(b"", 400), (b"\x89PNG\r\n\x1a\n\0\0\0\1", 400), (b"1," * 1500 + b"1\n", 413)]
)
def test_bad_and_oversized_files_are_refused(lab, content, status):
    assert preview(lab.api(lab.technician), content).status_code == status


def test_customers_may_not_preview(lab):
    assert preview(lab.api(lab.owner), b"a,b\n1,2\n").status_code == 403


def test_the_page_lists_overloads_and_parses_a_file_once(lab, monkeypatch):
    browser = lab.browser(lab.auditor)
    upload = SimpleUploadedFile("log.csv", "T (°C)\n20.1\n9.9E+37\n20.3\n".encode())
    first = browser.post("/imports/preview/", {"file": upload}, follow=True)
    assert "<td>9.9E+37</td>" in first.text
    assert "<td>20.2</td>" in first.text
    monkeypatch.setattr(uploads, "read_table", None)
    assert "<td>20.2</td>" in browser.get(first.redirect_chain[0][0]).text
