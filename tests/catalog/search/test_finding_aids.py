import pytest

from catalog.search.browse import browse
from catalog.search.index.indexer import catch_up
from catalog.search.shelves import shelf
from catalog.search.similar import similar_titles
from catalog.search.spelling import did_you_mean
from catalog.search.suggestions import complete_heading, suggest
from tests.support.network import book, change, load, stored

BOOKS = [
    ("Cuentos de la selva", "Quiroga, Horacio", "863 G22"),
    ("Anaconda", "Quiroga, Horacio", "863 G216"),
    ("Nubes", "Nuñez, Ana", "641.5"),
    ("Ñandúes", "Ñancul, Eva", "641.5"),
    ("Osos", "Ocampo, Silvina", "599"),
]


@pytest.fixture
def shelved(school):
    load(
        school,
        [
            book(title, f"100 1# $a{author}", f"082 04 $a{mark}", number=str(at))
            for at, (title, author, mark) in enumerate(BOOKS, 1)
        ],
    )
    return school


def test_suggestions_complete_starts_and_words_in_any_order(shelved, network):
    assert suggest("cuentos de la s") == [("title", "Cuentos de la selva")]
    assert complete_heading("author", "horacio qui") == ["Quiroga, Horacio"]
    assert complete_heading("author", "horacio q") == ["Quiroga, Horacio"]
    assert complete_heading("author", "horacio z") == []
    assert complete_heading("author", "NUN") == ["Nuñez, Ana"]
    assert suggest("cuentos", network.distant) == suggest("c") == suggest("++") == []


def test_a_hidden_title_s_heading_is_not_suggested_and_takes_no_other_s_place(school):
    authors = ["Paz, Ana", "Paz, Ana", "Paz, Luis"]
    load(school, [book(f"Tomo {at}", f"100 1# $a{name}") for at, name in enumerate(authors, 1)])
    assert complete_heading("author", "paz", 1) == ["Paz, Ana"]
    for row in stored(school)[:2]:
        change(row, published=False)
    catch_up()
    assert complete_heading("author", "paz", 1) == ["Paz, Luis"]


def test_a_misspelling_is_mended_from_a_title_that_has_every_word(shelved, network):
    assert did_you_mean("kiroga cuentos de la selba") == "quiroga cuentos de la selva"
    assert did_you_mean("anacnoda") == "anaconda"
    assert did_you_mean("anaconda") is None
    assert did_you_mean("xilofón") is None
    assert did_you_mean("anacnoda", network.distant) is None


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("author", ["Nuñez, Ana", "Ñancul, Eva", "Ocampo, Silvina", "Quiroga, Horacio"]),
        ("title", ["Anaconda", "Cuentos de la selva", "Nubes", "Ñandúes", "Osos"]),
    ],
)
def test_browsing_goes_forward_and_back_in_spanish_order(shelved, kind, labels):
    first = browse(kind, "", limit=3)
    second = browse(kind, first.next_key, limit=3)

    assert [each.label for each in first.entries + second.entries] == labels
    assert (first.has_previous, first.has_next, second.has_next) == (False, True, False)
    assert browse(kind, second.entries[0].key, limit=3, backwards=True) == first
    assert browse(kind, "Ñ").entries[0].label.startswith("Ñ")
    assert browse(kind, '] z "(').entries == []


def test_browsing_counts_only_what_is_public_now(shelved):
    change(stored(shelved)[1], published=False)
    change(stored(shelved)[4], published=False)
    catch_up()

    assert [(e.label, e.count) for e in browse("author", "o").entries] == [("Quiroga, Horacio", 1)]


@pytest.mark.parametrize("limit", [1, 2, 3, 9])
def test_a_title_counts_all_its_editions_wherever_the_index_is_cut(school, limit):
    editions = {"Antología": 15, "Bestiario": 3, "Cuentos": 20, "Dibujo": 1, "Ensayos": 2}
    years = [(title, 1950 + n) for title, count in editions.items() for n in range(count)]
    load(school, [book(title, f"260 ## $c{year}") for title, year in years])

    def counts(start, **how):
        return [(e.label, e.count) for e in browse("title", start, limit=limit, **how).entries]

    assert counts("") == list(editions.items())[:limit]
    assert counts("z", backwards=True) == list(editions.items())[-limit:]


def test_the_shelf_is_walked_past_equal_call_numbers(shelved):
    first = shelf(shelved, "", limit=2)
    rest = shelf(shelved, first.next_key)

    marks = [each.call_number for each in first.entries + rest.entries]
    assert marks == ["599", "641.5", "641.5", "863 G216", "863 G22"]
    assert shelf(shelved, rest.entries[0].key, backwards=True).entries == first.entries
    assert shelf(shelved, "700").entries[0].call_number == "863 G216"


def test_similar_titles_share_a_heading(shelved):
    selva, anaconda = stored(shelved)[:2]
    assert similar_titles(selva.title_id, selva.description) == [anaconda.title_id]


@pytest.mark.parametrize("own", [False, True])
def test_browsing_from_anywhere_passes_over_no_heading(school, own):
    filed = ["A", "A B", "Abeja", "B 52", "B2", "Bailes", "Bailes de salón", "Bailes de sol"]
    filed += ["Banda", "Baño", "Bosque", "Bωμός", "C#", "C++", "Casa", "Nube", "Ñu", "Zorro"]
    load(school, [book(f"Libro {at}", f"650 #4 $a{name}") for at, name in enumerate(filed)])
    within = school if own else None

    def labels(start, **how):
        return [each.label for each in browse("subject", start, within, **how).entries]

    for at, name in enumerate(filed):
        assert labels(name, limit=4) == filed[at : at + 4]
        assert labels(name, limit=4, backwards=True) == filed[max(at - 4, 0) : at]
        assert browse("subject", name, within).has_previous == (at > 0)
    assert labels("b") == filed[3:]
    assert labels("d", limit=2) == ["Nube", "Ñu"]
