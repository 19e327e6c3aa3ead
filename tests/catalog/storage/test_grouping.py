from itertools import permutations

import pytest

from catalog.actions.imports.undo_import import undo_import
from catalog.actions.permissions import OPERATOR
from catalog.matching.editions import grouping as rules
from catalog.models import Decision, DoubtfulPair, Title
from catalog.storage.grouping import TITLES_A_KEY
from tests.support.network import book, change, isis, load, stored, titles_found


def selva(*lines, number="1", year="1994"):
    imprint = f"260 ## $aBuenos Aires :$bLosada,$c{year}"
    return book("Cuentos de la selva", "100 1# $aQuiroga, Horacio", imprint, *lines, number=number)


IN_BIBES = isis(
    (1, "15-9"),
    (15, "QUIROGA, H."),
    (18, "Cuentos de la selva"),
    (38, "Editorial Losada"),
    (39, "Bs. As."),
    (43, "c1994"),
    (80, "ANIMALES"),
    (97, "19960111"),
)


def title_of(library):
    return stored(library)[0].title_id


def test_one_edition_in_two_formats_is_one_title_found_by_eithers_text(network):
    load(network.school, [selva()])
    load(network.distant, [IN_BIBES])

    assert title_of(network.school) == title_of(network.distant)
    assert titles_found("animales", within=network.school) == ["Cuentos de la selva"]
    assert titles_found("selva", within=network.neighbour) == []
    assert stored(network.distant)[0].content.fields == IN_BIBES.fields


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_order_of_imports_does_not_change_clear_cases(network, order):
    files = [[selva()], [IN_BIBES], [selva("250 ## $a20a ed.", year="2005")]]
    libraries = [network.school, network.neighbour, network.distant]
    for at in order:
        load(libraries[at], files[at])

    assert title_of(libraries[0]) == title_of(libraries[1]) != title_of(libraries[2])


def test_a_correction_joins_a_title_and_the_old_address_redirects(network):
    load(network.school, [selva()])
    load(network.neighbour, [selva(year="1949")])
    row, earlier = stored(network.neighbour)[0], title_of(network.neighbour)

    change(row, content=selva())

    assert row.title_id == title_of(network.school) != earlier
    assert Title.objects.get(id=earlier).merged_into_id == row.title_id
    assert titles_found("selva") == ["Cuentos de la selva"]


def test_a_record_that_becomes_another_book_leaves_its_title(network):
    for library in (network.school, network.neighbour):
        load(library, [selva()])
    kept = title_of(network.school)

    change(stored(network.neighbour)[0], content=book("Anaconda", number="1"))

    assert title_of(network.school) == kept != title_of(network.neighbour)
    assert titles_found("selva", within=network.neighbour) == []


def test_a_lone_record_keeps_its_address_through_edits_and_the_bin(school):
    load(school, [selva()])
    row, address = stored(school)[0], title_of(school)

    change(row, content=book("Anaconda", number="1"))
    change(row, deleted=True)
    assert titles_found("") == []
    change(row, deleted=False)

    assert (row.title_id, titles_found("")) == (address, ["Anaconda"])


def test_two_bare_records_go_to_a_person(network):
    for library in (network.school, network.neighbour):
        load(library, [book("Antología", number="1")])

    pair = DoubtfulPair.objects.get()
    assert (pair.record.library, pair.title_id) == (network.neighbour, title_of(network.school))


def test_not_the_same_outlives_a_re_import(network):
    load(network.school, [selva()])
    load(network.neighbour, [selva(year="1949")])
    Decision.objects.create(
        record=stored(network.school)[0], other=stored(network.neighbour)[0], same=False
    )

    load(network.neighbour, [selva()])
    load(network.distant, [selva()])

    assert title_of(network.school) != title_of(network.neighbour)


def test_comparisons_stay_level_among_many_books_with_one_title(school, monkeypatch):
    crowds = []

    def counting(profile, candidates):
        crowds.append(len(candidates))
        return rules.choose_title(profile, candidates)

    monkeypatch.setattr("catalog.storage.grouping.choose_title", counting)
    load(school, [book("Antología", number=str(number)) for number in range(1, 600)])

    assert len(crowds) == 599
    assert max(crowds) <= 3 * TITLES_A_KEY


@pytest.mark.parametrize("removal", ["undo", "bin"])
def test_titles_that_only_one_record_joined_part_again_and_keep_their_addresses(network, removal):
    isbn = "020 ## $a9789500301121"
    load(network.school, [book("Cuentos de la selva", isbn, number="1")])
    load(network.neighbour, [selva()])
    addresses = [title_of(network.school), title_of(network.neighbour)]
    bridge = load(network.distant, [selva(isbn)]).job
    assert addresses[0] != addresses[1]
    assert title_of(network.school) == title_of(network.neighbour)

    if removal == "undo":
        undo_import(OPERATOR, bridge)
    else:
        change(stored(network.distant)[0], deleted=True)
    assert [title_of(network.school), title_of(network.neighbour)] == addresses
    assert not Title.objects.filter(id__in=addresses).exclude(merged_into=None).exists()
    assert len(titles_found("selva")) == 2
