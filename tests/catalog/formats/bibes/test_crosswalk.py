import pytest

from catalog.formats.bibes import FORMAT
from catalog.records.card import make_card
from catalog.records.record import Field, Record
from catalog.records.text import sort_key
from tests.catalog.formats.bibes import examples
from tests.catalog.formats.bibes.examples import RECORDS, typed
from tests.catalog.formats.bibes.reading import card, crosswalked, described
from tests.catalog.formats.marc_tools import faults_of

COMPILERS = "Rodríguez, Alberto^fcomp%Campos, Susana^fprol"


def test_the_statement_of_responsibility_comes_from_field_16():
    body = card(typed({16: COMPILERS, 18: "Cuentos de dos orillas"})).body
    assert body == "Cuentos de dos orillas / Rodríguez, Alberto ; Campos, Susana, prol."


def test_a_typed_statement_replaces_field_16_which_is_still_searched():
    statement = "compilado por Alberto Rodríguez ; con prólogo de Susana Campos"
    record = typed({16: COMPILERS, 18: f"Cuentos de dos orillas^r{statement}"})
    assert card(record).body == f"Cuentos de dos orillas / {statement}."
    assert [each.role for each in described(record).authors] == ["comp", "prol"]


def test_and_others_and_the_title_page_form_reach_the_statement():
    record = typed({15: "Sabor, Josefa^vJosefa E. Sabor^y...y otros", 18: "Manual"})
    assert described(record).responsibility == "Josefa E. Sabor ... y otros"


def test_titles_show_without_marks_and_file_as_in_the_manual():
    titles = [
        "<20=veinte> poemas de amor",
        "<El> sueño de los héroes",
        "Cuentos de la selva",
        "<¿>Quién habla?",
        "Natalie y Raph : o el desamor de fin de siglo",
    ]
    found = sorted(
        (described(typed({18: t})) for t in titles), key=lambda d: sort_key(d.filing_title)
    )
    assert [each.title for each in found] == [
        "Cuentos de la selva",
        "Natalie y Raph : o el desamor de fin de siglo",
        "¿Quién habla?",
        "El sueño de los héroes",
        "20 poemas de amor",
    ]


@pytest.mark.parametrize("title", ["<El> sueño", "El sueño", "^a<El >sueño", " <El>  sueño "])
def test_an_untidy_title_reads_like_a_tidy_one(title):
    assert crosswalked(typed({18: title})).marc.value("245") == "03\x1faEl sueño."


@pytest.mark.parametrize(
    ("series", "shown"),
    [
        ("Biblioteca clásica y contemporánea^n228", "(Biblioteca clásica y contemporánea ; 228)"),
        ("El libro de bolsillo^n38^sLiteratura", "(El libro de bolsillo ; 38. Literatura)"),
        ("Alianza América^n10^sMonografías", "(Alianza América ; 10. Monografías)"),
        ("Alianza América^n10^sAmérica^u3", "(Alianza América ; 10. América ; 3)"),
        ("Alianza América^sMonografías^u3", "(Alianza América. Monografías ; 3)"),
        ("Colección Piragua^n94^sCuentos", "(Colección Piragua ; 94. Cuentos)"),
    ],
)
def test_a_series_shows_as_in_the_manual_and_survives_marc(series, shown):
    record = typed({18: "Cuentos", 25: series})
    assert card(record).physical == shown
    assert FORMAT.from_marc(crosswalked(record).marc).value("025") == series


@pytest.mark.parametrize(
    ("dates", "shown"),
    [
        ({}, "Buenos Aires : Humanitas ; Lima : CELATS"),
        ({43: "1992"}, "Buenos Aires : Humanitas ; Lima : CELATS, 1992"),
        ({43: "1992", 143: "c1990"}, "Buenos Aires : Humanitas, 1992 ; Lima : CELATS, c1990"),
    ],
)
def test_two_imprints_keep_each_place_with_its_publisher(dates, shown):
    record = typed({39: "Buenos Aires", 38: "Humanitas", 139: "Lima", 138: "CELATS", **dates})
    assert described(record).imprint == shown


@pytest.mark.parametrize(
    ("value", "lines"),
    [
        ("52^lBOT", ["52", "BOT"]),
        ("372.4^1DRO", ["372.4", "DRO"]),
        ("573(038)^LPER", ["573(038)", "PER"]),
        ("82^lBOR", ["82", "BOR"]),
    ],
)
def test_the_call_number_takes_two_lines(value, lines):
    record = typed({3: value})
    assert card(record).call_number == crosswalked(record).marc.texts("090") == lines


def test_contents_are_shown_and_their_authors_and_titles_only_searched():
    assert card(examples.ANTHOLOGY).notes == [
        "Contiene: El Sur ; Funes el memorioso / Jorge Luis Borges -- El otro cielo ; "
        "El perseguidor / Julio Cortázar -- El infierno tan temido / Juan Carlos Onetti"
    ]
    assert "Borges, Jorge" not in str(card(examples.ANTHOLOGY))
    description = described(examples.ANTHOLOGY)
    assert "Borges, Jorge Luis" in description.hidden_authors
    assert "El otro cielo" in description.hidden_titles


def test_a_mark_left_open_in_a_part_title_is_dropped():
    record = typed({18: "Poemas", 118: '<"El Puchero Misterioso"% Gracitudo', 168: "Varios"})
    assert described(record).hidden_titles == ['"El Puchero Misterioso"', "Gracitudo"]


def test_two_works_each_keep_their_own_people():
    assert card(examples.TWO_WORKS).body == (
        "Funes el memorioso / Borges, Jorge Luis ; Chater, Raphael, prol. "
        "El perseguidor / Cortázar, Julio ; Testa, Natalia, prol."
    )


def test_two_works_by_one_author_share_the_title_area():
    record = typed({15: "Borges, Jorge Luis", 18: "Ficciones", 118: "<El> Aleph"})
    assert card(record).body == "Ficciones ; El Aleph."


def test_field_9_makes_the_main_author_a_body():
    assert described(examples.CORPORATE).main_author.kind == "body"


def test_pseudonyms_acronyms_and_marked_terms_are_searchable():
    assert described(examples.POEMS).hidden_authors == ["Neftalí Reyes"]
    assert described(examples.CORPORATE).hidden_authors == ["FLACSO"]
    assert described(examples.CORPORATE).hidden_terms == ["Descubrimiento de América"]


@pytest.mark.parametrize(
    ("heading", "subject"),
    [
        ("ARGENTINA-HISTORIA", "ARGENTINA -- HISTORIA"),
        ("ARGENTINA-HISTORIA-1810-1820-FUENTES", "ARGENTINA -- HISTORIA -- 1810-1820 -- FUENTES"),
        ("FISICO-QUIMICA - MANUALES", "FISICO-QUIMICA -- MANUALES"),
    ],
)
def test_headings_split_into_subdivisions(heading, subject):
    assert described(typed({80: heading})).subjects == [subject]


def test_a_record_with_no_language_is_in_spanish():
    assert described(typed({18: "Nada"})).languages == ["spa"]
    assert described(typed({18: "Nada", 64: "it%pt"})).languages == ["ita", "por"]


@pytest.mark.parametrize(
    ("carrier", "material"), [("Video", "video"), ("CD-ROM", "software"), ("casete", "audio")]
)
def test_the_carrier_gives_the_material(carrier, material):
    assert described(typed({4: carrier, 18: "Cuentos"})).material == material


def test_an_article_takes_its_source_from_the_mother_and_ignores_130():
    record = typed({6: "as", 18: "Nota", 31: "Nº 128 (jul 1987)", 66: "3", 130: "Babel"})
    assert described(record).source == "La Obra : revista de educación. -- Nº 128 (jul 1987)"
    assert described(record).year == 1987
    assert described(record, base=[]).source.startswith("Babel")


def test_a_part_is_shelved_with_its_book():
    story = described(examples.STORY)
    assert story.source.startswith("Cuentos de dos orillas. -- Buenos Aires : Kapelusz")
    assert (story.call_number, story.material) == (["82", "CUE"], "article")


def test_another_edition_has_its_mothers_author_and_shows_under_her():
    child = described(examples.OTHER_EDITION)
    assert (child.main_author.name, child.year) == ("Hernández, José", 1974)
    assert make_card(described(examples.MOTHER), [child]).other_editions == [
        "Martín Fierro. -- 3a ed. -- Buenos Aires : Edsude, 1974. -- 350 p"
    ]


@pytest.mark.parametrize(
    "line",
    [
        "Poema del Mío Cid. -- 4a ed. -- Buenos Aires, Kapelusz, 1987^p258 p",
        "Poema del Mío Cid. -- 4a ed. -- Buenos Aires : Kapelusz, 1987. -- 258 p",
        "Poema del Mío Cid.--4a ed.--Buenos Aires:Kapelusz,1987.^P258 p",
        "Poema del Mío Cid. - 4a ed. - Buenos Aires : Kapelusz 1987^p258 p",
    ],
)
def test_another_edition_is_parsed_however_it_is_punctuated(line):
    found = described(typed({101: line}))
    assert (found.title, found.edition) == ("Poema del Mío Cid", "4a ed.")
    assert (found.imprint, found.extent) == ("Buenos Aires : Kapelusz, 1987", "258 p")


def test_private_text_never_reaches_readers():
    record = typed({1: "9-3^nSECRET", 18: "Nada", 92: "SECRET", 99: "SECRET", 518: "SECRET"})
    assert "SECRET" not in str(crosswalked(record))
    assert [each.tag for each in FORMAT.to_marc(record).marc.fields if "SECRET" in each.value] == [
        "990"
    ]


def test_yaz_and_marclint_find_no_fault(tmp_path):
    assert faults_of([crosswalked(record).marc for record in RECORDS], tmp_path) == []


@pytest.mark.parametrize(("typed", "kind"), [("IN", "body"), ("i", "body"), ("no", "person")])
def test_any_mark_in_field_9_makes_the_author_an_institution(typed, kind):
    record = Record([Field("009", typed), Field("015", "Unesco"), Field("018", "Informe")])
    assert described(record).main_author.kind == kind
