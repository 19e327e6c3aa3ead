"""What is not a book, or is not for readers, is never published."""

from dataclasses import replace

import pytest

from catalog.maintenance.derived import stamp_new_catalogue, update_records
from catalog.models import CatalogRecord, Catalogue
from catalog.records.record import Field
from tests.opac.pages import title_page
from tests.shared_data import shared_file
from tests.support.network import book, change, load, marc, stored, titles_found


def of_kind(kind, *lines):
    return marc("001 1", *lines, leader=f"00000n{kind}  a2200000n  4500")


@pytest.mark.parametrize(
    ("record", "named"),
    [
        (of_kind("z", "100 1# $aSosa, Ana"), "authority record (Sosa, Ana)"),
        *((of_kind(each, "852 ## $hZ1"), "holdings record") for each in "uvxy"),
        *((of_kind(each, "245 00 $aClub"), "does not describe") for each in "wq"),
    ],
)
def test_a_record_of_another_kind_is_set_aside_and_replaces_no_book(school, record, named):
    load(school, [book("Zama", "952 ## $p1", number=1)])
    report = load(school, [record, book("Momo", number=2)])
    answer = report.to_json()
    assert [answer[each] for each in ("read", "created", "updated", "set_aside")] == [2, 1, 0, 1]
    assert named in answer["warnings"][0]
    assert (sorted(titles_found("")), len(stored(school)[0].copies())) == (["Momo", "Zama"], 1)


def test_tags_with_letters_are_kept_and_private(school, client):
    load(school, [book("Zama", "CAT ## $aOPERADORA", "Z30 ## $7Reservado$p1200", number=1)])
    assert stored(school)[0].content.text("CAT", "a") == "OPERADORA"
    assert (
        "OPERADORA" not in repr(stored(school)[0].public_marc()) + title_page(client, "Zama").text
    )


@pytest.mark.parametrize(
    "marks",
    [
        ["STA ## $aSUPPRESSED"],
        ["DEL ## $aY"],
        ["999 ff $t1"],
        ["907 ## $a.b1000", "998 ## $en"],
        ["942 ## $n1"],
    ],
)
def test_a_record_that_its_system_hides_starts_unpublished(school, marks):
    load(
        school, [book("Zama", *marks, number=1), book("Momo", "999 ## $t1", "942 ## $n0", number=2)]
    )
    assert titles_found("") == ["Momo"]


def test_a_record_with_no_real_title_is_stored_flagged_and_unpublished(school):
    report = load(school, [marc("001 1", "100 1# $aSosa, Ana"), book("[Sin título]", number=2)])
    assert (report.counts["untitled"], len(stored(school)), titles_found("")) == (2, 2, [])


def test_real_copies_with_no_main_record_are_withheld_and_the_others_show_their_place(school):
    load(school, shared_file("bibun-books/bibun.txt"))
    rows = stored(school)
    assert sum(not row.published for row in rows) == 15 + 1  # and a book with no title
    assert not [title for title in titles_found("ejemplar registro") if "Ejemplar del" in title]
    places = {row.control_number: row.copies()[0].location for row in rows if row.copies()}
    assert sum(map(bool, places.values())) >= 135
    assert not [each for each in places.values() if "Chanta" in each or "Int." in each]


def test_a_copy_that_koha_has_lent_is_on_loan_until_it_is_marked_otherwise(school, client):
    load(school, [book("Zama", "952 ## $p1$q2026-03-01", "952 ## $p2$q0000-00-00", number=1)])
    [row] = stored(school)
    assert [each.status for each in row.copies()] == ["on_loan", "available"]
    assert "Prestado" in title_page(client, "Zama").text
    change(row, copies=[replace(row.copies()[0], status="available")])
    assert row.native().text("952", "q") == ""


def test_a_library_whose_copies_are_all_gone_is_no_holder(network, client):
    imprint = ("020 ## $a9788437604947", "100 1# $aSosa, Ana")
    load(network.school, [book("Zama", *imprint, "952 ## $p1$01", "952 ## $p2$11", number=1)])
    assert "Ninguna biblioteca lo tiene ahora" in title_page(client, "Zama").text
    assert titles_found("zama", within=network.school) == []
    load(network.neighbour, [book("Zama", *imprint, "952 ## $p1", number=1)])
    assert title_page(client, "Zama").texts("//h3") == ["Escuela Dos"]
    assert client.get("/api/search?q=zama").json()["results"][0]["libraries"] == ["e2"]


def test_an_upgrade_withholds_what_an_earlier_version_published_by_mistake(school):
    stamp_new_catalogue()
    load(
        school, [book(title, number=title) for title in ("Autoridad", "Oculto", "Revisado", "Zama")]
    )
    authority, hidden, judged, _ = stored(school)
    CatalogRecord.objects.filter(id=authority.pk).update(leader="00000nz  a2200000n  4500")
    change(judged, published=False)
    for row in (hidden, judged):
        mark = Field.marc("STA", "  ", [("a", "SUPPRESSED")])
        change(row, content=row.content.with_fields([*row.content.fields, mark]), published=True)
    Catalogue.objects.update(versions={"description": 1})
    update_records()
    assert sorted(titles_found("")) == ["Revisado", "Zama"]
