import pytest
from django.urls import reverse

from catalog.actions.authorities.references import add_reference
from catalog.actions.permissions import OPERATOR
from catalog.models import Batch, Reference
from catalog.search.browse import browse
from catalog.search.query.plain import parse_plain
from catalog.search.titles import TitleSearch, title_query
from tests.support.browser import assert_accessible
from tests.support.network import book, change, isis, load, make_person, stored, titles_found
from tests.support.staff import sign_in

FULL, SHORT = "Borges, Jorge Luis", "Borges, J. L."


@pytest.fixture
def cataloguer(client, network):
    load(
        network.school,
        [
            book("Ficciones", f"100 1# $a{FULL}.", "650 #4 $aCuentos$zArgentina."),
            book("El Aleph", f"100 1# $a{SHORT},$d1899-1986.", "650 #4 $aLaberintos."),
        ],
    )
    load(network.neighbour, [isis((15, f"{SHORT}^fcomp"), (18, "Antología"))], format="bibes")
    load(network.distant, [book("El hacedor", f"100 1# $a{SHORT}")])
    client.force_login(person := make_person(network.north))
    return person


def listed(client, route="headings", **query):
    return list(client.get(reverse(f"staff:{route}", args=["norte"]), query).context["page"])


def merge(client, old, new, kind="person"):
    address = reverse("staff:merge_headings", args=["norte"], query={"kind": kind, "heading": old})
    client.post(address, {"old": old, "new": new})
    batch = Batch.objects.latest("id")
    client.post(reverse("staff:apply_batch", args=["norte", batch.pk]))
    return batch


def test_headings_are_counted_with_unpublished_records_and_searched(client, school, cataloguer):
    change(stored(school)[1], published=False)
    assert [each[:2] for each in listed(client)] == [(SHORT, 2), (FULL, 1)]
    subjects = listed(client, kind="subject", q="CUENT")
    assert [each.text for each in subjects] == ["Cuentos", "Cuentos -- Argentina"]
    assert [[h.text for h in group] for group in listed(client, "heading_variants")] == [
        [SHORT, FULL]
    ]


def test_a_merge_changes_each_format_within_the_organisation_and_is_undone(
    client, network, cataloguer
):
    batch = merge(client, SHORT, FULL)
    assert [each[:2] for each in listed(client)] == [(FULL, 3)]
    assert stored(network.neighbour)[0].content.value("015") == f"{FULL}^fcomp"
    assert stored(network.distant)[0].description.authors[0].name == SHORT
    assert [str(each) for each in Reference.objects.all()] == [f"{SHORT} → {FULL}"]
    client.post(reverse("staff:undo_batch", args=["norte", batch.pk]))
    assert [each[:2] for each in listed(client)] == [(SHORT, 2), (FULL, 1)]
    assert not Reference.objects.exists()


def test_an_old_form_still_finds_the_books_after_two_renamings(client, cataloguer):
    merge(client, "Cuentos", "Relatos", "subject")
    merge(client, "Relatos", "Narraciones", "subject")
    assert titles_found("cuento") == titles_found("relatos ficciones") == ["Ficciones"]
    assert titles_found("cuentos aleph") == []
    entries = {each.label: each.see for each in browse("subject", "").entries}
    assert entries["Cuentos"] == entries["Relatos"] == ("Narraciones",)


def test_a_reference_leads_only_to_its_owners_books(network, cataloguer, django_assert_num_queries):
    add_reference(OPERATOR, network.school, "author", "see", "Bustos Domecq, Honorio", SHORT)
    assert titles_found("honorio bustos") == titles_found('"Bustos Domecq"') == ["El Aleph"]
    assert titles_found("honorio") == titles_found("bustos domecq", within=network.distant) == []
    assert [each.label for each in browse("author", "bu", network.north).entries] == [
        "Bustos Domecq, Honorio"
    ]
    assert browse("author", "bu", network.distant).entries == []
    with django_assert_num_queries(1):
        title_query(TitleSearch(parse_plain("bustos domecq")))


def test_references_page_with_the_headings(network, cataloguer):
    add_reference(OPERATOR, network.root, "subject", "see", "Dédalos", "Laberintos")
    add_reference(OPERATOR, network.root, "subject", "see_also", "Cuentos", "Laberintos")
    titles_found("")
    first = browse("subject", "", limit=2)
    second = browse("subject", first.next_key, limit=2)
    assert [(each.label, each.see_also) for each in second.entries] == [
        ("Dédalos", ()),
        ("Laberintos", ("Cuentos",)),
    ]
    assert browse("subject", first.next_key, limit=2, backwards=True).entries == first.entries


def test_a_pseudonym_or_synonym_in_the_record_finds_it(network):
    neruda = isis((15, "Neruda, Pablo^oReyes, Neftalí"), (18, "Crepusculario"))
    load(network.school, [neruda], format="bibes")
    serial = isis((1, "000001"), (36, "^tDarwiniana"), (63, "GEOBOTANICA"))
    load(network.neighbour, [serial], format="bibun")
    assert titles_found("neftali reyes") == ["Crepusculario"]
    assert titles_found("geobotánica") == ["Darwiniana"]


def test_references_are_edited_by_their_owner_only(client, network, cataloguer):
    typed = {"facet": "subject", "relation": "see", "source": "Dédalos", "target": "Laberintos"}
    client.post(reverse("staff:references", args=["norte"]), typed)
    address = reverse("staff:edit_reference", args=["norte", Reference.objects.get().pk])
    assert client.post(address, typed | {"source": "laberintos"}).context["form"].errors
    client.post(address, typed | {"source": "Marañas"})
    assert (titles_found("marañas"), titles_found("dédalos")) == (["El Aleph"], [])
    own = Reference.objects.get().pk
    assert client.post(reverse("staff:remove_reference", args=["e1", own])).status_code == 404
    client.post(reverse("staff:remove_reference", args=["norte", own]))
    assert listed(client, "references") == []


def test_a_librarian_merges_variants_and_undoes_it(page, network, cataloguer):
    sign_in(page, cataloguer)
    page.goto("/staff/o/norte/batches/new")
    assert_accessible(page)
    page.goto("/staff/o/norte/headings/")
    assert_accessible(page)
    page.click("text=Ver variantes probables")
    page.click("text=Renombrar o unificar")
    page.fill("[name=new]", FULL)
    page.click("text=Ver qué cambiaría")
    assert_accessible(page)
    page.click("text=Aplicar estos cambios")
    page.wait_for_selector("text=Deshacer todo el lote")
    assert stored(network.school)[1].description.authors[0].name == FULL
    page.click("text=Deshacer todo el lote")
    page.wait_for_selector("text=Como estaban")
    assert stored(network.school)[1].description.authors[0].name == SHORT
