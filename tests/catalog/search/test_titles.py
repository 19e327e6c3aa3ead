import unicodedata
from collections import Counter

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.models import CatalogRecord
from catalog.records.problems import ProblemError
from catalog.search.facets.definitions import Filter
from catalog.search.index.indexer import current_snapshot
from catalog.search.query.inflection import forms
from catalog.search.query.plain import parse_plain
from catalog.search.titles import TitleSearch, facet_values, search_titles
from catalog.titles.hits import load_hits
from tests.support.network import book, change, isis, load, marc, stored, titles_found

TITLES = [
    "Educación rural",
    "Las educaciones posibles",
    "Campaña política",
    "El año",
    "El ano",
    "Nada",
    "Nada de nada y otras nadas",
    "El ser y la nada",
    "La nada y el ser",
    "C++",
    "Programación en C",
    unicodedata.normalize("NFD", "Psicología"),
]


def numbered(titles):
    return [book(title, number=str(at)) for at, title in enumerate(titles, 1)]


def in_language(code):
    return f"008 {'':35}{code} d"


def facet(found, name):
    return {each.value: each.count for each in found.facets[name]}


def test_the_obvious_title_comes_first(school):
    load(school, numbered(TITLES))
    expected = {
        "campana politica": "Campaña política",
        "año": "El año",
        "el ano": "El ano",
        "nada": "Nada",
        "el ser y la nada": "El ser y la nada",
        "c++": "C++",
        "psicologia": "Psicología",
        '"nada y el"': "La nada y el ser",
        "(campaña": "Campaña política",
        'campaña "': "Campaña política",
        "progr*": "Programación en C",
        "PROGR$": "Programación en C",
    }
    assert {typed: titles_found(typed)[0] for typed in expected} == expected


def test_accents_case_and_number_do_not_change_the_hits(school):
    load(school, numbered(TITLES))
    for typed in ("educacion", "EDUCACIÓN", "educaciones"):
        assert sorted(titles_found(typed)) == ["Educación rural", "Las educaciones posibles"]


@pytest.mark.parametrize(
    "pair",
    ["libro libros", "clase clases", "pais paises", "lapiz lapices", "ley leyes", "mes meses"],
)
def test_singular_and_plural_have_the_same_forms(pair):
    singular, plural = pair.split()
    assert set(forms(singular)) == set(forms(plural)) >= {singular, plural}


@settings(suppress_health_check=list(HealthCheck))
@given(typed=st.text('"()*$^+-\\:{}[]~/ añ1#\0\u202e', max_size=12) | st.text(max_size=12))
def test_nothing_typed_is_a_syntax_error(school, typed):
    if not stored(school):
        load(school, numbered(["Nada"]))
    assert titles_found(typed) in ([], ["Nada"])


def test_a_titles_own_words_beat_a_note_and_an_author_may_join_them(school):
    in_a_note = book("Estudios", "500 ## $aSobre la selva de Quiroga", number="1")
    load(school, [in_a_note, book("Cuentos de la selva", "100 1# $aQuiroga, Horacio", number="2")])
    for typed in ("selva", "quiroga selva"):
        assert titles_found(typed) == ["Cuentos de la selva", "Estudios"]


def test_isbns_and_inventory_numbers_are_found_however_they_are_typed(network):
    copy = "952 ## $p00152"
    load(network.school, [book("Rayuela", "020 ## $a84-376-0494-X", copy, number="1")])
    load(network.neighbour, [book("Rayuela", "020 ## $a9788437604947", "952 ## $p9", number="1")])

    for typed in ("843760494x", "978-84-376-0494-7", "ISBN 84 376 0494 X", "00152", "152"):
        assert titles_found(typed) == ["Rayuela"], typed
    assert titles_found("152", within=network.neighbour) == []


def test_titles_file_by_their_non_filing_count_and_marks(school):
    lines = ["245 03 $aEl castillo", "245 00 $aA sangre fría", "245 00 $aEl Salvador"]
    lines += ["245 00 $aÑandú", "245 00 $aNube", "245 00 $aOso"]
    load(school, [marc(f"001 {at}", line) for at, line in enumerate(lines, 1)])
    load(school, [isis((1, "15-9"), (18, "<20=veinte> poemas"), (97, "19950101"))])

    assert titles_found("", sort="title") == (
        ["A sangre fría", "El castillo", "El Salvador", "Nube", "Ñandú", "Oso", "20 poemas"]
    )


def test_sorting_by_author_year_and_each_librarys_own_shelves(network):
    def pair(first_class, second_class):
        return [
            book(title, f"100 1# $a{author}", f"260 ## $bLosada,$c{year}", f"082 04 $a{mark}")
            for title, author, year, mark in (
                ("Anaconda", "Quiroga, Horacio", 2001, first_class),
                ("Ficciones", "Borges, Jorge Luis", 1990, second_class),
            )
        ]

    load(network.school, pair("641.596", "641.5945"))
    load(network.neighbour, pair("641.5", "863"))

    assert titles_found("", sort="author") == ["Ficciones", "Anaconda"]
    assert titles_found("", sort="year") == ["Anaconda", "Ficciones"]
    assert titles_found("", sort="call_number", within=network.school)[0] == "Ficciones"
    assert titles_found("", sort="call_number", within=network.neighbour)[0] == "Anaconda"


def test_facets_count_every_hit_and_pages_cover_them_once(school):
    records = [book(f"Libro {at}", in_language("spa"), number=str(at)) for at in range(1, 1000)]
    load(school, [*records, book("Libro 1000", in_language("fre"), number="1000")])

    pages = [
        search_titles(TitleSearch(parse_plain("libro"), offset=at, limit=500)) for at in (0, 500)
    ]

    assert [(v.value, v.label, v.count) for v in pages[0].facets["language"]] == (
        [("spa", "Spanish", 999), ("fre", "French", 1)]
    )
    assert len({*pages[0].title_ids, *pages[1].title_ids}) == pages[0].total == 1000


def test_facet_counts_match_the_database_on_an_index_of_many_segments(school):
    # "Común" is the commonest subject overall, and the rarest in every segment.
    for segment in range(6):
        subjects = [f"650 #4 $aTema {segment} {at}" for at in range(300)]
        records = [book(f"Libro {segment} {at}", *subjects) for at in range(3)]
        load(school, [*records, book(f"Otro {segment}", "650 #4 $aComún")])
    in_database = Counter(
        s for row in CatalogRecord.objects.all() for s in row.description.subjects
    )

    counted = facet(search_titles(TitleSearch(facet_size=2)), "subject")

    assert current_snapshot().searchers["titles"].num_segments > 3
    assert counted == {subject: in_database[subject] for subject in counted}
    assert counted["Común"] == 6


def test_filters_narrow_widen_and_exclude(network):
    load(network.school, [book("Uno", "100 1# $aPeña, Ana", "650 #4 $aAves$xArgentina")])
    load(network.distant, [book("Dos", "100 1# $aPEÑA, Ana."), book("Tres", "100 1# $aPena, Eva")])

    def filtered(*filters):
        return sorted(titles_found("", filters=[Filter(*each) for each in filters]))

    assert filtered(("author", "Peña, Ana")) == ["Dos", "Uno"]
    assert filtered(("author", "Peña, Ana"), ("district", "sur")) == ["Dos"]
    assert filtered(("library", "e1"), ("library", "e3")) == ["Dos", "Tres", "Uno"]
    assert filtered(("subject", "Aves", True)) == ["Dos", "Tres"]
    assert filtered(("library", "nadie")) == filtered(("year", "mil")) == []
    assert facet(search_titles(TitleSearch()), "district") == {"sur": 2, "norte": 1}
    assert [each.value for each in facet_values(TitleSearch(), "author", "pena ev", 9)] == [
        "Pena, Eva"
    ]


@pytest.mark.parametrize(
    "search",
    [TitleSearch(offset=1_000_000), TitleSearch(filters=[Filter("year", "1990")] * 30)],
)
def test_searches_past_the_limits_are_refused(db, search):
    with pytest.raises(ProblemError):
        search_titles(search)


def test_a_hit_that_the_index_has_not_yet_dropped_is_not_shown(school):
    load(school, numbered(["Nada"]))
    change(stored(school)[0], published=False)

    stale = search_titles(TitleSearch())

    assert (stale.total, load_hits(stale.title_ids)) == (1, [])
