import pytest

from catalog.formats.cepal import FORMAT
from catalog.records.card import make_card
from catalog.records.describe import describe
from catalog.records.description import Name
from tests.catalog.formats.bibes.examples import typed


def described(fields):
    return describe(FORMAT.to_marc(FORMAT.public_part(typed(fields))))


def test_a_monograph_makes_a_whole_card():
    fields = {
        3: "AR-WEE: IDEE/377",
        6: "m",
        16: "Hasson, Rafael A%Dobrusin, Aníbal, colab",
        18: "<El> sistema eléctrico: síntesis",
        20: "<32 p>",
        38: "s.e",
        39: "Neuquén",
        42: "tbls.; grafs.; 23 cm",
        43: "<1993>",
        76: "<TARIFAS> <COSTOS>",
    }
    assert str(make_card(described(fields))).splitlines() == [
        "IDEE/377",
        "Hasson, Rafael A.",
        "El sistema eléctrico : síntesis. -- Neuquén : [s.n.], [1993].",
        "[32 p] : tbls., grafs. ; 23 cm",
        "1. TARIFAS. 2. COSTOS. I. Dobrusin, Aníbal, colab. II. Título.",
    ]


def test_a_name_in_subfields_gives_its_dates_and_role():
    found = described({16: "Moya Pons^bFrank^r1944-, comp", 18: "Ensayos"})
    assert found.authors == [Name("Moya Pons, Frank", "person", "1944-", "comp")]
    assert not found.has_main_author


def test_a_bodys_acronym_is_searched_but_kept_out_of_its_heading():
    found = described({17: "Fundación Bariloche -FB-. Biblioteca", 18: "Informe"})
    assert (found.main_author.name, found.hidden_authors) == (
        "Fundación Bariloche. Biblioteca",
        ["FB"],
    )


@pytest.mark.parametrize("text", ["<GAS> <LEÑA>", "<GAS><LEÑA", "GAS%LEÑA", "<GAS>, LEÑA>"])
def test_descriptors_are_unpacked_however_they_are_typed(text):
    assert described({76: text}).subjects == ["GAS", "LEÑA"]


def test_country_codes_become_names():
    found = described({83: "BO%xl", 85: "<AR: NEUQUEN>"})
    assert found.subjects == ["Bolivia", "América Latina", "Argentina -- NEUQUEN"]


@pytest.mark.parametrize("country", ["PE", "Perú", "PERU"])
def test_the_country_of_publication_is_a_code_or_a_name(country):
    assert FORMAT.to_marc(typed({40: country})).marc.value("008")[15:17] == "pe"


def test_an_article_names_its_serial_and_issue():
    fields = {6: "as", 12: "El ajuste", 14: "pp. 1-3", 30: "SIC", 31: "11", 32: "4", 43: "1989"}
    found = described(fields)
    assert (found.title, found.material, found.year) == ("El ajuste", "article", 1989)
    assert found.source == "SIC. -- vol. 11, n. 4 (1989), pp. 1-3"


def test_a_chapter_names_its_book_whose_editor_is_not_its_author():
    found = described({6: "am", 10: "Paz, Ana", 12: "Leña", 16: "Gil, Luis, ed", 18: "Energía"})
    assert [each.name for each in found.authors] == ["Paz, Ana"]
    assert found.source == "Gil, Luis, ed. Energía"


def test_a_collection_or_serial_above_a_monograph_is_its_series():
    found = described(
        {6: "mc", 18: "Informe", 21: "v. 2", 25: "Progreso", 30: "Cuadernos", 32: "7"}
    )
    assert [each.statement for each in found.series] == ["Progreso ; v. 2", "Cuadernos ; 7"]


def test_a_level_that_has_no_title_gives_way_to_the_block_that_has():
    assert described({6: "m", 30: "Comunicación", 34: "1989-"}).material == "serial"


def test_a_meeting_has_its_number_date_and_place():
    found = described({53: "Congreso de Gas, 2", 54: "Bogotá", 55: "CO", 56: "1992"})
    assert found.authors == [Name("Congreso de Gas", "meeting", "2 : 1992 : Bogotá, Colombia")]


def test_a_thesis_is_known_by_its_note():
    found = described({18: "Leña", 50: "UNCo", 51: "Doctorado"})
    assert (found.material, found.notes[0].text) == ("thesis", "Tesis (Doctorado) -- UNCo")


def test_an_abstract_loses_its_html_and_nothing_else():
    found = described({72: "<p>&#160;</p>%<p>Si a < b y b > c</p>"})
    assert found.summaries == ["Si a < b y b > c"]


def test_private_and_unknown_fields_reach_no_marc_record():
    secrets = dict.fromkeys((1, 9, 91, 93, 96, 99, 101, 103, 104, 330, 980, 995), "^aSECRET")
    record = typed({18: "Informe", **secrets})
    assert "SECRET" not in str(FORMAT.public_part(record)) + str(FORMAT.to_marc(record))
