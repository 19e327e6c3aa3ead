import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.files.tables.reading import is_table
from catalog.formats.spreadsheet.opening import open_table, table_columns
from catalog.records.problems import ProblemError
from tests.catalog.formats.marc_tools import faults_of
from tests.catalog.formats.spreadsheet.reading import (
    codes,
    described,
    entries_of,
    records_of,
    saved,
)
from tests.shared_data import shared_file

CLEAN = 'Título,Autor,Inventario\nEl túnel,"Muñoz, José",00152\n'


@pytest.mark.parametrize(
    "content",
    [
        "Escuela 15, inventario 2024\n\nTÍTULO;AUTOR/ES;Nº de Inv.\n;;\nEl túnel;Muñoz, José;00152",
        'Inventario,,\ntitulo,autor,inventario\nEl túnel, "Muñoz, José" ,="00152"\nTotal,,1\n',
        "Title\tAuthor(s)\tAccession no.\rEl túnel\tMuñoz, José\t'00152\r",
        "sep=#\r\nLibro#Autor#N°\r\nEl  túnel\u00a0#Mun\u0303oz, José#00152\r\n\x1a",
        "Título|Apellido del autor|Nombre|Registro\nEl túnel|Muñoz|José|00152",
        CLEAN + "Título,Autor,Inventario\n",
        CLEAN.encode().replace(b"Jos\xc3\xa9", b"Jos\xe9"),
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(CLEAN.encode(name) for name in ("cp1252", "cp850", "mac-roman")),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert is_table(saved(tmp_path, content))
    (record,) = records_of(tmp_path, content)
    assert [record] == records_of(tmp_path, CLEAN)
    assert [author.name for author in described(record).authors] == ["Muñoz, José"]
    assert record.texts("952", "i") == ["00152"]


def test_a_guessed_code_page_is_reported_and_can_be_overridden(tmp_path):
    path = saved(tmp_path, CLEAN.encode("cp850"))
    assert codes(open_table(path).problems) == ["table-encoding"]
    assert open_table(path, encoding="cp437").problems == []
    with pytest.raises(ProblemError, match="no such encoding"):
        open_table(path, encoding="klingon")


def test_a_single_column_keeps_the_commas_of_its_titles(tmp_path):
    records = records_of(tmp_path, "Título\nPlatero y yo\nOjos, manos, pies\n")
    assert [described(each).title for each in records] == ["Platero y yo", "Ojos, manos, pies"]


def test_an_open_quotation_mark_does_not_swallow_later_rows(tmp_path):
    records = records_of(tmp_path, 'Título;Autor\n"Ficciones;Borges\nNada;"Laforet; Otro"\n')
    assert [described(each).title for each in records] == ['"Ficciones', "Nada"]


@pytest.mark.parametrize(
    ("title", "filed"),
    [("El castillo", "castillo"), ("A sangre fría", "A sangre fría"), ("The road", "road")],
)
def test_titles_file_without_their_article(tmp_path, title, filed):
    assert described(*records_of(tmp_path, f"Título\n{title}")).filing_title == filed


def test_a_rounded_isbn_is_flagged_with_its_row_and_is_not_used(tmp_path):
    (entry,) = entries_of(tmp_path, "Lista\n\nTítulo;ISBN\nNada;9.78842E+12\n")
    assert "Row 4" in str(entry.problems[0])
    assert codes(entry.problems) == ["digits-lost"]
    assert not entry.record.all("020")
    assert entry.record.text("990", "a") == "9.78842E+12"


def test_an_isbn_regains_its_leading_zero_and_a_wrong_one_is_kept_as_typed(tmp_path):
    good, bad = entries_of(tmp_path, "Título;ISBN\nUno;740748475\nDos;84-376-0494-1\n")
    assert good.record.text("020", "a") == "0740748475"
    assert bad.record.text("020", "z") == "84-376-0494-1"
    assert codes(bad.problems) == ["row-bad-isbn"]


@pytest.mark.parametrize(
    ("row", "code"), [(",Borges", "row-without-title"), ("Nada,Laforet, Carmen", "row-too-wide")]
)
def test_a_row_that_cannot_be_read_is_rejected_with_its_cells(tmp_path, row, code):
    bad, good = entries_of(tmp_path, f"Título,Autor\n{row}\nRayuela,Cortázar\n")
    assert (bad.record, codes(bad.problems)) == (None, [code])
    assert bad.raw.decode().strip() == row.replace(", ", ",")
    assert (good.position, described(good.record).title) == (2, "Rayuela")


def test_unknown_columns_and_remarks_are_kept_in_private_fields(tmp_path):
    (record,) = records_of(tmp_path, "Título;Tapa;Notas;Año\nNada;Dura;Donó Luis;98\n")
    assert [field.all("t", "a") for field in record.all("990")] == [["Tapa", "Dura"], ["Año", "98"]]
    assert record.text("952", "x") == "Donó Luis"


def test_without_a_title_column_the_headings_are_named_and_can_be_mapped(tmp_path):
    path = saved(tmp_path, "Lista\nQué;Quién;Editorial\nNada;Laforet;Destino\n")
    with pytest.raises(ProblemError, match="Qué · Quién · Editorial"):
        open_table(path)
    assert [(each.heading, each.role, each.samples) for each in table_columns(path)] == [
        ("Qué", "", ["Nada"]),
        ("Quién", "", ["Laforet"]),
        ("Editorial", "publisher", ["Destino"]),
    ]
    (entry,) = open_table(path, columns={"que": "title", "Editorial": ""}).entries()
    assert (described(entry.record).title, described(entry.record).publishers) == ("Nada", [])
    with pytest.raises(ProblemError, match="no role “titel”"):
        open_table(path, columns={"Qué": "titel"})


@pytest.mark.parametrize(("content", "cause"), [("", "empty"), ("Título;Autor\n", "no rows")])
def test_a_table_without_books_is_refused(tmp_path, content, cause):
    with pytest.raises(ProblemError, match=cause):
        open_table(saved(tmp_path, content))


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("catalog.files.tables.delimited.MAX_ROWS", 3)
    with pytest.raises(ProblemError, match="Split it"):
        open_table(saved(tmp_path, "Título\n" + "Nada\n" * 3))


def test_the_records_are_sound_marc(tmp_path):
    content = (
        "Título;Subtítulo;Autor;Edición;Lugar;Editorial;Año;Páginas;Colección;ISBN;Materia\n"
        "El túnel;novela;Sábato, Ernesto;2a ed.;Madrid;Cátedra;1994;165;Letras;0740748475;Novela\n"
    )
    assert [f for f in faults_of(records_of(tmp_path, content), tmp_path) if "952" not in f] == []


def test_other_catalogue_files_are_not_tables():
    names = ("cds/iso/cds.iso", "cds/shift6/CDS.id", "cds/shift6/CDS.mst", "lilacs/dblil.fdt")
    assert [name for name in names if is_table(shared_file(name))] == []


PIECES = [
    '"',
    ",",
    ";",
    "\n",
    "\r",
    " ",
    "0",
    "7",
    "-",
    " al ",
    "idem",
    "é",
    "\x1f",
    "\0",
    "²",
    "/",
]


@given(st.lists(st.sampled_from(PIECES), max_size=60).map("".join).map(str.encode) | st.binary())
def test_damaged_text_gives_records_or_a_reported_error(tmp_path_factory, body):
    folder = tmp_path_factory.mktemp("damaged")
    with contextlib.suppress(ProblemError):
        for entry in entries_of(folder, b"Titulo;Inventario;Cantidad;Fecha;ISBN\n" + body):
            assert entry.record.all("245") if entry.record else entry.problems and entry.raw
