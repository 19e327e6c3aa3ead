import pytest

from catalog.models import RecordLink
from tests.catalog.formats.bibes.examples import RECORDS as BIBES
from tests.support.network import book, change, isis, load, marc, stored, titles_found


def id_text(*numbered):
    return "".join(
        f"!ID {mfn}\n" + "".join(f"!v{tag}!{value}\n" for tag, value in record.fields)
        for mfn, record in numbered
    ).encode()


def codes(row):
    return {problem.code for problem in row.problems}


def test_an_iso_file_links_by_position(school):
    load(school, BIBES)
    mother, edition, _, article = stored(school)[:4]

    assert (edition.parent, edition.title_id) == (mother, mother.title_id)
    assert titles_found("martin fierro") == ["Martín Fierro"]
    assert article.description.source.startswith("La Obra")
    assert not any("unresolved-link" in codes(row) for row in stored(school))


def test_a_shifted_position_is_flagged_rather_than_attached(school):
    load(school, [isis((1, "15-9"), (18, "Otro libro"), (97, "19950101")), *BIBES[:4]])
    edition, article = stored(school)[2], stored(school)[4]

    assert not RecordLink.objects.filter(source__in=[edition, article], target__isnull=False)
    assert "unresolved-link" in codes(edition) & codes(article)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_mother_and_child_find_each_other_in_separate_files(school, order):
    for at in order:
        load(school, id_text((at + 1, BIBES[at])), format="bibes")
    mother, edition = sorted(stored(school), key=lambda row: row.control_number)

    assert (edition.parent, edition.title_id) == (mother, mother.title_id)
    assert "unresolved-link" not in codes(mother) | codes(edition)
    assert titles_found("") == ["Martín Fierro"]


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_serials_find_each_other_by_issn(school, order):
    leader = "00000nas a2200000 i 4500"
    serials = [
        marc("001 a", "022 ## $a0328-2287", "245 00 $aLa Obra", leader=leader),
        marc("001 b", "245 00 $aNueva Obra", "780 00 $tLa Obra$x0328-2287", leader=leader),
    ]
    for at in order:
        load(school, [serials[at]])

    link = RecordLink.objects.get()
    assert (link.source.control_number, link.kind, link.target.control_number) == (
        ("b", "continues", "a")
    )


def test_links_stay_inside_a_library(network):
    load(network.school, [book("Antología", number="7")])
    load(network.neighbour, [book("Un cuento", "773 0# $tAntología$w7", number="8")])
    assert RecordLink.objects.get().target is None


def test_an_analytic_follows_its_hosts_title_and_never_shows_an_unpublished_one(school):
    load(school, BIBES)
    serial = stored(school)[2]
    renamed = [
        each._replace(value="Zona secreta") if each.tag == "030" else each
        for each in serial.content.fields
    ]

    change(serial, content=serial.content.with_fields(renamed))
    assert titles_found("secreta") == ["Zona secreta", "La deserción escolar"]
    change(serial, published=False)
    assert titles_found("secreta") == []
    assert titles_found("desercion sabor") == ["La deserción escolar"]


def test_another_edition_hides_with_its_mother_and_stands_alone_if_she_is_deleted(school):
    load(school, BIBES[:2])
    mother = stored(school)[0]

    change(mother, published=False)
    assert titles_found("") == []
    change(mother, published=True, deleted=True)
    assert titles_found("edsude") == ["Martín Fierro"]
    change(mother, deleted=False)
    assert titles_found("") == ["Martín Fierro"]
    assert stored(school)[1].parent == mother
