import re

import pytest
import zxingcpp

from catalog.printing.label_sheets import SHEETS
from catalog.printing.typesetting import MM
from tests.support.network import book, isis, load
from tests.support.printing import content_of, pdf_pages, poppler

EVERY_CARD = ["main", "authors", "title", "subjects"]
SOMBRA = isis(
    (2, "01003S"),
    (2, "01004^bvol 2"),
    (2, "01005"),
    (3, "863^lGUI"),
    (15, "Güiraldes, Ricardo"),
    (16, "Soldi, Raúl^fil"),
    (18, "Don Segundo Sombra"),
    (76, "gauchos"),
    (80, "Novela argentina"),
    (92, "01005"),
    (99, "SECRETO"),
)


def test_a_record_gets_its_main_card_and_an_added_entry_for_each_tracing(printer, school):
    load(school, [SOMBRA], format="bibes")
    pdf = content_of(printer("print_cards", entries=EVERY_CARD, paper="card"))
    main, author, title, subject = pdf_pages(pdf)
    assert "354.331 x 212.598 pts" in poppler("pdfinfo", pdf, "-").decode()
    assert "1. Novela argentina. I. Soldi" in main
    assert "SECRETO" not in main
    assert author.startswith("863 GUI Soldi, Raúl")
    assert title.startswith("863 GUI Don Segundo Sombra Güiraldes")
    assert subject.startswith("863 GUI NOVELA ARGENTINA Güiraldes")
    assert len(pdf_pages(content_of(printer("print_cards", entries=EVERY_CARD, paper="a4")))) == 1


def test_a_long_record_goes_on_in_continuation_cards_and_loses_no_word(printer, school):
    words = [f"cuento{number}" for number in range(200)]
    load(school, [book("Antología", f"505 0# $a{' '.join(words)}")])
    cards = pdf_pages(content_of(printer("print_cards", entries=["main"], paper="card")))
    assert re.findall(r"cuento\d+", " ".join(cards)) == words
    assert ["Continúa" in card for card in cards] == [True] * (len(cards) - 1) + [False]
    assert cards[1].startswith("Antología (Ficha 2)")
    assert "nada para imprimir" in printer("print_cards", entries=["title"], paper="a4").text


def test_spine_labels_start_at_the_position_given_and_skip_withdrawn_copies(printer, school):
    load(school, [SOMBRA], format="bibes")
    pdf = content_of(printer("print_labels", kind="spine", sheet="65", start=65))
    assert pdf_pages(pdf) == ["863 GUI", "863 GUI vol 2"]
    boxes = poppler("pdftotext", pdf, "-bbox", "-", "-").decode()
    left, top = map(float, re.search(r'xMin="(.*?)" yMin="(.*?)"', boxes).groups())
    assert 167 < left / MM < 205
    assert 265 < top / MM < 286
    assert "solo 65" in printer("print_labels", kind="spine", sheet="65", start=66).text


@pytest.mark.parametrize("sheet", ["65", "21"])
def test_a_scanner_reads_the_barcodes(printer, school, sheet):
    codes = ["00152", "A-7/98", "31234000123456"]
    load(school, [book("Rayuela", *(f"952 ## $p{code}" for code in codes))])
    pdf = content_of(printer("print_labels", kind="barcode", sheet=sheet, start=1))
    height = 700
    grey = poppler("pdftoppm", pdf, "-r", "300", "-gray", "-W", "2400", "-H", str(height), "-")
    pixels = memoryview(grey[-2400 * height :]).cast("B", (height, 2400))
    assert sorted(each.text for each in zxingcpp.read_barcodes(pixels)) == sorted(codes)


def test_copies_that_would_get_no_label_are_named_first(printer, school):
    load(school, [book("Rayuela", "952 ## $p7", "952 ## $pÑ8", f"952 ## $p{'X' * 40}")])
    answers = {"kind": "barcode", "sheet": "65", "start": 1}
    page = printer("print_labels", **answers).text
    assert "tiene acentos" in page
    assert "No cabe" in page
    pdf = content_of(printer("print_labels", anyway="", **answers))
    assert pdf_pages(pdf) == ["Escuela Uno 7 Rayuela"]


def test_every_sheet_fits_on_a4():
    assert all(min(sheet.corner(0)) >= 0 for sheet in SHEETS.values())
