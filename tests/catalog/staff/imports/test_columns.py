import io
import zipfile

from django.core.management import call_command

from tests.catalog.staff.imports.editing import titles
from tests.catalog.staff.imports.wizard import downloaded, text
from tests.support.network import stored, titles_found

SHEET = "Cosa;Quién;Notas\nRayuela;Cortázar, Julio;Donó Pérez\n;Nadie;Sin título\n"
SAVED_BY_EXCEL = SHEET.encode("cp1252")
CHOICES = {"role-0": "title", "role-1": "author", "role-2": ""}


def mapped(wizard, content=SAVED_BY_EXCEL, name="libros.csv"):
    upload = wizard.drop(content, name=name)
    wizard.post("upload_columns", upload, data={**CHOICES, "save": ""})
    return upload


def test_a_sheet_with_unknown_headings_is_mapped_with_its_samples_and_cards(wizard):
    upload = wizard.drop(SHEET.encode(), name="libros.csv")
    assert "No column holds the title" in text(wizard.page)
    assert "Donó Pérez" in text(wizard.get("upload_columns", upload))
    [card] = wizard.post("upload_columns", upload, data=CHOICES).context["cards"]
    assert card.heading.startswith("Cortázar")
    upload.refresh_from_db()
    assert upload.columns is None


def test_choices_without_a_title_are_not_saved(wizard):
    upload = wizard.drop(SHEET.encode(), name="libros.csv")
    refused = wizard.post("upload_columns", upload, data={"role-0": "note", "save": ""})
    assert "Choose which one holds the title" in text(refused)


def test_a_column_left_for_staff_is_not_searchable_by_readers(wizard):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("libros.csv", SHEET)
    wizard.start(mapped(wizard, packed.getvalue(), "libros.zip"))
    assert (titles_found("cortazar"), titles_found("perez")) == (["Rayuela"], [])


def test_the_mapping_serves_the_next_upload_and_the_command(wizard, school, tmp_path):
    wizard.start(mapped(wizard))
    assert wizard.bring(b"Cosa;Quien;Notas\nFicciones;Borges;x\n", name="b.csv").created == 1
    (path := tmp_path / "c.csv").write_text("QUIEN,COSA,NOTAS\nSabato,Abaddon,x\n")
    call_command("import_records", path, library=school.code)
    assert titles(stored(school)) == ["Rayuela", "Ficciones", "Abaddon"]


def test_rejected_rows_are_downloaded_under_their_headings(wizard):
    rows = downloaded(wizard.get("import_rejected", wizard.start(mapped(wizard))))
    assert rows.decode("utf-8-sig").splitlines() == ["Cosa,Quién,Notas", ",Nadie,Sin título"]
