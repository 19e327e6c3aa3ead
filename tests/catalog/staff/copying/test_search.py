from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from catalog.actions.copying.search import forget_old_searches
from catalog.models import CopyAnswer, CopySearch
from catalog.models.people import Role
from catalog.records.record import Record
from catalog.staff.copying import found
from tests.catalog.protocols.samples import SERIAL, TUNNEL
from tests.support.network import isis, load, make_person, stored
from tests.support.peers import dead_port, peer

IN_BACKGROUND = "catalog.actions.copying.search._in_background"


@pytest.fixture(autouse=True)
def cataloguer(client, school, monkeypatch):
    # Another thread would not see this test's transaction.
    monkeypatch.setattr(IN_BACKGROUND, lambda server, work: work())
    client.force_login(make_person(school))
    client.cookies["django_language"] = "en"


@pytest.fixture
def opened(monkeypatch):
    """What the editor is given."""
    given, editor_response = [], found.editor_response

    def spy(request, library, format_, record, **options):
        given.append((format_.code, Record(record.fields)))
        return editor_response(request, library, format_, record, **options)

    monkeypatch.setattr(found, "editor_response", spy)
    return given


def url(name, *arguments):
    return reverse(f"staff:{name}", args=["e1", *arguments])


def search(client, *servers, **boxes):
    data = {"servers": [each.pk for each in servers], **boxes}
    return client.post(url("copy_search"), data, follow=True)


def catalogue_in(library, code):
    library.default_format = code
    library.save()


@pytest.mark.parametrize(
    "boxes",
    [
        {"isbn": "978-84-376-0089-5"},
        {"title": "tunel", "author": "SABATO"},
        {"subject": "novelas"},
        {"lccn": "48-12345"},
        {"dewey": "863.44"},
        {"issn": "03282287"},
    ],
)
def test_our_own_network_is_searched_by_every_box(client, network, boxes):
    load(network.distant, [TUNNEL, SERIAL])
    (hit,) = search(client, **boxes).context["hits"]
    assert hit.description.title == ("Revista de niños" if "issn" in boxes else "El túnel")


def test_the_network_comes_first_and_each_server_has_its_say(client, school, define, zebra_port):
    load(school, [TUNNEL])
    with dead_port() as port:
        page = search(
            client, define("Apagado", port), define("Nacional", zebra_port), title="túnel"
        )
    said = [
        "Our network",
        "has it already",
        "cannot be reached",
        "<h2>Nacional",
        "Records found: 1",
    ]
    text = page.text
    for words in said:
        _, there, text = text.partition(words)
        assert there, words


def test_a_server_that_is_not_enabled_or_not_ticked_is_not_contacted(client, define):
    visits = []
    with peer(visits.append) as port:
        disabled = define("Apagado", port, enabled=False)
        define("Sin marcar", port)
        assert "Apagado" not in client.get(url("copy_search")).text
        assert search(client, disabled, title="túnel").context["form"].errors
        assert search(client, title="túnel").context["answers"] == []
    assert visits == []


@pytest.mark.parametrize(
    ("boxes", "words"), [({"title": " ¿? "}, "at least one"), ({"isbn": "123"}, "10 or 13")]
)
def test_a_search_for_nothing_is_explained(client, boxes, words):
    assert words in search(client, **boxes).text
    assert not CopySearch.objects.exists()


def test_an_answer_is_awaited_only_so_long(client, define, zebra_port, monkeypatch):
    monkeypatch.setattr(IN_BACKGROUND, lambda server, work: None)
    assert "Waiting for its answer" in search(client, define("N", zebra_port), title="x").text
    poll = url("copy_answer", CopyAnswer.objects.get().pk)
    assert client.get(poll).status_code == 204
    CopySearch.objects.update(started_at=timezone.now() - timedelta(days=2))
    assert "did not finish answering" in client.get(poll).text
    forget_old_searches()
    assert client.get(poll).status_code == 404


def test_a_found_record_is_previewed_and_opened(client, school, define, zebra_port, opened):
    search(client, define("Nacional", zebra_port), isbn="8437600898")
    answer = CopyAnswer.objects.get().pk
    assert 'class="card"' in client.get(url("copy_preview", answer, 1)).text
    tagged = client.get(url("copy_preview", answer, 1), {"as": "marc"}).text
    assert "863.44" in tagged and "EJ-7731" not in tagged
    assert client.get(url("copy_open", answer, 2)).status_code == 404

    for code in ("marc21", "bibes", "docpal"):
        catalogue_in(school, code)
        page = client.get(url("copy_open", answer, 1)).text
        assert "Nacional" in page
        assert ("opens as MARC 21" in page) == (code == "docpal")
        assert not any(private in page for private in ("Donante reservado", "EJ-7731", "sito 7"))
    assert [code for code, _ in opened] == ["marc21", "bibes", "marc21"]
    assert opened[0][1].text("040", "d") == "e1"
    assert stored(school) == []


def test_a_record_in_our_own_format_keeps_its_detail_but_not_its_shelf(client, network, opened):
    description = [(15, "Verne, Julio"), (18, "<20=Veinte> mil leguas")]
    theirs = isis((1, "15-9"), (2, "77"), (3, "843^lVER"), *description)
    load(network.distant, [theirs], format="bibes")
    catalogue_in(network.school, "bibes")
    client.get(url("copy_open_ours", stored(network.distant)[0].pk))
    assert opened == [("bibes", isis(*description))]


def test_unpublished_records_and_other_libraries_searches_are_out_of_reach(
    client, network, define, zebra_port
):
    load(network.distant, [TUNNEL])
    (row,) = stored(network.distant)
    type(row).objects.update(visible=False)
    assert client.get(url("copy_open_ours", row.pk)).status_code == 404
    assert client.get(url("copy_preview_ours", row.pk)).status_code == 404
    theirs = CopySearch.objects.create(library=network.distant, criteria={"title": "x"})
    answer = theirs.answers.create(server=define("N", zebra_port))
    assert client.get(url("copy_results", theirs.pk)).status_code == 404
    assert client.get(url("copy_answer", answer.pk)).status_code == 404
    client.force_login(make_person(network.school, Role.VIEWER))
    assert search(client, title="x").status_code == 403
