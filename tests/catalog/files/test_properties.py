import gzip
import unicodedata
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.files.isis.field_table import read_field_table
from catalog.files.writers import WRITER_NAMES, make_writer
from catalog.records.problems import ProblemError
from catalog.records.record import Field, Record
from tests.catalog.files.samples import (
    BOOKS,
    ISIS_BOOKS,
    MASTER_LAYOUTS,
    master,
    read,
    records_of,
    written,
)
from tests.catalog.importing.test_opening import ISIS_FOLDER, zipped

AWKWARD = st.sampled_from("ab 0#^$\\{}<>&\"'=!\n\r\táñ")
ANY_TEXT = AWKWARD | st.characters(exclude_categories=["Cc", "Cs", "Cn"])
MST, XRF = master(enumerate(ISIS_BOOKS, 1))
SOUND_FILES = {
    **{name: written(name, BOOKS) for name in WRITER_NAMES},
    "master": MST,
    "i2id": "!ID 1\n!v024!Educación\n!ID 2\n!v024!Perú\n".encode("cp850"),
    "utf-16": written("marcxml", BOOKS).decode().encode("utf-16"),
    "gzip": gzip.compress(written("marc21", BOOKS), mtime=0),
    "zip": zipped(ISIS_FOLDER),
}
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 30), st.binary(max_size=4) | st.just(b"\x1b$1")),
    min_size=1,
    max_size=4,
)


def several(alphabet, syntax):
    return st.lists(records_of(alphabet, syntax), min_size=1, max_size=3)


@pytest.mark.parametrize("name", ["marc21", "marcxml", "marc-json", "mrk"])
@given(records=several(ANY_TEXT, "marc"))
def test_marc_records_come_back_as_they_were_written(name, records):
    reading = read(written(name, records))
    assert (reading.records, reading.codes) == (records, [])


@given(several(AWKWARD, "marc"))
def test_ibermarc_fields_come_back_as_they_were_written(records):
    reading = read(written("ibermarc", records), encoding="ibermarc")
    assert [each.fields for each in reading.records] == [each.fields for each in records]


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "utf-8"])
@given(records=several(AWKWARD, "isis"))
def test_isis_records_come_back_as_they_were_written(encoding, records):
    reading = read(written("isis-iso", records, encoding), encoding=encoding)
    assert (reading.records, reading.codes) == (records, [])


@given(several(AWKWARD, "isis"), st.sampled_from(list(MASTER_LAYOUTS)), st.sampled_from([0, 3, 6]))
def test_any_records_are_found_in_a_master(records, layout, shift):
    mst, xrf = master(enumerate(records, 1), layout, shift)
    expected = [replace(each, mfn=mfn) for mfn, each in enumerate(records, 1)]
    assert read(mst, "a.mst", {"a.xrf": xrf}).records == expected


@pytest.mark.parametrize("name", SOUND_FILES)
@given(damage=DAMAGE, overwrites=st.booleans())
def test_damaged_bytes_give_records_or_a_stated_cause(name, damage, overwrites):
    data = bytearray(SOUND_FILES[name])
    for share, removed, inserted in damage:
        place = int(share * len(data))
        data[place : place + (len(inserted) if overwrites else removed)] = inserted
    try:
        reading = read(bytes(data), "a.mst", {"a.xrf": XRF} if overwrites else {})
    except ProblemError as error:
        assert str(error.problem)
        return
    for entry in reading.entries:
        assert entry.record or any(each.blocking and str(each) for each in entry.problems)
    for tag, value in (each for record in reading.records for each in record.fields):
        assert "\0" not in tag + value
        assert "Cs" not in map(unicodedata.category, value)


@pytest.mark.parametrize("name", WRITER_NAMES)
@given(
    fields=st.lists(
        st.builds(
            Field,
            st.sampled_from(["001", "245", "3005", "FMT"]) | st.text(max_size=4),
            st.text(st.sampled_from("\x1f\x1e\0\ud800a") | st.characters(), max_size=20),
        )
    ),
    leader=st.text(max_size=30),
)
def test_a_writer_takes_any_record(name, fields, leader):
    result = make_writer(name).write(Record(fields, leader))
    assert result.data
    assert all(str(each) for each in result.problems)


@given(st.binary() | st.text("F|S 012ab*\n").map(str.encode))
def test_any_bytes_give_a_field_table_with_numeric_tags(data):
    assert all(each.tag.isdigit() for each in read_field_table(data))
