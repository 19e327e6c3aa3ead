import datetime
import io
import zipfile

import pytest
import xlsxwriter

from catalog.files.tables.reading import is_table
from catalog.formats.spreadsheet.opening import open_table
from catalog.records.problems import ProblemError
from tests.catalog.formats.spreadsheet.reading import codes, described, records_of, saved


def xlsx(fill):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as workbook:
        fill(workbook)
    return target.getvalue()


def zipped(members):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return target.getvalue()


def school_inventory(workbook):
    workbook.add_worksheet("Portada").write("A1", "Escuela 15")
    first = workbook.add_worksheet("Primaria")
    first.write_row("B3", ["Título", "Inventario", "ISBN", "Fecha de alta"])
    first.merge_range("B4:B5", 1984, workbook.add_format())
    first.write_column("C4", [1, 2])
    first.write("D4", 9788432216428)
    first.write("E4", datetime.date(2019, 3, 25), workbook.add_format({"num_format": "d/m/yy"}))
    second = workbook.add_worksheet("Secundaria")
    second.write_column("A1", ["Inv.", 3, 4])
    second.write_column("B1", ["TITULO", "1984"])
    hidden = workbook.add_worksheet("Vieja")
    hidden.write_column("A1", ["Título", "Nada"])
    hidden.hide()


def test_sheets_merged_cells_numbers_and_dates_are_read(tmp_path):
    source = open_table(saved(tmp_path, xlsx(school_inventory)))
    book, untitled = source.entries()
    assert source.container == "xlsx"
    assert (described(book.record).title, book.record.text("020")) == ("1984", "9788432216428")
    assert book.record.texts("952", "i") == ["1", "2", "3"]
    assert book.record.texts("952", "d") == ["2019-03-25"]
    assert "Row 3 (Secundaria)" in str(untitled.problems[0])
    assert codes(source.problems) == ["sheet-skipped", "sheet-skipped"]


def test_a_number_keeps_the_zeros_that_its_format_shows(tmp_path):
    def fill(workbook):
        sheet = workbook.add_worksheet()
        sheet.write_row("B2", ["Título", "Inventario", "Páginas"])
        sheet.write_row("B3", ["Nada", None, 90], workbook.add_format({"bold": True}))
        sheet.write("C3", 152, workbook.add_format({"num_format": "00000"}))

    (record,) = records_of(tmp_path, xlsx(fill))
    assert (record.text("952", "i"), record.text("300")) == ("00152", "90 p.")


def test_an_opendocument_spreadsheet_is_read(tmp_path):
    rows = "".join(
        '<table:table-row><table:table-cell office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
        for text in ("Título", "Nada")
    )
    content = zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<office:spreadsheet><table:table table:name="Libros">{rows}'
            "</table:table></office:spreadsheet>",
        }
    )
    assert described(*records_of(tmp_path, content)).title == "Nada"


def test_another_zip_is_not_a_table(tmp_path):
    assert not is_table(saved(tmp_path, zipped({"libros.csv": "Título\nNada\n"})))


def test_a_stray_cell_in_the_far_corner_is_refused(tmp_path):
    def fill(workbook):
        sheet = workbook.add_worksheet()
        sheet.write("A1", "Título")
        sheet.write("XFD1048576", "x")

    with pytest.raises(ProblemError, match="stray cells"):
        open_table(saved(tmp_path, xlsx(fill)))


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr("catalog.files.tables.workbook.MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ProblemError, match="takes more than"):
        open_table(saved(tmp_path, xlsx(school_inventory)))


def test_a_workbook_cut_short_is_reported_as_damaged(tmp_path):
    with pytest.raises(ProblemError, match="damaged"):
        open_table(saved(tmp_path, xlsx(school_inventory)[:-200]))
