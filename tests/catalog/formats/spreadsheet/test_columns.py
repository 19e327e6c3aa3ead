"""The role of each column."""

import pytest

from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.opening import open_table
from catalog.records.problems import ProblemError
from tests.catalog.formats.spreadsheet.reading import (
    copies_of,
    described,
    records_of,
    roles_in,
    saved,
)
from tests.shared_data import shared_file

ROWS = (
    "\n412;La casa de los vientos;Gil, Eva;Alfaguara;1999;863 GIL;9788437604947"
    "\n97;El puente de piedra;Paz, Ana;Ed. Sur;2004;863.44 PAZ;84-376-0494-X"
    "\n1530;Historia del mar;Rey, Teo;Planeta;1987;551 REY;0740748475"
    "\n2210;Un año en la selva;Luz, Ciro;Norte;2011;591 LUZ;9.788.432.216.428"
)
ROLES = ["inventory", "title", "author", "publisher", "year", "call_number", "isbn"]


@pytest.mark.parametrize(
    "headings",
    [
        "",
        "c1;c2;c3;c4;c5;c6;c7",
        "Nummer;Titel;Verfasser;Verlag;Jahr;Standort;Kennung",
        "Tombo;Título da obra;Autoria;Editora;Ano;Chamada;ISBN",
        "Núm. de registre;Títol;Autor/a;Editorial;Any d'edició;Topogràfic;Codi de barres",
        "Acc. no;Book title;Written by;Publisher name;Year;Shelfmark;Code",
        "N. Int;NOMBRE DE LA OBRA LITERARIA;Apellido y nombre;Editoral;Fecha;Código;Otro",
        "NroInventario;Autor;Título;EDITO RIAL;Año de la edición;Ubicación;ISBN",
    ],
)
def test_columns_are_told_by_their_values_and_their_headings(tmp_path, headings):
    assert roles_in(tmp_path, headings + ROWS) == ROLES


@pytest.mark.parametrize(
    ("content", "role"),
    [
        ("Título;Ej.\nNada;1\nNada;2\nZama;1", "copy_number"),
        ("Título;Ej.\nNada;1\nZama;2\nOtro;3", "quantity"),
        ("Título;Nº Ej.\nNada;25", "quantity"),
        ("Título;N°\nNada;1\nZama;2", "copy_detail"),
        ("Título;Código\nNada;808,8/813 M32\nZama;00 510 310 028", "call_number"),
        ("Título;Código\nNada;JU E 1\nZama;IN E 2", "shelf_code"),
        ("Título;Tipo\nNada;LIBRO\nZama;DVD", "material"),
        ("Título;Tipo\nNada;Tapa dura\nZama;Rústica", ""),
        ("Título;Edad recomendada\nNada;8", "audience"),
        ("Título;Año\nNada;3°", "grade"),
        ("Título;Biblioteca\nNada;Escuela 4", "branch"),
        ("Título;Local\nNada;Estante 3", "location"),
        ("Título;Exclusive Shelf\nNada;read", ""),
    ],
)
def test_a_heading_means_what_its_values_allow(tmp_path, content, role):
    assert roles_in(tmp_path, content) == ["title", role]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Nombre autor;Apellido autor", "Eva;Gil"),
        ("Author;Author l-f", "Eva Gil;Gil, Eva"),
        ("creators;first_name;last_name", "Eva Gil;Eva;Gil"),
        ("Autor;Nombre", "Gil;Eva"),
        ("Autor", "Gil, Eva,"),
    ],
)
def test_one_author_in_several_columns_is_one_author(tmp_path, headings, cells):
    (record,) = records_of(tmp_path, f"Título;{headings}\nLa nube /;{cells}")
    assert (described(record).title, [each.name for each in described(record).authors]) == (
        "La nube",
        ["Gil, Eva"],
    )


def test_putting_surnames_first_is_offered_with_examples(tmp_path):
    names = ["Marta Quispe Roldán", "José Luis Paz", "Ana de la Vega", "Disney"]
    content = "Título;Autor\n" + "".join(f"El libro {n};{name}\n" for n, name in enumerate(names))
    [asked] = open_table(saved(tmp_path, content)).questions
    assert "Marta Quispe Roldán → Quispe Roldán, Marta" in str(asked)
    assert [each.text("100", "a") for each in records_of(tmp_path, content)] == names
    inverted = records_of(tmp_path, content, choices=SheetChoices(invert_names=True))
    assert [each.text("100", "a") for each in inverted] == [
        "Quispe Roldán, Marta",
        "Paz, José Luis",
        "Vega, Ana de la",
        "Disney",
    ]


def test_of_two_inventories_the_new_one_counts(tmp_path):
    (record,) = records_of(tmp_path, "Inv. anterior;Inventario actual;Título\n15;1015;La nube")
    assert ([each.inventory for each in copies_of(record)], record.text("990", "a")) == (
        ["1015"],
        "15",
    )


def test_a_report_from_koha_is_read_whole(tmp_path):
    (record,) = records_of(
        tmp_path,
        "title,isbn,publishercode,barcode,itemcallnumber,itemlost,withdrawn\n"
        'La nube /,9788437604947 | 843760494X,"Sur,",01,863 GIL,0,0\n'
        'La nube /,9788437604947 | 843760494X,"Sur,",02,863 GIL,1,0\n',
    )
    assert (described(record).publishers, len(described(record).isbns)) == (["Sur"], 2)
    assert [(each.call_number, each.status) for each in copies_of(record)] == [
        ("863 GIL", "available"),
        ("863 GIL", "lost"),
    ]


@pytest.mark.parametrize("typed", ["Lima : Peisa, 1999.", "Peisa (1999), Paperback, 120 pages"])
def test_an_imprint_in_one_cell_is_taken_apart(tmp_path, typed):
    found = described(*records_of(tmp_path, f"Title;Publication\nLa nube;{typed}"))
    assert (found.publishers, found.year) == (["Peisa"], 1999)


@pytest.mark.parametrize("content", ["ISBN\n9788437604947\n", "9788437604947\n0740748475\n"])
def test_a_list_of_isbns_is_told_what_it_lacks(tmp_path, content):
    with pytest.raises(ProblemError, match="ISBNs but no titles"):
        open_table(saved(tmp_path, content))


@pytest.mark.parametrize(
    ("name", "rows", "copies", "numbered", "shelved"),
    [
        ("lasalle", 4363, 5687, 4363, 0),
        ("dom-mota", 605, 1727, 0, 0),
        ("dudar-infantil", 253, 253, 253, 250),
        ("saquarema", 1182, 1235, 0, 40),
    ],
)
def test_real_inventories_are_read_with_no_help(name, rows, copies, numbered, shelved):
    source = open_table(shared_file(f"school-sheets/{name}.xlsx"))
    records = [each.record for each in source.entries() if each.record]
    assert (source.rows["of_books"], source.rows["copies"]) == (rows, copies)
    assert sum(bool(copy.inventory) for each in records for copy in copies_of(each)) == numbered
    assert sum(bool(described(each).call_number) for each in records) == shelved
    assert sum(described(each).year == 1926 for each in records) < 5
