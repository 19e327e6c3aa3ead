import pytest

from catalog.files.writers import make_writer
from catalog.formats.ibermarc import FORMAT
from catalog.formats.registry import detect_format
from catalog.importing.opening import open_source
from catalog.records.record import Record
from tests.catalog.files.iso2709.test_tape import aws, blocks_of, padded, plain, simh
from tests.catalog.formats.ibermarc.examples import BOOK, field_from, record_from

LONG = Record([*BOOK.fields, field_from(f"505 0#$a{'Año. - ' * 700}Fin")], BOOK.leader)


def written(record):
    result = make_writer("ibermarc").write(record)
    assert result.problems == []
    return result.data


def read_back(path, data):
    path.write_bytes(data)
    with open_source(path) as source:
        entries = list(source.entries())
        assert [*source.problems, *(each for entry in entries for each in entry.problems)] == []
        records = [entry.record for entry in entries]
        assert detect_format(records, source.syntax).format is FORMAT
    return [record.fields for record in records]


def test_a_written_file_has_the_characters_of_annex_3_and_reads_back(tmp_path):
    data = written(BOOK)
    assert b"espa\xe4nol" in data
    assert read_back(tmp_path / "libros.iso", data) == [BOOK.fields]


@pytest.mark.parametrize("imaged", [plain, padded, simh, aws])
def test_a_tape_with_a_record_of_several_blocks_opens(tmp_path, imaged):
    records = [BOOK, LONG, BOOK]
    image = imaged(blocks_of([written(each) for each in records]))
    assert read_back(tmp_path / "cinta", image) == [each.fields for each in records]


def test_the_barest_export_from_marc_21_is_recognised_when_it_comes_back(tmp_path):
    record = FORMAT.from_marc(record_from("245 00$aAño nuevo.", leader="00000nam a2200000 i 4500"))
    assert read_back(tmp_path / "libro.iso", written(record)) == [record.fields]
