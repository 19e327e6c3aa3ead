"""The preview of a spreadsheet, where every guess can be changed."""

import io
import json
import zipfile
from pathlib import Path

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from catalog.actions.imports.undo_import import undo_import
from catalog.actions.organisations.change_organisation import remove_organisation
from catalog.actions.permissions import OPERATOR
from catalog.models import Organisation, StoredFile, Upload
from tests.catalog.formats.spreadsheet.reading import workbook
from tests.catalog.staff.editor.tools import Editor
from tests.catalog.staff.imports.editing import titles
from tests.catalog.staff.imports.wizard import Wizard, text
from tests.shared_data import shared_file
from tests.support.network import file_bytes, isis, load, stored

BOOKS = "Título;Autor;Ej.\nZama;Ana Sosa;2\nMomo;Teo Rey;30\nTOTAL;;32"
PUPILS = "Apellido;Nombre;Curso\nZunino;Lucía;4B"


def everything_kept():
    kept = [b"".join(each.chunks()) for each in StoredFile.objects.all()]
    kept += [
        each.read_bytes() for each in Path(settings.SCRATCH_FOLDER).rglob("*") if each.is_file()
    ]
    for content in [each for each in kept if each.startswith(b"PK")]:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            kept += map(archive.read, archive.namelist())
    return b"".join(kept).decode("latin-1") + repr(list(Upload.objects.values()))


def answer(wizard, upload, **data):
    return wizard.post("upload_columns", upload, data={"save": "", "answer": "", **data})


def test_the_preview_and_the_report_add_up_and_questions_come_first(wizard, school):
    upload = wizard.drop(workbook(Libros=BOOKS, Hoja2=PUPILS), name="a.xlsx")
    total = (
        "Rows: 6. With books: 2 (books: 2, copies: 32); totals: 1; about people: 1; headings: 2."
    )
    page = text(wizard.page)
    assert page.index("What does the column “Ej.” hold?") < page.index(total)
    assert "Zunino" not in page + everything_kept()

    answer(wizard, upload, **{"role-2": "quantity"})
    assert "What does the column" not in text(answer(wizard, upload, invert="yes"))
    job = wizard.start(upload)
    assert total in text(wizard.page)
    assert (job.read, job.set_aside, stored(school)[0].description.authors[0].name) == (
        4,
        2,
        "Sosa, Ana",
    )


def test_the_commands_json_adds_up_in_the_same_way(school, tmp_path):
    (path := tmp_path / "a.xlsx").write_bytes(workbook(Libros=BOOKS, Hoja2=PUPILS))
    call_command(
        "import_records",
        path,
        "--json",
        "--invert-names",
        library="e1",
        stdout=(out := io.StringIO()),
    )
    found = json.loads(out.getvalue())
    assert (found["read"], found["created"], found["set_aside"], found["rows"]["total"]) == (
        4,
        2,
        2,
        6,
    )
    assert "It was taken to be: Number of copies" in " ".join(found["warnings"])


def test_a_row_a_table_and_a_column_can_each_be_changed(wizard, school):
    content = workbook(Libros="Título;Dato\nZama;Zunino\nTOTAL;", _Vieja="Título;Autor\nMomo;Ende")
    upload = wizard.drop(content, name="a.xlsx")
    assert "Zunino" in everything_kept()
    changes = {"row:Libros!A3": "book", "table:Vieja!A1": "books", "role-1": "person"}
    wizard.post("upload_columns", upload, data={"save": "", "in_preview": "", **changes})
    assert "Zunino" not in everything_kept()
    wizard.start(upload)
    assert titles(stored(school)) == ["Zama", "TOTAL", "Momo"]


def test_what_was_wrongly_taken_for_people_is_read_when_the_file_is_chosen_again(wizard, school):
    content = "Título;Maestro\nZama;Di Benedetto, Antonio".encode()
    upload = wizard.drop(content, name="a.csv")
    assert "Choose the file again" in text(answer(wizard, upload, **{"role-1": "author"}))
    wizard.post(
        "new_upload", data={"files": SimpleUploadedFile("a.csv", content), "instead_of": upload.pk}
    )
    wizard.start(Upload.objects.get())
    assert stored(school)[0].description.authors[0].name == "Di Benedetto, Antonio"


def test_the_screen_asks_whether_copies_are_added_and_names_what_would_go(wizard, school):
    wizard.bring("Título;Inventario\nZama;1 al 3".encode(), name="a.csv")
    upload = wizard.drop("Título;Inventario\nZama;9".encode(), name="b.csv")
    assert "Not in the file: 1, 2, 3." in text(wizard.page)
    page = text(wizard.post("upload_choices", upload, data={"copies": "replace"}))
    assert "Copies that will be removed: 1, 2, 3." in page
    wizard.start(upload)
    assert [each.inventory for each in stored(school)[0].copies()] == ["9"]


def test_a_districts_sheet_goes_to_the_schools_that_it_names(client, network):
    wizard = Wizard(client, network.north)
    wizard.start(
        wizard.drop(
            "Título;Biblioteca\nZama;Escuela Uno\nZama;ESCUELA DOS\nMomo;e2".encode(), name="a.csv"
        )
    )
    assert (titles(stored(network.school)), titles(stored(network.neighbour))) == (
        ["Zama"],
        ["Zama", "Momo"],
    )


def test_two_bases_dropped_together_are_two_bases(wizard, network, tmp_path):
    one = [isis((24, f"El libro de la selva {n}"), (70, "Kipling, Rudyard")) for n in range(5)]
    other = [isis((310, f"La vuelta al mundo {n}"), (320, "Verne, Julio")) for n in range(5)]
    wizard.drop(one, other)
    assert "another base" in text(wizard.page)
    assert [each.preview["counts"]["created"] for each in Upload.objects.all()] == [5, 5]

    for name, records in (("a.iso", one), ("b.iso", other), ("c.iso", one[:2])):
        (tmp_path / name).write_bytes(file_bytes(records))
    call_command("import_records", tmp_path, "--json", library="e2", stdout=(out := io.StringIO()))
    assert [each["read"] for each in json.loads(out.getvalue())["bases"]] == [7, 5]
    assert network.neighbour.local_formats.count() == 2


def test_a_library_can_be_removed_once_its_import_is_undone(network):
    undo_import(OPERATOR, load(network.distant, BOOKS.encode()).job)
    remove_organisation(OPERATOR, network.distant)
    assert not Organisation.objects.filter(code="e3").exists()


def test_an_import_leaves_the_editor_on_the_schools_usual_sheet(wizard, school):
    load(school, BOOKS.encode())
    assert Editor(wizard.client, "new_record", "e1").data["format"] == "bibes"
    load(school, shared_file("bibun-books/bibun.txt"))
    opened = Editor(wizard.client, "new_record", "e1").data
    assert (opened["format"], opened["worksheet"]) == ("bibun", "LIBROS")
