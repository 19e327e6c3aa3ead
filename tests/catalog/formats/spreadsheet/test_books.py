import pytest

from tests.catalog.formats.spreadsheet.reading import codes, entries_of, records_of


def inventories(records):
    return [record.texts("952", "i") for record in records]


def test_rows_of_one_book_join_even_when_apart_but_editions_do_not(tmp_path):
    content = (
        "Inv;Título;Autor;Año\n1;El túnel;Sábato;1948\n2;Nada;Laforet;1945\n"
        "3;EL TUNEL;Sabato;\n4;El túnel;Sábato;1994\n5;El túnel;Otro;1948\n"
    )
    assert inventories(records_of(tmp_path, content)) == [["1", "3"], ["2"], ["4"], ["5"]]


def test_a_row_that_fits_two_editions_joins_neither(tmp_path):
    content = "Inv;Título;Año\n1;Nada;1945\n2;Nada;1990\n3;Nada;\n"
    assert inventories(records_of(tmp_path, content)) == [["1"], ["2"], ["3"]]


@pytest.mark.parametrize("cells", ['";"', '"""";""""', "ídem;Id.", "〃;", "'';''"])
def test_ditto_marks_repeat_the_book_above(tmp_path, cells):
    content = f"Inv;Título;Autor\n1;Nada;Laforet\n2;{cells}\n"
    assert inventories(records_of(tmp_path, content)) == [["1", "2"]]


@pytest.mark.parametrize(
    ("typed", "quantity", "numbers", "copies", "problems"),
    [
        ("0098 al 0100", "", ["0098", "0099", "0100"], 3, []),
        ("A-7 a A-8, 15 y 17", "", ["A-7", "A-8", "15", "17"], 4, []),
        ("120-121", "", ["120", "121"], 2, ["range-assumed"]),
        ("120-121", "1", ["120-121"], 1, []),
        ("1520/22", "3", ["1520", "1521", "1522"], 3, []),
        ("10-25-31", "3", ["10", "25", "31"], 3, []),
        ("15/98", "", ["15/98"], 1, []),
        ("2019-45", "", ["2019-45"], 1, []),
        ("152.0", "", ["152"], 1, []),
        ("7", "3", ["7"], 3, ["quantity-mismatch"]),
        ("s/n", "2 ej.", [], 2, []),
        ("", "0", [], 0, []),
        ("", "999999", [], 1, ["row-bad-quantity"]),
        ("1 al 99999999", "", ["1 al 99999999"], 1, ["row-bad-quantity"]),
    ],
)
def test_ranges_and_quantities_become_copies(tmp_path, typed, quantity, numbers, copies, problems):
    (entry,) = entries_of(tmp_path, f"Título;Inventario;Cantidad\nNada;{typed};{quantity}\n")
    assert entry.record.texts("952", "i") == numbers
    assert len(entry.record.all("952")) == copies
    assert codes(entry.problems) == problems


@pytest.mark.parametrize(
    "typed", ["25/03/2019", "3/25/19", "2019-03-25 00:00", "43549", "25 de marzo de 2019"]
)
def test_dates_become_iso(tmp_path, typed):
    (record,) = records_of(tmp_path, f"Título;Fecha de ingreso\nNada;{typed}\n")
    assert record.text("952", "d") == "2019-03-25"
