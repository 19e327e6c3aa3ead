"""What each table is, and that nothing about people is kept."""

import pytest

from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.opening import open_table, read_layouts
from catalog.formats.spreadsheet.without_people import without_people
from catalog.records.problems import ProblemError
from tests.catalog.formats.spreadsheet.reading import (
    books_in,
    copies_of,
    described,
    records_of,
    saved,
    workbook,
)

BOOKS = "Inventario;Título;Autor\n1;La nube;Gil, Eva\n2;El puente;Paz, Ana"
PEOPLE = [
    "N°;Nombre;Curso;Teléfono\n1;Lucía Zunino;4° B;555-0101",
    "Apellido y nombre;Grado\nZunino, Lucía;4",
    "Nombre\nLucía Zunino\nPedro Zunino",
    "1;Zunino, Lucía;4B\n2;Zunino, Pedro;5A",
    "Apellido;Nombre;DNI;Título\nZunino;Lucía;30111222;Maestra normal",
    "Aluno;Turma;E-mail\nLúcia Zunino;4A;zunino@example.org",
    "Fecha;Alumno;Libro;Devuelto\n2024-05-02;Lucía Zunino;La nube;Sí",
    "Título;Autor;Lector;Fecha de devolución\nLa nube;Gil, Eva;Zunino;2024-05-09",
    "Libro;Autor;Quién lo pidió;Grado\nLa nube;Eva Gil;Sofía Zunino;4°",
    "Cognoms;Nom;Curs;Títol\nZunino;Laia;4t;La nube",
]


def assert_nothing_of_them_is_kept(path, books):
    source = open_table(path)
    assert "unino" not in repr(
        [*source.entries(), source.problems, source.questions, source.columns]
    )
    assert [described(each.record).title for each in source.entries()] == books
    path.write_bytes(without_people(*read_layouts(path)))
    table, layouts = read_layouts(path)
    assert "unino" not in repr(table)
    assert list(open_table(path).entries()) == list(source.entries())
    assert without_people(table, layouts) is None


@pytest.mark.parametrize("people", PEOPLE)
def test_a_sheet_about_people_is_left_out_whatever_it_is_called(tmp_path, people):
    path = saved(tmp_path, workbook(Hoja1=BOOKS, Hoja2=people))
    assert_nothing_of_them_is_kept(path, ["La nube", "El puente"])


@pytest.mark.parametrize("people", [*PEOPLE[:2], *PEOPLE[4:], "ALUMNOS\n" + PEOPLE[3]])
def test_so_is_a_table_of_people_under_the_books(tmp_path, people):
    assert_nothing_of_them_is_kept(
        saved(tmp_path, f"{BOOKS}\n\n{people}"), ["La nube", "El puente"]
    )


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Apellido;Nombre;Curso", "Zunino;Lucía;4B"),
        ("Nombre del alumno", "Lucía Zunino"),
        ("Quién", "Lucía Zunino"),
        ("Contacto", "zunino@example.org"),
    ],
)
def test_columns_about_a_borrower_are_neither_published_nor_kept(tmp_path, headings, cells):
    path = saved(
        tmp_path, f"Inventario;Título;Autor;{headings}\n1;La nube;Gil, Eva;{cells}\n;;Rey;{cells}"
    )
    rejected = list(open_table(path).entries())[1]
    assert b"Rey" in rejected.raw
    assert b"unino" not in rejected.raw
    path = saved(tmp_path, f"Inventario;Título;Autor;{headings}\n1;La nube;Gil, Eva;{cells}")
    assert_nothing_of_them_is_kept(path, ["La nube"])


def test_a_borrowers_name_only_marks_the_copy_as_out(tmp_path):
    content = "Título;Prestado a;Estado\nLa nube;Zunino;\nEl puente;;Prestado a Zunino\nZama;;"
    records = records_of(tmp_path, content)
    assert [copies_of(each)[0].status for each in records] == ["on_loan", "on_loan", "available"]
    assert "Zunino" not in repr(records)


@pytest.mark.parametrize("people", [PEOPLE[0], PEOPLE[6]])
def test_a_file_with_only_people_is_refused(tmp_path, people):
    with pytest.raises(ProblemError, match="people or loans"):
        open_table(saved(tmp_path, people))


def test_pupils_are_told_from_books_even_by_names_that_are_not_common(tmp_path):
    with pytest.raises(ProblemError, match="people or loans"):
        open_table(saved(tmp_path, "Nombre;Grado\nXiadani Quispe Mamani;4\nYeferson Ccori;5"))
    assert len(books_in(tmp_path, "Nombre;Cantidad\nPedro Páramo;4\nMartín Fierro;6")) == 2


def test_books_for_teachers_are_books_and_furniture_is_not(tmp_path):
    furniture = "Descripción;Cantidad\nSillas;30\nMesa grande;2"
    content = workbook(Docentes=BOOKS, Hoja2=furniture, Pedidos="Título;Autor\nZama;Di Benedetto")
    assert [title for title, _ in books_in(tmp_path, content)] == ["La nube", "El puente"]


@pytest.mark.parametrize(
    ("withdrawn", "statuses"),
    [
        ("Inventario;Título\n9;Atlas", ["available", "available", "withdrawn"]),
        ("Inventario;Título;Motivo\n2;El puente;Roto", ["available", "withdrawn"]),
        ("Inventario;Fecha de baja\n1;2020-01-30", ["withdrawn", "available"]),
    ],
)
def test_a_list_of_withdrawals_withdraws_its_copies(tmp_path, withdrawn, statuses):
    records = records_of(tmp_path, workbook(Libros=BOOKS, Bajas_2020=withdrawn))
    assert [copy.status for each in records for copy in copies_of(each)] == statuses


def test_a_hidden_sheet_of_books_is_offered_and_can_be_read(tmp_path):
    content = workbook(Libros=BOOKS, _Vieja="Título;Autor\nZama;Di Benedetto, Antonio")
    [asked] = open_table(saved(tmp_path, content)).questions
    assert "hidden sheet “Vieja”" in str(asked)
    source = open_table(
        saved(tmp_path, content), choices=SheetChoices({asked.params["key"]: "books"})
    )
    assert (source.rows["books"], source.problems, source.questions) == (3, [], [])
