import pytest

from catalog.formats.docpal import FORMAT
from catalog.formats.docpal.dates import shown_date
from catalog.formats.marc21.privacy import public_part
from catalog.records.card import make_card
from catalog.records.describe import describe
from catalog.records.links import Linked
from tests.catalog.formats.docpal.examples import ALL, ARTICLE, CHAPTER, REPORT, SET, THESIS, sheet
from tests.catalog.formats.marc_tools import faults_of


def described(values):
    return describe(FORMAT.to_marc(FORMAT.public_part(sheet(values))))


def test_an_article_cites_its_issue():
    article = described(ARTICLE)
    assert article.source == "Urban Soc. C. -- VOL. 5/C, no. 4/1 (Primavera de 1975), p. 18-40"
    assert [each.name for each in article.authors] == ["Cortés, Fernando", "Flisfisch, Angel"]
    assert (article.material, article.year, article.languages) == ("article", 1975, ["por"])
    assert article.subjects == ["MANO DE OBRA", "CENSOS"]
    assert article.summaries == ["Mide la fuerza de trabajo. Compara dos censos."]


def test_original_spanish_and_english_titles_are_all_kept():
    article = described(ARTICLE)
    assert article.title == "Populacao economicamente activa de Guanabara : estudo demográfico"
    assert article.other_titles == [ARTICLE[10][:-1], ARTICLE[11][:-1]]


def test_a_conference_report_makes_a_card():
    report = described(REPORT)
    card = make_card(report)
    assert card.heading == "Honduras. Dirección General de Estadística y Censos"
    assert card.body == (
        "Action taken at Bucharest. -- 3a ed. -- Sao Paulo : Fundação Getulio Vargas, 6 Julio 1976."
    )
    assert card.physical == "i-xxii; 1-226 p. : diags. -- (Serie de Divulgación)"
    assert card.call_number == ["R", "025.33", "4933"]
    assert "II. Conferencia Mundial de Salud (3a. : 1974 : Bucarest)." in card.tracings
    assert "Conferencia: Bucarest, 19-30 August 1974" in card.notes
    assert report.numbers == ["AIP ID 70-P"]


def test_a_thesis_names_its_degree_and_university():
    thesis = described(THESIS)
    assert thesis.material == "thesis"
    assert thesis.notes[0].text == (
        "Tesis (Magíster) -- Universidad de Chile. Facultad de Ciencias, Santiago, Chile, 1975"
    )


def test_a_collection_is_described_by_its_own_block():
    card = make_card(described(SET))
    assert card.heading == "Neiswanger, William A."
    assert (card.body, card.physical) == ("Inflación en Bolivia. -- La Paz, 1944.", "2 v.")


def test_a_chapter_is_found_by_the_titles_and_names_above_it():
    chapter = described(CHAPTER)
    assert chapter.filing_title == "precios"
    assert chapter.source == (
        "Jong, Johanna de, ed. Moneda y crédito. -- La Paz : Trillas, 1944. -- p. 27-40, 46-57, 59"
    )
    assert {"Money and credit", "Inflation in Bolivia"} <= set(chapter.hidden_titles)
    assert "Nelson, James R." in chapter.hidden_authors


def test_an_editor_does_not_head_the_card():
    book = described(CHAPTER | {3: "m"})
    assert not book.has_main_author
    assert book.authors[0].role == "ed."
    assert book.series[0].name == "Inflación en Bolivia"


def test_a_part_without_a_host_takes_the_title_of_its_whole():
    part = sheet({1: "90BO0000501", 2: "L", 3: "a", 9: "Salarios", 12: "357"})
    marc = FORMAT.to_marc(part, [Linked(FORMAT.links(part)[0], sheet(SET))]).marc
    assert marc.texts("773") == ["Inflación en Bolivia", "p. 357", "90BO0000500"]


@pytest.mark.parametrize(
    ("fields", "shown"),
    [
        (("19760706", "", ""), "6 jul. 1976"),
        (("19760600", "", ""), "jun. 1976"),
        (("19750000", "Primavera", ""), "Primavera 1975"),
        (("19700000", "", "1969 a 1970"), "1969 a 1970"),
        (("19760425", "", "22-25 abril"), "22-25 abril 1976"),
        (("", "", "27 de mayo de 1963"), "27 de mayo de 1963"),
        (("00000000", "", ""), ""),
    ],
)
def test_a_date_shows_only_the_parts_that_are_known(fields, shown):
    assert shown_date(*fields) == shown


def test_control_data_and_prices_reach_only_private_marc_fields():
    whole = FORMAT.to_marc(sheet(REPORT)).marc
    assert whole.texts("541") == ["Santiago: donación", "760721", "10.15"]
    assert public_part(whole) == FORMAT.to_marc(FORMAT.public_part(sheet(REPORT))).marc


def test_marc_tools_find_no_fault(tmp_path):
    assert faults_of([FORMAT.to_marc(sheet(each)).marc for each in ALL], tmp_path) == []
