"""A file never replaces another book, and a row changes only what it says."""

import pytest

from catalog.actions.imports.import_records import ImportOptions, preview_import
from catalog.actions.imports.undo_import import undo_import
from catalog.actions.permissions import OPERATOR
from catalog.importing.opening import open_source
from tests.support.network import book, isis, load, stored


def sheet(library, text, **options):
    return load(library, text.encode(), **options)


def held(library):
    return [
        (row.description.title, [each.inventory for each in row.copies()])
        for row in stored(library)
    ]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Zama;Di Benedetto;1", "Momo;Ende;1"),
        ("Lengua 4;Equipo editorial del Sur;1", "Lengua 5;Equipo editorial del Sur;1"),
        (
            "Historia de Chile;Equipo editorial del Sur;1",
            "Historia de Perú;Equipo editorial del Sur;1",
        ),
    ],
)
@pytest.mark.parametrize("numbers", ["Inventario", "Número de control"])
def test_another_book_with_the_same_number_is_another_record(school, first, second, numbers):
    sheet(school, f"Título;Autor;{numbers}\n{first}")
    report = sheet(school, f"Título;Autor;{numbers}\n{second}")
    assert [title for title, _ in held(school)] == [first.split(";")[0], second.split(";")[0]]
    assert ("shared-inventory" in report.counts) == (numbers == "Inventario")


def test_another_systems_record_with_the_same_number_and_barcode_is_another_record(school):
    load(school, [book("Zama", "100 1# $aDi Benedetto, Antonio", "952 ## $p1", number=1)])
    load(school, [book("Momo", "100 1# $aEnde, Michael", "952 ## $p1", number=1)])
    assert held(school) == [("Zama", ["1"]), ("Momo", ["1"])]


def test_a_mistyped_title_is_corrected(school):
    sheet(school, "Título;Inventario\nEl prinsipito;7")
    assert sheet(school, "Título;Inventario\nEl principito;7").job.updated == 1
    assert held(school) == [("El principito", ["7"])]


def test_a_correction_that_joins_or_parts_two_rows_moves_the_copy(school):
    apart = "Título;Año;Inventario\nZama;1956;1\nZama;1965;2"
    sheet(school, apart)
    joining = sheet(school, apart.replace("1965", "1956")).job
    assert held(school) == [("Zama", ["1", "2"])]
    undo_import(OPERATOR, joining)
    assert held(school) == [("Zama", ["1"]), ("Zama", ["2"])]
    sheet(school, apart.replace("1965", "1956"))
    sheet(school, apart.replace("1965", "1990"))
    assert held(school) == [("Zama", ["1"]), ("Zama", ["2"])]


def test_a_row_changes_only_the_values_that_it_has(school):
    fields = (
        "100 1# $aSosa, Ana,$d1950-",
        "260 ## $aLima :$bPeisa,$c1999.",
        "650 #4 $aMar",
        "700 1# $aRey, Teo,$eil.",
    )
    load(school, [book("Mareas", *fields, "952 ## $p7$g12.00$11", number=1)])
    before = stored(school)[0].content
    assert sheet(school, "Título;Autor;Inventario\nMAREAS;Ana Sosa;007").job.unchanged == 1

    sheet(school, "Título;Editorial;Tema;Inventario;Ubicación\nMareas;Norma;Cuentos;7;Aula")
    [row] = stored(school)
    changed = {
        each.value.replace("\x1f", "$") for each in set(row.content.fields) ^ set(before.fields)
    }
    assert changed == {"  $aLima :$bPeisa,$c1999.", "  $aLima :$bNorma,$c1999.", " 4$aCuentos"}
    assert [(each.location, each.price, each.status) for each in row.copies()] == [
        ("Aula", "12.00", "lost")
    ]


def test_a_row_finds_its_book_in_another_format(school):
    load(
        school,
        [isis((2, "00540"), (15, "Sosa, Ana"), (18, "Mareas"), (38, "Peisa"))],
        format="bibes",
    )
    sheet(school, "Título;Editorial;Año;Inventario\nMareas;Peisa;1999;540")
    [row] = stored(school)
    assert (row.format, row.description.year, len(row.copies())) == ("bibes", 1999, 1)


@pytest.mark.parametrize(
    ("stock", "gift", "counts"),
    [
        ("Cantidad\nLengua;30", "Cantidad\nLengua;5", {"": 30, "add": 35, "replace": 5}),
        (
            "Inventario\nLengua;1 al 30",
            "Inventario\nLengua;41 al 45",
            {"": 35, "add": 35, "replace": 5},
        ),
        ("Cantidad\nLengua;30", "Inventario\nLengua;41 al 45", {"": 35, "add": 35, "replace": 5}),
        ("Cantidad\nLengua;3", "Inventario\nLengua;1 al 3", {"": 3, "add": 6, "replace": 3}),
    ],
)
@pytest.mark.parametrize("copies", ["", "add", "replace"])
def test_copies_are_removed_or_doubled_only_when_that_was_asked(
    school, stock, gift, counts, copies
):
    sheet(school, f"Título;{stock}")
    report = sheet(school, f"Título;{gift}", copies=copies)
    assert ("copies-unsure" in report.counts) == (not copies)
    sheet(school, f"Título;{gift}", copies=copies)
    assert [len(numbers) for _, numbers in held(school)] == [counts[copies]]


def test_a_question_left_open_can_be_answered_by_importing_again(school):
    stock, gift = "Título;Cantidad\nLengua;30", "Título;Cantidad\nLengua;5"
    counts = []
    for text, copies in ((stock, ""), (gift, ""), (gift, "add"), (stock, "add"), (gift, "replace")):
        sheet(school, text, copies=copies)
        counts.append(len(stored(school)[0].copies()))
    assert counts == [30, 30, 35, 35, 5]


def test_a_file_with_no_items_leaves_the_copies_and_says_so(school):
    load(school, [book("Zama", "952 ## $p1", number=1)])
    report = load(school, [book("Zama", "500 ## $aReimpresión", number=1)])
    assert (report.job.updated, held(school)) == (1, [("Zama", ["1"])])
    assert "include_items" in report.warnings()[0]


def test_the_preview_lists_what_would_be_replaced_and_removed(school, tmp_path):
    sheet(school, "Título;Editorial;Inventario\nZama;Sur;1 al 3\nMomo;Sur;9")
    (path := tmp_path / "b.csv").write_text("Título;Editorial;Inventario\nMomo;Norte;9\nZama;Sur;1")
    with open_source(path) as source:
        report = preview_import(
            OPERATOR, school, source, ImportOptions(file_name="b", copies="replace")
        )
    zama, momo = report.to_json()["changes"]
    assert (zama["copies_removed"], report.copies_removed) == (["2", "3"], 2)
    assert [(each["tag"], each["here"], each["in_file"]) for each in momo["fields"]] == [
        ("260", ["   $bSur"], ["   $bNorte"])
    ]
    assert held(school) == [("Zama", ["1", "2", "3"]), ("Momo", ["9"])]
