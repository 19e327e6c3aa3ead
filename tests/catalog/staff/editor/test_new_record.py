import pytest
from django.urls import reverse
from django.utils import timezone

from catalog.formats.registry import get_format
from catalog.models import CatalogRecord, Organisation
from catalog.models.formats import FormatAddition
from catalog.models.people import Role
from tests.catalog.staff.editor.tools import Editor, values_of
from tests.support.network import book, isis, load, make_person, stored, titles_found

TITLES = {
    "bibes": [("018", "Rayuela")],
    "bibun": [("036", "^tRayuela"), ("024", "^tRayuela")],
    "cepal": [("018", "Rayuela")],
    "docpal": [("019", "Rayuela")],
    **{code: [("245", "10$aRayuela")] for code in ("marc21", "ibermarc", "catalis", "abcd")},
}
FIRST_COPY = {
    "bibes": ("002", "00152"),
    "bibun": ("077", "00152"),
    "cepal": ("101", "^n00152"),
    "docpal": ("952", "^p00152"),
    **dict.fromkeys(("marc21", "ibermarc", "catalis", "abcd"), ("952", "  $p00152")),
}


@pytest.mark.parametrize("code", TITLES)
def test_every_worksheet_opens_and_a_title_with_a_copy_is_saved_and_found(new, code):
    for worksheet in get_format(code).definition.worksheets:
        layout = new(code, worksheet).data["layout"]
        sections = layout["worksheets"][worksheet]["sections"]
        assert {tag for each in sections for tag in each["tags"]} <= layout["fields"].keys()
    editor = new(code)
    tag, subfield = editor.data["layout"]["inventory"]
    assert subfield in (editor.data["layout"]["fields"][tag]["usual"] or [""])
    assert "título" in editor.refusal()
    row = editor.add(*TITLES[code], FIRST_COPY[code]).save()
    assert [copy.inventory for copy in row.copies()] == ["00152"]
    assert (row.format, row.edited_by_hand) == (code, True)
    assert not row.content.first(FIRST_COPY[code][0])
    assert titles_found("rayuela") == ["Rayuela"]


def test_the_editor_starts_in_the_default_format_or_else_the_commonest(new, school):
    assert new("").data["format"] == "bibes"
    load(school, [book("Rayuela")])
    assert new("").data["format"] == "marc21"
    Organisation.objects.filter(pk=school.pk).update(default_format="cepal", default_worksheet="am")
    assert (new("").data["format"], new("").data["worksheet"]) == ("cepal", "am")


def test_the_school_the_operator_and_the_date_are_filled_in(new, school, cataloguer):
    load(school, [isis((1, "15-9^nGab"), (18, "Ficciones"))], format="bibes")
    editor = new("bibes", "ANAM")
    assert editor.values("001") == [f"15-9^n{cataloguer.username}"]
    assert editor.values("097") == [timezone.localtime().strftime("%Y%m%d")]
    assert editor.values("006") == ["am"]


def test_a_marc_record_takes_a_number_that_no_imported_record_has(new, school):
    load(school, [book("Ficciones", number="1"), book("El Aleph", number="00000040")])
    row = new("marc21").add(("245", "10$aRayuela"), ("260", "  $c1963."), ("001", "X7")).save()
    assert values_of(row, "035") == ["  $aX7"]
    assert (row.control_number, values_of(row, "001")) == ("41", ["41"])
    assert values_of(row, "003") == ["e1"]
    assert values_of(row, "040") == ["  $ae1$bspa$ce1"]
    assert row.content.value("008")[7:11] == "1963"
    assert new("bibun").add(("036", "^tSur")).save().control_number == "00000042"


def test_a_number_that_is_taken_is_refused(new):
    new().add(("018", "Ficciones"), ("002", "00152D")).save()
    assert "Ficciones" in new().add(("018", "Rayuela"), ("002", "152")).refusal()
    assert "00007" in new().add(("018", "Rayuela"), ("002", "00007"), ("002", "00007")).refusal()
    sheet = [("001", "63CL0000200"), ("019", "Censo")]
    new("docpal").add(*sheet).save()
    assert "63CL0000200" in new("docpal").add(*sheet).refusal()
    assert CatalogRecord.objects.count() == 2


def test_a_warning_does_not_stop_the_save(new):
    editor = new().add(("018", "Rayuela"), ("047", "84-487-0415-1"))
    assert [(each["tag"], each["blocking"]) for each in editor.review()["problems"]] == [
        ("047", False)
    ]
    assert [each.code for each in editor.save().problems] == ["bad-isbn"]


def test_a_marc_title_with_an_article_gets_advice_that_does_not_flag_it(new):
    editor = new("marc21").add(("245", "00$aEl castillo"))
    [advice] = editor.review()["problems"]
    assert "«El»" in advice["text"] and "3" in advice["text"]
    assert editor.save().problems == []


def test_a_bibun_record_gets_its_control_code(new):
    row = new("bibun").change("076", "ABB").add(("036", "^tSur")).save()
    assert (values_of(row, "098"), row.problems) == (["ABB00000001"], [])


def test_a_field_that_the_library_added_is_offered_and_kept(new, school):
    added = {"label": "Grado", "repeatable": True, "worksheets": ["HDB"]}
    FormatAddition.objects.create(
        library=school, family="docpal", kind="fields", key="300", data=added
    )
    editor = new("docpal")
    assert editor.data["layout"]["fields"]["300"]["label"] == "Grado"
    assert "300" not in editor.data["review"]["hidden"]
    assert values_of(editor.save(text="19 Censo\n300 4#5"), "300") == ["4", "5"]


def test_docpal_shows_the_blocks_of_its_type_and_level(new):
    book_ = new("docpal").add(("002", "L"), ("003", "m")).review()
    article = new("docpal").add(("002", "P"), ("003", "a")).review()
    assert "009" in book_["hidden"] and book_["needs"]["019"] == "essential"
    assert "019" in article["hidden"] and article["needs"]["009"] == "essential"
    assert "952" not in book_["hidden"]


def test_a_confidential_sheet_starts_unpublished(new):
    assert not new("docpal").add(("019", "Censo"), ("060", "CONFID")).save().published


def test_save_and_new_keeps_the_format_and_the_worksheet(new):
    answer = new("bibes", "SERIE").add(("030", "La Obra")).post(then="new").json()
    assert answer["next"].endswith("/catalogue/?format=bibes&worksheet=SERIE")


def test_a_duplicate_has_the_description_but_no_numbers_or_copies(edit, school):
    load(school, [book("Rayuela", "035 ## $a(X)1", "650 #4 $aNovela", "952 ## $p7", number="9")])
    editor = edit(stored(school)[0], "duplicate_record")
    assert [editor.values(tag) for tag in ("001", "035", "952")] == [[], [], []]
    row = editor.save()
    assert (row.control_number, row.description.subjects, row.copies()) == ("10", ["Novela"], [])


def test_without_a_script_the_text_is_saved_and_survives_a_refusal(client, school, cataloguer):
    url = reverse("staff:new_record", args=[school.code])
    refused = client.post(url, {"format": "bibes", "text": "18 Rayuela\r\nsin <etiqueta>"})
    assert refused.status_code == 422
    assert "La línea 2" in refused.text and "sin &lt;etiqueta&gt;</textarea>" in refused.text
    client.post(url, {"format": "bibes", "text": "18 Rayuela\r\n16 Soldi, Raúl^fil%Testa, N"})
    assert values_of(stored(school)[0], "016") == ["Soldi, Raúl^fil", "Testa, N"]


@pytest.mark.parametrize(
    "sent",
    [
        "",
        "[]",
        '{"leader": "", "fields": [["018"]]}',
        '{"leader": 1, "fields": []}',
        '{"leader": "", "fields": [["018", "\\ud800"]]}',
        '{"leader": "", "fields": [["018", "Rayuela"], ["x\\u0000", "y"]]}',
    ],
)
def test_a_malformed_record_is_refused(new, sent):
    assert new().refusal(record=sent)


def test_typed_text_is_composed_and_loses_what_cannot_be_stored(new):
    row = new().add(("018", "Psicologi\u0301a\0"), ("068", " ")).save()
    assert (values_of(row, "018"), values_of(row, "068")) == (["Psicología"], [])


def test_a_viewer_cannot_catalogue(client, new, school):
    editor = new().add(("018", "Rayuela"))
    client.force_login(make_person(school, Role.VIEWER))
    assert editor.post().status_code == 403


def test_the_librarys_own_record_is_offered_first_and_then_the_networks(new, network):
    load(network.neighbour, [book("Rayuela", "020 ## $a9788437604572"), book("Rayuela rota")])
    load(network.school, [book("RAYUELA.", "260 ## $bSudamericana,$c1963")])
    warning = new().add(("018", "Rayuela")).review()["lookalikes"]
    assert warning.index("Agregar un ejemplar") < warning.index("Copiar este registro")
    assert "rota" not in warning
    by_number = new().add(("018", "Otro"), ("047", "84-376-0457-5")).review()["lookalikes"]
    assert "Mismo ISBN" in by_number and "Escuela Dos" in by_number


def test_copying_a_record_brings_nothing_private_and_no_copies(client, network, cataloguer):
    private = ("541 ## $aDonante", "952 ## $p7$xSecreto", "100 1# $aCortázar, Julio")
    load(network.neighbour, [book("Rayuela", *private)])
    [source] = stored(network.neighbour)
    editor = Editor(client, "editor_copy", network.school.code, source.pk, format="bibes")
    assert "Donante" not in str(editor.fields) and "Secreto" not in editor.response.text
    assert editor.review()["lookalikes"] == ""
    row = editor.save()
    assert (row.format, values_of(row, "015"), row.copies()) == ("bibes", ["Cortázar, Julio"], [])
    CatalogRecord.objects.filter(pk=source.pk).update(visible=False)
    assert client.get(editor.response.request["PATH_INFO"]).status_code == 404


def test_headings_complete_from_the_network(client, network, cataloguer):
    load(network.distant, [book("Rayuela", "100 1# $aCortázar, Julio")])
    url = reverse("staff:editor_headings", args=[network.school.code])
    found = client.get(url, {"facet": "author", "q": "corta"}).json()
    assert found == {"headings": ["Cortázar, Julio"]}


def test_the_next_number_skips_those_on_the_worksheet(client, new, school):
    new().add(("018", "Ficciones"), ("002", "00152")).save()
    url = reverse("staff:editor_inventory", args=[school.code])
    assert client.get(url, {"format": "bibes", "typed": "00153D"}).json() == {"number": "00154"}
