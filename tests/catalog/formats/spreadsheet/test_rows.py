"""Books among totals and titles, and the values of their cells."""

import pytest

from catalog.formats.spreadsheet.accounting import LEFT_OUT, sum_of_rows
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.opening import open_table
from tests.catalog.formats.spreadsheet.reading import (
    books_in,
    codes,
    copies_of,
    described,
    entries_of,
    records_of,
    saved,
    workbook,
)

DRESSED = """Escuela 9
Título;Autor;Cantidad
ESTANTE 4 - POESÍA;;
La nube;Gil, Eva;3
Subtotal poesía;;3

Ciencias naturales;;
Total eclipse;Paz, Ana;40
CANTIDAD TOTAL DE LIBROS DEL ESTABLECIMIENTO;;43
;;43
Firma del director;Sello;
Córdoba, 3 de marzo de 2024;;
"""


def test_totals_sections_and_signatures_are_no_books_and_every_row_is_counted(tmp_path):
    source = open_table(saved(tmp_path, DRESSED))
    poems, science = (each.record for each in source.entries())
    assert (described(poems).subjects, copies_of(poems)[0].location) == (["POESÍA"], "ESTANTE 4")
    assert (described(science).subjects, copies_of(science)[0].location) == (
        ["Ciencias naturales"],
        "",
    )
    assert sum_of_rows(source.rows, str) == (
        "Rows: 12. With books: 2 (books: 2, copies: 43); totals: 3; section titles: 2; "
        "other text: 2; headings: 2; empty: 1."
    )
    assert source.rows["total"] == sum(source.rows[each] for each in ("of_books", *LEFT_OUT))


def test_a_lone_title_is_a_book_and_a_doubtful_row_is_asked_about(tmp_path):
    content = "Título;Autor;Cantidad\nZama;Gil;1\nEl principito;;\nVarios;;\nNada;Paz;2"
    source = open_table(saved(tmp_path, content))
    assert [(each.params["key"], each.params["guess"]) for each in source.questions] == [
        ("!A3", "book"),
        ("!A4", "section"),
    ]
    assert not any(each.record.all("650") for each in source.entries())
    assert len(books_in(tmp_path, content, choices=SheetChoices(rows={"!A4": "book"}))) == 4


def test_a_sheets_name_is_a_subject_or_a_shelf_only_if_it_is_understood(tmp_path):
    content = workbook(Teatro="Título\nUno", Armario_2="Título\nDos", Marta="Título\nTres")
    found = [
        (described(each).subjects, copies_of(each)[0].location)
        for each in records_of(tmp_path, content)
    ]
    assert found == [(["Teatro"], ""), ([], "Armario 2"), ([], "")]
    chosen = records_of(
        tmp_path, content, choices=SheetChoices(labels={"Marta!A1": "location", "Teatro!A1": ""})
    )
    assert (described(chosen[0]).subjects, copies_of(chosen[2])[0].location) == ([], "Marta")


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ("Dado de baja en 2019", "withdrawn"),
        ("Extraviado por un alumno", "lost"),
        ("Falta", "lost"),
        ("Le faltan hojas", "damaged"),
        ("En mal estado", "damaged"),
        ("No disponible", "reference"),
        ("No se presta", "reference"),
        ("Emprestado", "on_loan"),
        ("Muy bueno", "available"),
    ],
)
def test_a_status_is_understood_among_other_words(tmp_path, typed, status):
    (entry,) = entries_of(tmp_path, f"Título;Estado\nLa nube;{typed}")
    assert (copies_of(entry.record)[0].status, entry.problems) == (status, [])


def test_an_unknown_status_is_reported_and_kept(tmp_path):
    (entry,) = entries_of(tmp_path, "Título;Estado\nLa nube;Verde")
    assert (codes(entry.problems), copies_of(entry.record)[0].private_note) == (
        ["status-unknown"],
        "Estado: Verde",
    )


@pytest.mark.parametrize(
    ("typed", "first", "count"),
    [
        ("2.301 al 2.320", "2301", 20),
        ("100-249", "100", 150),
        ("311-312-315", "311", 3),
        ("Nº 7 al 9", "7", 3),
        ("12-03-19", "12-03-19", 1),
    ],
)
def test_runs_of_numbers_are_spelled_out(tmp_path, typed, first, count):
    copies = copies_of(*records_of(tmp_path, f"Inventario;Título\n{typed};La nube"))
    assert (copies[0].inventory, len(copies)) == (first, count)


@pytest.mark.parametrize(
    "content",
    [
        workbook(Hoja="Título;Cantidad;Inventario\nLa nube;3;7\n^;^;8\n^;^;9"),
        workbook(Hoja="Título;Cantidad;Ubicación\nLa nube;3;Aula\n^;^;Sala"),
        "Título;Cantidad;Inventario\nLa nube;3;7\n;;8\n;;9",
        "Título;Cantidad;Inventario\nLa nube;3;7\nLa nube;3;8\nLa nube;3;9",
    ],
)
def test_a_quantity_that_spans_several_rows_counts_once(tmp_path, content):
    assert books_in(tmp_path, content) == [("La nube", 3)]


def test_a_ditto_repeats_only_the_row_directly_above(tmp_path):
    content = 'Inv;Título;Autor\n1;Uno;Gil, Eva\n2;Idem anterior;\n3;Dos;\n4;Tres;""""'
    found = [
        (described(each).title, len(described(each).authors))
        for each in records_of(tmp_path, content)
    ]
    assert found == [("Uno", 1), ("Dos", 0), ("Tres", 0)]


def test_placeholders_are_blank(tmp_path):
    content = "Título;Autor;Editorial;Año;Edición\nUno;*;Sin editorial;SIN AÑO;s/d"
    content += "\nDos;no figura;[s.n.];0;-"
    for found in map(described, records_of(tmp_path, content)):
        assert (found.authors, found.imprint, found.edition) == ([], "", "")


@pytest.mark.parametrize("typed", ["9.788.437.604.947", '"9,788,437,604,947"', "978 84 376 0494 7"])
def test_an_isbn_written_as_a_number_is_read(tmp_path, typed):
    (entry,) = entries_of(tmp_path, f"Título;ISBN\nLa nube;{typed}")
    assert (entry.record.text("020", "a"), entry.problems) == ("9788437604947", [])


def test_rows_that_differ_in_any_column_are_different_books(tmp_path):
    assert books_in(tmp_path, "Título;Grado;Cant\nLengua;4°;20\nLengua;5°;25\nZama;6°;1") == [
        ("Lengua. 4°", 20),
        ("Lengua. 5°", 25),
        ("Zama", 1),
    ]
    assert len(books_in(tmp_path, "Título;Tapa\nLengua;Azul\nLengua;Roja\nLengua;Azul")) == 2
    assert len(books_in(tmp_path, "N°;Título;Precio\n1;Lengua;5\n2;Lengua;7")) == 1


def test_a_tick_under_a_second_row_of_headings_is_that_heading(tmp_path):
    content = "Responsable: Marta;;Año 2023\n"
    content += "Título;Estado;;Origen;\n;B;M;Compra;Canje\nUno;X;;;x\nDos;;X;X;"
    copies = [copies_of(each)[0] for each in records_of(tmp_path, content)]
    assert [(each.status, each.provenance) for each in copies] == [
        ("available", "Canje"),
        ("damaged", "Compra"),
    ]
