import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.translation import gettext_lazy, override

from labsite.imports.mapping import Pick, Target, guess_mapping
from labsite.models import User
from labsite.tabular import read_table


def test_a_held_file_is_explained_in_the_language_of_each_reader(lab):
    browser = lab.browser(lab.technician)
    upload = SimpleUploadedFile("log.csv", "Date,T (°C)\n03/04/2026,20.1\n03/04/2026,9.9E+37\n".encode())
    address = browser.post("/imports/preview/", {"file": upload})["Location"]
    assert "is it 3 April 2026 or 4 March 2026?" in browser.get(address).text

    User.objects.update(language="es")
    page = browser.get(address).text

    assert "¿es 3 de abril de 2026 o 4 de marzo de 2026?" in page
    assert "<td>sobrecarga</td>" in page


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("header", ["Sheet", "Hoja"])
def test_a_header_in_either_language_is_recognised_by_any_user(language, header):
    table = read_table(f"{header},T\nfirst,20.1\nsecond,20.2\n".encode())

    with override(language):
        assert guess_mapping(table, [Target("page", gettext_lazy("Sheet"))]) == {"page": Pick(header)}


def test_a_column_with_no_name_is_shown_in_spanish_and_mapped_by_one_name():
    with override("es"):
        table = read_table(b"Fecha,T,\n2026-03-16,20.1,5\n2026-03-17,20.2,6\n")
        column = table.columns[2]

        assert (column.name, column.label, column.kind.label) == ("Column 3", "Columna 3", "números")
        assert "“Columna 3”" in table.notes[0]
