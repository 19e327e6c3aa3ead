import io

import pytest
from python_calamine import CalamineWorkbook

from catalog.printing.registers import known_date
from catalog.records.copy import Copy, Status
from tests.support.network import book, change, load, stored
from tests.support.printing import content_of, in_order, pdf_pages

GONE = {"status": Status.WITHDRAWN, "withdrawal_reason": "Humedad"}
COPIES = [
    Copy("10", acquired_on="2020-03-31", provenance="=Cooperadora", price="120"),
    Copy("009", acquired_on="2020", withdrawn_on="2024-05-02", **GONE),
    Copy("11", acquired_on="2020-04-01", withdrawn_on="1/2/2024", **GONE),
    Copy("12", withdrawn_on="2023-12-31", **GONE),
]


@pytest.fixture
def register(printer, school):
    load(school, [book("Rayuela")])
    change(stored(school)[0], copies=COPIES)
    return lambda **answers: content_of(printer("print_registers", **answers))


def test_the_inventory_book_covers_its_dates_and_counts_the_undated(register):
    period = {"kind": "inventory", "since": "2020-03-01", "until": "2020-03-31"}
    (page,) = pdf_pages(register(to="pdf", **period))
    assert in_order(page, "Ejemplares: 2", "no tener fecha: 1", "009", "10 31/03/2020", "Coop")
    assert "Ejemplares: 3" in register(to="txt", with_undated="on", **period).decode()


def test_the_withdrawals_report_goes_by_date(register):
    text = register(kind="withdrawals", to="txt", since="2024-01-01").decode()
    assert in_order(text, "Ejemplares: 2", "inventario: 11", "Humedad", "inventario: 009")


def test_spreadsheets_keep_text_as_text(register):
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(register(kind="inventory", to="xlsx")))
    rows = workbook.get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows[1:]] == ["009", "10", "11", "12"]
    assert "=Cooperadora" in rows[2]
    assert "'=Cooperadora" in register(kind="inventory", to="csv").decode()


def test_dates_the_wrong_way_round_are_refused(printer):
    answers = {"kind": "inventory", "to": "pdf", "since": "2021-01-01", "until": "2020-01-01"}
    assert "al revés" in printer("print_registers", **answers).text


def test_a_date_is_read_as_far_as_it_goes():
    typed = ["19960909", "9/9/96", "09/1996", "19960900", "19960000", "hacia 1996", "s.f."]
    read = ["1996-09-09", "1996-09-09", "1996-09", "1996-09", "1996", "1996", ""]
    assert list(map(known_date, typed)) == read
