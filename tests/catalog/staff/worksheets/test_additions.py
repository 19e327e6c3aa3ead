import pytest

from catalog.actions.organisations import extend_format
from catalog.formats.registry import all_formats, get_format
from catalog.formats.worksheets.additions import free_tags
from catalog.jobs.runner import run_waiting_jobs
from catalog.models import FormatAddition, LocalFormat
from catalog.models.formats import Formats
from catalog.models.people import Role
from catalog.records.record import Field, Record
from tests.support.network import book, isis, load, make_person, stored, titles_found

HOME = "/staff/o/e1/worksheets/"


@pytest.fixture(autouse=True)
def _as_the_schools_administrator(client, school):
    client.force_login(make_person(school, Role.ADMINISTRATOR))


def rows(prefix, given):
    data = {f"{prefix}-TOTAL_FORMS": len(given), f"{prefix}-INITIAL_FORMS": 0}
    for at, row in enumerate(given):
        data |= {f"{prefix}-{at}-{name}": value for name, value in row.items()}
    return data


def save_field(client, page="bibes/new-field", subfields=(), **data):
    data = {"tag": 300, "label": "Proyecto", **data, **rows("subfields", subfields)}
    return client.post(HOME + page, data)


def save_sheet(client, tags, page="bibes/new-worksheet?from=SERIE"):
    sections = rows("sections", [{"label": "Datos", "tags": tags}, {}])
    return client.post(HOME + page, {"label": "Revistas", **sections})


def load_bibes(library, *fields):
    load(library, [isis((18, "Rayuela"), *fields)], format="bibes")


def definition(library, code="bibes"):
    return Formats().get(library.pk, code).definition


def notes(library):
    return [each.text for each in stored(library)[0].description.notes]


def test_a_field_belongs_to_its_library_alone(client, network):
    save_field(client, worksheets=["BIBES"])
    own = definition(network.school)
    assert own.fields["300"].label == "Proyecto"
    assert [code for code, sheet in own.worksheets.items() if "300" in sheet.tags] == ["BIBES"]
    assert "300" not in definition(network.neighbour).fields
    assert "300" not in get_format("bibes").definition.fields


def test_a_librarys_formats_cost_one_query(client, school, django_assert_num_queries):
    save_field(client)
    formats = Formats()
    with django_assert_num_queries(1):
        for code in ("bibes", "marc21", "bibes"):
            formats.get(school.pk, code)


def test_a_field_is_private_until_made_public_and_again_once_removed(client, school):
    load_bibes(school, (300, "Huerta^gtercero"))
    subfields = [{"code": "G", "label": "Grado"}, {"label": "Nombre"}]
    save_field(client, subfields=subfields)
    assert titles_found("huerta") == []
    save_field(client, "bibes/fields/300", subfields, public="on")
    assert titles_found("huerta") == ["Rayuela"]
    assert notes(school) == ["Proyecto: Huerta; Grado: tercero"]
    client.post(HOME + "bibes/fields/300/remove")
    assert titles_found("huerta") == []
    assert stored(school)[0].content.value("300") == "Huerta^gtercero"


def test_the_number_offered_is_one_that_no_record_holds(client, school):
    load_bibes(school, (300, "precio"), (302, "donante"))
    form = client.get(HOME + "bibes/new-field").context["form"]
    assert (form["tag"].value(), form.held_tags) == ("301", ["300", "302"])


def test_many_records_are_refreshed_in_the_background(client, school, monkeypatch):
    monkeypatch.setattr(extend_format, "REFRESHED_AT_ONCE", 2)
    load(
        school,
        [isis((18, name), (300, "huerta")) for name in ("Ana", "Eva", "Sol")],
        format="bibes",
    )
    assert "/jobs/" in save_field(client, public="on").url
    run_waiting_jobs()
    assert sorted(titles_found("huerta")) == ["Ana", "Eva", "Sol"]


@pytest.mark.parametrize(
    "format_",
    [each for each in all_formats() if each.code != "isis" and each.is_offered],
    ids=lambda each: each.code,
)
def test_every_format_takes_a_field_which_in_marc_is_never_public(client, school, format_):
    tag = free_tags(format_)[-1]
    save_field(client, f"{format_.code}/new-field", tag=tag, public="on")
    own, is_marc = Formats().get(school.pk, format_.code), format_.editable_syntax == "marc"
    field = Field.marc(tag, "  ", [("a", "Huerta")]) if is_marc else Field(tag, "Huerta")
    record = own.from_editable(book("Rayuela") if is_marc else Record(), Record())
    record.fields += own.from_editable(Record([field]), Record()).all(tag)
    shown = own.to_marc(own.public_part(record)).marc
    assert tag in own.needs(record)
    assert [each.text for each in shown.fields if "Huerta" in each.value] == (
        [] if is_marc else ["Proyecto: Huerta"]
    )


def test_a_base_of_the_librarys_own_takes_fields_too(client, school):
    mapping = get_format("isis").mapping.to_json()
    base = LocalFormat.objects.create(library=school, name="Videos", mapping=mapping)
    save_field(client, f"isis:{base.pk}/new-field", public="on")
    own = Formats().get(school.pk, "isis", base.pk)
    shown = own.to_marc(own.public_part(isis((300, "Huerta"), (301, "secreto")))).marc
    assert shown.texts("500") == ["Proyecto: Huerta"]
    assert "300" not in definition(school, "isis").fields


@pytest.mark.parametrize(
    ("page", "data"),
    [
        ("bibes", {"tag": 18}),
        ("bibes", {"tag": 600}),
        ("bibes", {"tag": 300}),
        ("marc21", {"tag": 952}),
        ("marc21", {"tag": 590}),
        ("marc21", {"tag": 901, "subfields": [{"label": "Sin letra"}]}),
        ("bibes", {"tag": 301, "subfields": [{"code": c, "label": "Igual"} for c in "aA"]}),
    ],
)
def test_a_field_that_cannot_be_is_refused_on_its_form(client, page, data):
    save_field(client)
    assert "errorlist" in save_field(client, f"{page}/new-field", **data).text
    assert FormatAddition.objects.count() == 1


def test_an_added_code_stops_being_flagged(client, school):
    def codes_flagged():
        return [each.tag for each in stored(school)[0].problems if each.code == "unknown-code"]

    load_bibes(school, (6, "zz"))
    assert codes_flagged() == ["006"]
    client.post(HOME + "bibes/codes/levels", {"codes": "zz = Juego"})
    assert codes_flagged() == []
    client.post(HOME + "bibes/codes/levels/remove")
    assert codes_flagged() == ["006"]


def test_an_own_list_gives_its_meanings_and_stays_while_in_use(client, school):
    load_bibes(school, (300, "r"))
    client.post(HOME + "bibes/new-codes", {"label": "Colores", "codes": "V\tVerde\r\n\r\nR = Rojo"})
    save_field(client, codes="own-1", public="on")
    assert notes(school) == ["Proyecto: Rojo"]
    client.post(HOME + "bibes/codes/own-1/remove")
    assert list(definition(school).codes["own-1"]) == ["V", "R"]


@pytest.mark.parametrize("typed", ["sin signo", "a^b = c", "x = 1\nx = 2", "= nada", "AS = Otro"])
def test_codes_that_cannot_be_are_refused(client, typed):
    assert client.post(HOME + "bibes/codes/levels", {"codes": typed}).context["form"].errors


def test_a_worksheet_keeps_its_models_presets_and_can_be_the_default(client, school):
    save_field(client)
    assert "errorlist" in save_sheet(client, "18 301").text
    assert "errorlist" in save_sheet(client, "18 018").text
    save_sheet(client, "300, 18 6")
    sheets = definition(school).worksheets
    assert sheets["own-1"].tags == ["300", "018", "006"]
    assert sheets["own-1"].presets == sheets["SERIE"].presets != {}
    client.post(HOME, {"default": "bibes/own-1"})
    school.refresh_from_db()
    assert (school.default_format, school.default_worksheet) == ("bibes", "own-1")

    client.post(HOME + "bibes/fields/300/remove")
    assert definition(school).worksheets["own-1"].tags == ["018", "006"]
    client.post(HOME + "bibes/worksheets/own-1/remove")
    school.refresh_from_db()
    assert school.default_worksheet == ""
    assert save_sheet(client, "18", "bibes/worksheets/BIBES").status_code == 404
