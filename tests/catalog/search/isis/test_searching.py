import json
import random

import pytest
from django.core.management import call_command
from hypothesis import given, settings

from catalog.models import CatalogRecord
from catalog.records.problems import ProblemError
from catalog.search.isis import parse_isis, postfilter
from catalog.search.isis.errors import MOST_TERMS
from catalog.search.records import RecordSearch, every_record_id
from catalog.search.titles import TitleSearch, search_titles
from tests.catalog.search.isis import reference
from tests.support.network import book, isis, load, stored

MINISTRY = "Argentina. Ministerio de Educación y Cultura"
REPORTS = [
    isis((2, "00540S"), (18, "Uno"), (17, f"{MINISTRY}. Dirección de Presupuesto")),
    isis((18, "Dos"), (17, "Dirección de Escuelas"), (17, "Oficina de Presupuesto")),
    isis((18, "Presupuesto"), (17, "Dirección de Escuelas"), (76, "Educación rural")),
    isis((18, "Cuatro"), (17, "Dirección"), (17, "Presupuesto"), (99, "Dirección Presupuesto")),
]


def staff_finds(library, typed):
    """The places of the records in the file."""
    found = every_record_id(RecordSearch([library.pk], parse_isis(typed)))
    return [at for at, row in enumerate(stored(library)) if row.pk in found]


def public_finds(library, typed):
    search = TitleSearch(parse_isis(typed, public=True), library, limit=100, facets=())
    found = search_titles(search).title_ids
    return [at for at, row in enumerate(stored(library)) if row.title_id in found]


@pytest.fixture
def reports(school):
    load(school, REPORTS, format="bibes")
    return school


@pytest.mark.parametrize("finds", [staff_finds, public_finds])
def test_and_same_field_and_same_occurrence_differ(reports, finds):
    assert finds(reports, "PRESUPUESTO*DIRECCION") == [0, 1, 2, 3]
    assert finds(reports, "PRESUPUESTO(G)DIRECCION") == [0, 1, 3]
    assert finds(reports, "PRESUPUESTO(F)DIRECCION") == [0]
    assert finds(reports, "presup$ $ $ dirección") == [0]
    assert finds(reports, "presup$ . dirección") == []
    assert finds(reports, "dirección ^ (presupuesto (F) dirección)") == [1, 2, 3]
    assert finds(reports, "educación rur$") == [2]


def test_staff_terms_are_whole_keys_and_may_name_fields(reports):
    assert staff_finds(reports, "educacion rural") == [2]
    assert staff_finds(reports, "rural + direccion de escuelas") == []
    assert staff_finds(reports, "presupuesto/(18,76)") == [2]
    assert staff_finds(reports, "00540S (G) 005$/(2)") == [0]


def test_the_public_cannot_find_or_place_private_text(school):
    notes = ["500 ## $aSecreto", "500 ## $aDonante", "541 ## $aDonante secreto Pérez"]
    load(school, [book("Uno", *notes)])
    assert staff_finds(school, "perez * donante (F) secreto") == [0]
    assert public_finds(school, "donante (G) secreto") == [0]
    assert public_finds(school, "perez + donante (F) secreto + donante secr$") == []


def test_long_terms_and_the_longest_chain_are_searched(school):
    title = " ".join(["ж" * 30, "palabra"] * 20)
    load(school, [book(title)])
    assert staff_finds(school, f"{title} * {title[:-3]}$/(245) * {title[:55]}$") == [0]
    for finds in (staff_finds, public_finds):
        assert finds(school, "(F)".join(["pal$"] * MOST_TERMS)) == [0]


@pytest.mark.parametrize("finds", [staff_finds, public_finds])
def test_too_many_candidates_are_refused_until_the_search_is_narrowed(reports, finds, monkeypatch):
    monkeypatch.setattr(postfilter, "MOST_CANDIDATES", {"records": 3, "titles": 3})
    monkeypatch.setattr(postfilter, "_READINGS_A_LOOKUP", 0)
    with pytest.raises(ProblemError, match="about 3 records"):
        finds(reports, "presupuesto (F) direccion")
    assert finds(reports, "presupuesto (F) direccion * cultura") == [0]


def test_a_long_expression_cannot_ask_for_endless_checks(reports):
    typed = " * ".join(f"(a{number}$ (F) b$)" for number in range(MOST_TERMS // 2))
    with pytest.raises(ProblemError, match="fewer for a long expression"):
        public_finds(reports, typed)


def test_the_command_answers_with_the_visible_titles_of_the_records(network, reports, capsys):
    load(network.distant, [isis((18, "Lejos"), (17, "Dirección de Presupuesto"))], format="bibes")
    CatalogRecord.objects.filter(pk=stored(reports)[1].pk).update(visible=False)

    def answer(*arguments):
        call_command("search", "--isis", "--json", "--sort", "title", *arguments)
        return json.loads(capsys.readouterr().out)

    found = answer("PRESUPUESTO/(17) (G) DIRECCION")
    assert [each["title"] for each in found["results"]] == ["Cuatro", "Lejos", "Uno"]
    assert {each["value"]: each["count"] for each in found["facets"]["library"]} == {
        "e1": 2,
        "e3": 1,
    }
    assert answer("PRESUPUESTO(F)DIRECCION", "--library", "sur")["total"] == 1


@pytest.mark.parametrize("public", [False, True])
def test_the_engine_agrees_with_a_naive_reading(school, public):
    seeded = random.Random(8)
    records = [reference.random_record(seeded) for _ in range(40)]
    load(
        school,
        [
            isis((43, str(1900 + at)), *((tag, " ".join(words)) for tag, words in record))
            for at, record in enumerate(records)
        ],
        format="bibes",
    )
    assert len({row.title_id for row in stored(school)}) == len(records)

    @settings(max_examples=150)
    @given(reference.expressions(public))
    def agrees(expression):
        hits = [at for at, one in enumerate(records) if reference.postings(expression, one, public)]
        finds = public_finds if public else staff_finds
        assert finds(school, reference.written(expression)) == hits

    agrees()
