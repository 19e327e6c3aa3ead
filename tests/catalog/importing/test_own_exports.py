"""An export, imported again, changes nothing but what was edited in it."""

import csv
import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import OPERATOR
from catalog.exporting.export import export_chunks, ids_of, rows_of
from catalog.formats.spreadsheet.inventory_rows import book_cells
from catalog.models import Organisation
from catalog.records.record import Field
from tests.catalog.staff.imports.editing import edit
from tests.shared_data import shared_file
from tests.support.network import book, isis, load, stored

KINDS = [
    "xlsx",
    "csv",
    "marc21",
    "marcxml",
    "mrk",
    "marc-json",
    "jsonl",
    "isis-iso",
    "ibermarc",
    "unimarc",
    "aguapey",
]
MARC = book(
    "El mar /$cAna Sosa.",
    "008 200101s1999    pe            000 1 spa d",
    "100 1# $aSosa, Ana,$d1950-$eautora.",
    "246 3# $aEl mar",
    "260 ## $aLima :$bPeisa,$c1999.",
    "650 #4 $aMar$xCuentos.",
    "650 #4 $aIslas.",
    "901 ## $aEl mar",
    "952 ## $aCEN$bCEN$p7$yBK",
    "952 ## $aCEN$bCEN$p8$yBK",
    number=1,
)
BIBES = isis(
    (2, "00007"),
    (2, "00008"),
    (15, "Sosa, Ana"),
    (18, "<El> mar"),
    (38, "Peisa"),
    (39, "Lima"),
    (43, "1999"),
    (80, "Islas"),
    (99, "x"),
)


def exported(library, to):
    records = library.records.live()
    return b"".join(
        export_chunks(rows_of(records), to, lambda *_: None, record_ids=ids_of(records))
    )


def snapshot(library):
    return [(row.pk, row.version, row.fields, row.copies()) for row in stored(library)]


def assert_exports_change_nothing(library, kinds):
    before = snapshot(library)
    for to in kinds:
        job = load(library, exported(library, to)).job
        assert (to, job.created, job.updated, job.rejected) == (to, 0, 0, 0)
        assert snapshot(library) == before


def with_edits(library, change, **options):
    rows = list(csv.DictReader(io.StringIO(exported(library, "csv").decode("utf-8-sig"))))
    headings = list(rows[0])
    change(rows)
    writer = csv.DictWriter(text := io.StringIO(), headings)
    writer.writeheader()
    writer.writerows(rows)
    return lambda: load(library, text.getvalue().encode(), **options)


@pytest.fixture(params=["marc21", "bibes"])
def row(request, school):
    load(school, [{"marc21": MARC, "bibes": BIBES}[request.param]], format=request.param)
    return stored(school)[0]


TEXT = st.lists(
    st.sampled_from(["mar", "Total", "ídem", "ñu", "1984", "=1+1", "s/d", "a; b", '"', "-", "的"]),
    min_size=1,
    max_size=3,
).map(" ".join)
BOOKS = st.lists(st.tuples(TEXT, TEXT, TEXT, st.integers(0, 2)), min_size=1, max_size=4)


@settings(max_examples=12, suppress_health_check=list(HealthCheck))
@given(
    books=BOOKS, format_=st.sampled_from(["marc21", "bibes", "sheet"]), to=st.sampled_from(KINDS)
)
def test_an_export_imported_again_changes_nothing(network, books, format_, to):
    library = add_organisation(OPERATOR, f"n{Organisation.objects.count()}", "Nueva")
    if format_ == "sheet":
        writer = csv.writer(text := io.StringIO())
        writer.writerows(
            [
                ("Título", "Autor", "Editorial", "Cantidad"),
                *((f"El {t}", *rest) for t, *rest in books),
            ]
        )
        load(library, text.getvalue().encode())
    else:
        records = [
            book(
                title,
                f"100 1# $a{author}",
                f"260 ## $b{publisher}",
                *(f"952 ## $p{n}{c}" for c in range(copies)),
                number=n,
            )
            if format_ == "marc21"
            else isis(
                *((2, f"{n}{c}") for c in range(copies)), (15, author), (18, title), (38, publisher)
            )
            for n, (title, author, publisher, copies) in enumerate(books, 1)
        ]
        load(library, records, format=format_)
    assert_exports_change_nothing(library, [to])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("koha/BIB_500REG_1.mrc", ["xlsx", "marc21", "isis-iso"]),
        ("bibun-books/bibun.txt", ["xlsx", "marc21", "isis-iso", "ibermarc", "jsonl"]),
        ("cepal-abcd/biblo.mst", ["csv", "marcxml", "isis-iso", "jsonl"]),
        ("lilacs/dblil.mst", ["xlsx", "marc21", "isis-iso", "jsonl"]),
        ("school-sheets/dudar-infantil.xlsx", KINDS),
    ],
)
def test_nor_does_that_of_a_real_catalogue(school, name, kinds):
    load(school, shared_file(name))
    assert_exports_change_nothing(school, kinds)


@pytest.mark.parametrize(
    ("heading", "role", "typed"),
    [
        ("Título", "title", "Los mares del sur"),
        ("Subtítulo", "subtitle", "cuentos"),
        ("Editorial", "publisher", "Norma"),
        ("Editorial", "publisher", ""),
        ("Año", "year", "2001"),
        ("Edición", "edition", "2a ed."),
        ("Otros autores", "contributor", "Rey, Teo"),
        ("Materias", "subject", "Ríos"),
        ("ISBN", "isbn", "9788437604947"),
    ],
)
def test_an_edited_cell_changes_only_its_value(row, heading, role, typed):
    before = book_cells(row.description)
    report = with_edits(row.library, lambda rows: rows[1].update({heading: typed}))()
    [after] = stored(row.library)
    cells = book_cells(after.description)
    assert cells.pop(role).casefold() == typed.casefold()
    assert cells | {"responsibility": ""} == {name: before[name] for name in cells} | {
        "responsibility": ""
    }
    assert (report.job.updated, after.format, after.copies()) == (1, row.format, row.copies())
    assert after.content.all("246", "901", "099") == row.content.all("246", "901", "099")


def test_copies_are_edited_added_and_left_out(row):
    def change(rows):
        rows[0].update({"Ubicación": "Aula", "Estado": "perdido"})
        rows[1] = {
            **rows[0],
            "Inventario": "9",
            "Código de barras": "",
            "Ubicación": "",
            "Estado": "",
        }

    again = with_edits(row.library, change)
    assert "copies-unsure" in again().counts
    assert again().job.updated == 0
    found = [(int(c.inventory), c.location, c.status) for c in stored(row.library)[0].copies()]
    assert found == [(7, "Aula", "lost"), (8, "", "available"), (9, "", "available")]
    with_edits(row.library, lambda rows: rows.pop(1), copies="replace")()
    assert [int(each.inventory) for each in stored(row.library)[0].copies()] == [7, 9]


def test_an_old_export_does_not_undo_what_was_edited_since(school):
    load(school, [MARC])
    later = with_edits(school, lambda rows: rows[0].update({"Editorial": "Norma"}))
    edit(stored(school)[0], Field.marc("500", "  ", [("a", "Firmado")]))
    later()
    found = stored(school)[0].description
    assert (found.publishers, [each.text for each in found.notes]) == (["Norma"], ["Firmado"])


def test_a_change_in_a_marc_export_reaches_a_record_in_another_format(school):
    load(school, [BIBES], format="bibes")
    load(school, exported(school, "marcxml").replace(b"Peisa", b"Norma"))
    [row] = stored(school)
    assert (row.format, row.content.value("038"), len(row.copies())) == ("bibes", "Norma", 2)


def test_another_librarys_export_makes_new_records_and_touches_none_of_theirs(network):
    load(network.school, [MARC])
    before = snapshot(network.school)
    assert load(network.neighbour, exported(network.school, "xlsx")).job.created == 1
    assert snapshot(network.school) == before
