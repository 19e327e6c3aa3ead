"""Finding the tables of a sheet."""

import io
import zipfile

import pytest

from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.opening import open_table
from tests.catalog.formats.spreadsheet.reading import (
    books_in,
    described,
    records_of,
    saved,
    workbook,
)

BOTH = [("La nube", 2), ("El puente", 3)]


@pytest.mark.parametrize(
    "content",
    [
        "Título;Cant.;;Título;Cant.\nLa nube;2;;El puente;3",
        "Obra;Cant.;Obra;Cant.\nLa nube;2;El puente;3",
        "Título;Cant.;;;\nLa nube;2;;Ejemplares;Título\n;;;3;El puente",
        "CUENTOS\nTítulo;Autor;Cantidad\nLa nube;Gil, Eva;2\n\nOTROS\nCantidad;Título\n3;El puente",
        "Datos del libro;;Cantidad\nTítulo;Autor;\nLa nube;Gil, Eva;2\nEl puente;Paz, Ana;3",
        "Título;Inventario;\n;Desde;Hasta\nLa nube;7;8\nEl puente;20;22",
        "La nube;Gil, Eva;1999;2\nEl puente;Paz, Ana;2004;3",
        "Título;Autor;CANTIDADEDITORIAL;\nLa nube;Gil, Eva;2;Sur\nEl puente;Paz, Ana;3;Sur",
        "Escuela 9\nTítulo;Autor;Cant\nLa nube;Gil, Eva;2\nPágina 1 de 2\n"
        "Escuela 9\nTítulo;Autor;Cant\nEl puente;Paz, Ana;3\n;;Página 2 de 2",
        "N°;Título;Autor;Cant\n1;La;Gil, Eva;2\n;nube;;\n2;El puente;Paz, Ana;3",
        "Escuela:;9;Año:;2024\n\nTítulo;Autor;Editorial;Cant\nLa nube;Gil;Sur;2\nEl puente;;;3",
        workbook(P1="Título;Autor;Cant\nLa nube;Gil, Eva;2", P2="El puente;Paz, Ana;3"),
        workbook(Hoja="Inventario;;Título\nDesde;Hasta;^\n7;8;La nube\n20;22;El puente"),
    ],
)
def test_tables_are_found_however_they_are_laid_out(tmp_path, content):
    assert books_in(tmp_path, content) == BOTH


def test_a_summary_beside_the_books_is_no_part_of_them(tmp_path):
    rows = [
        f"Libro {n};1;;{beside}" for n, beside in enumerate(["Poesía;4", "Teatro;5"] + [";"] * 7)
    ]
    source = open_table(saved(tmp_path, "\n".join(["Título;Cantidad;;Género;Total", *rows])))
    assert (source.rows["books"], source.rows["other"]) == (9, 2)
    assert not any(each.record.all("650") for each in source.entries())


def test_a_book_whose_cells_are_words_of_headings_is_still_a_book(tmp_path):
    content = (
        "Título;Tipo;Ubicación\nNada;Libro;Biblioteca\nLengua;Libro;Biblioteca\nZama;Libro;Aula"
    )
    assert [title for title, _ in books_in(tmp_path, content)] == ["Nada", "Lengua", "Zama"]


def test_a_person_can_say_which_row_has_the_headings(tmp_path):
    content = "Uno;Dos\nLa nube;Gil\nEl puente;Paz\nLas olas;Rey"
    choices = SheetChoices(rows={"!A1": "heading"})
    found = books_in(tmp_path, content, columns={"Uno": "title"}, choices=choices)
    assert [title for title, _ in found] == ["La nube", "El puente", "Las olas"]


def test_cells_merged_in_an_ods_file_hold_for_each_of_their_rows(tmp_path):
    def cell(text, more=""):
        return (
            f'<table:table-cell office:value-type="string"{more}>'
            f"<text:p>{text}</text:p></table:table-cell>"
        )

    rows = [
        cell("Título") + cell("Autor"),
        cell("La nube") + cell("Gil, Eva", ' table:number-rows-spanned="2"'),
        cell("El puente") + "<table:covered-table-cell/>",
    ]
    names = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Uno">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    records = records_of(tmp_path, content.getvalue())
    assert [described(each).authors[0].name for each in records] == ["Gil, Eva"] * 2
