import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.models import Organisation, StoredFile
from catalog.models.people import Role
from tests.catalog.staff.imports.wizard import Wizard, text

SHEET = """Escuelas de la red;;;
Código;Nombre de la escuela;Distrito;Correo electrónico
e1;Escuela Uno;Distrito Norte;uno@example.org
e7;Escuela Muñoz;Zona Oeste;
e8;Escuela Ocho;zona oeste;
e9;Escuela Nueve;norte;
E9;Repetida;;
con espacio;Mala;Zona Fantasma;
e10;Mal correo;;no es correo
e3;Escuela Tres;norte;
"""


def previewed(wizard, sheet):
    file = SimpleUploadedFile("escuelas.csv", sheet.encode("cp1252"))
    return wizard.post("load_schools", data={"file": file})


def parents():
    return dict(Organisation.objects.values_list("code", "parent__code"))


def test_schools_are_previewed_then_created_and_faulty_rows_skipped(client, network):
    wizard, before = Wizard(client, network.root, Role.ADMINISTRATOR), parents()
    preview = previewed(wizard, SHEET).context
    assert (preview["new"], preview["changed"], preview["faulty"]) == (4, 1, 4)
    assert parents() == before
    assert "Escuela Muñoz" in text(wizard.post("preview_schools", preview["file"]))
    added = {"zona-oeste": "red", "e7": "zona-oeste", "e8": "zona-oeste", "e9": "norte"}
    assert parents() == before | added
    assert Organisation.objects.get(code="e1").email == "uno@example.org"
    again = previewed(wizard, SHEET).context
    assert (again["new"], again["changed"]) == (0, 0)


def test_a_district_loads_only_its_own_schools(client, network):
    wizard, before = Wizard(client, network.north, Role.ADMINISTRATOR), parents()
    previewed(wizard, "Código,Nombre,Distrito\ne3,Robada,\nn1,Nueva,\nn2,Otra,sur\nn3,Más,Este\n")
    wizard.post("preview_schools", StoredFile.objects.get())
    assert parents() == before | {"n1": "norte"}
    assert Organisation.objects.get(code="e3").name == "Escuela Tres"


def test_a_sheet_without_the_needed_columns_says_which_they_are(client, network):
    wizard = Wizard(client, network.root, Role.ADMINISTRATOR)
    assert "needs the columns" in text(previewed(wizard, "Título,Autor\nZama,Di Benedetto\n"))


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04roto", bytes(range(256))])
def test_a_file_that_is_no_spreadsheet_is_refused_with_a_message(client, network, content):
    wizard = Wizard(client, network.root, Role.ADMINISTRATOR)
    refused = wizard.post("load_schools", data={"file": SimpleUploadedFile("e.xlsx", content)})
    assert [each.level_tag for each in refused.context["messages"]] == ["error"]


def test_a_cataloguer_cannot_load_schools(client, network):
    assert previewed(Wizard(client, network.root), SHEET).status_code == 403
